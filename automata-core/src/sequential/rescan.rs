//! Running rewrite rules as they are, for the command.

use std::collections::VecDeque;

use super::rules::{Attempt, Rules, can_grow};
use crate::Symbol;
use crate::gather::PushAll;

/// Runs rules that have no transducer, by reading again what a failed attempt has held back.
pub struct Rescan<'a> {
    rules: &'a Rules,
    attempt: Attempt,
    /// What the attempt has read since its start, or since it last accepted.
    held: Vec<Symbol>,
    unread: VecDeque<Symbol>,
}

impl<'a> Rescan<'a> {
    /// At the start of the input.
    pub fn new(rules: &'a Rules) -> Rescan<'a> {
        let attempt = Attempt { state: rules.matching.start(), fallback: None };
        Rescan { rules, attempt, held: Vec::new(), unread: VecDeque::new() }
    }

    /// Takes one symbol.
    pub fn push(&mut self, symbol: Symbol, output: &mut Vec<Symbol>) {
        self.unread.push_back(symbol);
        self.read_on(output);
    }

    /// Ends the input.
    pub fn finish(mut self, output: &mut Vec<Symbol>) {
        while self.attempt.fallback.is_some() || !self.held.is_empty() {
            self.fall_back(output);
            self.read_on(output);
        }
    }

    fn read_on(&mut self, output: &mut Vec<Symbol>) {
        let matching = &self.rules.matching;
        while let Some(symbol) = self.unread.pop_front() {
            self.attempt.state = matching.step(self.attempt.state, symbol);
            self.held.push(symbol);
            if let Some(rule) = matching.label(self.attempt.state) {
                self.attempt.fallback = Some(*rule);
                self.held.clear();
            }
            if self.attempt.state.is_dead() || !can_grow(matching, self.attempt.state) {
                self.fall_back(output);
            }
        }
    }

    fn fall_back(&mut self, output: &mut Vec<Symbol>) {
        self.held.drain(..).rev().for_each(|symbol| self.unread.push_front(symbol));
        match self.attempt.fallback {
            Some(rule) => output.extend(&self.rules.replacements[rule.index()]),
            None => output.push_all(self.unread.pop_front()),
        }
        self.attempt = Attempt { state: self.rules.matching.start(), fallback: None };
    }
}
