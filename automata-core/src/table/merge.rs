//! Minimization of a table that holds Rust.
//!
//! With guards, a state has a list of arms for each class of symbols, which are tried in order. Give
//! each place in each list a column of its own, and the table is deterministic again. A state's label
//! is then all its outputs and all its Rust, and Hopcroft's algorithm does the rest.

use super::{Arm, ArmText, Emit, Row, RowText, Table};
use crate::gather::{Gather, PushAll};
use crate::{Alphabet, Automaton, Budget, Domain, Error, RowId, StateId};

/// Which rows of a table are kept, and which stand for the others.
pub struct Merging {
    /// The classes that the arms tell apart.
    pub alphabet: Alphabet,
    /// For each row, the first that behaves as it does. An unreachable one has none.
    pub leaders: Vec<Option<RowId>>,
}

/// All of a state but its targets.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Label<'a> {
    output: &'a [Emit],
    at_end: &'a [Emit],
    text: RowText,
    columns: Vec<Option<(&'a [Emit], ArmText)>>,
}

impl Table {
    /// Finds the rows that run the same Rust and give the same outputs, whatever the input.
    #[doc(hidden)]
    pub fn merging(&self, budget: Budget) -> Result<Merging, Error> {
        let budget = self.allowance(budget);
        budget.check_states(self.rows.len())?;
        let mut meter = budget.meter();
        let (alphabet, cells) = self.cells(&mut meter, Vec::push)?;
        let longest_list = |class: usize| cells.iter().map(|row| row[class].len()).max();
        let places: Vec<(usize, usize)> = (0..alphabet.class_count())
            .flat_map(|class| {
                (0..longest_list(class).unwrap_or(0).max(1)).map(move |at| (class, at))
            })
            .collect_vec();
        meter.spend(self.rows.len().saturating_mul(places.len()).saturating_mul(64))?;

        let state_of = |row: RowId| StateId::new(row.index() + 1);
        let mut next = vec![StateId::DEAD; places.len()];
        let mut labels = vec![None];
        for (row, lists) in self.rows.iter().zip(&cells) {
            let arm_at = |&(class, at): &(usize, usize)| Some(&row.arms[*lists[class].get(at)?]);
            let arms: Vec<Option<&Arm>> = places.iter().map(arm_at).collect_vec();
            next.push_all(arms.iter().map(|arm| arm.map_or(StateId::DEAD, |arm| state_of(arm.to))));
            labels.push(Some(Label::new(row, &arms)));
        }
        let columns = Domain::names((0..places.len()).map(|column| column.to_string()));
        let whole = Automaton {
            alphabet: Alphabet::singletons(&columns, &mut meter)?,
            next,
            labels,
            starts: vec![state_of(self.starts[0])],
        };
        Ok(Merging { alphabet, leaders: leaders(&whole, &whole.merge_states()) })
    }

    /// The table of just the leaders, in their order.
    #[doc(hidden)]
    pub fn merged(&self, merging: &Merging) -> Table {
        let kept = merging.kept();
        let renumbered = |row: RowId| {
            let leader = merging.leaders[row.index()].unwrap_or(row);
            RowId::new(kept.partition_point(|&earlier| earlier < leader))
        };
        let mut table = self.clone();
        table.rows = kept.iter().map(|row| self.rows[row.index()].clone()).collect_vec();
        for arm in table.rows.iter_mut().flat_map(|row| &mut row.arms) {
            arm.to = renumbered(arm.to);
        }
        table.starts = self.starts.iter().map(|&start| renumbered(start)).collect_vec();
        table
    }
}

impl Merging {
    /// The rows that lead themselves.
    pub fn kept(&self) -> Vec<RowId> {
        let rows = (0..self.leaders.len()).map(RowId::new);
        rows.filter(|&row| self.leaders[row.index()] == Some(row)).collect_vec()
    }
}

impl<'a> Label<'a> {
    fn new(row: &'a Row, arms: &[Option<&'a Arm>]) -> Label<'a> {
        let column = |arm: &'a Arm| {
            (&arm.output[..], arm.text.as_deref().map(ArmText::essence).unwrap_or_default())
        };
        Label {
            output: &row.output,
            at_end: &row.at_end,
            text: row.text.as_deref().cloned().unwrap_or_default(),
            columns: arms.iter().map(|arm| arm.map(column)).collect_vec(),
        }
    }
}

/// Walks the two machines in step, to learn what became of each state.
fn leaders<L>(whole: &Automaton<L>, minimal: &Automaton<L>) -> Vec<Option<RowId>> {
    let mut merged_into = vec![None; whole.state_count()];
    let mut pending = vec![(whole.start(), minimal.start())];
    while let Some((state, merged)) = pending.pop() {
        if !state.is_dead() && merged_into[state.index() - 1].replace(merged).is_none() {
            pending.push_all(
                whole.row(state).iter().copied().zip(minimal.row(merged).iter().copied()),
            );
        }
    }
    let mut first_rows = vec![None; minimal.state_count() + 1];
    let leader = |(row, merged): (usize, Option<StateId>)| {
        Some(*first_rows[merged?.index()].get_or_insert(RowId::new(row)))
    };
    merged_into.into_iter().enumerate().map(leader).collect_vec()
}
