//! The plan of rewrite rules. `runtime/rewrite/` has the loops, and explains the tables.

use automata_core::gather::{Gather, PushAll};
use automata_core::runnable::{Backend, Rewriting};
use automata_core::sequential::{Piece, Rules, Sequential, Step};
use automata_core::{Map, SymbolSet};

use super::byte_test::ByteTest;
use super::code::{Answer, Function, Notation, Signature};
use super::layout::ascii;
use super::link::{Engine, for_each_target};
use super::module::Module;
use super::scanner::{Accept, Scanner, define_growth};
use super::state_names::StateNames;
use super::stepper::{LARGEST_DENSE_TABLE, Stepper};
use super::table::{Table, Width};
use super::{Options, Route};
use crate::needs::{self, Given, Rewrite, RewriteQuickly, StateNumber, helper};

/// A run is worth copying in blocks only if most bytes continue it.
const FEWEST_UNTOUCHED_BYTES: u128 = 48;
const SLOT_SIZES: [usize; 3] = [8, 16, 32];
/// In `PIECES`, the number of the byte read. The registers' follow it.
const BYTE_READ: usize = 256;

/// What a step, or the input's end, does besides changing state.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Effect {
    output: Vec<Piece>,
    keep: Vec<Piece>,
    /// How many registers were in use before.
    used: usize,
}

/// `is_text` says that text comes out as text.
pub fn plan(rewriting: &Rewriting, is_text: bool, options: Options) -> Engine {
    let export = |module: &mut Module, (rewriter, at_start, rewrite, finish)| {
        let rewrites = needs::Rewrites {
            STATES: rewriting.state_count(),
            DELAY: rewriting.delay(),
            Rewriter: rewriter,
            AT_START: at_start,
            rewrite,
            finish,
        }
        .give(module);
        if is_text {
            needs::TextOutput { rewrites }.give(module);
        }
    };
    let mut shared = Module::default();
    match rewriting {
        Rewriting::Transducer(transducer) => {
            let (steps, effects) = define_steps(&mut shared, transducer);
            for_each_target(shared, options, &|module, backend| {
                let rewrite = define_quick_loops(module, transducer, &effects, steps, backend);
                export(
                    module,
                    (steps.Registers(), steps.EMPTY_REGISTERS(), rewrite, steps.finish_by_steps()),
                );
            })
        }
        Rewriting::Rescan(rules) => {
            let scanner = scanner_of(rules, options.route);
            let rescans = define_rescans(&mut shared, rules, &scanner);
            for_each_target(shared, options, &|module, backend| {
                let rewrite = define_rescan_steps(module, &scanner, rescans, backend);
                export(
                    module,
                    (rescans.Backlog(), rescans.NO_BACKLOG(), rewrite, rescans.finish_by_rescans()),
                );
            })
        }
    }
}

/// Defines the tables of the transducer, and gives its effects by their numbers.
fn define_steps(module: &mut Module, machine: &Sequential) -> (Given<needs::Effects>, Vec<Effect>) {
    let mut in_use = vec![0; machine.rows.len()];
    machine
        .rows
        .iter()
        .flat_map(|row| &row.steps)
        .for_each(|step| in_use[step.to.index()] = step.keep.len());
    let mut effects = Vec::new();
    let mut numbers: Map<Effect, usize> = Map::default();
    let mut number = |effect: Effect| {
        *numbers.entry(effect).or_insert_with_key(|effect| {
            effects.push(effect.clone());
            effects.len() - 1
        })
    };
    let states = machine.rows.len();
    let mut targets = vec![0; states * machine.alphabet.class_count()];
    let mut actions = targets.clone();
    let mut at_ends = Vec::new();
    for (state, (row, &used)) in machine.rows.iter().zip(&in_use).enumerate() {
        for step in &row.steps {
            let cell = step.class.index() * states + state;
            targets[cell] = step.to.index();
            actions[cell] =
                number(Effect { output: step.output.clone(), keep: step.keep.clone(), used });
        }
        at_ends.push(number(Effect {
            output: row.at_end.clone().unwrap_or_default(),
            keep: Vec::new(),
            used,
        }));
    }

    let columns = (0..=0xFF)
        .filter_map(|byte| Some(machine.alphabet.class_of(byte)?.index() * states))
        .collect_vec();
    let longest = effects.iter().map(|effect| effect.output.len()).max().unwrap_or(0);
    let (rows, pieces) = effect_tables(&effects);
    let steps = needs::Effects {
        State: Width::of(machine.rows.len() - 1),
        Count: Width::of(longest),
        REGISTERS: machine.register_count(),
        COLUMN: Table::of(&columns),
        TARGET: Table::of(&targets),
        ACTION: Table::of(&actions),
        END_EFFECT: Table::of(&at_ends),
        EFFECTS: rows,
        PIECES: pieces,
    };
    (steps.give(module), effects)
}

/// A row for each effect, and the pieces that those point to.
fn effect_tables(effects: &[Effect]) -> (Table, Table) {
    let cell = |piece: &Piece| match *piece {
        Piece::Symbol(byte) => byte as usize,
        Piece::Read => BYTE_READ,
        Piece::Held(register) => BYTE_READ + 1 + register,
    };
    let (mut rows, mut pieces) = (Vec::new(), Vec::new());
    for Effect { output, keep, used } in effects {
        let unmoved = keep
            .iter()
            .zip(0..)
            .take_while(|&(piece, register)| *piece == Piece::Held(register))
            .count();
        let start = pieces.len();
        pieces.push_all(output.iter().chain(&keep[unmoved..]).map(cell));
        rows.push_all([start, start + output.len(), pieces.len(), unmoved, *used]);
    }
    (Table::of(&rows), Table::of(&pieces))
}

fn define_quick_loops(
    module: &mut Module,
    machine: &Sequential,
    effects: &[Effect],
    steps: Given<needs::Effects>,
    backend: Backend,
) -> Rewrite {
    let is_tuned = backend == Backend::Auto;
    let untouched = testable(copied_to_start(machine, 0)).filter(|_| is_tuned);
    if untouched.is_some() {
        module.name_loop("untouched-run");
    }
    let slots = is_tuned.then(|| define_slots(module, machine, effects, steps)).flatten();
    module.name_loop("table");
    let quick_step = slots.map_or(steps.step_by_pieces(), |slots| slots.step_by_slot());
    let quick_steps = needs::QuickSteps { quick_step }.give(module);
    let rewrite_quickly = match (untouched, slots) {
        (Some(bytes), _) => {
            define_untouched(module, machine, &bytes, quick_steps).rewrite_by_blocks()
        }
        (None, Some(_)) => quick_steps.rewrite_by_slots(),
        (None, None) => RewriteQuickly::leave_to_steps(),
    };
    needs::QuickRewrites { effects: steps, rewrite_quickly }.give(module).rewrite_by_steps()
}

fn define_untouched(
    module: &mut Module,
    machine: &Sequential,
    bytes: &SymbolSet,
    steps: Given<needs::QuickSteps>,
) -> Given<needs::Untouched> {
    // One range is the cheapest to test for, and the widest holds the letters in most rules.
    let widest = bytes.ranges().iter().copied().max_by_key(|(first, last)| last - first);
    let followers = SymbolSet::from_ranges(widest);
    let harmless = harmless_before(&followers, machine);
    needs::Untouched {
        steps,
        UNTOUCHED: module.compared_set(bytes),
        FOLLOWERS: module.compared_set(&followers),
        HARMLESS: module.compared_set(&harmless),
        HAS_HARMLESS: !harmless.is_empty(),
    }
    .give(module)
}

/// The bytes that the start emits at once, and after which any of `followers` leads back to it.
fn harmless_before(followers: &SymbolSet, machine: &Sequential) -> SymbolSet {
    let mut bytes = SymbolSet::default();
    for step in machine.rows[0].steps.iter().filter(|step| step.to.index() != 0) {
        if followers.minus(&copied_to_start(machine, step.to.index())).is_empty() {
            bytes = bytes.union(&copied_by(machine, step));
        }
    }
    if ByteTest::new(&bytes).is_affordable() { bytes } else { SymbolSet::default() }
}

/// The bytes for which a step emits just that byte.
fn copied_by(machine: &Sequential, step: &Step) -> SymbolSet {
    let members = machine.alphabet.members(step.class);
    match step.output[..] {
        [Piece::Read] => members.clone(),
        [Piece::Symbol(byte)] if members.contains(byte) => SymbolSet::single(byte),
        _ => SymbolSet::default(),
    }
}

/// The bytes that a state only copies, on its way to the start.
fn copied_to_start(machine: &Sequential, state: usize) -> SymbolSet {
    let steps = machine.rows[state].steps.iter().filter(|step| step.to.index() == 0);
    SymbolSet::union_of(&steps.map(|step| copied_by(machine, step)).collect_vec())
}

/// As many of the bytes as can be tested a block at a time, if that is enough of them.
fn testable(bytes: SymbolSet) -> Option<SymbolSet> {
    let narrow = ascii(&bytes);
    [bytes, narrow]
        .into_iter()
        .find(|bytes| bytes.len() >= FEWEST_UNTOUCHED_BYTES && ByteTest::new(bytes).is_affordable())
}

/// Defines the slots, if every output is short, and none is from a register.
fn define_slots(
    module: &mut Module,
    machine: &Sequential,
    effects: &[Effect],
    steps: Given<needs::Effects>,
) -> Option<Given<needs::Slots>> {
    let longest = effects.iter().map(|effect| effect.output.len()).max()?;
    let size =
        SLOT_SIZES.into_iter().find(|&size| longest <= size && machine.register_count() == 0)?;
    let mut slots = vec![0; 2 * size * effects.len()];
    for (slot, effect) in slots.chunks_mut(2 * size).zip(effects) {
        for (at, piece) in effect.output.iter().enumerate() {
            match piece {
                Piece::Symbol(byte) => slot[at] = *byte as u8,
                _ => slot[size + at] = 0xFF,
            }
        }
    }
    let column = |class: usize| machine.rows.iter().map(move |row| row.steps[class].output.len());
    let lengths = (0..machine.alphabet.class_count()).flat_map(column).collect_vec();
    module.name_loop("slots");
    let slots = needs::Slots {
        effects: steps,
        SLOT: size,
        SLOTS: Table::of_bytes(slots),
        OUTPUT_LENGTH: Table::of(&lengths),
    };
    Some(slots.give(module))
}

fn scanner_of(Rules { matching, replacements, .. }: &Rules, route: Route) -> Scanner {
    let accept =
        |state| matching.label(state).map_or(Accept::Never, |rule| Accept::Always(rule.index()));
    // With one rule, `rule_of` would take every state for an accepting one.
    let rule_names = vec![None; replacements.len().max(2)];
    Scanner::new(
        matching,
        &accept,
        &[matching.start()],
        None,
        StateNames::new(matching, None, route),
        rule_names,
    )
}

fn define_rescans(
    module: &mut Module,
    rules: &Rules,
    scanner: &Scanner,
) -> Given<needs::Replacements> {
    let mut starts = vec![0];
    let mut bytes = Vec::new();
    for replacement in &rules.replacements {
        bytes.push_all(replacement.iter().map(|&byte| byte as u8));
        starts.push(bytes.len());
    }
    let longest = rules.replacements.iter().map(Vec::len).max().unwrap_or(0);
    let runs = scanner.define_runs(module, None);
    module.name_loop("rescan");
    needs::Replacements {
        start: needs::Start { START: StateNumber(scanner.layout.number(scanner.starts[0])) }
            .give(module),
        growth: define_growth(module, scanner, runs),
        Count: Width::of(longest),
        CAPACITY: rules.delay() + 1,
        REPLACEMENT_STARTS: Table::of(&starts),
        REPLACEMENTS: Table::of_bytes(bytes),
    }
    .give(module)
}

fn define_rescan_steps(
    module: &mut Module,
    Scanner { layout, starts, names, .. }: &Scanner,
    replacements: Given<needs::Replacements>,
    backend: Backend,
) -> Rewrite {
    static COPY: Signature = Signature {
        is_const: false,
        ..Signature::new(&[("input", "&[u8]"), ("output", "&mut [u8]")], "usize")
    };
    let untouched = layout.symbols_between(starts[0], automata_core::StateId::DEAD);
    let otherwise = match testable(untouched).filter(|_| backend == Backend::Auto) {
        Some(bytes) => Answer::Call {
            helper: helper!(copy_run),
            set: module.compared_set(&bytes),
            arguments: &["input", "output"],
        },
        None => Answer::Number(0),
    };
    let copy_untouched =
        Function { signature: &COPY, notation: Notation::Decimal, arms: Vec::new(), otherwise };
    let backend = if backend == Backend::Auto { Backend::Table } else { backend };
    Stepper::choose(layout, backend, LARGEST_DENSE_TABLE).define(module, layout, names, false);
    needs::Rescans { replacements, copy_untouched }.give(module).rewrite_by_rescans()
}
