//! The plan of a Mealy or Moore machine.

use automata_core::gather::{Gather, PushAll};
use automata_core::{Domain, Emit, IntType, Map, StateId, SymbolSet, TableKind, Transducer, group};

use super::byte_test::ByteTest;
use super::code::{self, Answer, Function, Notation, Signature};
use super::layout::number_among;
use super::link::Engine;
use super::module::Module;
use super::name::{helper, supplied};
use super::state_names::StateNames;
use super::stepper::MOST_ARMS;
use super::steps::{Arm, Buffers, Lookup, Row, TransducerPlan};
use super::table::{Table, Width};
use super::{Route, SurfacePlan, for_each_target};
use crate::interface::header::Backend;
use crate::interface::symbols::OTHER_VARIANTS;
use crate::machine::{Machine, TransducerBody};

/// A run is worth copying in blocks only if most bytes continue it.
const FEWEST_ECHOED_BYTES: u128 = 48;
const MOST_ECHO_RUNS: usize = 8;

pub(super) fn plan<'a>(
    machine: &Machine,
    body: &'a TransducerBody,
    transducer: &'a Transducer,
    route: Route,
) -> (SurfacePlan<'a>, Engine) {
    let backend = machine.header.backend;
    let automaton = transducer.automaton();
    let names = match &body.state_names {
        Some(names) => StateNames::kept(names, route),
        None => StateNames::new(automaton, machine.source.table.as_deref(), route),
    };
    let rows: Vec<Row<'a>> =
        automaton.states().map(|state| row(transducer, state, &names)).collect_vec();
    let arms = || rows.iter().flat_map(|row| &row.arms);
    let longest = rows.iter().flat_map(Row::emissions).map(<[_]>::len).max().unwrap_or(0);

    let mut shared = Module::default();
    let mut exports = Vec::new();
    let maps_bytes = is_byte(automaton.domain()) && is_byte(transducer.outputs());
    let echo_runs =
        if maps_bytes && backend == Backend::Auto { echo_runs(&rows) } else { Vec::new() };
    if !echo_runs.is_empty() {
        exports.push(supplied!(copy_echoed));
        shared.name_loop("echo-run");
    }
    let arm_count = arms().count();
    let uses_table = arm_count > 0 && (backend == Backend::Table || arm_count > MOST_ARMS);
    let lookup = uses_table.then(|| define_lookup(&mut shared, transducer, &rows, body.is_partial));
    exports.push_all(uses_table.then_some(helper!(look_up)));
    shared.name_loop(if uses_table { "table" } else { "match" });
    let complete = |module: &mut Module, backend| {
        define_echo_runs(module, if backend == Backend::Auto { &echo_runs } else { &[] });
    };
    let engine = for_each_target(shared, backend, &exports, &complete);

    let state_bits = (maps_bytes && longest > 1).then(|| rows.len().next_power_of_two().ilog2());
    let values = state_bits.map_or(rows.len(), |bits| longest << bits);
    let surface = TransducerPlan {
        is_moore: transducer.kind() == TableKind::Moore,
        is_partial: body.is_partial,
        inputs: (automaton.domain(), &body.input),
        outputs: (transducer.outputs(), &body.output),
        echoes: arms().any(|arm| arm.output.contains(&Emit::Echo)),
        step_shape: body.shape,
        finish_shape: body.finish_shape(),
        longest,
        start: number_among(rows.len(), automaton.start()),
        kept: body.state_names.as_deref(),
        lookup,
        buffers: maps_bytes.then_some(Buffers { state_bits, has_echo_runs: !echo_runs.is_empty() }),
        field: Width::of(values - 1),
        rows,
        guarded: None,
    };
    (SurfacePlan::Transducer(surface), engine)
}

fn is_byte(domain: &Domain) -> bool {
    *domain == Domain::Bytes || Some(domain) == IntType::named("u8").map(Domain::Integers).as_ref()
}

fn row<'a>(transducer: &'a Transducer, state: StateId, names: &StateNames) -> Row<'a> {
    let automaton = transducer.automaton();
    let live =
        automaton.alphabet().classes().filter(|&class| !automaton.next(state, class).is_dead());
    let steps = live.map(|class| {
        let outcome = (automaton.next(state, class), transducer.output(state, class));
        (outcome, automaton.alphabet().members(class))
    });
    let arm = |((to, output), sets): ((StateId, &'a [Emit]), Vec<&SymbolSet>)| Arm {
        on: SymbolSet::union_of(sets),
        to: number_among(automaton.state_count(), to),
        output,
    };
    Row {
        note: names.get(state),
        arms: group(steps).into_iter().map(arm).collect_vec(),
        output: transducer.state_output(state),
        at_end: transducer.end_output(state),
    }
}

/// Defines `look_up`, and its two tables.
fn define_lookup<'a>(
    module: &mut Module,
    transducer: &'a Transducer,
    rows: &[Row<'a>],
    is_partial: bool,
) -> Lookup<'a> {
    let automaton = transducer.automaton();
    let mut actions = Vec::new();
    let mut numbers: Map<&[Emit], usize> = Map::default();
    for arm in rows.iter().flat_map(|row| &row.arms) {
        if *numbers.entry(arm.output).or_insert(actions.len()) == actions.len() {
            actions.push(arm.output);
        }
    }
    let mut targets = Vec::new();
    let mut chosen = Vec::new();
    for state in automaton.states() {
        for class in automaton.alphabet().classes() {
            let target = automaton.next(state, class);
            if target.is_dead() {
                targets.push(0);
                chosen.push(actions.len());
            } else {
                targets.push(number_among(rows.len(), target));
                chosen.push(numbers[transducer.output(state, class)]);
            }
        }
    }
    module.size(supplied!(CLASSES), "", automaton.alphabet().class_count());
    module.table(supplied!(TARGET), "The target of each state and class.", Table::of(&targets));
    module.table(
        supplied!(ACTION),
        "The number of the output for each state and class.",
        Table::of(&chosen),
    );

    let is_taken =
        |others| automaton.states().all(|state| !automaton.step(state, others).is_dead());
    let takes_others =
        is_partial || automaton.domain().symbol(OTHER_VARIANTS).is_some_and(is_taken);
    Lookup { classes: automaton.alphabet(), actions, takes_others }
}

/// The states that loop and echo on most bytes, with those bytes.
fn echo_runs(rows: &[Row<'_>]) -> Vec<(usize, SymbolSet)> {
    let echo_run = |(state, row): (usize, &Row<'_>)| {
        let is_echo = |arm: &&Arm<'_>| arm.to == state && arm.output == [Emit::Echo];
        let bytes = &row.arms.iter().find(is_echo)?.on;
        let pays = bytes.len() >= FEWEST_ECHOED_BYTES && ByteTest::new(bytes).is_affordable();
        pays.then(|| (state, bytes.clone()))
    };
    rows.iter().enumerate().filter_map(echo_run).take(MOST_ECHO_RUNS).collect_vec()
}

fn define_echo_runs(module: &mut Module, runs: &[(usize, SymbolSet)]) {
    static COPY_ECHOED: Signature = Signature {
        is_const: false,
        ..Signature::new(
            &[("state", "usize"), ("input", "&[u8]"), ("output", "&mut [u8]")],
            "usize",
        )
    };
    let arm = |(state, bytes): &(usize, SymbolSet)| {
        let set = module.compared_set(bytes);
        let call = Answer::Call { helper: helper!(copy_run), set, arguments: &["input", "output"] };
        code::Arm::new(SymbolSet::single(*state as u64), call)
    };
    let arms = runs.iter().map(arm).collect_vec();
    let otherwise = Answer::Number(0);
    let function =
        Function { signature: &COPY_ECHOED, notation: Notation::Decimal, arms, otherwise };
    module.function(
        supplied!(copy_echoed),
        "Copies bytes that the state only echoes, and gives their number.",
        function,
    );
}
