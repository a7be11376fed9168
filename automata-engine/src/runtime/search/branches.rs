//! A prefilter for a large alternation, whose branches it treats as a set does its members.
//!
//! A sieve finds the windows of all branches, and at each just that one branch is tried. So the whole
//! pattern runs only where it is all but sure to match.

use super::backtrack::{Outcome, backtrack};
use super::sieve::Sieve;
use crate::needs::branch_entries::BRANCH_ENTRIES;
use crate::needs::branches::{
    BRANCH_LEADS, LONG_LEAD_BYTES, LONGEST_WINDOW, SIEVE_KEYS, SIEVE_PAIRS, SIEVE_POSITIONS,
    SIEVE_REACH, SIEVE_ROWS, SIEVE_SETS, SIEVE_SLOTS, try_branch,
};
use crate::needs::instructions::TAGS;
use crate::runtime::slices::{cell, head, tail};

/// A branch's try reads no further past its window. Should it need to, it may match.
const FURTHEST_TRY: usize = 512;
/// What the tries of one call may cost, in bytes read: so much at first, and so much for each byte sifted.
const FREE_TRYING: usize = 4 * FURTHEST_TRY;
const TRYING_PER_BYTE: usize = 8;

const SIEVE: Sieve<'static> = Sieve {
    pairs: SIEVE_PAIRS.as_flattened().as_chunks().0,
    keys: SIEVE_KEYS.as_flattened().as_chunks().0,
    slots: SIEVE_SLOTS.as_flattened().as_chunks().0,
    rows: SIEVE_ROWS.as_flattened().as_chunks().0,
    positions: SIEVE_POSITIONS.as_flattened().as_chunks().0,
    sets: SIEVE_SETS.as_flattened().as_chunks().0,
};

/// One call of the prefilter.
struct Sifting<'a> {
    input: &'a [u8],
    from: usize,
    spent: usize,
}

impl Sifting<'_> {
    /// No match of the branch that holds the window at `window` starts before this. None if there is none.
    fn earliest_start(&mut self, branch: usize, window: usize) -> Option<usize> {
        let lead = |field: usize| cell(BRANCH_LEADS, 4 * branch + field);
        let (shortest, longest_needed, longest, bytes) = (lead(0), lead(1), lead(2), lead(3));
        let latest = window.checked_sub(shortest)?;
        let (input, from) = (self.input, self.from);
        let back_over = |length: usize| {
            SIEVE.back_over(
                bytes,
                input,
                ::core::cmp::max(from, window.saturating_sub(length)),
                window,
            )
        };
        // Most windows are part of no match, which the few nearest starts suffice to show.
        let nearest = back_over(longest_needed);
        // A lead that goes as far as the sieve reaches may go further, and so nothing can be shown.
        if window - nearest < SIEVE_REACH {
            self.first_to_match(branch, nearest, latest, window)?;
        }
        let furthest = back_over(longest);
        if window - furthest == SIEVE_REACH {
            return Some(furthest);
        }
        self.first_to_match(branch, furthest, latest, window)
    }

    fn first_to_match(
        &mut self,
        branch: usize,
        mut start: usize,
        latest: usize,
        window: usize,
    ) -> Option<usize> {
        let allowance =
            (window - self.from).saturating_mul(TRYING_PER_BYTE).saturating_add(FREE_TRYING);
        while start <= latest {
            if self.spent > allowance {
                return Some(start);
            }
            match try_branch(branch, head(self.input, window.saturating_add(FURTHEST_TRY)), start) {
                Ok(()) => return Some(start),
                Err(reached) => self.spent = self.spent.saturating_add(reached - start + 8),
            }
            start += 1;
        }
        None
    }
}

/// The first and last of the next positions at which a branch may begin.
#[inline(never)]
pub(crate) fn next_by_sieve(input: &[u8], from: usize) -> Option<(usize, usize)> {
    let mut sifting = Sifting { input, from, spent: 0 };
    let mut found: Option<(usize, usize)> = None;
    SIEVE.sift(input, from, |row, window| {
        let start = if SIEVE.fits(row, input, window) {
            sifting.earliest_start(row.owner, window)
        } else {
            None
        };
        if let Some(start) = start {
            let (first, _) = found.get_or_insert((start, window));
            *first = ::core::cmp::min(*first, start);
        }
        // A later window may have an earlier start, if its lead is longer.
        found.map_or(usize::MAX, |(_, last)| last.saturating_add(SIEVE_REACH + LONGEST_WINDOW))
    });
    let (first, last) = found?;
    // A lead that is longer than the sieve reaches can start earlier still, but only if it spans `first`.
    let is_in_long_lead = SIEVE.has(LONG_LEAD_BYTES, *input.get(first)?);
    Some((
        if is_in_long_lead { SIEVE.back_over(LONG_LEAD_BYTES, input, from, first) } else { first },
        last,
    ))
}

/// Whether a branch of the program may match at `start`. If not, it gives how far it read.
#[inline(never)]
pub(crate) fn try_branch_of_program(
    branch: usize,
    input: &[u8],
    start: usize,
) -> Result<(), usize> {
    match backtrack(input, input, cell(BRANCH_ENTRIES, branch), start, &mut [0; TAGS]) {
        // What lies past the end of `input`, which may cut a character, could have let it go on.
        (Outcome::Failed, reached) if tail(input, reached).len() > 4 => Err(reached),
        _ => Ok(()),
    }
}

/// For a DFA, which tries all its branches as quickly as one.
#[inline(always)]
pub fn may_be_any_branch(_branch: usize, _input: &[u8], _start: usize) -> Result<(), usize> {
    Ok(())
}
