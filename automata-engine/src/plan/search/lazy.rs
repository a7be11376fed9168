//! The lazy DFA: its sizes, and the steps that it is built from at run time.

use automata_core::runnable::stack;

use super::{Common, Runs, Search, Tries};
use crate::needs::{self, Given, StepBackward};
use crate::plan::module::{LazyDfaSize, Module};
use crate::plan::program;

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

    pub(super) fn define(
        &self,
        module: &mut Module,
        search: &Search<'_>,
        common: Common<'_>,
        directions: Directions,
    ) -> Given<needs::LazyRuns> {
        let (step_forward, backward) = match common.runs {
            Runs::Dfa(_, runs) => (runs.step_states_forward(), runs.step_states_backward()),
            Runs::Program(runs) => (runs.step_threads_forward(), runs.step_threads_backward()),
        };
        let key_cells = key_cells(search);
        let least = 128 + FEWEST_ROWS * (search.layout().class_count() + ROW_OVERHEAD + key_cells);
        let cache_cells = self.cache_cells.max(least).next_power_of_two();
        let for_step = match search.tries {
            Tries::Dfa(..) => 0,
            Tries::Program(program, _) => stack::of_step(program, key_cells + 1),
        };
        let stack = KEYS_ON_STACK * key_cells * CELL_BYTES + for_step;
        module.lazy_dfa = LazyDfaSize { cache: cache_cells * CELL_BYTES, stack };
        needs::LazyRuns {
            classes: program::define_classes(module, search.layout()),
            neighbors: common.neighbors,
            step_forward,
            step_backward: if directions == Directions::Both {
                backward
            } else {
                StepBackward::step_nowhere()
            },
            KEY_CELLS: key_cells,
            CACHE_CELLS: cache_cells,
            MATCHES_BEFORE_TRYING: self.has_backtracker,
        }
        .give(module)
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

/// A key is a list of threads, or a set of states.
fn key_cells(search: &Search<'_>) -> usize {
    let most_threads = match search.tries {
        Tries::Dfa(..) => search.layout().state_count(),
        Tries::Program(program, _) => program.most_threads(),
    };
    let as_list = most_threads.min(MOST_LISTED_THREADS);
    let as_set = key_states(search).div_ceil(8 * CELL_BYTES);
    as_list.max(as_set).max(1)
}
