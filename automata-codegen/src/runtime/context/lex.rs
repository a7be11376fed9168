//! Lexing a whole input by rules with conditions or modes.
//!
//! The quick scanner finds the longest match as if there were no conditions, and those of that match are
//! then checked. Only if none holds, or if that reads far, does the slower run of `munch.rs` take over.

use core::ops::Range;

use super::behind::token_start;
use super::modes::Modes;
use super::munch::{Munch, holds_without_symbol, look_ahead};
use super::verdicts::{Verdicts, candidate};
use crate::runtime::generated::{
    BACKTRACK_LIMIT, DEAD, FIRST_DECISION, HOLDS, NO_RULE, Rule, SKIP, State, advance, error_width,
    munch_in_context, scan_token, shortcut, skip_ahead,
};
use crate::runtime::scan::longest::Scan;
use crate::runtime::slices::{head, tail};

/// A lexer's position in a whole input, and its modes.
#[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
pub(crate) struct Context {
    pub(crate) at: usize,
    pub(crate) modes: Modes,
    /// The end of the stretch that earlier runs have read ahead, where the memo is in use.
    memo_until: usize,
    verdicts: Verdicts,
}

pub(crate) const fn context_at(at: usize) -> Context {
    Context { at, modes: Modes::MAIN, memo_until: 0, verdicts: Verdicts::none(0) }
}

/// Moves to another position, in the same modes.
pub(crate) const fn seek_in_context(context: &mut Context, at: usize) {
    context.at = at;
    context.memo_until = 0;
}

/// The rules from `SKIP` on make no token, whatever their actions.
#[inline(always)]
pub(crate) const fn is_skipped(rule: Rule) -> bool {
    rule >= SKIP && rule < FIRST_DECISION
}

/// The next rule that is not skipped and its span, or the number of an error and its span.
#[inline(always)]
pub(crate) fn next_in_context<const VALID: bool>(
    context: &mut Context,
    input: &[u8],
) -> Option<(Rule, Range<usize>)> {
    loop {
        if context.modes.current == 0 && context.at >= context.memo_until {
            let start = skip_ahead::<VALID>(input, context.at);
            if let Some((rule, end)) = shortcut(input, start) {
                context.at = end;
                return Some((rule, start..end));
            }
            context.at = start;
        }
        let start = context.at;
        if start >= input.len() {
            return Some((context.modes.close()?, start..start));
        }
        let state = token_start(context.modes.current, head(input, start));
        let (rule, mut end) = munch_in_context::<VALID>(context, state, input);
        if rule == NO_RULE {
            end = start + error_width(tail(input, start));
        }
        context.at = end;
        let rule = context.modes.act(rule);
        if !is_skipped(rule) {
            return Some((rule, start..end));
        }
    }
}

/// For rules that check nothing after a match, and never read far in vain.
#[inline(always)]
pub(crate) fn munch_unchecked<const VALID: bool>(
    context: &mut Context,
    state: State,
    input: &[u8],
) -> (Rule, usize) {
    let Scan { rule, end, .. } = scan_token::<VALID, false>(state, input, context.at, input);
    (rule, end)
}

#[inline(always)]
pub(crate) fn munch_and_check<const VALID: bool>(
    context: &mut Context,
    state: State,
    input: &[u8],
) -> (Rule, usize) {
    if context.at >= context.memo_until {
        let Scan { rule, end, reached } =
            scan_token::<VALID, false>(state, input, context.at, input);
        if reached - end <= BACKTRACK_LIMIT {
            let is_decided = rule < FIRST_DECISION || rule == NO_RULE;
            if let Some(winner) = if is_decided { Some(rule) } else { decide(rule, input, end) } {
                return (winner, end);
            }
        }
        context.verdicts = Verdicts::none(context.at);
    }
    let (rule, end, far_end, verdicts) = munch_slowly(state, context.verdicts, context.at, input);
    context.memo_until = ::core::cmp::max(context.memo_until, far_end);
    context.verdicts = verdicts;
    (rule, end)
}

/// The first of the rules that match up to `end` whose check holds, if one does and that is soon known.
#[inline(always)]
fn decide(decision: Rule, input: &[u8], end: usize) -> Option<Rule> {
    let mut rank = 0;
    loop {
        let (mut check, rule) = candidate(decision, rank)?;
        let mut at = end;
        while check != HOLDS && check != DEAD {
            match look_ahead(input, at) {
                Ok(_) if at - end > BACKTRACK_LIMIT => return None,
                Ok((symbol, width)) => {
                    check = advance(check, symbol);
                    at += width;
                }
                Err(reason) => {
                    check = if holds_without_symbol(check, reason) { HOLDS } else { DEAD }
                }
            }
        }
        if check == HOLDS {
            return Some(rule);
        }
        rank += 1;
    }
}

/// Gives the rule and its end, how far the memo now reaches, and the memo. All goes by value, so that
/// the caller's position can stay in registers.
#[cold]
fn munch_slowly(
    state: State,
    mut verdicts: Verdicts,
    start: usize,
    input: &[u8],
) -> (Rule, usize, usize, Verdicts) {
    verdicts.catch_up(input, start);
    let mut munch = Munch::new(state, verdicts);
    munch.proceed(input, true);
    let far_end = if munch.went_far() { munch.at } else { 0 };
    (munch.best.rule, munch.best.end, far_end, munch.verdicts_at(input, munch.best.end))
}

#[test]
fn tokens_and_errors_cover_the_input() {
    let input = [&b"bab"[..], &[b'b'; 99], b"xaa"].concat();
    let mut context = context_at(0);
    let tokens: Vec<_> =
        std::iter::from_fn(|| next_in_context::<true>(&mut context, &input)).collect();
    assert_eq!(
        (&tokens[..2], &tokens[101..]),
        (&[(0, 0..3), (NO_RULE, 3..4)][..], &[(0, 103..105)][..])
    );
    assert_eq!(context.memo_until, 103);
    seek_in_context(&mut context, 1);
    assert_eq!(munch_unchecked::<true>(&mut context, 0, &input), (0, 3));
}
