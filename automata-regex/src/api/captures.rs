//! The groups of one match.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::{Index, Range};

use super::{Match, Text, show};
use crate::machine::{Groups, USUAL_GROUPS};

/// The groups of one match. Group 0 is the whole match.
///
/// Indexing by a number or a name gives a group's text, and panics if the match has no such group.
pub struct Captures<'h, const GROUPS: usize = USUAL_GROUPS> {
    pub(super) haystack: &'h Text,
    pub(super) groups: Groups<GROUPS>,
}

impl<'h, const GROUPS: usize> Captures<'h, GROUPS> {
    /// A group by its number, if the match has it.
    #[must_use]
    #[inline]
    pub fn get(&self, index: usize) -> Option<Match<'h>> {
        Some(Match::new(self.haystack, self.groups.span(index)?))
    }

    /// The whole match.
    #[must_use]
    #[inline]
    pub fn get_match(&self) -> Match<'h> {
        Match::new(self.haystack, self.groups.span(0).unwrap_or_default())
    }

    /// A group by its name, if the match has it.
    #[must_use]
    #[inline]
    pub fn name(&self, name: &str) -> Option<Match<'h>> {
        self.get(self.groups.number_of(name)?)
    }

    /// The text of the whole match, and that of each group which the match has.
    ///
    /// # Panics
    ///
    /// Unless every match of the pattern has exactly `N` groups, the whole one not counted.
    #[must_use]
    pub fn extract<const N: usize>(&self) -> (&'h Text, [&'h Text; N]) {
        let count = self.groups.machine.fixed_count;
        let count = count.expect("the number of groups differs from match to match") - 1;
        assert_eq!(N, count, "{N} groups are asked for, but each match has {count}");
        let whole = self.get_match().text();
        let mut texts = [whole; N];
        for (text, group) in texts.iter_mut().zip(self.iter().skip(1).flatten()) {
            *text = group.text();
        }
        (whole, texts)
    }

    /// Every group in order, with `None` for those that the match does not have.
    #[inline]
    pub fn iter<'c>(&'c self) -> SubCaptureMatches<'c, 'h, GROUPS> {
        SubCaptureMatches { captures: self, indices: 0..self.len() }
    }

    /// The number of groups, those that are absent included. It is at least 1.
    #[must_use]
    #[inline]
    #[allow(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        self.groups.len()
    }
}

impl<const GROUPS: usize> Index<usize> for Captures<'_, GROUPS> {
    type Output = Text;

    #[inline]
    #[track_caller]
    fn index(&self, index: usize) -> &Text {
        let Some(group) = self.get(index) else { panic!("no group at index '{index}'") };
        group.text()
    }
}

impl<const GROUPS: usize> Index<&str> for Captures<'_, GROUPS> {
    type Output = Text;

    #[inline]
    #[track_caller]
    fn index(&self, name: &str) -> &Text {
        let Some(group) = self.name(name) else { panic!("no group named '{name}'") };
        group.text()
    }
}

/// Shows `Captures({0: 0..4/"2026", 1/"year": 0..4/"2026", 2: None})`.
impl<const GROUPS: usize> fmt::Debug for Captures<'_, GROUPS> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let key = |index: usize| {
            fmt::from_fn(move |formatter| match self.groups.machine.names[index] {
                Some(name) => write!(formatter, "{index}/{name:?}"),
                None => write!(formatter, "{index}"),
            })
        };
        let value = |index: usize| {
            fmt::from_fn(move |formatter| match self.get(index) {
                Some(group) => write!(formatter, "{:?}/{:?}", group.range(), show(group.text())),
                None => formatter.write_str("None"),
            })
        };
        let groups = fmt::from_fn(|formatter| {
            formatter
                .debug_map()
                .entries((0..self.len()).map(|index| (key(index), value(index))))
                .finish()
        });
        formatter.debug_tuple("Captures").field(&groups).finish()
    }
}

/// The groups of a match, from [`Captures::iter`].
#[derive(Clone, Debug)]
#[must_use = "an iterator does nothing until it is run"]
pub struct SubCaptureMatches<'c, 'h, const GROUPS: usize = USUAL_GROUPS> {
    captures: &'c Captures<'h, GROUPS>,
    indices: Range<usize>,
}

impl<'h, const GROUPS: usize> Iterator for SubCaptureMatches<'_, 'h, GROUPS> {
    type Item = Option<Match<'h>>;

    #[inline]
    fn next(&mut self) -> Option<Option<Match<'h>>> {
        self.indices.next().map(|index| self.captures.get(index))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.indices.size_hint()
    }
}

impl<const GROUPS: usize> ExactSizeIterator for SubCaptureMatches<'_, '_, GROUPS> {}

impl<const GROUPS: usize> FusedIterator for SubCaptureMatches<'_, '_, GROUPS> {}

/// The spans of a match's groups, which [`Regex::captures_read`](super::Regex::captures_read) fills in.
#[derive(Clone)]
pub struct CaptureLocations<const GROUPS: usize = USUAL_GROUPS> {
    pub(super) groups: Groups<GROUPS>,
}

impl<const GROUPS: usize> CaptureLocations<GROUPS> {
    /// The start and the end of a group, if the last search found a match that has it.
    #[must_use]
    #[inline]
    pub fn get(&self, index: usize) -> Option<(usize, usize)> {
        self.groups.span(index).map(|span| (span.start, span.end))
    }

    /// The number of groups, those that are absent included. It is at least 1.
    #[must_use]
    #[inline]
    #[allow(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        self.groups.len()
    }
}

impl<const GROUPS: usize> fmt::Debug for CaptureLocations<GROUPS> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut spans = formatter.debug_tuple("CaptureLocations");
        for index in 0..self.len() {
            spans.field(&self.groups.span(index));
        }
        spans.finish()
    }
}
