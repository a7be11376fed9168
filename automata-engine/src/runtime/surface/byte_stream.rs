//! A recognizer whose symbols are all one byte.

use super::engine;
use super::of_bytes::{Machine, MachineStream};

#[allow(clippy::unused_self)]
impl Machine {
    /// Whether the whole input is in the language. Invalid UTF-8 matches no text pattern.
    #[must_use]
    #[inline]
    pub const fn accepts_bytes(self, input: &[::core::primitive::u8]) -> ::core::primitive::bool {
        engine::accepts(input)
    }
}

#[allow(clippy::trivially_copy_pass_by_ref)]
impl MachineStream {
    /// Takes the next bytes. A chunk may end inside a character.
    #[inline]
    pub const fn feed(&mut self, chunk: &[::core::primitive::u8]) {
        self.state = engine::run(self.state, chunk);
    }

    /// Takes the next byte.
    #[inline]
    pub const fn push(&mut self, byte: ::core::primitive::u8) {
        self.state = engine::advance(self.state, byte);
    }
}
