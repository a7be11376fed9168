//! The rows of a grid: state names with their marks, and cells of targets.

use super::Line;
use super::columns::Column;
use super::header::Header;
use super::targets::{StateNames, as_pair, without_output};
use crate::files::read::clean::marks::{split_exact_marks, split_marks};
use crate::files::read::clean::spellings::{flag, is_gap, is_gap_word};
use crate::files::read::exact::{self, Token};
use crate::files::read::quoted;
use crate::files::read::sketch::{Edge, Sketch, State, check_size};
use crate::files::{FileError, Options, Position};
use crate::{Head, TableKind};

/// Each target with no row is compared with every row, so their number must be bounded.
const MOST_CHECKED_SINKS: usize = 16;

struct Reader<'a> {
    sketch: Sketch,
    names: StateNames,
    rows: usize,
    has_pairs: bool,
    /// The first word, such as `X`, that was taken for no target.
    first_gap_word: Option<(String, Position)>,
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
    let mut sketch = Sketch { declaration: header.declaration.take(), ..Sketch::default() };
    for note in &header.notes {
        sketch.note(Position { line: header.line, column: 1 }, note);
    }
    let mut reader = Reader {
        sketch,
        names: StateNames::default(),
        rows: rows.len(),
        has_pairs: header.has_pairs,
        first_gap_word: None,
        options,
    };
    rows.iter().try_for_each(|row| reader.add_state(row, &header))?;
    let mut one_way = None;
    for (from, row) in rows.iter().enumerate() {
        for (index, column) in &header.columns {
            let (text, at) = (row.cell(*index), row.at(*index));
            let state = &mut reader.sketch.states[from];
            match column {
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
                Column::Accepting | Column::Start | Column::Skipped => {}
            }
        }
    }
    reader.check_columns_lead_to_rows(header.line)?;
    let mut sketch = reader.sketch;
    if let Some((word, at)) = reader.first_gap_word {
        sketch.note(
            at,
            format!(
                "{} has no row, so it is read as no target; write `-` to say so",
                quoted(&word)
            ),
        );
    }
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
    fn add_state(&mut self, row: &Line, header: &Header) -> Result<(), FileError> {
        let text: String = (0..=header.names).map(|column| row.cell(column)).collect();
        let at = row.at(header.names);
        let is_exact = self.sketch.declaration.is_some();
        let marked = if is_exact { split_exact_marks(&text) } else { split_marks(&text) };
        if marked.name.is_empty() {
            return Err(at.error("this row has no state name", "name the state, or remove the row"));
        }
        let name = if is_exact { exact::name(marked.name) } else { marked.name.into() };
        if let Some(first) = self.names.number(&name) {
            let message = format!(
                "the row {} is repeated: it is also on line {}",
                quoted(&name),
                self.sketch.states[first].at.line
            );
            return Err(at.error(message, "merge the two rows, or rename one"));
        }
        self.names.add(&name, self.sketch.states.len());
        let mut state = State {
            is_start: marked.is_start,
            accepting: marked.accepting,
            ..State::new(name, at)
        };
        for (index, column) in &header.columns {
            match column {
                Column::Accepting => state.accepting |= flag(row.cell(*index)) == Some(true),
                Column::Start => state.is_start |= flag(row.cell(*index)) == Some(true),
                _ => {}
            }
        }
        self.sketch.states.push(state);
        Ok(())
    }

    fn cell(&mut self, text: &str, at: Position) -> Result<Cell, FileError> {
        check_size(self.sketch.edges.len() + text.split([' ', ',', ';']).count(), at)?;
        let mut cell = Cell { targets: Vec::new(), output: None, head: None };
        let is_exact = self.sketch.declaration.is_some();
        if !is_exact && self.names.has_row(text) {
            cell.targets.push(text.into());
            return Ok(cell);
        }
        // `n/a` is a target and an output if there is a state `n`.
        let first_word = without_output(text);
        if !is_exact && !self.options.sinks && is_gap_word(text) && !self.names.has_row(first_word)
        {
            self.first_gap_word.get_or_insert_with(|| (text.into(), at));
            return Ok(cell);
        }

        let mut targets = text;
        let with_output = match (is_exact, self.has_pairs) {
            (true, _) => Some(exact::split_at_slash(text)),
            (false, true) => as_pair(text),
            (false, false) => text.split_once('/'),
        };
        if let Some((target, head)) = two_way_move(text).filter(|_| !self.has_pairs) {
            targets = target;
            cell.head = Some(head);
        } else if let Some((target, output)) = with_output {
            targets = target.trim();
            cell.output =
                Some(output.trim().to_owned()).filter(|output| !(is_exact && output.is_empty()));
        }
        cell.targets = match targets {
            _ if !is_exact => self.names.targets(targets),
            "" | "-" => Vec::new(),
            _ => {
                let tokens = exact::tokens(targets, at)?;
                let names = tokens.iter().filter(|token| !matches!(token, Token::Mark(_)));
                names.map(|token| token.text().into()).collect()
            }
        };
        Ok(cell)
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
            let head = cell.head.unwrap_or_default();
            self.sketch.add_edge(Edge { output: output.clone(), head, ..edge })?;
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
        if let Some(number) = self.names.number(&name) {
            return Ok(number);
        }
        let marked = split_marks(&name);
        if let Some(number) =
            self.names.number(marked.name).filter(|_| self.sketch.declaration.is_none())
        {
            if marked.accepting && !self.sketch.states[number].accepting {
                let message = format!(
                    "the target {} is marked as accepting, but its row is not",
                    quoted(&name)
                );
                return Err(at.error(message, "mark both, or neither"));
            }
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
        self.names.add(&name, states.len());
        states.push(State::new(name, at));
        Ok(states.len() - 1)
    }
}

/// The target and the direction in `(q,L)`.
fn two_way_move(cell: &str) -> Option<(&str, Head)> {
    let inner = cell.strip_prefix('(')?.strip_suffix(')')?;
    let (target, head) = inner.rsplit_once([',', ';'])?;
    Some((target.trim(), exact::head(head)?))
}
