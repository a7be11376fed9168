//! The memo that keeps lexing linear when rules have conditions.
//!
//! It is the failure memo of `scan/memo.rs`, which remembers successes too. With the rule
//! `a if before("a*b")`, the check after each `a` of `aaaa…b` would read on to the `b`. But once one
//! check has held, any other that comes to the same state at the same position will hold too.
//!
//! A state that reads tokens fails if no rule wins from it any later. So all the checks that it
//! would start fail too, and stepping it adds those.

use crate::needs::always::{advance, read};
use crate::needs::checks::{CANDIDATES, DECISIONS, FIRST_DECISION, HOLDS};
use crate::needs::dfa_runs::{MEMO_WORDS, rule_of};
use crate::needs::rules::Rule;
use crate::needs::states::{DEAD, State, Symbol};
use crate::runtime::bits::{has_bit, next_bit, set_bit};
use crate::runtime::slices::cell;

/// One of the rules that match in a state, the preferred one first, and where its check starts.
///
/// `decision` is the state's `rule_of`. Below `FIRST_DECISION` that is one rule, which needs no check.
#[inline(always)]
pub(crate) const fn candidate(decision: Rule, rank: usize) -> Option<(State, Rule)> {
    let Some(row) = decision.checked_sub(FIRST_DECISION) else {
        return if rank == 0 { Some((HOLDS, decision)) } else { None };
    };
    let index = cell(DECISIONS, row as usize) + rank;
    if index >= cell(DECISIONS, row as usize + 1) {
        return None;
    }
    Some((cell(CANDIDATES, 2 * index) as State, cell(CANDIDATES, 2 * index + 1) as Rule))
}

/// A bit for each live state.
#[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
pub(crate) struct StateSet {
    words: [u32; MEMO_WORDS],
}

impl StateSet {
    const EMPTY: Self = Self { words: [0; MEMO_WORDS] };

    #[inline]
    pub(crate) fn insert(&mut self, state: State) {
        if state != DEAD {
            set_bit(&mut self.words, state as usize);
        }
    }

    #[inline]
    pub(crate) fn contains(&self, state: State) -> bool {
        has_bit(&self.words, state as usize)
    }

    /// Where the states go on a symbol, together with the checks that start there.
    fn after(&self, symbol: Symbol) -> Self {
        let mut next = Self::EMPTY;
        let mut from = 0;
        while let Some(state) = next_bit(&self.words, from) {
            let target = advance(state as State, symbol);
            next.insert(target);
            let mut rank = 0;
            while let Some((check, _)) = candidate(rule_of(target), rank) {
                next.insert(check);
                rank += 1;
            }
            from = state + 1;
        }
        next
    }
}

/// The states whose fate is known at one position.
#[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
pub(crate) struct Verdicts {
    pub(crate) at: usize,
    pub(crate) failing: StateSet,
    pub(crate) holding: StateSet,
    pub(crate) is_empty: bool,
}

impl Verdicts {
    pub(crate) const fn none(at: usize) -> Self {
        Self { at, failing: StateSet::EMPTY, holding: StateSet::EMPTY, is_empty: true }
    }

    /// Steps the states on to `at`.
    #[inline]
    pub(crate) fn catch_up(&mut self, input: &[u8], at: usize) {
        while self.at < at && !self.is_empty {
            let Some((symbol, width)) = read(input, self.at) else {
                *self = Self::none(at);
                break;
            };
            self.at += width;
            self.failing = self.failing.after(symbol);
            self.holding = self.holding.after(symbol);
            self.is_empty = self.failing.words == StateSet::EMPTY.words
                && self.holding.words == StateSet::EMPTY.words;
        }
        self.at = at;
    }
}

#[test]
fn verdicts_follow_the_input_until_their_states_die() {
    let mut verdicts = Verdicts { is_empty: false, ..Verdicts::none(0) };
    verdicts.holding.insert(0);
    verdicts.catch_up(b"bax", 2);
    assert!(
        verdicts.holding.contains(1)
            && !verdicts.holding.contains(0)
            && !verdicts.failing.contains(1)
    );
    verdicts.catch_up(b"bax", 3);
    assert!(verdicts.is_empty);
}
