//! A small tagged DFA that never copies a register, as nested code. Each write is then one statement
//! at its place, and each run is taken by a loop of its own.

use automata_core::gather::Gather;
use automata_core::syntax::{OnePass, Program};

use super::tagged::Tagged;
use crate::needs::{self, Mark, RuleNumber};
use crate::plan::Route;
use crate::plan::module::Module;
use crate::plan::scanner::{Accept, Scanner, nested};
use crate::plan::state_names::StateNames;
use crate::plan::table::{Table, Width};

/// A state's number must fit a byte.
const MOST_ROWS: usize = 250;

/// Gives the nested code, if the tagged DFA has this form.
pub(super) fn define(
    module: &mut Module,
    program: &Program,
    tagged: &Tagged<'_>,
    most_branches: usize,
    route: Route,
) -> Option<Mark> {
    let dfa = Some(tagged.dfa).filter(|dfa| dfa.rows.len() <= MOST_ROWS.min(2 * most_branches))?;
    let OnePass { automaton, writes } = dfa.one_pass(program.alphabet())?;
    if writes.values().all(Vec::is_empty) {
        return None;
    }
    // Every state "accepts" with its own number, so a scan tells in which state it stopped.
    let accept = |state: automata_core::StateId| Accept::Always(state.index());
    let no_rule = automaton.state_count() + 1;
    let starts = dfa.starts.map(|start| start.state());
    let names = StateNames::new(&automaton, None, route);
    let mut scanner = Scanner::new(&automaton, &accept, &starts, None, names, vec![None; no_rule]);
    scanner.add_registers(writes);
    let code = nested::plan(module, &scanner, most_branches)?;
    let entries = scanner.starts.iter().map(|&start| scanner.layout.number(start)).collect_vec();
    module.name_loop("one-pass");
    let one_pass = needs::OnePass {
        finishes: tagged.define_finishes(module),
        rules: needs::Rules { Rule: Width::U8, NO_RULE: RuleNumber(0) }.give(module),
        scan_and_mark: code,
        ENTRIES: Table::of(&entries),
    };
    Some(one_pass.give(module).mark_in_one_pass())
}
