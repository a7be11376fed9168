//! A pattern as a program in tables, which the backtracker and the Pike VM both run.

use crate::needs::always::read;
use crate::needs::assertions::LOOKS;
use crate::needs::classes::CLASS;
use crate::needs::classes_and_end::NO_CLASS;
use crate::needs::instructions::{PROGRAM, SETS};
use crate::needs::neighbors::{neighbor_ahead, neighbor_behind};
use crate::runtime::scan::neighbors::read_behind;
use crate::runtime::slices::cell;

/// Takes one symbol of `set`.
pub const READ: usize = 0;

/// Goes to `next` and, should that fail, to `other`. `set` and `guard` say what each can start with.
pub const SPLIT: usize = 1;

/// A split whose second way is sure to match, so that no earlier choice will be come back to.
pub const LAST_SPLIT: usize = 2;

/// Starts a long chain of splits at `next`. Its row of `SWITCHES` says where to enter the chain.
pub const SWITCH: usize = 3;

/// Takes as many symbols of `set` as it may, and gives them back one at a time.
pub const GREEDY: usize = 4;

/// The same where giving any back could not help.
pub const POSSESSIVE: usize = 5;

/// Takes as few symbols of `set` as it may, and more one at a time.
pub const LAZY: usize = 6;

/// Goes on only between the neighbours that its row of `LOOKS` allows.
pub const LOOK: usize = 7;

/// Notes the position under the tag whose number is `set`.
pub const SAVE: usize = 8;

/// One row of `PROGRAM`. Any other kind is a match.
pub(crate) struct Instruction {
    pub(crate) kind: usize,
    /// Where its row starts in `SETS`, or in the table of its kind.
    pub(crate) set: usize,
    pub(crate) next: usize,
    /// The set of classes that can follow a repeat, or start a split's second way.
    pub(crate) guard: usize,
    /// A split's second way, or a repeat's least count.
    pub(crate) other: usize,
    /// A repeat's greatest count. The table holds one more, and 0 for none.
    pub(crate) most: usize,
}

#[inline(always)]
pub(crate) fn instruction(address: usize) -> Instruction {
    let row = match PROGRAM.as_chunks::<6>().0.get(address) {
        Some(row) => row.as_slice(),
        None => &[],
    };
    Instruction {
        kind: cell(row, 0),
        set: cell(row, 1),
        next: cell(row, 2),
        guard: cell(row, 3),
        other: cell(row, 4),
        most: cell(row, 5).wrapping_sub(1),
    }
}

/// The class of the symbol at a position and its width, or `NO_CLASS` where there is no symbol.
#[inline(always)]
pub(crate) fn class_at(input: &[u8], at: usize) -> (usize, usize) {
    match read(input, at) {
        Some((symbol, width)) => (cell(CLASS, symbol as usize), width),
        None => (NO_CLASS, 1),
    }
}

/// The same for the symbol that ends at the position. Where there is none, the width is 0.
#[inline(always)]
pub(crate) fn class_behind(haystack: &[u8], at: usize) -> (usize, usize) {
    match read_behind(haystack, at) {
        Some((symbol, width)) => (cell(CLASS, symbol as usize), width),
        None => (NO_CLASS, 0),
    }
}

#[inline(always)]
pub(crate) fn has(set: usize, class: usize) -> bool {
    cell(SETS, set + class) != 0
}

/// Whether the assertion with this row of `LOOKS` holds.
pub(crate) fn holds_between(row: usize, haystack: &[u8], at: usize) -> bool {
    let behind = neighbor_behind(haystack, at).trailing_zeros() as usize;
    cell(LOOKS, row + behind) as u8 & neighbor_ahead(haystack, at) != 0
}

/// For a program that has no assertion.
#[inline(always)]
pub fn holds_nowhere(_row: usize, _haystack: &[u8], _at: usize) -> bool {
    false
}

/// The sample's one assertion holds in an empty haystack.
#[test]
fn assertions_see_both_neighbours() {
    assert!(holds_between(0, b"", 0) && !holds_between(0, b"a", 1) && !holds_nowhere(0, b"", 0));
}
