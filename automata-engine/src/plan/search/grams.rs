//! Grams: a Bloom filter of the first few bytes of many windows. `runtime/search/grams.rs` has the loop.

use automata_core::gather::PushAll;

use super::rarity::share_beside;
use super::windows::{Position, Window};
use crate::needs::{self, List, NextWindow};
use crate::plan::byte_bits::{ByteBits, CASE_BIT};
use crate::plan::module::Module;
use crate::plan::table::{Table, Width};

/// The cycles that hashing one position takes.
const HASH: f32 = 1.2;
const HASHES_PER_BLOCK: usize = 4;
/// The bytes of a word.
const LONGEST_GRAM: usize = 8;
/// A shorter gram fits too much prose, so the stride grows only beyond this.
const LEAST_GRAM_TO_STRIDE: usize = 5;
const LONGEST_STRIDE: usize = 8;
const MOST_GRAMS: usize = 200_000;
/// How many ways the sets of one window may be spelled out.
const MOST_SPELLINGS: usize = 256;
/// Up to this many grams take a byte of the table each, and more take a bit.
const FEW_GRAMS: usize = 64;
const BITS_PER_GRAM: usize = 2_048;
/// The table stays within 8 KiB unless that would fill it.
const USUAL_MOST_BITS: usize = 1 << 16;
const LEAST_BITS_PER_GRAM: usize = 16;
/// 2⁶⁴ over the golden ratio, whose multiples spread most evenly (Fibonacci hashing).
pub(super) const MULTIPLIER: u64 = 0x9E37_79B9_7F4A_7C15;

pub(super) struct Grams {
    length: usize,
    stride: usize,
    /// Whether every byte's case bit is set before it is hashed.
    folds_case: bool,
    /// Each as a little-endian word, with its offset in its window.
    grams: Vec<(u64, usize)>,
    bits: usize,
}

impl Grams {
    pub(super) const LEAST_COST: f32 = HASH / LONGEST_STRIDE as f32;

    /// The filter for windows of at least `shortest` bytes, and its cost.
    pub(super) fn plan(windows: &[Window], shortest: usize, try_cost: f32) -> Option<(Grams, f32)> {
        let stride = (shortest + 1).saturating_sub(LEAST_GRAM_TO_STRIDE).clamp(1, LONGEST_STRIDE);
        let length = (shortest + 1 - stride).min(LONGEST_GRAM);
        let has_cases = |position: &Position| position.bytes.folded().len() < position.bytes.len();
        let folds_case =
            windows.iter().any(|window| window.positions[..shortest].iter().any(has_cases));
        let mut grams = Vec::new();
        let mut share = 0.0;
        for window in windows {
            for (offset, positions) in window.positions.windows(length).take(stride).enumerate() {
                grams.push_all(
                    spell_out(positions, folds_case)?.into_iter().map(|gram| (gram, offset)),
                );
                let later = positions
                    .windows(2)
                    .map(|pair| share_beside(pair[1].bytes, pair[1].share, pair[0].bytes));
                share += positions[0].share * later.product::<f32>();
            }
            if grams.len() > MOST_GRAMS {
                return None;
            }
        }
        let roomy = (grams.len() * BITS_PER_GRAM).min(USUAL_MOST_BITS);
        let bits = roomy.max(grams.len() * LEAST_BITS_PER_GRAM / 2).next_power_of_two();
        let set_bits = grams.len() * if grams.len() <= FEW_GRAMS { 8 } else { 1 };
        let hits = (share + set_bits as f32 / bits as f32).min(1.0);
        // Among many grams a hit stands for a stride's worth of starts, most of which fail at once.
        let tries = if grams.len() <= FEW_GRAMS { 1.0 } else { (1.0 + stride as f32) / 2.0 };
        let cost = (HASH + hits * try_cost * tries) / stride as f32;
        Some((Grams { length, stride, folds_case, grams, bits }, cost))
    }

    pub(super) fn define(&self, module: &mut Module) -> NextWindow {
        let mut table = vec![0; self.bits / 8];
        // The bytes of a word that lie past the gram are multiplied out of it.
        let multiplier =
            (MULTIPLIER | 1 << (64 - 8 * self.length)) & u64::MAX << (64 - 8 * self.length);
        let are_few = self.grams.len() <= FEW_GRAMS;
        for (gram, offset) in &self.grams {
            let hash = (gram.wrapping_mul(multiplier) >> (64 - self.bits.ilog2())) as usize;
            table[hash / 8] |= 1 << if are_few { self.stride - 1 - offset } else { hash % 8 };
        }
        let case_bits = u64::from_le_bytes([if self.folds_case { CASE_BIT } else { 0 }; 8]);
        let grams = needs::Grams {
            GRAMS: Table::of_bytes(table),
            ARE_GRAMS_FEW: are_few,
            GRAM_STRIDE: self.stride,
            GRAM_CONSTANTS: List(Width::U64, vec![case_bits, multiplier]),
        };
        let blocks = needs::Blocks {
            first_window: grams.give(module).first_by_grams(),
            WINDOW_BLOCK: HASHES_PER_BLOCK * self.stride,
            WINDOW_REACH: LONGEST_GRAM - 1,
            WINDOW_SLACK: if are_few { 0 } else { self.stride - 1 },
            SHORTEST_WINDOW: self.stride - 1 + self.length,
        };
        blocks.give(module).next_by_blocks()
    }
}

/// Every gram that fits the positions, unless there are too many.
fn spell_out(positions: &[Position], folds_case: bool) -> Option<Vec<u64>> {
    let mut grams = vec![0];
    for (offset, position) in positions.iter().enumerate() {
        let bytes: ByteBits = if folds_case { position.bytes.folded() } else { position.bytes };
        if grams.len() * bytes.len() > MOST_SPELLINGS {
            return None;
        }
        let mut longer = Vec::with_capacity(grams.len() * bytes.len());
        for (first, last) in bytes.ranges() {
            for byte in first..=last {
                longer.push_all(grams.iter().map(|gram| gram | u64::from(byte) << (8 * offset)));
            }
        }
        grams = longer;
    }
    Some(grams)
}
