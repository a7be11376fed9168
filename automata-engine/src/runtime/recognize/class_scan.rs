//! The class scan: skipping input by a membership test, which vectorizes where stepping cannot.
//!
//! In `[01]*1[01][01]` the state after any run of `0` and `1` depends only on the run's last three
//! bytes. So a scan only checks that each block holds nothing else, and the caller steps over the
//! last three. A state that loops on the bytes, as in `"[^"]*"`, needs no step at all.

use crate::needs::always::is_in;
use crate::needs::class_scans::COUNTS_STRAYS;
use crate::needs::states::State;
use crate::runtime::blocks::all_in;

/// LLVM turns a test for a few single bytes, such as `[^"\\]`, into a `switch` and then cannot
/// vectorize it. It leaves a count alone, though that is a little slower for other sets.
#[inline(always)]
const fn is_all_in<const SET: usize, const LENGTH: usize>(block: &[u8; LENGTH]) -> bool {
    if !COUNTS_STRAYS {
        return all_in::<SET, LENGTH>(block);
    }
    let mut strays = 0_u8;
    let mut index = 0;
    while index < LENGTH {
        strays += !is_in::<SET>(block[index]) as u8;
        index += 1;
    }
    strays == 0
}

/// How many bytes at the front of `input` lie in whole blocks of nothing but the set's bytes.
///
/// The small block is as long as the planner's longest memory, so any scan holds the deciding bytes.
#[inline(always)]
pub(crate) const fn scan_blocks<const SET: usize>(_state: State, input: &[u8]) -> usize {
    let mut rest = input;
    while let Some((block, after)) = rest.split_first_chunk::<128>() {
        if !is_all_in::<SET, 128>(block) {
            break;
        }
        rest = after;
    }
    while let Some((block, after)) = rest.split_first_chunk::<32>() {
        if !is_all_in::<SET, 32>(block) {
            break;
        }
        rest = after;
    }
    input.len() - rest.len()
}

#[test]
fn a_scan_stops_at_the_block_of_a_stray_byte() {
    for length in 0..300 {
        let input = [vec![b'a'; length], vec![b'x'; 200]].concat();
        let scanned = scan_blocks::<{ crate::runtime::sample::A_OR_B }>(0, &input);
        assert_eq!(scanned, length / 32 * 32);
    }
}
