//! The stack of modes.

use crate::runtime::generated::{MAX_DEPTH, Mode, NO_RULE, Rule, goes_to, pops, pushes};

/// The numbers after that of `NO_RULE` stand for the other errors.
pub(crate) const TOO_DEEP: Rule = NO_RULE + 1;
pub(crate) const NOTHING_TO_POP: Rule = NO_RULE + 2;
pub(crate) const UNCLOSED: Rule = NO_RULE + 3;

#[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
pub(crate) struct Modes {
    pub(crate) current: Mode,
    pub(crate) depth: usize,
    /// The modes to come back to, the outermost first.
    outer: [Mode; MAX_DEPTH],
}

impl Modes {
    pub(crate) const MAIN: Self = Self { current: 0, depth: 0, outer: [0; MAX_DEPTH] };

    /// Carries out the rule's action, and gives the rule back. If the stack does not allow it, the
    /// stack stays as it is, and an error comes back.
    #[inline(always)]
    pub(crate) fn act(&mut self, rule: Rule) -> Rule {
        if let Some(inner) = pushes(rule) {
            let Some(room) = self.outer.get_mut(self.depth) else { return TOO_DEEP };
            *room = self.current;
            self.depth += 1;
            self.current = inner as Mode;
        } else if pops(rule) {
            let Some(&outer) = self.outer.get(self.depth.wrapping_sub(1)) else {
                return NOTHING_TO_POP;
            };
            self.depth -= 1;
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
}

#[test]
fn the_stack_has_two_ends() {
    use crate::runtime::generated::{POPPING, PUSHING};
    let mut modes = Modes::MAIN;
    assert_eq!(
        [POPPING, PUSHING, PUSHING, PUSHING].map(|rule| modes.act(rule)),
        [NOTHING_TO_POP, PUSHING, PUSHING, TOO_DEEP]
    );
    assert_eq!((modes.act(POPPING), modes.current, modes.depth), (POPPING, 1, 1));
    assert_eq!([modes.close(), modes.close()], [Some(UNCLOSED), None]);
}
