//! Concatenation, power and star, by joining machines with empty moves.

use crate::nfa::Nfa;
use crate::{Budget, Dfa, Error};

/// The regular operations.
///
/// ```
/// use automata_core::{Budget, Regex};
///
/// let budget = Budget::default();
/// let dfa = |pattern| Regex::new(pattern)?.to_dfa(budget);
/// assert_eq!(dfa("a")?.concat(&dfa("b|c")?, budget)?, dfa("a[bc]")?);
/// assert_eq!(dfa("ab")?.power(2, budget)?, dfa("abab")?);
/// assert_eq!(dfa("ab")?.star(budget)?, dfa("(ab)*")?);
/// # Ok::<(), automata_core::Error>(())
/// ```
impl Dfa {
    /// A word of this machine followed by a word of `other`.
    pub fn concat(&self, other: &Dfa, budget: Budget) -> Result<Dfa, Error> {
        let nfa = Nfa::new(self.domain().join(other.domain())?, budget);
        chain_backwards(nfa, [other, self].into_iter(), budget)
    }

    /// `count` words of this machine in a row.
    pub fn power(&self, count: usize, budget: Budget) -> Result<Dfa, Error> {
        let nfa = Nfa::new(self.domain().clone(), budget);
        chain_backwards(nfa, std::iter::repeat_n(self, count), budget)
    }

    /// Any number of this machine's words in a row, none included.
    pub fn star(&self, budget: Budget) -> Result<Dfa, Error> {
        let mut nfa = Nfa::new(self.domain().clone(), budget);
        let entry = nfa.embed(self, Nfa::START)?;
        nfa.jump(Nfa::START, entry);
        nfa.jump(Nfa::START, Nfa::ACCEPT);
        nfa.to_dfa(budget)
    }
}

fn chain_backwards<'a>(
    mut nfa: Nfa,
    parts: impl Iterator<Item = &'a Dfa>,
    budget: Budget,
) -> Result<Dfa, Error> {
    let mut meter = budget.meter();
    let mut entry = Nfa::ACCEPT;
    for part in parts {
        meter.spend(part.next.len() + part.alphabet.runs().len() * 8)?;
        entry = nfa.embed(part, entry)?;
    }
    nfa.jump(Nfa::START, entry);
    nfa.to_dfa(budget)
}
