//! The plan of a lexer.

mod context;
mod shortcuts;

use automata_core::context::Action;
use automata_core::runnable::{Backend, Munching};
use automata_core::{Lexer, RuleId, StateId, SymbolSet};

use super::layout::{Reading, ascii};
use super::link::{Engine, for_each_target};
use super::module::Module;
use super::scanner::{Accept, Scanner, Sizes, define_growth, skip_run};
use super::state_names::StateNames;
use super::stepper::LARGEST_DENSE_TABLE;
use super::{Options, Route, Tool};
use crate::needs::{
    self, Decide, ErrorWidth, Given, IsCutShort, MemoType, ModesType, Munch, RuleNumber, Shortcut,
    SkipAhead, StateNumber,
};

const SIZES: Sizes = Sizes { most_branches: 1_000, largest_dense_table: LARGEST_DENSE_TABLE };

/// The errors of the stack of modes are numbered after `NO_RULE`, and that of `extend` after those.
const STACK_ERRORS: usize = 3;

/// The numbers by which generated code knows what a rule comes to. First come those that the user's code
/// is told of, then a plain `skip`, and last the other skips.
pub struct Numbering<'a> {
    /// The number of each rule.
    pub by_rule: Vec<usize>,
    /// The number of the plain `skip`. It has one even if no rule is such.
    pub skip: usize,
    /// By number.
    pub actions: Vec<Option<Action>>,
    /// By number, whether the rule has `extend`.
    pub extends: Vec<bool>,
    /// By number, for the comments of a written file.
    pub names: Vec<Option<String>>,
    /// Each mode's name, `main` first, unless the lexer has neither modes nor actions.
    pub modes: Option<&'a [String]>,
    /// How many pushes the stack of modes takes.
    pub max_depth: usize,
}

impl Numbering<'_> {
    fn of(&self, rule: RuleId) -> usize {
        self.by_rule[rule.index()]
    }

    /// How far past `NO_RULE` the error of `extend` is. With no `extend` it needs no number of its own.
    fn no_end(&self) -> usize {
        if self.extends.contains(&true) { STACK_ERRORS + 1 } else { 0 }
    }
}

/// A scanner, and all that has been given for it on every target.
struct Scanning {
    scanner: Scanner,
    runs: Given<needs::DfaRuns>,
    context: Given<needs::Context>,
    munch: Munch,
    /// The starts of the mode `main`.
    main_starts: Vec<StateId>,
}

/// It also says whether a token can end inside a character, so that what remains after it is not text.
pub fn plan(
    lexer: &Munching,
    numbering: &Numbering<'_>,
    tools: &[Tool],
    options: Options,
) -> (bool, Engine) {
    let mut shared = Module::default();
    let Scanning { scanner, runs, context, munch, main_starts } = match lexer {
        Munching::Plain(lexer) => plain(&mut shared, lexer, numbering, options.route),
        Munching::Contextual(lexer) => context::plan(&mut shared, lexer, numbering, options.route),
    };
    let reads_bytes = scanner.layout.reading == Reading::Bytes;
    let (error_width, is_cut_short) = if reads_bytes {
        (ErrorWidth::byte_width(), IsCutShort::is_part_of_byte())
    } else {
        (ErrorWidth::character_width(), IsCutShort::is_part_of_character())
    };
    let tokens = needs::Tokens {
        context,
        munch,
        SKIP: RuleNumber(numbering.skip),
        LAST_SKIP: RuleNumber(numbering.actions.len() - 1),
        NO_END: RuleNumber(scanner.rule_names.len() + numbering.no_end()),
        error_width,
        is_cut_short,
    }
    .give(&mut shared);
    tools.iter().for_each(|tool| shared.export(tool.helper()));

    let complete = |module: &mut Module, backend| {
        let is_tuned = backend == Backend::Auto;
        let mut skip_ahead = SkipAhead::stay();
        if is_tuned && let Some(bytes) = skipped_run(&scanner, &main_starts, numbering.skip) {
            module.name_loop("skipped-run");
            skip_ahead = skip_run(module, &bytes).into();
        }
        let words = is_tuned.then(|| shortcuts::define(module, &scanner, &main_starts, numbering));
        let mut scan = scanner.define_scan(module, runs, backend, SIZES);
        let mut shortcut = Shortcut::no_shortcut();
        if let Some(words) = words.flatten() {
            shortcut = words.sign_or_word();
            // What is left of `next` is then small enough to be inlined.
            scan = needs::Apart { inlined_scan: scan }.give(module).scan_apart();
        }
        let scanning = needs::Scanning { scan }.give(module);
        needs::Lexer { tokens, scanning, skip_ahead, shortcut }.give(module);
    };
    (reads_bytes, for_each_target(shared, options, &complete))
}

/// For rules with no conditions and no modes.
fn plain(module: &mut Module, lexer: &Lexer, numbering: &Numbering<'_>, route: Route) -> Scanning {
    let automaton = lexer.automaton();
    let accept = |state| match automaton.label(state) {
        Some(rule) => Accept::Always(numbering.of(*rule)),
        None => Accept::Never,
    };
    let names = StateNames::new(automaton, None, route);
    let mut scanner = Scanner::new(
        automaton,
        &accept,
        &[automaton.start()],
        None,
        names,
        numbering.names.clone(),
    );
    scanner.numbered_errors = numbering.no_end();
    let runs = scanner.define_runs(module, None);
    let start =
        needs::Start { START: StateNumber(scanner.layout.number(scanner.starts[0])) }.give(module);
    let token_start = needs::OneStart { start }.give(module).start_alike();
    let context =
        needs::Context { Modes: ModesType::OneMode(), token_start, BYTES_BEHIND: 0 }.give(module);
    let munch = munch_unchecked(module, &scanner, runs);
    Scanning { main_starts: scanner.starts.clone(), scanner, runs, context, munch }
}

/// For rules that check nothing after a match. Only those that can read far in vain need the memo.
fn munch_unchecked(module: &mut Module, scanner: &Scanner, runs: Given<needs::DfaRuns>) -> Munch {
    let growth = define_growth(module, scanner, runs);
    if !scanner.backtracks_far {
        let runs = needs::Resumable { Run: growth.PlainRun(), Memo: MemoType::NoMemo() };
        return runs.give(module).munch_directly();
    }
    let runs = needs::Resumable { Run: growth.MemoRun(), Memo: growth.Failures() }.give(module);
    needs::Decided { runs, decide: Decide::is_decided() }.give(module).munch_linearly()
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
