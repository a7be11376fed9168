//! The plan of a searcher.

mod leading_run;
mod prefilter;

use automata_core::{Neighbor, Searcher, StateId, SymbolSet, group};

use self::prefilter::Prefilter;
use super::code::{Answer, Arm, Function, Notation, Signature};
use super::layout::Reading;
use super::link::Engine;
use super::module::{Module, Value};
use super::scanner::{Accept, Scanner, define_skip};
use super::state_names::StateNames;
use super::{Route, SurfacePlan, for_each_target};
use crate::machine::{Backend, Machine};

/// A program may have hundreds of searchers, so only small ones become nested code.
const MOST_BRANCHES: usize = 24;

pub(super) fn plan<'a>(
    machine: &Machine,
    searcher: &Searcher,
    route: Route,
) -> (SurfacePlan<'a>, Engine) {
    let scanner = scanner_of(searcher, route);
    let can_be_empty = scanner.starts.iter().any(|&start| scanner.accept(start) != Accept::Never);
    let is_anchored = (Neighbor::ALL.iter().zip(&scanner.starts))
        .all(|(&behind, start)| behind == Neighbor::Edge || start.is_dead());

    let mut shared = scanner.shared_module(route);
    shared.size("STATES", "", scanner.layout.state_count());
    shared.define("CAN_BE_EMPTY", "", Value::Flag(can_be_empty));
    define_starts(&mut shared, &scanner, can_be_empty);
    shared.alias("find", if is_anchored { "find_at_start" } else { "find_by_tries" });
    shared.alias("after_failure", if scanner.backtracks_far { "go_on_linearly" } else { "go_on" });
    let complete = |module: &mut Module, backend| {
        let is_tuned = backend == Backend::Auto && !is_anchored;
        match is_tuned.then(|| Prefilter::plan(searcher)).flatten() {
            Some(prefilter) => prefilter.define(module),
            None => module.alias("candidates", "every_start"),
        }
        let leading = is_tuned.then(|| leading_run::find(searcher, &scanner.layout)).flatten();
        let doc = "The end of a run in which no match starts, if none started on its first byte.";
        define_skip(module, "leading_run", doc, leading.as_ref());
        if leading.is_some() {
            module.name_loop("leading-run");
        }
        scanner.define_scan(module, backend, MOST_BRANCHES);
    };
    let engine = for_each_target(
        shared,
        machine.header.backend,
        &["STATES", "find", "find_next"],
        &complete,
    );
    (SurfacePlan::Search, engine)
}

fn scanner_of(searcher: &Searcher, route: Route) -> Scanner {
    let automaton = searcher.automaton();
    let accept = |state| match *automaton.label(state) {
        0 => Accept::Never,
        before if before.count_ones() as usize == Neighbor::ALL.len() => Accept::Always(0),
        before => Accept::Before(before),
    };
    let starts = Neighbor::ALL.map(|behind| searcher.start_after(behind));
    let looks_around = starts.iter().any(|&start| start != starts[0])
        || automaton.states().any(|state| matches!(accept(state), Accept::Before(_)));
    let neighbors = looks_around
        .then(|| automaton.alphabet().classes().map(|class| searcher.neighbor(class)).collect());
    let names = StateNames::new(automaton, None, route);
    Scanner::new(automaton, &accept, &starts, neighbors, names, vec![None])
}

/// Defines `start_at`: the state to start in at a position, which is dead where no match can start.
fn define_starts(module: &mut Module, scanner: &Scanner, can_be_empty: bool) {
    static START_AFTER: Signature = Signature::new(&[("neighbor", "u8")], "State");
    let layout = &scanner.layout;
    let usual = scanner.starts[Neighbor::Other as usize];
    let bits = Neighbor::ALL.map(|kind| u64::from(kind.bit()));
    let unusual = scanner.starts.iter().copied().zip(bits).filter(|&(start, _)| start != usual);
    let arm = |(start, kinds): (StateId, Vec<u64>)| {
        Arm::new(SymbolSet::from_iter(kinds), Answer::Number(layout.number(start)))
    };
    let arms: Vec<Arm> = group(unusual).into_iter().map(arm).collect();
    let start_state = if arms.is_empty() { "start_anywhere" } else { "start_by_neighbor" };
    module.state("START", "", layout.number(usual));
    let otherwise = Answer::Named("START");
    let start_after =
        Function { signature: &START_AFTER, notation: Notation::Decimal, arms, otherwise };
    module.function(
        "start_after",
        "The start state, by the kind of neighbour behind.",
        start_after,
    );

    // Otherwise a run that starts inside a character dies on its first byte.
    let must_check =
        layout.reading == Reading::Uniform || (can_be_empty && layout.reading != Reading::Bytes);
    module.alias("start_state", start_state);
    module.alias("start_at", if must_check { "start_between_characters" } else { start_state });
}
