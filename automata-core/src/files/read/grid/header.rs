//! Finding a grid's header, and laying out its columns.

use std::collections::{HashMap, HashSet};

use super::Line;
use super::columns::{Column, Survey};
use crate::files::read::clean::marks::split_marks;
use crate::files::read::clean::spellings::{says_accepting, says_start};
use crate::files::read::clean::words;
use crate::files::read::exact::Declaration;
use crate::files::read::quoted;
use crate::files::read::sketch::check_size;
use crate::files::{FileError, Options, Position};

/// How far down a title and notes may push the header.
pub(super) const LINES_SEARCHED: usize = 20;

pub(super) struct Header {
    pub(super) line: usize,
    pub(super) declaration: Option<Declaration>,
    /// The column of state names. Any columns before it hold marks only.
    pub(super) names: usize,
    /// The columns after the names, by their number in the line.
    pub(super) columns: Vec<(usize, Column)>,
    /// Whether the cells read `target,output`, as in books on switching theory.
    pub(super) has_pairs: bool,
    /// What was assumed about the columns.
    pub(super) notes: Vec<String>,
}

/// The header, and the rows below it.
pub(super) fn find<'a>(
    lines: &'a [Line],
    options: &Options,
) -> Result<(Header, &'a [Line]), FileError> {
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
    let is_subheading = |line: &Line| has_corner(line) || line.cell(names) == "PS";
    at += usize::from(is_banner(&lines[at], names) && lines.get(at + 1).is_some_and(is_subheading));
    let banner = lines[..at].last().filter(|line| is_banner(line, names));
    let (line, rows) = (&lines[at], &lines[at + 1..]);
    if rows.is_empty() {
        return Err(line
            .at(0)
            .error("the table has no rows below its header", "add a row per state"));
    }

    let declaration = Declaration::parse(line.cell(names));
    let width = rows.iter().map(|row| row.cells.len()).fold(line.cells.len(), usize::max);
    check_size(width.saturating_mul(rows.len()), line.at(0))?;
    let outputs_from =
        banner.and_then(|line| line.cells.iter().position(|cell| is_output(cell))).unwrap_or(width);
    let mut survey = Survey::new(line, rows, names..width, declaration.is_some(), options);
    let (columns, notes) = Default::default();
    let mut header =
        Header { line: line.number, declaration, names, columns, has_pairs: false, notes };
    let mut inputs: HashMap<&str, usize> = HashMap::new();
    for index in names + 1..width {
        let label = line.cell(index);
        // The only input is no column of flags, nor is one that repeats an input for its outputs.
        let may_be_flags = index + 1 == width && !inputs.is_empty() && !inputs.contains_key(label);
        let mut column = if index < outputs_from {
            survey.purpose(index, may_be_flags)?
        } else {
            survey.purpose_among_outputs(index, inputs.contains_key(label))?
        };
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
    header.has_pairs = survey.has_pairs(&header.columns);
    if header.has_pairs || survey.has_loose_output_heading {
        drop_variable(&mut header.columns);
    }
    header.notes = survey.notes;
    Ok((header, rows))
}

/// The column headed `State`, where that is not the first, as in `Start, Final, State, 0, 1`.
pub(super) fn misplaced_names(lines: &[Line]) -> Option<usize> {
    let (header, rows) = lines.split_first()?;
    let names = header.cells.iter().position(|cell| !cell.is_empty() && is_corner(cell))?;
    let holds_names = |column: usize| {
        let mut seen = HashSet::new();
        let mut names = rows.iter().map(|row| split_marks(row.cell(column)).name);
        names.all(|name| !name.is_empty() && seen.insert(name))
    };
    let has_marks =
        |column: usize| rows.iter().any(|row| split_marks(row.cell(column)).is_marked());
    // An event can be called `state` too, so the first column must be unfit for names.
    let first = header.cell(0);
    let is_first_unfit = !holds_names(0)
        || says_start(first)
        || says_accepting(first)
        || is_output(first)
        || (has_marks(names) && !has_marks(0));
    (names > 0 && !is_corner(first) && is_first_unfit && holds_names(names)).then_some(names)
}

/// Reads the inputs `x=0` and `x=1` as `0` and `1`.
fn drop_variable(columns: &mut [(usize, Column)]) {
    let mut labels: Vec<&mut String> = (columns.iter_mut())
        .filter_map(|(_, column)| match column {
            Column::Input { label, .. } => Some(label),
            _ => None,
        })
        .collect();
    let equations: Option<Vec<_>> = labels.iter().map(|label| label.split_once('=')).collect();
    let equations = equations.unwrap_or_default();
    let has_one_variable = equations.iter().all(|(variable, value)| {
        variable.trim() == equations[0].0.trim() && !variable.is_empty() && !value.is_empty()
    });
    if has_one_variable {
        let values: Vec<String> = equations.iter().map(|(_, value)| value.trim().into()).collect();
        labels.iter_mut().zip(values).for_each(|(label, value)| **label = value);
    }
}

/// Whether a line is more than a title.
fn is_header_sized(line: &Line) -> bool {
    line.cells.len() > 1 || Declaration::parse(line.cell(0)).is_some()
}

pub(super) fn is_corner(cell: &str) -> bool {
    let word = cell.to_lowercase();
    matches!(&*word, "" | "state" | "states" | "present state" | "current state" | "δ")
        || Declaration::parse(cell).is_some()
}

fn is_output(cell: &str) -> bool {
    cell.to_lowercase().starts_with("output") || cell.eq_ignore_ascii_case("z")
}

/// Whether a line names blocks of columns, as in `Next state` and `Output`.
fn is_banner(line: &Line, names: usize) -> bool {
    let names_block = |cell: &String| {
        let is_abbreviated = cell.starts_with("NS") && words(cell)[0] == "ns";
        is_abbreviated || ["next", "input"].iter().any(|word| cell.to_lowercase().starts_with(word))
    };
    let blocks = line.cells.get(names + 1..).unwrap_or_default();
    blocks.iter().any(names_block)
        && blocks.iter().all(|cell| cell.is_empty() || names_block(cell) || is_output(cell))
}
