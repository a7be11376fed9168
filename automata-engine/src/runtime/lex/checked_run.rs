//! The longest match whose condition holds (trailing context), as a run that can be resumed.
//!
//! Wherever a rule matches, a check of its condition starts. The checks move in step with the run, so
//! no input is read twice, and the run is over as soon as no better candidate is left.

use super::verdicts::{Verdicts, candidate};
use crate::needs::always::{advance, read};
use crate::needs::checks::{FIRST_DECISION, HOLDS, MOST_CHECKS, OUTLOOK, is_invalid};
use crate::needs::dfa_runs::rule_of;
use crate::needs::growth::can_grow;
use crate::needs::rereading::BACKTRACK_LIMIT;
use crate::needs::rules::{NO_RULE, Rule};
use crate::needs::states::{DEAD, State, Symbol};
use crate::needs::tokens::is_cut_short;
use crate::runtime::slices::{cell, tail};
use crate::runtime::text::utf8::decode;

/// The bits of `OUTLOOK`.
const AT_END: usize = 1;
const AT_INVALID: usize = 2;

/// The symbol at a position and its width, or else the bit of `OUTLOOK` for why there is none.
#[inline(always)]
const fn look_ahead(input: &[u8], at: usize) -> Result<(Symbol, usize), usize> {
    if is_invalid(tail(input, at)) {
        return Err(AT_INVALID);
    }
    match read(input, at) {
        Some(found) => Ok(found),
        None => Err(AT_END),
    }
}

#[inline(always)]
pub(crate) const fn starts_no_character(rest: &[u8]) -> bool {
    ::core::matches!(*rest, [0x80..=0xFF, ..]) && decode(rest).is_none()
}

#[inline(always)]
pub(crate) const fn is_no_byte(_rest: &[u8]) -> bool {
    false
}

/// Whether a check holds where there is no symbol, for the reason that `look_ahead` gave.
#[inline(always)]
const fn holds_without_symbol(check: State, reason: usize) -> bool {
    cell(OUTLOOK, check as usize) & reason != 0
}

/// The first of the rules that match up to `end` whose check holds, if one does and that is soon known.
/// `decision` is what a scan has given for its rule.
#[inline(always)]
pub(crate) fn decide_by_checks(decision: Rule, input: &[u8], end: usize) -> Option<Rule> {
    if decision < FIRST_DECISION || decision == NO_RULE {
        return Some(decision);
    }
    let mut rank = 0;
    loop {
        let (mut check, rule) = candidate(decision, rank)?;
        let mut at = end;
        while check != HOLDS && check != DEAD {
            match look_ahead(input, at) {
                Ok(_) if at - end > BACKTRACK_LIMIT => return None,
                Ok((symbol, width)) => {
                    check = advance(check, symbol);
                    at += width;
                }
                Err(reason) => {
                    check = if holds_without_symbol(check, reason) { HOLDS } else { DEAD }
                }
            }
        }
        if check == HOLDS {
            return Some(rule);
        }
        rank += 1;
    }
}

/// A match that wins if its check holds, and no better one's does.
#[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
struct Candidate {
    rule: Rule,
    end: usize,
    /// The state in which the rule matched, and that in which its check started there.
    origin: State,
    entry: State,
    /// The state that its check has come to.
    check: State,
}

#[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
pub(crate) struct CheckedRun {
    at: usize,
    state: State,
    /// The best candidate whose check has held. At first it is no rule, at the token's start.
    best: Candidate,
    /// The better ones whose checks are still open, the best first. No two are in one state.
    open: [Candidate; MOST_CHECKS],
    open_count: usize,
    /// What earlier runs found out: at the token's start, and kept level with this run.
    inherited: Verdicts,
    level: Verdicts,
}

impl CheckedRun {
    /// A run from `at`, which is the position of `inherited`.
    pub(crate) const fn new(at: usize, state: State, inherited: Verdicts) -> Self {
        let best = Candidate { rule: NO_RULE, end: at, origin: state, entry: DEAD, check: DEAD };
        Self {
            at,
            state,
            best,
            open: [best; MOST_CHECKS],
            open_count: 0,
            inherited,
            level: inherited,
        }
    }

    /// Reads on, and says whether the token is known. It is not if more input could change it.
    pub(crate) fn proceed(&mut self, input: &[u8], is_last: bool) -> bool {
        while can_grow(self.state) || self.open_count > 0 {
            match look_ahead(input, self.at) {
                Ok((symbol, width)) => {
                    self.at += width;
                    self.level.catch_up(input, self.at);
                    self.take(symbol);
                }
                Err(AT_END) if !is_last => return false,
                Err(_) if !is_last && is_cut_short(tail(input, self.at)) => return false,
                Err(reason) => self.settle(reason),
            }
        }
        true
    }

    fn take(&mut self, symbol: Symbol) {
        let origin = advance(self.state, symbol);
        self.state = if self.level.failing.contains(origin) { DEAD } else { origin };
        let decision = rule_of(origin);
        if decision == NO_RULE && self.open_count == 0 {
            return;
        }
        let earlier = self.open;
        let earlier_count = ::core::mem::replace(&mut self.open_count, 0);
        // A new match is longer than every earlier one, so it comes first.
        let mut rank = 0;
        while let Some((entry, rule)) = candidate(decision, rank) {
            if self.offer(Candidate { rule, end: self.at, origin, entry, check: entry }) {
                return;
            }
            rank += 1;
        }
        for &one in earlier.get(..earlier_count).unwrap_or_default() {
            if self.offer(Candidate { check: advance(one.check, symbol), ..one }) {
                return;
            }
        }
    }

    /// Takes the next best candidate, and says whether it is sure to hold, so that no worse one matters.
    fn offer(&mut self, one: Candidate) -> bool {
        if one.check == HOLDS || self.level.holding.contains(one.check) {
            self.best = one;
            return true;
        }
        let mut is_needless = one.check == DEAD || self.level.failing.contains(one.check);
        for better in self.open.get(..self.open_count).unwrap_or_default() {
            is_needless |= better.check == one.check;
        }
        if let (false, Some(room)) = (is_needless, self.open.get_mut(self.open_count)) {
            *room = one;
            self.open_count += 1;
        }
        false
    }

    /// Ends the run where no symbol comes next.
    fn settle(&mut self, reason: usize) {
        for &one in self.open.get(..self.open_count).unwrap_or_default() {
            if holds_without_symbol(one.check, reason) {
                self.best = one;
                break;
            }
        }
        self.state = DEAD;
        self.open_count = 0;
    }

    /// The rule that wins, or `NO_RULE`, and where its match ends.
    pub(crate) const fn best(&self) -> (Rule, usize) {
        (self.best.rule, self.best.end)
    }

    /// How far the run has read.
    pub(crate) const fn reached(&self) -> usize {
        self.at
    }

    /// Whether the run has read so far past its token that it must not be repeated.
    const fn went_far(&self) -> bool {
        self.at - self.best.end > BACKTRACK_LIMIT
    }

    /// What the next run, which starts at `next`, may take for granted.
    pub(crate) fn memo_at(&self, input: &[u8], next: usize) -> Verdicts {
        let mut verdicts = self.inherited;
        verdicts.catch_up(input, self.best.end);
        if self.went_far() {
            // Nothing longer won, and nor did the rules ahead of the winner.
            verdicts.is_empty = false;
            verdicts.failing.insert(self.best.origin);
            let mut rank = 0;
            while let Some((entry, _)) = candidate(rule_of(self.best.origin), rank) {
                if entry == self.best.entry {
                    verdicts.holding.insert(entry);
                    break;
                }
                verdicts.failing.insert(entry);
                rank += 1;
            }
        }
        verdicts.catch_up(input, next);
        verdicts
    }

    /// Counts every position from `start` on.
    pub(crate) const fn rebase(&mut self, start: usize) {
        self.at -= start;
        self.best.end -= start;
        self.inherited.at -= start;
        self.level.at -= start;
        let mut index = 0;
        while index < self.open_count && index < MOST_CHECKS {
            self.open[index].end -= start;
            index += 1;
        }
    }
}

#[test]
fn a_second_run_stops_where_the_first_failed() {
    let input = [b'b'; 500];
    let mut first = CheckedRun::new(0, 0, Verdicts::none(0));
    assert!(!first.proceed(&input, false) && first.proceed(&input, true) && first.went_far());
    let mut second = CheckedRun::new(1, 0, first.memo_at(&input, 1));
    assert!(second.proceed(&input, false));
    assert_eq!((second.at, second.best.rule), (2, NO_RULE));
    assert_eq!(
        [0, 1, 2].map(|at| look_ahead(b"a\xC3", at)),
        [Ok((b'a', 1)), Err(AT_INVALID), Err(AT_END)]
    );
    assert!(!is_no_byte(b"\xC3"));
}
