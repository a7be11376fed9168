//! Prefilters that test a block of positions at once for a window: a few bytes that every match holds.
//!
//! Each takes its block's length as a parameter, though a machine has only one. In a debug build
//! rustc keeps generic code apart, and need not compile it again when the code around it is edited.

use crate::needs::always::is_in;
use crate::needs::blocks::{
    SHORTEST_WINDOW, WINDOW_BLOCK, WINDOW_REACH, WINDOW_SLACK, first_window,
};
use crate::needs::first_bytes::FIRST_BYTES;
use crate::needs::lines::ALL_BUT_SECOND_RAREST;
use crate::needs::outlines::{OUTLINE_LENGTH, OUTLINES};
use crate::needs::probed::{ARE_PROBES_ADJACENT, COUNTS_HITS, confirms, fits_probes};
use crate::needs::rarest::{ALL_BUT_RAREST, RAREST_OFFSET};
use crate::needs::stretches::{PASSES_SHORT_WORDS, next_single_window};
use crate::runtime::blocks::{all_in, mask_of};
use crate::runtime::slices::{head, tail};

/// The first and last of the next positions at which a window may begin. Here that is any byte that
/// can start a match, and so common that blocks would not pay.
#[inline(always)]
pub(crate) fn next_by_first_byte(input: &[u8], mut at: usize) -> Option<(usize, usize)> {
    while !is_in::<FIRST_BYTES>(*input.get(at)?) {
        at += 1;
    }
    Some((at, at))
}

/// The same for a pattern that must end where the input does.
#[inline(always)]
pub fn the_end(input: &[u8], from: usize) -> Option<(usize, usize)> {
    if from <= input.len() { Some((input.len(), input.len())) } else { None }
}

/// The same by blocks. What is left after the whole ones is searched as a block padded with zeros.
#[inline(always)]
pub(crate) fn next_by_blocks(input: &[u8], from: usize) -> Option<(usize, usize)> {
    let unread = match first_window::<WINDOW_BLOCK>(tail(input, from)) {
        Ok(unread) => unread,
        Err(left) => first_window_in_last::<WINDOW_BLOCK>(tail(input, input.len() - left))?,
    };
    let first = input.len() - unread;
    Some((first, first + WINDOW_SLACK))
}

/// The same for probes that pass every byte beyond ASCII, as those for `\d` do. In text that is full
/// of those, it is quicker to try a whole stretch than to come back here after each.
#[inline(always)]
pub(crate) fn next_by_stretches(input: &[u8], from: usize) -> Option<(usize, usize)> {
    let (first, last) = next_single_window(input, from)?;
    let rest = tail(input, first);
    let is_wide = if PASSES_SHORT_WORDS {
        ::core::matches!(rest, [0x80..=0xFF, _, _, _, _, 0x80..=0xFF, ..])
    } else {
        is_unbroken_wide_text(rest)
    };
    Some((first, if is_wide { ::core::cmp::min(last + 256, input.len()) } else { last }))
}

/// Whether it opens with more wide characters than a word has, as Chinese does.
#[inline(always)]
fn is_unbroken_wide_text(input: &[u8]) -> bool {
    let Some(front) = input.first_chunk::<48>() else { return false };
    let mut common_bits = 0xFF;
    for &byte in front {
        common_bits &= byte;
    }
    common_bits >= 0x80
}

/// The same, but a short input is first asked whether it has the window's two rarest bytes at all.
/// Most lines of a text lack one, which is quicker to see than it is to pad them.
#[inline(always)]
pub(crate) fn next_by_lines_and_blocks(input: &[u8], from: usize) -> Option<(usize, usize)> {
    if is_line_without_window::<96>(tail(input, from)) { None } else { next_by_blocks(input, from) }
}

/// The input is gathered in pieces that overlap at its end, so no branch depends on its length.
#[inline(always)]
fn is_line_without_window<const LENGTH: usize>(rest: &[u8]) -> bool {
    if rest.len() < 16 || rest.len() > LENGTH {
        return rest.len() < SHORTEST_WINDOW;
    }
    let mut gathered = [0; LENGTH];
    let mut at = 0;
    while at < LENGTH {
        let piece = tail(rest, ::core::cmp::min(at, rest.len() - 16)).first_chunk::<16>();
        if let (Some(piece), Some(room)) = (piece, gathered[at..].first_chunk_mut()) {
            *room = *piece;
        }
        at += 16;
    }
    lacks_a_rare_byte(&gathered)
}

#[inline(never)]
fn lacks_a_rare_byte<const LENGTH: usize>(block: &[u8; LENGTH]) -> bool {
    all_in::<ALL_BUT_RAREST, LENGTH>(block) | all_in::<ALL_BUT_SECOND_RAREST, LENGTH>(block)
}

#[inline(never)]
fn first_window_in_last<const LENGTH: usize>(rest: &[u8]) -> Option<usize> {
    const PADDING: usize = WINDOW_BLOCK - 1 + WINDOW_REACH;
    if rest.len() < SHORTEST_WINDOW {
        return None;
    }
    let mut padded = [0; 2 * PADDING];
    padded.get_mut(..rest.len())?.copy_from_slice(rest);
    first_window::<LENGTH>(head(&padded, rest.len() + PADDING)).ok()?.checked_sub(PADDING)
}

/// Tests the window's rarest few bytes at every position, and its outline where those fit.
///
/// It gives how many bytes are left from the first window on, or from where the whole blocks end.
/// LLVM vectorizes it reliably only as a function of its own.
#[inline(never)]
pub(crate) fn first_by_probes<const LENGTH: usize>(mut rest: &[u8]) -> Result<usize, usize> {
    while let Some(block) = rest.first_chunk::<{ 64 + WINDOW_REACH }>() {
        // Of two bytes side by side, LLVM would load one and shuffle the other out of it, which is
        // slower than loading both. So it is not told that odd and even offsets are in one block.
        let views =
            [block, if ARE_PROBES_ADJACENT { ::core::hint::black_box(block) } else { block }];
        let mut flags = [0; 64];
        let mut has_hit = false;
        let mut hit_count = 0_u8;
        let mut index = 0;
        while index < 64 {
            let fits = fits_probes(views, index);
            flags[index] = 0u8.wrapping_sub(fits as u8);
            has_hit |= fits;
            hit_count += fits as u8;
            index += 1;
        }
        // LLVM would make a `switch` of a lone probe for a few bytes, but it vectorizes a count.
        let has_hit = if COUNTS_HITS { hit_count != 0 } else { has_hit };
        if has_hit {
            let mut hits = mask_of(&flags);
            while hits != 0 {
                let index = hits.trailing_zeros() as usize;
                if confirms(tail(block, index)) {
                    return Ok(rest.len() - index);
                }
                hits &= hits - 1;
            }
        }
        rest = tail(rest, LENGTH);
    }
    Err(rest.len())
}

/// The same, but now and then it looks for a stretch that lacks the window's rarest byte, and
/// passes over that twice as quickly. After each short one it waits longer before it looks again.
#[inline(always)]
pub(crate) fn first_by_probes_and_skips<const LENGTH: usize>(
    mut rest: &[u8],
) -> Result<usize, usize> {
    let mut wait = 320;
    loop {
        let after = rest.len().saturating_sub(wait);
        match first_by_probes::<LENGTH>(head(rest, wait)) {
            Ok(unread) => return Ok(unread + after),
            Err(left) if after == 0 => return Err(left),
            Err(left) => rest = tail(rest, wait - left),
        }
        let skipped = blocks_within::<ALL_BUT_RAREST>(tail(rest, RAREST_OFFSET));
        rest = tail(rest, skipped);
        wait = if skipped < 2048 { ::core::cmp::min(4 * wait, 1 << 15) } else { 640 };
    }
}

/// How many bytes the blocks at the front have that hold nothing but bytes of the set. The last
/// block overlaps the one before it.
#[inline(always)]
fn blocks_within<const SET: usize>(input: &[u8]) -> usize {
    let mut rest = input;
    while let Some((block, after)) = rest.split_first_chunk::<256>() {
        if !is_block_within::<SET>(block) {
            return input.len() - rest.len();
        }
        rest = after;
    }
    match input.last_chunk::<256>() {
        Some(block) if is_block_within::<SET>(block) => input.len(),
        _ => input.len() - rest.len(),
    }
}

/// Beside its caller's branch, LLVM would not vectorize a test for several bytes.
#[inline(never)]
fn is_block_within<const SET: usize>(block: &[u8; 256]) -> bool {
    all_in::<SET, 256>(block)
}

/// Whether the bytes fit some window's outline: one range at each position, tested as one vector.
///
/// An outline is three rows. A byte fits if, with the first row's bits set, it lies above the
/// second row's byte by no more than the third's.
#[inline(always)]
pub(crate) fn fits_an_outline(rest: &[u8]) -> bool {
    let Some(bytes) = rest.first_chunk::<OUTLINE_LENGTH>() else { return true };
    let mut fits_any = false;
    let mut rows = OUTLINES.as_flattened().as_chunks::<OUTLINE_LENGTH>().0;
    while let [case_bits, lowest, spans, later @ ..] = rows {
        let mut has_stray = false;
        let mut index = 0;
        while index < OUTLINE_LENGTH {
            has_stray |=
                (bytes[index] | case_bits[index]).wrapping_sub(lowest[index]) > spans[index];
            index += 1;
        }
        fits_any |= !has_stray;
        rows = later;
    }
    fits_any
}

/// For probes that are the whole window.
#[inline(always)]
pub fn needs_no_outline(_rest: &[u8]) -> bool {
    true
}

#[test]
fn a_window_is_found_at_every_position() {
    for before in 0..150 {
        for after in [0, 20, 80] {
            let input = [&b"xbb".repeat(50)[..before], b"xabab", &vec![b'x'; after]].concat();
            let window = Some((before + 1, before + 1));
            assert_eq!(next_by_blocks(&input, 0), window);
            assert_eq!(next_by_lines_and_blocks(&input, 0), window);
            assert_eq!(next_by_lines_and_blocks(&input, before + 4), None);
            assert_eq!(next_by_blocks(&input, before + 4), None);
        }
    }
    assert_eq!(next_by_stretches(b"xxabxxxx", 0), Some((2, 2)));
    assert_eq!((the_end(b"xx", 2), the_end(b"xx", 3)), (Some((2, 2)), None));
    assert_eq!(next_by_first_byte(b"xxab", 1), Some((2, 2)));
    assert!(fits_an_outline(b"aBxx") && !fits_an_outline(b"acxx") && needs_no_outline(b""));
    for before in (0..30_000).step_by(251) {
        let input = [&vec![b'x'; before][..], b"ab", &[b'x'; 600]].concat();
        assert_eq!(first_by_probes_and_skips::<64>(&input), Ok(602));
    }
}
