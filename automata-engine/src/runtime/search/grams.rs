//! A prefilter for many words: a Bloom filter of their first few bytes (q-grams).
//!
//! It holds the grams at each of a word's first `GRAM_STRIDE` offsets, so only every so many
//! positions need be hashed. No hash waits on another, as the steps of an automaton do.

use crate::needs::blocks::{WINDOW_BLOCK, WINDOW_REACH};
use crate::needs::grams::{ARE_GRAMS_FEW, GRAM_CONSTANTS, GRAM_STRIDE, GRAMS};
use crate::runtime::slices::{cell, tail};

/// How many bytes are left from the first stride in which one of the words may begin, or from where
/// the whole blocks end.
#[inline(never)]
pub(crate) fn first_by_grams<const LENGTH: usize>(mut rest: &[u8]) -> Result<usize, usize> {
    let &[case_bits, multiplier] = GRAM_CONSTANTS else { return Ok(rest.len()) };
    let bits_of_hash = GRAMS.len().trailing_zeros() + 3;
    while let Some(block) = rest.first_chunk::<{ WINDOW_BLOCK + WINDOW_REACH }>() {
        let mut index = 0;
        while index < LENGTH {
            let Some(bytes) = tail(block, index + GRAM_STRIDE - 1).first_chunk() else { break };
            let gram = u64::from_le_bytes(*bytes) | case_bits;
            let hash = (gram.wrapping_mul(multiplier) >> (64 - bits_of_hash)) as usize;
            let bits = cell(GRAMS, hash / 8);
            // A few grams can have a whole byte each, which is quicker to test than a bit. It has a bit
            // for each position of the stride at which a word with that gram would begin.
            if ARE_GRAMS_FEW && bits != 0 {
                return Ok(rest.len() - index - bits.trailing_zeros() as usize);
            }
            if !ARE_GRAMS_FEW && bits >> (hash % 8) & 1 == 1 {
                return Ok(rest.len() - index);
            }
            index += GRAM_STRIDE;
        }
        rest = tail(rest, LENGTH);
    }
    Err(rest.len())
}

/// The sample's grams are single bytes, and its hash their low six bits.
#[test]
fn every_other_position_is_hashed() {
    let first = |front: &[u8]| first_by_grams::<WINDOW_BLOCK>(&[front, &[b'x'; 100]].concat());
    assert_eq!((first(b"xxxxxaa"), first(b"xxxxaax")), (Ok(103), Ok(103)));
    assert_eq!(first(b"xxxxaxx"), Err(43));
}
