//! The plan of a parser. `runtime/parse/` has its loops.

use automata_core::gather::{Gather, PushAll};
use automata_core::parser::Parser;
use automata_core::runnable::Backend;
use automata_core::{StateId, SymbolSet};

use super::code::{Answer, Arm, Function, Notation, Signature};
use super::link::{Engine, for_each_target};
use super::module::Module;
use super::scanner::{Accept, Scanner, Sizes, define_growth};
use super::stepper::LARGEST_DENSE_TABLE;
use super::table::{Table, Width};
use super::{Options, Route, StateNames, Tool};
use crate::needs::{self, Given, HeadStart, StateNumber, TakeInput};

const SIZES: Sizes = Sizes { most_branches: 600, largest_dense_table: LARGEST_DENSE_TABLE };

/// What the automaton does not tell.
pub struct Outline<'a> {
    /// Each rule's name, or none for a `skip`.
    pub names: &'a [Option<&'a str>],
    /// The size of its receiver's buffer, if it has one.
    pub max_length: Option<usize>,
    pub tools: &'a [Tool],
}

/// It also gives the numbers of the states in `Parser::part_starts`.
pub fn plan(parser: &Parser, outline: &Outline<'_>, options: Options) -> (Vec<Vec<usize>>, Engine) {
    let automaton = &parser.automaton;
    let accepting =
        automaton.states().filter(|&state| !automaton.label(state).is_empty()).collect_vec();
    let scanner = scanner_of(parser, &accepting, outline, options.route);
    let number = |state: StateId| scanner.layout.number(scanner.layout.place_of(state));
    let numbers = |states: &[StateId]| states.iter().map(|&state| number(state)).collect_vec();
    let mut runner_starts = vec![automaton.start()];
    runner_starts.push_all(parser.part_starts.iter().filter_map(|starts| starts.first().copied()));

    let mut shared = Module::default();
    let runs = scanner.define_runs(&mut shared, None);
    let start = needs::Start { START: StateNumber(number(automaton.start())) }.give(&mut shared);
    let lists = candidate_lists(parser, &accepting, outline, runs, start).give(&mut shared);
    let growth = define_growth(&mut shared, &scanner, runs);
    outline.tools.iter().for_each(|tool| shared.export(tool.helper()));

    let complete = |module: &mut Module, backend| {
        let scan = scanner.define_scan(module, runs, backend, SIZES);
        let scanning = needs::Scanning { scan }.give(module);
        let parsing = needs::Parsing { lists, scanning }.give(module);
        if runner_starts.len() > 1 {
            needs::Counting { parsing }.give(module);
        }
        let Some(max_length) = outline.max_length else { return };
        let (head_start, take_input) = if backend == Backend::Auto {
            let states =
                needs::ListStates { scanning, LIST_STATE: Table::of(&numbers(&accepting)) };
            (states.give(module).head_start_by_scan(), TakeInput::take_piece())
        } else {
            (HeadStart::no_head_start(), TakeInput::take_one_byte())
        };
        needs::Receiving {
            parsing,
            growth,
            CAPACITY: max_length,
            Count: Width::of(max_length.max(outline.names.len())),
            RUNNERS: runner_starts.len(),
            RUNNER_STARTS: Table::of(&numbers(&runner_starts)),
            RESYNC: StateNumber(number(parser.resync.unwrap_or(StateId::DEAD))),
            head_start,
            take_input,
        }
        .give(module);
    };
    let engine = for_each_target(shared, options, &complete);
    (parser.part_starts.iter().map(|starts| numbers(starts)).collect_vec(), engine)
}

/// Each accepting state has a number of its own, which is that of its list of rules.
fn scanner_of(
    parser: &Parser,
    accepting: &[StateId],
    outline: &Outline<'_>,
    route: Route,
) -> Scanner {
    let automaton = &parser.automaton;
    let accept = |state| accepting.binary_search(&state).map_or(Accept::Never, Accept::Always);
    let describe = |&state: &StateId| {
        let name =
            |rule: usize| outline.names.get(rule).map_or("resync", |name| name.unwrap_or("skip"));
        let names = || automaton.label(state).iter().map(|rule| name(rule.index())).collect_vec();
        (route == Route::File).then(|| names().join(" or "))
    };
    let list_names = accepting.iter().map(describe).collect_vec();
    let state_names = StateNames::new(automaton, None, route);
    let mut scanner =
        Scanner::new(automaton, &accept, parser.starts(), None, state_names, list_names);
    scanner.may_stop_early = true;
    scanner
}

fn candidate_lists(
    parser: &Parser,
    accepting: &[StateId],
    outline: &Outline<'_>,
    runs: Given<needs::DfaRuns>,
    start: Given<needs::Start>,
) -> needs::CandidateLists {
    static IS_SKIP: Signature = Signature::new(&[("rule", "usize")], "bool");
    let (mut firsts, mut rules) = (vec![0], Vec::new());
    for &state in accepting {
        rules.push_all(parser.automaton.label(state).iter().map(|rule| rule.index()));
        firsts.push(rules.len());
    }
    rules.push_all((0..outline.names.len()).filter(|&rule| !parser.part_starts[rule].is_empty()));
    firsts.push(rules.len());

    let mut skips = SymbolSet::default();
    for (rule, _) in (0..).zip(outline.names).filter(|(_, name)| name.is_none()) {
        skips.push(rule, rule);
    }
    let arms =
        if skips.is_empty() { Vec::new() } else { vec![Arm::new(skips, Answer::Flag(true))] };
    needs::CandidateLists {
        runs,
        start,
        FIRST_CANDIDATE: Table::of(&firsts),
        CANDIDATE_RULES: Table::of(&rules),
        COUNTED_RULES: accepting.len(),
        is_skip: Function {
            signature: &IS_SKIP,
            notation: Notation::Decimal,
            arms,
            otherwise: Answer::Flag(false),
        },
    }
}
