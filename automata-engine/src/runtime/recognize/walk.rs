//! Stepping over valid input, one symbol after another.

use crate::needs::always::{enter, has_died, leave, step_cursor};
use crate::needs::characters::wide_symbol;
use crate::needs::states::{DEAD, State, Symbol};
use crate::runtime::slices::tail;
use crate::runtime::text::utf8::{code_of_three, code_of_two, decode};

/// Steps over each byte, and stops as soon as the machine dies.
#[inline]
pub(crate) const fn walk_bytes(state: State, mut rest: &[u8]) -> State {
    let mut cursor = enter(state);
    while let [byte, after @ ..] = rest {
        cursor = step_cursor(cursor, *byte);
        rest = after;
        if has_died(cursor) {
            return DEAD;
        }
    }
    leave(cursor)
}

/// Steps over each character, and stops as soon as the machine dies. The text is known to be valid,
/// so a lead byte alone gives a character's width.
#[inline]
pub(crate) const fn walk_text(state: State, mut rest: &[u8]) -> State {
    let mut cursor = enter(state);
    loop {
        let (symbol, after) = match *rest {
            [a @ ..0x80, ref after @ ..] => (a as Symbol, after),
            [a @ ..0xE0, b, ref after @ ..] => (wide_symbol(code_of_two(a, b)), after),
            [a @ ..0xF0, b, c, ref after @ ..] => (wide_symbol(code_of_three(a, b, c)), after),
            _ => match decode(rest) {
                Some((code, width)) => (wide_symbol(code), tail(rest, width)),
                None => return leave(cursor),
            },
        };
        cursor = step_cursor(cursor, symbol);
        rest = after;
        if has_died(cursor) {
            return DEAD;
        }
    }
}

/// Steps over eight bytes at a time, so that the only branch which a short input's length decides
/// is the number of words in it. A mispredicted branch costs more than stepping too far.
#[inline]
pub(crate) const fn walk_by_word(state: State, input: &[u8]) -> State {
    let Some(last_eight) = input.last_chunk::<8>() else { return walk_bytes(state, input) };
    let mut cursor = enter(state);
    let mut rest = input;
    while let Some((word, after @ [_, ..])) = rest.split_first_chunk::<8>() {
        let mut index = 0;
        while index < 8 {
            cursor = step_cursor(cursor, word[index]);
            index += 1;
        }
        rest = after;
        // Near the end, stopping early would save less than its branch costs.
        if rest.len() > 24 && has_died(cursor) {
            return DEAD;
        }
    }

    // One to eight bytes are left. They are moved to the front of a word, the whole word is stepped
    // over, and the state at the true end is picked out.
    let last_index = rest.len().wrapping_sub(1) % 8;
    let bits_taken = 8 * (7 - last_index);
    let word = (u64::from_le_bytes(*last_eight) >> bits_taken).to_le_bytes();
    let mut after_each = [cursor; 8];
    let mut index = 0;
    while index < 8 {
        cursor = step_cursor(cursor, word[index]);
        after_each[index] = cursor;
        index += 1;
    }
    leave(after_each[last_index])
}

#[test]
fn every_walk_is_the_definition() {
    use crate::runtime::sample::{START, inputs, state_after};
    for input in inputs() {
        let accented = String::from_utf8_lossy(&input).replace('b', "é");
        assert_eq!(walk_bytes(START, &input), state_after(&input));
        assert_eq!(walk_by_word(START, &input), state_after(&input));
        assert_eq!(walk_text(START, accented.as_bytes()), state_after(&input));
    }
}
