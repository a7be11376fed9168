//! The plan of a Mealy or Moore machine.

use automata_core::gather::Gather;
use automata_core::{Domain, Emit, IntType, StateId, SymbolSet, TableKind, Transducer, group};
use automata_engine::plan::{self, Engine, Options, StateNames, Width, number_among};
use automata_spec::interface::symbols::OTHER_VARIANTS;
use automata_spec::machine::{Machine, TransducerBody};

use super::steps::{Arm, Buffers, Lookup, Row, TransducerPlan};

pub(super) fn plan<'a>(
    machine: &'a Machine,
    body: &'a TransducerBody,
    transducer: &'a Transducer,
    options: Options,
) -> (TransducerPlan<'a>, Engine) {
    let automaton = transducer.automaton();
    let names = super::state_names(machine, automaton, body.state_names.as_deref(), options.route);
    let rows: Vec<Row<'a>> =
        automaton.states().map(|state| row(transducer, state, &names)).collect_vec();
    let arms = || rows.iter().flat_map(|row| &row.arms);
    let longest = rows.iter().flat_map(Row::emissions).map(<[_]>::len).max().unwrap_or(0);

    let maps_bytes = is_byte(automaton.domain()) && is_byte(transducer.outputs());
    let echoes = if maps_bytes { echo_loops(&rows) } else { Vec::new() };
    let outputs = arms().map(|arm| arm.output).collect_vec();
    let (loops, engine) = plan::transducer::plan(transducer, &outputs, echoes, options);
    let lookup = loops.actions.map(|actions| Lookup {
        classes: automaton.alphabet(),
        actions,
        takes_others: body.is_partial || takes_others(transducer),
    });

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
        has_sequences: body.has_sequences(),
        longest,
        start: number_among(rows.len(), automaton.start()),
        kept: body.state_names.as_deref(),
        groups: super::kept_groups(machine),
        lookup,
        buffers: maps_bytes.then_some(Buffers { state_bits, has_echo_runs: loops.has_echo_runs }),
        field: Width::of(values - 1),
        rows,
        guarded: None,
    };
    (surface, engine)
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

/// Whether every state has an arm for the caller's variants that the table does not name.
fn takes_others(transducer: &Transducer) -> bool {
    let automaton = transducer.automaton();
    let is_taken =
        |others| automaton.states().all(|state| !automaton.step(state, others).is_dead());
    automaton.domain().symbol(OTHER_VARIANTS).is_some_and(is_taken)
}

/// The states that loop and echo on some bytes, with those bytes.
fn echo_loops<'a>(rows: &'a [Row<'_>]) -> Vec<(usize, &'a SymbolSet)> {
    let mut loops = Vec::new();
    for (state, row) in rows.iter().enumerate() {
        if let Some(arm) = row.arms.iter().find(|arm| arm.to == state && arm.output == [Emit::Echo])
        {
            loops.push((state, &arm.on));
        }
    }
    loops
}
