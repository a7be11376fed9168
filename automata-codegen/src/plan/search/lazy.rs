//! The lazy DFA: its sizes, and the steps that it is built from at run time.

use automata_core::syntax::LookSet;

use super::strategy::Strategy;
use super::{Search, Tries};
use crate::machine::stack;
use crate::plan::module::{LazyDfaSize, Module, Value};
use crate::plan::program;
use crate::plan::scanner::{define_neighbor_kinds, simplify_neighbors};

/// A step backwards visits every state, so with more than this each would be slow to work out.
pub(super) const MOST_STATES: usize = 16_000;
/// A state with more threads is left to the search without a cache.
const MOST_LISTED_THREADS: usize = 512;
/// Working out a transition takes the old key, the new one, and one more as a set. The run's
/// checkpoint has another.
const KEYS_ON_STACK: usize = 4;

const CELL_BYTES: usize = 4;
/// What a row of `runtime/search/cache.rs` has beside its key and a transition for each class.
const ROW_OVERHEAD: usize = 10;
/// The cache grows with the pattern, between these bounds. rustc checks each cell of a static, which
/// takes it some 70 ms for the largest.
const CELLS_PER_STATE: usize = 1 << 13;
const FEWEST_CELLS: usize = 1 << 15;
const MOST_CELLS: usize = 1 << 18;
/// Any cache has room for so many of the longest rows. A forced engine's has little more, so that
/// tests see it cleared.
const FEWEST_ROWS: usize = 8;

/// How far failed tries may outrun the search, in steps of the lazy DFA.
const ALLOWANCE: usize = 24;
/// Over a wide gap, finding a match's start can take the lazy DFA a new state for every byte.
const ALLOWANCE_FOR_GAPS: usize = 200;

/// Defines what `runtime/search/lazy.rs` needs, once the tries have been defined.
pub(super) fn define(module: &mut Module, search: &Search<'_>, strategy: &Strategy) {
    let (forward, backward) = match search.tries {
        Tries::Dfa(..) => ("step_states_forward", "step_states_backward"),
        Tries::Program(..) => ("step_threads_forward", "step_threads_backward"),
    };
    let reads_backwards = !matches!(strategy, Strategy::LazyAtStart(_));
    module.alias("step_forward", forward);
    module.alias("step_backward", if reads_backwards { backward } else { "step_nowhere" });
    define_sizes(module, search);

    let doc = "Whether an empty match inside a character must be passed over.";
    module.define("KEEPS_CHARACTERS_WHOLE", doc, Value::Flag(search.can_match_inside_character()));
    let has_wide_gap = search.prefers_backtracker();
    let doc = "Whether a try is made only once it is known that there is a match.";
    module.define("MATCHES_BEFORE_TRYING", doc, Value::Flag(has_wide_gap));
    let doc = "How far failed tries may outrun the search before the lazy DFA is called in.";
    module.size("LAZY_ALLOWANCE", doc, if has_wide_gap { ALLOWANCE_FOR_GAPS } else { ALLOWANCE });

    if let Tries::Dfa(..) = search.tries {
        program::define_classes(module, search.layout());
    }
    // A DFA that never looks at its neighbours has not defined them.
    if !module.has("NEIGHBOR") {
        define_neighbor_kinds(module, search.layout(), &[]);
        simplify_neighbors(module, LookSet::empty());
    }
}

fn define_sizes(module: &mut Module, search: &Search<'_>) {
    let layout = search.layout();
    let (states, most_threads) = match search.tries {
        Tries::Dfa(..) => (layout.state_count(), layout.state_count()),
        // Each long alternation adds a state to the program's own, which cannot double them.
        Tries::Program(program, _) => (2 * program.state_count(), program.most_threads()),
    };
    let as_list = most_threads.min(MOST_LISTED_THREADS);
    let as_set = states.div_ceil(8 * CELL_BYTES);
    let key_cells = as_list.max(as_set).max(1);
    module.size("KEY_CELLS", "The most cells that the key of a lazy DFA's state takes.", key_cells);

    let least = 128 + FEWEST_ROWS * (layout.class_count() + ROW_OVERHEAD + key_cells);
    let wanted = match search.forced {
        Some(_) => least,
        None => (CELLS_PER_STATE * states).clamp(FEWEST_CELLS, MOST_CELLS),
    };
    let cells = wanted.max(least).next_power_of_two();
    module.size("CACHE_CELLS", "The size of the lazy DFA's cache.", cells);

    let for_step = match search.tries {
        Tries::Dfa(..) => 0,
        Tries::Program(instructions, _) => stack::of_step(instructions, key_cells + 1),
    };
    let stack = KEYS_ON_STACK * key_cells * CELL_BYTES + for_step;
    module.lazy_dfa = LazyDfaSize { cache: cells * CELL_BYTES, stack };
}
