//! Shepherdson's construction: a one-way DFA for a two-way machine.

use super::{Arm, Head, Table};
use crate::explore::Explorer;
use crate::gather::{Gather, sort_by};
use crate::{Budget, Dfa, Error, RowId};

/// All that the rest of a run can learn about a prefix of the input.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Prefix {
    /// The state in which the head first leaves it to the right.
    first_exit: RowId,
    /// For each state in which the head can come back, the state in which it leaves again.
    exits: Vec<Option<RowId>>,
}

pub(super) fn to_one_way(table: &Table, budget: Budget) -> Result<Dfa, Error> {
    let mut explorer = Explorer::new(budget);
    let grid = table.grid(&mut explorer.worklist.meter)?;
    let mut returns: Vec<RowId> =
        table.arms().filter(|arm| arm.head == Head::Left).map(|arm| arm.to).collect_vec();
    sort_by(&mut returns, Ord::cmp);
    returns.dedup();

    let empty = Prefix { first_exit: table.starts[0], exits: vec![None; returns.len()] };
    explorer.run(grid.alphabet.clone(), [Some(empty)], |prefix, explorer| {
        for class in grid.alphabet.classes() {
            let mut steps = 0;
            // The head comes back in at most `returns.len()` states, so more rounds are a loop.
            let mut cross = |mut row: RowId| {
                for _ in 0..=returns.len() {
                    steps += 2;
                    let arm: &Arm = grid.rows[row.index()][class.index()]?;
                    if arm.head == Head::Right {
                        return Some(arm.to);
                    }
                    row = prefix.exits[returns.binary_search(&arm.to).ok()?]?;
                }
                None
            };
            let longer = cross(prefix.first_exit).map(|first_exit| Prefix {
                first_exit,
                exits: returns.iter().map(|&row| cross(row)).collect_vec(),
            });
            explorer.worklist.meter.spend(steps)?;
            explorer.go(longer)?;
        }
        Ok(table.rows[prefix.first_exit.index()].accepting)
    })
}
