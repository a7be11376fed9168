//! A prefilter for `RUN_LENGTH` bytes of one set in a row, which is how short words are skipped unread.
//!
//! A block becomes a word with a bit for each byte, and runs are found by arithmetic on that.

use crate::needs::always::is_in;
use crate::needs::blocks::WINDOW_REACH;
use crate::needs::long_run::{COUNTS_CHARACTERS, RUN_BYTES, RUN_LENGTH};
use crate::runtime::blocks::mask_of;
use crate::runtime::slices::tail;

/// The run at the end of a block, which may go on in the next. It never has more than `WINDOW_REACH` bytes,
/// which is the room that the search of the input's last bytes has for it.
struct OpenRun {
    bytes: usize,
    length: usize,
}

/// How many bytes are left from the first run on, or from the run in which the whole blocks end.
#[inline(never)]
pub(crate) fn first_by_run<const LENGTH: usize>(mut rest: &[u8]) -> Result<usize, usize> {
    let mut open = OpenRun { bytes: 0, length: 0 };
    while let Some(block) = rest.first_chunk::<64>() {
        let mut flags = [0; 64];
        let mut all_bits = 0;
        let mut index = 0;
        while index < 64 {
            flags[index] = 0u8.wrapping_sub(is_in::<RUN_BYTES>(block[index]) as u8);
            all_bits |= block[index];
            index += 1;
        }
        let members = mask_of(&flags);
        let (front, back) = (members.trailing_ones() as usize, members.leading_ones() as usize);
        let mut back_length = back;
        let (front_length, start) = if COUNTS_CHARACTERS && all_bits >= 0x80 {
            let firsts = members & !continuation_bytes(block);
            back_length = firsts.checked_shr(64 - back as u32).unwrap_or(0).count_ones() as usize;
            let at_front = firsts & !members.wrapping_add(1);
            (at_front.count_ones() as usize, first_run_of_characters(members, firsts))
        } else {
            (front, first_run_of_bytes(members))
        };
        let is_open_run_long = open.length + front_length >= RUN_LENGTH;
        if is_open_run_long | (start < 64) {
            // A run that is only taken to be long enough may have begun in the block before.
            let is_open_run = is_open_run_long | (COUNTS_CHARACTERS & (start == 0));
            return Ok(if is_open_run { rest.len() + open.bytes } else { rest.len() - start });
        }
        open = OpenRun { bytes: back, length: back_length };
        rest = tail(rest, LENGTH);
    }
    Err(rest.len() + open.bytes)
}

/// Where the block's first long run starts, or 64 if it has none.
#[inline(always)]
fn first_run_of_bytes(members: u64) -> usize {
    // A bit stays set if a run of `length` starts there. Each shift can double the length.
    let mut starts = members;
    let mut length = 1;
    while length < RUN_LENGTH {
        let shift = ::core::cmp::min(length, RUN_LENGTH - length);
        starts &= starts >> shift;
        length += shift;
    }
    starts.trailing_zeros() as usize
}

/// The same where a character counts once. A marker on its first byte moves to the next character by an
/// addition, whose carry runs through the continuation bytes, as in Parabix.
#[inline(always)]
fn first_run_of_characters(members: u64, firsts: u64) -> usize {
    let mut markers = firsts;
    let mut length = 1;
    while length < RUN_LENGTH {
        markers = (markers << 1).wrapping_add(members ^ firsts) & firsts;
        length += 1;
    }
    // An open run of more bytes than the caller has room for is taken to be long enough.
    if markers == 0 && members.leading_ones() as usize <= WINDOW_REACH {
        return 64;
    }
    // From a position inside the run, count back over the members to its start.
    let inside = ::core::cmp::min(markers.trailing_zeros(), 63);
    (inside + 1 - (members << (63 - inside)).leading_ones()) as usize
}

#[inline(always)]
fn continuation_bytes(block: &[u8; 64]) -> u64 {
    let mut flags = [0; 64];
    let mut index = 0;
    while index < 64 {
        flags[index] = 0u8.wrapping_sub((block[index] & 0xC0 == 0x80) as u8);
        index += 1;
    }
    mask_of(&flags)
}

#[test]
fn a_run_is_found_at_every_position() {
    for before in 0..150 {
        for filler in [&b"xbb"[..], b"\xFFbb"] {
            let input = [&filler.repeat(50)[..before], b"xaba", &[0; 64]].concat();
            assert_eq!(first_by_run::<64>(&input), Ok(67));
        }
    }
    assert_eq!(first_by_run::<64>(&[&[b'x'; 62][..], b"abxxx"].concat()), Err(5));
}

#[test]
fn a_wide_character_counts_once() {
    let block = format!("{:64}", "да 你好 aéя").into_bytes();
    let members = mask_of(&core::array::from_fn(|at| if block[at] == b' ' { 0 } else { 0xFF }));
    let continuations = continuation_bytes(block.first_chunk().unwrap());
    assert_eq!(first_run_of_characters(members, members ^ continuations), 12);
}
