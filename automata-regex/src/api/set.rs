//! Many patterns, which one pass searches for.

use core::convert::Infallible;
use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use super::regex::checked;
use super::{Regex, Text, as_bytes};
use crate::__private::shared::Sieve;
use crate::machine::Unwritten;
use crate::set::{Anchored, Indices, MOST_MEMBERS, Set};

/// Patterns that `regex_set!` has compiled together. A search tells which of them match, and not where.
///
/// It takes time linear in the haystack, and allocates nothing. A pattern's index is its place in the
/// list, from 0.
#[derive(Clone)]
pub struct RegexSet {
    set: &'static Set,
}

static EMPTY: Set = Set {
    members: &[],
    patterns: &[],
    sifted: &[],
    unsifted: &[],
    anchored: Anchored { columns: &[], rows: &[], verdicts: &[] },
    longest_sifted: 0,
    sieve: Sieve { pairs: &[], keys: &[], slots: &[], rows: &[], positions: &[], sets: &[] },
};

impl RegexSet {
    #[doc(hidden)]
    pub const fn __of(set: &'static Set) -> RegexSet {
        assert!(set.members.len() <= MOST_MEMBERS, "the macro refuses a larger set");
        RegexSet { set }
    }

    /// It cannot be called, and is here for the error that says so.
    #[doc(hidden)]
    pub fn new(_patterns: impl Unwritten) -> Result<RegexSet, Infallible> {
        unreachable!("no type is `Unwritten`")
    }

    /// The set of no patterns, which matches nothing.
    #[must_use]
    pub const fn empty() -> RegexSet {
        RegexSet { set: &EMPTY }
    }

    /// Whether any pattern matches. It stops at the first that does.
    #[must_use]
    pub fn is_match(&self, haystack: &Text) -> bool {
        self.is_match_at(haystack, 0)
    }

    /// The same from `start` on, while anchors and word boundaries still see the whole haystack.
    #[must_use]
    #[track_caller]
    pub fn is_match_at(&self, haystack: &Text, start: usize) -> bool {
        let Some(from) = checked(haystack, start) else { return false };
        let mut has_match = false;
        self.set.search(as_bytes(haystack), from, &mut |_| {
            has_match = true;
            0
        });
        has_match
    }

    /// The patterns that match.
    #[must_use]
    #[inline]
    pub fn matches(&self, haystack: &Text) -> SetMatches {
        self.matches_at(haystack, 0)
    }

    /// The same from `start` on, while anchors and word boundaries still see the whole haystack.
    #[must_use]
    #[inline]
    #[track_caller]
    pub fn matches_at(&self, haystack: &Text, start: usize) -> SetMatches {
        let mut found = SetMatches { indices: Indices::NONE, len: self.len() };
        let Some(from) = checked(haystack, start) else { return found };
        self.set.search(as_bytes(haystack), from, &mut |index| {
            found.indices.insert(index);
            usize::MAX
        });
        found
    }

    /// The lowest index of a pattern that matches, as a router or a table of rules wants it.
    #[must_use]
    pub fn first(&self, haystack: &Text) -> Option<usize> {
        let mut lowest = None;
        self.set.search(as_bytes(haystack), 0, &mut |index| *lowest.insert(index));
        lowest
    }

    /// One of the patterns, for its matches and its groups.
    ///
    /// # Panics
    /// If there is no such pattern, or if it has more than 16 groups and so needs
    /// [`regex_with_room`](Self::regex_with_room).
    #[must_use]
    #[track_caller]
    pub const fn regex(&self, index: usize) -> Regex {
        self.regex_with_room(index)
    }

    /// The same as a `Regex<GROUPS>`, where `GROUPS` is more than the number of its groups.
    ///
    /// # Panics
    /// If there is no such pattern, or if it has too many groups.
    #[must_use]
    #[track_caller]
    pub const fn regex_with_room<const GROUPS: usize>(&self, index: usize) -> Regex<GROUPS> {
        let machine = self.set.members[index].machine;
        assert!(
            machine.bounds.len() <= GROUPS,
            "the pattern has too many groups: call `regex_with_room::<N>` with a larger N"
        );
        Regex { machine }
    }

    /// The number of patterns.
    #[must_use]
    pub const fn len(&self) -> usize {
        self.set.members.len()
    }

    /// Whether it has no patterns.
    #[must_use]
    pub const fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The patterns as they were written.
    #[must_use]
    pub const fn patterns(&self) -> &'static [&'static str] {
        self.set.patterns
    }
}

impl Default for RegexSet {
    fn default() -> RegexSet {
        RegexSet::empty()
    }
}

impl fmt::Debug for RegexSet {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "RegexSet({:?})", self.patterns())
    }
}

/// The patterns of a set that match one haystack.
#[derive(Clone)]
pub struct SetMatches {
    indices: Indices,
    len: usize,
}

impl SetMatches {
    /// Whether any pattern matched.
    #[must_use]
    #[inline]
    pub fn matched_any(&self) -> bool {
        self.iter().next().is_some()
    }

    /// Whether every pattern matched.
    #[must_use]
    pub fn matched_all(&self) -> bool {
        self.iter().count() == self.len
    }

    /// Whether the pattern with this index matched. It is false if there is no such pattern.
    #[must_use]
    #[inline]
    pub fn matched(&self, index: usize) -> bool {
        self.indices.contains(index)
    }

    /// The number of patterns in the set, and not of those that matched.
    #[must_use]
    #[allow(clippy::len_without_is_empty, reason = "that would read as \"none matched\"")]
    pub fn len(&self) -> usize {
        self.len
    }

    /// The indices of the patterns that matched, from the lowest.
    #[inline]
    pub fn iter(&self) -> SetMatchesIter<'_> {
        SetMatchesIter { indices: &self.indices, rest: 0..self.len }
    }
}

impl fmt::Debug for SetMatches {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_tuple("SetMatches")
            .field(&fmt::from_fn(|inner| inner.debug_list().entries(self).finish()))
            .finish()
    }
}

impl<'a> IntoIterator for &'a SetMatches {
    type Item = usize;
    type IntoIter = SetMatchesIter<'a>;

    fn into_iter(self) -> SetMatchesIter<'a> {
        self.iter()
    }
}

impl IntoIterator for SetMatches {
    type Item = usize;
    type IntoIter = SetMatchesIntoIter;

    fn into_iter(self) -> SetMatchesIntoIter {
        SetMatchesIntoIter { indices: self.indices, rest: 0..self.len }
    }
}

/// The indices in a borrowed [`SetMatches`].
#[derive(Clone, Debug)]
#[must_use]
pub struct SetMatchesIter<'a> {
    indices: &'a Indices,
    rest: Range<usize>,
}

/// The indices in a [`SetMatches`].
#[derive(Clone, Debug)]
#[must_use]
pub struct SetMatchesIntoIter {
    indices: Indices,
    rest: Range<usize>,
}

macro_rules! iterate {
    ($iterator:ty) => {
        impl Iterator for $iterator {
            type Item = usize;

            #[inline]
            fn next(&mut self) -> Option<usize> {
                let index = self.indices.first_in(self.rest.start, self.rest.end)?;
                self.rest.start = index + 1;
                Some(index)
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                (0, Some(self.rest.len()))
            }
        }

        impl DoubleEndedIterator for $iterator {
            fn next_back(&mut self) -> Option<usize> {
                self.rest.rfind(|&index| self.indices.contains(index))
            }
        }

        impl FusedIterator for $iterator {}
    };
}

iterate!(SetMatchesIter<'_>);
iterate!(SetMatchesIntoIter);
