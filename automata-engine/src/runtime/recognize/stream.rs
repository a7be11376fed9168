//! A stream of text, whose chunks may end inside a character.
//!
//! It keeps that character's bytes so far in `cut`, padded with zeros.

use super::accept::is_dead;
use crate::needs::always::{advance, can_continue, read};
use crate::needs::of_strings::run;
use crate::needs::states::{DEAD, State};
use crate::needs::verdict::LIVE_STATES;
use crate::runtime::slices::{head, tail};
use crate::runtime::text::utf8::{completions, valid_length};

/// `cut` holds the bytes of a character that has not ended, padded with zeros.
const fn cut_length(cut: [u8; 3]) -> usize {
    (cut[0] != 0) as usize + (cut[1] != 0) as usize + (cut[2] != 0) as usize
}

pub(crate) const fn is_stream_dead(state: State, cut: [u8; 3]) -> bool {
    if cut[0] == 0 {
        return is_dead(state);
    }
    !can_continue(state, head(&cut, cut_length(cut)), LIVE_STATES)
}

#[inline]
pub(crate) const fn push(state: State, cut: [u8; 3], byte: u8) -> (State, [u8; 3]) {
    let length = cut_length(cut);
    let mut bytes = [cut[0], cut[1], cut[2], 0];
    bytes[length % 4] = byte;
    let so_far = head(&bytes, length + 1);
    match read(so_far, 0) {
        Some((symbol, _)) => (advance(state, symbol), [0; 3]),
        None if completions(so_far).is_some() => (state, [bytes[0], bytes[1], bytes[2]]),
        None => (DEAD, [0; 3]),
    }
}

pub(crate) const fn feed_bytes(
    mut state: State,
    mut cut: [u8; 3],
    mut rest: &[u8],
) -> (State, [u8; 3]) {
    while state != DEAD {
        let [byte, after @ ..] = rest else { break };
        (state, cut) = push(state, cut, *byte);
        rest = after;
    }
    (state, cut)
}

/// Validates a piece at a time and runs over it, with single bytes only where a piece ends.
pub(crate) const fn feed_pieces(
    mut state: State,
    mut cut: [u8; 3],
    mut rest: &[u8],
) -> (State, [u8; 3]) {
    // Pieces grow, so that an early death has not had much validated for nothing.
    let mut piece = 64;
    while state != DEAD {
        if cut[0] == 0 {
            let length = valid_length(head(rest, piece));
            state = run(state, head(rest, length));
            rest = tail(rest, length);
            piece = if piece < 16_384 { piece * 4 } else { piece };
        }
        let [byte, after @ ..] = rest else { break };
        (state, cut) = push(state, cut, *byte);
        rest = after;
    }
    (state, cut)
}

#[test]
fn a_chunk_may_end_anywhere() {
    use crate::runtime::sample::{START, state_after};
    let text = "éaéaé".as_bytes();
    for feed in [feed_bytes, feed_pieces] {
        for end in 0..=text.len() {
            let (state, cut) = feed(START, [0; 3], &text[..end]);
            assert!(!is_stream_dead(state, cut));
            assert_eq!(feed(state, cut, &text[end..]), (state_after(b"babab"), [0; 3]));
        }
        let (state, cut) = feed(START, [0; 3], b"a\xC4");
        assert!(is_stream_dead(state, cut));
    }
}
