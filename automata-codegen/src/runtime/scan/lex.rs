//! Lexing a whole input.

use core::ops::Range;

use super::longest::Scan;
use super::memo::{Attempt, Failures};
use crate::runtime::generated::{
    BACKTRACK_LIMIT, NO_RULE, Rule, SKIP, START, error_width, munch, scan_token, shortcut,
    skip_ahead,
};
use crate::runtime::slices::tail;
use crate::runtime::text::utf8::decode;

/// A lexer's position in a whole input.
#[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
pub(crate) struct Position {
    pub(crate) at: usize,
    /// The end of the stretch that earlier runs have read in vain, where the memo is in use.
    memo_until: usize,
    failures: Failures,
}

pub(crate) const fn position_at(at: usize) -> Position {
    Position { at, memo_until: 0, failures: Failures::NONE }
}

pub(crate) const fn seek(position: &mut Position, at: usize) {
    *position = position_at(at);
}

/// The next rule that is not skipped and its span, or `NO_RULE` and the span of an error.
#[inline(always)]
pub(crate) fn next_token<const VALID: bool>(
    position: &mut Position,
    input: &[u8],
) -> Option<(Rule, Range<usize>)> {
    loop {
        if position.at >= position.memo_until {
            position.at = skip_ahead::<VALID>(input, position.at);
        }
        let start = position.at;
        if start >= input.len() {
            return None;
        }
        if let Some((rule, end)) = shortcut(input, start) {
            position.at = end;
            return Some((rule, start..end));
        }
        let (rule, mut end) = munch::<VALID>(position, input);
        if rule == NO_RULE {
            end = start + error_width(tail(input, start));
        }
        position.at = end;
        if rule != SKIP {
            return Some((rule, start..end));
        }
    }
}

/// The longest match at the position, for rules that never read far in vain.
#[inline(always)]
pub(crate) fn munch_directly<const VALID: bool>(
    position: &mut Position,
    input: &[u8],
) -> (Rule, usize) {
    let Scan { rule, end, .. } = scan_token::<VALID, false>(START, input, position.at, input);
    (rule, end)
}

/// The longest match at the position. Once a run has read far in vain, the memo takes over.
#[inline(always)]
pub(crate) fn munch_linearly<const VALID: bool>(
    position: &mut Position,
    input: &[u8],
) -> (Rule, usize) {
    if position.at >= position.memo_until {
        let Scan { rule, end, reached } =
            scan_token::<VALID, false>(START, input, position.at, input);
        if reached - end <= BACKTRACK_LIMIT {
            return (rule, end);
        }
    }
    let (rule, end, updated) = munch_with_memo(*position, input);
    *position = updated;
    (rule, end)
}

/// It takes the position by value, so that the caller's can stay in registers.
#[cold]
fn munch_with_memo(mut position: Position, input: &[u8]) -> (Rule, usize, Position) {
    let is_in_use = position.at < position.memo_until;
    let failures = if is_in_use { position.failures } else { Failures::NONE };
    let mut attempt = Attempt::new(position.at, START, failures);
    attempt.proceed(input, input);
    position.failures = attempt.for_next;
    if attempt.at > attempt.end + BACKTRACK_LIMIT && attempt.at > position.memo_until {
        position.memo_until = attempt.at;
    }
    (attempt.rule, attempt.end, position)
}

#[inline(always)]
pub(crate) const fn stay<const VALID: bool>(_input: &[u8], at: usize) -> usize {
    at
}

/// An error in text covers one character, or one byte where there is none.
pub(crate) const fn character_width(rest: &[u8]) -> usize {
    if let Some((_, width)) = decode(rest) { width } else { 1 }
}

pub(crate) const fn byte_width(_rest: &[u8]) -> usize {
    1
}

#[test]
fn tokens_and_errors_cover_the_input() {
    let input = "babbèaa".as_bytes();
    let mut position = position_at(0);
    let tokens = std::iter::from_fn(|| next_token::<true>(&mut position, input));
    assert!(tokens.eq([(0, 0..3), (NO_RULE, 3..4), (NO_RULE, 4..6), (0, 6..8)]));
    assert_eq!(munch_directly::<true>(&mut position_at(0), input), (0, 3));
    assert_eq!(byte_width("è".as_bytes()), 1);
}

#[test]
fn a_long_failure_starts_the_memo() {
    let mut position = position_at(0);
    assert_eq!(next_token::<true>(&mut position, &[b'b'; 500]), Some((NO_RULE, 0..1)));
    assert_eq!(position.memo_until, 500);
}
