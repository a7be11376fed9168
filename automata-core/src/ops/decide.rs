//! Emptiness, finiteness, inclusion and equivalence, with shortest witnesses.

use std::fmt;

use crate::gather::{Gather, PushAll};
use crate::{Automaton, Budget, Dfa, Domain, Error, StateId, Symbol};

/// How two languages lie. The first that holds is the one reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    /// They have the same words.
    Equal,
    /// The right one has all the words of the left, and more.
    Subset,
    /// The left one has all the words of the right, and more.
    Superset,
    /// They share no word.
    Disjoint,
    /// They share some words, and each has others.
    Overlapping,
}

/// The result of [`Dfa::compare`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Comparison {
    /// How the languages lie.
    pub relation: Relation,
    /// A shortest word that only the left machine accepts.
    pub only_left: Option<Vec<Symbol>>,
    /// A shortest word that only the right machine accepts.
    pub only_right: Option<Vec<Symbol>>,
    /// The domain of those words.
    pub domain: Domain,
}

/// Decisions. A witness is as short as can be, and printable where there is a choice.
///
/// ```
/// use automata_core::{Budget, Regex, Relation, word};
///
/// let budget = Budget::default();
/// let dfa = |pattern| Regex::new(pattern)?.to_dfa(budget);
/// let comparison = dfa("a+")?.compare(&dfa("a*")?, budget)?;
/// assert_eq!(comparison.relation, Relation::Subset);
/// assert_eq!(comparison.only_right, Some(word("")));
/// assert_eq!(dfa("x.")?.shortest_word(), Some(word("xa")));
/// assert!(dfa("a{3}")?.is_finite() && !dfa("a{3}")?.is_empty());
/// # Ok::<(), automata_core::Error>(())
/// ```
impl Dfa {
    /// A shortest accepted word.
    pub fn shortest_word(&self) -> Option<Vec<Symbol>> {
        self.shortest_to(|&accepts| accepts).map(|(word, _)| word)
    }

    /// Whether no word is accepted.
    pub fn is_empty(&self) -> bool {
        self.shortest_word().is_none()
    }

    /// Whether finitely many words are accepted.
    pub fn is_finite(&self) -> bool {
        !self.merge_states().has_cycle(|_| true)
    }

    /// Decides inclusion both ways, and so equivalence.
    pub fn compare(&self, other: &Dfa, budget: Budget) -> Result<Comparison, Error> {
        let budget = budget.at_least(self.state_count() + other.state_count());
        let pairs = self.product(other, budget, |left, right| left | right)?;
        let witness = |answers| pairs.shortest_to(|&label| label == answers).map(|(word, _)| word);
        let (only_left, only_right) = (witness((true, false)), witness((false, true)));
        let relation = match (&only_left, &only_right) {
            (None, None) => Relation::Equal,
            (None, _) => Relation::Subset,
            (_, None) => Relation::Superset,
            _ if pairs.labels.contains(&(true, true)) => Relation::Overlapping,
            _ => Relation::Disjoint,
        };
        Ok(Comparison { relation, only_left, only_right, domain: pairs.domain().clone() })
    }
}

impl<L> Automaton<L> {
    /// The most readable of the shortest words that reach a `wanted` label, and the state reached.
    pub(crate) fn shortest_to(
        &self,
        wanted: impl Fn(&L) -> bool,
    ) -> Option<(Vec<Symbol>, StateId)> {
        #[derive(Clone, Copy)]
        struct Path {
            /// The length, then the sum of the symbols' ranks.
            cost: (usize, usize),
            last_step: Option<(StateId, Symbol)>,
        }
        let examples = self.alphabet.examples();
        let mut best: Vec<Option<Path>> = vec![None; self.labels.len()];
        best[self.start().index()] = Some(Path { cost: (0, 0), last_step: None });
        let mut layer = vec![self.start()];
        let goal = loop {
            let goals = layer.iter().filter(|&&state| wanted(self.label(state)));
            if let Some(&goal) = goals.min_by_key(|state| best[state.index()].map(|path| path.cost))
            {
                break goal;
            }
            for state in std::mem::take(&mut layer) {
                let (length, ranks) = best[state.index()]?.cost;
                for (&target, &(rank, symbol)) in self.row(state).iter().zip(&examples) {
                    let cost = (length + 1, ranks + rank);
                    let known = &mut best[target.index()];
                    layer.push_all(known.is_none().then_some(target));
                    if known.is_none_or(|path| cost < path.cost) {
                        *known = Some(Path { cost, last_step: Some((state, symbol)) });
                    }
                }
            }
            layer.first()?;
        };
        let step_into = |state: StateId| best[state.index()]?.last_step;
        let steps = std::iter::successors(step_into(goal), |&(from, _)| step_into(from));
        let mut word: Vec<Symbol> = steps.map(|(_, symbol)| symbol).collect_vec();
        word.reverse();
        Some((word, goal))
    }
}

impl fmt::Display for Relation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Relation::Equal => "equal",
            Relation::Subset => "subset",
            Relation::Superset => "superset",
            Relation::Disjoint => "disjoint",
            Relation::Overlapping => "overlapping",
        })
    }
}
