//! Finding the rules with conditions that can never win.
//!
//! A rule wins if some input follows one of its words on which its own check holds, while those of the
//! earlier rules, and of every longer match, fail. That is a search through the product of all those.

use super::checks::{Checks, Outlook};
use super::situation::{Candidate, Situation, candidates};
use super::{MOST_SHADOWED, Shadowed};
use crate::budget::Meter;
use crate::gather::{Gather, sort_by};
use crate::hash::Set;
use crate::{Alphabet, Automaton, Budget, ClassId, Error, RuleId, StateId, Symbol};

/// How a contest stands after some of the input that follows the word.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Contest {
    /// The state of the longer matches.
    token: StateId,
    must_hold: StateId,
    /// Sorted.
    must_fail: Vec<StateId>,
}

/// The rules that always lose, and those whose conditions never hold.
pub(super) fn losers(
    situations: &[Situation<'_>],
    checks: &Checks,
    rule_count: usize,
    budget: Budget,
) -> Result<(Vec<Shadowed>, Vec<RuleId>), Error> {
    let mut meter = budget.meter();
    let mut wins = vec![false; rule_count];
    let mut has_words = vec![false; rule_count];
    for situation in situations {
        let matching = situation.matching;
        let common =
            Alphabet::common(&[matching.alphabet(), checks.automaton.alphabet()], &mut meter)?;
        let columns = common
            .within(matching.alphabet())
            .into_iter()
            .zip(common.within(checks.automaton.alphabet()))
            .collect_vec();
        for state in matching.states() {
            matching.label(state).iter().for_each(|rule| has_words[rule.index()] = true);
            let listed = candidates(matching.label(state), situation.kind, checks);
            for (rank, Candidate { check, rule }) in listed.iter().enumerate() {
                if !wins[rule.index()] {
                    let must_fail =
                        listed[..rank].iter().map(|earlier| earlier.check).collect_vec();
                    let contest = Contest { token: state, must_hold: *check, must_fail };
                    // A rule is given the benefit of the doubt if the search takes too long.
                    wins[rule.index()] =
                        can_be_won(contest, situation, checks, &columns, &mut meter)
                            .unwrap_or(true);
                }
            }
        }
    }

    let (mut shadowed, mut impossible) = (Vec::new(), Vec::new());
    let losers = (0..rule_count).filter(|&rule| has_words[rule] && !wins[rule]);
    for rule in losers.map(RuleId::new).take(MOST_SHADOWED) {
        match situations.iter().find_map(|situation| defeat(rule, situation, checks)) {
            Some(example) => shadowed.push(example),
            None => impossible.push(rule),
        }
    }
    Ok((shadowed, impossible))
}

fn can_be_won(
    first: Contest,
    situation: &Situation<'_>,
    checks: &Checks,
    columns: &[(ClassId, ClassId)],
    meter: &mut Meter,
) -> Result<bool, Error> {
    let automaton = &checks.automaton;
    let mut seen = Set::default();
    let mut pending = vec![first];
    while let Some(contest) = pending.pop() {
        let is_won = |holds: fn(&Outlook) -> bool| {
            holds(automaton.label(contest.must_hold))
                && !contest.must_fail.iter().any(|&rival| holds(automaton.label(rival)))
        };
        if is_won(|outlook| outlook.at_end) || is_won(|outlook| outlook.at_invalid) {
            return Ok(true);
        }
        for &(token_class, check_class) in columns {
            meter.spend(64 + 8 * contest.must_fail.len())?;
            let token = situation.matching.next(contest.token, token_class);
            let longer = situation
                .matching
                .label(token)
                .iter()
                .map(|&rule| checks.entry(situation.kind, rule));
            let mut must_fail = contest
                .must_fail
                .iter()
                .map(|&rival| automaton.next(rival, check_class))
                .chain(longer)
                .collect_vec();
            must_fail.retain(|rival| !rival.is_dead());
            sort_by(&mut must_fail, Ord::cmp);
            must_fail.dedup();
            let next = Contest {
                token,
                must_hold: automaton.next(contest.must_hold, check_class),
                must_fail,
            };
            let is_lost = next.must_hold.is_dead() || next.must_fail.contains(&checks.holds());
            if !is_lost && seen.insert(next.clone()) {
                pending.push(next);
            }
        }
    }
    Ok(false)
}

/// A shortest word of the rule with a shortest context that suits it, and who wins there instead.
fn defeat(rule: RuleId, situation: &Situation<'_>, checks: &Checks) -> Option<Shadowed> {
    let (word, _) = situation.matching.shortest_to(|rules| rules.contains(&rule))?;
    let own_check =
        Automaton { starts: vec![checks.entry(situation.kind, rule)], ..checks.automaton.clone() };
    let (context, _) = own_check.shortest_to(|outlook| outlook.at_end)?;
    let input = [word, context].concat();

    let holds = |rule: RuleId, rest: &[Symbol]| {
        let entry = checks.entry(situation.kind, rule);
        let last = rest.iter().fold(entry, |state, &symbol| checks.automaton.step(state, symbol));
        checks.automaton.label(last).at_end
    };
    let mut state = situation.matching.start();
    let mut best = None;
    for (at, &symbol) in input.iter().enumerate() {
        state = situation.matching.step(state, symbol);
        let winner =
            situation.matching.label(state).iter().find(|&&other| holds(other, &input[at + 1..]));
        best = winner.map(|&winner| (winner, at + 1)).or(best);
    }
    let (winner, end) = best?;
    Some(Shadowed { rule, example: input[..end].to_vec(), winner, other_winners: Vec::new() })
}
