//! A landmark: a rare byte that every match holds before its window.
//!
//! In `\.\w+ the end` the window is the longer literal. But a haystack may be full of that and have
//! no dot, and then a search for the dot alone is many times quicker.

use std::sync::Arc;

use automata_core::syntax::Tree;

use super::cut::parts_of;
use super::prefilter::Prefilter;
use super::probes::MAY_BE_ABSENT;
use super::windows::{Extractor, Position};
use crate::plan::module::Module;

/// A test for more bytes than this is not much quicker than the window's own.
const MOST_BYTES: usize = 2;

/// Has `next_window` pass over the blocks that lack the lead's rarest byte, if it has a rare one.
pub(super) fn define(module: &mut Module, lead: &Arc<Tree>, prefilter: &Prefilter) {
    let mut extractor = Extractor::new();
    let mut required: Vec<Position> = Vec::new();
    for part in parts_of(lead) {
        if let [only] = &extractor.windows(&[part])[..] {
            required.extend(&only.positions);
        }
    }
    let is_in_window = |position: &Position| matches!(prefilter, Prefilter::Probes(probes) if probes.all_have(position.bytes));
    required
        .retain(|position| position.bytes.len() <= MOST_BYTES && position.share < MAY_BE_ABSENT);
    required.retain(|position| !is_in_window(position));
    let Some(landmark) = required.iter().min_by(|a, b| a.share.total_cmp(&b.share)) else { return };

    let others = module.compared_set(&(!landmark.bytes).to_symbols());
    module.name_set("ALL_BUT_LANDMARK", "The set of all bytes but the lead's rarest.", others);
    module.wrap("next_window", "next_after_landmark", "next_window_alone");
    module.name_loop("landmark");
}
