//! The arrays that a program needs at run time. They lie on the stack, so a program can be too large.

use crate::syntax::{Instruction, Program};

/// The most stack that a program's arrays may take.
pub(super) const MOST_BYTES: usize = 1 << 20;

const MOST_CHOICES: usize = 64;

const MOST_SAVES: usize = 128;

const MOST_REMEMBERED_RUNS: usize = 256;

const MOST_BYTES_OF_TAGS: usize = 64 << 10;
const TAG_BYTES: usize = 8;

/// The size of a thread or a choice on a 64-bit target.
const ENTRY_BYTES: usize = 16;

/// The bytes of stack that the backtracker's and the Pike VM's arrays take.
pub fn of_search(program: &Program) -> usize {
    let entries = 2 * program.most_threads() + pending(program) + choices(program);
    entries * ENTRY_BYTES + program.state_count() / 8
}

/// The same with what only makes finding the groups quicker, and so gives way before the limit.
pub fn of_groups(program: &Program) -> usize {
    let tags = 2 * program.most_threads() * tags_per_pass(program) * TAG_BYTES;
    of_search(program) + tags + remembered_runs(program) * ENTRY_BYTES
}

/// How many tags each thread of the Pike VM carries.
pub fn tags_per_pass(program: &Program) -> usize {
    let room = MOST_BYTES_OF_TAGS / (2 * program.most_threads().max(1) * TAG_BYTES);
    program.tag_count.min(room.max(1))
}

/// For how many instructions the backtracker remembers a run. It does for groups, if there is no loop.
pub fn remembered_runs(program: &Program) -> usize {
    let is_wanted = program.tag_count > 0 && program.instructions.len() <= MOST_REMEMBERED_RUNS;
    if is_wanted && !has_loop(program) { program.instructions.len() } else { 0 }
}

/// Whether it has a loop of more than one class.
fn has_loop(program: &Program) -> bool {
    let leads_back = |(address, instruction): (usize, &Instruction)| matches!(*instruction, Instruction::Split { first, second } if first.max(second) > address);
    program.instructions.iter().enumerate().any(leads_back)
}

/// The bytes for one step of the Pike VM from which so many threads come.
pub fn of_step(program: &Program, threads: usize) -> usize {
    (threads + pending(program)) * ENTRY_BYTES + program.state_count() / 8
}

/// Beside the waiting ways there is the one in hand, and a lazy repeat adds two at once. Each tag that
/// is set keeps its old value among them.
pub fn pending(program: &Program) -> usize {
    program.most_pending + 2 + saves(program)
}

fn saves(program: &Program) -> usize {
    program.instructions.iter().filter(|one| matches!(one, Instruction::Save { .. })).count()
}

/// Without a loop of more than one class, each instruction has at most one choice open.
pub fn choices(program: &Program) -> usize {
    let is_choice =
        |one: &&Instruction| matches!(one, Instruction::Split { .. } | Instruction::Repeat { .. });
    let open = if has_loop(program) {
        MOST_CHOICES
    } else {
        1 + program.instructions.iter().filter(is_choice).count()
    };
    // Each tag that is set keeps its old value among the choices.
    open.min(MOST_CHOICES) + saves(program).min(MOST_SAVES)
}
