//! JFLAP's `fa`, `mealy` and `moore` files.

use std::collections::HashMap;

use super::exact::{self, Declaration};
use super::sketch::{Edge, Sketch, State};
use super::{quoted, xml};
use crate::TableKind;
use crate::files::{FileError, Position};

pub(super) fn read(text: &str) -> Result<Sketch, FileError> {
    let document = xml::parse(text)?;
    let not_jflap = || {
        Position::START.error("this is not a JFLAP file", "it needs a <structure> with a <type>")
    };
    let structure = document.child("structure").ok_or_else(not_jflap)?;
    let kind = kind(structure.child("type").ok_or_else(not_jflap)?)?;
    let declaration =
        document.text.lines().find_map(|line| Declaration::parse(line.strip_prefix("automata:")?));
    let mut sketch = Sketch { kind, declaration, reads_strings: true, ..Sketch::default() };

    let parts = &structure.child("automaton").unwrap_or(structure).children;
    let mut numbers = HashMap::new();
    for element in parts.iter().filter(|part| part.name == "state") {
        let id = element.attribute("id").unwrap_or_default();
        if id.is_empty() || numbers.insert(id, sketch.states.len()).is_some() {
            return Err(element
                .at
                .error("this state has no id of its own", "give each state a distinct id"));
        }
        let written = element
            .attribute("name")
            .filter(|name| !name.is_empty())
            .map_or(format!("q{id}"), String::from);
        let name = if sketch.declaration.is_some() { exact::name(&written) } else { written };
        sketch.states.push(State {
            is_start: element.child("initial").is_some(),
            accepting: element.child("final").is_some() && kind.is_none(),
            output: element.text_of("output").trim().into(),
            ..State::new(name, element.at)
        });
    }
    for element in parts.iter().filter(|part| part.name == "transition") {
        let state = |end: &str| {
            let id = element.text_of(end).trim();
            let unknown = || {
                element.at.error(
                    format!("no state has the id {}", quoted(id)),
                    "remove the transition, or add the state",
                )
            };
            numbers.get(id).copied().ok_or_else(unknown)
        };
        // A lone space is a symbol; spaces around a label are not.
        let read = element.text_of("read");
        let mut edge = Edge::new(
            state("from")?,
            state("to")?,
            if read == " " { read } else { read.trim() },
            element.at,
        );
        if kind == Some(TableKind::Mealy) || (sketch.declaration.is_some() && edge.input == "end") {
            edge.output = element.text_of("transout").trim().into();
        }
        sketch.edges.push(edge);
    }
    Ok(sketch)
}

fn kind(element: &xml::Element) -> Result<Option<TableKind>, FileError> {
    let other = match element.text.trim() {
        "fa" => return Ok(None),
        "mealy" => return Ok(Some(TableKind::Mealy)),
        "moore" => return Ok(Some(TableKind::Moore)),
        "pda" => "a pushdown automaton".into(),
        "turing" | "turingbb" => "a Turing machine".into(),
        other => format!("of the type {}", quoted(other)),
    };
    Err(element.at.error(
        format!("this is {other}, not a finite-state machine"),
        "the types `fa`, `mealy` and `moore` can be read",
    ))
}
