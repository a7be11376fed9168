//! The sample's transducer and rewrite rules.

use super::{NOT_X, NOTHING};

// A transducer's tables.

pub(crate) const CLASSES: usize = 2;
pub(crate) const TARGET: &[[u8; 1]] = &[[0], [1], [1], [0]];
pub(crate) const ACTION: &[[u8; 1]] = &[[5], [6], [7], [8]];

pub(crate) fn copy_echoed(_state: usize, _input: &[u8], _output: &mut [u8]) -> usize {
    0
}

// Rewrite rules.

pub(crate) type Count = u8;
pub(crate) const STATES: usize = 1;
pub(crate) const DELAY: usize = 3;
pub(crate) const UNTOUCHED: usize = NOT_X;
pub(crate) const FOLLOWERS: usize = NOTHING;
pub(crate) const HARMLESS: usize = NOTHING;
pub(crate) const HAS_HARMLESS: bool = false;
pub(crate) const EFFECTS: &[[u8; 1]] =
    [[0, 0, 1, 0, 0], [1, 4, 4, 0, 1]].as_flattened().as_chunks().0;
pub(crate) const PIECES: &[[u8; 2]] = &[[0, 1], [b'<', 0], [1, 1], [b'>', 0]];
pub(crate) const END_EFFECT: &[[u8; 1]] = &[[1]];
pub(crate) const SLOT: usize = 8;
pub(crate) const SLOTS: &[[u8; 1]] = &[[0]; 160];
pub(crate) const OUTPUT_LENGTH: &[[u8; 1]] = &[];
pub(crate) const CAPACITY: usize = 4;
pub(crate) const REPLACEMENT_STARTS: &[[u8; 1]] = &[[0], [2]];
pub(crate) const REPLACEMENTS: &[[u8; 1]] = b"<>".as_chunks().0;
pub(crate) use crate::runtime::rewrite::quick::step_by_slot as quick_step;

pub(crate) fn copy_untouched(_input: &[u8], _output: &mut [u8]) -> usize {
    0
}
