//! A DOT graph as a machine, in the dialects of the tools that learn and draw them.

use std::collections::HashSet;

use super::dot_syntax::{self, Attributes, Graph, Value};
use super::exact::{self, Declaration};
use super::labels::as_list;
use super::quoted;
use super::sketch::{Edge, Sketch, State};
use crate::TableKind;
use crate::files::{FileError, Options, Position};
use crate::table::labels::PICTURE;

pub(super) fn read(text: &str, options: &Options) -> Result<Sketch, FileError> {
    let graph = dot_syntax::parse(text)?;
    let declared = text_of(&graph.attributes, "automata");
    if declared == PICTURE {
        let message = "this is a picture of a machine that no table file can hold";
        return Err(Position::START.error(message, "use the spec that it was drawn from"));
    }
    let declaration = Declaration::parse(declared);
    let mut sketch = Sketch { declaration, ..Sketch::default() };
    let (numbers, labels) = add_states(&mut sketch, &graph);

    let mut arrows = Vec::new();
    for (from, to, attributes, at) in &graph.edges {
        let (from, to) = match text_of(attributes, "dir") {
            "" | "forward" => (from, to),
            "back" => (to, from),
            _ => {
                return Err(
                    at.error("this edge has no one direction", "draw an edge for each direction")
                );
            }
        };
        match (numbers[*from], numbers[*to]) {
            (None, Some(start)) => sketch.states[start].is_start = true,
            (Some(from), Some(to)) => {
                let label = attributes.get("symbols").or(attributes.get("label"));
                let missing = || {
                    at.error(
                        "this edge has no label",
                        "label it with its input, or with `ε` for an empty move",
                    )
                };
                arrows.push((
                    from,
                    to,
                    label.filter(|label| !label.text.is_empty()).ok_or_else(missing)?.clone(),
                    *at,
                ));
            }
            (_, None) => {
                return Err(at.error("this edge leads to the start marker", "lead it to a state"));
            }
        }
    }
    if let Some(kind) = sketch.declaration.as_ref().map(|declared| declared.kind) {
        return read_exact(sketch, kind, &labels, &arrows);
    }

    let reads_outputs = options.kind.is_none_or(|kind| kind == TableKind::Mealy);
    let arrows: Vec<Arrow> = arrows
        .iter()
        .flat_map(|(from, to, label, at)| {
            stacked(label).into_iter().map(|one| (*from, *to, one, *at))
        })
        .collect();
    let parts: Vec<_> =
        arrows.iter().map(|(_, _, label, _)| edge_parts(label, reads_outputs)).collect();
    let with_output = parts.iter().position(|(_, output)| output.is_some());
    if let (Some(with), None) = (with_output, options.kind) {
        check_mealy(&arrows, &parts, with)?;
    }
    for ((from, to, _, at), (inputs, output)) in arrows.iter().zip(&parts) {
        let edge = |input: &String| Edge {
            output: output.clone().unwrap_or_default(),
            ..Edge::new(*from, *to, input, *at)
        };
        sketch.edges.extend(inputs.iter().map(edge));
    }
    if with_output.is_some() {
        sketch.kind = Some(TableKind::Mealy);
    } else if options.kind.is_none_or(|kind| kind == TableKind::Moore) {
        read_state_outputs(&mut sketch, &labels, options.kind.is_some())?;
    }
    Ok(sketch)
}

type Arrow = (usize, usize, Value, Position);

fn text_of<'a>(attributes: &'a Attributes, name: &str) -> &'a str {
    attributes.get(name).map_or("", |value| value.text.trim())
}

/// Returns each node's state, which a start marker lacks, and each state's label.
fn add_states(sketch: &mut Sketch, graph: &Graph) -> (Vec<Option<usize>>, Vec<String>) {
    let targets: HashSet<usize> = graph.edges.iter().map(|edge| edge.1).collect();
    let labelled: HashSet<usize> = graph
        .edges
        .iter()
        .filter(|edge| !text_of(&edge.2, "label").is_empty())
        .map(|edge| edge.0)
        .collect();
    let (mut numbers, mut labels) = (Vec::new(), Vec::new());
    for (index, (name, attributes, at)) in graph.nodes.iter().enumerate() {
        let shape = text_of(attributes, "shape").to_lowercase();
        let is_unseen = matches!(&*shape, "none" | "point" | "plaintext" | "plain")
            || text_of(attributes, "style") == "invis";
        if name.starts_with("__start")
            || (is_unseen && !targets.contains(&index) && !labelled.contains(&index))
        {
            numbers.push(None);
            continue;
        }
        numbers.push(Some(sketch.states.len()));
        labels.push(
            attributes
                .get("label")
                .filter(|label| label.text != "\\N")
                .map_or(name.clone(), |label| lines(label).join("|")),
        );
        let accepting = shape.starts_with("double") || text_of(attributes, "peripheries") == "2";
        sketch.states.push(State {
            accepting,
            is_start: text_of(attributes, "initial") == "true",
            ..State::new(name, *at)
        });
    }
    (numbers, labels)
}

fn read_exact(
    mut sketch: Sketch,
    kind: TableKind,
    labels: &[String],
    arrows: &[Arrow],
) -> Result<Sketch, FileError> {
    for (state, label) in sketch.states.iter_mut().zip(labels) {
        let (name, output) = exact::split_at_slash(label);
        state.name = exact::name(name);
        state.output = output.into();
    }
    for (&(from, to, _, at), label) in
        arrows.iter().flat_map(|arrow| lines(&arrow.2).into_iter().map(move |line| (arrow, line)))
    {
        let (input, action) = exact::split_at_slash(&label);
        let mut edge = Edge::new(from, to, input, at);
        if kind == TableKind::TwoWay {
            edge.head = exact::head(action).ok_or_else(|| {
                at.error("this edge has no direction", "end its label with `/ L` or `/ R`")
            })?;
        } else {
            edge.output = action.into();
        }
        sketch.edges.push(edge);
    }
    Ok(sketch)
}

/// One label for each arm that an edge holds, as in `a/0\nb/1` or `a/0, b/1`. Bare inputs on lines
/// of their own become a list.
fn stacked(label: &Value) -> Vec<Value> {
    let lines: Vec<&str> = label.text.trim().lines().map(str::trim).collect();
    let arms: Vec<&str> =
        lines.iter().flat_map(|line| as_list(line).unwrap_or(vec![line])).collect();
    let plain = |text: &str| Value { text: text.into(), is_html: false };
    match arms.iter().filter(|arm| arm.contains('/')).count() {
        _ if label.is_html => vec![label.clone()],
        0 if lines.len() > 1 => vec![plain(&lines.join(", "))],
        slashes if slashes > 1 && slashes == arms.len() => arms.into_iter().map(plain).collect(),
        _ => vec![label.clone()],
    }
}

/// The inputs of an edge, and its output if it has one.
fn edge_parts(label: &Value, reads_outputs: bool) -> (Vec<String>, Option<String>) {
    let lines = lines(label);
    if label.is_html && lines.len() > 1 {
        return (
            lines[0].split('|').map(|input| input.trim().into()).collect(),
            Some(lines[1..].join(" ")),
        );
    }
    let text = if label.text == " " { " ".into() } else { lines.join(" ") };
    // A slash at the very front is the input itself.
    let slash = text.find(" / ").map(|at| at + 1).or(text
        .char_indices()
        .skip(1)
        .find(|&(_, c)| c == '/')
        .map(|(at, _)| at));
    match slash.filter(|_| reads_outputs) {
        Some(at) => (vec![text[..at].trim().into()], Some(text[at + 1..].trim().into())),
        None => (vec![text], None),
    }
}

fn check_mealy(
    arrows: &[Arrow],
    parts: &[(Vec<String>, Option<String>)],
    with: usize,
) -> Result<(), FileError> {
    let Some(without) = parts.iter().position(|(_, output)| output.is_none()) else {
        return Ok(());
    };
    let (label, at) = (quoted(&arrows[with].2.text), arrows[with].3);
    if parts[with]
        .1
        .as_ref()
        .is_some_and(|output| output.starts_with("push(") || output.starts_with("pop("))
    {
        return Err(at.error(
            format!("{label} works a stack: this is a pushdown automaton"),
            "only finite-state machines can be read",
        ));
    }
    Err(at.error(
        format!(
            "{label} has an output, but {} on line {} has none",
            quoted(&arrows[without].2.text),
            arrows[without].3.line
        ),
        "set the option `kind` to `mealy`, or to `nfa` if the slash is part of a name",
    ))
}

/// Makes the sketch a Moore machine if its nodes' labels hold outputs.
fn read_state_outputs(
    sketch: &mut Sketch,
    labels: &[String],
    is_asked_for: bool,
) -> Result<(), FileError> {
    let output = |label: &String| {
        let fields =
            label.strip_prefix('{').and_then(|inner| inner.strip_suffix('}')).unwrap_or(label);
        fields
            .split_once('|')
            .or(fields.split_once('/'))
            .map(|(_, output)| output.trim().to_owned())
    };
    if !is_asked_for && sketch.states.iter().any(|state| state.accepting) {
        return Ok(());
    }
    if !is_asked_for && labels.iter().all(|label| output(label).is_none()) {
        let Some(state) = sketch
            .states
            .iter()
            .zip(labels)
            .find(|(state, label)| !label.is_empty() && state.name != **label)
        else {
            return Ok(());
        };
        // Names would be distinct, so labels that repeat are outputs.
        if labels.iter().collect::<HashSet<_>>().len() == labels.len() {
            let message = format!(
                "no state accepts, and the label {} could be a name or an output",
                quoted(state.1)
            );
            return Err(state.0.at.error(message, "set the option `kind` to `moore` or `dfa`"));
        }
        sketch.notes.push("no state accepts and the nodes' labels repeat, so they were read as a Moore machine's outputs".into());
    }
    sketch.kind = Some(TableKind::Moore);
    for (state, label) in sketch.states.iter_mut().zip(labels) {
        state.output = output(label).unwrap_or(label.clone());
    }
    Ok(())
}

/// The lines of a label, without markup.
fn lines(label: &Value) -> Vec<String> {
    let mut text = label.text.clone();
    if label.is_html {
        let mut pieces = label.text.split('<');
        text = pieces.next().unwrap_or_default().replace('\n', " ");
        for (tag, after) in pieces.filter_map(|piece| piece.split_once('>')) {
            let name = tag.trim().to_lowercase();
            text.push_str(if name.starts_with("br") || name == "/td" { "\n" } else { "" });
            text.push_str(&after.replace('\n', " "));
        }
    }
    text.trim().split('\n').map(|line| unescape(line.trim())).collect()
}

fn unescape(text: &str) -> String {
    let greek = |name: &str| match name {
        "epsilon" => Some("ε"),
        "lambda" => Some("λ"),
        _ => quick_xml::escape::resolve_xml_entity(name),
    };
    quick_xml::escape::unescape_with(text, greek).map_or_else(|_| text.into(), String::from)
}
