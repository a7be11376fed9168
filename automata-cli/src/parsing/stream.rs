//! The messages in a stream, as a receiver finds them.

use automata_core::StateId;

use super::{Ending, Fate, Fault, Interpreter, Item, Symbols, first_symbol};
use crate::failure::Failure;

pub struct Receiver<'a> {
    interpreter: &'a Interpreter<'a>,
    max_length: usize,
    held: Vec<u8>,
    /// Where in the stream the bytes held start.
    offset: usize,
    /// While it drops input up to a `resync` word, the state of the search for that.
    dropping: Option<StateId>,
    /// Where in the stream the last message that was too long ends.
    excused_until: usize,
    is_in_noise: bool,
}

impl<'a> Receiver<'a> {
    pub fn new(interpreter: &'a Interpreter<'a>, max_length: usize) -> Receiver<'a> {
        Receiver {
            interpreter,
            max_length,
            held: Vec::new(),
            offset: 0,
            dropping: None,
            excused_until: 0,
            is_in_noise: false,
        }
    }

    /// How many bytes have given no item yet.
    pub fn held(&self) -> usize {
        self.held.len()
    }

    /// The items that a chunk completes, each with the offset at which it starts.
    pub fn receive(
        &mut self,
        chunk: &[u8],
        give: &mut dyn FnMut(usize, &Item<'a>) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let mut held = std::mem::take(&mut self.held);
        held.extend_from_slice(chunk);
        let mut rest = &held[..];
        while let Some(length) = self.step(rest, give)? {
            rest = &rest[length..];
            self.offset += length;
        }
        self.held = rest.to_vec();
        Ok(())
    }

    /// Deals with the front of `input`, and gives how many bytes are done with, unless it needs more.
    fn step(
        &mut self,
        input: &[u8],
        give: &mut dyn FnMut(usize, &Item<'a>) -> Result<(), Failure>,
    ) -> Result<Option<usize>, Failure> {
        if self.dropping.is_some() || input.is_empty() {
            return Ok(self.drop_symbol(input));
        }
        let Some((length, item)) = self.race(&input[..input.len().min(self.max_length)])? else {
            return Ok(None);
        };
        let Item::Fault(fault @ (Fault::NoMatch | Fault::TooLong)) = item else {
            if !matches!(item, Item::Skipped) {
                give(self.offset, &item)?;
            }
            (self.is_in_noise, self.excused_until) = (false, 0);
            return Ok(Some(length));
        };
        if self.offset >= self.excused_until && !(self.is_in_noise && fault == Fault::NoMatch) {
            give(self.offset, &item)?;
        }
        self.dropping = self.interpreter.body.parser.resync;
        if self.dropping.is_some() {
            return Ok(Some(0));
        }
        self.is_in_noise = true;
        self.excused_until = self.excused_until.max(self.offset + length);
        Ok(Some(1))
    }

    /// The first item to be complete and its length, or else the failure, unless more input is needed.
    fn race(&self, input: &[u8]) -> Result<Option<(usize, Item<'a>)>, Failure> {
        let mut winner: Option<(usize, Item<'a>)> = None;
        let (mut is_any_alive, mut too_long_at) = (false, 0);
        for (_, fate) in self.interpreter.fates(input, Ending::First)? {
            match fate {
                Fate::Ends(length, item)
                    if length > 0 && winner.as_ref().is_none_or(|first| length < first.0) =>
                {
                    winner = Some((length, item));
                }
                Fate::Waits { read, wanted } if wanted > self.max_length => {
                    too_long_at = too_long_at.max(read)
                }
                Fate::Waits { .. } => is_any_alive = true,
                Fate::Ends(..) | Fate::Fails => {}
            }
        }
        Ok(match (is_any_alive, too_long_at) {
            _ if winner.is_some() => winner,
            (true, _) if input.len() < self.max_length => None,
            (true, _) => Some((self.max_length, Item::Fault(Fault::TooLong))),
            (false, 0) => Some((0, Item::Fault(Fault::NoMatch))),
            (false, length) => Some((length, Item::Fault(Fault::TooLong))),
        })
    }

    fn drop_symbol(&mut self, input: &[u8]) -> Option<usize> {
        let parser = &self.interpreter.body.parser;
        let (state, width) = match first_symbol(parser.automaton.domain(), input) {
            Symbols::Whole(symbol, width) => (parser.automaton.step(self.dropping?, symbol), width),
            Symbols::CutShort => return None,
            Symbols::Invalid => (parser.resync?, 1),
        };
        self.dropping = parser.automaton.label(state).rules.is_empty().then_some(state);
        Some(width)
    }
}
