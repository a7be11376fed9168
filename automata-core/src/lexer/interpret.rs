//! Running a lexer that has conditions or modes, for the command.

use std::cell::RefCell;
use std::ops::Range;

use super::contextual::{Action, ContextualLexer, Role};
use crate::gather::{Gather, PushAll};
use crate::hash::Map;
use crate::ids::ModeId;
use crate::longest::Runs;
use crate::{Domain, RuleId, StateId, Symbol};

/// Why a piece of the input is no token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// No rule matches.
    NoMatch,
    /// A `push` found the stack full.
    TooDeep,
    /// A `pop` found it empty.
    NothingToPop,
    /// The input ended inside a pushed mode.
    Unclosed,
}

impl ContextualLexer {
    /// The tokens of `input` by symbol, with a stack that takes `max_depth` pushes.
    pub fn tokens(
        &self,
        input: &[Symbol],
        max_depth: usize,
    ) -> Vec<(Result<RuleId, Fault>, Range<usize>)> {
        let mut runs = Runs::new(&self.automaton, input);
        let verdicts = RefCell::new(Map::default());
        let winner = |role: &Role, end: usize| {
            let Role::Matching(candidates) = role else { return None };
            let holds = |check| self.check(check, input, end, &mut verdicts.borrow_mut());
            candidates
                .iter()
                .find(|candidate| holds(candidate.check))
                .map(|candidate| candidate.rule)
        };
        let mut tokens = Vec::new();
        let mut mode = ModeId::default();
        let mut outer = Vec::new();
        let mut start = 0;
        while start < input.len() {
            let kind = self.behind.kind_after(&self.last_bytes(&input[..start]));
            let first = self.starts()[mode.index() * self.behind.kind_count() + kind];
            let found = runs.longest(first, start, winner);
            let (mut outcome, end) =
                found.map_or((Err(Fault::NoMatch), start + 1), |(rule, end)| (Ok(rule), end));
            match outcome.ok().and_then(|rule| self.actions[rule.index()]) {
                Some(Action::Push(_)) if outer.len() == max_depth => outcome = Err(Fault::TooDeep),
                Some(Action::Push(inner)) => outer.push(std::mem::replace(&mut mode, inner)),
                Some(Action::Pop) => match outer.pop() {
                    Some(earlier) => mode = earlier,
                    None => outcome = Err(Fault::NothingToPop),
                },
                Some(Action::Goto(other)) => mode = other,
                None => {}
            }
            tokens.push((outcome, start..end));
            start = end;
        }
        tokens.push_all((!outer.is_empty()).then_some((Err(Fault::Unclosed), start..start)));
        tokens
    }

    /// Enough of the end of a word, as bytes, to hold its last character.
    fn last_bytes(&self, word: &[Symbol]) -> Vec<u8> {
        const INVALID: u8 = 0xFF;
        let encode = |&symbol: &Symbol| match (
            self.automaton.domain(),
            u32::try_from(symbol).ok().and_then(char::from_u32),
        ) {
            (Domain::Bytes, _) => vec![symbol as u8],
            (_, Some(character)) => character.to_string().into_bytes(),
            (_, None) => vec![INVALID],
        };
        word[word.len().saturating_sub(4)..].iter().flat_map(encode).collect_vec()
    }

    /// Whether a check holds from `at` on. Each pair of a position and a state is worked out only once.
    fn check(
        &self,
        mut state: StateId,
        input: &[Symbol],
        mut at: usize,
        verdicts: &mut Map<(usize, StateId), bool>,
    ) -> bool {
        let mut passed = Vec::new();
        let verdict = loop {
            let Role::Checking(outlook) = self.automaton.label(state) else {
                break state == self.holds();
            };
            if let Some(&known) = verdicts.get(&(at, state)) {
                break known;
            }
            let Some(&symbol) = input.get(at) else { break outlook.at_end };
            let Some(class) = self.automaton.alphabet().class_of(symbol) else {
                break outlook.at_invalid;
            };
            passed.push((at, state));
            state = self.automaton.next(state, class);
            at += 1;
        };
        verdicts.extend(passed.into_iter().map(|pair| (pair, verdict)));
        verdict
    }
}
