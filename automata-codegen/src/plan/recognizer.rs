//! The plan of a recognizer.

use automata_core::Alphabet;
use automata_engine::plan::{Engine, Options, recognizer};
use automata_spec::interface::symbols::SymbolType;
use automata_spec::machine::{Machine, RecognizerBody};

use super::Groups;

pub(crate) struct RecognizerPlan<'a> {
    pub(crate) state_count: usize,
    pub(crate) input: Input<'a>,
    pub(crate) kept: Option<KeptStates<'a>>,
}

/// As [`recognizer::Input`], with the type of the events.
pub(crate) enum Input<'a> {
    Bytes,
    Text,
    Events(&'a SymbolType, &'a Alphabet),
}

/// The states under `#[keep_states]`.
pub(crate) struct KeptStates<'a> {
    /// In the order of the table.
    pub(crate) names: &'a [String],
    /// For each state's number, its position among the names.
    pub(crate) rows: Vec<usize>,
    pub(crate) start_row: usize,
    pub(crate) groups: Groups<'a>,
}

pub(super) fn plan<'a>(
    machine: &'a Machine,
    body: &'a RecognizerBody,
    options: Options,
) -> (RecognizerPlan<'a>, Engine) {
    let kept = body.state_names.as_deref();
    let names = super::state_names(machine, &body.dfa, kept, options.route);
    let (recognizer::RecognizerPlan { input, rows, start_row }, engine) =
        recognizer::plan(&body.dfa, &names, options);
    let input = match input {
        recognizer::Input::Bytes => Input::Bytes,
        recognizer::Input::Text => Input::Text,
        recognizer::Input::Events => Input::Events(&body.input, body.dfa.alphabet()),
    };
    let state_count = rows.len();
    let kept = kept.map(|names| KeptStates {
        names,
        rows,
        start_row,
        groups: super::kept_groups(machine),
    });
    (RecognizerPlan { state_count, input, kept }, engine)
}
