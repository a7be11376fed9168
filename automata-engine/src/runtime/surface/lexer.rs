//! A lexer's ways in, but for `lex`, and its lexer of chunks.

use super::{MachineBytesLexer, MachineChunks, Tokens, engine};

impl Tokens {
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
    /// The number of bytes that have been lexed, which the caller must now drop from the
    /// front of the buffer. Later spans count from there.
    #[must_use]
    pub const fn release(&mut self) -> ::core::primitive::usize {
        engine::release(&mut self.pending)
    }
}
