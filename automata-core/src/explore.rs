//! The worklist behind every construction whose states are discovered from a start.

use std::hash::{Hash, Hasher};

use crate::budget::Meter;
use crate::hash::WordHasher;
use crate::{Alphabet, Automaton, Budget, Error, StateId};

/// What finding a live transition, and later minimizing over it, costs on the meter.
const STEPS_PER_TRANSITION: usize = 12;
const STEPS_PER_CELL: usize = 4;

/// Numbers states by their keys, such as subsets or pairs, and collects their rows.
pub(crate) struct Explorer<K> {
    /// An open hash table of states. Each slot keeps its hash, so that neither growing nor a miss
    /// has to visit a key, which in a large machine is never in the cache.
    slots: Vec<(u32, StateId)>,
    keys: Vec<K>,
    next: Vec<StateId>,
    budget: Budget,
    pub(crate) meter: Meter,
}

impl<K: Clone + Hash + Eq> Explorer<K> {
    pub(crate) fn new(budget: Budget) -> Explorer<K> {
        Explorer {
            slots: vec![(0, StateId::DEAD); 64],
            keys: Vec::new(),
            next: Vec::new(),
            budget,
            meter: budget.meter(),
        }
    }

    /// The state for a key, queued if it is new. No key means the dead state.
    fn state(&mut self, key: Option<K>) -> Result<StateId, Error> {
        let Some(key) = key else { return Ok(StateId::DEAD) };
        self.meter.spend(STEPS_PER_TRANSITION)?;
        let mut hasher = WordHasher::default();
        key.hash(&mut hasher);
        let hash = hasher.finish() as u32;
        let slot = self.find(hash, |state| self.keys[state.index() - 1] == key);
        if !self.slots[slot].1.is_dead() {
            return Ok(self.slots[slot].1);
        }
        self.budget.check_states(self.keys.len() + 1)?;
        self.keys.push(key);
        self.slots[slot] = (hash, StateId::new(self.keys.len()));
        if 2 * self.keys.len() > self.slots.len() {
            let larger = vec![(0, StateId::DEAD); 2 * self.slots.len()];
            for entry in std::mem::replace(&mut self.slots, larger)
                .into_iter()
                .filter(|entry| !entry.1.is_dead())
            {
                let slot = self.find(entry.0, |_| false);
                self.slots[slot] = entry;
            }
        }
        Ok(StateId::new(self.keys.len()))
    }

    /// The slot of the state that has this hash and is `wanted`, or else a free one.
    fn find(&self, hash: u32, wanted: impl Fn(StateId) -> bool) -> usize {
        let mut slot = hash as usize;
        loop {
            slot &= self.slots.len() - 1;
            let (known, state) = self.slots[slot];
            if state.is_dead() || (known == hash && wanted(state)) {
                return slot;
            }
            slot += 1;
        }
    }

    /// The number of live states found so far.
    pub(crate) fn found(&self) -> usize {
        self.keys.len()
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
        starts: impl IntoIterator<Item = Option<K>>,
        mut expand: impl FnMut(&K, &mut Self) -> Result<L, Error>,
    ) -> Result<Automaton<L>, Error> {
        let starts = starts.into_iter().map(|key| self.state(key)).collect::<Result<_, _>>()?;
        self.next.resize(alphabet.class_count(), StateId::DEAD);
        let mut labels = vec![L::default()];
        while let Some(key) = self.keys.get(labels.len() - 1).cloned() {
            self.meter.spend(alphabet.class_count() * STEPS_PER_CELL)?;
            labels.push(expand(&key, &mut self)?);
        }
        Ok(Automaton { alphabet, next: self.next, labels, starts })
    }
}
