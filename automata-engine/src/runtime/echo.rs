//! Echo runs: where a transducer only copies its input, whole blocks are copied.

use super::blocks::first_stray;
use crate::needs::always::is_in;

/// Most lines of text end within one block, which spares a branch that no processor can predict.
const ECHO_BLOCK: usize = 128;

/// Copies the run of the set's bytes at the front of `input`, and gives its length. The block in
/// which the run ends is copied whole, and a last part of less than a block is left.
#[inline(always)]
pub(crate) fn copy_run<const SET: usize>(input: &[u8], output: &mut [u8]) -> usize {
    let blocks = input.as_chunks::<ECHO_BLOCK>().0;
    let spaces = output.as_chunks_mut::<ECHO_BLOCK>().0;
    let mut copied = 0;
    for (block, space) in ::core::iter::zip(blocks, spaces) {
        if !is_in::<SET>(block[0]) {
            break;
        }
        *space = *block;
        if let Some(length) = first_stray::<SET, true, ECHO_BLOCK>(block) {
            return copied + length;
        }
        copied += ECHO_BLOCK;
    }
    copied
}

#[test]
fn a_run_is_copied_as_far_as_both_sides_have_blocks() {
    let input = [&[b'a'; 200][..], &[b'x'; 100]].concat();
    let mut output = [0; 300];
    assert_eq!(copy_run::<{ super::sample::NOT_X }>(&input, &mut output), 200);
    assert_eq!(output[..200], input[..200]);
    assert_eq!(copy_run::<{ super::sample::NOT_X }>(&input, &mut output[..255]), 128);
}
