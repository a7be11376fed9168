//! Rewrite rules: at each place the longest match is replaced, and where there is none a symbol is copied.
//!
//! A match that fails late would have its input read again. The transducer avoids that as Aho and
//! Corasick do: beside the first attempt, it runs the one that would follow if the first went no
//! further, and the one after that, and so on.

use super::delay::{delays, unbounded};
use super::{Piece, Row, Sequential, Step};
use crate::gather::{Gather, PushAll};
use crate::hash::Map;
use crate::worklist::Worklist;
use crate::{Automaton, Budget, ClassId, Error, Lexer, RuleId, StateId, Symbol};

/// Rules that hold back a bounded amount.
#[derive(Clone, Debug)]
pub struct Rules {
    /// Labelled with the first of the rules that have the winner's replacement.
    pub matching: Automaton<Option<RuleId>>,
    /// By rule.
    pub replacements: Vec<Vec<Symbol>>,
    /// By state: how much input an attempt in that state can stand for, with nothing emitted for it.
    delays: Vec<usize>,
}

/// Input that keeps an attempt open, however often its last part is repeated.
#[derive(Clone, Debug)]
pub struct Unbounded {
    /// A rule that could still match.
    pub rule: RuleId,
    /// The first part.
    pub lead: Vec<Symbol>,
    /// The last part.
    pub cycle: Vec<Symbol>,
}

/// A match from one place, and what will be emitted for it unless it accepts again.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Attempt {
    /// The dead state once it is over, and only waits for earlier ones.
    pub(super) state: StateId,
    /// With no rule, its first symbol is copied, which lies in a register.
    pub(super) fallback: Option<RuleId>,
}

impl Rules {
    /// The rules of `lexer`, each with its replacement.
    pub fn new(lexer: &Lexer, replacements: Vec<Vec<Symbol>>) -> Result<Rules, Unbounded> {
        if let Some(example) = unbounded(lexer.automaton()) {
            return Err(example);
        }
        let mut first_with: Map<&[Symbol], RuleId> = Map::default();
        let alike = replacements
            .iter()
            .enumerate()
            .map(|(rule, text)| *first_with.entry(text).or_insert(RuleId::new(rule)))
            .collect_vec();
        let matching =
            lexer.automaton().clone().map_labels(|rule| Some(alike[rule?.index()])).minimize();
        let delays = delays(&matching);
        Ok(Rules { matching, replacements, delays })
    }

    /// The most symbols of input that are ever held back.
    pub fn delay(&self) -> usize {
        self.delays.iter().copied().max().unwrap_or(0)
    }

    /// The minimal transducer, which emits each output as soon as it is sure.
    pub fn to_sequential(&self, budget: Budget) -> Result<Sequential, Error> {
        let alphabet = self.matching.alphabet();
        let can_grow = (0..=self.matching.state_count())
            .map(|state| can_grow(&self.matching, StateId::new(state)))
            .collect_vec();
        let rows = Worklist::new(budget).run(Vec::new(), |attempts: &Vec<Attempt>, worklist| {
            let mut steps = Vec::new();
            for class in alphabet.classes() {
                let mut moved = self.advance(attempts, class, &can_grow);
                let open = moved.split_off(
                    moved.iter().take_while(|(attempt, _)| attempt.state.is_dead()).count(),
                );
                let output = self.fallbacks(&moved);
                let keep = open
                    .iter()
                    .filter(|(attempt, _)| attempt.fallback.is_none())
                    .map(|&(_, symbol)| symbol)
                    .collect_vec();
                let size = attempts.len() + output.len() / 4;
                let to = worklist
                    .row(open.into_iter().map(|(attempt, _)| attempt).collect_vec(), size)?;
                steps.push(Step { keep, ..Step::new(class, to, output) });
            }
            let delay = attempts.first().map_or(0, |first| self.delays[first.state.index()]);
            Ok(Row { steps, at_end: Some(self.fallbacks(&with_registers(attempts))), delay })
        })?;
        Ok(Sequential {
            alphabet: alphabet.clone(),
            outputs: alphabet.domain().clone(),
            first: Vec::new(),
            rows,
            assumes_guards: false,
        }
        .normalized())
    }

    /// The attempts after one more symbol, each with where its first symbol lies.
    fn advance(
        &self,
        attempts: &[Attempt],
        class: ClassId,
        can_grow: &[bool],
    ) -> Vec<(Attempt, Piece)> {
        let fresh = (Attempt { state: self.matching.start(), fallback: None }, Piece::Read);
        let mut moved: Vec<(Attempt, Piece)> = Vec::new();
        for (attempt, symbol) in with_registers(attempts).into_iter().chain([fresh]) {
            let target = self.matching.next(attempt.state, class);
            let accepted = *self.matching.label(target);
            // In the state of an earlier attempt, this one could only accept when that one does, and lose.
            let is_over = !can_grow[target.index()]
                || moved.iter().any(|(earlier, _)| earlier.state == target);
            let state = if is_over { StateId::DEAD } else { target };
            moved.push((Attempt { state, fallback: accepted.or(attempt.fallback) }, symbol));
            // The match now takes all that the later attempts had started on.
            if accepted.is_some() {
                break;
            }
        }
        moved
    }

    fn fallbacks(&self, attempts: &[(Attempt, Piece)]) -> Vec<Piece> {
        let mut output = Vec::new();
        for (attempt, symbol) in attempts {
            match attempt.fallback {
                Some(rule) => output
                    .push_all(self.replacements[rule.index()].iter().copied().map(Piece::Symbol)),
                None => output.push(*symbol),
            }
        }
        output
    }
}

pub(super) fn can_grow(matching: &Automaton<Option<RuleId>>, state: StateId) -> bool {
    matching.row(state).iter().any(|target| !target.is_dead())
}

/// Each attempt with the register of its first symbol, which only those without a rule have.
fn with_registers(attempts: &[Attempt]) -> Vec<(Attempt, Piece)> {
    let mut used = 0;
    let with_register = |&attempt: &Attempt| {
        let register = Piece::Held(used);
        used += usize::from(attempt.fallback.is_none());
        (attempt, register)
    };
    attempts.iter().map(with_register).collect_vec()
}
