//! Lanes: testing eight positions of a fixed form, such as a date, in one word (SWAR).

use super::accept::is_accepting;
use crate::needs::always::{enter, is_in, leave, step_cursor};
use crate::needs::fixed_length::{AFTER_LANES, LENGTH};
use crate::needs::lane_count::{FIRST_BYTES, LANES};
use crate::needs::lane_words::{LANE_CEILINGS, LANE_FLOORS, LANE_RANGES};
use crate::needs::of_strings::run;
use crate::needs::positions::fits_positions;
use crate::needs::short_run::{RUN_BYTES, RUN_FROM};
use crate::needs::start::START;
use crate::runtime::blocks::all_in;
use crate::runtime::slices::tail;

/// How many positions one word tests.
const LANE_WIDTH: usize = if LANES < 8 { LANES } else { 8 };

/// Whether each of the first `LANES` bytes lies in one of its position's ranges.
///
/// A floor holds `0x80 - first` in each byte, and a ceiling `0x80 + last`. For an ASCII byte, adding
/// the floor sets the top bit just if it is at least `first`, and taking it from the ceiling does
/// just if it is at most `last`. Neither carries into the next byte.
#[inline(always)]
pub(crate) const fn fits_lanes(input: &[u8]) -> bool {
    let top_bits = 0x8080_8080_8080_8080 >> (8 * (8 - LANE_WIDTH));
    let mut fitting = top_bits;
    let mut number = 0;
    while number * 8 < LANES {
        // The last word overlaps the one before it, so as not to pass the end.
        let start = if number * 8 + LANE_WIDTH < LANES { number * 8 } else { LANES - LANE_WIDTH };
        let Some(bytes) = tail(input, start).first_chunk::<LANE_WIDTH>() else { return false };
        let mut padded = [0; 8];
        if let Some(front) = padded.first_chunk_mut() {
            *front = *bytes;
        }
        let word = u64::from_le_bytes(padded);
        let mut in_a_range = 0;
        let mut range = number * LANE_RANGES;
        while range < (number + 1) * LANE_RANGES && range < LANE_FLOORS.len() {
            let is_high_enough = word.wrapping_add(LANE_FLOORS[range]);
            let is_low_enough = LANE_CEILINGS[range].wrapping_sub(word);
            in_a_range |= is_high_enough & is_low_enough;
            range += 1;
        }
        fitting &= in_a_range & !word;
        number += 1;
    }
    fitting == top_bits
}

/// With one position or none, a word gains nothing.
#[inline(always)]
pub(crate) const fn fits_first_byte(input: &[u8]) -> bool {
    match *input {
        [first, ..] if LANES > 0 => is_in::<FIRST_BYTES>(first),
        _ => LANES == 0,
    }
}

/// Most inputs of the wrong kind fail on their first byte, and need not pay for the rest.
#[inline(always)]
const fn starts_wrong(input: &[u8]) -> bool {
    let [first, _, ..] = *input else { return false };
    !is_in::<FIRST_BYTES>(first)
}

/// For words that all have one length: the lanes, and steps over what is left.
#[inline]
pub(crate) const fn accepts_fixed_length(input: &[u8]) -> bool {
    if input.len() != LENGTH || starts_wrong(input) {
        return false;
    }
    let mut cursor = enter(AFTER_LANES);
    let mut rest = tail(input, LANES);
    while let [byte, after @ ..] = rest {
        cursor = step_cursor(cursor, *byte);
        rest = after;
    }
    fits_positions(input) & is_accepting(leave(cursor))
}

/// For words that are the lanes and then one run, as a name is.
#[inline]
pub(crate) const fn accepts_short_run(input: &[u8]) -> bool {
    if input.len() < LANES || starts_wrong(input) {
        return false;
    }
    fits_positions(input) & ends_in_run(input)
}

/// Testing a byte twice does no harm, so pieces that overlap cover a short run of any length
/// without a branch on that length.
#[inline(always)]
const fn ends_in_run(input: &[u8]) -> bool {
    let bytes = tail(input, RUN_FROM);
    match bytes.len() {
        0 => true,
        length @ 1..4 => {
            let middle = is_in::<RUN_BYTES>(bytes[length / 2]);
            is_in::<RUN_BYTES>(bytes[0]) & middle & is_in::<RUN_BYTES>(bytes[length - 1])
        }
        length @ 4..=32 => {
            let mut block = [0; 32];
            let mut start = 0;
            while start < 32 {
                let from = if start < length - 4 { start } else { length - 4 };
                let space = block.split_at_mut(start).1.first_chunk_mut::<4>();
                if let (Some(piece), Some(space)) = (tail(bytes, from).first_chunk(), space) {
                    *space = *piece;
                }
                start += 4;
            }
            all_in::<RUN_BYTES, 32>(&block)
        }
        _ => is_accepting(run(START, input)),
    }
}

/// The sample's lanes are `[ab]{9}`.
#[test]
fn each_position_is_tested() {
    use crate::runtime::sample::{inputs, is_word};
    for input in inputs().filter(|input| input.len() <= 32) {
        let fits = |length| input.get(..length).is_some_and(|front| !front.contains(&b'x'));
        assert_eq!(fits_first_byte(&input), fits(1));
        assert_eq!(fits_lanes(&input), fits(LANES));
        assert_eq!(accepts_fixed_length(&input), input.len() == LENGTH && is_word(&input));
        assert_eq!(accepts_short_run(&input), fits(LANES) && fits(input.len()));
    }
    assert!(!fits_lanes(b"abababab\xE1") && !fits_lanes(b"`bababab"));
}
