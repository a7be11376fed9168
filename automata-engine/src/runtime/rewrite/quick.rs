//! Rewriting while there is room to spare: untouched runs go by blocks, and outputs by whole slots.
//!
//! Each copy has a fixed length, and what is too much is overwritten by the next. So no branch depends on
//! the length of a run, or of a replacement.

use super::steps::Registers;
use crate::needs::always::is_in;
use crate::needs::effects::{ACTION, COLUMN, State, TARGET};
use crate::needs::quick_steps::quick_step;
use crate::needs::rewrites::STATES;
use crate::needs::slots::{OUTPUT_LENGTH, SLOT, SLOTS};
use crate::needs::untouched::{FOLLOWERS, HARMLESS, HAS_HARMLESS, UNTOUCHED};
use crate::runtime::blocks::mask_of;
use crate::runtime::slices::{cell, tail};

/// For the least code.
#[inline(always)]
pub(crate) fn leave_to_steps(
    _: &mut Registers,
    _: &[u8],
    _read: &mut usize,
    _: &mut [u8],
    _written: &mut usize,
) {
}

/// A step of a machine with no registers. A slot has the fixed bytes of an output, and then a mask for
/// where the byte read stands among them.
#[inline(always)]
pub(crate) fn step_by_slot(
    machine: &mut Registers,
    byte: u8,
    output: &mut [u8],
    written: &mut usize,
) -> Option<()> {
    let room = output.get_mut(*written..)?.first_chunk_mut::<SLOT>()?;
    let index = cell(COLUMN, byte as usize) + if STATES == 1 { 0 } else { machine.state as usize };
    let [fixed, mask] =
        SLOTS.as_flattened().as_chunks::<SLOT>().0.as_chunks().0.get(cell(ACTION, index))?;
    let words = ::core::iter::zip(fixed.as_chunks::<8>().0, mask.as_chunks::<8>().0);
    for (room, (fixed, mask)) in ::core::iter::zip(room.as_chunks_mut::<8>().0, words) {
        let echoes = u64::from_ne_bytes([byte; 8]) & u64::from_ne_bytes(*mask);
        *room = (u64::from_ne_bytes(*fixed) | echoes).to_ne_bytes();
    }
    *written += cell(OUTPUT_LENGTH, index);
    machine.state = cell(TARGET, index) as State;
    Some(())
}

/// Steps for as long as there is input and room.
#[inline(always)]
pub(crate) fn rewrite_by_slots(
    machine: &mut Registers,
    input: &[u8],
    read: &mut usize,
    output: &mut [u8],
    written: &mut usize,
) {
    while let Some(&byte) = input.get(*read) {
        let Some(()) = quick_step(machine, byte, output, written) else { return };
        *read += 1;
    }
}

/// The same, but by blocks wherever the machine is at its start and a block is left.
#[inline(always)]
pub(crate) fn rewrite_by_blocks(
    machine: &mut Registers,
    input: &[u8],
    read: &mut usize,
    output: &mut [u8],
    written: &mut usize,
) {
    while input.len().saturating_sub(*read) >= 128 && output.len().saturating_sub(*written) >= 128 {
        let outcome = if machine.state == 0 {
            let (taken, made, after, outcome) = through_blocks(
                *machine,
                tail(input, *read),
                output.get_mut(*written..).unwrap_or_default(),
            );
            *read += taken;
            *written += made;
            *machine = after;
            outcome
        } else {
            let outcome = quick_step(
                machine,
                tail(input, *read).first().copied().unwrap_or_default(),
                output,
                written,
            );
            *read += outcome.is_some() as usize;
            outcome
        };
        let Some(()) = outcome else { return };
    }
    rewrite_by_slots(machine, input, read, output, written);
}

/// Copies blocks up to the first with a byte that must be stepped over, and gives a bit for each such byte.
/// A harmless one, such as a lone space, need not be if a plain one follows: the two come out as
/// they went in. LLVM vectorizes this reliably only as a function of its own.
#[inline(never)]
fn copy_until_touched(mut input: &[u8], output: &mut [u8]) -> (usize, u64) {
    let mut copied = 0;
    for room in output.as_chunks_mut::<64>().0 {
        let Some(block) = input.first_chunk::<65>() else { break };
        // Told that the two overlap, LLVM would shuffle one out of the other, which is slower than a load.
        let ahead = if HAS_HARMLESS { ::core::hint::black_box(block) } else { block };
        let mut flags = [0; 64];
        let mut index = 0;
        while index < 64 {
            let is_harmless =
                is_in::<HARMLESS>(block[index]) & is_in::<FOLLOWERS>(ahead[index + 1]);
            flags[index] = ((is_in::<UNTOUCHED>(block[index]) | is_harmless) as u8).wrapping_sub(1);
            index += 1;
        }
        let mut any = 0;
        for sixteen in flags.as_chunks().0 {
            any |= u128::from_ne_bytes(*sixteen);
        }
        if any != 0 {
            return (copied, mask_of(&flags));
        }
        *room = *block.first_chunk().unwrap_or(room);
        input = tail(input, 64);
        copied += 64;
    }
    (copied, 0)
}

/// Copies at least `length` bytes. Where runs are short, the second half is seldom needed.
#[inline(always)]
fn copy_short_run(run: &[u8; 64], room: &mut [u8; 64], length: usize) {
    room[..32].copy_from_slice(&run[..32]);
    if length > 32 {
        room[32..].copy_from_slice(&run[32..]);
    }
}

/// Gives the numbers of bytes read and written, the machine, and nothing if a step found no room.
#[inline(never)]
fn through_blocks(
    mut machine: Registers,
    input: &[u8],
    output: &mut [u8],
) -> (usize, usize, Registers, Option<()>) {
    let mut read = 0;
    let mut written = 0;
    loop {
        let (copied, mut touched) =
            copy_until_touched(tail(input, read), output.get_mut(written..).unwrap_or_default());
        read += copied;
        written += copied;
        let (Some(block), 1..) = (tail(input, read).first_chunk::<128>(), touched) else {
            return (read, written, machine, Some(()));
        };
        // How much of the block is done. With no bit left, the last run goes to the block's end.
        let mut done = 0;
        while done < 64 {
            let run = tail(block, done).first_chunk::<64>();
            let (Some(run), Some(room)) =
                (run, output.get_mut(written..).unwrap_or_default().first_chunk_mut())
            else {
                return (read + done, written, machine, None);
            };
            let next = touched.trailing_zeros() as usize;
            copy_short_run(run, room, next - done);
            written += next - done;
            done = next;
            if touched == 0 {
                break;
            }
            // The first step is kept apart, since LLVM then knows its state, and it is mostly the only one.
            machine.state = 0;
            let Some(()) = quick_step(&mut machine, block[done], output, &mut written) else {
                return (read + done, written, machine, None);
            };
            done += 1;
            touched &= touched - 1;
            while STATES > 1 && machine.state != 0 {
                let Some(&byte) = block.get(done) else {
                    return (read + done, written, machine, Some(()));
                };
                let Some(()) = quick_step(&mut machine, byte, output, &mut written) else {
                    return (read + done, written, machine, None);
                };
                touched &= !1_u64.wrapping_shl(done as u32);
                done += 1;
            }
        }
        read += done;
    }
}

/// The sample leaves all but `x` untouched, and its slots are all empty.
#[test]
fn runs_between_touched_bytes_are_copied() {
    let input = [&[b'a'; 70][..], b"xx", &[b'b'; 184]].concat();
    let mut output = [0; 400];
    let (read, written, ..) = through_blocks(super::steps::EMPTY_REGISTERS, &input, &mut output);
    assert_eq!((read - written, &output[68..72]), (2, &b"aabb"[..]));
}
