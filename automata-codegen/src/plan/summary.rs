//! A plan in a few words, for `automata info` and for tests.

use super::Route;
use crate::machine::{Body, Machine, Matcher, SearchBody};

/// How a machine runs on a hosted target.
pub struct Summary {
    /// The loops in use, the one that does most of the work first.
    pub loops: Vec<&'static str>,
    /// The size of all its tables in a written file.
    pub table_bytes: usize,
    /// The size of the arrays that a search without a DFA keeps on the stack.
    pub stack_bytes: usize,
}

/// Plans `machine`, and describes the plan.
pub fn summarize(machine: &Machine) -> Summary {
    let engine = super::plan(machine, Route::File).engine;
    let table_bytes = engine.shared.table_bytes() + engine.hosted.table_bytes();
    let stack_bytes = match &machine.body {
        Body::Search(SearchBody { matcher: Matcher::Program(program), .. }) => {
            super::program_stack_bytes(program)
        }
        _ => 0,
    };
    Summary { loops: engine.loops, table_bytes, stack_bytes }
}
