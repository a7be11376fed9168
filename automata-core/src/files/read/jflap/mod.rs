//! JFLAP's finite automata, and its Mealy and Moore machines.

mod version7;
mod version8;
mod xml;

use std::collections::HashMap;

use super::exact::Declaration;
use super::quoted;
use super::sketch::Sketch;
use crate::TableKind;
use crate::files::{FileError, Options, Position};

pub(super) fn read(text: &str, options: &Options) -> Result<Sketch, FileError> {
    let document = xml::parse(text)?;
    let not_jflap = || {
        Position::START.error("this is not a JFLAP file", "it needs a <structure> with a <type>")
    };
    let structure = document.child("structure").ok_or_else(not_jflap)?;
    match structure.child("type") {
        Some(element) => {
            let kind = kind(element.text.trim(), element.at)?;
            let mut comments = document.text.lines();
            let declaration =
                comments.find_map(|line| Declaration::parse(line.strip_prefix("automata:")?));
            let sketch = Sketch { kind, declaration, reads_strings: true, ..Sketch::default() };
            version7::read(structure, sketch, options)
        }
        None if structure.attribute("type").is_some() => version8::read(structure, options),
        None => Err(not_jflap()),
    }
}

/// The kind of a transducer, or none for a recognizer, from either version's name for it.
fn kind(name: &str, at: Position) -> Result<Option<TableKind>, FileError> {
    let other = match name {
        "fa" | "fsa" => return Ok(None),
        "mealy" | "mealy_machine" => return Ok(Some(TableKind::Mealy)),
        "moore" | "moore_machine" => return Ok(Some(TableKind::Moore)),
        "pda" => "a pushdown automaton".into(),
        "turing" | "turingbb" | "block_tm" => "a Turing machine".into(),
        other => format!("of the type {}", quoted(other)),
    };
    Err(at.error(
        format!("this is {other}, not a finite-state machine"),
        "the types `fa`, `mealy` and `moore` can be read",
    ))
}

/// Each state's number in the sketch, by its id in the file.
#[derive(Default)]
struct StateIds<'a>(HashMap<&'a str, usize>);

impl<'a> StateIds<'a> {
    fn add(&mut self, id: &'a str, at: Position) -> Result<(), FileError> {
        let number = self.0.len();
        if id.is_empty() || self.0.insert(id, number).is_some() {
            return Err(
                at.error("this state has no id of its own", "give each state a distinct id")
            );
        }
        Ok(())
    }

    fn number(&self, id: &str, at: Position) -> Result<usize, FileError> {
        self.0.get(id.trim()).copied().ok_or_else(|| {
            at.error(
                format!("no state has the id {}", quoted(id.trim())),
                "remove the transition, or add the state",
            )
        })
    }
}

/// A lone space or tab is a symbol; spaces around a label are not.
fn trim_label(text: &str) -> &str {
    if matches!(text, " " | "\t") { text } else { text.trim() }
}
