//! Conditions as one automaton over the input that follows a token (trailing context).
//!
//! Once what precedes the token is known, a condition is a regular language of what can follow it. Its
//! machine is the product of those of its tests. Minimizing then leaves the dead state for "fails,
//! whatever follows", and one state for "holds, whatever follows".

use super::behind::Behind;
use super::condition::{Condition, Test};
use crate::explore::Explorer;
use crate::gather::Gather;
use crate::{Alphabet, Automaton, Budget, ClassId, Dfa, Domain, Error, RuleId, StateId};

/// Whether a condition holds if no symbol comes next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Outlook {
    /// At the input's end.
    pub at_end: bool,
    /// At a byte that is part of no character.
    pub at_invalid: bool,
}

/// The conditions of all of a lexer's rules.
pub(super) struct Checks {
    pub(super) automaton: Automaton<Outlook>,
    rule_count: usize,
}

/// How far one test has come.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Progress {
    Answered(bool),
    /// `before`, in this state of its language.
    Reading(StateId),
    /// `at_end`, with nothing read.
    Waiting,
}

/// The language of a `before`, with its class for each class of the common alphabet.
struct Language {
    dfa: Dfa,
    columns: Vec<ClassId>,
}

impl Language {
    fn progress(&self, state: StateId) -> Progress {
        match (state.is_dead(), *self.dfa.label(state)) {
            (false, false) => Progress::Reading(state),
            (_, accepts) => Progress::Answered(accepts),
        }
    }
}

impl Checks {
    pub(super) fn new(
        conditions: &[&Condition],
        behind: &Behind,
        domain: &Domain,
        budget: Budget,
    ) -> Result<Checks, Error> {
        let mut explorer: Explorer<(usize, Vec<Progress>)> = Explorer::new(budget);
        // The first start is that of a condition that always holds.
        let always = Condition::ALWAYS;
        let conditions = [&[&always], conditions].concat();
        let tests = conditions.iter().map(|condition| condition.tests()).collect_vec();
        let mut languages: Vec<Vec<Option<Language>>> = Vec::new();
        for own in &tests {
            let language = |test: &&Test| match test {
                Test::Before(dfa) => Ok(Some(Language {
                    dfa: dfa.clone().widen(domain, budget)?,
                    columns: Vec::new(),
                })),
                _ => Ok(None),
            };
            languages.push(own.iter().map(language).collect::<Result<_, Error>>()?);
        }
        let whole = Alphabet::split(domain, &[], &mut explorer.worklist.meter)?.0;
        let alphabets =
            languages.iter().flatten().flatten().map(|language| language.dfa.alphabet());
        let alphabet = Alphabet::common(
            &alphabets.chain([&whole]).collect_vec(),
            &mut explorer.worklist.meter,
        )?;
        for language in languages.iter_mut().flatten().flatten() {
            language.columns = alphabet.within(language.dfa.alphabet());
        }

        explorer.worklist.meter.spend(behind.kind_count() * conditions.len() * 16)?;
        let mut starts = vec![Some((0, Vec::new()))];
        for example in &behind.examples {
            for number in 1..conditions.len() {
                let start = |(test, language): (&&Test, &Option<Language>)| match language {
                    Some(language) => Some(language.progress(language.dfa.start())),
                    None => {
                        Some((*example)?.answer(test).map_or(Progress::Waiting, Progress::Answered))
                    }
                };
                let progress: Option<Vec<_>> =
                    tests[number].iter().zip(&languages[number]).map(start).collect();
                starts.push(example.and(progress).map(|progress| (number, progress)));
            }
        }

        let product = explorer.run(alphabet.clone(), starts, |(number, progress), explorer| {
            for class in alphabet.classes() {
                let step = |(progress, language): (&Progress, &Option<Language>)| match (
                    *progress, language,
                ) {
                    (Progress::Reading(state), Some(language)) => {
                        language.progress(language.dfa.next(state, language.columns[class.index()]))
                    }
                    (other, _) => Progress::Answered(other == Progress::Answered(true)),
                };
                explorer.worklist.meter.spend(progress.len())?;
                explorer.go(Some((
                    *number,
                    progress.iter().zip(&languages[*number]).map(step).collect_vec(),
                )))?;
            }
            let holds = |is_end: bool| {
                let answer = |one: &Progress| {
                    *one == Progress::Answered(true) || (is_end && *one == Progress::Waiting)
                };
                conditions[*number].holds(&mut progress.iter().map(answer))
            };
            // No byte is invalid to a lexer of bytes, so that case must not keep states apart.
            Ok(Outlook { at_end: holds(true), at_invalid: holds(*domain == Domain::Bytes) })
        })?;
        Ok(Checks { automaton: product.minimize(), rule_count: conditions.len() - 1 })
    }

    /// The state of a condition that is sure to hold.
    pub(super) fn holds(&self) -> StateId {
        self.automaton.starts[0]
    }

    /// Where each rule's check starts, after one kind of what can precede a token.
    pub(super) fn entries(&self, kind: usize) -> &[StateId] {
        &self.automaton.starts[1 + kind * self.rule_count..][..self.rule_count]
    }

    pub(super) fn entry(&self, kind: usize, rule: RuleId) -> StateId {
        self.entries(kind)[rule.index()]
    }
}
