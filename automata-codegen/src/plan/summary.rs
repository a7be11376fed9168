//! A plan in a few words, for `automata info` and for tests.

use automata_core::runnable::{Matcher, Tagging, stack};
use automata_engine::plan::Route;
use automata_spec::machine::{Body, Machine, SearchBody};

/// How a machine runs on a hosted target.
pub struct Summary {
    /// The loops in use, the one that does most of the work first.
    pub loops: Vec<&'static str>,
    /// The size of all its tables in a written file.
    pub table_bytes: usize,
    /// The size of the arrays that a search, or the pass for groups, keeps on the stack.
    pub stack_bytes: usize,
    /// The size of the static array in which a lazy DFA keeps its states.
    pub cache_bytes: usize,
}

/// Plans `machine`, and describes the plan.
pub fn summarize(machine: &Machine) -> Summary {
    let engine = super::plan(machine, Route::File).engine;
    let table_bytes = engine.table_bytes();
    let for_search = match &machine.body {
        Body::Search(SearchBody { matcher: Matcher::Program(program), .. }) => {
            stack::of_search(program)
        }
        _ => 0,
    };
    let for_groups = machine.captures.as_ref().map_or(0, |captures| match &captures.tagging {
        Tagging::None => 0,
        Tagging::Dfa(_, dfa) => dfa.register_count * size_of::<u64>(),
        Tagging::Program(program) => stack::of_groups(program),
    });
    // They run one after another, and so never share the stack.
    let stack_bytes = for_search.max(engine.lazy_dfa.stack).max(for_groups);
    Summary { loops: engine.loops, table_bytes, stack_bytes, cache_bytes: engine.lazy_dfa.cache }
}
