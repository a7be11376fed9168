//! What to call each state in the comments of a written file.

use std::collections::VecDeque;

use automata_core::gather::{Gather, PushAll, sort_by_key};
use automata_core::{Automaton, RowId, StateId, Symbol, SymbolSet, Table, TableKind};

use super::Route;

/// An example is cut to its last symbols, which say most about where it has got to.
const LONGEST_EXAMPLE: usize = 24;
/// Beyond this many states there is no `match` to put comments in.
const MOST_NAMED: usize = 2_000;

pub struct StateNames {
    /// By the automaton's states, the dead one included.
    names: Vec<Option<String>>,
    pub(super) route: Route,
}

impl StateNames {
    /// The names in the user's table where it has them, and otherwise an input that leads there.
    pub fn new<L>(automaton: &Automaton<L>, table: Option<&Table>, route: Route) -> Self {
        if route != Route::File || automaton.state_count() > MOST_NAMED {
            return StateNames { names: Vec::new(), route };
        }
        let mut names = examples(automaton);
        let is_deterministic =
            |table: &&Table| !matches!(table.kind, TableKind::Nfa | TableKind::TwoWay);
        let table =
            table.filter(is_deterministic).filter(|table| table.inputs == *automaton.domain());
        for (state, rows) in table.map(|table| rows_by_state(automaton, table)).unwrap_or_default()
        {
            names[state.index()] = Some(rows.join(", "));
        }
        StateNames { names, route }
    }

    /// Under `#[keep_states]`, each state is one row.
    pub fn kept(names: &[String], route: Route) -> Self {
        let named = names.iter().filter(|_| route == Route::File).cloned().map(Some);
        StateNames { names: [None].into_iter().chain(named).collect_vec(), route }
    }

    pub fn get(&self, state: StateId) -> Option<String> {
        self.names.get(state.index()).cloned().flatten()
    }
}

/// A shortest input for each state, by breadth-first search.
fn examples<L>(automaton: &Automaton<L>) -> Vec<Option<String>> {
    let symbols = automaton.alphabet().examples();
    let mut names = vec![None; automaton.state_count() + 1];
    names[automaton.start().index()] = Some("the start".into());
    let mut pending: VecDeque<(StateId, Vec<Symbol>, bool)> =
        VecDeque::from([(automaton.start(), Vec::new(), false)]);
    let mut classes = automaton.alphabet().classes().collect_vec();
    sort_by_key(&mut classes, |class| symbols[class.index()]);
    while let Some((state, word, was_cut)) = pending.pop_front() {
        for &class in &classes {
            let target = automaton.next(state, class);
            if target.is_dead() || names[target.index()].is_some() {
                continue;
            }
            let is_cut = was_cut || word.len() == LONGEST_EXAMPLE;
            let longer = [&word[usize::from(is_cut)..], &[symbols[class.index()].1]].concat();
            let ellipsis = if is_cut { "…" } else { "" };
            let quoted = automaton.domain().quote(&longer);
            names[target.index()] = Some(format!("after {ellipsis}{quoted}"));
            pending.push_back((target, longer, is_cut));
        }
    }
    names
}

/// The rows that minimization merged into each state, found by walking the two machines in step.
fn rows_by_state<'a, L>(
    automaton: &Automaton<L>,
    table: &'a Table,
) -> Vec<(StateId, Vec<&'a str>)> {
    let mut state_of = vec![None; table.rows.len()];
    let mut pending: Vec<(RowId, StateId)> =
        table.starts.iter().map(|&row| (row, automaton.start())).collect_vec();
    while let Some((row, state)) = pending.pop() {
        if state.is_dead() || state_of[row.index()].replace(state).is_some() {
            continue;
        }
        let mut taken = SymbolSet::default();
        for arm in &table.rows[row.index()].arms {
            let Some(on) = &arm.on else { continue };
            pending.push_all(
                on.minus(&taken).first().map(|first| (arm.to, automaton.step(state, first))),
            );
            taken = taken.union(on);
        }
    }
    let rows = state_of.into_iter().zip(&table.rows);
    automata_core::group(rows.filter_map(|(state, row)| Some((state?, row.name.as_str()))))
}
