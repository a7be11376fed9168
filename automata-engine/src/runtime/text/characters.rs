//! Reading text, in which a character beyond ASCII is decoded to find its symbol.

use super::utf8::{code_of_two, completions, decode};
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

/// The end of the wide character at `at`, and of those after it that have the same symbol.
#[inline(always)]
pub(crate) fn wide_run_end(input: &[u8], at: usize, width: usize) -> usize {
    match input.get(at + width) {
        Some(0x80..) => end_of_alike(input, at),
        _ => at + width,
    }
}

#[inline(never)]
fn end_of_alike(input: &[u8], at: usize) -> usize {
    let mut rest = tail(input, at);
    let Some((symbol, _)) = read_wide(input, at) else { return at };
    // Greek, Cyrillic, Hebrew and Arabic take two bytes. A known width spares the wait for each.
    while let [a @ 0xC2..=0xDF, b @ 0x80..=0xBF, after @ ..] = rest {
        if wide_symbol(code_of_two(*a, *b)) != symbol {
            break;
        }
        rest = after;
    }
    while let Some((code, width)) = decode(rest) {
        if wide_symbol(code) != symbol {
            break;
        }
        rest = tail(rest, width);
    }
    input.len() - rest.len()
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
    let ends = ["éééa", "éa", "éé你", "你好é"].map(|text| wide_run_end(text.as_bytes(), 0, 2));
    assert_eq!(ends, [6, 2, 4, 6]);
    assert!(can_continue(0, b"\xC3", DEAD) && !can_continue(0, b"\xC4", DEAD));
}
