//! Which positions of a window the sieve's first stage looks at.

use std::ops::Range;

use crate::plan::search::rarity::share_beside;
use crate::plan::search::windows::{Position, Window};

/// A cell of the sieve's table has a byte for each, and one to spare for a shift.
pub(super) const LONGEST_PROBE: usize = 7;
/// A position with more bytes than this is a class. It lets much pass for all probes in its bucket.
const MOST_LITERAL_BYTES: usize = 4;
/// A literal that fits at no more of the positions needs no class beside it.
const RARE_ENOUGH: f32 = 3e-4;

pub(in crate::plan::search) struct Probe {
    pub(super) window: Window,
    /// Within the window.
    pub(super) range: Range<usize>,
    /// How many of a haystack's positions it is likely to fit at.
    pub(super) share: f32,
    pub(super) is_literal: bool,
}

impl Probe {
    /// The rarest run of literal positions, unless that is common and one with classes is rarer.
    pub(super) fn new(window: Window) -> Probe {
        let (mut range, mut share) = rarest_run(&window.positions, MOST_LITERAL_BYTES);
        let mut is_literal = true;
        if share > RARE_ENOUGH {
            let (any_range, any_share) = rarest_run(&window.positions, usize::MAX);
            if any_share < share || range.is_empty() {
                (range, share, is_literal) = (any_range, any_share, false);
            }
        }
        Probe { window, range, share, is_literal }
    }

    pub(super) fn positions(&self) -> &[Position] {
        &self.window.positions[self.range.clone()]
    }

    /// The position at this distance before its last, and the one after that if the window has it.
    pub(super) fn pair(&self, distance: usize) -> Option<(Position, Option<Position>)> {
        let offset = self.range.clone().nth_back(distance)?;
        Some((self.window.positions[offset], self.window.positions.get(offset + 1).copied()))
    }
}

fn rarest_run(positions: &[Position], most_bytes: usize) -> (Range<usize>, f32) {
    let mut best = (0..0, f32::INFINITY);
    for start in 0..positions.len() {
        let mut share = 1.0;
        let mut end = start;
        while end < positions.len().min(start + LONGEST_PROBE)
            && positions[end].bytes.len() <= most_bytes
        {
            let Position { bytes, share: own } = positions[end];
            share *=
                if end == start { own } else { share_beside(bytes, own, positions[end - 1].bytes) };
            end += 1;
        }
        if end > start && share < best.1 {
            best = (start..end, share);
        }
    }
    best
}
