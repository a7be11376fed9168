//! Boolean operations, by the product construction.

use std::borrow::Cow;

use crate::explore::Explorer;
use crate::nfa::Nfa;
use crate::{Alphabet, Automaton, Budget, Dfa, Domain, Error, StateId, SymbolSet};

/// Boolean operations. Operands may differ in domain as far as [`Domain::join`] allows.
///
/// ```
/// use automata_core::{Budget, Regex, word};
///
/// let budget = Budget::default();
/// let names = Regex::new("[a-z]+")?.to_dfa(budget)?;
/// let keywords = Regex::new("if|else")?.to_dfa(budget)?;
/// let free = names.difference(&keywords, budget)?;
/// assert!(free.accepts(&word("iffy")) && !free.accepts(&word("if")));
/// assert_eq!(free.union(&keywords, budget)?, names);
/// assert_eq!(free.symmetric_difference(&names, budget)?, keywords);
/// assert!(free.intersection(&keywords, budget)?.is_empty());
/// assert!(free.complement(&free.domain().all(), budget)?.accepts(&word("42")));
/// # Ok::<(), automata_core::Error>(())
/// ```
impl Dfa {
    /// The words of either machine.
    pub fn union(&self, other: &Dfa, budget: Budget) -> Result<Dfa, Error> {
        self.combine(other, budget, |left, right| left | right)
    }

    /// The words of both machines.
    pub fn intersection(&self, other: &Dfa, budget: Budget) -> Result<Dfa, Error> {
        self.combine(other, budget, |left, right| left & right)
    }

    /// The words of this machine that `other` rejects.
    pub fn difference(&self, other: &Dfa, budget: Budget) -> Result<Dfa, Error> {
        self.combine(other, budget, |left, right| left & !right)
    }

    /// The words of exactly one of the machines.
    pub fn symmetric_difference(&self, other: &Dfa, budget: Budget) -> Result<Dfa, Error> {
        self.combine(other, budget, |left, right| left ^ right)
    }

    /// The words over `symbols` that this machine rejects.
    pub fn complement(&self, symbols: &SymbolSet, budget: Budget) -> Result<Dfa, Error> {
        Dfa::any_word(self.domain(), symbols)?.difference(self, budget)
    }

    /// The machine that accepts every word over `symbols`.
    pub fn any_word(domain: &Domain, symbols: &SymbolSet) -> Result<Dfa, Error> {
        let mut nfa = Nfa::new(domain.clone(), Budget::default());
        let set = nfa.set(&symbols.intersection(&domain.all()));
        nfa.read(Nfa::START, set, Nfa::START);
        nfa.jump(Nfa::START, Nfa::ACCEPT);
        nfa.to_dfa(Budget::default())
    }

    /// The same words in the [join](Domain::join) of `domain` and this machine's own:
    /// text as its UTF-8 bytes, or names among more names.
    pub fn widen(self, domain: &Domain, budget: Budget) -> Result<Dfa, Error> {
        let domain = domain.join(self.domain())?;
        if domain == *self.domain() {
            return Ok(self);
        }
        let mut nfa = Nfa::new(domain, budget);
        let entry = nfa.embed(&self, Nfa::ACCEPT)?;
        nfa.jump(Nfa::START, entry);
        nfa.to_dfa(budget.at_least(self.state_count() + 1))
    }

    fn combine(
        &self,
        other: &Dfa,
        budget: Budget,
        keep: fn(bool, bool) -> bool,
    ) -> Result<Dfa, Error> {
        let pairs = self.product(other, budget, keep)?;
        Ok(pairs.map_labels(|(left, right)| keep(left, right)).minimize())
    }

    /// Runs both machines at once, for as long as `wanted` could still hold of their answers.
    pub(super) fn product(
        &self,
        other: &Dfa,
        budget: Budget,
        wanted: fn(bool, bool) -> bool,
    ) -> Result<Automaton<(bool, bool)>, Error> {
        let domain = self.domain().join(other.domain())?;
        let (left, right) = (self.widened(&domain, budget)?, other.widened(&domain, budget)?);
        let mut explorer = Explorer::new(budget);
        let alphabet =
            Alphabet::common(&[&left.alphabet, &right.alphabet], &mut explorer.worklist.meter)?;
        let columns = [alphabet.within(&left.alphabet), alphabet.within(&right.alphabet)];
        let pair = |p: StateId, q: StateId| {
            let (left, right) = (!p.is_dead(), !q.is_dead());
            (wanted(left, right) || wanted(left, false) || wanted(false, right)).then_some((p, q))
        };
        explorer.run(alphabet, [pair(left.start(), right.start())], |&(p, q), explorer| {
            for (&a, &b) in columns[0].iter().zip(&columns[1]) {
                explorer.go(pair(left.next(p, a), right.next(q, b)))?;
            }
            Ok((*left.label(p), *right.label(q)))
        })
    }

    fn widened(&self, domain: &Domain, budget: Budget) -> Result<Cow<'_, Dfa>, Error> {
        if domain == self.domain() {
            return Ok(Cow::Borrowed(self));
        }
        self.clone().widen(domain, budget).map(Cow::Owned)
    }
}
