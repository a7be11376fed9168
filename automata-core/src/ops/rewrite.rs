//! Operations that rewrite each word: reversal and erasure, and keeping only the shortest.

use crate::nfa::Nfa;
use crate::{Budget, Dfa, Error, StateId, SymbolSet};

/// Rewriting each word.
///
/// ```
/// use automata_core::{Budget, Regex, SymbolSet};
///
/// let budget = Budget::default();
/// let dfa = |pattern| Regex::new(pattern)?.to_dfa(budget);
/// assert_eq!(dfa("ab*")?.reverse(budget)?, dfa("b*a")?);
/// assert_eq!(dfa("a-b")?.erase(&SymbolSet::single('-'.into()), budget)?, dfa("ab")?);
/// assert_eq!(dfa("<.*>")?.shortest(), dfa("<[^>\n]*>")?);
/// # Ok::<(), automata_core::Error>(())
/// ```
impl Dfa {
    /// The words that some word of this language starts with. Those are the ones that keep it alive.
    #[doc(hidden)]
    pub fn prefixes(mut self) -> Dfa {
        for state in self.states() {
            self.labels[state.index()] = true;
        }
        self.minimize()
    }

    /// Each word, read backwards.
    pub fn reverse(&self, budget: Budget) -> Result<Dfa, Error> {
        let mut nfa = Nfa::new(self.domain().clone(), budget);
        let mirror = nfa.mirror(self)?;
        for state in self.states() {
            for (set, target) in mirror.moves(self, state) {
                nfa.read(mirror.node(target), set, mirror.node(state));
            }
            if *self.label(state) {
                nfa.jump(Nfa::START, mirror.node(state));
            }
        }
        nfa.jump(mirror.node(self.start()), Nfa::ACCEPT);
        nfa.to_dfa(budget)
    }

    /// The words that have no proper prefix in the language.
    pub fn shortest(&self) -> Dfa {
        let mut cut = self.clone();
        let rows = cut.next.chunks_mut(self.alphabet.class_count().max(1));
        for (row, _) in rows.zip(&self.labels).filter(|&(_, &accepts)| accepts) {
            row.fill(StateId::DEAD);
        }
        cut.minimize()
    }

    /// Each word, with all of `symbols` deleted from it.
    pub fn erase(&self, symbols: &SymbolSet, budget: Budget) -> Result<Dfa, Error> {
        let mut nfa = Nfa::new(self.domain().clone(), budget);
        let mirror = nfa.mirror(self)?;
        let mut remains = Vec::new();
        for class in self.alphabet.classes() {
            let members = self.alphabet.members(class);
            let kept = members.minus(symbols);
            remains.push((nfa.set(&kept), kept != *members));
        }
        for state in self.states() {
            let from = mirror.node(state);
            for (&(kept, has_erased), &target) in remains.iter().zip(self.row(state)) {
                if !target.is_dead() {
                    nfa.read(from, kept, mirror.node(target));
                    if has_erased {
                        nfa.jump(from, mirror.node(target));
                    }
                }
            }
            if *self.label(state) {
                nfa.jump(from, Nfa::ACCEPT);
            }
        }
        nfa.jump(Nfa::START, mirror.node(self.start()));
        nfa.to_dfa(budget)
    }
}
