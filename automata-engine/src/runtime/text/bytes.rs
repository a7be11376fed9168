//! Reading where every symbol is one byte.

use crate::needs::states::{State, Symbol};

/// The symbol at a position and its width, unless the input ends there.
#[inline(always)]
pub(crate) const fn read(input: &[u8], at: usize) -> Option<(Symbol, usize)> {
    if at < input.len() { Some((input[at], 1)) } else { None }
}

/// No symbol can be cut in two.
pub(crate) const fn can_continue(_state: State, _cut: &[u8], _limit: State) -> bool {
    false
}

#[test]
fn a_byte_is_a_symbol() {
    assert_eq!((read(b"a\xFF", 1), read(b"a", 1)), (Some((0xFF, 1)), None));
    assert!(!can_continue(0, b"\xC3", 4));
}
