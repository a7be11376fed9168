//! Lexing input that arrives in chunks, in a buffer that the caller keeps.

use core::ops::Range;

use super::whole::{Ending, is_skipped};
use crate::needs::context::{BYTES_BEHIND, Modes, token_start};
use crate::needs::resumable::{Memo, Run};
use crate::needs::rules::{NO_RULE, Rule};
use crate::needs::tokens::{NO_END, error_width, is_cut_short};
use crate::runtime::slices::{head, tail};
use crate::runtime::text::utf8::completions;

/// The token in progress, which the next chunk resumes.
#[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
pub(crate) struct Pending {
    start: usize,
    run: Run,
    pub(crate) modes: Modes,
    /// The last bytes before the token, which the caller may have dropped.
    recent: [u8; BYTES_BEHIND],
}

pub(crate) const NOTHING_PENDING: Pending = Pending {
    start: 0,
    run: Run::new(0, token_start(0, &[]), Memo::none(0)),
    modes: Modes::MAIN,
    recent: [0; BYTES_BEHIND],
};

/// The next token, unless more input could still change it. `extend` is as for `next_token`.
pub(crate) fn next_in_chunks(
    pending: &mut Pending,
    input: &[u8],
    is_last: bool,
    mut extend: impl ::core::ops::FnMut(Rule, Range<usize>) -> Ending,
) -> Option<(Rule, Range<usize>)> {
    // A buffer that lacks bytes which have been read is a new one, and no span may lie beyond it.
    if input.len() < pending.run.reached() {
        *pending = NOTHING_PENDING;
    }
    while pending.start < input.len() {
        let start = pending.start;
        if !pending.run.proceed(input, is_last) {
            return None;
        }
        let (mut rule, mut end) = pending.run.best();
        if rule == NO_RULE {
            if !is_last && is_cut_short(tail(input, start)) {
                return None;
            }
            end = start + error_width(tail(input, start));
        }
        match extend(rule, start..end) {
            Ending::At(extended) => end = extended,
            Ending::Never => rule = NO_END,
            Ending::NotYet => return None,
        }
        let rule = pending.modes.act(rule, start);
        keep_last(&mut pending.recent, tail(head(input, end), start));
        let state = token_start(pending.modes.number(), &pending.recent);
        pending.run = Run::new(end, state, pending.run.memo_at(input, end));
        pending.start = end;
        if !is_skipped(rule) {
            return Some((rule, start..end));
        }
    }
    if is_last { Some((pending.modes.close()?, pending.start..pending.start)) } else { None }
}

/// Shifts the end of a token into the most recent bytes.
#[inline(always)]
fn keep_last(recent: &mut [u8; BYTES_BEHIND], token: &[u8]) {
    for &byte in tail(token, token.len().saturating_sub(BYTES_BEHIND)) {
        let mut carried = byte;
        let mut earlier = recent.as_mut_slice();
        while let [before @ .., place] = earlier {
            ::core::mem::swap(place, &mut carried);
            earlier = before;
        }
    }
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
    pending.run.rebase(lexed);
    pending.modes.rebase(lexed);
    lexed
}

#[test]
fn a_token_waits_until_it_cannot_grow() {
    let next_in_chunks = |pending: &mut Pending, input: &[u8], is_last| {
        next_in_chunks(pending, input, is_last, super::whole::as_matched)
    };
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
