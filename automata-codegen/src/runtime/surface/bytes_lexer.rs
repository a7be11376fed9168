//! The iterator over the tokens of bytes.

use super::{Machine, MachineBytesLexer, MachineError, engine};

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
        self.position = engine::position_at(::core::cmp::min(offset, self.input.len()));
    }
}

impl ::core::iter::Iterator for MachineBytesLexer<'_> {
    type Item = ::core::result::Result<
        (Machine, ::core::ops::Range<::core::primitive::usize>),
        MachineError,
    >;

    #[inline]
    fn next(&mut self) -> ::core::option::Option<Self::Item> {
        let (rule, span) = engine::next_token::<false>(&mut self.position, self.input)?;
        ::core::option::Option::Some(MachineError::unless_token(rule, span))
    }
}

impl ::core::iter::FusedIterator for MachineBytesLexer<'_> {}
