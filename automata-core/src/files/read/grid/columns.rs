//! What a column of a grid is for, judged by its heading and by its cells.
//!
//! Neither is enough alone: `start` may head an event or flags, and a column of `0` and `1` may
//! hold targets, flags or outputs.

use std::collections::HashSet;
use std::ops::Range;

use super::Line;
use super::targets::{as_pair, without_output};
use crate::TableKind;
use crate::files::read::clean::marks::split_marks;
use crate::files::read::clean::spellings::{
    flag, is_empty_word, is_gap, says_accepting, says_start,
};
use crate::files::read::clean::words;
use crate::files::read::labels::is_single;
use crate::files::read::{exact, quoted};
use crate::files::{FileError, Options};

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

impl Column {
    fn input(label: &str) -> Column {
        Column::Input { label: label.into(), outputs: None }
    }
}

/// What is known of a grid as a whole, to judge each of its columns by.
pub(super) struct Survey<'a> {
    header: &'a Line,
    rows: &'a [Line],
    /// From the column of names to the last.
    columns: Range<usize>,
    is_exact: bool,
    options: &'a Options,
    states: HashSet<&'a str>,
    /// The column of flags whose heading says that they mark acceptance.
    accepting_column: Option<usize>,
    /// Whether that column or a mark on a row says which states accept.
    has_acceptance: bool,
    /// Whether a column of outputs was found under a heading other than `output`.
    pub(super) has_loose_output_heading: bool,
    pub(super) notes: Vec<String>,
}

impl<'a> Survey<'a> {
    pub(super) fn new(
        header: &'a Line,
        rows: &'a [Line],
        columns: Range<usize>,
        is_exact: bool,
        options: &'a Options,
    ) -> Survey<'a> {
        let names = columns.start;
        let mut survey = Survey {
            header,
            rows,
            columns: columns.clone(),
            is_exact,
            options,
            states: rows.iter().map(|row| split_marks(row.cell(names)).name).collect(),
            accepting_column: None,
            has_acceptance: false,
            has_loose_output_heading: false,
            notes: Vec::new(),
        };
        survey.accepting_column = columns
            .skip(1)
            .find(|&index| says_accepting(header.cell(index)) && survey.holds_flags(index));
        let is_marked =
            |row: &Line| (0..=names).any(|column| split_marks(row.cell(column)).accepting);
        survey.has_acceptance = survey.accepting_column.is_some() || rows.iter().any(is_marked);
        survey
    }

    pub(super) fn purpose(&mut self, index: usize, is_last: bool) -> Result<Column, FileError> {
        let label = self.header.cell(index);
        if label.is_empty() {
            return self.purpose_with_no_heading(index, is_last);
        }
        if self.is_exact {
            return Ok(match label {
                "output" => Column::StateOutput,
                "end" => Column::EndOutput,
                _ => Column::input(label),
            });
        }
        let heading = label.to_lowercase();
        let heading = heading.trim_end_matches('?');
        let holds_flags = self.holds_flags(index);
        Ok(if matches!(heading, "output" | "outputs") || self.holds_outputs(index, is_last) {
            Column::StateOutput
        } else if is_empty_word(label) || matches!(heading, "ε" | "eps" | "epsilon" | "lambda") {
            Column::input("ε")
        } else if is_comment(label)
            && !self.cells(index).any(|cell| self.states.contains(without_output(cell)))
        {
            Column::Skipped
        } else if holds_flags && says_accepting(label) {
            Column::Accepting
        } else if holds_flags && says_start(label) {
            self.start_or_event(index)
        } else if holds_flags && self.flags_name_no_state(index) {
            self.unknown_flags(index, is_last)
        } else if holds_flags && !is_single(label) {
            self.flags_or_event(index, is_last)
        } else {
            Column::input(label)
        })
    }

    /// The same under the banner `Output`, where a column that repeats an input holds its outputs.
    pub(super) fn purpose_among_outputs(
        &mut self,
        index: usize,
        repeats_input: bool,
    ) -> Result<Column, FileError> {
        let label = self.header.cell(index);
        let is_alone = index + 1 == self.columns.end;
        if repeats_input
            || (is_alone && !is_comment(label) && !self.cells(index).all(str::is_empty))
        {
            return Ok(Column::input(label));
        }
        self.purpose(index, false)
    }

    /// Whether every cell under an input reads `target,output`, and could not list two targets.
    pub(super) fn has_pairs(&mut self, columns: &[(usize, Column)]) -> bool {
        let inputs = || {
            columns
                .iter()
                .filter(|(_, column)| matches!(column, Column::Input { .. }))
                .map(|(index, _)| *index)
        };
        let is_mealy = self.options.kind == Some(TableKind::Mealy);
        let has_own_outputs = columns
            .iter()
            .any(|(_, column)| matches!(column, Column::StateOutput | Column::Accepting));
        if self.is_exact
            || self.has_acceptance
            || has_own_outputs
            || !(is_mealy || self.options.kind.is_none())
        {
            return false;
        }
        let cells = inputs().flat_map(|index| self.cells(index)).filter(|cell| !is_gap(cell));
        let pairs: Option<Vec<_>> =
            cells.map(|cell| as_pair(cell).filter(|_| !self.states.contains(cell))).collect();
        let pairs = pairs.unwrap_or_default();
        let leads_on = |(target, _): &(&str, &str)| self.states.contains(target) || is_gap(target);
        let is_two_way = pairs.iter().all(|(_, second)| exact::head(second).is_some());
        if is_two_way || !pairs.iter().all(leads_on) {
            return false;
        }
        let has_equations = inputs().all(|index| self.header.cell(index).contains('='));
        let has_pairs = is_mealy
            || has_equations
            || pairs.iter().any(|(_, output)| !self.states.contains(output));
        if has_pairs && !is_mealy {
            let example = quoted(&format!("{},{}", pairs[0].0, pairs[0].1));
            self.notes.push(format!("a cell such as {example} is read as a target and an output; set the option `kind` to `mealy` to say so"));
        }
        has_pairs
    }

    fn cells(&self, index: usize) -> impl Iterator<Item = &'a str> + use<'a> {
        self.rows.iter().map(move |row| row.cell(index))
    }

    fn holds_flags(&self, index: usize) -> bool {
        !self.is_exact && self.cells(index).all(|cell| flag(cell).is_some())
    }

    fn raised_flags(&self, index: usize) -> impl Iterator<Item = &'a str> + use<'a> {
        self.cells(index).filter(|cell| flag(cell) == Some(true))
    }

    fn flags_name_no_state(&self, index: usize) -> bool {
        self.raised_flags(index).next().is_some_and(|cell| !self.states.contains(cell))
    }

    /// Whether a cell names a row, alone or among other targets.
    fn leads_to_row(&self, cell: &str) -> bool {
        let is_row = |name: &str| self.states.contains(split_marks(name).name);
        is_row(cell)
            || is_row(without_output(cell))
            || cell.split([',', ';', ' ', '{', '}', '(', '/']).any(is_row)
    }

    fn holds_targets(&self, index: usize) -> bool {
        self.cells(index).all(|cell| is_gap(cell) || self.leads_to_row(cell))
    }

    /// The headings of the other columns, but for those that say what they are. The first few
    /// show their style.
    fn other_inputs(&self, index: usize) -> impl Iterator<Item = &'a str> + use<'a> {
        const SAMPLED: usize = 64;
        let (header, accepting) = (self.header, self.accepting_column);
        let others = self
            .columns
            .clone()
            .skip(1)
            .take(SAMPLED)
            .filter(move |&other| other != index && Some(other) != accepting);
        others
            .map(move |other| header.cell(other))
            .filter(|label| !is_comment(label) && !label.eq_ignore_ascii_case("output"))
    }

    /// Tells the user how a column was read, unless the option `kind` shows that they know.
    fn note_guess(&mut self, index: usize, reading: &str, remedy: &str) {
        if self.options.kind.is_none() {
            self.note(index, reading, remedy);
        }
    }

    fn note(&mut self, index: usize, reading: &str, remedy: &str) {
        const MOST_NOTES: usize = 16;
        let column = match self.header.cell(index) {
            "" => "the column with no heading".into(),
            label => format!("the column {}", quoted(label)),
        };
        if self.notes.len() < MOST_NOTES {
            self.notes.push(format!("{column} is {reading}; {remedy}"));
        }
    }

    fn purpose_with_no_heading(
        &mut self,
        index: usize,
        is_last: bool,
    ) -> Result<Column, FileError> {
        let Some(row) = self.rows.iter().find(|row| !row.cell(index).is_empty()) else {
            return Ok(Column::Skipped);
        };
        let may_be_flags = is_last && self.holds_flags(index);
        let is_space = self.header.is_space(index) && !self.is_exact && self.holds_targets(index);
        if is_space && (self.has_acceptance || !may_be_flags) {
            return Ok(Column::input(" "));
        }
        if may_be_flags {
            return Ok(self.unknown_flags(index, true));
        }
        Err(row.at(index).error(
            format!("{} stands in a column with no header", quoted(row.cell(index))),
            "put the column's input above it",
        ))
    }

    /// Whether a heading such as `Output (z)` or `Z` stands over a Moore machine's outputs.
    fn holds_outputs(&mut self, index: usize, is_last: bool) -> bool {
        let label = self.header.cell(index);
        let words = words(label);
        let words: Vec<&str> = words.iter().map(String::as_str).collect();
        let (is_spelled_out, is_short) = match words[..] {
            ["output" | "outputs", ..] | [.., "output"] | ["o", "p", ..] => (true, false),
            ["out"] | ["out", "z" | "y"] | ["z" | "y" | "o" | "λ"] => (false, true),
            _ => (false, false),
        };
        let is_moore = self.options.kind == Some(TableKind::Moore);
        let may_be_moore = is_moore || (self.options.kind.is_none() && !self.has_acceptance);
        if !(is_spelled_out || is_short) || !may_be_moore || self.cells(index).all(is_gap) {
            return false;
        }
        let holds_outputs = if self.cells(index).any(|cell| self.leads_to_row(cell)) {
            // Outputs look like targets where states are numbers, so the other headings must decide.
            let holds_numbers = self.cells(index).all(|cell| cell.parse::<u64>().is_ok());
            let is_odd_one_out = self.other_inputs(index).all(|other| {
                other.ends_with(|c: char| c.is_ascii_digit())
                    || (is_spelled_out && is_single(other))
            });
            holds_numbers && is_last && (is_moore || is_odd_one_out)
        } else {
            // In a Mealy machine, `z` is an input whose targets have no rows.
            is_spelled_out
                || !(self.options.sinks || self.cells(index).any(|cell| cell.contains('/')))
        };
        if holds_outputs && is_short {
            self.note_guess(
                index,
                "read as the states' outputs",
                "call it `output`, or set the option `kind`",
            );
        }
        self.has_loose_output_heading |= holds_outputs;
        holds_outputs
    }

    /// Where states are called `0` and `1`, the column `start` may hold flags or targets.
    fn start_or_event(&mut self, index: usize) -> Column {
        let label = self.header.cell(index);
        if self.flags_name_no_state(index) {
            return Column::Start;
        }
        let is_question = label.ends_with('?') || words(label).len() > 1;
        match self.raised_flags(index).count() {
            0 if is_question => return Column::Start,
            1 => {}
            _ => return Column::input(label),
        }
        let is_beside_acceptance =
            self.accepting_column.is_some_and(|other| other.abs_diff(index) == 1);
        let has_opposite = self.other_inputs(index).any(|other| other.eq_ignore_ascii_case("stop"));
        let is_odd_one_out =
            self.other_inputs(index).count() > 0 && self.other_inputs(index).all(is_single);
        if is_question || is_odd_one_out || (is_beside_acceptance && !has_opposite) {
            self.note_guess(
                index,
                "read as marking the start",
                "write `yes` and `no` in it to say so",
            );
            return Column::Start;
        }
        self.note_guess(
            index,
            "read as an input",
            "write `yes` and `no` in it to mark the start, or set the option `kind`",
        );
        Column::input(label)
    }

    /// The same doubt under any other heading. An event would hardly stand among single characters.
    fn flags_or_event(&mut self, index: usize, is_last: bool) -> Column {
        let label = self.header.cell(index);
        let is_odd_one_out = is_last && self.other_inputs(index).all(is_single);
        if is_odd_one_out && (label.ends_with('?') || says_other_than_accepting(label)) {
            return self.unknown_flags(index, is_last);
        }
        if is_odd_one_out && self.raised_flags(index).count() > 0 {
            self.note_guess(
                index,
                "read as an input",
                "call it `accepting` or `output` if it is none, or set the option `kind`",
            );
        }
        Column::input(label)
    }

    /// Flags under a heading that does not say what they mark.
    fn unknown_flags(&mut self, index: usize, is_last: bool) -> Column {
        let label = self.header.cell(index);
        let is_question = label.len() > 1 && label.ends_with('?');
        let is_crossed_out =
            self.cells(index).all(|cell| is_gap(cell) || cell.eq_ignore_ascii_case("x"));
        let has_words = self.raised_flags(index).any(|cell| cell.len() > 1 && cell != "1.0");
        let is_full = label.is_empty() || !self.cells(index).any(str::is_empty);
        let may_accept = is_last
            && (is_full || is_question || has_words)
            && !self.has_acceptance
            && !says_other_than_accepting(label);

        // An `X` under an input means no target. `F` is the books' name for the accepting states.
        let is_input = match is_crossed_out {
            true => {
                !label.is_empty()
                    && !is_question
                    && !(may_accept && (label == "F" || !is_single(label)))
            }
            false => !(is_question || has_words || (is_last && is_full)),
        };
        if is_input {
            return Column::input(label);
        }
        if may_accept {
            self.note_guess(
                index,
                "read as marking the accepting states",
                "call it `accepting` or `output`, or set the option `kind`",
            );
            return Column::Accepting;
        }
        self.note(
            index,
            "ignored, as its flags are not said to mark the start or acceptance",
            "remove it, or call it `start`, `accepting` or `comment`",
        );
        Column::Skipped
    }
}

/// Whether a heading names a property of states that is surely not acceptance.
fn says_other_than_accepting(heading: &str) -> bool {
    const OTHERS: [&str; 14] = [
        "dead",
        "trap",
        "sink",
        "error",
        "reject",
        "rejects",
        "rejecting",
        "fail",
        "non",
        "not",
        "nonfinal",
        "reachable",
        "unreachable",
        "visited",
    ];
    words(heading).iter().any(|word| OTHERS.contains(&&**word))
}

pub(super) fn is_comment(heading: &str) -> bool {
    let heading = heading.to_lowercase();
    let singular = heading.trim_end_matches('?').trim_end_matches('s');
    matches!(singular, "comment" | "note" | "remark" | "description" | "meaning")
}
