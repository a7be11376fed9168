//! A DOT graph as a machine, in the dialects of the tools that learn and draw them.
//!
//! The rule is to read what Graphviz draws. [`syntax`] gives the graph, [`roles`] tells states and
//! transitions from the rest of the picture, and [`arms`] and [`moore`] read their labels.

mod arms;
mod label;
mod looks;
mod moore;
mod roles;
mod syntax;

use roles::Transition;

use super::exact::{self, Declaration};
use super::sketch::{Edge, Sketch};
use crate::TableKind;
use crate::files::{FileError, Options, Position};
use crate::table::labels::PICTURE;

pub(super) fn read(text: &str, options: &Options) -> Result<Sketch, FileError> {
    let graph = syntax::parse(text)?;
    let declared = graph.attributes.text("automata");
    if declared == PICTURE {
        let message = "this is a picture of a machine that no table file can hold";
        return Err(Position::START.error(message, "use the spec that it was drawn from"));
    }
    let mut sketch = Sketch { declaration: Declaration::parse(declared), ..Sketch::default() };
    if let Some(at) = graph.first_merged {
        sketch.note(at, "a `strict` graph has one edge from a node to another, so this one replaces an earlier one; remove `strict` to keep both");
    }
    if let Some(at) = graph.first_ignored {
        sketch.note(at, "Graphviz ignores attributes after a subgraph, and so does this reader; put `node [...]` inside it");
    }

    let machine = roles::assign(&graph, &mut sketch, options)?;
    let exact_kind = sketch.declaration.as_ref().map(|declared| declared.kind);
    let lines = if exact_kind.is_some() { label::exact_lines } else { label::lines };
    let state_labels: Vec<String> = (machine.nodes.iter())
        .map(|node| match node.attributes.get("label") {
            Some(label) if label.text != "\\N" => lines(label).join("|"),
            _ => node.name.clone(),
        })
        .collect();
    if let Some(kind) = exact_kind {
        return read_exact(sketch, kind, &state_labels, &machine.transitions);
    }
    arms::add(&mut sketch, &machine.transitions, options)?;
    if sketch.kind.is_none() && options.kind.is_none_or(|kind| kind == TableKind::Moore) {
        moore::read_state_outputs(&mut sketch, &state_labels, options.kind.is_some())?;
    }
    Ok(sketch)
}

fn read_exact(
    mut sketch: Sketch,
    kind: TableKind,
    state_labels: &[String],
    transitions: &[Transition<'_>],
) -> Result<Sketch, FileError> {
    for (state, label) in sketch.states.iter_mut().zip(state_labels) {
        let (name, output) = exact::split_at_slash(label);
        state.name = exact::name(name);
        state.output = output.into();
    }
    for &Transition { from, to, label, at } in transitions {
        for line in label::exact_lines(label) {
            let (input, action) = exact::split_at_slash(&line);
            let mut edge = Edge::new(from, to, input, at);
            if kind == TableKind::TwoWay {
                edge.head = exact::head(action).ok_or_else(|| {
                    at.error("this edge has no direction", "end its label with `/ L` or `/ R`")
                })?;
            } else {
                edge.output = action.into();
            }
            sketch.add_edge(edge)?;
        }
    }
    Ok(sketch)
}
