//! The deterministic machine that recognizers, lexers, searchers and transducers share.

use crate::gather::Gather;
use crate::{Alphabet, ClassId, Domain, StateId, Symbol, SymbolSet, group};

/// A complete deterministic machine over symbol classes, with a label on each state.
///
/// State 0 is [`StateId::DEAD`]. Methods that take an id panic if it is another machine's.
///
/// ```
/// use automata_core::{Budget, Regex};
///
/// let dfa = Regex::new("ab")?.to_dfa(Budget::default())?;
/// let after_a = dfa.step(dfa.start(), 'a'.into());
/// assert!(!dfa.label(after_a));
/// assert!(dfa.label(dfa.step(after_a, 'b'.into())));
/// assert!(dfa.step(after_a, 'a'.into()).is_dead());
/// # Ok::<(), automata_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Automaton<L> {
    pub(crate) alphabet: Alphabet,
    /// One row per state, one column per class.
    pub(crate) next: Vec<StateId>,
    /// The dead state has the default label.
    pub(crate) labels: Vec<L>,
    /// A searcher has one start for each kind of neighbour; every other machine has one.
    pub(crate) starts: Vec<StateId>,
}

/// A recognizer: each state's label says whether it accepts.
pub type Dfa = Automaton<bool>;

impl<L> Automaton<L> {
    /// The classes that the machine reads.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// What the machine's symbols stand for.
    pub fn domain(&self) -> &Domain {
        self.alphabet.domain()
    }

    /// The state before any input.
    pub fn start(&self) -> StateId {
        self.starts[0]
    }

    /// The number of states, the dead one not counted.
    pub fn state_count(&self) -> usize {
        self.labels.len() - 1
    }

    /// Every state but the dead one.
    pub fn states(&self) -> impl Iterator<Item = StateId> + use<L> {
        (1..self.labels.len()).map(StateId::new)
    }

    /// The label of a state.
    pub fn label(&self, state: StateId) -> &L {
        &self.labels[state.index()]
    }

    /// The targets of a state, by class.
    #[doc(hidden)]
    pub fn row(&self, state: StateId) -> &[StateId] {
        let width = self.alphabet.class_count();
        &self.next[state.index() * width..][..width]
    }

    /// The state after reading any symbol of a class.
    pub fn next(&self, state: StateId, class: ClassId) -> StateId {
        self.next[state.index() * self.alphabet.class_count() + class.index()]
    }

    /// The state after reading a symbol.
    pub fn step(&self, state: StateId, symbol: Symbol) -> StateId {
        self.alphabet.class_of(symbol).map_or(StateId::DEAD, |class| self.next(state, class))
    }

    /// The live targets of a state, each with all the symbols that lead to it, by lowest symbol.
    pub fn edges(&self, state: StateId) -> Vec<(SymbolSet, StateId)> {
        let steps = self
            .row(state)
            .iter()
            .zip(self.alphabet.classes())
            .filter(|(target, _)| !target.is_dead());
        let by_target = group(steps.map(|(&target, class)| (target, self.alphabet.members(class))));
        by_target
            .into_iter()
            .map(|(target, sets)| (SymbolSet::union_of(sets), target))
            .collect_vec()
    }

    /// The symbols that keep some state alive.
    pub(crate) fn used_symbols(&self) -> SymbolSet {
        let is_used =
            |&class: &ClassId| self.states().any(|state| !self.next(state, class).is_dead());
        SymbolSet::union_of(
            self.alphabet.classes().filter(is_used).map(|c| self.alphabet.members(c)),
        )
    }

    /// Whether some cycle runs only through live states that pass `within`.
    #[doc(hidden)]
    pub fn has_cycle(&self, within: impl Fn(StateId) -> bool) -> bool {
        let inside: Vec<bool> = [false].into_iter().chain(self.states().map(within)).collect_vec();
        let members = || self.states().filter(|state| inside[state.index()]);
        let mut incoming = vec![0usize; inside.len()];
        members().flat_map(|state| self.row(state)).for_each(|to| incoming[to.index()] += 1);
        // Peel off the states that nothing leads to; what stays is on a cycle or after one.
        let mut free = members().filter(|state| incoming[state.index()] == 0).collect_vec();
        while let Some(state) = free.pop() {
            for &target in self.row(state) {
                incoming[target.index()] -= 1;
                if inside[target.index()] && incoming[target.index()] == 0 {
                    free.push(target);
                }
            }
        }
        members().any(|state| incoming[state.index()] > 0)
    }

    pub(crate) fn map_labels<M>(self, map: impl FnMut(L) -> M) -> Automaton<M> {
        let Automaton { alphabet, next, labels, starts } = self;
        Automaton { alphabet, next, labels: labels.into_iter().map(map).collect_vec(), starts }
    }
}

impl Dfa {
    /// Whether the machine accepts a word.
    pub fn accepts(&self, word: &[Symbol]) -> bool {
        *self.label(word.iter().fold(self.start(), |state, &symbol| self.step(state, symbol)))
    }
}
