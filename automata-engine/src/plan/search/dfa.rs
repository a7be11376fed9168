//! Tries by the pattern's anchored DFA.

use automata_core::gather::Gather;
use automata_core::{Neighbor, Searcher, StateId, SymbolSet, group};

use super::retries::Retries;
use crate::needs::{self, Given, StartAt, StateNumber, helper};
use crate::plan::Route;
use crate::plan::code::{Answer, Arm, Function, Notation, Signature};
use crate::plan::layout::{Reading, ascii};
use crate::plan::module::Module;
use crate::plan::scanner::{Accept, Scanner, Sizes};
use crate::plan::state_names::StateNames;

/// A program may have hundreds of searchers, so only small ones become nested code, and the tables
/// of large ones are packed early.
pub(super) const SIZES: Sizes = Sizes { most_branches: 24, largest_dense_table: 16 << 10 };
/// In a larger machine, comparing runs takes too long, and tries mostly fail at once.
const MOST_COMPARED_CELLS: usize = 100_000;

pub(super) fn scanner_of(searcher: &Searcher, route: Route) -> Scanner {
    let automaton = searcher.automaton();
    let accept = |state| match *automaton.label(state) {
        0 => Accept::Never,
        before if before.count_ones() as usize == Neighbor::ALL.len() => Accept::Always(0),
        before => Accept::Before(before),
    };
    let starts = Neighbor::ALL.map(|behind| searcher.start_after(behind));
    let looks_around = starts.iter().any(|&start| start != starts[0])
        || automaton.states().any(|state| matches!(accept(state), Accept::Before(_)));
    let neighbors = looks_around.then(|| {
        automaton.alphabet().classes().map(|class| searcher.neighbor(class)).collect_vec()
    });
    let names = StateNames::new(automaton, None, route);
    let mut scanner = Scanner::new(automaton, &accept, &starts, neighbors, names, vec![None]);
    scanner.may_stop_early = true;
    scanner
}

/// Gives the helper that finds a try's first state.
pub(super) fn define_start(
    module: &mut Module,
    scanner: &Scanner,
    neighbors: Given<needs::Neighbors>,
    is_anchored: bool,
) -> StartAt {
    static START_AFTER: Signature = Signature::new(&[("neighbor", "u8")], "State");
    let layout = &scanner.layout;
    // An anchored pattern is only ever tried at the edge.
    let behind = if is_anchored { Neighbor::Edge } else { Neighbor::Other };
    let usual = scanner.starts[behind as usize];
    let start = needs::Start { START: StateNumber(layout.number(usual)) }.give(module);
    let bits = Neighbor::ALL.map(|kind| u64::from(kind.bit()));
    let unusual = scanner.starts.iter().copied().zip(bits).filter(|&(start, _)| start != usual);
    let arm = |(start, kinds): (StateId, Vec<u64>)| {
        Arm::new(SymbolSet::from_iter(kinds), Answer::Number(layout.number(start)))
    };
    let arms: Vec<Arm> = group(unusual).into_iter().map(arm).collect_vec();
    if arms.is_empty() || is_anchored {
        return start.start_anywhere();
    }
    let otherwise = Answer::Named(helper!(START));
    let start_after =
        Function { signature: &START_AFTER, notation: Notation::Decimal, arms, otherwise };
    needs::StartsByNeighbor { start, neighbors, start_after }.give(module).start_by_neighbor()
}

fn can_compare_runs(scanner: &Scanner) -> bool {
    scanner.layout.state_count() * scanner.layout.class_count() <= MOST_COMPARED_CELLS
}

/// Whether every try that starts inside a failed one fails too.
pub(super) fn are_tries_disjoint(searcher: &Searcher, scanner: &Scanner) -> bool {
    can_compare_runs(scanner) && Retries::new(searcher).are_disjoint()
}

/// The bytes that can be put before any match to give another.
pub(super) fn leading_bytes(
    searcher: &Searcher,
    scanner: &Scanner,
    are_disjoint: bool,
) -> SymbolSet {
    let layout = &scanner.layout;
    let looks_behind = scanner.starts.iter().any(|&start| start != scanner.starts[0]);
    let mut leading = SymbolSet::default();
    // Past a disjoint try, only a look behind can rule more out.
    if can_compare_runs(scanner) && (!are_disjoint || looks_behind) {
        leading = layout.bytes_within(&layout.symbols(&Retries::new(searcher).leading_classes()));
    }
    // The run after a try that died at once would never be read, so it keeps to ASCII.
    if looks_behind && layout.reading == Reading::Uniform {
        leading = ascii(&leading);
    }
    leading
}
