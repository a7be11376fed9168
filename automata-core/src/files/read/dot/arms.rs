//! The arms on an edge: `a`, `a/0`, and several of them stacked or listed.

use std::rc::Rc;

use super::label;
use super::roles::Transition;
use crate::TableKind;
use crate::files::read::ambiguity::as_list;
use crate::files::read::labels::is_single;
use crate::files::read::quoted;
use crate::files::read::sketch::{Edge, Sketch, check_size};
use crate::files::{FileError, Labels, Options, Position};

struct Arm {
    input: String,
    /// Many inputs can share one.
    output: Option<Rc<str>>,
}

impl Arm {
    fn parse(text: &str, reads_outputs: bool) -> Arm {
        match slash(text).filter(|_| reads_outputs) {
            Some(at) => {
                Arm { input: text[..at].trim().into(), output: Some(text[at + 1..].trim().into()) }
            }
            None => Arm { input: text.into(), output: None },
        }
    }

    fn shown(&self) -> String {
        match &self.output {
            Some(output) => quoted(&format!("{} / {output}", self.input)),
            None => quoted(&self.input),
        }
    }
}

/// Adds an edge for each arm, and makes the sketch a Mealy machine if they have outputs.
pub(super) fn add(
    sketch: &mut Sketch,
    transitions: &[Transition<'_>],
    options: &Options,
) -> Result<(), FileError> {
    let reads_outputs = options.kind.is_none_or(|kind| kind == TableKind::Mealy);
    let is_recognizer = !reads_outputs || sketch.states.iter().any(|state| state.accepting);
    let mut arms = Vec::new();
    for transition in transitions {
        let lines = label::lines(transition.label);
        let is_input_over_output = transition.label.is_html
            && lines.len() > 1
            && !is_recognizer
            && !lines.iter().all(|line| slash(line).is_some());
        let own: Vec<Arm> = if is_input_over_output {
            let output = Some(Rc::from(lines[1..].join(" ")));
            let arm = |input: &str| Arm { input: input.trim().into(), output: output.clone() };
            lines[0].split('|').map(arm).collect()
        } else {
            split(&lines).iter().map(|text| Arm::parse(text, reads_outputs)).collect()
        };
        check_size(arms.len() + own.len(), transition.at)?;
        arms.extend(own.into_iter().map(|arm| (arm, transition)));
    }

    let first_with = |has_output: bool| {
        let found = arms.iter().find(|(arm, _)| arm.output.is_some() == has_output);
        found.map(|(arm, transition)| (arm, transition.at))
    };
    if let (Some(with), Some(without), None) = (first_with(true), first_with(false), options.kind) {
        return Err(mixed(with, without));
    }
    sketch.kind = first_with(true).map(|_| TableKind::Mealy);

    for (arm, transition) in arms {
        let edge = Edge::new(transition.from, transition.to, &arm.input, transition.at);
        sketch
            .add_edge(Edge { output: arm.output.as_deref().unwrap_or_default().into(), ..edge })?;
    }
    let doubtful = sketch.edges.iter().find(|edge| slash(&edge.output).is_some());
    if let Some(edge) = doubtful.filter(|_| options.labels != Some(Labels::Names)) {
        let (output, at) = (quoted(&edge.output), edge.at);
        sketch.note(at, format!("{output} is read as one output; put each arm on a line of its own, or set the option `labels` to `names`"));
    }
    Ok(())
}

/// Where the input ends and the output begins. A slash at the very front is the input itself.
fn slash(text: &str) -> Option<usize> {
    let spaced = text.find(" / ").map(|at| at + 1);
    spaced.or(text.match_indices('/').map(|(at, _)| at).find(|&at| at > 0))
}

/// The text of each arm in a label. Bare inputs on lines of their own become a list.
fn split(lines: &[String]) -> Vec<String> {
    let has_slash = |line: &String| line.contains('/');
    if !lines.iter().any(has_slash) {
        return vec![lines.join(", ")];
    }
    // A line with no slash is more inputs for the next arm, or else the label is one arm, wrapped.
    let is_inputs =
        |line: &String| line.trim_end_matches(',').split(',').all(|part| is_single(part.trim()));
    let is_stacked = lines.last().is_some_and(|last| slash(last).is_some())
        && lines.iter().all(|line| has_slash(line) || is_inputs(line));
    let whole_lines = if is_stacked {
        attach_inputs(lines.iter().map(String::as_str))
    } else {
        vec![lines.join(" ")]
    };
    whole_lines.iter().flat_map(|line| split_line(line)).collect()
}

/// The arms of `a/0, b/1` or `a/0; b/1`.
fn split_line(line: &str) -> Vec<String> {
    let is_arm = |part: &&str| {
        part.split_once('/').is_some_and(|(input, output)| {
            !input.is_empty() && !output.is_empty() && !output.contains('/')
        })
    };
    let listed = as_list(line).unwrap_or_default();
    if listed.len() > 1 && listed.iter().all(|part| part.contains('/')) {
        return listed.into_iter().map(String::from).collect();
    }
    // In `a,b/0, c/1` the first arm has two inputs.
    let has_listed_inputs = listed.iter().filter(|part| is_arm(part)).count() > 1
        && listed.last().is_some_and(is_arm)
        && listed.iter().all(|part| is_arm(part) || is_single(part));
    if has_listed_inputs {
        return attach_inputs(listed.into_iter());
    }
    for separator in [';', '|', ' '] {
        let parts: Vec<&str> =
            line.split(separator).map(str::trim).filter(|part| !part.is_empty()).collect();
        if parts.len() > 1 && parts.iter().all(is_arm) {
            return parts.into_iter().map(String::from).collect();
        }
    }
    vec![line.into()]
}

/// Joins each part that has no output to the arm after it, as a list of inputs.
fn attach_inputs<'a>(parts: impl Iterator<Item = &'a str>) -> Vec<String> {
    let mut arms = Vec::new();
    let mut pending = String::new();
    for part in parts {
        if part.contains('/') {
            // A separator may end the line too, but in `a/,` it is the output.
            let bare = part.strip_suffix([',', ';']).filter(|bare| !bare.trim_end().ends_with('/'));
            arms.push(std::mem::take(&mut pending) + bare.unwrap_or(part));
        } else if !part.is_empty() {
            pending.push_str(part.trim_end_matches(','));
            pending.push_str(", ");
        }
    }
    arms
}

/// The error for a machine in which one arm has an output and another has none.
fn mixed((with, at): (&Arm, Position), (without, other): (&Arm, Position)) -> FileError {
    let output = with.output.as_deref().unwrap_or_default();
    if output.starts_with("push(") || output.starts_with("pop(") {
        return at.error(
            format!("{} works a stack: this is a pushdown automaton", with.shown()),
            "only finite-state machines can be read",
        );
    }
    at.error(
        format!(
            "{} has an output, but {} on line {} has none",
            with.shown(),
            without.shown(),
            other.line
        ),
        "set the option `kind` to `mealy`, or to `nfa` if the slash is part of a name",
    )
}
