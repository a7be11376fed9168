//! Building an automaton from a [`Worklist`], a row of transitions at a time.

use std::hash::Hash;

use crate::worklist::Worklist;
use crate::{Alphabet, Automaton, Budget, Error, StateId};

/// What finding a live transition, and later minimizing over it, costs on the meter.
const STEPS_PER_TRANSITION: usize = 12;
const STEPS_PER_CELL: usize = 4;

pub(crate) struct Explorer<K> {
    pub(crate) worklist: Worklist<K>,
    next: Vec<StateId>,
}

impl<K: Clone + Hash + Eq> Explorer<K> {
    pub(crate) fn new(budget: Budget) -> Explorer<K> {
        Explorer { worklist: Worklist::new(budget), next: Vec::new() }
    }

    /// No key means the dead state, which comes before all the others.
    fn state(&mut self, key: Option<K>) -> Result<StateId, Error> {
        let Some(key) = key else { return Ok(StateId::DEAD) };
        Ok(StateId::new(1 + self.worklist.number(key, STEPS_PER_TRANSITION)?))
    }

    /// Gives the current state its target for the next class.
    pub(crate) fn go(&mut self, key: Option<K>) -> Result<(), Error> {
        let target = if key.is_some() { self.state(key)? } else { StateId::DEAD };
        self.next.push(target);
        Ok(())
    }

    /// Calls `expand` on each key found. It calls [`Explorer::go`] once per class, in order, and
    /// returns the state's label.
    pub(crate) fn run<L: Default>(
        mut self,
        alphabet: Alphabet,
        start_keys: impl IntoIterator<Item = Option<K>>,
        mut expand: impl FnMut(&K, &mut Self) -> Result<L, Error>,
    ) -> Result<Automaton<L>, Error> {
        let mut starts = Vec::new();
        for key in start_keys {
            starts.push(self.state(key)?);
        }
        self.next.resize(alphabet.class_count(), StateId::DEAD);
        let mut labels = vec![L::default()];
        while let Some(key) = self.worklist.key(labels.len() - 1) {
            self.worklist.meter.spend(alphabet.class_count() * STEPS_PER_CELL)?;
            labels.push(expand(&key, &mut self)?);
        }
        Ok(Automaton { alphabet, next: self.next, labels, starts })
    }
}
