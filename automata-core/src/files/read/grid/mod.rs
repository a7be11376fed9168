//! Tables in CSV or Markdown: a grid with a row per state, or a list with a row per transition.

mod body;
mod columns;
mod delimited;
mod header;
mod markdown;
mod targets;
mod transitions;

use super::sketch::{Sketch, check_size};
use crate::files::{FileError, Options, Position};

/// A row that is not blank, with its cells trimmed and its trailing empty cells dropped.
struct Line {
    number: usize,
    cells: Vec<String>,
    /// The columns that held just a space, which is a symbol in some places and nothing in most.
    spaces: Vec<usize>,
    /// The column of the file that was moved to the front, if one was.
    moved: usize,
}

impl Line {
    fn new(number: usize, untrimmed: &[String]) -> Option<Line> {
        let spaces = (0..untrimmed.len()).filter(|&column| untrimmed[column] == " ").collect();
        let mut cells: Vec<String> = untrimmed.iter().map(|cell| cell.trim().into()).collect();
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty())? + 1);
        Some(Line { number, cells, spaces, moved: 0 })
    }

    fn is_space(&self, column: usize) -> bool {
        self.spaces.binary_search(&column).is_ok()
    }

    fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell)
    }

    fn at(&self, column: usize) -> Position {
        let in_file = match column {
            0 => self.moved,
            _ if column <= self.moved => column - 1,
            _ => column,
        };
        Position { line: self.number, column: in_file + 1 }
    }

    /// The line with one of its cells moved to the front.
    fn led_by(&self, moved: usize) -> Line {
        let mut cells = self.cells.clone();
        cells.resize(cells.len().max(moved + 1), String::new());
        cells[..=moved].rotate_right(1);
        let shifted = |&column: &usize| if column < moved { column + 1 } else { column };
        let spaces = self.spaces.iter().filter(|&&column| column != moved).map(shifted).collect();
        Line { number: self.number, cells, spaces, moved }
    }
}

pub(super) fn read_csv(text: &str, options: &Options) -> Result<Sketch, FileError> {
    check_size(text.bytes().filter(|byte| b",;\t|\n".contains(byte)).count(), Position::START)?;
    read(&delimited::lines(text)?, options)
}

pub(super) fn read_markdown(text: &str, options: &Options) -> Result<Sketch, FileError> {
    check_size(text.matches('|').count(), Position::START)?;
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
    let mut machines: Vec<_> = tables
        .iter()
        .zip(1..)
        .filter(|(lines, _)| read(lines, options).is_ok_and(|sketch| is_machine(&sketch, lines)))
        .collect();
    // A list of transitions beside a grid is most often a commentary on it.
    let is_grid = |(lines, _): &(&Vec<Line>, usize)| transitions::find(lines).is_none();
    if machines.iter().any(is_grid) {
        machines.retain(is_grid);
    }
    let mut machines = machines.into_iter();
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
    if let Some(list) = transitions::find(lines) {
        return list.read();
    }
    let reordered: Option<Vec<Line>> = match header::misplaced_names(lines) {
        Some(names) => {
            check_size(names.saturating_mul(lines.len()), lines[0].at(0))?;
            Some(lines.iter().map(|line| line.led_by(names)).collect())
        }
        None => None,
    };
    let (header, rows) = header::find(reordered.as_deref().unwrap_or(lines), options)?;
    body::read(header, rows, options)
}
