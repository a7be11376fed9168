//! From a machine with registers back to a table.

use super::{Piece, START, Sequential};
use crate::gather::Gather;
use crate::hash::Map;
use crate::table::Annotation;
use crate::{Arm, Domain, Emit, RowId, Symbol, SymbolSet, Table, TableKind};

/// Why a Mealy table cannot do what a machine does.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Unfit {
    /// It keeps input in registers.
    HoldsBack,
    /// The input cannot end after these symbols.
    GapAtEnd(Vec<Symbol>),
}

impl Sequential {
    /// The Mealy table with the same steps. It has no first output.
    pub fn to_table(&self) -> Result<Table, Unfit> {
        if self.register_count() > 0 {
            return Err(Unfit::HoldsBack);
        }
        if let Some(trace) = self.shortest_path(|row| self.rows[row.index()].at_end.is_none()) {
            return Err(Unfit::GapAtEnd(trace.symbols()));
        }
        let emit = |piece: &Piece| {
            if let Piece::Symbol(symbol) = piece { Emit::Symbol(*symbol) } else { Emit::Echo }
        };
        Ok(self.table_of(self.outputs.clone(), |output, _| output.iter().map(emit).collect_vec()))
    }

    /// The same machine, but with its first output put off until the first step or the end.
    pub fn with_first_deferred(mut self) -> Sequential {
        if self.first.is_empty() {
            return self;
        }
        let first = self.first.drain(..).map(Piece::Symbol).collect_vec();
        // Steps that come back to the start go to a copy of it, which owes nothing.
        let copy = RowId::new(self.rows.len());
        self.rows
            .iter_mut()
            .flat_map(|row| &mut row.steps)
            .filter(|step| step.to == START)
            .for_each(|step| step.to = copy);
        self.rows.push(self.rows[START.index()].clone());
        let start = &mut self.rows[START.index()];
        for output in start.steps.iter_mut().map(|step| &mut step.output).chain(&mut start.at_end) {
            output.splice(..0, first.iter().copied());
        }
        self
    }

    /// A table that is only to be looked at. Its outputs are words: `#1` is the oldest symbol that is
    /// held back, and `hold` adds the symbol read to those.
    pub fn to_picture(&self) -> Table {
        let mut words: Vec<String> = Vec::new();
        let mut numbers: Map<String, Symbol> = Map::default();
        let mut table = self.table_of(Domain::Text, |output, keep| {
            let word = |piece: &Piece| match *piece {
                Piece::Symbol(symbol) => self.outputs.name(symbol),
                Piece::Held(register) => format!("#{}", register + 1),
                Piece::Read => "read".into(),
            };
            let all =
                output.iter().map(word).chain(keep.contains(&Piece::Read).then(|| "hold".into()));
            let number = |word: String| {
                Emit::Symbol(*numbers.entry(word).or_insert_with_key(|word| {
                    words.push(word.clone());
                    words.len() as Symbol - 1
                }))
            };
            all.map(number).collect_vec()
        });
        table.outputs = Domain::names(words);
        table.annotation = Some(Annotation::Picture);
        table
    }

    /// `emits` is given the output of each step, and what it keeps.
    fn table_of(
        &self,
        outputs: Domain,
        mut emits: impl FnMut(&[Piece], &[Piece]) -> Vec<Emit>,
    ) -> Table {
        let mut table = Table::new(TableKind::Mealy, self.inputs().clone());
        table.outputs = outputs;
        table.starts.push(START);
        for (index, row) in self.rows.iter().enumerate() {
            table.add_row(format!("q{index}"));
            table.rows[index].at_end = emits(row.at_end.as_deref().unwrap_or_default(), &[]);
            let steps = row.steps.iter().map(|step| {
                ((step.to, emits(&step.output, &step.keep)), self.alphabet.members(step.class))
            });
            let arm = |((to, output), sets): (_, Vec<&SymbolSet>)| Arm {
                output,
                ..Arm::new(SymbolSet::union_of(sets), to)
            };
            table.rows[index].arms = crate::group(steps).into_iter().map(arm).collect_vec();
        }
        table
    }
}
