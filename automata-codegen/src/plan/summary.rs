//! A plan in a few words, for `automata info` and for tests.

use super::Route;
use crate::machine::Machine;

/// How a machine runs on a hosted target.
pub struct Summary {
    /// The loops in use, the one that does most of the work first.
    pub loops: Vec<&'static str>,
    /// The size of all its tables.
    pub table_bytes: usize,
}

/// Plans `machine`, and describes the plan.
pub fn summarize(machine: &Machine) -> Summary {
    let engine = super::plan(machine, Route::Macro).engine;
    let table_bytes = engine.shared.table_bytes() + engine.hosted.table_bytes();
    Summary { loops: engine.loops, table_bytes }
}
