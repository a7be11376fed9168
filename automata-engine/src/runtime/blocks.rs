//! Testing a block of bytes at once.
//!
//! Safe Rust has no vector instructions, but LLVM vectorizes a loop that has a fixed length and no
//! branch. So the loops over a block use `&` and `|`, and never leave early.

use super::slices::tail;
use crate::needs::always::is_in;

/// The top bit of each byte of a word.
pub const TOP_BITS: u64 = 0x8080_8080_8080_8080;

/// A sum of shifts by 0, 7, 14 and so on. Multiplying by it moves the top bit of byte `n` to bit
/// `56 + n`, and no two of the other products meet, so the top byte holds the eight bits in order.
pub const GATHER_TOP_BITS: u64 = 0x2_0408_1020_4081;

/// A bit for each flag of a block. Flags are all ones or all zeros.
#[inline(always)]
pub fn mask_of(flags: &[u8; 64]) -> u64 {
    let mut mask = 0;
    let mut index = 0;
    while let Some(eight) = tail(flags, index).first_chunk::<8>() {
        let marks = u64::from_le_bytes(*eight) & TOP_BITS;
        mask |= (marks.wrapping_mul(GATHER_TOP_BITS) >> 56) << index;
        index += 8;
    }
    mask
}

/// Whether every byte of the block is in the set.
#[inline(always)]
pub(crate) const fn all_in<const SET: usize, const LENGTH: usize>(block: &[u8; LENGTH]) -> bool {
    let mut has_stray = false;
    let mut index = 0;
    while index < LENGTH {
        has_stray |= !is_in::<SET>(block[index]);
        index += 1;
    }
    !has_stray
}

/// Whether a byte continues a run. Without `TAKES_WIDE`, only ASCII does: a run over text must not
/// pass bytes that may be invalid UTF-8.
#[inline(always)]
pub(crate) const fn continues<const SET: usize, const TAKES_WIDE: bool>(byte: u8) -> bool {
    is_in::<SET>(byte) & (TAKES_WIDE | (byte < 0x80))
}

/// Where in the block a run ends, if it does. `LENGTH` is at most 255.
///
/// The first stray byte is the one furthest from the block's end, and a maximum of
/// distances vectorizes where a search for the first would not. Whether there is one is
/// asked apart from that, so that a long run never waits for the maximum.
#[inline(always)]
pub(crate) const fn first_stray<const SET: usize, const TAKES_WIDE: bool, const LENGTH: usize>(
    block: &[u8; LENGTH],
) -> Option<usize> {
    let mut any_distance = 0;
    let mut furthest = 0;
    let mut index = 0;
    while index < LENGTH {
        let is_stray = !continues::<SET, TAKES_WIDE>(block[index]);
        let distance = (LENGTH - index) as u8 & 0u8.wrapping_sub(is_stray as u8);
        any_distance |= distance;
        furthest = if distance > furthest { distance } else { furthest };
        index += 1;
    }
    if any_distance != 0 { Some(LENGTH - furthest as usize) } else { None }
}

/// Where the run that starts at `at` ends, found a byte at a time.
#[inline(always)]
pub(crate) const fn run_end<const SET: usize, const TAKES_WIDE: bool>(
    input: &[u8],
    mut at: usize,
) -> usize {
    while at < input.len() && continues::<SET, TAKES_WIDE>(input[at]) {
        at += 1;
    }
    at
}

/// Where the run that starts at `at` ends, found a block at a time. Most runs end in their first
/// block, which spares the branch on their length that no processor could predict.
#[inline(always)]
pub(crate) const fn run_end_by_blocks<
    const SET: usize,
    const TAKES_WIDE: bool,
    const LENGTH: usize,
>(
    input: &[u8],
    mut at: usize,
) -> usize {
    while let Some(block) = tail(input, at).first_chunk::<LENGTH>() {
        if let Some(length) = first_stray::<SET, TAKES_WIDE, LENGTH>(block) {
            return at + length;
        }
        at += LENGTH;
        if at + LENGTH > input.len() {
            if at == input.len() {
                return at;
            }
            // The last block overlaps this one, which spares a loop over the bytes that are left.
            at = input.len() - LENGTH;
        }
    }
    run_end::<SET, TAKES_WIDE>(input, at)
}

#[test]
fn a_run_ends_at_its_first_stray_byte() {
    use super::sample::{A_OR_B, NOT_X};
    for length in 0..100 {
        let input = [&b"ab".repeat(50)[..length], b"\xFFx", &[b'a'; 40]].concat();
        assert_eq!(run_end::<A_OR_B, true>(&input, 0), length);
        assert_eq!(run_end_by_blocks::<NOT_X, false, 32>(&input, 0), length);
        assert_eq!(run_end_by_blocks::<NOT_X, true, 48>(&input, 0), length + 1);
        assert_eq!(run_end_by_blocks::<NOT_X, true, 32>(&input[..=length], 0), length + 1);
        assert_eq!(run_end_by_blocks::<NOT_X, false, 32>(&input[..=length], 0), length);
        assert_eq!(all_in::<A_OR_B, 32>(input.first_chunk().unwrap()), length >= 32);
    }
}
