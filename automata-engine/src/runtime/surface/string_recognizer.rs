//! A recognizer of text or bytes.

use super::engine;
use super::of_bytes::Machine;

#[allow(clippy::unused_self)]
impl Machine {
    /// Whether the whole input is in the language.
    #[must_use]
    #[inline]
    pub const fn accepts(self, input: &::core::primitive::str) -> ::core::primitive::bool {
        engine::accepts(input.as_bytes())
    }

    /// The length in bytes of the longest prefix that is in the language.
    #[must_use]
    #[inline]
    pub const fn longest_prefix(
        self,
        input: &::core::primitive::str,
    ) -> ::core::option::Option<::core::primitive::usize> {
        engine::longest_prefix(input.as_bytes())
    }

    /// The length of the longest prefix that is in the language.
    #[must_use]
    #[inline]
    pub const fn longest_prefix_bytes(
        self,
        input: &[::core::primitive::u8],
    ) -> ::core::option::Option<::core::primitive::usize> {
        engine::longest_prefix(input)
    }
}
