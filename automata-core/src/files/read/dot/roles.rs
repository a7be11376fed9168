//! What each node and edge is for: a state, a transition, the arrow to the start, or decoration.

use super::syntax::{Graph, Line, Node, Value};
use crate::files::read::clean::spellings::says_start;
use crate::files::read::quoted;
use crate::files::read::sketch::{Sketch, State};
use crate::files::{FileError, Options, Position};

/// An edge between two states, given by their numbers in the sketch.
pub(super) struct Transition<'a> {
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) label: &'a Value,
    pub(super) at: Position,
}

/// The part of a graph that is the machine.
pub(super) struct Machine<'a> {
    /// The node of each state.
    pub(super) nodes: Vec<&'a Node>,
    pub(super) transitions: Vec<Transition<'a>>,
}

/// How surely an edge from outside the machine marks the start. Only the surest kind counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Pointer {
    Arrow,
    /// It comes from a caption, or is drawn like the line to one.
    Remark,
    Undrawn,
}

/// Adds the states to the sketch, with their marks of start and acceptance.
pub(super) fn assign<'a>(
    graph: &'a Graph,
    sketch: &mut Sketch,
    options: &Options,
) -> Result<Machine<'a>, FileError> {
    let is_outside = find_outsiders(graph, sketch, options);
    let mut machine = Machine { nodes: Vec::new(), transitions: Vec::new() };
    let mut numbers = Vec::new();
    for (node, is_outside) in graph.nodes.iter().zip(is_outside) {
        numbers.push((!is_outside).then_some(sketch.states.len()));
        if !is_outside {
            machine.nodes.push(node);
            sketch.states.push(State {
                accepting: node.is_accepting(),
                is_start: is_declared_start(node),
                ..State::new(&node.name, node.at)
            });
        }
    }

    let mut pointers = Vec::new();
    let mut first_hidden = None;
    for line in &graph.lines {
        let (source, target) = line.ends();
        match (numbers[source], numbers[target]) {
            (None, Some(state)) => {
                pointers.push((pointer(&graph.nodes[source], line), state, line.at))
            }
            (Some(from), Some(to)) if line.is_drawn() => {
                machine.transitions.push(transition(from, to, line)?);
            }
            (Some(_), Some(_)) => first_hidden = first_hidden.or(line.label().map(|_| line.at)),
            (_, None) if line.is_drawn() && !is_decoration(line) => {
                return Err(line
                    .at
                    .error("this edge leads to the start marker", "lead it to a state"));
            }
            (_, None) => {}
        }
    }
    if let Some(at) = first_hidden {
        sketch.note(at, "this edge is not drawn, so it is no transition, though it has a label");
    }
    if options.start.is_none() {
        mark_starts(sketch, &pointers);
    }
    Ok(machine)
}

fn is_declared_start(node: &Node) -> bool {
    node.attributes.text("initial") == "true"
}

fn is_decoration(line: &Line) -> bool {
    line.is_leader() && line.label().is_none()
}

/// Says of each node whether it is a start marker, a spacer or a caption rather than a state.
fn find_outsiders(graph: &Graph, sketch: &mut Sketch, options: &Options) -> Vec<bool> {
    let mut is_entered = vec![false; graph.nodes.len()];
    let mut leaving: Vec<Vec<&Line>> = vec![Vec::new(); graph.nodes.len()];
    for line in graph.lines.iter().filter(|line| line.is_drawn()) {
        let (source, target) = line.ends();
        is_entered[target] |= !is_decoration(line)
            || is_marker_name(&graph.nodes[source])
            || graph.nodes[source].is_blank();
        leaving[source].push(line);
    }
    let is_plainly_outside = |(number, node): (usize, &Node)| {
        let has_transitions =
            is_entered[number] || leaving[number].iter().any(|line| line.label().is_some());
        is_marker_name(node) || (node.has_no_outline() && !has_transitions)
    };
    let mut is_outside: Vec<bool> =
        graph.nodes.iter().enumerate().map(is_plainly_outside).collect();

    let points_at_start = |number: usize| {
        is_outside[number]
            && leaving[number]
                .iter()
                .any(|line| pointer(&graph.nodes[number], line) == Pointer::Arrow)
    };
    if (0..graph.nodes.len()).any(points_at_start) || graph.nodes.iter().any(is_declared_start) {
        return is_outside;
    }
    // With no plain marker, look for one that is drawn like a state, or whose arrow has a label.
    for (number, node) in graph.nodes.iter().enumerate() {
        let [line] = leaving[number][..] else { continue };
        let is_marker = match line.label() {
            Some(label) => node.is_blank() || (node.has_no_outline() && says_start(&label.text)),
            None => {
                says_start(node.caption().unwrap_or(&node.name))
                    || node
                        .attributes
                        .get("label")
                        .is_some_and(|label| label.text.trim().is_empty())
            }
        };
        let is_state =
            is_entered[number] || node.is_accepting() || options.start.as_ref() == Some(&node.name);
        if is_marker && !is_state && !is_outside[number] {
            is_outside[number] = true;
            if options.start.is_none() {
                let name = quoted(&node.name);
                sketch.note(line.at, format!("the edge from {name} is read as the arrow to the start, not as a transition; set the option `start` to say so"));
            }
        }
    }
    is_outside
}

fn is_marker_name(node: &Node) -> bool {
    node.name.starts_with("__start")
}

fn pointer(source: &Node, line: &Line) -> Pointer {
    let is_caption = source.caption().is_some_and(|caption| !says_start(caption));
    if !line.is_drawn() {
        Pointer::Undrawn
    } else if !is_marker_name(source) && (is_caption || (line.is_leader() && !source.is_blank())) {
        Pointer::Remark
    } else {
        Pointer::Arrow
    }
}

fn transition(from: usize, to: usize, line: &Line) -> Result<Transition<'_>, FileError> {
    let at = line.at;
    if !line.has_one_direction() {
        return Err(at.error("this edge has no one direction", "draw an edge for each direction"));
    }
    let label = line.label().ok_or_else(|| {
        at.error("this edge has no label", "label it with its input, or with `ε` for an empty move")
    })?;
    Ok(Transition { from, to, label, at })
}

fn mark_starts(sketch: &mut Sketch, pointers: &[(Pointer, usize, Position)]) {
    let declared = sketch.states.iter().any(|state| state.is_start).then_some(Pointer::Arrow);
    let Some(surest) = pointers.iter().map(|pointer| pointer.0).chain(declared).min() else {
        return;
    };
    for &(_, state, _) in pointers.iter().filter(|pointer| pointer.0 == surest) {
        sketch.states[state].is_start = true;
    }
    let doubtful = pointers.iter().find(|&&(pointer, state, _)| match surest {
        Pointer::Arrow => pointer == Pointer::Remark && !sketch.states[state].is_start,
        _ => pointer == surest,
    });
    if let Some(&(_, state, at)) = doubtful {
        let name = quoted(&sketch.states[state].name);
        let reading = if surest == Pointer::Arrow {
            "a remark, not as a start"
        } else {
            "the mark of the start"
        };
        sketch.note(at, format!("the line to {name} is read as {reading}; set the option `start` to say where the machine starts"));
    }
    let second = sketch.states.iter().filter(|state| state.is_start).nth(1);
    if let Some(state) = second.filter(|_| sketch.declaration.is_none()) {
        let (name, at) = (quoted(&state.name), state.at);
        sketch.note(at, format!("{name} is a second start, and a word may begin at any; set the option `start` to choose one"));
    }
}
