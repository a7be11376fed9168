//! The plan of a lexer with conditions or modes. `runtime/lex/` has its loops.
//!
//! A state in which a check must decide between rules "accepts" with the number of that decision. So
//! the scanner is the same as in any lexer.

use automata_core::context::{Action, Behind, Candidate, ContextualLexer, Role};
use automata_core::gather::{Gather, PushAll};
use automata_core::{Domain, Map, StateId, Symbol, SymbolSet};

use super::{Numbering, STACK_ERRORS, Scanning, munch_unchecked};
use crate::needs::{
    self, Given, IsInvalid, KindBehind, ModesType, RuleNumber, StateNumber, TokenStart,
};
use crate::plan::Route;
use crate::plan::code::{Answer, Arm, Function, Notation, Signature};
use crate::plan::module::Module;
use crate::plan::scanner::{Accept, Scanner, define_growth};
use crate::plan::state_names::StateNames;
use crate::plan::table::{Table, Width};

/// A condition sees one character before its token.
const BYTES_BEHIND: usize = 4;

pub(super) fn plan(
    module: &mut Module,
    lexer: &ContextualLexer,
    numbering: &Numbering<'_>,
    route: Route,
) -> Scanning {
    let automaton = lexer.automaton();
    let first_decision = numbering.actions.len();
    let mut decisions: Vec<&[Candidate]> = Vec::new();
    let mut numbers: Map<&[Candidate], usize> = Map::default();
    let mut accepts = vec![Accept::Never];
    for state in automaton.states() {
        accepts.push(match automaton.label(state) {
            Role::Matching(only) if only[0].check == lexer.holds() => {
                Accept::Always(numbering.of(only[0].rule))
            }
            Role::Matching(candidates) => {
                Accept::Always(*numbers.entry(candidates).or_insert_with(|| {
                    decisions.push(candidates);
                    first_decision + decisions.len() - 1
                }))
            }
            _ => Accept::Never,
        });
    }
    let describe = |candidates: &&[Candidate]| {
        let names: Option<Vec<_>> = candidates
            .iter()
            .map(|one| numbering.names[numbering.of(one.rule)].as_deref())
            .collect();
        Some(format!("{}, by what follows", names?.join(" or ")))
    };
    let rule_names =
        numbering.names.iter().cloned().chain(decisions.iter().map(describe)).collect_vec();
    let names = StateNames::new(automaton, None, route);
    let mut scanner = Scanner::new(
        automaton,
        &|state| accepts[state.index()],
        lexer.starts(),
        None,
        names,
        rule_names,
    );
    scanner.backtracks_far |= !decisions.is_empty();
    scanner.numbered_errors = STACK_ERRORS.max(numbering.no_end());

    let runs = scanner.define_runs(module, None);
    let munch = if decisions.is_empty() {
        munch_unchecked(module, &scanner, runs)
    } else {
        let growth = define_growth(module, &scanner, runs);
        let checks = checks(&scanner, lexer, &decisions, numbering, growth).give(module);
        let runs =
            needs::Resumable { Run: checks.CheckedRun(), Memo: checks.Verdicts() }.give(module);
        needs::Decided { runs, decide: checks.decide_by_checks() }.give(module).munch_linearly()
    };
    let modes = match numbering.modes {
        Some(names) => actions(names, numbering).give(module).ModeStack(),
        None => ModesType::OneMode(),
    };
    let token_start = define_starts(module, &scanner, lexer.behind());
    let context = needs::Context { Modes: modes, token_start, BYTES_BEHIND }.give(module);
    let main_starts = scanner.starts[..lexer.behind().kind_count()].to_vec();
    Scanning { scanner, runs, context, munch, main_starts }
}

fn checks(
    Scanner { layout, .. }: &Scanner,
    lexer: &ContextualLexer,
    decisions: &[&[Candidate]],
    numbering: &Numbering<'_>,
    growth: Given<needs::Growth>,
) -> needs::Checks {
    let mut rows = vec![0];
    let mut cells = Vec::new();
    for candidates in decisions {
        for Candidate { check, rule } in *candidates {
            cells.push_all([layout.number(layout.place_of(*check)), numbering.of(*rule)]);
        }
        rows.push(cells.len() / 2);
    }
    let automaton = lexer.automaton();
    let bits = |state: StateId| match automaton.label(layout.origin(state)) {
        Role::Checking(outlook) => u8::from(outlook.at_end) | u8::from(outlook.at_invalid) << 1,
        _ => 0,
    };
    let mut outlooks: Vec<u8> = layout.states().map(bits).collect_vec();
    while outlooks.pop_if(|bits| *bits == 0).is_some() {}
    let reads_text = *automaton.domain() == Domain::Text;
    needs::Checks {
        growth,
        FIRST_DECISION: RuleNumber(numbering.actions.len()),
        DECISIONS: Table::of(&rows),
        CANDIDATES: Table::of(&cells),
        OUTLOOK: Table::of_bytes(outlooks),
        HOLDS: StateNumber(layout.number(layout.place_of(lexer.holds()))),
        MOST_CHECKS: lexer.checking_state_count(),
        is_invalid: if reads_text {
            IsInvalid::starts_no_character()
        } else {
            IsInvalid::is_no_byte()
        },
    }
}

fn define_starts(module: &mut Module, scanner: &Scanner, behind: &Behind) -> TokenStart {
    let starts = scanner.starts.iter().map(|&start| scanner.layout.number(start)).collect_vec();
    let ends = behind.by_wide.iter().map(|&(last, _)| last as usize).collect_vec();
    let wide_kinds = behind.by_wide.iter().map(|&(_, kind)| kind).collect_vec();
    let kinds = needs::KindsBehind {
        BEHIND_BYTE: Table::of(&behind.by_byte),
        BEHIND_WIDE_END: Table::of(&ends),
        BEHIND_WIDE: Table::of(&wide_kinds),
    }
    .give(module);
    let kind_behind = match behind.kind_count() {
        1 => KindBehind::one_kind(),
        _ if wide_kinds == [0] => kinds.kind_of_byte(),
        _ => kinds.kind_of_character(),
    };
    let starts = needs::TokenStarts {
        TOKEN_STARTS: Table::of(&starts),
        BEHIND_KINDS: behind.kind_count(),
        kind_behind,
    };
    starts.give(module).start_in_context()
}

fn actions(modes: &[String], numbering: &Numbering<'_>) -> needs::Actions {
    static TO_MODE: Signature = Signature::new(&[("rule", "Rule")], "Option<usize>");
    static TO_FLAG: Signature = Signature::new(&[("rule", "Rule")], "bool");
    let (mut pushes, mut gotos, mut pops) = (Vec::new(), Vec::new(), Vec::new());
    for (number, action) in numbering.actions.iter().enumerate() {
        let on = SymbolSet::single(number as Symbol);
        let (arms, mode) = match action {
            Some(Action::Push(mode)) => (&mut pushes, mode.index()),
            Some(Action::Goto(mode)) => (&mut gotos, mode.index()),
            Some(Action::Pop) => {
                pops.push(Arm::new(on, Answer::Flag(true)));
                continue;
            }
            None => continue,
        };
        arms.push(Arm { on, answer: Answer::Maybe(Some(mode)), note: Some(modes[mode].clone()) });
    }
    let function = |signature, arms, otherwise| Function {
        signature,
        notation: Notation::Decimal,
        arms,
        otherwise,
    };
    needs::Actions {
        Mode: Width::of(modes.len()),
        MAX_DEPTH: if pushes.is_empty() { 0 } else { numbering.max_depth },
        pushes: function(&TO_MODE, pushes, Answer::Maybe(None)),
        goes_to: function(&TO_MODE, gotos, Answer::Maybe(None)),
        pops: function(&TO_FLAG, pops, Answer::Flag(false)),
    }
}
