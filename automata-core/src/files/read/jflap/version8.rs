//! The files of JFLAP 8: a `<structure>` for each part of the formal definition, in any order.

use std::collections::{HashMap, HashSet};

use super::xml::Element;
use super::{StateIds, kind, trim_label};
use crate::TableKind;
use crate::files::read::clean::spellings::empty_word;
use crate::files::read::labels::is_single;
use crate::files::read::quoted;
use crate::files::read::sketch::{Edge, Sketch, State};
use crate::files::{FileError, Labels, Options};

pub(super) fn read(root: &Element, options: &Options) -> Result<Sketch, FileError> {
    let machine = unwrap_layout(root);
    let kind = kind(type_of(machine), machine.at)?;
    let mut sketch = Sketch { kind, ..Sketch::default() };

    let mut ids = StateIds::default();
    for state in members(machine, "state_set", "state") {
        let id = state.text_of("id").trim();
        ids.add(id, state.at)?;
        let name = Some(state.text_of("name").trim()).filter(|name| !name.is_empty());
        sketch.states.push(State::new(name.map_or(format!("q{id}"), String::from), state.at));
    }
    let number = |state: &Element| ids.number(state.text_of("id"), state.at);
    let number_in = |parent: &Element, child: &str| match parent.child(child) {
        Some(state) => number(state),
        None => ids.number("", parent.at),
    };
    for state in members(machine, "start_state", "state") {
        sketch.states[number(state)?].is_start = true;
    }
    for state in members(machine, "final_states", "state") {
        sketch.states[number(state)?].accepting = kind.is_none();
    }

    // Outputs stand apart from the transitions, keyed by the state and, if Mealy, by the input.
    let mut outputs = HashMap::new();
    for function in members(machine, "output_set", "output_func") {
        let state = number_in(function, "state")?;
        let output = trim_label(function.text_of("output"));
        if kind == Some(TableKind::Moore) {
            sketch.states[state].output = output.into();
        } else {
            outputs.insert((state, trim_label(function.text_of("input"))), output);
        }
    }
    for transition in members(machine, "transition_set", "fsa_trans") {
        let from = number_in(transition, "from")?;
        let input = trim_label(transition.text_of("input"));
        let mut edge = Edge::new(from, number_in(transition, "to")?, input, transition.at);
        edge.output = outputs.get(&(from, input)).copied().unwrap_or_default().into();
        sketch.add_edge(edge)?;
    }

    let alphabet = members(machine, "input_alph", "symbol").map(|symbol| trim_label(&symbol.text));
    if options.labels.is_none() {
        settle_long_labels(&mut sketch, &alphabet.collect());
    }
    Ok(sketch)
}

/// The editor saves a machine inside the structures that hold its layout.
fn unwrap_layout(mut structure: &Element) -> &Element {
    while matches!(type_of(structure), "editor_panel" | "transition_graph") {
        let is_layout = |inner: &&Element| type_of(inner).ends_with("_map");
        match structure.children_named("structure").find(|inner| !is_layout(inner)) {
            Some(inner) => structure = inner,
            None => break,
        }
    }
    structure
}

fn type_of(structure: &Element) -> &str {
    structure.attribute("type").unwrap_or_default()
}

/// The elements called `name` in one part of the machine.
fn members<'a>(
    machine: &'a Element,
    part: &'a str,
    name: &'a str,
) -> impl Iterator<Item = &'a Element> {
    let parts = machine.children_named("structure").filter(move |inner| type_of(inner) == part);
    parts.flat_map(move |part| part.children_named(name))
}

/// The alphabet tells a long symbol from a string of short ones.
fn settle_long_labels(sketch: &mut Sketch, alphabet: &HashSet<&str>) {
    let is_string = |edge: &&Edge| {
        !is_single(&edge.input)
            && !alphabet.contains(&*edge.input)
            && empty_word(&edge.input).is_none()
    };
    let strings: Vec<&Edge> = sketch.edges.iter().filter(is_string).collect();
    let Some((shown, at)) = strings.first().map(|edge| (quoted(&edge.input), edge.at)) else {
        return;
    };
    // People type `a,b` for a list, whatever JFLAP makes of it.
    let is_plain = strings.iter().all(|edge| edge.input.chars().all(char::is_alphanumeric));
    sketch.reads_strings = true;
    if is_plain && sketch.kind.is_none() && alphabet.iter().all(|symbol| is_single(symbol)) {
        sketch.labels = Some(Labels::Strings);
        sketch.note(at, format!("{shown} is read as a string of characters, as JFLAP reads it; set the option `labels` to `strings` or `names`"));
    }
}
