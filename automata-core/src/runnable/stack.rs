//! The arrays that a program needs at run time. They lie on the stack, so a program can be too large.

use crate::syntax::{Instruction, Program};

/// The most stack that a program's arrays may take.
pub(super) const MOST_BYTES: usize = 1 << 20;

const MOST_CHOICES: usize = 64;

const MOST_SAVES: usize = 128;

/// The size of a thread or a choice on a 64-bit target.
const ENTRY_BYTES: usize = 16;

/// The bytes of stack that the backtracker's and the Pike VM's arrays take.
pub fn of_search(program: &Program) -> usize {
    let entries = 2 * program.most_threads() + pending(program) + choices(program);
    entries * ENTRY_BYTES + program.state_count() / 8
}

/// The same for one step of the Pike VM from which so many threads come.
pub fn of_step(program: &Program, threads: usize) -> usize {
    (threads + pending(program)) * ENTRY_BYTES + program.state_count() / 8
}

/// Beside the waiting ways there is the one in hand, and a lazy repeat adds two at once.
pub fn pending(program: &Program) -> usize {
    program.most_pending + 2
}

/// Without a loop of more than one class, each instruction has at most one choice open.
pub fn choices(program: &Program) -> usize {
    let is_save = |instruction: &&Instruction| matches!(instruction, Instruction::Save { .. });
    // Each tag that is set keeps its old value among the choices.
    let saves = program.instructions.iter().filter(is_save).count().min(MOST_SAVES);
    let mut choices = 1;
    for (address, instruction) in program.instructions.iter().enumerate() {
        match *instruction {
            Instruction::Split { first, second } if first.max(second) > address => {
                return MOST_CHOICES + saves;
            }
            Instruction::Split { .. } | Instruction::Repeat { .. } => choices += 1,
            _ => {}
        }
    }
    choices.min(MOST_CHOICES) + saves
}
