//! The states that a cell names: one row, a set of rows, or none.

use std::collections::HashMap;

use crate::files::read::clean::marks::split_marks;
use crate::files::read::clean::spellings::{is_empty_set, is_gap};

/// Each state's number, by its name.
#[derive(Default)]
pub(super) struct StateNames {
    numbers: HashMap<String, usize>,
    /// The names of the rows that stand for sets, as the subset construction gives them, by their
    /// sorted members.
    sets: HashMap<Vec<String>, String>,
}

impl StateNames {
    pub(super) fn number(&self, name: &str) -> Option<usize> {
        self.numbers.get(name).copied()
    }

    pub(super) fn add(&mut self, name: &str, number: usize) {
        self.numbers.insert(name.into(), number);
        if is_empty_set(name) || name.contains([',', '{', '[']) {
            self.sets.entry(members(name)).or_insert_with(|| name.into());
        }
    }

    /// Whether a name has a row, with or without the marks that a target may repeat.
    pub(super) fn has_row(&self, name: &str) -> bool {
        self.numbers.contains_key(name) || self.numbers.contains_key(split_marks(name).name)
    }

    /// The names in a cell.
    pub(super) fn targets(&self, cell: &str) -> Vec<String> {
        if self.has_row(cell) {
            return vec![cell.into()];
        }
        if is_gap(cell) && !is_empty_set(cell) {
            return Vec::new();
        }
        let members = members(split_marks(cell).name);
        let is_one_row = matches!(&members[..], [only] if self.has_row(only));
        match self.sets.get(&members) {
            Some(row) if !is_one_row => vec![row.clone()],
            _ if is_gap(cell) => Vec::new(),
            _ => self.split(cell),
        }
    }

    /// Parts targets at commas, and at spaces too unless a name holds them.
    fn split(&self, cell: &str) -> Vec<String> {
        let mut targets = Vec::new();
        for part in parts(cell) {
            if self.has_row(part) || !part.split_whitespace().any(|word| self.has_row(word)) {
                targets.push(part.into());
            } else {
                targets.extend(part.split_whitespace().map(String::from));
            }
        }
        targets
    }
}

/// What the commas part, inside any braces or square brackets.
pub(super) fn parts(set: &str) -> impl Iterator<Item = &str> {
    let inside = |open, close| set.strip_prefix(open)?.strip_suffix(close);
    let list = inside('{', '}').or(inside('[', ']')).unwrap_or(set);
    list.split([',', ';']).map(str::trim).filter(|part| !part.is_empty())
}

/// A set's members, in an order that does not depend on how it is written.
fn members(set: &str) -> Vec<String> {
    let names = parts(set).filter(|_| !is_empty_set(set)).flat_map(str::split_whitespace);
    let mut members: Vec<String> = names.map(String::from).collect();
    members.sort_unstable();
    members
}

/// The two sides of `B,0` or `(B,0)`.
pub(super) fn as_pair(cell: &str) -> Option<(&str, &str)> {
    let bare = cell.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(cell);
    let (first, second) = bare.split_once([',', ';'])?;
    let is_pair = !bare.contains(['{', '/']) && !second.contains([',', ';']);
    is_pair.then(|| (first.trim(), second.trim()))
}

/// A cell without its Mealy output.
pub(super) fn without_output(cell: &str) -> &str {
    cell.split('/').next().unwrap_or(cell).trim()
}
