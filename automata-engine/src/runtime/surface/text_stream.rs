//! A recognizer of text, whose stream can be inside a character.

use super::engine;
use super::of_text::{Machine, MachineStream};

#[allow(clippy::unused_self)]
impl Machine {
    /// Whether the whole input is in the language. Invalid UTF-8 matches no text pattern.
    #[must_use]
    #[inline]
    pub const fn accepts_bytes(self, input: &[::core::primitive::u8]) -> ::core::primitive::bool {
        let (state, cut) = engine::feed(engine::START, [0; 3], input);
        cut[0] == 0 && engine::is_accepting(state)
    }
}

#[allow(clippy::trivially_copy_pass_by_ref)]
impl MachineStream {
    /// Takes the next bytes. A chunk may end inside a character.
    #[inline]
    pub const fn feed(&mut self, chunk: &[::core::primitive::u8]) {
        (self.state, self.cut) = engine::feed(self.state, self.cut, chunk);
    }

    /// Takes the next byte.
    #[inline]
    pub const fn push(&mut self, byte: ::core::primitive::u8) {
        (self.state, self.cut) = engine::push(self.state, self.cut, byte);
    }
}
