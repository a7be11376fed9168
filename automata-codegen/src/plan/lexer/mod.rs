//! The plan of a lexer.

mod context;
mod numbering;
mod shortcuts;

use automata_core::gather::Gather;
use automata_core::{Lexer, StateId, SymbolSet};

use self::numbering::Numbering;
use super::layout::{Reading, ascii};
use super::link::Engine;
use super::module::{Module, Value};
use super::scanner::{Accept, Scanner, Sizes, define_can_grow, define_skip};
use super::state_names::StateNames;
use super::stepper::LARGEST_DENSE_TABLE;
use super::{Route, SurfacePlan, for_each_target};
use crate::interface::header::Backend;
use crate::interface::lexer::Outcome;
use crate::machine::{LexerBody, Machine, Munching};
use crate::plan::name::{Name, helper, supplied};

const SIZES: Sizes = Sizes { most_branches: 1_000, largest_dense_table: LARGEST_DENSE_TABLE };

const EXPORTS: &[Name] = &[
    supplied!(Rule),
    helper!(Position),
    helper!(position_at),
    helper!(seek),
    helper!(next_token),
    helper!(Pending),
    helper!(NOTHING_PENDING),
    helper!(next_in_chunks),
    helper!(release),
];

pub(crate) struct LexerPlan<'a> {
    pub(crate) body: &'a LexerBody,
    /// Whether a token can end inside a character, so that what remains after it is not text.
    pub(crate) reads_bytes: bool,
    /// What makes each token, by the number that the engine gives for it.
    pub(crate) outcomes: Vec<&'a Outcome>,
}

/// A scanner, and all of its module that is the same on every target.
struct Scanning {
    scanner: Scanner,
    shared: Module,
    /// The starts of the mode `main`.
    main_starts: Vec<StateId>,
}

pub(super) fn plan<'a>(
    machine: &Machine,
    body: &'a LexerBody,
    route: Route,
) -> (SurfacePlan<'a>, Engine) {
    let numbering = Numbering::new(body, route);
    let Scanning { scanner, mut shared, main_starts } = match &body.lexer {
        Munching::Plain(lexer) => plain(lexer, &numbering, route),
        Munching::Contextual(lexer) => context::plan(lexer, body, &numbering, route),
    };
    let reads_bytes = scanner.layout.reading == Reading::Bytes;
    shared.define(supplied!(SKIP), "", Value::Number("Rule", numbering.skip));
    define_can_grow(&mut shared, &scanner);
    shared.alias(
        supplied!(error_width),
        if reads_bytes { helper!(byte_width) } else { helper!(character_width) },
    );
    shared.alias(
        supplied!(is_cut_short),
        if reads_bytes { helper!(is_part_of_byte) } else { helper!(is_part_of_character) },
    );

    let complete = |module: &mut Module, backend| {
        let skipped = (backend == Backend::Auto)
            .then(|| skipped_run(&scanner, &main_starts, numbering.skip))
            .flatten();
        let doc = "Takes a run that only `skip` can match, ahead of a token's own code.";
        define_skip(module, supplied!(skip_ahead), doc, skipped.as_ref());
        if skipped.is_some() {
            module.name_loop("skipped-run");
        }
        let shortcut = (backend == Backend::Auto)
            .then(|| shortcuts::define(module, &scanner, &main_starts, &numbering));
        if shortcut.flatten().is_none() {
            module.alias(supplied!(shortcut), helper!(no_shortcut));
            module.alias(supplied!(scan_token), supplied!(scan));
        }
        scanner.define_scan(module, backend, SIZES);
    };
    let for_modes: &[Name] = if body.has_modes() {
        &[helper!(TOO_DEEP), helper!(NOTHING_TO_POP), helper!(UNCLOSED)]
    } else {
        &[]
    };
    let mut for_values =
        if body.has_values() { vec![helper!(text_at), helper!(bytes_at)] } else { Vec::new() };
    let conversions = || body.outcomes.iter().filter_map(|outcome| outcome.conversion.as_ref());
    for (can_fail, helper) in [(false, helper!(with)), (true, helper!(try_with))] {
        if conversions().any(|conversion| conversion.can_fail == can_fail) {
            for_values.push(helper);
        }
    }
    let exports = [EXPORTS, for_modes, &for_values].concat();
    let engine = for_each_target(shared, machine.header.backend, &exports, &complete);
    let outcomes = numbering.outcomes[..numbering.skip].iter().flatten().copied().collect_vec();
    (SurfacePlan::Lexer(LexerPlan { body, reads_bytes, outcomes }), engine)
}

/// For rules with no conditions and no modes.
fn plain(lexer: &Lexer, numbering: &Numbering<'_>, route: Route) -> Scanning {
    let automaton = lexer.automaton();
    let accept = |state| match automaton.label(state) {
        Some(rule) => Accept::Always(numbering.of(*rule)),
        None => Accept::Never,
    };
    let names = StateNames::new(automaton, None, route);
    let scanner = Scanner::new(
        automaton,
        &accept,
        &[automaton.start()],
        None,
        names,
        numbering.names.clone(),
    );
    let mut shared = scanner.shared_module(route);
    shared.state(supplied!(START), "", scanner.layout.number(scanner.starts[0]));
    shared.alias(
        supplied!(munch),
        if scanner.backtracks_far { helper!(munch_linearly) } else { helper!(munch_directly) },
    );
    Scanning { main_starts: scanner.starts.clone(), scanner, shared }
}

/// The bytes of a `skip` rule that is just a run, such as `[ \t]+`, from each of these starts.
fn skipped_run(scanner: &Scanner, starts: &[StateId], skip: usize) -> Option<SymbolSet> {
    let layout = &scanner.layout;
    // Such a state loops on just the symbols that lead to it from the start, and has no other way on.
    let is_run_from = |start: StateId, state: StateId| {
        let is_alike = |(&from_start, &from_state): (&StateId, &StateId)| {
            from_state == if from_start == state { state } else { StateId::DEAD }
        };
        layout.own_row(start).iter().zip(layout.own_row(state)).all(is_alike)
    };
    let mut skipping =
        layout.states().filter(|&state| scanner.accept(state) == Accept::Always(skip));
    let bytes_to = |state| ascii(&layout.symbols_between(starts[0], state));
    skipping.find_map(|state| {
        let is_run = starts.iter().all(|&start| is_run_from(start, state));
        is_run.then(|| bytes_to(state)).filter(|bytes| !bytes.is_empty())
    })
}
