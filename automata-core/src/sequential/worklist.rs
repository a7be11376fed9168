//! Numbering the states of a machine as they are found, breadth first and within the budget.

use std::hash::Hash;

use super::Row;
use crate::budget::Meter;
use crate::hash::Map;
use crate::{Budget, Error, RowId};

/// What making a step, and later normalizing it, costs on the meter; and each value in its key.
const STEP_COST: usize = 64;
const VALUE_COST: usize = 8;

pub(super) struct Worklist<K> {
    numbers: Map<K, RowId>,
    keys: Vec<K>,
    budget: Budget,
    pub(super) meter: Meter,
}

impl<K: Clone + Eq + Hash> Worklist<K> {
    pub(super) fn new(budget: Budget) -> Worklist<K> {
        Worklist { numbers: Map::default(), keys: Vec::new(), budget, meter: budget.meter() }
    }

    /// The row for a key of about `size` values, which is queued if it is new.
    pub(super) fn row(&mut self, key: K, size: usize) -> Result<RowId, Error> {
        self.meter.spend(STEP_COST + VALUE_COST * size)?;
        if let Some(&known) = self.numbers.get(&key) {
            return Ok(known);
        }
        self.budget.check_states(self.keys.len() + 1)?;
        let id = RowId::new(self.keys.len());
        self.numbers.insert(key.clone(), id);
        self.keys.push(key);
        Ok(id)
    }

    /// Calls `expand` on the start, and on each key that is found from it.
    pub(super) fn run(
        mut self,
        start: K,
        mut expand: impl FnMut(&K, &mut Self) -> Result<Row, Error>,
    ) -> Result<Vec<Row>, Error> {
        self.row(start, 0)?;
        let mut rows = Vec::new();
        while let Some(key) = self.keys.get(rows.len()).cloned() {
            rows.push(expand(&key, &mut self)?);
        }
        Ok(rows)
    }
}
