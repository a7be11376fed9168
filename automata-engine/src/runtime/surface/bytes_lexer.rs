//! The position of the iterator over the tokens of bytes.

use super::{MachineBytesLexer, engine};

impl<'a> MachineBytesLexer<'a> {
    /// Where the next token, or skipped input, starts.
    #[must_use]
    #[inline]
    pub const fn offset(&self) -> ::core::primitive::usize {
        self.position.at
    }

    /// The input that has not been lexed.
    #[must_use]
    #[inline]
    pub fn remainder(&self) -> &'a [::core::primitive::u8] {
        self.input.get(self.position.at..).unwrap_or_default()
    }

    /// Goes on from `offset`, or the nearest place before it where a token can start.
    #[inline]
    pub fn seek(&mut self, offset: ::core::primitive::usize) {
        engine::seek(&mut self.position, ::core::cmp::min(offset, self.input.len()));
    }
}
