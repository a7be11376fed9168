//! Plans that tests force on a searcher, so that small patterns reach what otherwise only large ones do.

use automata_core::runnable::Forced;

use super::lazy::LazyDfa;
use super::strategy::Strategy;
use super::{Search, Tries};
use crate::plan::scanner::Sizes;

impl Search<'_> {
    pub(super) fn forced_strategy(&mut self, engine: Forced) -> Strategy {
        if engine == Forced::Sparse {
            self.sizes = Sizes { most_branches: 0, largest_dense_table: 0 };
        }
        // The cache is the smallest that works, so that it is often cleared.
        let lazy = LazyDfa::of(self).map(|usual| LazyDfa { cache_cells: 0, ..usual });
        let lazy = match engine {
            Forced::LazyDfa => lazy.map(|lazy| LazyDfa { allowance: 0, ..lazy }),
            Forced::LazyProgram => lazy.map(|lazy| LazyDfa { allowance: 1, ..lazy }),
            Forced::LazyBacktracker => lazy.map(|lazy| LazyDfa { has_backtracker: true, ..lazy }),
            Forced::Sparse | Forced::Backtracker | Forced::Threads => None,
        };
        match (lazy, &self.tries) {
            (_, Tries::Dfa(..)) if self.pattern.starts_at_edge => Strategy::AtStart(None, None),
            (lazy, _) if self.pattern.starts_at_edge => {
                Strategy::AtStart(self.cut_past_gap(), lazy)
            }
            (Some(lazy), _) if self.pattern.ends_at_edge => Strategy::FromTheEnd(lazy),
            (Some(lazy), _) => Strategy::Lazy(self.cheapest_cut(), lazy),
            (None, _) => Strategy::Tries(self.cheapest_cut()),
        }
    }
}
