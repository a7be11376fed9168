//! Building a transducer's rows from a [`Worklist`].

use std::hash::Hash;

use super::Row;
use crate::worklist::Worklist;
use crate::{Error, RowId};

/// What making a step, and later normalizing it, costs on the meter; and each value in its key.
const STEP_COST: usize = 64;
const VALUE_COST: usize = 8;

impl<K: Clone + Eq + Hash> Worklist<K> {
    /// The row for a key of about `size` values.
    pub(super) fn row(&mut self, key: K, size: usize) -> Result<RowId, Error> {
        Ok(RowId::new(self.number(key, STEP_COST + VALUE_COST * size)?))
    }

    /// Calls `expand` on the start, and on each key that is found from it.
    pub(super) fn run(
        mut self,
        start: K,
        mut expand: impl FnMut(&K, &mut Self) -> Result<Row, Error>,
    ) -> Result<Vec<Row>, Error> {
        self.row(start, 0)?;
        let mut rows = Vec::new();
        while let Some(key) = self.key(rows.len()) {
            rows.push(expand(&key, &mut self)?);
        }
        Ok(rows)
    }
}
