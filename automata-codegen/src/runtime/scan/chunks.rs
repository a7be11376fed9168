//! Lexing input that arrives in chunks, in a buffer that the caller keeps.

use core::ops::Range;

use super::memo::{Attempt, Failures};
use crate::runtime::generated::{
    DEAD, NO_RULE, Rule, SKIP, START, can_continue, can_grow, error_width, is_cut_short,
};
use crate::runtime::slices::tail;
use crate::runtime::text::utf8::completions;

/// The token in progress, which the next chunk resumes.
#[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
pub(crate) struct Pending {
    start: usize,
    attempt: Attempt,
}

pub(crate) const NOTHING_PENDING: Pending =
    Pending { start: 0, attempt: Attempt::new(0, START, Failures::NONE) };

/// The next token, unless more input could still change it.
pub(crate) fn next_in_chunks(
    pending: &mut Pending,
    input: &[u8],
    is_last: bool,
) -> Option<(Rule, Range<usize>)> {
    // A buffer that lacks bytes which have been read is a new one, and no span may lie beyond it.
    if input.len() < pending.attempt.at {
        *pending = NOTHING_PENDING;
    }
    while pending.start < input.len() {
        let start = pending.start;
        let attempt = &mut pending.attempt;
        attempt.proceed(input, input);
        if !is_last && needs_more(attempt, input, start) {
            break;
        }
        let rule = attempt.rule;
        let is_error = rule == NO_RULE;
        let end = if is_error { start + error_width(tail(input, start)) } else { attempt.end };
        attempt.for_next.catch_up(input, end);
        *attempt = Attempt::new(end, START, attempt.for_next);
        pending.start = end;
        if rule != SKIP {
            return Some((rule, start..end));
        }
    }
    None
}

/// Whether the token could grow, or an error's character is not yet whole.
fn needs_more(attempt: &Attempt, input: &[u8], start: usize) -> bool {
    let unread = tail(input, attempt.at);
    if can_grow(attempt.state) && (unread.is_empty() || can_continue(attempt.state, unread, DEAD)) {
        return true;
    }
    attempt.rule == NO_RULE && is_cut_short(tail(input, start))
}

pub(crate) const fn is_part_of_character(rest: &[u8]) -> bool {
    completions(rest).is_some()
}

pub(crate) const fn is_part_of_byte(_rest: &[u8]) -> bool {
    false
}

/// Counts every position from the pending token's start, and gives how far that moves them.
pub(crate) const fn release(pending: &mut Pending) -> usize {
    let lexed = pending.start;
    pending.start = 0;
    pending.attempt.at -= lexed;
    pending.attempt.end -= lexed;
    pending.attempt.inherited.at -= lexed;
    pending.attempt.for_next.at -= lexed;
    lexed
}

#[test]
fn a_token_waits_until_it_cannot_grow() {
    let mut pending = NOTHING_PENDING;
    assert_eq!(next_in_chunks(&mut pending, b"ab", false), None);
    assert_eq!(next_in_chunks(&mut pending, b"ab\xC3", false), None);
    assert_eq!(next_in_chunks(&mut pending, b"ab\xC3\xA8\xC4", false), Some((0, 0..2)));
    assert_eq!(release(&mut pending), 2);
    assert_eq!(next_in_chunks(&mut pending, b"\xC3\xA8\xC4", false), Some((NO_RULE, 0..2)));
    assert_eq!(next_in_chunks(&mut pending, b"\xC3\xA8\xC4", false), None);
    assert_eq!(next_in_chunks(&mut pending, b"\xC3\xA8\xC4", true), Some((NO_RULE, 2..3)));
    assert!(!is_part_of_byte(b"\xC3"));
}
