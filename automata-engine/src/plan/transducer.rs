//! The loops of a Mealy or Moore machine. Its `step` is mostly a `match` among its public methods, so few
//! machines need any.

use automata_core::gather::Gather;
use automata_core::runnable::Backend;
use automata_core::{Emit, Map, SymbolSet, Transducer};

use super::Options;
use super::byte_test::ByteTest;
use super::code::{Answer, Arm, Function, Notation, Signature};
use super::layout::number_among;
use super::link::{Engine, for_each_target};
use super::module::Module;
use super::stepper::MOST_ARMS;
use super::table::Table;
use crate::needs::{self, helper};

/// A run is worth copying in blocks only if most bytes continue it.
const FEWEST_ECHOED_BYTES: u128 = 48;
const MOST_ECHO_RUNS: usize = 8;

/// What the public types need to know.
pub struct Loops<'a> {
    /// Present if `step` looks its answer up: the distinct outputs, by the numbers that the table gives
    /// them. The next number is a gap.
    pub actions: Option<Vec<&'a [Emit]>>,
    pub has_echo_runs: bool,
}

/// For a machine whose `step` holds the user's Rust.
pub fn plan_match() -> Engine {
    Engine { loops: vec!["match"], ..Engine::default() }
}

/// `outputs` has that of each arm of the `match`. In a machine from bytes to bytes, `echoes` has the
/// numbers of the states that loop and echo on some bytes, with those.
pub fn plan<'a>(
    transducer: &Transducer,
    outputs: &[&'a [Emit]],
    mut echoes: Vec<(usize, &SymbolSet)>,
    options: Options,
) -> (Loops<'a>, Engine) {
    let pays = |bytes: &SymbolSet| {
        bytes.len() >= FEWEST_ECHOED_BYTES && ByteTest::new(bytes).is_affordable()
    };
    echoes.retain(|(_, bytes)| options.backend == Backend::Auto && pays(bytes));
    echoes.truncate(MOST_ECHO_RUNS);
    let has_echo_runs = !echoes.is_empty();

    let mut shared = Module::default();
    if has_echo_runs {
        shared.name_loop("echo-run");
    }
    let uses_table =
        !outputs.is_empty() && (options.backend == Backend::Table || outputs.len() > MOST_ARMS);
    let actions = uses_table.then(|| define_lookup(&mut shared, transducer, outputs));
    shared.name_loop(if uses_table { "table" } else { "match" });
    let complete = |module: &mut Module, backend| {
        if has_echo_runs {
            define_echo_runs(module, if backend == Backend::Auto { &echoes } else { &[] });
        }
    };
    (Loops { actions, has_echo_runs }, for_each_target(shared, options, &complete))
}

/// Defines the two tables of `look_up`, and gives the outputs by their numbers.
fn define_lookup<'a>(
    module: &mut Module,
    transducer: &Transducer,
    outputs: &[&'a [Emit]],
) -> Vec<&'a [Emit]> {
    let automaton = transducer.automaton();
    let mut actions = Vec::new();
    let mut numbers: Map<&[Emit], usize> = Map::default();
    for &output in outputs {
        if *numbers.entry(output).or_insert(actions.len()) == actions.len() {
            actions.push(output);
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
                targets.push(number_among(automaton.state_count(), target));
                chosen.push(numbers[transducer.output(state, class)]);
            }
        }
    }
    let classes = automaton.alphabet().class_count();
    needs::Lookup { CLASSES: classes, TARGET: Table::of(&targets), ACTION: Table::of(&chosen) }
        .give(module);
    actions
}

fn define_echo_runs(module: &mut Module, runs: &[(usize, &SymbolSet)]) {
    static COPY_ECHOED: Signature = Signature {
        is_const: false,
        ..Signature::new(
            &[("state", "usize"), ("input", "&[u8]"), ("output", "&mut [u8]")],
            "usize",
        )
    };
    let arm = |(state, bytes): &(usize, &SymbolSet)| {
        let set = module.compared_set(bytes);
        let call = Answer::Call { helper: helper!(copy_run), set, arguments: &["input", "output"] };
        Arm::new(SymbolSet::single(*state as u64), call)
    };
    let arms = runs.iter().map(arm).collect_vec();
    let otherwise = Answer::Number(0);
    let copy_echoed =
        Function { signature: &COPY_ECHOED, notation: Notation::Decimal, arms, otherwise };
    needs::Echoes { copy_echoed }.give(module);
}
