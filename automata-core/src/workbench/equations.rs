//! From a machine to a regex: one equation per state, solved by Arden's rule.

use std::collections::{BTreeMap, BTreeSet};

use super::expression::Expression;
use crate::budget::Meter;
use crate::{Budget, Dfa, Domain, Error, Limit, RowId, Table};

/// Beyond these a regex is of no use to a reader, or too deep for the regex crate.
const MAX_SIZE: usize = 20_000;
const MAX_DEPTH: usize = 100;
const MAX_STATES: usize = 2_000;

/// A regex for the language of a machine over text or bytes, in the regex crate's syntax.
pub fn to_regex(dfa: &Dfa, budget: Budget) -> Result<String, Error> {
    let flags = if Domain::Text.join(dfa.domain())? == Domain::Bytes { "(?-u)" } else { "" };
    let solve = |dfa: &Dfa| {
        if dfa.state_count() > MAX_STATES {
            return Err(Error::TooLarge(Limit::Readable(MAX_STATES)));
        }
        System::new(&Table::from_dfa(dfa)).solve(&mut budget.meter(), |_, _| {})
    };
    // A machine that must remember its last symbols is far smaller backwards.
    let backwards = dfa.reverse(Budget::states(MAX_STATES)).and_then(|reversed| solve(&reversed));
    let backwards = backwards.map(|solution| solution.map(|found| found.reversed()));
    let print = |solution: Option<Expression>| {
        format!("{flags}{}", solution.map_or(r"[^\s\S]".into(), |found| found.print(dfa.domain())))
    };
    match (solve(&dfa.minimize()).map(print), backwards.map(print)) {
        (Ok(forwards), Ok(backwards)) if backwards.len() < forwards.len() => Ok(backwards),
        (forwards, backwards) => forwards.or(backwards),
    }
}

/// The words that lead from a state to acceptance: each term is a coefficient before another
/// state's words, or before nothing.
pub(super) type Equation = BTreeMap<Option<RowId>, Expression>;

pub(super) struct System {
    pub(super) equations: Vec<Equation>,
    /// For each state, the equations that mention it.
    users: Vec<BTreeSet<usize>>,
}

impl System {
    /// The equations of a `dfa` or `nfa` table, and a last one for the whole language.
    pub(super) fn new(table: &Table) -> System {
        let count = table.rows.len() + 1;
        let mut system =
            System { equations: vec![Equation::new(); count], users: vec![BTreeSet::new(); count] };
        for (index, row) in table.rows.iter().enumerate() {
            for arm in &row.arms {
                system.add(
                    index,
                    Some(arm.to),
                    arm.on.clone().map_or_else(Expression::empty_word, Expression::set),
                );
            }
            if row.accepting {
                system.add(index, None, Expression::empty_word());
            }
        }
        table
            .starts
            .iter()
            .for_each(|&start| system.add(count - 1, Some(start), Expression::empty_word()));
        system
    }

    fn add(&mut self, equation: usize, variable: Option<RowId>, coefficient: Expression) {
        let terms = &mut self.equations[equation];
        let sum = terms.get(&variable).map_or(coefficient.clone(), |known| known.or(&coefficient));
        terms.insert(variable, sum);
        variable.map(|row| self.users[row.index()].insert(equation));
    }

    /// Eliminates the states, cheapest first, and reports each as it is solved.
    pub(super) fn solve(
        mut self,
        meter: &mut Meter,
        mut solved: impl FnMut(RowId, &Equation),
    ) -> Result<Option<Expression>, Error> {
        let mut left: BTreeSet<usize> = (0..self.equations.len() - 1).collect();
        while let Some(state) = left.iter().rev().copied().min_by_key(|&state| self.growth(state)) {
            left.remove(&state);
            let id = RowId::new(state);
            let mut equation = std::mem::take(&mut self.equations[state]);
            equation.keys().flatten().for_each(|row| _ = self.users[row.index()].remove(&state));
            // Arden's rule: X = aX | b has the solution X = a*b.
            if let Some(repeated) = equation.remove(&Some(id)) {
                equation.values_mut().for_each(|term| *term = repeated.star().then(term));
            }
            solved(id, &equation);
            for user in std::mem::take(&mut self.users[state]) {
                let Some(before) = self.equations[user].remove(&Some(id)) else { continue };
                for (&variable, term) in &equation {
                    self.add(user, variable, before.then(term));
                    let sum = &self.equations[user][&variable];
                    if sum.size() > MAX_SIZE || sum.depth() > MAX_DEPTH {
                        return Err(Error::TooLarge(Limit::Expression));
                    }
                    meter.spend(sum.size()).map_err(|_| Error::TooLarge(Limit::Expression))?;
                }
            }
        }
        Ok(self.equations.pop().and_then(|mut whole| whole.remove(&None)))
    }

    /// Roughly how much text eliminating a state would add.
    fn growth(&self, state: usize) -> usize {
        let own = Some(RowId::new(state));
        let users = self.users[state].iter().filter(|&&user| user != state);
        let incoming: Vec<usize> = users
            .filter_map(|&user| self.equations[user].get(&own))
            .map(Expression::size)
            .collect();
        let terms = &self.equations[state];
        let looped = terms.get(&own).map_or(0, Expression::size);
        let (ins, outs) = (incoming.len(), terms.len() - usize::from(looped > 0));
        let outgoing = terms.values().map(Expression::size).sum::<usize>() - looped;
        incoming.iter().sum::<usize>() * outs.saturating_sub(1)
            + outgoing * ins.saturating_sub(1)
            + looped * (ins * outs).saturating_sub(1)
    }
}
