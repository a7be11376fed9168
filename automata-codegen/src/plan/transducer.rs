//! The plan of a Mealy or Moore machine.

use automata_core::{Domain, Emit, IntType, StateId, SymbolSet, group};

use super::byte_test::ByteTest;
use super::stepper::MOST_ARMS;
use crate::machine::{Backend, TransducerBody};

/// A run is worth copying in blocks only if most bytes continue it.
const FEWEST_ECHOED_BYTES: u128 = 48;

pub(crate) struct Transducer<'a> {
    /// For each state, its arms by lowest symbol.
    pub(crate) rows: Vec<Vec<Arm<'a>>>,
    pub(crate) uses_table: bool,
    /// The most outputs of any step, state or end.
    pub(crate) longest: usize,
    pub(crate) maps_bytes: bool,
    /// The low bits of the value that hold the state. Where a step can be cut short by a full
    /// buffer, the bits above count the outputs already written.
    pub(crate) state_bits: Option<u32>,
    /// The states that loop and echo on most bytes, with those bytes.
    pub(crate) echo_runs: Vec<(StateId, ByteTest)>,
}

pub(crate) struct Arm<'a> {
    pub(crate) on: SymbolSet,
    pub(crate) to: StateId,
    pub(crate) output: &'a [Emit],
}

impl<'a> Transducer<'a> {
    pub(crate) fn plan(body: &'a TransducerBody, backend: Backend) -> Transducer<'a> {
        let machine = &*body.transducer;
        let automaton = machine.automaton();
        let row = |state| {
            let live = automaton
                .alphabet()
                .classes()
                .filter(|&class| !automaton.next(state, class).is_dead());
            let steps = live.map(|class| {
                (
                    (automaton.next(state, class), machine.output(state, class)),
                    automaton.alphabet().members(class),
                )
            });
            group(steps)
                .into_iter()
                .map(|((to, output), sets)| Arm { on: SymbolSet::union_of(sets), to, output })
                .collect()
        };
        let rows: Vec<Vec<Arm<'a>>> = automaton.states().map(row).collect();
        let of_states = automaton
            .states()
            .flat_map(|state| [machine.state_output(state), machine.end_output(state)]);
        let longest = rows
            .iter()
            .flatten()
            .map(|arm| arm.output)
            .chain(of_states)
            .map(<[_]>::len)
            .max()
            .unwrap_or(0);

        let is_byte = |domain: &Domain| {
            *domain == Domain::Bytes
                || Some(domain) == IntType::named("u8").map(Domain::Integers).as_ref()
        };
        let maps_bytes = is_byte(automaton.domain()) && is_byte(machine.outputs());
        let state_bits =
            (maps_bytes && longest > 1).then(|| rows.len().next_power_of_two().ilog2());
        let echo_run = |(state, arms): (StateId, &Vec<Arm<'_>>)| {
            let arm = arms.iter().find(|arm| {
                arm.to == state && arm.output == [Emit::Echo] && arm.on.len() >= FEWEST_ECHOED_BYTES
            })?;
            Some((state, ByteTest::new(&arm.on))).filter(|run| run.1.cost() <= ByteTest::AFFORDABLE)
        };
        let runs = automaton
            .states()
            .zip(&rows)
            .filter(|_| maps_bytes && backend == Backend::Auto)
            .filter_map(echo_run);
        let echo_runs = runs.take(8).collect();
        let arms = rows.iter().map(Vec::len).sum::<usize>();
        let uses_table = arms > 0 && (backend == Backend::Table || arms > MOST_ARMS);
        Transducer { rows, uses_table, longest, maps_bytes, state_bits, echo_runs }
    }

    /// The distinct outputs of the arms.
    pub(crate) fn actions(&self) -> Vec<&'a [Emit]> {
        group(self.rows.iter().flatten().map(|arm| (arm.output, 0u64)))
            .into_iter()
            .map(|(output, _)| output)
            .collect()
    }

    /// The largest value that the machine's one field takes.
    pub(crate) fn largest_value(&self) -> usize {
        self.state_bits.map_or(self.rows.len() - 1, |bits| (self.longest << bits) - 1)
    }
}
