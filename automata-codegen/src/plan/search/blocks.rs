//! What the prefilters that test a block of positions at once have in common.

use crate::plan::module::Module;
use crate::plan::name::{Name, supplied};

/// What one vector operation costs, in cycles a byte.
pub(super) const OPERATION: f32 = 0.018;

/// How a prefilter goes through the input.
pub(super) struct Blocks {
    pub(super) length: usize,
    pub(super) reach: usize,
    pub(super) slack: usize,
    pub(super) shortest_window: usize,
}

impl Blocks {
    /// Defines what `next_by_blocks` needs. It calls `first_window` on the whole blocks.
    pub(super) fn define(&self, module: &mut Module, first_window: Name) {
        module.size(supplied!(WINDOW_BLOCK), "How many positions are tested at once.", self.length);
        module.size(supplied!(WINDOW_REACH), "How far past a position its tests read.", self.reach);
        module.size(
            supplied!(WINDOW_SLACK),
            "How far past a hit its window can begin.",
            self.slack,
        );
        module.size(supplied!(SHORTEST_WINDOW), "", self.shortest_window);
        module.alias(supplied!(first_window), first_window);
    }
}
