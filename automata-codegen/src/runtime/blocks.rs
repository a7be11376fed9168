//! Testing a block of bytes at once.
//!
//! Safe Rust has no vector instructions, but LLVM vectorizes a loop that has a fixed length and no
//! branch. So the loops over a block use `&` and `|`, and never leave early.

use super::generated::is_in;
use super::slices::tail;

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

/// How many bytes at the front of the block continue a run. `LENGTH` is at most 255.
///
/// The first byte that does not is the one furthest from the block's end, and a maximum of
/// distances vectorizes where a search for the first would not.
#[inline(always)]
pub(crate) const fn run_length<const SET: usize, const TAKES_WIDE: bool, const LENGTH: usize>(
    block: &[u8; LENGTH],
) -> usize {
    let mut furthest = 0;
    let mut index = 0;
    while index < LENGTH {
        let ones_if_stray = 0u8.wrapping_sub(!continues::<SET, TAKES_WIDE>(block[index]) as u8);
        let distance = (LENGTH - index) as u8 & ones_if_stray;
        furthest = if distance > furthest { distance } else { furthest };
        index += 1;
    }
    LENGTH - furthest as usize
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

/// Where the run that starts at `at` ends, found 32 bytes at a time. Most runs end in their first
/// block, which spares the branch on their length that no processor could predict.
#[inline(always)]
pub(crate) const fn run_end_by_blocks<const SET: usize, const TAKES_WIDE: bool>(
    input: &[u8],
    mut at: usize,
) -> usize {
    while let Some(block) = tail(input, at).first_chunk::<32>() {
        let length = run_length::<SET, TAKES_WIDE, 32>(block);
        if length < 32 {
            return at + length;
        }
        at += 32;
    }
    run_end::<SET, TAKES_WIDE>(input, at)
}

#[test]
fn a_run_ends_at_its_first_stray_byte() {
    use super::generated::{A_OR_B, NOT_X};
    for length in 0..100 {
        let input = [&b"ab".repeat(50)[..length], b"\xFFx", &[b'a'; 40]].concat();
        assert_eq!(run_end::<A_OR_B, true>(&input, 0), length);
        assert_eq!(run_end_by_blocks::<NOT_X, false>(&input, 0), length);
        assert_eq!(run_end_by_blocks::<NOT_X, true>(&input, 0), length + 1);
        assert_eq!(all_in::<A_OR_B, 32>(input.first_chunk().unwrap()), length >= 32);
    }
}
