//! The race among a parser's rules for the message that starts at one place in a stream.
//!
//! One runner mostly follows all the rules. One with counts that overlaps another has its own. A runner
//! stops wherever a pattern ends, and those events are judged in order: by position, and then by rule. So
//! the winner does not depend on how much input is at hand.

use super::marks::Marker;
use super::rules::{Miss, NO_CANDIDATE, first_candidate};
use crate::needs::always::{advance, read};
use crate::needs::candidate_lists::{CANDIDATE_RULES, HAS_RIVALS, is_skip};
use crate::needs::dfa_runs::{accepts_at, rule_of};
use crate::needs::mark_commands::REGISTERS;
use crate::needs::receiving::{CAPACITY, Count, LIST_STATE, RUNNER_STARTS, RUNNERS, WORKS_AHEAD};
use crate::needs::rules::NO_RULE;
use crate::needs::states::{DEAD, State};
use crate::runtime::lex::runs::waits_for_more;
use crate::runtime::slices::{cell, head, tail};

#[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
pub(crate) struct Runner {
    /// It lies past the input while a counted field is still to come.
    at: Count,
    state: State,
}

impl Runner {
    /// Runs to the first event from `least_rule` at `least_at` on, and gives its rule. With none, the
    /// runner has died or waits for input.
    #[inline]
    fn next_event(&mut self, input: &[u8], least_at: usize, least_rule: usize) -> usize {
        let mut at = self.at as usize;
        let mut state = self.state;
        let mut rule = NO_CANDIDATE;
        while state != DEAD && at <= input.len() {
            if !HAS_RIVALS && accepts_at(state, input, at) {
                rule = cell(CANDIDATE_RULES, rule_of(state) as usize);
                break;
            }
            if at >= least_at && accepts_at(state, input, at) {
                rule = first_candidate(
                    rule_of(state) as usize,
                    if at == least_at { least_rule } else { 0 },
                );
                if rule != NO_CANDIDATE {
                    break;
                }
            }
            match read(input, at) {
                Some((symbol, width)) => {
                    state = advance(state, symbol);
                    at += width;
                }
                None if waits_for_more(state, tail(input, at)) => break,
                None => state = DEAD,
            }
        }
        *self = Runner { at: at as Count, state };
        rule
    }
}

#[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
pub(crate) struct Race {
    runners: [Runner; RUNNERS],
    /// The first event that has not been judged.
    least_at: Count,
    least_rule: Count,
    /// The end of the longest message that has been rejected or is too long, or else 0.
    failed_at: Count,
    has_rejected: bool,
}

/// The winner or why there is none, and the length of its message. That is 0 for `NoMatch`.
pub(crate) type Finish = (Result<usize, Miss>, usize);

impl Race {
    /// All zeros, so that a receiver in a `static` takes no flash.
    pub(crate) const BLANK: Race = Race {
        runners: [Runner { at: 0, state: 0 }; RUNNERS],
        least_at: 0,
        least_rule: 0,
        failed_at: 0,
        has_rejected: false,
    };

    #[inline(always)]
    pub(crate) fn new(input: &[u8], marker: &mut Marker) -> Race {
        let mut race = Race::BLANK;
        let mut index = 0;
        while index < RUNNERS {
            race.runners[index].state = cell(RUNNER_STARTS, index) as State;
            index += 1;
        }
        if WORKS_AHEAD {
            // A scan is quicker than steps are, and finds the marks too, but cannot be resumed.
            let found = marker.scan::<false, true>(input);
            if found.rule != NO_RULE {
                let state = cell(LIST_STATE, found.rule as usize) as State;
                race.runners[0] = Runner { at: found.end as Count, state };
            }
        }
        race
    }

    /// Goes on until the race is over, or needs more input.
    #[inline(always)]
    pub(crate) fn proceed(
        &mut self,
        input: &[u8],
        marker: &mut Marker,
        judge: &mut impl ::core::ops::FnMut(usize, &[u8], &mut [usize; REGISTERS]) -> Result<(), Miss>,
    ) -> Option<Finish> {
        loop {
            let mut leader: Option<(&mut Runner, usize)> = None;
            let mut is_any_alive = false;
            for runner in &mut self.runners {
                let rule =
                    runner.next_event(input, self.least_at as usize, self.least_rule as usize);
                is_any_alive |= runner.state != DEAD;
                let event = (runner.at, rule);
                let is_behind = leader.as_ref().is_some_and(|first| (first.0.at, first.1) < event);
                if rule != NO_CANDIDATE && !is_behind {
                    leader = Some((runner, rule));
                }
            }
            let Some((runner, rule)) = leader else {
                return self.without_winner(is_any_alive, input.len());
            };
            let length = runner.at as usize;
            if HAS_RIVALS {
                self.least_at = runner.at;
                self.least_rule = rule as Count + 1;
            }
            let message = head(input, length);
            let verdict = if is_skip(rule) {
                Ok(())
            } else {
                judge(rule, message, marker.marks_of(rule, message))
            };
            match verdict {
                Ok(()) if length > 0 => return Some((Ok(rule), length)),
                Err(Miss::Value(field)) if length > 0 => {
                    return Some((Err(Miss::Value(field)), length));
                }
                Err(Miss::Unfinished { at, state }) if at <= CAPACITY => {
                    *runner = Runner { at: at as Count, state }
                }
                Err(Miss::Unfinished { .. }) if !HAS_RIVALS => {
                    return Some((Err(Miss::TooLong), length));
                }
                _ if !HAS_RIVALS => return Some((Err(Miss::NoMatch), 0)),
                Err(Miss::Unfinished { .. }) => self.failed_at = runner.at,
                Err(Miss::Rejected) => {
                    self.failed_at = runner.at;
                    self.has_rejected = true;
                }
                _ => {}
            }
        }
    }

    #[inline(always)]
    fn without_winner(&self, is_any_alive: bool, held: usize) -> Option<Finish> {
        if is_any_alive && held < CAPACITY {
            return None;
        }
        let failed_at = if HAS_RIVALS { self.failed_at as usize } else { 0 };
        let length = if is_any_alive { CAPACITY } else { failed_at };
        let miss = match (HAS_RIVALS && self.has_rejected, length) {
            (true, _) => Miss::Rejected,
            (false, 0) => Miss::NoMatch,
            (false, _) => Miss::TooLong,
        };
        Some((Err(miss), length))
    }
}

/// The sample has one runner, and its rules 0 and 2 end after `ab`.
#[test]
fn a_rejected_message_leaves_the_race_to_later_and_longer_ones() {
    let finish = |input: &[u8], winner: (usize, usize)| {
        let mut judge = |rule, message: &[u8], _: &mut _| {
            if (rule, message.len()) == winner { Ok(()) } else { Err(Miss::Rejected) }
        };
        let marker = &mut { Marker::BLANK };
        format!("{:?}", Race::new(input, marker).proceed(input, marker, &mut judge))
    };
    assert_eq!(finish(b"aba", (2, 2)), "Some((Ok(2), 2))");
    assert_eq!(finish(b"aab", (0, 3)), "Some((Ok(0), 3))");
    assert_eq!(finish(b"aba", (0, 9)), "None");
    assert_eq!(finish(b"abx", (0, 9)), "Some((Err(Rejected), 2))");
    assert_eq!(finish(b"bbbb", (0, 9)), "Some((Err(TooLong), 4))");
    assert_eq!(finish(b"bx", (0, 9)), "Some((Err(NoMatch), 0))");
}
