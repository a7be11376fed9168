//! The stack of modes.

use crate::needs::actions::{MAX_DEPTH, Mode, goes_to, pops, pushes};
use crate::needs::rules::{NO_RULE, Rule};

/// The numbers after that of `NO_RULE` stand for the other errors.
pub(crate) const TOO_DEEP: Rule = NO_RULE + 1;
pub(crate) const NOTHING_TO_POP: Rule = NO_RULE + 2;
pub(crate) const UNCLOSED: Rule = NO_RULE + 3;

/// A position takes eight times the room of a mode, so a deep stack keeps only the outermost.
const MOST_OPENERS: usize = if MAX_DEPTH < 32 { MAX_DEPTH } else { 32 };

#[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
pub(crate) struct ModeStack {
    pub(crate) current: Mode,
    pub(crate) depth: usize,
    /// The modes to come back to, the outermost first.
    outer: [Mode; MAX_DEPTH],
    /// For each, where the token starts that has left it.
    openers: [usize; MOST_OPENERS],
    /// How many of those are to be told. That is `depth`, but it outlasts the input's end.
    opener_count: usize,
    /// How many bytes of a chunked input lie before its buffer.
    released: usize,
}

impl ModeStack {
    pub(crate) const MAIN: Self = Self {
        current: 0,
        depth: 0,
        outer: [0; MAX_DEPTH],
        openers: [0; MOST_OPENERS],
        opener_count: 0,
        released: 0,
    };

    /// That of the next token. The mode `main` is 0.
    #[inline(always)]
    pub(crate) const fn number(&self) -> usize {
        self.current as usize
    }

    /// Carries out the rule's action, and gives the rule back. If the stack does not allow it, the
    /// stack stays as it is, and an error comes back.
    #[inline(always)]
    pub(crate) fn act(&mut self, rule: Rule, start: usize) -> Rule {
        if let Some(inner) = pushes(rule) {
            let Some(room) = self.outer.get_mut(self.depth) else { return TOO_DEEP };
            *room = self.current;
            if let Some(opener) = self.openers.get_mut(self.depth) {
                *opener = self.released.wrapping_add(start);
            }
            self.depth += 1;
            self.opener_count = self.depth;
            self.current = inner as Mode;
        } else if pops(rule) {
            let Some(&outer) = self.outer.get(self.depth.wrapping_sub(1)) else {
                return NOTHING_TO_POP;
            };
            self.depth -= 1;
            self.opener_count = self.depth;
            self.current = outer;
        } else if let Some(other) = goes_to(rule) {
            self.current = other as Mode;
        }
        rule
    }

    /// The error for input that ends here, if it is one. It is given only once.
    #[inline(always)]
    pub(crate) fn close(&mut self) -> Option<Rule> {
        let outermost = *self.outer.first()?;
        if self.depth == 0 {
            return None;
        }
        self.current = outermost;
        self.depth = 0;
        Some(UNCLOSED)
    }

    pub(crate) fn opened_at(&self) -> &[usize] {
        self.openers.get(..self.opener_count).unwrap_or(&self.openers)
    }

    pub(crate) const fn forget_unclosed(&mut self) {
        self.opener_count = self.depth;
    }

    pub(crate) const fn rebase(&mut self, released: usize) {
        self.released = self.released.wrapping_add(released);
    }
}

/// Stands for the stack in a lexer that has no modes.
#[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
pub(crate) struct OneMode;

impl OneMode {
    pub(crate) const MAIN: Self = OneMode;

    #[inline(always)]
    pub(crate) const fn number(&self) -> usize {
        0
    }

    #[inline(always)]
    pub(crate) fn act(&mut self, rule: Rule, _start: usize) -> Rule {
        rule
    }

    #[inline(always)]
    pub(crate) fn close(&mut self) -> Option<Rule> {
        None
    }

    pub(crate) const fn forget_unclosed(&mut self) {}

    pub(crate) const fn rebase(&mut self, _released: usize) {}
}

#[test]
fn the_stack_has_two_ends() {
    use crate::runtime::sample::{POPPING, PUSHING};
    let mut modes = ModeStack::MAIN;
    assert_eq!(
        [POPPING, PUSHING, PUSHING, PUSHING].map(|rule| modes.act(rule, 7)),
        [NOTHING_TO_POP, PUSHING, PUSHING, TOO_DEEP]
    );
    assert_eq!((modes.act(POPPING, 8), modes.current, modes.depth), (POPPING, 1, 1));
    assert_eq!([modes.close(), modes.close()], [Some(UNCLOSED), None]);
    assert_eq!(modes.opened_at(), [7]);
}
