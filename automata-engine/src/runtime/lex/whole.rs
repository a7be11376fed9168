//! Lexing a whole input.
//!
//! The quick scanner finds the longest match as if there were no conditions, and those of that match are
//! then checked. Only if none holds, or if that reads far in vain, does a slower run with a memo take over.

use core::ops::Range;

use crate::needs::context::{Modes, token_start};
use crate::needs::decided::decide;
use crate::needs::lexer::{shortcut, skip_ahead};
use crate::needs::rereading::BACKTRACK_LIMIT;
use crate::needs::resumable::{Memo, Run};
use crate::needs::rules::{NO_RULE, Rule};
use crate::needs::scanning::scan;
use crate::needs::states::State;
use crate::needs::tokens::{LAST_SKIP, NO_END, SKIP, error_width, munch};
use crate::runtime::scan::longest::Scan;
use crate::runtime::slices::{head, tail};
use crate::runtime::text::utf8::decode;

/// A lexer's position in a whole input, and its modes.
#[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
pub(crate) struct Position {
    pub(crate) at: usize,
    pub(crate) modes: Modes,
    /// The end of the stretch that earlier runs have read in vain, where the memo is in use.
    memo_until: usize,
    memo: Memo,
}

pub(crate) const fn position_at(at: usize) -> Position {
    Position { at, modes: Modes::MAIN, memo_until: 0, memo: Memo::none(0) }
}

/// Moves to another position, in the same modes.
pub(crate) const fn seek(position: &mut Position, at: usize) {
    position.at = at;
    position.memo_until = 0;
    position.modes.forget_unclosed();
}

#[inline(always)]
pub(crate) const fn is_skipped(rule: Rule) -> bool {
    rule >= SKIP && rule <= LAST_SKIP
}

/// Where a token ends, once its `extend` has had its say.
#[derive(::core::fmt::Debug)]
pub(crate) enum Ending {
    At(usize),
    Never,
    /// More input may bring the end.
    NotYet,
}

/// For a lexer none of whose rules has `extend`.
#[inline(always)]
pub(crate) fn as_matched(_rule: Rule, span: Range<usize>) -> Ending {
    Ending::At(span.end)
}

/// The next rule that is not skipped and its span, or the number of an error and its span. From a
/// rule's match, `extend` gives its token's end.
#[inline(always)]
pub(crate) fn next_token<const VALID: bool>(
    position: &mut Position,
    input: &[u8],
    mut extend: impl ::core::ops::FnMut(Rule, Range<usize>) -> Ending,
) -> Option<(Rule, Range<usize>)> {
    loop {
        let mode = position.modes.number();
        if mode == 0 && position.at >= position.memo_until {
            position.at = skip_ahead::<VALID>(input, position.at);
        }
        let start = position.at;
        if start >= input.len() {
            return Some((position.modes.close()?, start..start));
        }
        if let Some((rule, end)) = if mode == 0 { shortcut(input, start) } else { None } {
            position.at = end;
            return Some((rule, start..end));
        }
        let state = token_start(mode, head(input, start));
        let (mut rule, mut end) = munch::<VALID>(position, state, input);
        if rule == NO_RULE {
            end = start + error_width(tail(input, start));
        }
        match extend(rule, start..end) {
            Ending::At(extended) => end = extended,
            Ending::Never | Ending::NotYet => rule = NO_END,
        }
        position.at = end;
        let rule = position.modes.act(rule, start);
        if !is_skipped(rule) {
            return Some((rule, start..end));
        }
    }
}

/// The longest match at the position, for rules that check nothing after it and never read far in vain.
#[inline(always)]
pub(crate) fn munch_directly<const VALID: bool>(
    position: &mut Position,
    state: State,
    input: &[u8],
) -> (Rule, usize) {
    let Scan { rule, end, .. } = scan::<VALID, false>(state, input, position.at, input);
    (rule, end)
}

/// The longest match at the position. Once a run has read far in vain, the memo takes over.
#[inline(always)]
pub(crate) fn munch_linearly<const VALID: bool>(
    position: &mut Position,
    state: State,
    input: &[u8],
) -> (Rule, usize) {
    if position.at >= position.memo_until {
        let Scan { rule, end, reached } = scan::<VALID, false>(state, input, position.at, input);
        let is_near = reached - end <= BACKTRACK_LIMIT;
        if let Some(winner) = if is_near { decide(rule, input, end) } else { None } {
            return (winner, end);
        }
        position.memo = Memo::none(position.at);
    }
    let (rule, end, updated) = munch_with_memo(*position, state, input);
    *position = updated;
    (rule, end)
}

/// It takes the position by value, so that the caller's can stay in registers.
#[cold]
fn munch_with_memo(mut position: Position, state: State, input: &[u8]) -> (Rule, usize, Position) {
    position.memo.catch_up(input, position.at);
    let mut run = Run::new(position.at, state, position.memo);
    run.proceed(input, true);
    let (rule, end) = run.best();
    if run.reached() > end + BACKTRACK_LIMIT && run.reached() > position.memo_until {
        position.memo_until = run.reached();
    }
    position.memo = run.memo_at(input, end);
    (rule, end, position)
}

/// For rules that check nothing after a match.
#[inline(always)]
pub(crate) const fn is_decided(rule: Rule, _input: &[u8], _end: usize) -> Option<Rule> {
    Some(rule)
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
    let tokens = std::iter::from_fn(|| next_token::<true>(&mut position, input, as_matched));
    assert!(tokens.eq([(0, 0..3), (NO_RULE, 3..4), (NO_RULE, 4..6), (0, 6..8)]));
    seek(&mut position, 1);
    assert_eq!(munch_directly::<true>(&mut position, 0, input), (0, 3));
    assert_eq!((byte_width("è".as_bytes()), is_decided(0, b"", 0)), (1, Some(0)));
}

#[test]
fn a_long_failure_starts_the_memo() {
    let mut position = position_at(0);
    assert_eq!(next_token::<true>(&mut position, &[b'b'; 500], as_matched), Some((NO_RULE, 0..1)));
    assert_eq!(position.memo_until, 500);
}

#[test]
fn an_extended_token_is_longer_or_an_error() {
    let mut position = position_at(0);
    let extend = |_, span: Range<usize>| {
        if span.start == 0 { Ending::At(span.end + 2) } else { Ending::Never }
    };
    let tokens = std::iter::from_fn(|| next_token::<true>(&mut position, b"ab??ab", extend));
    assert!(tokens.eq([(0, 0..4), (NO_END, 4..6)]));
}
