//! The rules that are in the running at some point of a token.

use super::checks::Checks;
use crate::gather::PushAll;
use crate::{Automaton, RuleId, StateId};

/// A rule that matches the input so far, and wins if its check holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Candidate {
    /// The state in which its check starts.
    pub check: StateId,
    /// The rule.
    pub rule: RuleId,
}

/// The rules of one mode, after one kind of what can precede a token.
pub(super) struct Situation<'a> {
    pub(super) matching: &'a Automaton<Vec<RuleId>>,
    pub(super) kind: usize,
}

/// The rules that could win, of those that match. None after one that is sure to hold can.
pub(super) fn candidates(rules: &[RuleId], kind: usize, checks: &Checks) -> Vec<Candidate> {
    let mut candidates = Vec::new();
    for &rule in rules {
        let check = checks.entry(kind, rule);
        candidates.push_all((!check.is_dead()).then_some(Candidate { check, rule }));
        if check == checks.holds() {
            break;
        }
    }
    candidates
}
