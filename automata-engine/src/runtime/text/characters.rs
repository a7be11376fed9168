//! Reading text, in which a character beyond ASCII is decoded to find its symbol.

use super::utf8::{completions, decode};
use crate::needs::always::advance;
use crate::needs::characters::{last_of_run, wide_symbol};
use crate::needs::states::{State, Symbol};
use crate::runtime::slices::tail;

/// The symbol at a position and its width, unless the input ends or is invalid there.
#[inline(always)]
pub(crate) const fn read(input: &[u8], at: usize) -> Option<(Symbol, usize)> {
    if at < input.len() && input[at] < 0x80 {
        return Some((input[at] as Symbol, 1));
    }
    read_wide(input, at)
}

/// The same, where the byte at the position is not ASCII.
#[inline]
pub(crate) const fn read_wide(input: &[u8], at: usize) -> Option<(Symbol, usize)> {
    match decode(tail(input, at)) {
        Some((code, width)) => Some((wide_symbol(code), width)),
        None => None,
    }
}

/// Whether some character that begins with `cut` leads to a state below `limit`.
pub(crate) const fn can_continue(state: State, cut: &[u8], limit: State) -> bool {
    let Some((mut code, last)) = completions(cut) else { return false };
    while code <= last {
        if advance(state, wide_symbol(code)) < limit {
            return true;
        }
        code = last_of_run(code) + 1;
    }
    false
}

#[test]
fn a_character_is_a_symbol() {
    use crate::runtime::sample::{DEAD, E_ACUTE};
    assert_eq!(read("aé".as_bytes(), 0), Some((b'a', 1)));
    assert_eq!(read("aé".as_bytes(), 1), Some((E_ACUTE, 2)));
    assert_eq!(read("aé".as_bytes(), 2), None);
    assert!(can_continue(0, b"\xC3", DEAD) && !can_continue(0, b"\xC4", DEAD));
}
