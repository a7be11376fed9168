//! Notes on names that are two to us, and that a reader would take for one.

use std::collections::{HashMap, HashSet};

use unicode_normalization::UnicodeNormalization;

use super::quoted;
use super::sketch::Sketch;
use crate::files::Position;
use crate::symbols::is_visible;

/// Notes the first such pair of states, and of inputs.
pub(super) fn note(sketch: &mut Sketch) {
    // The files that this crate writes are exact.
    if sketch.declaration.is_some() {
        return;
    }
    let states = sketch.states.iter().map(|state| (&*state.name, state.at));
    let inputs = sketch.edges.iter().map(|edge| (&*edge.input, edge.at));
    let found = [("a state", first_twins(states)), ("an input", first_twins(inputs))];
    for (kind, twins) in found {
        if let Some(([earlier, later], at)) = twins {
            sketch.note(at, format!("{later} is read as {kind} of its own, though it looks like {earlier}; spell them alike, or rename one"));
        }
    }
}

/// The two names as a message shows them, and the place of the later.
fn first_twins<'a>(
    names: impl Iterator<Item = (&'a str, Position)>,
) -> Option<([String; 2], Position)> {
    let mut seen = HashSet::new();
    let mut by_look = HashMap::new();
    for (name, at) in names.filter(|(name, _)| seen.insert(*name)) {
        if let Some(earlier) = by_look.insert(look(name), name) {
            return Some(([earlier, name].map(quoted), at));
        }
    }
    None
}

/// What is left of a name without the differences that a reader overlooks: how an accent is encoded,
/// the width of a letter, marks that cannot be seen, and a stop at the end.
pub(super) fn look(name: &str) -> String {
    let is_seen =
        |&c: &char| c == ' ' || is_visible(c) || unicode_normalization::char::is_combining_mark(c);
    let normal: String = name.nfkc().filter(is_seen).collect();
    let words = normal.split_whitespace().collect::<Vec<_>>().join(" ");
    let bare = words.trim_end_matches(['.', ',', ';', ':', '。']);
    // Signs alone are the name itself.
    let is_name = bare.contains(char::is_alphanumeric);
    match (is_name, words.is_empty()) {
        (true, _) => bare.into(),
        (false, false) => words,
        (false, true) => name.into(),
    }
}
