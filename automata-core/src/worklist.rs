//! The worklist behind every construction whose states are discovered from a start.

use std::hash::{Hash, Hasher};

use crate::budget::Meter;
use crate::hash::WordHasher;
use crate::{Budget, Error};

/// Numbers keys, such as subsets or pairs, in the order that they are found and within the budget.
/// Taking them by number is then a breadth-first search.
pub(crate) struct Worklist<K> {
    /// An open hash table. Each slot keeps its hash, so that neither growing nor a miss has to visit
    /// a key, which in a large machine is never in the cache.
    slots: Vec<Slot>,
    keys: Vec<K>,
    budget: Budget,
    pub(crate) meter: Meter,
}

#[derive(Clone, Copy)]
struct Slot {
    hash: u32,
    number: u32,
}

const FREE: Slot = Slot { hash: 0, number: u32::MAX };

impl<K: Clone + Hash + Eq> Worklist<K> {
    pub(crate) fn new(budget: Budget) -> Worklist<K> {
        Worklist { slots: vec![FREE; 64], keys: Vec::new(), budget, meter: budget.meter() }
    }

    /// The number of a key, which is queued if it is new. `cost` goes on the meter.
    pub(crate) fn number(&mut self, key: K, cost: usize) -> Result<usize, Error> {
        self.meter.spend(cost)?;
        let mut hasher = WordHasher::default();
        key.hash(&mut hasher);
        let hash = hasher.finish() as u32;
        let place = find(&self.slots, hash, &|number| self.keys[number] == key);
        if self.slots[place].number != FREE.number {
            return Ok(self.slots[place].number as usize);
        }
        let number = self.keys.len();
        self.budget.check_states(number + 1)?;
        self.keys.push(key);
        self.slots[place] = Slot { hash, number: number as u32 };
        if 2 * self.keys.len() > self.slots.len() {
            self.slots = doubled(&self.slots);
        }
        Ok(number)
    }

    /// How many keys have been found so far.
    pub(crate) fn found(&self) -> usize {
        self.keys.len()
    }

    pub(crate) fn key(&self, number: usize) -> Option<K> {
        self.keys.get(number).cloned()
    }
}

/// The place of the key that has this hash and is `wanted`, or else a free one.
fn find(slots: &[Slot], hash: u32, wanted: &dyn Fn(usize) -> bool) -> usize {
    let mut place = hash as usize;
    loop {
        place &= slots.len() - 1;
        let slot = slots[place];
        if slot.number == FREE.number || (slot.hash == hash && wanted(slot.number as usize)) {
            return place;
        }
        place += 1;
    }
}

fn doubled(slots: &[Slot]) -> Vec<Slot> {
    let mut larger = vec![FREE; 2 * slots.len()];
    for &slot in slots {
        if slot.number != FREE.number {
            let place = find(&larger, slot.hash, &|_| false);
            larger[place] = slot;
        }
    }
    larger
}
