//! The worklist behind every construction whose states are discovered from a start.

use std::hash::Hash;
use std::rc::Rc;

use crate::budget::Meter;
use crate::hash::Map;
use crate::{Alphabet, Automaton, Budget, Error, StateId};

/// What finding a live transition, and later minimizing over it, costs on the meter.
const STEPS_PER_TRANSITION: usize = 6;

/// Numbers states by their keys, such as subsets or pairs, and collects their rows.
pub(crate) struct Explorer<K> {
    ids: Map<Rc<K>, StateId>,
    keys: Vec<Rc<K>>,
    next: Vec<StateId>,
    budget: Budget,
    pub(crate) meter: Meter,
}

impl<K: Hash + Eq> Explorer<K> {
    pub(crate) fn new(budget: Budget) -> Explorer<K> {
        let (ids, keys, next) = Default::default();
        Explorer { ids, keys, next, budget, meter: budget.meter() }
    }

    /// The state for a key, queued if it is new. No key means the dead state.
    pub(crate) fn state(&mut self, key: Option<K>) -> Result<StateId, Error> {
        let Some(key) = key else { return Ok(StateId::DEAD) };
        self.meter.spend(STEPS_PER_TRANSITION)?;
        if let Some(&state) = self.ids.get(&key) {
            return Ok(state);
        }
        self.budget.check_states(self.keys.len() + 1)?;
        let key = Rc::new(key);
        self.keys.push(Rc::clone(&key));
        self.ids.insert(key, StateId::new(self.keys.len()));
        Ok(StateId::new(self.keys.len()))
    }

    /// Gives the current state its target for the next class.
    pub(crate) fn go(&mut self, key: Option<K>) -> Result<(), Error> {
        let target = self.state(key)?;
        self.next.push(target);
        Ok(())
    }

    /// Calls `expand` on each key found. It calls [`Explorer::go`] once per class, in order, and
    /// returns the state's label.
    pub(crate) fn run<L: Default>(
        mut self,
        alphabet: Alphabet,
        starts: impl IntoIterator<Item = Option<K>>,
        mut expand: impl FnMut(&K, &mut Self) -> Result<L, Error>,
    ) -> Result<Automaton<L>, Error> {
        let starts = starts.into_iter().map(|key| self.state(key)).collect::<Result<_, _>>()?;
        self.next.resize(alphabet.class_count(), StateId::DEAD);
        let mut labels = vec![L::default()];
        while let Some(key) = self.keys.get(labels.len() - 1).cloned() {
            self.meter.spend(alphabet.class_count())?;
            labels.push(expand(&key, &mut self)?);
        }
        Ok(Automaton { alphabet, next: self.next, labels, starts })
    }
}
