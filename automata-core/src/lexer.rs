//! Lexers: one machine for all rules, each state labelled with the rule that wins there.

use std::collections::BTreeSet;

use crate::determinize::Purpose;
use crate::nfa::Nfa;
use crate::{Automaton, Budget, Dfa, Domain, Error, RuleId, Symbol};

/// A minimal machine that finds the longest match of any rule, and then the earliest rule.
///
/// ```
/// use automata_core::{Budget, Lexer, Regex, RuleId, word};
///
/// let budget = Budget::default();
/// let dfa = |pattern| Regex::new(pattern)?.to_dfa(budget);
/// let lexer = Lexer::new(&[dfa("[a-z]+")?, dfa("if")?], budget)?;
/// assert_eq!(lexer.longest_match(&word("if x")), Some((RuleId::new(0), 2)));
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
        let mut nfa = Nfa::new(domain, budget);
        for (index, rule) in rules.iter().enumerate() {
            let accept = nfa.node()?;
            nfa.nodes[accept.index()].accepts = Some(RuleId::new(index));
            let entry = nfa.embed(rule, accept)?;
            nfa.jump(Nfa::START, entry);
        }
        let matching =
            nfa.determinize(Purpose::Language, budget)?.map_labels(|verdict| verdict.rules);
        let winners: BTreeSet<_> =
            matching.labels.iter().filter_map(|rules| rules.first()).collect();
        let losers = (0..rules.len()).map(RuleId::new).filter(|rule| !winners.contains(rule));
        let shadowed = losers.filter_map(|rule| shadow(&matching, rule)).collect();
        let automaton = matching.map_labels(|rules| rules.first().copied()).minimize();
        Ok(Lexer { automaton, shadowed })
    }

    /// The machine.
    pub fn automaton(&self) -> &Automaton<Option<RuleId>> {
        &self.automaton
    }

    /// The rules that earlier ones leave nothing to match.
    pub fn shadowed_rules(&self) -> &[Shadowed] {
        &self.shadowed
    }

    /// The rule and length of the token at the front of `input`.
    pub fn longest_match(&self, input: &[Symbol]) -> Option<(RuleId, usize)> {
        let mut state = self.automaton.start();
        let mut token = None;
        for (at, &symbol) in input.iter().enumerate() {
            state = self.automaton.step(state, symbol);
            if state.is_dead() {
                break;
            }
            token = self.automaton.label(state).map(|rule| (rule, at + 1)).or(token);
        }
        token
    }
}

fn shadow(matching: &Automaton<Vec<RuleId>>, rule: RuleId) -> Option<Shadowed> {
    let (example, state) = matching.shortest_to(|rules| rules.contains(&rule))?;
    let winner = matching.label(state)[0];
    let contested = matching.labels.iter().filter(|rules| rules.contains(&rule));
    let others: BTreeSet<_> =
        contested.map(|rules| rules[0]).filter(|&other| other != winner).collect();
    Some(Shadowed { rule, example, winner, other_winners: others.into_iter().collect() })
}
