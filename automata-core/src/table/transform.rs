//! Changes to a table that keep what it does.

use std::collections::BTreeSet;

use super::{Arm, Table, TableKind};
use crate::gather::{Gather, PushAll};
use crate::{Budget, Error, RowId, SymbolSet, group};

impl Table {
    /// The same machine with one arm for each target and output, and no arm that hides another.
    pub fn merged_arms(mut self) -> Table {
        // The order of arms with guards is part of their meaning.
        for row in self.rows.iter_mut().filter(|row| row.arms.iter().all(|arm| arm.text.is_none()))
        {
            let mut taken = SymbolSet::default();
            let keyed = row.arms.drain(..).map(|Arm { on, to, output, head, .. }| {
                let fresh = on.as_ref().map(|on| on.minus(&taken));
                if let Some(on) = on.filter(|_| self.kind != TableKind::Nfa) {
                    taken = taken.union(&on);
                }
                ((fresh.is_none(), to, output, head), fresh.unwrap_or_default())
            });
            for ((is_empty_move, to, output, head), sets) in group(keyed) {
                let on = (!is_empty_move).then(|| SymbolSet::union_of(&sets));
                if on.as_ref().is_none_or(|on| !on.is_empty()) {
                    row.arms.push(Arm { on, to, output, head, text: None });
                }
            }
        }
        self
    }

    /// The same recognizer with its gaps led to a state of their own, if it has any.
    pub fn with_dead_state(mut self) -> Table {
        let (symbols, dead) = (self.symbols(), RowId::new(self.rows.len()));
        let mut has_gap = false;
        for row in &mut self.rows {
            let gap = symbols.minus(&row.symbols());
            if !gap.is_empty() {
                has_gap = true;
                row.arms.push(Arm::new(gap, dead));
            }
        }
        if has_gap {
            let mut name = String::from("dead");
            while self.rows.iter().any(|row| row.name == name) {
                name.push('_');
            }
            self.add_row(name);
            self.rows[dead.index()].arms.push(Arm::new(symbols, dead));
        }
        self
    }

    /// The same NFA without empty moves, and without the states that only those reached.
    pub fn without_empty_moves(&self, budget: Budget) -> Result<Table, Error> {
        self.check()?;
        let mut meter = budget.meter();
        let mut table = self.clone();
        for (row, id) in table.rows.iter_mut().zip(self.row_ids()) {
            let reached = self.closure([id]).iter().map(|id| &self.rows[id.index()]).collect_vec();
            let reading = reached.iter().flat_map(|row| &row.arms).filter(|arm| arm.on.is_some());
            row.accepting = reached.iter().any(|row| row.accepting);
            row.arms = reading.cloned().collect_vec();
            let ranges: usize =
                row.arms.iter().flat_map(|arm| &arm.on).map(|on| on.ranges().len()).sum();
            meter.spend((reached.len() + ranges) * 8)?;
        }
        let unreachable = table.unreachable_rows();
        let renumber = |row: &mut RowId| {
            *row = RowId::new(row.index() - unreachable.partition_point(|gone| gone < row))
        };
        let mut ids = self.row_ids();
        table.rows.retain(|_| ids.next().is_some_and(|id| unreachable.binary_search(&id).is_err()));
        table.rows.iter_mut().flat_map(|row| &mut row.arms).for_each(|arm| renumber(&mut arm.to));
        table.starts.iter_mut().for_each(renumber);
        Ok(table.merged_arms())
    }

    /// The states that empty moves reach from `rows`, those included.
    pub(crate) fn closure(&self, rows: impl IntoIterator<Item = RowId>) -> BTreeSet<RowId> {
        let mut pending = rows.into_iter().collect_vec();
        let mut reached = BTreeSet::new();
        while let Some(row) = pending.pop() {
            if reached.insert(row) {
                let arms = &self.rows[row.index()].arms;
                pending.push_all(arms.iter().filter(|arm| arm.on.is_none()).map(|arm| arm.to));
            }
        }
        reached
    }

    /// The minimal machine as a table. Where this table is deterministic, each state takes the name
    /// of the first row merged into it.
    pub fn minimized(&self, budget: Budget) -> Result<Table, Error> {
        if self.holds_rust() {
            return Ok(self.merged(&self.merging(budget)?));
        }
        let mut minimal = if self.kind.is_transducer() {
            Table::from_transducer(&self.to_transducer(budget)?.minimize())
        } else {
            Table::from_dfa(&self.to_dfa(budget)?)
        };
        minimal.declared = self.symbols();
        if !matches!(self.kind, TableKind::Nfa | TableKind::TwoWay) {
            minimal.take_names_from(&self.clone().merged_arms());
        }
        Ok(minimal)
    }

    fn take_names_from(&mut self, written: &Table) {
        let mut merged_into = vec![None; written.rows.len()];
        let mut pending = vec![(written.starts[0], self.starts[0])];
        while let Some((theirs, ours)) = pending.pop() {
            if merged_into[theirs.index()].replace(ours).is_none() {
                for arm in &written.rows[theirs.index()].arms {
                    let symbol = arm.on.as_ref().and_then(SymbolSet::first);
                    let fits = |ours: &&Arm| {
                        ours.on.as_ref().zip(symbol).is_some_and(|(on, s)| on.contains(s))
                    };
                    pending.push_all(
                        self.rows[ours.index()]
                            .arms
                            .iter()
                            .find(fits)
                            .map(|ours| (arm.to, ours.to)),
                    );
                }
            }
        }
        for (row, ours) in written.rows.iter().zip(merged_into).rev() {
            if let Some(ours) = ours {
                self.rows[ours.index()].name.clone_from(&row.name);
            }
        }
    }
}
