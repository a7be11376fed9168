//! From a sketch to a table: its labels get their meaning, and it gets its start and its kind.

use std::collections::HashSet;

use super::labels::{Read, Symbols};
use super::sketch::{Sketch, State};
use super::{Loaded, ambiguity, quoted};
use crate::files::{FileError, Labels, Options, Position};
use crate::{Arm, RowId, SymbolSet, Table, TableKind};

impl Sketch {
    pub(super) fn into_table(mut self, options: &Options) -> Result<Loaded, FileError> {
        if self.states.is_empty() {
            return Err(Position::START
                .error("the file has no states", "check that it holds a state machine"));
        }
        let starts = self.starts(options)?;
        if self.declaration.is_none() {
            let reading = options.labels.or(self.labels);
            ambiguity::settle(&mut self, reading)?;
        }
        let (mut inputs, mut outputs) = Symbols::of(&self, options.labels == Some(Labels::Names));
        let mut table = Table::new(TableKind::Nfa, crate::Domain::Text);
        table.starts = starts;
        let mut declared = Vec::new();
        for (column, at) in &self.columns {
            if let Read::Symbols(set) = inputs.read(column, *at)? {
                declared.push(set);
            }
        }
        table.declared = SymbolSet::union_of(&declared);
        let mut taken = HashSet::new();
        for (number, state) in self.states.iter().enumerate() {
            // A drawing can give two states one name; a table cannot.
            let mut name = state.name.clone();
            while !taken.insert(name.clone()) {
                name = format!("{name}_{number}");
            }
            let id = table.add_row(name);
            table.rows[id.index()].accepting = state.accepting;
            table.rows[id.index()].output =
                outputs.as_mut().unwrap_or(&mut inputs).emit(&state.output, state.at)?;
        }
        let mut places = vec![Vec::new(); self.states.len()];
        for edge in &self.edges {
            let row = &mut table.rows[edge.from];
            let on = match inputs.read_edge(edge)? {
                Read::Symbols(set) => Some(set),
                Read::Nothing => None,
                Read::End => {
                    row.at_end =
                        outputs.as_mut().unwrap_or(&mut inputs).emit(&edge.output, edge.at)?;
                    continue;
                }
            };
            let output = outputs.as_mut().unwrap_or(&mut inputs).emit(&edge.output, edge.at)?;
            row.arms.push(Arm { text: None, on, to: RowId::new(edge.to), output, head: edge.head });
            places[edge.from].push(edge.at);
        }
        table.inputs = inputs.into_domain();
        table.outputs = outputs.map_or(table.inputs.clone(), Symbols::into_domain);
        table.kind = self.kind_of(&table, options, &places)?;
        table.check().map_err(|error| Position::START.error(error.to_string(), error.remedy()))?;
        if !table.kind.is_transducer()
            && self.declaration.is_none()
            && options.kind.is_none()
            && !table.rows.iter().any(|row| row.accepting)
        {
            self.notes.push("no state accepts, so every input is rejected; set the option `kind` if that is meant".into());
        }
        Ok(Loaded { table, notes: self.notes })
    }

    fn starts(&self, options: &Options) -> Result<Vec<RowId>, FileError> {
        let is_start = |state: &State| {
            options.start.as_ref().map_or(state.is_start, |name| *name == state.name)
        };
        let starts: Vec<_> = (0..self.states.len())
            .filter(|&at| is_start(&self.states[at]))
            .map(RowId::new)
            .collect();
        if !starts.is_empty() {
            return Ok(starts);
        }
        let names = self.states.iter().map(|state| state.name.as_str());
        let first = &self.states[0];
        Err(match &options.start {
            Some(name) => first.at.error(
                format!("no state is called {}", quoted(name)),
                format!(
                    "name a state such as {}",
                    quoted(crate::nearest(name, names).unwrap_or(&first.name))
                ),
            ),
            None => first.at.error(
                "no state is marked as the start",
                format!(
                    "mark one, or set the option `start` to a state such as {}",
                    quoted(&first.name)
                ),
            ),
        })
    }

    fn kind_of(
        &self,
        table: &Table,
        options: &Options,
        places: &[Vec<Position>],
    ) -> Result<TableKind, FileError> {
        let own = self.declaration.as_ref().map(|declared| declared.kind).or(self.kind);
        let kind = options.kind.or(own);
        if let (Some(own @ (TableKind::Mealy | TableKind::Moore | TableKind::TwoWay)), Some(asked)) =
            (own, kind)
            && own != asked
        {
            return Err(Position::START.error(
                format!("the file holds a `{own}` machine, not a `{asked}`"),
                "leave out the option `kind`",
            ));
        }
        if let Some(state) = self
            .states
            .iter()
            .find(|state| state.accepting)
            .filter(|_| kind.is_some_and(TableKind::is_transducer))
        {
            let message = format!(
                "{} accepts, but a machine with outputs has no accepting states",
                quoted(&state.name)
            );
            return Err(state.at.error(
                message,
                "remove the marks, or the outputs after `/`; call a column of outputs `output`",
            ));
        }
        match (kind, self.first_choice(table, places)) {
            (Some(TableKind::Nfa), _) | (None, Some(_)) => Ok(TableKind::Nfa),
            (kind, None) => Ok(kind.unwrap_or(TableKind::Dfa)),
            (Some(kind), Some((at, choice))) => Err(at.error(
                format!("the `{kind}` machine is nondeterministic: {choice}"),
                "leave one way for each state and input",
            )),
        }
    }

    /// The first place where the machine has more than one way to go.
    fn first_choice(&self, table: &Table, places: &[Vec<Position>]) -> Option<(Position, String)> {
        if let Some(second) = table.starts.get(1).map(|row| &self.states[row.index()]) {
            return Some((second.at, format!("{} is a second start", quoted(&second.name))));
        }
        for (row, places) in table.rows.iter().zip(places) {
            if let Some(arm) = row.arms.iter().position(|arm| arm.on.is_none()) {
                return Some((places[arm], format!("{} has an empty move", quoted(&row.name))));
            }
            let ranges = row.arms.iter().enumerate().flat_map(|(index, arm)| {
                arm.on
                    .iter()
                    .flat_map(SymbolSet::ranges)
                    .map(move |&(first, last)| (first, last, index))
            });
            let mut ranges: Vec<_> = ranges.collect();
            ranges.sort();
            let action = |arm: usize| (row.arms[arm].to, &row.arms[arm].output, row.arms[arm].head);
            let mut furthest: Option<(u64, usize)> = None;
            for (first, last, arm) in ranges {
                if let Some((_, other)) =
                    furthest.filter(|&(end, other)| first <= end && action(other) != action(arm))
                {
                    let input = quoted(&table.inputs.name(first));
                    return Some((
                        places[arm.max(other)],
                        format!("{} has two transitions on {input}", quoted(&row.name)),
                    ));
                }
                furthest = furthest.max(Some((last, arm)));
            }
        }
        None
    }
}
