//! The marks of a match, and the spans of its groups, each a fixed distance from a mark.

use core::ops::Range;

use crate::needs::mark_count::MARKS;
use crate::needs::marking::mark;
use crate::needs::part_marks::SKIPPED;
use crate::needs::spans::{BOUNDS, GROUPS};
use crate::runtime::slices::{cell, head};

/// A match's start, its end, and the position at which it last passed each tag.
pub(crate) type Marks = [usize; MARKS];

/// Stands for the position of a tag that was not passed.
pub const UNSET: usize = usize::MAX;

/// The marks of a match that has passed no tag.
#[inline(always)]
pub(crate) const fn mark_ends<const VALID: bool>(
    _haystack: &[u8],
    span: Range<usize>,
) -> Option<Marks> {
    let mut marks = [UNSET; MARKS];
    marks[0] = span.start;
    marks[1] = span.end;
    Some(marks)
}

/// For automata-regex, whose arrays have one length for all patterns.
pub(crate) fn mark_into<const VALID: bool>(
    haystack: &[u8],
    span: Range<usize>,
    room: &mut [usize],
) -> bool {
    let (Some(marks), Some(room)) = (mark::<VALID>(haystack, span), room.first_chunk_mut()) else {
        return false;
    };
    *room = marks;
    true
}

/// Writes the marks of a pattern that is known to match `span`, for a parser or a lexer.
#[inline(always)]
pub(crate) fn mark_part(input: &[u8], span: Range<usize>, room: &mut [usize]) {
    mark_into::<true>(head(input, span.end), span.start + SKIPPED..span.end, room);
    if let [start, ..] = room {
        *start = span.start;
    }
}

/// A distance counts on from the match's start, and back from any other mark.
#[inline(always)]
fn position_of(marks: &Marks, bound: usize) -> Option<usize> {
    let (index, distance) = (cell(BOUNDS, 2 * bound), cell(BOUNDS, 2 * bound + 1));
    match *marks.get(index)? {
        UNSET => None,
        start if index == 0 => Some(start.wrapping_add(distance)),
        later => Some(later.wrapping_sub(distance)),
    }
}

/// The span of a group, if the match has it.
#[inline(always)]
pub(crate) fn group_span(marks: &Marks, group: usize) -> Option<Range<usize>> {
    if group >= GROUPS {
        return None;
    }
    let end = position_of(marks, 2 * group + 1)?;
    Some(position_of(marks, 2 * group)?..end)
}

/// Whether every group is whole characters, as those of a pattern over bytes need not be.
pub(crate) fn is_text(haystack: &str, marks: &Marks) -> bool {
    let mut group = 0;
    while group < GROUPS {
        if group_span(marks, group).is_some_and(|span| haystack.get(span).is_none()) {
            return false;
        }
        group += 1;
    }
    true
}

/// The sample's one group ends at its tag, and starts one byte before.
#[test]
fn a_group_needs_its_tag() {
    assert_eq!((group_span(&[2, 7, 6], 0), group_span(&[2, 7, 6], 1)), (Some(2..7), Some(5..6)));
    let untagged = mark_ends::<true>(b"", 2..7).unwrap();
    assert_eq!((group_span(&untagged, 1), group_span(&[2, 7, 6], 2)), (None, None));
    assert!(is_text("aab", &[0, 3, 2]) && !is_text("éb", &[0, 3, 2]));
    let mut room = [9; 4];
    assert!(mark_into::<true>(b"bab", 0..3, &mut room));
    assert_eq!(room, [0, 3, 2, 9]);
}
