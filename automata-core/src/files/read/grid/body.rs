//! The rows of a grid: state names with their marks, and cells of targets.

use std::collections::HashMap;

use super::header::{Column, Header};
use super::marks::{flag, is_gap, split_marks};
use super::{Line, check_cells};
use crate::files::read::exact::{self, Token};
use crate::files::read::quoted;
use crate::files::read::sketch::{Edge, Sketch, State};
use crate::files::{FileError, Options, Position};
use crate::{Head, TableKind};

/// Each target with no row is compared with every row, so their number must be bounded.
const MOST_CHECKED_SINKS: usize = 16;

struct Reader<'a> {
    sketch: Sketch,
    numbers: HashMap<String, usize>,
    rows: usize,
    options: &'a Options,
}

/// What a cell holds.
struct Cell {
    targets: Vec<String>,
    output: Option<String>,
    head: Option<Head>,
}

pub(super) fn read(
    mut header: Header,
    rows: &[Line],
    options: &Options,
) -> Result<Sketch, FileError> {
    let sketch = Sketch { declaration: header.declaration.take(), ..Sketch::default() };
    let mut reader = Reader { sketch, numbers: HashMap::new(), rows: rows.len(), options };
    rows.iter().try_for_each(|row| reader.add_state(row, header.names))?;
    let mut one_way = None;
    for (from, row) in rows.iter().enumerate() {
        for (index, column) in &header.columns {
            let (text, at) = (row.cell(*index), row.at(*index));
            let state = &mut reader.sketch.states[from];
            match column {
                Column::Accepting => state.accepting |= flag(text) == Some(true),
                Column::Start => state.is_start |= flag(text) == Some(true),
                Column::StateOutput => {
                    state.output = text.into();
                    reader.set_kind(TableKind::Moore, at)?;
                }
                Column::EndOutput => reader
                    .sketch
                    .edges
                    .push(Edge { output: text.into(), ..Edge::new(from, from, "end", at) }),
                Column::Input { label, outputs } => {
                    let mut cell = reader.cell(text, at)?;
                    cell.output = outputs.map(|column| row.cell(column).into()).or(cell.output);
                    one_way =
                        one_way.or((cell.head.is_none() && !cell.targets.is_empty()).then_some(at));
                    reader.add_edges(from, label, cell, at)?;
                }
                Column::Skipped => {}
            }
        }
    }
    reader.check_columns_lead_to_rows(header.line)?;
    let mut sketch = reader.sketch;
    if let Some(at) = one_way.filter(|_| sketch.kind == Some(TableKind::TwoWay)) {
        return Err(at.error(
            "this cell of a two-way machine has no direction",
            "write `(target,L)` or `(target,R)`",
        ));
    }
    for (index, column) in header.columns {
        if let Column::Input { label, .. } = column {
            sketch.columns.push((label, Position { line: header.line, column: index + 1 }));
        }
    }
    sketch.states[0].is_start |= !sketch.states.iter().any(|state| state.is_start);
    Ok(sketch)
}

impl Reader<'_> {
    fn add_state(&mut self, row: &Line, names: usize) -> Result<(), FileError> {
        let text: String = (0..=names).map(|column| row.cell(column)).collect();
        let (marked, at) = (split_marks(&text), row.at(names));
        let (name, has_trailing_star) = match marked.name.strip_suffix('*') {
            _ if self.sketch.declaration.is_some() => (exact::name(marked.name), false),
            Some(name) => (name.trim().into(), true),
            None => (marked.name.into(), false),
        };
        if marked.name.is_empty() {
            return Err(at.error("this row has no state name", "name the state, or remove the row"));
        }
        if let Some(first) = self.numbers.insert(name.clone(), self.sketch.states.len()) {
            let message = format!(
                "the row {} is repeated: it is also on line {}",
                quoted(&name),
                self.sketch.states[first].at.line
            );
            return Err(at.error(message, "merge the two rows, or rename one"));
        }
        let accepting = marked.accepting || has_trailing_star;
        self.sketch.states.push(State {
            is_start: marked.is_start,
            accepting,
            ..State::new(name, at)
        });
        Ok(())
    }

    fn cell(&self, text: &str, at: Position) -> Result<Cell, FileError> {
        check_cells(self.sketch.edges.len() + text.split([' ', ',', ';']).count(), at)?;
        let mut cell = Cell { targets: Vec::new(), output: None, head: None };
        let is_exact = self.sketch.declaration.is_some();
        if !is_exact && self.numbers.contains_key(text) {
            cell.targets.push(text.into());
            return Ok(cell);
        }
        let mut targets = text;
        let two_way = text
            .strip_prefix('(')
            .and_then(|inner| inner.strip_suffix(')')?.rsplit_once([',', ';']));
        if let Some((target, head)) =
            two_way.and_then(|(target, head)| Some((target, exact::head(head)?)))
        {
            targets = target.trim();
            cell.head = Some(head);
        } else if let Some((target, output)) =
            if is_exact { Some(exact::split_at_slash(text)) } else { text.split_once('/') }
        {
            targets = target.trim();
            cell.output =
                Some(output.trim().to_owned()).filter(|output| !(is_exact && output.is_empty()));
        }
        cell.targets = if is_exact && !matches!(targets, "" | "-") {
            exact::tokens(targets, at)?
                .iter()
                .filter(|token| !matches!(token, Token::Mark(_)))
                .map(|token| token.text().into())
                .collect()
        } else if self.numbers.contains_key(targets) && !is_exact {
            vec![targets.into()]
        } else if is_gap(targets) {
            Vec::new()
        } else {
            self.split_set(
                targets
                    .strip_prefix('{')
                    .and_then(|inner| inner.strip_suffix('}'))
                    .unwrap_or(targets),
            )
        };
        Ok(cell)
    }

    /// Parts targets at commas, and at spaces too unless a name holds them.
    fn split_set(&self, set: &str) -> Vec<String> {
        let mut targets = Vec::new();
        for part in set.split([',', ';']).map(str::trim).filter(|part| !part.is_empty()) {
            if self.numbers.contains_key(part)
                || !part.split_whitespace().any(|word| self.numbers.contains_key(word))
            {
                targets.push(part.into());
            } else {
                targets.extend(part.split_whitespace().map(String::from));
            }
        }
        targets
    }

    fn add_edges(
        &mut self,
        from: usize,
        input: &str,
        cell: Cell,
        at: Position,
    ) -> Result<(), FileError> {
        if cell.output.is_some() {
            self.set_kind(TableKind::Mealy, at)?;
        }
        if cell.head.is_some() {
            self.set_kind(TableKind::TwoWay, at)?;
        }
        let output = cell.output.unwrap_or_default();
        if cell.targets.is_empty() && !is_gap(&output) {
            return Err(at.error(
                format!("the output {} has no next state", quoted(&output)),
                "name the next state",
            ));
        }
        for target in cell.targets {
            let edge = Edge::new(from, self.state(target, at)?, input, at);
            self.sketch.edges.push(Edge {
                output: output.clone(),
                head: cell.head.unwrap_or_default(),
                ..edge
            });
        }
        Ok(())
    }

    /// A column of several values that are no states is something else, such as a list of events.
    fn check_columns_lead_to_rows(&self, header: usize) -> Result<(), FileError> {
        let by_column = crate::group(self.sketch.edges.iter().map(|edge| (edge.at.column, edge)));
        let is_foreign = |edges: &[&Edge]| {
            edges.iter().all(|edge| edge.to >= self.rows)
                && edges.iter().any(|edge| edge.to != edges[0].to)
        };
        let Some((column, edges)) =
            by_column.iter().find(|(_, edges)| !self.options.sinks && is_foreign(edges))
        else {
            return Ok(());
        };
        Err(Position { line: header, column: *column }.error(
            format!("no cell of the column {} names a state that has a row", quoted(&edges[0].input)),
            "a grid has a row per state and a column per input; if this is one, set the option `sinks`",
        ))
    }

    fn set_kind(&mut self, kind: TableKind, at: Position) -> Result<(), FileError> {
        match self.sketch.kind.replace(kind) {
            Some(other) if other != kind => Err(at.error(
                format!("this cell belongs to a `{kind}` machine, and earlier ones to a `{other}`"),
                "keep to one kind",
            )),
            _ => Ok(()),
        }
    }

    /// The number of a target, which becomes a state with no arms if it has no row.
    fn state(&mut self, name: String, at: Position) -> Result<usize, FileError> {
        if let Some(&number) = self.numbers.get(&name) {
            return Ok(number);
        }
        let states = &mut self.sketch.states;
        if !self.options.sinks {
            let message = format!("the target {} has no row", quoted(&name));
            let settle = "give it a row, or set the option `sinks`";
            let known = || states[..self.rows].iter().map(|state| &*state.name);
            // A spreadsheet may have written the state `1` as `1.0`.
            let same_number = name
                .parse::<f64>()
                .ok()
                .and_then(|number| known().find(|known| known.parse() == Ok(number)));
            if let Some(meant) = same_number.or_else(|| crate::nearest(&name, known())) {
                return Err(
                    at.error(message, format!("did you mean {}? If not, {settle}", quoted(meant)))
                );
            }
            if states.len() - self.rows == MOST_CHECKED_SINKS {
                return Err(
                    at.error(format!("{message}, nor have {MOST_CHECKED_SINKS} before it"), settle)
                );
            }
            self.sketch
                .notes
                .push(format!("line {}: {message}, so it is a state with no way out", at.line));
        }
        self.numbers.insert(name.clone(), states.len());
        states.push(State::new(name, at));
        Ok(states.len() - 1)
    }
}
