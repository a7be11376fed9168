//! Iterators over the matches in a haystack, and over what lies between them.

use core::iter::FusedIterator;
use core::ops::Range;

use super::{Captures, Match, Regex, Text, as_bytes, boundary_from};
use crate::machine::{Machine, USUAL_GROUPS};

/// How far an iterator has come.
#[derive(Clone, Debug)]
pub(super) struct Cursor<'h> {
    haystack: &'h Text,
    /// Where the last match ended, once there has been one.
    last_end: Option<usize>,
}

impl<'h> Cursor<'h> {
    #[inline]
    pub(super) fn new(haystack: &'h Text) -> Cursor<'h> {
        Cursor { haystack, last_end: None }
    }

    /// The next match that `search` finds from an offset on. An empty one where the last one ended
    /// does not count.
    #[inline]
    fn advance(
        &mut self,
        mut search: impl FnMut(usize) -> Option<Range<usize>>,
    ) -> Option<Range<usize>> {
        let mut span = search(self.last_end.unwrap_or(0))?;
        if Some(span.end) == self.last_end {
            if span.end == self.haystack.len() {
                return None;
            }
            span = search(boundary_from(self.haystack, span.end + 1))?;
        }
        self.last_end = Some(span.end);
        Some(span)
    }
}

/// The matches in a haystack, from [`Regex::find_iter`].
#[derive(Clone, Debug)]
#[must_use = "an iterator does nothing until it is run"]
pub struct Matches<'r, 'h> {
    pub(super) machine: &'r Machine,
    pub(super) cursor: Cursor<'h>,
}

impl<'h> Iterator for Matches<'_, 'h> {
    type Item = Match<'h>;

    #[inline]
    fn next(&mut self) -> Option<Match<'h>> {
        let haystack = self.cursor.haystack;
        let find = |from| (self.machine.find)(as_bytes(haystack), from, haystack.len());
        Some(Match::new(haystack, self.cursor.advance(find)?))
    }
}

impl FusedIterator for Matches<'_, '_> {}

/// The groups of each match in a haystack, from [`Regex::captures_iter`].
#[derive(Clone, Debug)]
#[must_use = "an iterator does nothing until it is run"]
pub struct CaptureMatches<'r, 'h, const GROUPS: usize = USUAL_GROUPS> {
    pub(super) regex: &'r Regex<GROUPS>,
    pub(super) cursor: Cursor<'h>,
}

impl<'h, const GROUPS: usize> Iterator for CaptureMatches<'_, 'h, GROUPS> {
    type Item = Captures<'h, GROUPS>;

    #[inline]
    fn next(&mut self) -> Option<Captures<'h, GROUPS>> {
        let haystack = self.cursor.haystack;
        let span =
            self.cursor.advance(|from| self.regex.machine.candidate(as_bytes(haystack), from))?;
        let mut captures = Captures { haystack, groups: self.regex.no_groups() };
        captures.groups.mark(as_bytes(haystack), span).then_some(captures)
    }
}

impl<const GROUPS: usize> FusedIterator for CaptureMatches<'_, '_, GROUPS> {}

/// The pieces of a haystack between its matches, from [`Regex::split`].
#[derive(Clone, Debug)]
#[must_use = "an iterator does nothing until it is run"]
pub struct Split<'r, 'h> {
    pub(super) matches: Matches<'r, 'h>,
    /// None once the last piece has been given.
    pub(super) piece_start: Option<usize>,
}

impl<'h> Split<'_, 'h> {
    /// All that has not been given yet, as the last piece.
    fn rest(&mut self) -> Option<&'h Text> {
        Some(&self.matches.cursor.haystack[self.piece_start.take()?..])
    }
}

impl<'h> Iterator for Split<'_, 'h> {
    type Item = &'h Text;

    #[inline]
    fn next(&mut self) -> Option<&'h Text> {
        let start = self.piece_start?;
        let Some(separator) = self.matches.next() else { return self.rest() };
        self.piece_start = Some(separator.end());
        Some(&self.matches.cursor.haystack[start..separator.start()])
    }
}

impl FusedIterator for Split<'_, '_> {}

/// At most so many pieces of a haystack, from [`Regex::splitn`].
#[derive(Clone, Debug)]
#[must_use = "an iterator does nothing until it is run"]
pub struct SplitN<'r, 'h> {
    pub(super) pieces: Split<'r, 'h>,
    pub(super) limit: usize,
}

impl<'h> Iterator for SplitN<'_, 'h> {
    type Item = &'h Text;

    #[inline]
    fn next(&mut self) -> Option<&'h Text> {
        self.limit = self.limit.checked_sub(1)?;
        if self.limit == 0 { self.pieces.rest() } else { self.pieces.next() }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.limit))
    }
}

impl FusedIterator for SplitN<'_, '_> {}

/// The names of a pattern's groups, from [`Regex::capture_names`].
#[derive(Clone, Debug)]
#[must_use = "an iterator does nothing until it is run"]
pub struct CaptureNames<'r>(pub(super) core::slice::Iter<'r, Option<&'r str>>);

impl<'r> Iterator for CaptureNames<'r> {
    type Item = Option<&'r str>;

    fn next(&mut self) -> Option<Option<&'r str>> {
        self.0.next().copied()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl ExactSizeIterator for CaptureNames<'_> {}

impl FusedIterator for CaptureNames<'_> {}
