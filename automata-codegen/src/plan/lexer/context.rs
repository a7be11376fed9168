//! The plan of a lexer with conditions or modes. `runtime/context/` has its loops.
//!
//! A state in which a check must decide between rules "accepts" with the number of that decision. So
//! the scanner is the same as in any lexer.

use automata_core::context::{Action, Behind, Candidate, ContextualLexer, Role};
use automata_core::gather::{Gather, PushAll};
use automata_core::{Domain, Map, StateId, Symbol, SymbolSet};

use super::Scanning;
use super::numbering::Numbering;
use crate::machine::LexerBody;
use crate::plan::Route;
use crate::plan::code::{Answer, Arm, Function, Notation, Signature};
use crate::plan::module::{Module, Value};
use crate::plan::name::{Name, helper, supplied};
use crate::plan::scanner::{Accept, Scanner};
use crate::plan::state_names::StateNames;
use crate::plan::table::{Table, Width};

/// The errors of the stack of modes are numbered after `NO_RULE`.
const STACK_ERRORS: usize = 3;

/// What the public types call, and what stands for it here.
const ALIASES: [(Name, Name); 8] = [
    (helper!(Position), helper!(Context)),
    (helper!(position_at), helper!(context_at)),
    (helper!(seek), helper!(seek_in_context)),
    (helper!(next_token), helper!(next_in_context)),
    (helper!(Pending), helper!(PendingInContext)),
    (helper!(NOTHING_PENDING), helper!(NOTHING_IN_CONTEXT)),
    (helper!(next_in_chunks), helper!(next_in_chunks_and_context)),
    (helper!(release), helper!(release_in_context)),
];

pub(super) fn plan(
    lexer: &ContextualLexer,
    body: &LexerBody,
    numbering: &Numbering<'_>,
    route: Route,
) -> Scanning {
    let automaton = lexer.automaton();
    let first_decision = numbering.outcomes.len();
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
    let largest_rule = rule_names.len() + STACK_ERRORS;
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

    let mut shared = scanner.shared_module(route);
    shared.redefine(supplied!(Rule), Value::Type(Width::of(largest_rule)));
    ALIASES.iter().for_each(|&(name, helper)| shared.alias(name, helper));
    shared.alias(
        supplied!(munch_in_context),
        if scanner.backtracks_far { helper!(munch_and_check) } else { helper!(munch_unchecked) },
    );
    define_decisions(&mut shared, &scanner, &decisions, numbering);
    define_checks(&mut shared, &scanner, lexer);
    define_starts(&mut shared, &scanner, lexer.behind());
    define_modes(&mut shared, body, numbering);
    let main_starts = scanner.starts[..lexer.behind().kind_count()].to_vec();
    Scanning { scanner, shared, main_starts }
}

fn define_decisions(
    module: &mut Module,
    Scanner { layout, .. }: &Scanner,
    decisions: &[&[Candidate]],
    numbering: &Numbering<'_>,
) {
    let mut rows = vec![0];
    let mut cells = Vec::new();
    for candidates in decisions {
        for Candidate { check, rule } in *candidates {
            cells.push_all([layout.number(layout.place_of(*check)), numbering.of(*rule)]);
        }
        rows.push(cells.len() / 2);
    }
    let doc = "From here on, a number stands for rules among which their checks decide.";
    module.define(supplied!(FIRST_DECISION), doc, Value::Number("Rule", numbering.outcomes.len()));
    module.table(
        supplied!(DECISIONS),
        "Where the candidates of each decision start.",
        Table::of(&rows),
    );
    module.table(
        supplied!(CANDIDATES),
        "For each, the first state of its check, and its rule.",
        Table::of(&cells),
    );
}

fn define_checks(module: &mut Module, Scanner { layout, .. }: &Scanner, lexer: &ContextualLexer) {
    let automaton = lexer.automaton();
    let bits = |state: StateId| match automaton.label(layout.origin(state)) {
        Role::Checking(outlook) => u8::from(outlook.at_end) | u8::from(outlook.at_invalid) << 1,
        _ => 0,
    };
    let mut outlooks: Vec<u8> = layout.states().map(bits).collect_vec();
    while outlooks.pop_if(|bits| *bits == 0).is_some() {}
    let doc =
        "For each state of a check, whether it holds at the input's end, and at an invalid byte.";
    module.table(supplied!(OUTLOOK), doc, Table::of_bytes(outlooks));
    module.state(
        supplied!(HOLDS),
        "The state of a check that is sure to hold.",
        layout.number(layout.place_of(lexer.holds())),
    );
    module.size(
        supplied!(MOST_CHECKS),
        "How many checks can be open at once.",
        lexer.checking_state_count(),
    );
    let reads_text = *automaton.domain() == Domain::Text;
    module.alias(
        supplied!(is_invalid),
        if reads_text { helper!(starts_no_character) } else { helper!(is_no_byte) },
    );
}

fn define_starts(module: &mut Module, scanner: &Scanner, behind: &Behind) {
    let starts = scanner.starts.iter().map(|&start| scanner.layout.number(start)).collect_vec();
    let doc = "The first state, by mode and then by the kind of what precedes the token.";
    module.table(supplied!(TOKEN_STARTS), doc, Table::of(&starts));
    module.size(supplied!(BEHIND_KINDS), "", behind.kind_count());
    module.table(
        supplied!(BEHIND_BYTE),
        "The kind of each byte that can precede a token.",
        Table::of(&behind.by_byte),
    );
    let (ends, kinds): (Vec<_>, Vec<_>) =
        behind.by_wide.iter().map(|&(last, kind)| (last as usize, kind)).unzip();
    module.table(
        supplied!(BEHIND_WIDE_END),
        "The last code point of each run of wide characters.",
        Table::of(&ends),
    );
    module.table(supplied!(BEHIND_WIDE), "What each run adds to the kind.", Table::of(&kinds));
    let helper = match behind.kind_count() {
        1 => helper!(one_kind),
        _ if kinds == [0] => helper!(kind_of_byte),
        _ => helper!(kind_of_character),
    };
    module.alias(supplied!(kind_behind), helper);
}

fn define_modes(module: &mut Module, body: &LexerBody, numbering: &Numbering<'_>) {
    static TO_MODE: Signature = Signature::new(&[("rule", "Rule")], "Option<usize>");
    static TO_FLAG: Signature = Signature::new(&[("rule", "Rule")], "bool");
    let (mut pushes, mut gotos, mut pops) = (Vec::new(), Vec::new(), Vec::new());
    for (number, outcome) in numbering.outcomes.iter().enumerate() {
        let on = SymbolSet::single(number as Symbol);
        let (arms, mode) = match outcome.and_then(|outcome| outcome.action) {
            Some(Action::Push(mode)) => (&mut pushes, mode.index()),
            Some(Action::Goto(mode)) => (&mut gotos, mode.index()),
            Some(Action::Pop) => {
                pops.push(Arm::new(on, Answer::Flag(true)));
                continue;
            }
            None => continue,
        };
        arms.push(Arm {
            on,
            answer: Answer::Maybe(Some(mode)),
            note: Some(body.modes[mode].clone()),
        });
    }
    module.define(supplied!(Mode), "", Value::Type(Width::of(body.modes.len())));
    module.size(
        supplied!(MAX_DEPTH),
        "How many pushes the stack of modes takes.",
        if pushes.is_empty() { 0 } else { body.max_depth },
    );
    let function = |signature, arms, otherwise| Function {
        signature,
        notation: Notation::Decimal,
        arms,
        otherwise,
    };
    module.function(
        supplied!(pushes),
        "The mode that a rule pushes.",
        function(&TO_MODE, pushes, Answer::Maybe(None)),
    );
    module.function(
        supplied!(goes_to),
        "The mode that a rule goes to.",
        function(&TO_MODE, gotos, Answer::Maybe(None)),
    );
    module.function(
        supplied!(pops),
        "Whether a rule pops a mode.",
        function(&TO_FLAG, pops, Answer::Flag(false)),
    );
}
