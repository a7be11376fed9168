//! Finding the tags of a known match by its program, where the tagged DFA would be too large.

use core::ops::Range;

use super::marks::{Marks, mark_ends};
use crate::needs::instructions::{ENTRY, TAGS, TAGS_PER_PASS};
use crate::runtime::search::backtrack::{Outcome, backtrack};
use crate::runtime::search::pike::run_threads;
use crate::runtime::slices::head;

#[inline(never)]
pub(crate) fn mark_by_backtracking<const VALID: bool>(
    haystack: &[u8],
    span: Range<usize>,
) -> Option<Marks> {
    let mut marks = mark_ends::<VALID>(haystack, span.start..span.end)?;
    match backtrack(haystack, head(haystack, span.end), ENTRY, span.start, marks.last_chunk_mut()?)
        .0
    {
        Outcome::Matched(end) if end == span.end => Some(marks),
        Outcome::Matched(_) | Outcome::Failed => None,
        Outcome::GaveUp => mark_by_threads::<VALID>(haystack, span),
    }
}

/// One pass of the Pike VM finds all tags, unless they would take too much stack. The same thread wins
/// each pass.
#[inline(never)]
pub(crate) fn mark_by_threads<const VALID: bool>(
    haystack: &[u8],
    span: Range<usize>,
) -> Option<Marks> {
    let mut marks = mark_ends::<VALID>(haystack, span.start..span.end)?;
    let tags: &mut [usize; TAGS] = marks.last_chunk_mut()?;
    for (pass, wanted) in
        ::core::iter::zip(0.., tags.chunks_mut(::core::cmp::max(TAGS_PER_PASS, 1)))
    {
        let first_tag = pass * TAGS_PER_PASS;
        run_threads(haystack, head(haystack, span.end), span.start, None, (first_tag, wanted))
            .ok()?;
    }
    Some(marks)
}

#[test]
fn both_engines_find_the_dfas_tags() {
    use super::tagged::mark_by_dfa;
    use crate::runtime::sample::{inputs, is_word};
    for input in inputs().filter(|input| is_word(input)) {
        let expected = mark_by_dfa::<true>(&input, 0..input.len());
        assert_eq!(mark_by_backtracking::<true>(&input, 0..input.len()), expected);
        assert_eq!(mark_by_threads::<true>(&input, 0..input.len()), expected);
    }
}
