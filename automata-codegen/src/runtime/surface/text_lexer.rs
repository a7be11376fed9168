//! The iterator over the tokens of text.

use super::{Machine, MachineError, MachineLexer, engine};

impl Machine {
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
        self.position = engine::position_at(offset);
    }
}

impl ::core::iter::Iterator for MachineLexer<'_> {
    type Item = ::core::result::Result<
        (Machine, ::core::ops::Range<::core::primitive::usize>),
        MachineError,
    >;

    #[inline]
    fn next(&mut self) -> ::core::option::Option<Self::Item> {
        let (rule, span) = engine::next_token::<true>(&mut self.position, self.input.as_bytes())?;
        ::core::option::Option::Some(MachineError::unless_token(rule, span))
    }
}

impl ::core::iter::FusedIterator for MachineLexer<'_> {}
