//! From a table to a recognizer.

use super::{Table, TableKind, two_way};
use crate::gather::{Gather, PushAll};
use crate::ids::NodeId;
use crate::nfa::Nfa;
use crate::{Automaton, Budget, Dfa, Error, RowId, StateId};

impl Table {
    /// The minimal recognizer of a `dfa`, `nfa` or `twoway` table. A gap rejects.
    pub fn to_dfa(&self, budget: Budget) -> Result<Dfa, Error> {
        Ok(self.to_unminimized_dfa(budget)?.minimize())
    }

    /// The recognizer before minimization. Row `n` of a `dfa` table becomes state `n + 1`.
    pub fn to_unminimized_dfa(&self, budget: Budget) -> Result<Dfa, Error> {
        let budget = self.allowance(budget);
        match self.kind {
            TableKind::Dfa => {
                let grid = self.grid(&mut budget.meter())?;
                self.to_automaton(&grid, budget, |row| self.rows[row.index()].accepting)
            }
            TableKind::Nfa => self.to_nfa(budget)?.to_subset_dfa(budget),
            TableKind::TwoWay => two_way::to_one_way(self, budget),
            kind => Err(Error::WrongKind(kind)),
        }
    }

    /// The rows of a deterministic table as states, after the dead one.
    pub(crate) fn to_automaton<L: Default>(
        &self,
        grid: &super::Grid<'_>,
        budget: Budget,
        label: impl FnMut(RowId) -> L,
    ) -> Result<Automaton<L>, Error> {
        budget.check_states(self.rows.len())?;
        let state = |row: RowId| StateId::new(row.index() + 1);
        let mut next = vec![StateId::DEAD; grid.alphabet.class_count()];
        next.push_all(
            grid.rows.iter().flatten().map(|arm| arm.map_or(StateId::DEAD, |arm| state(arm.to))),
        );
        let labels = [L::default()].into_iter().chain(self.row_ids().map(label)).collect_vec();
        Ok(Automaton {
            alphabet: grid.alphabet.clone(),
            next,
            labels,
            starts: vec![state(self.starts[0])],
        })
    }

    fn to_nfa(&self, budget: Budget) -> Result<Nfa, Error> {
        self.check()?;
        let mut nfa = Nfa::new(self.inputs.clone(), budget);
        let nodes: Vec<NodeId> = self.rows.iter().map(|_| nfa.node()).collect::<Result<_, _>>()?;
        self.starts.iter().for_each(|start| nfa.jump(Nfa::START, nodes[start.index()]));
        for (row, &node) in self.rows.iter().zip(&nodes) {
            for arm in &row.arms {
                match arm.on.as_ref().map(|symbols| nfa.set(symbols)) {
                    Some(set) => nfa.read(node, set, nodes[arm.to.index()]),
                    None => nfa.jump(node, nodes[arm.to.index()]),
                }
            }
            if row.accepting {
                nfa.jump(node, Nfa::ACCEPT);
            }
        }
        Ok(nfa)
    }
}
