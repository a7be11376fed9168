//! Running a parser without its Rust. Each `if` is taken to hold, and a count must be a plain field.

mod fields;
mod item;
pub mod stream;

use std::ops::Range;

use automata_codegen::internal::{Machine, ParserBody};
use automata_core::{Domain, StateId, Symbol};

use self::fields::Finder;
pub use self::item::{Fault, Item};
use crate::failure::Failure;

pub struct Interpreter<'a> {
    body: &'a ParserBody,
    /// By rule.
    finders: Vec<Finder<'a>>,
}

/// How a pattern may end.
#[derive(Clone, Copy, PartialEq)]
enum Ending {
    /// As soon as it is complete, as in a stream.
    First,
    /// With the input.
    Whole,
}

/// What has become of a rule on some input.
enum Fate<'a> {
    /// It has this item after so many bytes.
    Ends(usize, Item<'a>),
    /// More input could complete it. It has read so many bytes, and wants at least so many in all.
    Waits {
        read: usize,
        wanted: usize,
    },
    Fails,
}

/// What a run of the automaton comes to.
enum Walk {
    Accepts(StateId, usize),
    Waits,
    Fails,
}

impl<'a> Interpreter<'a> {
    pub fn new(machine: &Machine, body: &'a ParserBody) -> Result<Interpreter<'a>, Failure> {
        let messages = body.rules.iter().filter_map(|rule| rule.message.as_ref());
        let finders = messages.map(|message| Finder::new(message, machine.budget));
        Ok(Interpreter { body, finders: finders.collect::<Result<_, _>>()? })
    }

    /// What it cannot do as the generated code would, if anything.
    pub fn caveat(&self) -> Option<&'static str> {
        let has_guard = self.finders.iter().any(|finder| finder.message.guard.is_some());
        let has_conversion = self.finders.iter().any(Finder::has_rust_conversion);
        match (has_guard, has_conversion) {
            (true, true) => Some(
                "`run` cannot evaluate Rust, so it takes each `if` to hold, and converts only integers",
            ),
            (true, false) => Some("`run` cannot evaluate Rust, so it takes each `if` to hold"),
            (false, true) => Some("`run` cannot evaluate Rust, so it converts only integers"),
            (false, false) => None,
        }
    }

    /// As `parse` does.
    pub fn parse(&self, input: &[u8]) -> Result<Item<'a>, Failure> {
        for (_, fate) in self.fates(input, Ending::Whole)? {
            match fate {
                Fate::Ends(_, Item::Skipped) => break,
                Fate::Ends(_, item) => return Ok(item),
                Fate::Waits { .. } | Fate::Fails => {}
            }
        }
        Ok(Item::Fault(Fault::NoMatch))
    }

    /// For each rule with counts and for the best of the others, in the order of the rules.
    fn fates(&self, input: &[u8], ending: Ending) -> Result<Vec<(usize, Fate<'a>)>, Failure> {
        let parser = &self.body.parser;
        let mut fates = vec![match self.walk(parser.automaton.start(), input, 0, ending) {
            Walk::Accepts(state, end) => {
                let rule = parser.automaton.label(state).rules[0].index();
                let whole = || self.item(rule, input, std::slice::from_ref(&(0..end)));
                let has_counts = !parser.part_starts[rule].is_empty();
                (rule, if has_counts { Fate::Fails } else { Fate::Ends(end, whole()) })
            }
            Walk::Waits => (0, Fate::Waits { read: 0, wanted: 0 }),
            Walk::Fails => (0, Fate::Fails),
        }];
        for (rule, starts) in parser.part_starts.iter().enumerate() {
            if !starts.is_empty() {
                fates.push((rule, self.follow(rule, starts, input, ending)?));
            }
        }
        fates.sort_by_key(|&(rule, _)| rule);
        Ok(fates)
    }

    /// Reads the patterns and the counted fields of a rule in turn.
    fn follow(
        &self,
        rule: usize,
        starts: &[StateId],
        input: &[u8],
        last: Ending,
    ) -> Result<Fate<'a>, Failure> {
        let mut parts: Vec<Range<usize>> = Vec::new();
        for (position, &start) in starts.iter().enumerate() {
            let read = parts.last().map_or(0, |part| part.end);
            let count =
                if position == 0 { Ok(0) } else { self.finders[rule].count(input, &parts)? };
            let from = match count {
                Ok(count) => read.saturating_add(count),
                Err(fault) => return Ok(Fate::Ends(read, Item::Fault(fault))),
            };
            let ending = if position + 1 == starts.len() { last } else { Ending::First };
            match self.walk(start, input, from, ending) {
                Walk::Accepts(_, end) => parts.push(from..end),
                Walk::Waits => return Ok(Fate::Waits { read, wanted: from }),
                Walk::Fails => return Ok(Fate::Fails),
            }
        }
        let end = parts.last().map_or(0, |part| part.end);
        Ok(Fate::Ends(end, self.item(rule, input, &parts)))
    }

    fn item(&self, rule: usize, input: &[u8], parts: &[Range<usize>]) -> Item<'a> {
        let Some(variant) = self.body.rules[rule].variant else { return Item::Skipped };
        match self.finders[rule].fields(input, parts) {
            Ok(fields) => Item::Message(&self.body.variants[variant].name, fields),
            Err(fault) => Item::Fault(fault),
        }
    }

    fn walk(&self, mut state: StateId, input: &[u8], mut at: usize, ending: Ending) -> Walk {
        let automaton = &self.body.parser.automaton;
        while !state.is_dead() {
            let Some(rest) = input.get(at..) else { return Walk::Waits };
            if !automaton.label(state).rules.is_empty()
                && (ending == Ending::First || rest.is_empty())
            {
                return Walk::Accepts(state, at);
            }
            match first_symbol(automaton.domain(), rest) {
                Symbols::Whole(symbol, width) => {
                    (state, at) = (automaton.step(state, symbol), at + width)
                }
                Symbols::CutShort => return Walk::Waits,
                Symbols::Invalid => break,
            }
        }
        Walk::Fails
    }
}

/// What some bytes start with.
enum Symbols {
    /// A symbol of so many bytes.
    Whole(Symbol, usize),
    CutShort,
    Invalid,
}

fn first_symbol(domain: &Domain, bytes: &[u8]) -> Symbols {
    let Some(&first) = bytes.first() else { return Symbols::CutShort };
    if first.is_ascii() || domain.is_bytes() {
        return Symbols::Whole(first.into(), 1);
    }
    let front = &bytes[..bytes.len().min(4)];
    match front.utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next()) {
        Some(c) => Symbols::Whole(c.into(), c.len_utf8()),
        None if str::from_utf8(front).is_err_and(|error| error.error_len().is_none()) => {
            Symbols::CutShort
        }
        None => Symbols::Invalid,
    }
}
