//! Lexers: one machine for all rules, each state labelled with the rule that wins there.

#[cfg(feature = "machines")]
pub(crate) mod behind;
#[cfg(feature = "machines")]
mod chances;
#[cfg(feature = "machines")]
mod checks;
#[cfg(feature = "machines")]
pub(crate) mod condition;
#[cfg(feature = "machines")]
pub(crate) mod contextual;
#[cfg(feature = "machines")]
pub(crate) mod interpret;
#[cfg(feature = "machines")]
mod situation;

use std::ops::Range;

use crate::determinize::Purpose;
use crate::gather::{Gather, sort_by};
use crate::longest::Runs;
use crate::nfa::Nfa;
use crate::{Automaton, Budget, Dfa, Domain, Error, RuleId, Symbol};

/// Each example is a search of the whole machine.
const MOST_SHADOWED: usize = 50;

/// A minimal machine that finds the longest match of any rule, and then the earliest rule.
///
/// ```
/// use automata_core::{Budget, Lexer, Regex, RuleId, word};
///
/// let budget = Budget::default();
/// let dfa = |pattern| Regex::new(pattern)?.to_dfa(budget);
/// let lexer = Lexer::new(&[dfa("[a-z]+")?, dfa("if")?], budget)?;
/// assert_eq!(lexer.tokens(&word("if ")), [(Some(RuleId::new(0)), 0..2), (None, 2..3)]);
/// assert_eq!(lexer.shadowed_rules()[0].rule, RuleId::new(1));
/// # Ok::<(), automata_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Lexer {
    automaton: Automaton<Option<RuleId>>,
    shadowed: Vec<Shadowed>,
}

/// A rule that has words, all of which go to earlier rules.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Shadowed {
    /// The rule that never wins.
    pub rule: RuleId,
    /// A shortest word of that rule.
    pub example: Vec<Symbol>,
    /// The rule that takes the example.
    pub winner: RuleId,
    /// The rules that take its other words.
    pub other_winners: Vec<RuleId>,
}

impl Lexer {
    /// Builds the lexer for `rules`, which read text or bytes.
    pub fn new(rules: &[Dfa], budget: Budget) -> Result<Lexer, Error> {
        let domain =
            rules.iter().try_fold(Domain::Text, |domain, rule| domain.join(rule.domain()))?;
        let numbered = rules.iter().enumerate().map(|(index, rule)| (RuleId::new(index), rule));
        let matching = matching(domain, &numbered.collect_vec(), budget)?;
        let mut wins = vec![false; rules.len()];
        matching
            .labels
            .iter()
            .filter_map(|rules| rules.first())
            .for_each(|rule| wins[rule.index()] = true);
        let losers = (0..rules.len()).map(RuleId::new).filter(|rule| !wins[rule.index()]);
        let shadowed =
            losers.filter_map(|rule| shadow(&matching, rule)).take(MOST_SHADOWED).collect_vec();
        let automaton = matching.map_labels(|rules| rules.first().copied()).minimize();
        Ok(Lexer { automaton, shadowed })
    }

    /// The machine.
    pub fn automaton(&self) -> &Automaton<Option<RuleId>> {
        &self.automaton
    }

    /// The rules that earlier ones leave nothing to match, up to the first 50.
    pub fn shadowed_rules(&self) -> &[Shadowed] {
        &self.shadowed
    }

    /// The tokens of `input`, by symbol. Where no rule matches, one symbol goes with no rule.
    pub fn tokens(&self, input: &[Symbol]) -> Vec<(Option<RuleId>, Range<usize>)> {
        let mut runs = Runs::new(&self.automaton, input);
        let (mut tokens, mut start) = (Vec::new(), 0);
        while start < input.len() {
            let found = runs
                .longest(self.automaton.start(), start, |&rule, end| rule.filter(|_| end > start));
            let (rule, end) = found.map_or((None, start + 1), |(rule, end)| (Some(rule), end));
            tokens.push((rule, start..end));
            start = end;
        }
        tokens
    }
}

/// One machine for all the rules, each state labelled with those that match there, in order.
pub(crate) fn matching(
    domain: Domain,
    rules: &[(RuleId, &Dfa)],
    budget: Budget,
) -> Result<Automaton<Vec<RuleId>>, Error> {
    let mut nfa = Nfa::new(domain, budget);
    for &(id, rule) in rules {
        let accept = nfa.node()?;
        nfa.nodes[accept.index()].accepts = Some(id);
        let entry = nfa.embed(rule, accept)?;
        nfa.jump(Nfa::START, entry);
    }
    Ok(nfa.determinize(Purpose::Language, budget)?.map_labels(|verdict| verdict.rules))
}

fn shadow(matching: &Automaton<Vec<RuleId>>, rule: RuleId) -> Option<Shadowed> {
    let (example, state) = matching.shortest_to(|rules| rules.contains(&rule))?;
    let winner = matching.label(state)[0];
    let contested = matching.labels.iter().filter(|rules| rules.contains(&rule));
    let mut other_winners =
        contested.map(|rules| rules[0]).filter(|&other| other != winner).collect_vec();
    sort_by(&mut other_winners, Ord::cmp);
    other_winners.dedup();
    Some(Shadowed { rule, example, winner, other_winners })
}
