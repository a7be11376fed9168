//! A class scan that goes on through characters beyond ASCII, for a state that loops on some.

use super::class_scan::scan_blocks;
use crate::needs::always::{enter, is_in, is_moved_by};
use crate::needs::characters::wide_symbol;
use crate::needs::states::State;
use crate::runtime::blocks::{GATHER_TOP_BITS, TOP_BITS};
use crate::runtime::slices::tail;
use crate::runtime::text::utf8::{code_of_three, code_of_two};

/// A bit for each of the first 64 bytes that starts a character beyond ASCII.
#[inline(always)]
const fn lead_bytes(block: &[u8; 67]) -> u64 {
    let mut leads = 0;
    let mut start = 0;
    while let Some(bytes) = tail(block, start).first_chunk::<8>() {
        // A lead byte has both of its top two bits set.
        let word = u64::from_le_bytes(*bytes);
        let marks = word & (word << 1) & TOP_BITS;
        let gathered = marks.wrapping_mul(GATHER_TOP_BITS) >> 56;
        leads |= gathered << start;
        start += 8;
    }
    leads
}

/// Whether the state loops on each character that starts in the first 64 bytes. Finding the wide
/// ones by a mask saves a branch on every change between ASCII and the rest.
#[inline(always)]
const fn loops_on_block<const SET: usize>(state: State, block: &[u8; 67]) -> bool {
    let mut has_stray = false;
    let mut index = 0;
    while index < 64 {
        has_stray |= !is_in::<SET>(block[index]) & (block[index] < 0x80);
        index += 1;
    }
    if has_stray {
        return false;
    }
    let cursor = enter(state);
    let mut leads = lead_bytes(block);
    while leads != 0 {
        let symbol = match *tail(block, leads.trailing_zeros() as usize) {
            [a @ ..0xE0, b, ..] => wide_symbol(code_of_two(a, b)),
            [a @ ..0xF0, b, c, ..] => wide_symbol(code_of_three(a, b, c)),
            _ => return false,
        };
        if is_moved_by(cursor, symbol) {
            return false;
        }
        leads &= leads - 1;
    }
    true
}

/// How many bytes at the front of `input` lie in whole blocks on which the state only loops.
#[inline(always)]
pub(crate) const fn scan_wide_blocks<const SET: usize>(state: State, input: &[u8]) -> usize {
    let mut rest = tail(input, scan_blocks::<SET>(state, input));
    // A block is read with three more bytes, since its last character may reach into them.
    while let Some(block) = rest.first_chunk::<67>() {
        if !loops_on_block::<SET>(state, block) {
            break;
        }
        rest = tail(rest, 64);
    }
    while let [0x80..0xC0, after @ ..] = rest {
        rest = after;
    }
    input.len() - rest.len()
}

#[test]
fn a_scan_takes_only_the_characters_that_the_state_loops_on() {
    let scan =
        |text: String| scan_wide_blocks::<{ crate::runtime::sample::ONLY_B }>(0, text.as_bytes());
    assert_eq!(scan("béé".repeat(30)), 128);
    assert_eq!(scan(format!("b{}", "é".repeat(40))), 65);
    assert_eq!(scan("bé".repeat(25) + "è" + &"b".repeat(99)), 64);
    assert_eq!(scan("béa".repeat(30)), 0);
}
