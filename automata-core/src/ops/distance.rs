//! The words near a language: a copy of the machine for each edit spent.

use crate::nfa::{Mirror, Nfa};
use crate::{Budget, Dfa, Error, SymbolSet};

/// Edit distances. An edit can put in any of `symbols`.
///
/// ```
/// use automata_core::{Budget, Domain, Regex, word};
///
/// let (budget, any) = (Budget::default(), Domain::Text.all());
/// let cat = Regex::new("cat")?.to_dfa(budget)?;
/// assert!(cat.hamming(1, &any, budget)?.accepts(&word("cut")));
/// assert!(cat.levenshtein(1, &any, budget)?.accepts(&word("cart")));
/// # Ok::<(), automata_core::Error>(())
/// ```
impl Dfa {
    /// The words that at most `edits` substitutions make of this machine's.
    pub fn hamming(&self, edits: usize, symbols: &SymbolSet, budget: Budget) -> Result<Dfa, Error> {
        self.within(edits, false, symbols, budget)
    }

    /// The words that at most `edits` substitutions, insertions and deletions make of this machine's.
    pub fn levenshtein(
        &self,
        edits: usize,
        symbols: &SymbolSet,
        budget: Budget,
    ) -> Result<Dfa, Error> {
        self.within(edits, true, symbols, budget)
    }

    fn within(
        &self,
        edits: usize,
        may_resize: bool,
        symbols: &SymbolSet,
        budget: Budget,
    ) -> Result<Dfa, Error> {
        let mut nfa = Nfa::new(self.domain().clone(), budget);
        let mut meter = budget.meter();
        let any = nfa.set(&symbols.intersection(&self.domain().all()));
        let mut after_edit: Option<Mirror> = None;
        for _ in 0..=edits {
            meter.spend(self.next.len() + self.alphabet.runs().len() * 8)?;
            let layer = nfa.mirror(self)?;
            for state in self.states() {
                let from = layer.node(state);
                if *self.label(state) {
                    nfa.jump(from, Nfa::ACCEPT);
                }
                for (set, target) in layer.moves(self, state) {
                    nfa.read(from, set, layer.node(target));
                    if let Some(edited) = &after_edit {
                        nfa.read(from, any, edited.node(target));
                        if may_resize {
                            nfa.jump(from, edited.node(target));
                        }
                    }
                }
                if let Some(edited) = after_edit.as_ref().filter(|_| may_resize) {
                    nfa.read(from, any, edited.node(state));
                }
            }
            after_edit = Some(layer);
        }
        if let Some(first) = after_edit {
            nfa.jump(Nfa::START, first.node(self.start()));
        }
        nfa.to_dfa(budget)
    }
}
