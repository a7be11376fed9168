//! A small tagged DFA that never copies a register, as nested code. Each write is then one statement
//! at its place, and each run is taken by a loop of its own.

use automata_core::gather::Gather;
use automata_core::syntax::{OnePass, Program, TaggedDfa};

use crate::plan::Route;
use crate::plan::module::{Module, Value};
use crate::plan::name::{helper, supplied};
use crate::plan::scanner::{Accept, Scanner, nested};
use crate::plan::state_names::StateNames;
use crate::plan::table::{Table, Width};

const MOST_ROWS: usize = 100;
const MOST_BRANCHES: usize = 80;

/// Defines `mark`, if the tagged DFA has this form.
pub(super) fn define(
    module: &mut Module,
    program: &Program,
    dfa: &TaggedDfa,
    route: Route,
) -> bool {
    let is_small = dfa.rows.len() <= MOST_ROWS;
    let Some(OnePass { automaton, writes }) =
        is_small.then(|| dfa.one_pass(program.alphabet())).flatten()
    else {
        return false;
    };
    // Every state "accepts" with its own number, so a scan tells in which state it stopped.
    let accept = |state: automata_core::StateId| Accept::Always(state.index());
    let no_rule = automaton.state_count() + 1;
    let starts = dfa.starts.map(|start| start.state());
    let names = StateNames::new(&automaton, None, route);
    let mut scanner = Scanner::new(&automaton, &accept, &starts, None, names, vec![None; no_rule]);
    let has_writes = writes.values().any(|registers| !registers.is_empty());
    scanner.writes = writes;
    if !has_writes || !nested::define(module, &scanner, MOST_BRANCHES) {
        return false;
    }
    module.define(supplied!(Rule), "", Value::Type(Width::U8));
    module.define(supplied!(NO_RULE), "", Value::Number("Rule", 0));
    let entries = scanner.starts.iter().map(|&start| scanner.layout.number(start)).collect_vec();
    module.table(
        supplied!(ENTRIES),
        "The first state, by the kind of neighbour behind.",
        Table::of(&entries),
    );
    module.alias(supplied!(mark), helper!(mark_in_one_pass));
    true
}
