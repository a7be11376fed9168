//! A machine as a file gives it, before its labels have a meaning.

use super::exact::Declaration;
use crate::files::{FileError, Labels, Position};
use crate::{Head, TableKind};

#[derive(Default)]
pub(super) struct Sketch {
    /// The kind, where the file's form tells it. A recognizer's follows from its edges.
    pub(super) kind: Option<TableKind>,
    /// Present in the files that this crate writes, whose labels are in its exact notation.
    pub(super) declaration: Option<Declaration>,
    pub(super) states: Vec<State>,
    pub(super) edges: Vec<Edge>,
    /// Inputs that the file lists, whether or not an edge reads them.
    pub(super) columns: Vec<(String, Position)>,
    /// Whether the format's own program reads a long label as a string of characters.
    pub(super) reads_strings: bool,
    /// How to read long labels, where the file itself settles that.
    pub(super) labels: Option<Labels>,
    pub(super) notes: Vec<String>,
    /// The bytes of all the labels that were added, since a long one may be copied to many edges.
    pub(super) label_bytes: usize,
}

pub(super) struct State {
    pub(super) name: String,
    pub(super) is_start: bool,
    pub(super) accepting: bool,
    pub(super) output: String,
    pub(super) at: Position,
}

pub(super) struct Edge {
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) input: String,
    /// Whether the input is a character for certain, even if it looks like a sign such as `ε`.
    pub(super) is_verbatim: bool,
    pub(super) output: String,
    pub(super) head: Head,
    pub(super) at: Position,
}

impl Sketch {
    pub(super) fn add_edge(&mut self, edge: Edge) -> Result<(), FileError> {
        const MAX_LABEL_BYTES: usize = 256 << 20;
        check_size(self.edges.len() + 1, edge.at)?;
        self.label_bytes += edge.input.len() + edge.output.len();
        if self.label_bytes > MAX_LABEL_BYTES {
            let message =
                format!("the labels expand past the limit of {} MiB", MAX_LABEL_BYTES >> 20);
            return Err(edge.at.error(message, "shorten the longest"));
        }
        self.edges.push(edge);
        Ok(())
    }

    /// Tells the user what was assumed at a place.
    pub(super) fn note(&mut self, at: Position, text: impl std::fmt::Display) {
        self.notes.push(format!("line {}: {text}", at.line));
    }
}

/// Bounds the cells of a grid, and the transitions that lists and ranges expand to.
pub(super) fn check_size(count: usize, at: Position) -> Result<(), FileError> {
    const MAX_CELLS: usize = 2_000_000;
    if count > MAX_CELLS {
        return Err(at.error(
            format!("the table has more than the limit of {MAX_CELLS} cells"),
            "split the machine",
        ));
    }
    Ok(())
}

impl State {
    pub(super) fn new(name: impl Into<String>, at: Position) -> State {
        State { name: name.into(), is_start: false, accepting: false, output: String::new(), at }
    }
}

impl Edge {
    pub(super) fn new(from: usize, to: usize, input: &str, at: Position) -> Edge {
        Edge {
            from,
            to,
            input: input.into(),
            is_verbatim: false,
            output: String::new(),
            head: Head::Right,
            at,
        }
    }
}
