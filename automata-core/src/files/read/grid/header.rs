//! Finding a grid's header, and what each column is for.

use std::collections::{HashMap, HashSet};

use super::marks::{flag, split_marks};
use super::{Line, check_cells};
use crate::files::read::exact::Declaration;
use crate::files::read::quoted;
use crate::files::{FileError, Position};

/// How far down a title and notes may push the header.
const LINES_SEARCHED: usize = 20;

pub(super) enum Column {
    /// The targets for an input, and in the layout of two blocks, where its outputs stand.
    Input {
        label: String,
        outputs: Option<usize>,
    },
    Accepting,
    Start,
    StateOutput,
    EndOutput,
    /// Empty, a comment, or read along with another column.
    Skipped,
}

pub(super) struct Header {
    pub(super) line: usize,
    pub(super) declaration: Option<Declaration>,
    /// The column of state names. Any columns before it hold marks only.
    pub(super) names: usize,
    /// The columns after the names, by their number in the line.
    pub(super) columns: Vec<(usize, Column)>,
}

/// The header, and the rows below it.
pub(super) fn find(lines: &[Line]) -> Result<(Header, &[Line]), FileError> {
    let missing = || {
        Position::START
            .error("the file holds no table", "give a header row of symbols, then a row per state")
    };
    let lines = &lines[lines.iter().position(is_header_sized).ok_or_else(missing)?..];
    let is_mark_column =
        |&column: &usize| lines.iter().all(|line| split_marks(line.cell(column)).name.is_empty());
    let names = (0..lines[0].cells.len() - 1).take_while(is_mark_column).count();

    let has_corner = |line: &Line| is_corner(line.cell(names)) && line.cells.len() > names + 1;
    let mut at = lines.iter().take(LINES_SEARCHED).position(has_corner).unwrap_or(0);
    if lines[..at].iter().any(|line| split_marks(line.cell(names)).is_marked()) {
        at = 0;
    }
    at += usize::from(is_banner(&lines[at], names) && lines.get(at + 1).is_some_and(has_corner));
    let banner = lines[..at].last().filter(|line| is_banner(line, names));
    let (line, rows) = (&lines[at], &lines[at + 1..]);
    if rows.is_empty() {
        return Err(line
            .at(0)
            .error("the table has no rows below its header", "add a row per state"));
    }

    let declaration = Declaration::parse(line.cell(names));
    let width = rows.iter().map(|row| row.cells.len()).fold(line.cells.len(), usize::max);
    check_cells(width.saturating_mul(rows.len()), line.at(0))?;
    let outputs_from =
        banner.and_then(|line| line.cells.iter().position(|cell| is_output(cell))).unwrap_or(width);
    let mut header = Header { line: line.number, declaration, names, columns: Vec::new() };
    let mut inputs: HashMap<&str, usize> = HashMap::new();
    for index in names + 1..width {
        let label = line.cell(index);
        // The only input is no column of flags, nor is one that repeats an input for its outputs.
        let may_be_flags = index + 1 == width && !inputs.is_empty() && !inputs.contains_key(label);
        let mut column = header.purpose(label, index, may_be_flags, rows)?;
        if index >= outputs_from && width - outputs_from == 1 && !inputs.contains_key(label) {
            column = Column::StateOutput;
        } else if let Column::Input { .. } = column {
            match (
                inputs.get(label).map(|&first| &mut header.columns[first].1),
                index >= outputs_from,
            ) {
                (None, false) => _ = inputs.insert(label, header.columns.len()),
                (Some(Column::Input { outputs: outputs @ None, .. }), true) => {
                    *outputs = Some(index);
                    column = Column::Skipped;
                }
                (None, true) => {
                    return Err(line.at(index).error(
                        format!("the input {} has outputs but no next states", quoted(label)),
                        "give both blocks the same inputs",
                    ));
                }
                _ => {
                    let remedy = "remove one; above a block of outputs, put a row that says `Next state` and `Output`";
                    return Err(line
                        .at(index)
                        .error(format!("the column {} is repeated", quoted(label)), remedy));
                }
            }
        }
        header.columns.push((index, column));
    }
    Ok((header, rows))
}

impl Header {
    fn purpose(
        &self,
        label: &str,
        index: usize,
        may_be_flags: bool,
        rows: &[Line],
    ) -> Result<Column, FileError> {
        let cells = || rows.iter().map(|row| row.cell(index));
        let input = |label: &str| Column::Input { label: label.into(), outputs: None };
        let word = label.to_lowercase();
        let is_exact = self.declaration.is_some();
        let holds_flags = || !is_exact && cells().all(|cell| flag(cell).is_some());
        let states = || {
            rows.iter().map(|row| split_marks(row.cell(self.names)).name).collect::<HashSet<_>>()
        };
        let names_no_state = || {
            cells()
                .find(|cell| flag(cell) == Some(true))
                .is_some_and(|cell| !states().contains(cell))
        };
        let holds_prose = || {
            states().is_disjoint(
                &cells().map(|cell| cell.split('/').next().unwrap_or(cell).trim()).collect(),
            )
        };
        Ok(match word.trim_end_matches('?') {
            _ if label.is_empty() && cells().all(str::is_empty) => Column::Skipped,
            _ if is_exact && label == "output" => Column::StateOutput,
            _ if is_exact && label == "end" => Column::EndOutput,
            _ if is_exact && !label.is_empty() => input(label),
            "output" | "outputs" => Column::StateOutput,
            "ε" | "ϵ" | "λ" | "eps" | "epsilon" | "lambda" => input("ε"),
            "accept" | "accepts" | "accepting" | "final" if holds_flags() => Column::Accepting,
            "comment" | "comments" | "note" | "notes" | "remark" | "remarks" | "description"
                if holds_prose() =>
            {
                Column::Skipped
            }
            "start" | "initial" if holds_flags() && names_no_state() => Column::Start,
            _ if may_be_flags
                && holds_flags()
                && (label.is_empty() || (names_no_state() && !cells().any(str::is_empty))) =>
            {
                Column::Accepting
            }
            _ if label.is_empty() => {
                let row = rows.iter().find(|row| !row.cell(index).is_empty()).unwrap_or(&rows[0]);
                return Err(row.at(index).error(
                    format!("{} stands in a column with no header", quoted(row.cell(index))),
                    "put the column's input above it",
                ));
            }
            _ => input(label),
        })
    }
}

/// Whether a line is more than a title.
fn is_header_sized(line: &Line) -> bool {
    line.cells.len() > 1 || Declaration::parse(line.cell(0)).is_some()
}

fn is_corner(cell: &str) -> bool {
    let word = cell.to_lowercase();
    matches!(&*word, "" | "state" | "states" | "present state" | "current state" | "δ")
        || Declaration::parse(cell).is_some()
}

fn is_output(cell: &str) -> bool {
    cell.to_lowercase().starts_with("output")
}

/// Whether a line names blocks of columns, as in `Next state` and `Output`.
fn is_banner(line: &Line, names: usize) -> bool {
    let names_block =
        |cell: &String| ["next", "input"].iter().any(|word| cell.to_lowercase().starts_with(word));
    let blocks = line.cells.get(names + 1..).unwrap_or_default();
    blocks.iter().any(names_block)
        && blocks.iter().all(|cell| cell.is_empty() || names_block(cell) || is_output(cell))
}
