//! The plan of a parser. `runtime/parse/` has its loops.

use automata_core::gather::{Gather, PushAll};
use automata_core::parser::Parser;
use automata_core::runnable::Backend;
use automata_core::syntax::Command;
use automata_core::{Map, StateId, SymbolSet};

use super::code::{Answer, Arm, Function, Notation, Signature};
use super::link::{Engine, for_each_target};
use super::module::Module;
use super::scanner::{Accept, Scanner, define_growth, nested};
use super::stepper::LARGEST_DENSE_TABLE;
use super::table::{Table, Width};
use super::{Options, Route, StateNames, Tool, wide};
use crate::needs::{self, Given, StateNumber};

/// Nested code is the quickest, but LLVM's time grows faster than its size.
const MOST_BRANCHES: usize = 800;

/// What the automaton does not tell.
pub struct Outline<'a> {
    /// Each rule's name, or none for a `skip`.
    pub names: &'a [Option<&'a str>],
    /// The size of its receiver's buffer, if it has one.
    pub max_length: Option<usize>,
    /// Whether any rule has one.
    pub has_guard: bool,
    pub tools: &'a [Tool],
}

/// It also gives the numbers of the states in `Parser::part_starts`.
pub fn plan(parser: &Parser, outline: &Outline<'_>, options: Options) -> (Vec<Vec<usize>>, Engine) {
    let automaton = &parser.automaton;
    let accepting =
        automaton.states().filter(|&state| !automaton.label(state).rules.is_empty()).collect_vec();
    let scanner = scanner_of(parser, &accepting, outline, options.route);
    let number = |state: StateId| scanner.layout.number(scanner.layout.place_of(state));
    let numbers = |states: &[StateId]| states.iter().map(|&state| number(state)).collect_vec();
    let mut runner_starts = vec![automaton.start()];
    runner_starts
        .push_all(parser.overlapping.iter().map(|rule| parser.part_starts[rule.index()][0]));

    let mut shared = Module::default();
    let runs = scanner.define_runs(&mut shared, None);
    let start = needs::Start { START: StateNumber(number(automaton.start())) }.give(&mut shared);
    let lists = candidate_lists(parser, &accepting, outline, runs, start).give(&mut shared);
    let commands = mark_commands(parser, &scanner, &accepting, lists).give(&mut shared);
    let growth = define_growth(&mut shared, &scanner, runs);
    outline.tools.iter().for_each(|tool| shared.export(tool.helper()));

    let complete = |module: &mut Module, backend| {
        let is_tuned = backend == Backend::Auto;
        wide::define(module, &scanner.layout, backend, wide::Tables::Short);
        let code = if is_tuned { nested::plan(module, &scanner, MOST_BRANCHES) } else { None };
        let marking_scan = match code {
            Some(scan_and_mark) => {
                module.name_loop("nested");
                needs::NestedMarks { commands, scan_and_mark }.give(module).scan_and_mark()
            }
            None => commands.mark_by_steps(),
        };
        scanner.define_steps(module, backend, LARGEST_DENSE_TABLE);
        let parsing = needs::Parsing { commands, marking_scan }.give(module);
        if parser.part_starts.iter().any(|starts| !starts.is_empty()) {
            needs::Counting { parsing }.give(module);
        }
        let Some(max_length) = outline.max_length else { return };
        needs::Receiving {
            parsing,
            growth,
            CAPACITY: max_length,
            Count: Width::of(max_length.max(outline.names.len())),
            RUNNERS: runner_starts.len(),
            RUNNER_STARTS: Table::of(&numbers(&runner_starts)),
            RESYNC: StateNumber(number(parser.resync.unwrap_or(StateId::DEAD))),
            LIST_STATE: Table::of(&numbers(&accepting)),
            WORKS_AHEAD: is_tuned,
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
        let names =
            || automaton.label(state).rules.iter().map(|rule| name(rule.index())).collect_vec();
        (route == Route::File).then(|| names().join(" or "))
    };
    let list_names = accepting.iter().map(describe).collect_vec();
    let state_names = StateNames::new(automaton, None, route);
    let mut scanner =
        Scanner::new(automaton, &accept, parser.starts(), None, state_names, list_names);
    scanner.may_stop_early = true;
    let mut writes = Map::default();
    for source in automaton.states() {
        for &target in automaton.row(source) {
            writes
                .entry((source, target))
                .or_insert_with(|| automaton.label(target).on_entry.clone());
        }
    }
    scanner.add_registers(writes);
    scanner
}

fn mark_commands<'a>(
    parser: &'a Parser,
    Scanner { layout, .. }: &Scanner,
    accepting: &[StateId],
    lists: Given<needs::CandidateLists>,
) -> needs::MarkCommands {
    // Each list ends with a 0.
    let mut cells = vec![0];
    let mut places = Map::default();
    places.insert(&[][..], 0);
    let mut table_of = |all: Vec<&'a [Command]>| {
        let mut column = Vec::new();
        for commands in all {
            column.push(*places.entry(commands).or_insert_with(|| {
                let place = cells.len();
                cells.push_all(commands.iter().flat_map(|command| [command.to, command.from]));
                cells.push(0);
                place
            }));
        }
        // A cell past the end reads as 0.
        while column.pop_if(|place| *place == 0).is_some() {}
        Table::of(&column)
    };
    let label = |state| parser.automaton.label(state);
    let by_number = layout.states_by_number().into_iter().map(|state| layout.origin(state));
    needs::MarkCommands {
        lists,
        REGISTERS: parser.mark_count,
        ON_ENTRY: table_of(by_number.map(|state| &*label(state).on_entry).collect_vec()),
        ON_FINISH: table_of(accepting.iter().map(|&state| &*label(state).on_finish).collect_vec()),
        MARK_COMMANDS: Table::of(&cells),
    }
}

fn candidate_lists(
    parser: &Parser,
    accepting: &[StateId],
    outline: &Outline<'_>,
    runs: Given<needs::DfaRuns>,
    start: Given<needs::Start>,
) -> needs::CandidateLists {
    let (mut firsts, mut rules) = (vec![0], Vec::new());
    let lists = accepting.iter().map(|&state| &parser.automaton.label(state).rules);
    for list in lists.chain([&parser.overlapping]) {
        rules.push_all(list.iter().map(|rule| rule.index()));
        firsts.push(rules.len());
    }
    needs::CandidateLists {
        runs,
        start,
        FIRST_CANDIDATE: Table::of(&firsts),
        CANDIDATE_RULES: Table::of(&rules),
        OVERLAPPING_RULES: accepting.len(),
        HAS_RIVALS: outline.has_guard || !parser.overlapping.is_empty(),
        is_skip: test_of_rules(&mut outline.names.iter().map(Option::is_none)),
        has_counts: test_of_rules(&mut parser.part_starts.iter().map(|starts| !starts.is_empty())),
    }
}

/// A function from a rule's number to its answer.
fn test_of_rules(answers: &mut dyn Iterator<Item = bool>) -> Function {
    static TEST: Signature = Signature::new(&[("rule", "usize")], "bool");
    let mut rules = SymbolSet::default();
    for (rule, _) in (0..).zip(answers).filter(|&(_, holds)| holds) {
        rules.push(rule, rule);
    }
    let arms =
        if rules.is_empty() { Vec::new() } else { vec![Arm::new(rules, Answer::Flag(true))] };
    Function { signature: &TEST, notation: Notation::Decimal, arms, otherwise: Answer::Flag(false) }
}
