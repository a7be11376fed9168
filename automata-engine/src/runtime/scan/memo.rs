//! The failure memo, which keeps repeated longest matches linear (Reps, "Maximal-munch tokenization
//! in linear time").
//!
//! With the rules `a+b` and `a`, a run over `aaaa…` reads to the end in search of a `b`, gives back
//! all but one `a`, and the next run does the same: quadratic time. But the machine is deterministic.
//! If a run was in some state at some position and accepted nothing after that, then a later run
//! that comes to the same state at the same position can stop.
//!
//! Reps keeps a table of all such pairs. With no allocator, this keeps one column of it: the failed
//! states at one position. The next column follows by stepping each of them over the next symbol,
//! so a run carries the set along beside its own state.
//!
//! A run records its state only once it has read `BACKTRACK_LIMIT` bytes past its last acceptance.
//! Shorter failures are cheap to repeat, and it mostly takes a cycle to get that far, so the set stays
//! small.
//!
//! So beyond that limit, a run reads in vain only through pairs of a state and a position that have not
//! failed before. There are no more of those than states times positions, and a step moves at most all
//! the states. The time is linear in the input, with the square of the states as its worst factor.

use crate::needs::always::{advance, read};
use crate::needs::dfa_runs::{MEMO_WORDS, accepts_at, rule_of};
use crate::needs::rereading::BACKTRACK_LIMIT;
use crate::needs::rules::{NO_RULE, Rule};
use crate::needs::states::{DEAD, State};
use crate::runtime::bits::{has_bit, next_bit, set_bit};

/// One column of Reps's memo: the states from which nothing is accepted beyond a position.
#[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
pub(crate) struct Failures {
    pub(crate) at: usize,
    /// A bit for each state.
    states: [u32; MEMO_WORDS],
}

impl Failures {
    pub(crate) const fn none(at: usize) -> Self {
        Self { at, states: [0; MEMO_WORDS] }
    }

    #[inline]
    fn insert(&mut self, state: State) {
        if state != DEAD {
            set_bit(&mut self.states, state as usize);
        }
    }

    /// Steps the failed states on to `at`, unless they are already there or beyond.
    #[inline]
    pub(crate) fn catch_up(&mut self, input: &[u8], at: usize) {
        while self.at < at {
            let (symbol, width) = match read(input, self.at) {
                Some(found) if self.states != [0; MEMO_WORDS] => found,
                _ => {
                    *self = Self::none(at);
                    return;
                }
            };
            let mut next = Self::none(self.at + width);
            let mut from = 0;
            while let Some(state) = next_bit(&self.states, from) {
                next.insert(advance(state as State, symbol));
                from = state + 1;
            }
            *self = next;
        }
    }
}

/// A run that can be resumed, and that stops where an earlier one is known to have failed.
#[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
pub(crate) struct Attempt {
    pub(crate) at: usize,
    pub(crate) state: State,
    /// The last rule to accept, and where its match ends.
    pub(crate) rule: Rule,
    pub(crate) end: usize,
    /// The failures of earlier runs, kept level with this one.
    pub(crate) inherited: Failures,
    /// The failures to hand to the next run.
    pub(crate) for_next: Failures,
    /// Whether `for_next` holds this run's own state. Until it does, it follows `inherited`.
    has_recorded: bool,
}

impl Attempt {
    pub(crate) const fn new(at: usize, state: State, inherited: Failures) -> Self {
        let for_next = inherited;
        Self { at, state, rule: NO_RULE, end: at, inherited, for_next, has_recorded: false }
    }

    /// Reads until the run dies or no whole symbol is left.
    pub(crate) fn proceed(&mut self, input: &[u8], haystack: &[u8]) {
        while self.state != DEAD {
            if accepts_at(self.state, haystack, self.at) {
                self.rule = rule_of(self.state);
                self.end = self.at;
                // A state recorded before this point was no failure after all.
                self.for_next = self.inherited;
                self.has_recorded = false;
            }
            self.inherited.catch_up(input, self.at);
            // The inherited column can lie ahead, and then says nothing until the run gets there.
            if self.inherited.at == self.at {
                self.record();
                if has_bit(&self.inherited.states, self.state as usize) {
                    self.state = DEAD;
                    break;
                }
            }
            let Some((symbol, width)) = read(input, self.at) else { break };
            self.state = advance(self.state, symbol);
            self.at += width;
        }
    }

    /// Adds this run's state to the failures for the next, once it has read far enough in vain.
    #[inline]
    fn record(&mut self) {
        if self.has_recorded {
            return;
        }
        self.for_next = self.inherited;
        if self.at - self.end >= BACKTRACK_LIMIT {
            self.for_next.insert(self.state);
            self.has_recorded = true;
        }
    }
}

#[test]
fn a_second_run_stops_where_the_first_failed() {
    let input = [b'b'; 500];
    let mut first = Attempt::new(0, 0, Failures::none(0));
    first.proceed(&input, &input);
    let mut second = Attempt::new(1, 0, first.for_next);
    second.proceed(&input, &input);
    assert_eq!((first.at, second.at, second.rule), (500, BACKTRACK_LIMIT, NO_RULE));
}

#[test]
fn a_late_acceptance_is_no_failure() {
    let input = [&[b'b'; 500][..], b"ab"].concat();
    let mut first = Attempt::new(0, 0, Failures::none(0));
    first.proceed(&input, &input);
    let mut second = Attempt::new(1, 0, first.for_next);
    second.proceed(&input, &input);
    assert_eq!((first.end, second.end), (502, 502));
}
