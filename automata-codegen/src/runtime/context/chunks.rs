//! Lexing input that arrives in chunks, by rules with conditions or modes.

use core::ops::Range;

use super::behind::token_start;
use super::lex::is_skipped;
use super::modes::Modes;
use super::munch::Munch;
use super::verdicts::Verdicts;
use crate::runtime::generated::{NO_RULE, Rule, error_width, is_cut_short};
use crate::runtime::slices::{head, tail};

/// The token in progress, and all of its context that the caller may have dropped.
#[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
pub(crate) struct PendingInContext {
    start: usize,
    munch: Munch,
    pub(crate) modes: Modes,
    /// The four bytes that precede the token, the last one lowest.
    recent: u32,
}

pub(crate) const NOTHING_IN_CONTEXT: PendingInContext = PendingInContext {
    start: 0,
    munch: Munch::new(token_start(0, &[]), Verdicts::none(0)),
    modes: Modes::MAIN,
    recent: 0,
};

/// The next token, unless more input could still change it.
pub(crate) fn next_in_chunks_and_context(
    pending: &mut PendingInContext,
    input: &[u8],
    is_last: bool,
) -> Option<(Rule, Range<usize>)> {
    // A buffer that lacks bytes which have been read is a new one, and no span may lie beyond it.
    if input.len() < pending.munch.at {
        *pending = NOTHING_IN_CONTEXT;
    }
    while pending.start < input.len() {
        let start = pending.start;
        if !pending.munch.proceed(input, is_last) {
            return None;
        }
        let mut end = pending.munch.best.end;
        if pending.munch.best.rule == NO_RULE {
            if !is_last && is_cut_short(tail(input, start)) {
                return None;
            }
            end = start + error_width(tail(input, start));
        }
        let rule = pending.modes.act(pending.munch.best.rule);
        for &byte in tail(head(input, end), ::core::cmp::max(start, end.saturating_sub(4))) {
            pending.recent = pending.recent << 8 | byte as u32;
        }
        let state = token_start(pending.modes.current, &pending.recent.to_be_bytes());
        pending.munch = Munch::new(state, pending.munch.verdicts_at(input, end));
        pending.start = end;
        if !is_skipped(rule) {
            return Some((rule, start..end));
        }
    }
    if is_last { Some((pending.modes.close()?, pending.start..pending.start)) } else { None }
}

/// Counts every position from the pending token's start, and gives how far that moves them.
pub(crate) const fn release_in_context(pending: &mut PendingInContext) -> usize {
    let lexed = pending.start;
    pending.start = 0;
    pending.munch.rebase(lexed);
    lexed
}

#[test]
fn a_token_waits_until_it_cannot_grow() {
    let mut pending = NOTHING_IN_CONTEXT;
    assert_eq!(next_in_chunks_and_context(&mut pending, b"ab\xC3", false), None);
    assert_eq!(next_in_chunks_and_context(&mut pending, b"ab\xC3\xA8\xC4", false), Some((0, 0..2)));
    assert_eq!(release_in_context(&mut pending), 2);
    assert_eq!(
        next_in_chunks_and_context(&mut pending, b"\xC3\xA8\xC4", false),
        Some((NO_RULE, 0..2))
    );
    assert_eq!(next_in_chunks_and_context(&mut pending, b"\xC3\xA8\xC4", false), None);
    assert_eq!(
        next_in_chunks_and_context(&mut pending, b"\xC3\xA8\xC4", true),
        Some((NO_RULE, 2..3))
    );
}
