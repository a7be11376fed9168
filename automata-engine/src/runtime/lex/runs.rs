//! The runs of a lexer that checks nothing after a match. `CheckedRun` explains their methods.

use crate::needs::always::{advance, can_continue, read};
use crate::needs::dfa_runs::{accepts_at, rule_of};
use crate::needs::growth::can_grow;
use crate::needs::rules::{NO_RULE, Rule};
use crate::needs::states::{DEAD, State};
use crate::runtime::scan::memo::{Attempt, Failures};
use crate::runtime::slices::tail;

/// Whether more input could take a run further than `unread`, which holds no whole symbol.
pub(crate) fn waits_for_more(state: State, unread: &[u8]) -> bool {
    can_grow(state) && (unread.is_empty() || can_continue(state, unread, DEAD))
}

/// For rules that never read far in vain, so that nothing is worth remembering.
#[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
pub(crate) struct NoMemo;

impl NoMemo {
    pub(crate) const fn none(_at: usize) -> Self {
        NoMemo
    }
}

/// The run of such rules.
#[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
pub(crate) struct PlainRun {
    at: usize,
    state: State,
    /// The last rule to accept, and where its match ends.
    rule: Rule,
    end: usize,
}

impl PlainRun {
    pub(crate) const fn new(at: usize, state: State, _: NoMemo) -> Self {
        Self { at, state, rule: NO_RULE, end: at }
    }

    pub(crate) fn proceed(&mut self, input: &[u8], is_last: bool) -> bool {
        while self.state != DEAD {
            if accepts_at(self.state, input, self.at) {
                self.rule = rule_of(self.state);
                self.end = self.at;
            }
            let Some((symbol, width)) = read(input, self.at) else { break };
            self.state = advance(self.state, symbol);
            self.at += width;
        }
        is_last || !waits_for_more(self.state, tail(input, self.at))
    }

    pub(crate) const fn best(&self) -> (Rule, usize) {
        (self.rule, self.end)
    }

    pub(crate) const fn reached(&self) -> usize {
        self.at
    }

    pub(crate) fn memo_at(&self, _input: &[u8], _next: usize) -> NoMemo {
        NoMemo
    }

    pub(crate) const fn rebase(&mut self, start: usize) {
        self.at -= start;
        self.end -= start;
    }
}

/// A run under the failure memo.
#[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
pub(crate) struct MemoRun {
    attempt: Attempt,
}

impl MemoRun {
    pub(crate) const fn new(at: usize, state: State, inherited: Failures) -> Self {
        Self { attempt: Attempt::new(at, state, inherited) }
    }

    pub(crate) fn proceed(&mut self, input: &[u8], is_last: bool) -> bool {
        self.attempt.proceed(input, input);
        is_last || !waits_for_more(self.attempt.state, tail(input, self.attempt.at))
    }

    pub(crate) const fn best(&self) -> (Rule, usize) {
        (self.attempt.rule, self.attempt.end)
    }

    pub(crate) const fn reached(&self) -> usize {
        self.attempt.at
    }

    pub(crate) fn memo_at(&self, input: &[u8], next: usize) -> Failures {
        let mut failures = self.attempt.for_next;
        failures.catch_up(input, next);
        failures
    }

    pub(crate) const fn rebase(&mut self, start: usize) {
        self.attempt.at -= start;
        self.attempt.end -= start;
        self.attempt.inherited.at -= start;
        self.attempt.for_next.at -= start;
    }
}

#[test]
fn both_runs_wait_for_a_character_that_could_go_on() {
    let mut plain = PlainRun::new(1, 0, NoMemo::none(1));
    let mut with_memo = MemoRun::new(1, 0, Failures::none(1));
    for (input, is_known) in [(&b"xab"[..], false), (b"xab\xC3", false), (b"xab\xC3\xA8", true)] {
        assert_eq!([plain.proceed(input, false), with_memo.proceed(input, false)], [is_known; 2]);
    }
    plain.rebase(1);
    with_memo.rebase(1);
    assert_eq!([plain.best(), with_memo.best()], [(0, 2); 2]);
    assert_eq!([plain.reached(), with_memo.reached()], [4; 2]);
}
