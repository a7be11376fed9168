//! The way in for text, and the position of its iterator.

use super::{MachineLexer, Tokens, engine};

impl Tokens {
    /// The tokens of `input` with their spans in bytes: the longest match, then the earliest rule.
    #[must_use]
    #[inline]
    pub const fn lex(input: &::core::primitive::str) -> MachineLexer<'_> {
        MachineLexer { input, position: engine::position_at(0) }
    }
}

impl<'a> MachineLexer<'a> {
    /// Where the next token, or skipped input, starts.
    #[must_use]
    #[inline]
    pub const fn offset(&self) -> ::core::primitive::usize {
        self.position.at
    }

    /// The input that has not been lexed.
    #[must_use]
    #[inline]
    pub fn remainder(&self) -> &'a ::core::primitive::str {
        self.input.get(self.position.at..).unwrap_or_default()
    }

    /// Goes on from `offset`, or the nearest place before it where a token can start.
    #[inline]
    pub fn seek(&mut self, offset: ::core::primitive::usize) {
        let mut offset = ::core::cmp::min(offset, self.input.len());
        while !self.input.is_char_boundary(offset) {
            offset -= 1;
        }
        engine::seek(&mut self.position, offset);
    }
}
