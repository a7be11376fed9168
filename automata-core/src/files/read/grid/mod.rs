//! Grids: a header row of symbols, then a row per state.

mod body;
mod delimited;
mod header;
mod markdown;
mod marks;

use super::sketch::Sketch;
use crate::files::{FileError, Options, Position};

/// A row that is not blank, with its cells trimmed and its trailing empty cells dropped.
struct Line {
    number: usize,
    cells: Vec<String>,
}

impl Line {
    fn new(number: usize, mut cells: Vec<String>) -> Option<Line> {
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty())? + 1);
        Some(Line { number, cells })
    }

    fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell)
    }

    fn at(&self, column: usize) -> Position {
        Position { line: self.number, column: column + 1 }
    }
}

/// A cell with several targets counts once for each.
fn check_cells(count: usize, at: Position) -> Result<(), FileError> {
    const MAX_CELLS: usize = 2_000_000;
    if count > MAX_CELLS {
        return Err(at.error(
            format!("the table has more than the limit of {MAX_CELLS} cells"),
            "split the machine",
        ));
    }
    Ok(())
}

pub(super) fn read_csv(text: &str, options: &Options) -> Result<Sketch, FileError> {
    check_cells(text.bytes().filter(|byte| b",;\t|\n".contains(byte)).count(), Position::START)?;
    read(&delimited::lines(text)?, options)
}

pub(super) fn read_markdown(text: &str, options: &Options) -> Result<Sketch, FileError> {
    check_cells(text.matches('|').count(), Position::START)?;
    let tables = markdown::tables(text);
    let none = |message: String| {
        Position::START
            .error(message, "a table has a header row, a row of dashes, and a row per state")
    };
    if let Some(number) = options.table {
        let chosen = tables.get(number.wrapping_sub(1));
        return read(
            chosen.ok_or_else(|| none(format!("the document has no table {number}")))?,
            options,
        );
    }
    // A table of prose has no transition from one row to another.
    let is_machine =
        |sketch: &Sketch, lines: &[Line]| sketch.edges.iter().any(|edge| edge.to < lines.len() - 1);
    let mut machines = tables
        .iter()
        .zip(1..)
        .filter(|(lines, _)| read(lines, options).is_ok_and(|sketch| is_machine(&sketch, lines)));
    match (machines.next(), machines.next()) {
        (Some((_, first)), Some((lines, second))) => Err(lines[0].at(0).error(
            format!("tables {first} and {second} of the document are both machines"),
            "set the option `table` to the number of one",
        )),
        (Some((lines, _)), None) => read(lines, options),
        _ => read(
            tables
                .iter()
                .max_by_key(|lines| lines.len())
                .ok_or_else(|| none("the document has no table".into()))?,
            options,
        ),
    }
}

fn read(lines: &[Line], options: &Options) -> Result<Sketch, FileError> {
    let (header, rows) = header::find(lines)?;
    body::read(header, rows, options)
}
