//! What lies ahead of each instruction, by data-flow analysis. With it, states that differ only in
//! what can never matter again become one.

use super::{Address, Instruction, Program};
use crate::syntax::Look;

/// Each tag is a bit of a word.
pub(super) const MOST_TAGS: usize = u128::BITS as usize;

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Outlook {
    /// The tags whose present values could reach a match. The others will all be set again.
    pub(super) live_tags: u128,
    /// Whether any tag can still be set.
    pub(super) saves: bool,
    /// Whether an assertion can ask about the symbol behind, before another is read.
    pub(super) looks_behind: bool,
}

impl Outlook {
    fn or(self, other: Outlook) -> Outlook {
        Outlook {
            live_tags: self.live_tags | other.live_tags,
            saves: self.saves | other.saves,
            looks_behind: self.looks_behind | other.looks_behind,
        }
    }
}

/// A least fixed point, by address.
pub(super) fn outlooks(program: &Program) -> Vec<Outlook> {
    let mut outlooks = vec![Outlook::default(); program.instructions.len()];
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for (address, &instruction) in program.instructions.iter().enumerate() {
            let outlook = before(instruction, &|next| outlooks[next]);
            has_changed |= outlook != outlooks[address];
            outlooks[address] = outlook;
        }
    }
    outlooks
}

fn before(instruction: Instruction, after: &dyn Fn(Address) -> Outlook) -> Outlook {
    match instruction {
        Instruction::Match => Outlook { live_tags: u128::MAX, saves: false, looks_behind: false },
        Instruction::Read { next, .. } => Outlook { looks_behind: false, ..after(next) },
        Instruction::Repeat { next, .. } => after(next),
        Instruction::Split { first, second } => after(first).or(after(second)),
        Instruction::Look { look: Look::End | Look::EndLF, next } => after(next),
        Instruction::Look { next, .. } => Outlook { looks_behind: true, ..after(next) },
        Instruction::Save { tag, next } => {
            let live_tags = after(next).live_tags & !(1 << tag.index());
            Outlook { live_tags, saves: true, ..after(next) }
        }
    }
}
