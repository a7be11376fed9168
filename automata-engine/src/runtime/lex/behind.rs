//! The state in which a token starts, which depends on the mode and on what precedes the token.

use crate::needs::kinds_behind::{BEHIND_BYTE, BEHIND_WIDE, BEHIND_WIDE_END};
use crate::needs::start::START;
use crate::needs::states::State;
use crate::needs::token_starts::{BEHIND_KINDS, TOKEN_STARTS, kind_behind};
use crate::runtime::slices::{cell, tail};
use crate::runtime::text::utf8::decode;

#[inline(always)]
pub(crate) const fn start_in_context(mode: usize, before: &[u8]) -> State {
    cell(TOKEN_STARTS, mode * BEHIND_KINDS + kind_behind(before)) as State
}

/// For rules that lie in one mode, and never look back.
#[inline(always)]
pub(crate) const fn start_alike(_mode: usize, _before: &[u8]) -> State {
    START
}

/// For rules that never look back.
#[inline(always)]
pub(crate) const fn one_kind(_before: &[u8]) -> usize {
    0
}

/// For conditions that tell no wide characters apart. The input's start is kind 0.
#[inline(always)]
pub(crate) const fn kind_of_byte(before: &[u8]) -> usize {
    if let [.., last] = *before { cell(BEHIND_BYTE, last as usize) } else { 0 }
}

/// The kind of the last byte, plus that of the wide character which ends in it, if one does.
#[inline(always)]
pub(crate) const fn kind_of_character(before: &[u8]) -> usize {
    let is_wide = ::core::matches!(*before, [.., 0x80..=0xBF]);
    kind_of_byte(before) + if is_wide { kind_of_wide(before) } else { 0 }
}

const fn kind_of_wide(before: &[u8]) -> usize {
    let mut back = 2;
    while back <= 4 && back <= before.len() {
        if let Some((code, width)) = decode(tail(before, before.len() - back)) {
            return if width == back { kind_of_code(code) } else { 0 };
        }
        back += 1;
    }
    0
}

/// A binary search for the run that holds the code point.
const fn kind_of_code(code: u32) -> usize {
    let mut low = 0;
    let mut high = BEHIND_WIDE_END.len();
    while low < high {
        let middle = (low + high) / 2;
        if cell(BEHIND_WIDE_END, middle) < code as usize {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    cell(BEHIND_WIDE, low)
}

/// The sample tells apart a line feed, and `é`.
#[test]
fn only_a_whole_character_has_a_wide_kind() {
    let befores: [&[u8]; 6] =
        [b"", b"a\n", "aé".as_bytes(), "è".as_bytes(), b"\xA9", b"\xC3\xA9\xA9"];
    assert_eq!(befores.map(kind_of_character), [0, 1, 2, 0, 0, 0]);
    assert_eq!((one_kind(b"\n"), start_in_context(0, b"a"), start_in_context(1, b"\n")), (0, 0, 1));
}
