//! A transducer with registers, a byte at a time.
//!
//! A byte counts as read only once all that it causes is written. Until then the machine counts how much
//! is, so no output needs to be kept aside.

use crate::needs::effects::{
    ACTION, COLUMN, Count, EFFECTS, END_EFFECT, PIECES, REGISTERS, State, TARGET,
};
use crate::needs::quick_rewrites::rewrite_quickly;
use crate::runtime::slices::cell;

/// In `PIECES`, a lower number is a byte, and a higher one a register.
const BYTE_READ: usize = 256;

#[derive(
    ::core::clone::Clone,
    ::core::marker::Copy,
    ::core::fmt::Debug,
    ::core::hash::Hash,
    ::core::cmp::PartialEq,
    ::core::cmp::Eq,
    ::core::cmp::PartialOrd,
    ::core::cmp::Ord,
)]
pub(crate) struct Registers {
    pub(crate) state: State,
    /// How many outputs of the step in hand have been written.
    sent: Count,
    /// The input that is held back, the oldest first, and then zeros.
    held: [u8; REGISTERS],
}

pub(crate) const EMPTY_REGISTERS: Registers = Registers { state: 0, sent: 0, held: [0; REGISTERS] };

/// The next state, and the number of the effect.
#[inline(always)]
const fn transition(state: State, byte: u8) -> (usize, usize) {
    let index = cell(COLUMN, byte as usize) + state as usize;
    (cell(TARGET, index), cell(ACTION, index))
}

/// A row of `EFFECTS`: where in `PIECES` the output starts and ends, and where the new contents of the
/// registers end, which follow it; the first register that they go to; and how many were in use.
#[inline(always)]
const fn effect(number: usize) -> [usize; 5] {
    let row = 5 * number;
    [
        cell(EFFECTS, row),
        cell(EFFECTS, row + 1),
        cell(EFFECTS, row + 2),
        cell(EFFECTS, row + 3),
        cell(EFFECTS, row + 4),
    ]
}

#[inline(always)]
fn spell(held: &[u8; REGISTERS], piece: usize, read: u8) -> u8 {
    match cell(PIECES, piece) {
        BYTE_READ => read,
        byte @ 0..BYTE_READ => byte as u8,
        register => held.get(register - BYTE_READ - 1).copied().unwrap_or_default(),
    }
}

/// Writes what is left of an effect's output, and then moves the registers. It gives up if `output` is full.
#[inline(always)]
fn carry_out(
    machine: &mut Registers,
    number: usize,
    read: u8,
    output: &mut [u8],
    written: &mut usize,
) -> Option<()> {
    let [start, end, moves_end, mut register, used] = effect(number);
    for piece in start + machine.sent as usize..end {
        *output.get_mut(*written)? = spell(&machine.held, piece, read);
        *written += 1;
        machine.sent = machine.sent.wrapping_add(1);
    }
    machine.sent = 0;
    // A byte only ever moves to a lower register, so none is overwritten before it has moved.
    for piece in end..moves_end {
        *machine.held.get_mut(register)? = spell(&machine.held, piece, read);
        register += 1;
    }
    for unused in register..used {
        *machine.held.get_mut(unused)? = 0;
    }
    Some(())
}

#[inline(always)]
pub(crate) fn step_by_pieces(
    machine: &mut Registers,
    byte: u8,
    output: &mut [u8],
    written: &mut usize,
) -> Option<()> {
    let (target, number) = transition(machine.state, byte);
    carry_out(machine, number, byte, output, written)?;
    machine.state = target as State;
    Some(())
}

/// Gives the numbers of bytes read and written.
pub(crate) fn rewrite_by_steps(
    stored: &mut Registers,
    input: &[u8],
    output: &mut [u8],
) -> (usize, usize) {
    let mut machine = *stored;
    let mut read = 0;
    let mut written = 0;
    loop {
        if machine.sent == 0 {
            rewrite_quickly(&mut machine, input, &mut read, output, &mut written);
        }
        let Some(&byte) = input.get(read) else { break };
        let Some(()) = step_by_pieces(&mut machine, byte, output, &mut written) else { break };
        read += 1;
    }
    *stored = machine;
    (read, written)
}

/// Gives the number of bytes written, and whether that was all.
pub(crate) fn finish_by_steps(machine: &mut Registers, output: &mut [u8]) -> (usize, bool) {
    let mut written = 0;
    let is_done =
        carry_out(machine, cell(END_EFFECT, machine.state as usize), 0, output, &mut written)
            .is_some();
    if is_done {
        *machine = EMPTY_REGISTERS;
    }
    (written, is_done)
}

/// The sample's effects hold a byte, or write it between `<` and `>`.
#[test]
fn a_full_buffer_cuts_an_effect_short_and_nothing_is_lost() {
    let (mut machine, mut output, mut written) = (EMPTY_REGISTERS, [0; 3], 0);
    assert_eq!(carry_out(&mut machine, 0, b'7', &mut [], &mut written), Some(()));
    assert_eq!(carry_out(&mut machine, 1, b'x', &mut output[..2], &mut written), None);
    assert_eq!(carry_out(&mut machine, 1, b'x', &mut output, &mut written), Some(()));
    assert_eq!((&output, machine), (b"<7>", EMPTY_REGISTERS));
    assert_eq!(finish_by_steps(&mut machine, &mut output), (3, true));
}
