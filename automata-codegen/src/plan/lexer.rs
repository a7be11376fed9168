//! The plan of a lexer.

use automata_core::{StateId, SymbolSet};
use proc_macro2::TokenStream;

use super::code::{Answer, Arm, Function, Notation, Signature};
use super::layout::{Reading, ascii};
use super::link::Engine;
use super::module::{Module, Value};
use super::scanner::{Accept, Scanner, Sizes, define_skip};
use super::state_names::StateNames;
use super::stepper::LARGEST_DENSE_TABLE;
use super::{Route, SurfacePlan, for_each_target};
use crate::machine::{Backend, LexerBody, Machine};

const SIZES: Sizes = Sizes { most_branches: 400, largest_dense_table: LARGEST_DENSE_TABLE };

const EXPORTS: &[&str] = &[
    "Rule",
    "Position",
    "position_at",
    "next_token",
    "Pending",
    "NOTHING_PENDING",
    "next_in_chunks",
    "release",
];

pub(crate) struct LexerPlan<'a> {
    /// Whether a token can end inside a character, so that what remains after it is not text.
    pub(crate) reads_bytes: bool,
    /// Each token's name, by its rule's number.
    pub(crate) tokens: &'a [String],
    pub(crate) token_attributes: &'a [TokenStream],
}

pub(super) fn plan<'a>(
    machine: &Machine,
    body: &'a LexerBody,
    route: Route,
) -> (SurfacePlan<'a>, Engine) {
    let automaton = body.lexer.automaton();
    // Rules are numbered as their tokens are, and every `skip` is one more.
    let skip = body.tokens.len();
    let accept = |state| match automaton.label(state) {
        Some(rule) => Accept::Always(body.token_of[rule.index()].unwrap_or(skip)),
        None => Accept::Never,
    };
    let rule_names = body.tokens.iter().map(String::as_str).chain(["skip"]);
    let rule_names = rule_names.map(|name| (route == Route::File).then(|| name.into())).collect();
    let names = StateNames::new(automaton, None, route);
    let scanner = Scanner::new(automaton, &accept, &[automaton.start()], None, names, rule_names);
    let reads_bytes = scanner.layout.reading == Reading::Bytes;

    let mut shared = scanner.shared_module(route);
    shared.state("START", "", scanner.layout.number(scanner.starts[0]));
    shared.define("SKIP", "", Value::Number("Rule", skip));
    define_can_grow(&mut shared, &scanner);
    shared.alias("munch", if scanner.backtracks_far { "munch_linearly" } else { "munch_directly" });
    shared.alias("error_width", if reads_bytes { "byte_width" } else { "character_width" });
    shared.alias(
        "is_cut_short",
        if reads_bytes { "is_part_of_byte" } else { "is_part_of_character" },
    );

    let complete = |module: &mut Module, backend| {
        let skipped = if backend == Backend::Auto { skipped_run(&scanner, skip) } else { None };
        let doc = "Takes a run that only `skip` can match, ahead of a token's own code.";
        define_skip(module, "skip_ahead", doc, skipped.as_ref());
        if skipped.is_some() {
            module.name_loop("skipped-run");
        }
        scanner.define_scan(module, backend, SIZES);
    };
    let engine = for_each_target(shared, machine.header.backend, EXPORTS, &complete);
    let surface =
        LexerPlan { reads_bytes, tokens: &body.tokens, token_attributes: &body.token_attributes };
    (SurfacePlan::Lexer(surface), engine)
}

fn define_can_grow(module: &mut Module, Scanner { layout, .. }: &Scanner) {
    static CAN_GROW: Signature = Signature::new(&[("state", "State")], "bool");
    let mut finished = layout.states_by_number();
    finished.retain(|&state| layout.own_row(state).iter().all(|target| target.is_dead()));
    let can_grow = Function {
        signature: &CAN_GROW,
        notation: Notation::Decimal,
        arms: vec![Arm::new(layout.numbers(&finished), Answer::Flag(false))],
        otherwise: Answer::Flag(true),
    };
    module.function("can_grow", "Whether any symbol keeps the state alive.", can_grow);
}

/// The bytes of a `skip` rule that is just a run, such as `[ \t]+`.
fn skipped_run(scanner: &Scanner, skip: usize) -> Option<SymbolSet> {
    let (layout, start) = (&scanner.layout, scanner.starts[0]);
    // Such a state loops on just the symbols that lead to it from the start, and has no other way on.
    let is_run = |&state: &StateId| {
        let is_alike = |(&from_start, &from_state): (&StateId, &StateId)| {
            from_state == if from_start == state { state } else { StateId::DEAD }
        };
        scanner.accept(state) == Accept::Always(skip)
            && layout.own_row(start).iter().zip(layout.own_row(state)).all(is_alike)
    };
    let state = layout.states().find(is_run)?;
    Some(ascii(&layout.symbols_between(start, state))).filter(|bytes| !bytes.is_empty())
}
