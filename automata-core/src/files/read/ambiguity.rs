//! Labels with more than one reading: lists, strings, and words that may stand for `ε`.

use std::collections::HashSet;

use super::clean::spellings::{EmptyWord, empty_word, is_empty_word};
use super::labels::is_single;
use super::quoted;
use super::sketch::{Edge, Sketch, State};
use crate::files::{FileError, Labels, Position};

/// Rewrites the edges so that each reads one symbol, or refuses a label that could mean two things.
pub(super) fn settle(sketch: &mut Sketch, reading: Option<Labels>) -> Result<(), FileError> {
    if reading == Some(Labels::Lists) {
        split_lists(sketch)?;
    }
    settle_empty_words(sketch, reading);
    match reading {
        None => {
            refuse_ambiguous(sketch)?;
            note_strings(sketch);
            Ok(())
        }
        Some(Labels::Strings) => spell_out(sketch),
        Some(Labels::Names | Labels::Lists) => Ok(()),
    }
}

/// The label and place of each input, in a header or on an edge.
fn inputs(sketch: &Sketch) -> impl Iterator<Item = (&str, Position)> {
    let columns = sketch.columns.iter().map(|(label, at)| (&**label, *at));
    let edges = sketch.edges.iter().filter(|edge| !edge.is_verbatim);
    columns.chain(edges.map(|edge| (&*edge.input, edge.at)))
}

/// Respells as `ε` each input that stands for it.
fn settle_empty_words(sketch: &mut Sketch, reading: Option<Labels>) {
    let is_likeness = |label: &str| empty_word(label) == Some(EmptyWord::Likeness);
    let mut seen = HashSet::new();
    let likenesses: Vec<(String, Position)> = inputs(sketch)
        .filter(|&(label, _)| reading != Some(Labels::Names) && is_likeness(label))
        .filter(|&(label, _)| seen.insert(label))
        .map(|(label, at)| (label.into(), at))
        .collect();
    let mut respelled = Vec::new();
    for (label, at) in likenesses {
        let shown = quoted(&label);
        if is_one_of_the_symbols(&label, sketch) {
            sketch.note(at, format!("{shown} is read as an input; write `ε` for an empty move, or set the option `labels` to `names`"));
        } else {
            sketch.note(at, format!("{shown} is read as an empty move; write `ε` to say so, or set the option `labels` to `names` for an input"));
            respelled.push(label);
        }
    }
    let columns = sketch.columns.iter_mut().map(|(label, _)| label);
    let edges = sketch.edges.iter_mut().filter(|edge| !edge.is_verbatim);
    for label in columns.chain(edges.map(|edge| &mut edge.input)) {
        if is_empty_word(label) || respelled.contains(label) {
            *label = "ε".into();
        }
    }

    let spelled_out = sketch.edges.iter().find(|edge| is_likeness(&edge.output));
    if let Some(edge) = spelled_out.filter(|_| reading != Some(Labels::Names)) {
        let (shown, at) = (quoted(&edge.output), edge.at);
        sketch.note(at, format!("{shown} is read as an output; write `ε` for none, or set the option `labels` to `names`"));
    }
}

/// Whether a likeness of `ε` keeps company that makes it an input like the others.
fn is_one_of_the_symbols(likeness: &str, sketch: &Sketch) -> bool {
    const GREEK_NAMES: [&str; 8] =
        ["alpha", "beta", "gamma", "delta", "kappa", "mu", "pi", "sigma"];
    let is_phonetic = |c: char| ('\u{250}'..='\u{2AF}').contains(&c);
    let is_kin = |other: &str| match likeness.to_lowercase().as_str() {
        "ɛ" => other.contains(is_phonetic),
        "∈" => other.contains(['∉', '⊂', '⊆', '∪', '∩']),
        // A keyword of many languages.
        "lambda" => !is_single(other) && as_list(other).is_none(),
        _ => GREEK_NAMES.iter().any(|name| name.eq_ignore_ascii_case(other)),
    };
    let mut others = inputs(sketch).filter(|(label, _)| empty_word(label).is_none());
    // A machine with outputs has no empty moves.
    sketch.kind.is_some() || others.any(|(label, _)| is_kin(label))
}

/// The parts between the commas that no bracket encloses, unless there are none or one is empty.
pub(super) fn as_list(label: &str) -> Option<Vec<&str>> {
    let mut depth = 0i32;
    let parts = label.split(|c| {
        depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
        c == ',' && depth <= 0
    });
    Some(parts.map(str::trim).collect::<Vec<_>>())
        .filter(|parts| parts.len() > 1 && !parts.contains(&""))
}

fn split_lists(sketch: &mut Sketch) -> Result<(), FileError> {
    let parts = |label: &str| -> Vec<String> {
        as_list(label).unwrap_or(vec![label]).into_iter().map(String::from).collect()
    };
    for (label, at) in std::mem::take(&mut sketch.columns) {
        sketch.columns.extend(parts(&label).into_iter().map(|part| (part, at)));
    }
    for edge in std::mem::take(&mut sketch.edges) {
        for input in parts(&edge.input) {
            sketch.add_edge(Edge { input, output: edge.output.clone(), ..edge })?;
        }
    }
    Ok(())
}

/// Gives each character of a label an edge, with new states between them.
fn spell_out(sketch: &mut Sketch) -> Result<(), FileError> {
    const MOST_STATES: usize = 1 << 20;
    sketch.columns.clear();
    for mut edge in std::mem::take(&mut sketch.edges) {
        let label = std::mem::take(&mut edge.input);
        if !is_single(&label)
            && (sketch.kind.is_some() || sketch.states.len() + label.len() > MOST_STATES)
        {
            return Err(edge.at.error(
                format!("{} cannot be read as a string here", quoted(&label)),
                "only a recognizer's short labels can",
            ));
        }
        let last = label.char_indices().last().map_or(0, |(at, _)| at);
        for c in label[..last].chars() {
            let between = sketch.states.len();
            sketch.states.push(State::new(format!("#{between}"), edge.at));
            sketch.edges.push(Edge::new(edge.from, between, &c.to_string(), edge.at));
            edge.from = between;
        }
        sketch.edges.push(Edge { input: label[last..].into(), ..edge });
    }
    Ok(())
}

fn refuse_ambiguous(sketch: &Sketch) -> Result<(), FileError> {
    let known: HashSet<&str> = inputs(sketch).map(|(label, _)| label).collect();
    for (label, at) in inputs(sketch).filter(|(label, _)| !is_single(label)) {
        let list = as_list(label);
        let words = || label.split(|c: char| !c.is_alphanumeric());
        let (other_reading, remedy) = if list.is_some_and(|parts| {
            sketch.reads_strings || parts.iter().all(|part| is_single(part) || known.contains(part))
        }) {
            ("a list of symbols", "set the option `labels` to `lists`, or to `names` for one event")
        } else if !sketch.reads_strings {
            continue;
        } else if label.contains('*') || (label.contains(['+', '|', '[']) && words().all(is_single))
        {
            (
                "a regular expression",
                "draw a transition for each symbol, or set the option `labels` to `names`",
            )
        } else if label.chars().all(|c| known.contains(&*c.to_string())) {
            (
                "a string of symbols",
                "set the option `labels` to `strings`, or to `names` for one event",
            )
        } else {
            continue;
        };
        return Err(at.error(
            format!("the label {} could be one event or {other_reading}", quoted(label)),
            remedy,
        ));
    }
    Ok(())
}

/// JFLAP reads every long label as a string, but people draw events in it too.
fn note_strings(sketch: &mut Sketch) {
    let long = inputs(sketch).find(|(label, _)| sketch.reads_strings && !is_single(label));
    if let Some((shown, at)) = long.map(|(label, at)| (quoted(label), at)) {
        sketch.note(at, format!("{shown} is read as one event, but JFLAP reads it as a string of characters; set the option `labels` to `strings` or `names`"));
    }
}
