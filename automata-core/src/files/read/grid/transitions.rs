//! Tables with a row per transition: `from, input, to`, and perhaps `output`, in any order.

use std::collections::{HashMap, HashSet};

use super::Line;
use super::columns::is_comment;
use super::header::{LINES_SEARCHED, is_corner};
use super::targets::{parts, without_output};
use crate::TableKind;
use crate::files::read::clean::marks::split_marks;
use crate::files::read::clean::spellings::{flag, is_gap, says_accepting, says_start};
use crate::files::read::clean::words;
use crate::files::read::exact::Declaration;
use crate::files::read::quoted;
use crate::files::read::sketch::{Edge, Sketch, State};
use crate::files::read::twins::look;
use crate::files::{FileError, Position};

#[derive(Clone, Copy, PartialEq)]
enum Role {
    From,
    Input,
    To,
    Output,
    Start,
    Accepting,
    Comment,
}

impl Role {
    fn of(heading: &str) -> Option<Role> {
        // `Input (x)` names its variable, and `Next state` says no more than `Next`.
        let mut words = words(heading.split('(').next().unwrap_or(heading));
        if words.len() > 1 {
            words.retain(|word| !matches!(&**word, "state" | "symbol" | "name"));
        }
        Some(match words.join(" ").as_str() {
            "from" | "source" | "src" | "state" | "current" | "present" | "ps" | "old"
            | "origin" => Role::From,
            "input" | "inputs" | "in" | "event" | "symbol" | "on" | "trigger" | "label"
            | "read" | "char" | "character" | "letter" | "input event" => Role::Input,
            "to" | "target" | "next" | "destination" | "dest" | "dst" | "new" | "ns" | "goto"
            | "end" => Role::To,
            "output" | "outputs" | "out" | "action" | "actions" | "z" => Role::Output,
            "" if heading == "#" => Role::Comment,
            "id" | "no" | "row" => Role::Comment,
            _ if says_start(heading) => Role::Start,
            _ if says_accepting(heading) => Role::Accepting,
            _ if is_comment(heading) => Role::Comment,
            _ => return None,
        })
    }
}

pub(super) struct List<'a> {
    header: &'a Line,
    rows: &'a [Line],
    roles: Vec<Option<Role>>,
    from: usize,
    input: usize,
    to: usize,
}

/// The list of transitions, if one of the first lines is the header of one.
pub(super) fn find(lines: &[Line]) -> Option<List<'_>> {
    let is_exact = |line: &Line| line.cells.iter().any(|cell| Declaration::parse(cell).is_some());
    let searched = lines.iter().take(LINES_SEARCHED).take_while(|line| !is_exact(line));
    searched.enumerate().find_map(|(number, header)| {
        let mut roles: Vec<_> = header.cells.iter().map(|heading| Role::of(heading)).collect();
        // In `Start state, Input, End state`, the first column holds each transition's source.
        if !roles.contains(&Some(Role::From)) {
            *roles.iter_mut().find(|role| **role == Some(Role::Start))? = Some(Role::From);
        }
        let column = |role| roles.iter().position(|&other| other == Some(role));
        let (from, input, to) = (column(Role::From)?, column(Role::Input)?, column(Role::To)?);
        let list = List { header, rows: &lines[number + 1..], roles, from, input, to };
        (!list.is_grid()).then_some(list)
    })
}

impl List<'_> {
    /// A grid may have events called `input` and `next`. Its cells under both are targets.
    fn is_grid(&self) -> bool {
        let states: HashSet<&str> =
            self.rows.iter().map(|row| split_marks(row.cell(self.from)).name).collect();
        let holds_targets = |row: &Line| {
            let targets = without_output(row.cell(self.input));
            is_gap(targets) || parts(targets).any(|name| states.contains(name))
        };
        // A header in two rows, with the banner `Input` or `Next state`, has no name under its corner.
        let has_banner = self.rows.first().is_none_or(|row| row.cell(self.from).is_empty());
        let has_a_row_each = states.len() == self.rows.len();
        has_banner
            || (is_corner(self.header.cell(self.from))
                && has_a_row_each
                && self.rows.iter().all(holds_targets))
    }

    fn column(&self, role: Role) -> Option<usize> {
        self.roles.iter().position(|&other| other == Some(role))
    }

    pub(super) fn read(&self) -> Result<Sketch, FileError> {
        self.check_columns()?;
        let outputs = self.column(Role::Output);
        let sources: HashSet<&str> =
            self.rows.iter().map(|row| split_marks(row.cell(self.from)).name).collect();
        let mut states = States::default();
        // Each row's source and targets.
        let mut ends: Vec<(usize, Vec<usize>)> = Vec::new();
        for row in self.rows {
            // A spreadsheet saves merged cells as one name, and blanks below it.
            let from = match (row.cell(self.from), ends.last()) {
                ("", Some(&(above, _))) => above,
                (name, _) => states.number(name, row.at(self.from))?,
            };
            let targets = self.targets(row, &sources, &mut states)?;
            let input = if row.is_space(self.input) { " " } else { row.cell(self.input) };
            let at = row.at(self.input);
            if input.is_empty() && !targets.is_empty() {
                return Err(at.error(
                    "this transition has no input",
                    "name one, or write `ε` for an empty move",
                ));
            }
            let output = outputs.map_or("", |column| row.cell(column));
            if targets.is_empty() && !is_gap(output) {
                return Err(row.at(self.to).error(
                    format!("the output {} has no next state", quoted(output)),
                    "name the next state",
                ));
            }
            for &to in &targets {
                states
                    .sketch
                    .add_edge(Edge { output: output.into(), ..Edge::new(from, to, input, at) })?;
            }
            ends.push((from, targets));
        }

        let mut sketch = states.sketch;
        sketch.kind = outputs.map(|_| TableKind::Mealy);
        if let Some(column) = self.column(Role::Start) {
            for (row, (from, _)) in self.rows.iter().zip(&ends) {
                sketch.states[*from].is_start |= flag(row.cell(column)) == Some(true);
            }
        }
        if let Some(column) = self.column(Role::Accepting) {
            for state in self.accepting_states(column, &ends)? {
                sketch.states[state].accepting = true;
            }
        }
        sketch.states[0].is_start |= !sketch.states.iter().any(|state| state.is_start);
        note_misspelling(&mut sketch, &sources);
        Ok(sketch)
    }

    /// A column that cannot be read, such as one of guards, must not be dropped in silence.
    fn check_columns(&self) -> Result<(), FileError> {
        for row in self.rows {
            for (column, cell) in row.cells.iter().enumerate().filter(|(_, cell)| !is_gap(cell)) {
                let is_read = match self.roles.get(column).copied().flatten() {
                    None => false,
                    Some(Role::Comment) => true,
                    Some(role @ (Role::Start | Role::Accepting)) => {
                        self.column(role) == Some(column) && flag(cell).is_some()
                    }
                    Some(role) => self.column(role) == Some(column),
                };
                if !is_read {
                    return Err(row.at(column).error(
                        format!(
                            "{} in the column {} has no meaning in a list of transitions",
                            quoted(cell),
                            quoted(self.header.cell(column))
                        ),
                        "remove the column, or call it `comment`; guards belong in a spec",
                    ));
                }
            }
        }
        Ok(())
    }

    fn targets(
        &self,
        row: &Line,
        sources: &HashSet<&str>,
        states: &mut States,
    ) -> Result<Vec<usize>, FileError> {
        let cell = row.cell(self.to);
        let marked = split_marks(cell);
        let names: Vec<&str> = match cell {
            _ if is_gap(cell) => Vec::new(),
            _ if !marked.name.contains([',', ';', '{']) || sources.contains(marked.name) => {
                vec![cell]
            }
            _ => parts(cell).collect(),
        };
        names.into_iter().map(|name| states.number(name, row.at(self.to))).collect()
    }

    /// A flag on a row may be about its source or its target. The rows must fit just one reading.
    fn accepting_states(
        &self,
        column: usize,
        ends: &[(usize, Vec<usize>)],
    ) -> Result<HashSet<usize>, FileError> {
        let reading = |is_about_source: bool| {
            let mut flags = HashMap::new();
            for (row, (from, targets)) in self.rows.iter().zip(ends) {
                let accepts = flag(row.cell(column)) == Some(true);
                // A row with no target only describes its state.
                let states = if is_about_source || targets.is_empty() {
                    std::slice::from_ref(from)
                } else {
                    targets
                };
                for &state in states {
                    if *flags.entry(state).or_insert(accepts) != accepts {
                        return None;
                    }
                }
            }
            Some(
                flags
                    .into_iter()
                    .filter(|&(_, accepts)| accepts)
                    .map(|(state, _)| state)
                    .collect::<HashSet<_>>(),
            )
        };
        match (reading(true), reading(false)) {
            (Some(sources), Some(targets)) if sources == targets => Ok(sources),
            (Some(states), None) | (None, Some(states)) => Ok(states),
            _ => Err(self.header.at(column).error(
                format!(
                    "the flags under {} do not say whether the source or the target accepts",
                    quoted(self.header.cell(column))
                ),
                "remove the column, and put `*` before each accepting state",
            )),
        }
    }
}

/// The states so far. A list has no row for each, so the first mention makes one.
#[derive(Default)]
struct States {
    sketch: Sketch,
    numbers: HashMap<String, usize>,
}

impl States {
    fn number(&mut self, cell: &str, at: Position) -> Result<usize, FileError> {
        let marked = split_marks(cell);
        if marked.name.is_empty() {
            return Err(at.error(
                "this cell has no state name",
                "name one state; a row cannot stand for all of them",
            ));
        }
        let states = &mut self.sketch.states;
        let number = *self.numbers.entry(marked.name.into()).or_insert_with(|| {
            states.push(State::new(marked.name, at));
            states.len() - 1
        });
        states[number].is_start |= marked.is_start;
        states[number].accepting |= marked.accepting;
        Ok(number)
    }
}

/// A list declares no states, so a slip of the pen makes a new one.
fn note_misspelling(sketch: &mut Sketch, sources: &HashSet<&str>) {
    let (mut looks, mut folded) = (HashSet::new(), HashSet::new());
    let differs_in_case =
        |look: String| looks.insert(look.clone()) && !folded.insert(look.to_lowercase());
    let twin = sketch.states.iter().map(|state| look(&state.name)).position(differs_in_case);
    let twin = twin.map(|position| &sketch.states[position]);
    if let Some((name, at)) = twin.map(|state| (quoted(&state.name), state.at)) {
        sketch.note(at, format!("{name} is read as a state of its own, though another differs only in case; rename one"));
    }
    let is_dead_end = |state: &&State| !sources.contains(&*state.name) && !state.accepting;
    if let Some(state) = sketch.states.iter().find(is_dead_end) {
        let (name, at) = (quoted(&state.name), state.at);
        sketch.note(
            at,
            format!("no transition leaves {name}; give it a row with no input if that is meant"),
        );
    }
}
