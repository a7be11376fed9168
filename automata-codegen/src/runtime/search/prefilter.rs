//! Prefilters. Each gives the first and last of the next starts that are worth trying.

use crate::runtime::generated::{
    FIRST_BYTES, IS_SPARSE, LEAD, LEAD_BYTES, WINDOW_REACH, fits_window, is_in,
};
use crate::runtime::slices::tail;

#[inline(always)]
pub(crate) fn every_start(input: &[u8], from: usize) -> Option<(usize, usize)> {
    Some((from, input.len()))
}

#[inline(always)]
pub(crate) fn by_first_byte(input: &[u8], mut at: usize) -> Option<(usize, usize)> {
    while !is_in::<FIRST_BYTES>(*input.get(at)?) {
        at += 1;
    }
    Some((at, at))
}

#[inline(always)]
pub(crate) fn by_fixed_window(input: &[u8], from: usize) -> Option<(usize, usize)> {
    let at = next_window(input, from + LEAD)? - LEAD;
    Some((at, at))
}

#[inline(always)]
pub(crate) fn by_inner_window(input: &[u8], from: usize) -> Option<(usize, usize)> {
    let last = next_window(input, from)?;
    let mut first = last;
    while first > from && is_in::<LEAD_BYTES>(*input.get(first - 1)?) {
        first -= 1;
    }
    Some((first, last))
}

/// The next position that holds the bytes which every match must.
#[inline(always)]
fn next_window(input: &[u8], mut at: usize) -> Option<usize> {
    while let (true, Some(block)) =
        (IS_SPARSE, tail(input, at).first_chunk::<{ 64 + WINDOW_REACH }>())
    {
        let mut has_hit = false;
        let mut index = 0;
        while index < 64 {
            has_hit |= fits_window(block, index);
            index += 1;
        }
        if has_hit {
            break;
        }
        at += 64;
    }
    while let Some(block) = tail(input, at).first_chunk::<{ 32 + WINDOW_REACH }>() {
        let mut furthest = 0;
        let mut index = 0;
        while index < 32 {
            let distance = (32 - index) as u8 & 0u8.wrapping_sub(fits_window(block, index) as u8);
            furthest = if distance > furthest { distance } else { furthest };
            index += 1;
        }
        if furthest > 0 {
            return Some(at + 32 - furthest as usize);
        }
        at += 32;
    }
    while !fits_window(tail(input, at).first_chunk::<{ 1 + WINDOW_REACH }>()?, 0) {
        at += 1;
    }
    Some(at)
}

#[test]
fn candidates_hold_the_window() {
    let input = [&[b'x'; 150][..], b"bbab", &[b'x'; 50]].concat();
    assert_eq!(every_start(&input, 3), Some((3, 204)));
    assert_eq!(by_first_byte(&input, 0), Some((150, 150)));
    assert_eq!(by_fixed_window(&input, 0), Some((152, 152)));
    assert_eq!(by_inner_window(&input, 0), Some((150, 152)));
}
