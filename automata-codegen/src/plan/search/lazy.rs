//! The lazy DFA: its sizes, and the steps that it is built from at run time.

use super::{Search, Tries};
use crate::machine::stack;
use crate::plan::module::{LazyDfaSize, Module, Value};
use crate::plan::name::{helper, supplied};
use crate::plan::program;
use crate::plan::scanner::define_neighbor_kinds;

/// A step backwards visits every state, so with more than this each would be slow to work out.
const MOST_STATES: usize = 16_000;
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
/// Any cache has room for so many of the longest rows.
const FEWEST_ROWS: usize = 8;

/// How far failed tries may outrun the search, in steps of the lazy DFA.
const ALLOWANCE: usize = 24;
/// Over a wide gap, finding a match's start can take the lazy DFA a new state for every byte.
const ALLOWANCE_FOR_GAPS: usize = 200;

pub(super) struct LazyDfa {
    /// The size of cache that is wanted.
    pub(super) cache_cells: usize,
    /// How far failed tries may outrun the search.
    pub(super) allowance: usize,
    /// Whether the backtracker makes the tries beside it. That crosses a wide gap by blocks.
    pub(super) has_backtracker: bool,
}

/// Which way a search runs its lazy DFA.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Directions {
    Forwards,
    Both,
}

impl LazyDfa {
    /// The search's lazy DFA, unless its pattern is too large for one.
    pub(super) fn of(search: &Search<'_>) -> Option<LazyDfa> {
        let pattern = search.pattern;
        let (states, has_backtracker) = match search.tries {
            Tries::Dfa(..) => (search.layout().state_count(), false),
            Tries::Program(program, _) => {
                (program.state_count(), pattern.suits_backtracking() && !pattern.starts_at_edge)
            }
        };
        (states <= MOST_STATES).then(|| LazyDfa {
            cache_cells: (CELLS_PER_STATE * key_states(search)).clamp(FEWEST_CELLS, MOST_CELLS),
            allowance: if has_backtracker { ALLOWANCE_FOR_GAPS } else { ALLOWANCE },
            has_backtracker,
        })
    }

    /// Defines what `runtime/search/lazy.rs` needs, once the tries have been defined.
    pub(super) fn define(&self, module: &mut Module, search: &Search<'_>, directions: Directions) {
        let (forward, backward) = match search.tries {
            Tries::Dfa(..) => (helper!(step_states_forward), helper!(step_states_backward)),
            Tries::Program(..) => (helper!(step_threads_forward), helper!(step_threads_backward)),
        };
        let backward =
            if directions == Directions::Both { backward } else { helper!(step_nowhere) };
        module.alias(supplied!(step_forward), forward);
        module.alias(supplied!(step_backward), backward);
        define_sizes(module, search, self.cache_cells);

        let doc = "Whether an empty match inside a character must be passed over.";
        let keeps_whole = search.can_match_inside_character();
        module.define(supplied!(KEEPS_CHARACTERS_WHOLE), doc, Value::Flag(keeps_whole));
        let doc = "Whether a try is made only once it is known that there is a match.";
        module.define(supplied!(MATCHES_BEFORE_TRYING), doc, Value::Flag(self.has_backtracker));
        let doc = "How far failed tries may outrun the search before the lazy DFA is called in.";
        module.size(supplied!(LAZY_ALLOWANCE), doc, self.allowance);

        if let Tries::Dfa(_, scanner) = &search.tries {
            program::define_classes(module, search.layout());
            // A DFA that never looks at its neighbours has not defined them.
            if scanner.neighbors.is_none() {
                define_neighbor_kinds(module, search.layout(), &[]);
            }
        }
    }
}

/// How many states a key may name. Each long alternation adds one to a program's own, which cannot
/// double them.
fn key_states(search: &Search<'_>) -> usize {
    match search.tries {
        Tries::Dfa(..) => search.layout().state_count(),
        Tries::Program(program, _) => 2 * program.state_count(),
    }
}

fn define_sizes(module: &mut Module, search: &Search<'_>, wanted_cells: usize) {
    let layout = search.layout();
    let most_threads = match search.tries {
        Tries::Dfa(..) => layout.state_count(),
        Tries::Program(program, _) => program.most_threads(),
    };
    let as_list = most_threads.min(MOST_LISTED_THREADS);
    let as_set = key_states(search).div_ceil(8 * CELL_BYTES);
    let key_cells = as_list.max(as_set).max(1);
    module.size(
        supplied!(KEY_CELLS),
        "The most cells that the key of a lazy DFA's state takes.",
        key_cells,
    );

    let least = 128 + FEWEST_ROWS * (layout.class_count() + ROW_OVERHEAD + key_cells);
    let cells = wanted_cells.max(least).next_power_of_two();
    module.size(supplied!(CACHE_CELLS), "The size of the lazy DFA's cache.", cells);

    let for_step = match search.tries {
        Tries::Dfa(..) => 0,
        Tries::Program(instructions, _) => stack::of_step(instructions, key_cells + 1),
    };
    let stack = KEYS_ON_STACK * key_cells * CELL_BYTES + for_step;
    module.lazy_dfa = LazyDfaSize { cache: cells * CELL_BYTES, stack };
}
