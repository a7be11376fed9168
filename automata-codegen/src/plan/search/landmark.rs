//! A landmark: a rare byte that every match holds outside its window.
//!
//! In `\.\w+ the end` the window is the longer literal. But a haystack may be full of that and have
//! no dot, and then a search for the dot alone is many times quicker.

use std::sync::Arc;

use automata_core::syntax::Tree;

use super::cut::{Cut, parts_of};
use super::prefilter::Prefilter;
use super::probes::MAY_BE_ABSENT;
use super::windows::{Extractor, Position};
use crate::plan::module::Module;

/// A test for more bytes than this is not much quicker than the window's own.
const MOST_BYTES: usize = 2;
/// After each candidate, up to this many bytes are searched for the landmark again.
const LONGEST_REACH: usize = 256;

struct Landmark {
    position: Position,
    /// How far past the window's start it can lie.
    reach: usize,
}

/// Has `next_window` pass over the blocks that lack the rarest such byte, if there is one.
pub(super) fn define(module: &mut Module, cut: &Cut) {
    let mut extractor = Extractor::new();
    let mut landmarks = Vec::new();
    let mut add = |part: &Arc<Tree>, reach| {
        if let [only] = &extractor.windows(std::slice::from_ref(part))[..] {
            landmarks.extend(only.positions.iter().map(|&position| Landmark { position, reach }));
        }
    };
    parts_of(&cut.lead).iter().for_each(|part| add(part, 0));
    // A window that has a rare byte of its own mostly has the rarest that is near it.
    let probes = if let Prefilter::Probes(probes) = &cut.prefilter { Some(probes) } else { None };
    if !probes.is_some_and(|probes| probes.may_skip()) {
        let mut reach = 0;
        for part in &cut.rest {
            match part.longest {
                Some(longest) if longest <= LONGEST_REACH - reach => reach += longest,
                _ => break,
            }
            add(part, reach);
        }
    }

    landmarks.retain(|&Landmark { position: Position { bytes, share }, .. }| {
        let is_in_window = probes.is_some_and(|probes| probes.all_have(bytes));
        bytes.len() <= MOST_BYTES && share < MAY_BE_ABSENT && !is_in_window
    });
    let rarest = landmarks.iter().min_by(|a, b| a.position.share.total_cmp(&b.position.share));
    let Some(Landmark { position, reach }) = rarest else { return };

    let others = module.compared_set(&(!position.bytes).to_symbols());
    module.name_set("ALL_BUT_LANDMARK", "The set of all bytes but the landmark.", others);
    module.size("LANDMARK_REACH", "How far past a window's start its landmark can lie.", *reach);
    module.wrap("next_window", "next_after_landmark", "next_window_alone");
    module.name_loop("landmark");
}
