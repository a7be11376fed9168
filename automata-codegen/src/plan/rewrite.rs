//! The plan of rewrite rules. `runtime/rewrite/` has the loops, and explains the tables.

use automata_core::gather::{Gather, PushAll};
use automata_core::sequential::{Piece, Rules, Sequential, Step};
use automata_core::{Map, SymbolSet};

use super::byte_test::ByteTest;
use super::code::{Answer, Function, Notation, Signature};
use super::layout::ascii;
use super::link::Engine;
use super::module::{Module, Value};
use super::name::{Name, helper, supplied};
use super::scanner::{Accept, Scanner, define_can_grow};
use super::state_names::StateNames;
use super::stepper::{LARGEST_DENSE_TABLE, Stepper};
use super::table::{Table, Width};
use super::{Route, SurfacePlan, for_each_target};
use crate::interface::header::Backend;
use crate::machine::{Machine, RewriteBody, Rewriting};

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

pub(super) fn plan<'a>(
    machine: &Machine,
    body: &RewriteBody,
    route: Route,
) -> (SurfacePlan<'a>, Engine) {
    let is_text = body.pipeline.is_text();
    let exports = [
        &[
            supplied!(STATES),
            supplied!(DELAY),
            supplied!(Rewriter),
            supplied!(AT_START),
            supplied!(rewrite),
            supplied!(finish),
        ][..],
        if is_text { &[helper!(write_rewritten)] } else { &[] },
    ]
    .concat();
    let define_sizes = |module: &mut Module| {
        module.size(supplied!(STATES), "", machine.dimensions().0);
        module.size(supplied!(DELAY), "", body.delay());
    };
    let backend = machine.header.backend;
    let engine = match &body.rewriting {
        Rewriting::Transducer(transducer) => {
            let mut shared = Module::default();
            define_sizes(&mut shared);
            let effects = define_steps(&mut shared, transducer);
            for_each_target(shared, backend, &exports, &|module, backend| {
                define_quick_loops(module, transducer, &effects, backend)
            })
        }
        Rewriting::Rescan(rules) => {
            let scanner = scanner_of(rules, route);
            let mut shared = scanner.shared_module(route);
            define_sizes(&mut shared);
            define_rescans(&mut shared, rules, &scanner);
            for_each_target(shared, backend, &exports, &|module, backend| {
                define_rescan_steps(module, &scanner, backend)
            })
        }
    };
    (SurfacePlan::Rewrite { is_text }, engine)
}

fn alias_all(module: &mut Module, helpers: [Name; 4]) {
    for (name, helper) in
        [supplied!(Rewriter), supplied!(AT_START), supplied!(rewrite), supplied!(finish)]
            .into_iter()
            .zip(helpers)
    {
        module.alias(name, helper);
    }
}

/// Defines the tables of the transducer, and gives its effects by their numbers.
fn define_steps(module: &mut Module, machine: &Sequential) -> Vec<Effect> {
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
    module.define(supplied!(State), "", Value::Type(Width::of(machine.rows.len() - 1)));
    module.define(supplied!(Count), "", Value::Type(Width::of(longest)));
    module.size(
        supplied!(REGISTERS),
        "How many bytes of input can be held that the state does not tell.",
        machine.register_count(),
    );
    module.table(supplied!(COLUMN), "Where each byte's column starts.", Table::of(&columns));
    module.table(
        supplied!(TARGET),
        "For each class of bytes, a column with the target of every state.",
        Table::of(&targets),
    );
    module.table(
        supplied!(ACTION),
        "The same with the numbers of the effects.",
        Table::of(&actions),
    );
    module.table(
        supplied!(END_EFFECT),
        "The number of the effect for each state at the input's end.",
        Table::of(&at_ends),
    );
    define_effects(module, &effects);
    alias_all(
        module,
        [
            helper!(Registers),
            helper!(EMPTY_REGISTERS),
            helper!(rewrite_by_steps),
            helper!(finish_by_steps),
        ],
    );
    effects
}

fn define_effects(module: &mut Module, effects: &[Effect]) {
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
    module.table(
        supplied!(EFFECTS),
        "For each effect, its pieces and its registers.",
        Table::of(&rows),
    );
    module.table(supplied!(PIECES), "Bytes to write, and bytes to hold.", Table::of(&pieces));
}

fn define_quick_loops(
    module: &mut Module,
    machine: &Sequential,
    effects: &[Effect],
    backend: Backend,
) {
    let is_tuned = backend == Backend::Auto;
    let untouched = testable(copied_to_start(machine, 0)).filter(|_| is_tuned);
    if let Some(bytes) = &untouched {
        let set = module.compared_set(bytes);
        module.name_set(supplied!(UNTOUCHED), "The set of bytes that the start only copies.", set);
        // One range is the cheapest to test for, and the widest holds the letters in most rules.
        let widest = bytes.ranges().iter().copied().max_by_key(|(first, last)| last - first);
        let followers = SymbolSet::from_ranges(widest);
        let set = module.compared_set(&followers);
        module.name_set(supplied!(FOLLOWERS), "The set of some of those.", set);
        let harmless = harmless_before(&followers, machine);
        let set = module.compared_set(&harmless);
        module.name_set(
            supplied!(HARMLESS),
            "The set of bytes that are only copied too, if one of the followers comes next.",
            set,
        );
        module.define(supplied!(HAS_HARMLESS), "", Value::Flag(!harmless.is_empty()));
        module.name_loop("untouched-run");
    }
    let has_slots = is_tuned && define_slots(module, machine, effects).is_some();
    module.alias(
        supplied!(quick_step),
        if has_slots { helper!(step_by_slot) } else { helper!(step_by_pieces) },
    );
    let helper = match (untouched, has_slots) {
        (Some(_), _) => helper!(rewrite_by_blocks),
        (None, true) => helper!(rewrite_by_slots),
        (None, false) => helper!(leave_to_steps),
    };
    module.alias(supplied!(rewrite_quickly), helper);
    module.name_loop("table");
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
fn define_slots(module: &mut Module, machine: &Sequential, effects: &[Effect]) -> Option<()> {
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
    module.size(supplied!(SLOT), "", size);
    module.table(
        supplied!(SLOTS),
        "For each effect, its output in a slot of one size.",
        Table::of_bytes(slots),
    );
    module.table(
        supplied!(OUTPUT_LENGTH),
        "The length of each transition's output.",
        Table::of(&lengths),
    );
    module.name_loop("slots");
    Some(())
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

fn define_rescans(module: &mut Module, rules: &Rules, scanner: &Scanner) {
    let mut starts = vec![0];
    let mut bytes = Vec::new();
    for replacement in &rules.replacements {
        bytes.push_all(replacement.iter().map(|&byte| byte as u8));
        starts.push(bytes.len());
    }
    let longest = rules.replacements.iter().map(Vec::len).max().unwrap_or(0);
    module.define(supplied!(Count), "", Value::Type(Width::of(longest)));
    module.state(supplied!(START), "", scanner.layout.number(scanner.starts[0]));
    module.size(
        supplied!(CAPACITY),
        "What can be held back, and the byte that settles it.",
        rules.delay() + 1,
    );
    module.table(
        supplied!(REPLACEMENT_STARTS),
        "Where each rule's replacement starts.",
        Table::of(&starts),
    );
    module.table(supplied!(REPLACEMENTS), "The replacements.", Table::of_bytes(bytes));
    define_can_grow(module, scanner);
    alias_all(
        module,
        [
            helper!(Backlog),
            helper!(NO_BACKLOG),
            helper!(rewrite_by_rescans),
            helper!(finish_by_rescans),
        ],
    );
    module.name_loop("rescan");
}

fn define_rescan_steps(
    module: &mut Module,
    Scanner { layout, starts, .. }: &Scanner,
    backend: Backend,
) {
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
    let function =
        Function { signature: &COPY, notation: Notation::Decimal, arms: Vec::new(), otherwise };
    module.function(
        supplied!(copy_untouched),
        "Copies bytes that start no match, and gives their number.",
        function,
    );
    let backend = if backend == Backend::Auto { Backend::Table } else { backend };
    Stepper::choose(layout, backend, LARGEST_DENSE_TABLE).define(module, layout, false);
}
