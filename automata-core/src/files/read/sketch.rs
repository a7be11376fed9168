//! A machine as a file gives it, before its labels have a meaning.

use super::exact::Declaration;
use crate::files::Position;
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
    pub(super) notes: Vec<String>,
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
    pub(super) output: String,
    pub(super) head: Head,
    pub(super) at: Position,
}

impl State {
    pub(super) fn new(name: impl Into<String>, at: Position) -> State {
        State { name: name.into(), is_start: false, accepting: false, output: String::new(), at }
    }
}

impl Edge {
    pub(super) fn new(from: usize, to: usize, input: &str, at: Position) -> Edge {
        Edge { from, to, input: input.into(), output: String::new(), head: Head::Right, at }
    }
}
