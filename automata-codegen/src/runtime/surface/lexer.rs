//! A lexer's ways in, but for `lex`, and its lexer of chunks.

use super::{Machine, MachineBytesLexer, MachineChunks, MachineError, engine};

impl Machine {
    /// The tokens of `input`. Invalid UTF-8 matches no text pattern.
    #[must_use]
    #[inline]
    pub const fn lex_bytes(input: &[::core::primitive::u8]) -> MachineBytesLexer<'_> {
        MachineBytesLexer { input, position: engine::position_at(0) }
    }

    /// A lexer for input that arrives in chunks.
    #[must_use]
    #[inline]
    pub const fn chunks() -> MachineChunks {
        MachineChunks { pending: engine::NOTHING_PENDING }
    }
}

impl MachineChunks {
    /// The next token in `buffer`, which must begin as it did on the last call.
    ///
    /// `None` asks for more input: the buffer is used up, or its last token could still
    /// grow. With `is_last` no more will come, and `None` is the end.
    pub fn next_token(
        &mut self,
        buffer: &[::core::primitive::u8],
        is_last: ::core::primitive::bool,
    ) -> ::core::option::Option<
        ::core::result::Result<
            (Machine, ::core::ops::Range<::core::primitive::usize>),
            MachineError,
        >,
    > {
        let (rule, span) = engine::next_in_chunks(&mut self.pending, buffer, is_last)?;
        ::core::option::Option::Some(MachineError::unless_token(rule, span))
    }

    /// The number of bytes that have been lexed, which the caller must now drop from the
    /// front of the buffer. Later spans count from there.
    #[must_use]
    pub const fn release(&mut self) -> ::core::primitive::usize {
        engine::release(&mut self.pending)
    }
}
