//! Checks that Rust which runs in several states uses only data that each of them has.

use automata_core::gather::Gather;
use automata_core::{RowId, group};

use super::states::States;
use crate::diagnostic::{Diagnostic, quoted};
use crate::interface::code::Code;
use crate::interface::data::Variant;
use crate::report::Report;

/// The names of all data in some states, each with a state that has it.
pub(super) struct Scope {
    names: Vec<(String, String)>,
}

/// The names of a scope that some Rust takes for granted.
pub(super) struct Needs<'a> {
    /// Each with the state that has it, and the piece that uses it.
    names: Vec<(&'a str, &'a str, &'a Code)>,
}

impl Scope {
    pub(super) fn new(all: &States<'_>, states: &[RowId]) -> Scope {
        let declarations = states.iter().map(|&state| all.declaration(state));
        let data = declarations.flat_map(|state| {
            state.named_data().map(move |(name, _)| (&name.text, &state.name.text))
        });
        let names =
            group(data).into_iter().map(|(name, holders)| (name.clone(), holders[0].clone()));
        Scope { names: names.collect_vec() }
    }

    /// `is_bound` tells the variables of the arm's own pattern, which hide the state's.
    pub(super) fn needs<'a>(
        &'a self,
        pieces: &[&'a Code],
        is_bound: &dyn Fn(&str) -> bool,
    ) -> Needs<'a> {
        let need = |(name, holder): &'a (String, String)| {
            let piece = pieces.iter().find(|piece| is_free_variable(name, piece))?;
            (!is_bound(name)).then_some((&**name, &**holder, *piece))
        };
        Needs { names: self.names.iter().filter_map(need).collect_vec() }
    }
}

impl Needs<'_> {
    /// The error for the first of them that `state` does not have.
    pub(super) fn lack(&self, state: &Variant) -> Option<Diagnostic> {
        let (name, holder, piece) =
            self.names.iter().find(|(name, ..)| !state.has_data_named(name))?;
        let (name, holder, state) = (quoted(name), quoted(holder), quoted(&state.name.text));
        Some(piece.place.error(
            format!("{name} is data of {holder}, but this also runs in {state}, which has none of that name"),
            format!("give {state} that data too, or write this only for the states that have it"),
        ))
    }
}

/// Whether `name` surely means a variable from outside the piece. Where in doubt, rustc will tell.
fn is_free_variable(name: &str, piece: &Code) -> bool {
    let words = &piece.words;
    let may_be_other = |index: usize| {
        let next = words.get(index + 1).map_or("", String::as_str);
        let after_next = words.get(index + 2).map_or("", String::as_str);
        let is_in_path = index > 1 && words[index - 1] == ":" && words[index - 2] == ":";
        let is_sign = |word: &&String| matches!(&***word, "let" | "for" | "|" | "=" | "in" | ";");
        let sign = words[..index].iter().rfind(is_sign);
        let is_declared = match sign.map(String::as_str) {
            Some("let" | "for") => true,
            Some("|") => matches!(next, "|" | "," | ":" | ")"),
            _ => false,
        };
        is_declared || is_in_path || next == "(" || (next == "!" && after_next != "=")
    };
    let mut places = (0..words.len()).filter(|&index| words[index] == name);
    piece.reads(name) && !piece.has_word("match") && !places.any(may_be_other)
}

/// Each value of a state needs a name that nothing else in its rows has.
pub(super) fn check_names(states: &States<'_>, report: &mut Report) {
    let context = states.body.context.as_ref().map(|context| &context.name.text);
    for state in &states.all {
        let names = state.declaration.named_data().map(|(name, _)| (&name.text, name));
        for (text, uses) in group(names) {
            let (clash, owner) = match uses[..] {
                [first, ..] if Some(text) == context => (first, "the context"),
                [_, second, ..] => (second, "another value of this state"),
                _ => continue,
            };
            report.add(
                clash.place.error(format!("{} names {owner} too", quoted(text)), "rename one"),
            );
        }
    }
}
