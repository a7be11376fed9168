//! The compiled pattern, and its searches.

use core::convert::Infallible;
use core::fmt;

use super::iterators::Cursor;
use super::{
    CaptureLocations, CaptureMatches, CaptureNames, Captures, Match, Matches, Split, SplitN, Text,
    as_bytes, boundary_from,
};
use crate::machine::{FitsIn, Groups, Machine, Room, USUAL_GROUPS, Unwritten};

/// A pattern that `regex!` has compiled.
///
/// Each search takes time linear in the haystack, and offsets count bytes. A method whose name ends in
/// `_at` searches from an offset on, while anchors and word boundaries still see the whole haystack.
/// One past the haystack's end gives no match, and any greater offset panics.
///
/// `GROUPS` is the room for a match's groups, the whole match included. Only a pattern with more
/// than 16 groups of its own needs it written out.
#[derive(Clone)]
pub struct Regex<const GROUPS: usize = USUAL_GROUPS> {
    pub(super) machine: &'static Machine,
}

impl<const GROUPS: usize> Regex<GROUPS> {
    #[doc(hidden)]
    pub const fn __new(machine: &'static Machine) -> Self {
        Regex { machine }
    }

    #[doc(hidden)]
    pub const fn __with_room(
        _: Room<GROUPS>,
        _: &impl FitsIn<GROUPS>,
        machine: &'static Machine,
    ) -> Self {
        Regex { machine }
    }

    /// The same pattern with room for more groups, so that it has one type with a larger pattern.
    #[must_use]
    pub const fn widen<const MORE: usize>(&self) -> Regex<MORE> {
        const { assert!(MORE >= GROUPS, "`widen` cannot make a `Regex` narrower") };
        Regex { machine: self.machine }
    }

    /// Whether the haystack holds a match.
    #[must_use]
    #[inline]
    pub fn is_match(&self, haystack: &Text) -> bool {
        self.is_match_at(haystack, 0)
    }

    /// Whether it holds one from `start` on.
    #[must_use]
    #[inline]
    #[track_caller]
    pub fn is_match_at(&self, haystack: &Text, start: usize) -> bool {
        let find_from = |from| (self.machine.find_any)(as_bytes(haystack), from, haystack.len());
        checked(haystack, start).and_then(find_from).is_some()
    }

    /// The leftmost match.
    #[must_use]
    #[inline]
    pub fn find<'h>(&self, haystack: &'h Text) -> Option<Match<'h>> {
        self.find_at(haystack, 0)
    }

    /// The leftmost match from `start` on.
    #[must_use]
    #[inline]
    #[track_caller]
    pub fn find_at<'h>(&self, haystack: &'h Text, start: usize) -> Option<Match<'h>> {
        let span =
            (self.machine.find)(as_bytes(haystack), checked(haystack, start)?, haystack.len())?;
        Some(Match::new(haystack, span))
    }

    /// Successive matches that do not overlap. An empty match where the last one ended does not count.
    #[inline]
    pub fn find_iter<'r, 'h>(&'r self, haystack: &'h Text) -> Matches<'r, 'h> {
        Matches { machine: self.machine, cursor: Cursor::new(haystack) }
    }

    /// The groups of the leftmost match.
    #[must_use]
    #[inline]
    pub fn captures<'h>(&self, haystack: &'h Text) -> Option<Captures<'h, GROUPS>> {
        self.captures_at(haystack, 0)
    }

    /// The groups of the leftmost match from `start` on.
    #[must_use]
    #[inline]
    #[track_caller]
    pub fn captures_at<'h>(
        &self,
        haystack: &'h Text,
        start: usize,
    ) -> Option<Captures<'h, GROUPS>> {
        let groups = Groups::find(self.machine, as_bytes(haystack), checked(haystack, start)?)?;
        Some(Captures { haystack, groups })
    }

    /// The groups of each match that [`find_iter`](Self::find_iter) gives.
    #[inline]
    pub fn captures_iter<'r, 'h>(&'r self, haystack: &'h Text) -> CaptureMatches<'r, 'h, GROUPS> {
        CaptureMatches { regex: self, cursor: Cursor::new(haystack) }
    }

    /// Room for the spans of one match's groups.
    #[must_use]
    pub fn capture_locations(&self) -> CaptureLocations<GROUPS> {
        CaptureLocations { groups: self.no_groups() }
    }

    /// The leftmost match, with the spans of its groups written to `locations`.
    #[inline]
    pub fn captures_read<'h>(
        &self,
        locations: &mut CaptureLocations<GROUPS>,
        haystack: &'h Text,
    ) -> Option<Match<'h>> {
        self.captures_read_at(locations, haystack, 0)
    }

    /// The same from `start` on.
    #[inline]
    #[track_caller]
    pub fn captures_read_at<'h>(
        &self,
        locations: &mut CaptureLocations<GROUPS>,
        haystack: &'h Text,
        start: usize,
    ) -> Option<Match<'h>> {
        let groups = &mut locations.groups;
        if !core::ptr::eq(groups.machine, self.machine) {
            *groups = self.no_groups();
        }
        let span =
            checked(haystack, start).and_then(|from| groups.search(as_bytes(haystack), from));
        if span.is_none() {
            groups.clear();
        }
        Some(Match::new(haystack, span?))
    }

    /// The earliest offset at which a match ends.
    #[must_use]
    pub fn shortest_match(&self, haystack: &Text) -> Option<usize> {
        self.shortest_match_at(haystack, 0)
    }

    /// The same for the matches from `start` on.
    #[must_use]
    #[track_caller]
    pub fn shortest_match_at(&self, haystack: &Text, start: usize) -> Option<usize> {
        let leftmost = self.find_at(haystack, start)?;
        // Some match ends by `high`, and none before `low`. Each search of a prefix halves the gap.
        let (mut low, mut high) = (leftmost.start(), leftmost.end());
        while low < high {
            let middle = low.midpoint(high);
            let end = boundary_from(haystack, middle);
            if (self.machine.find)(as_bytes(haystack), leftmost.start(), end).is_some() {
                high = middle;
            } else {
                low = end + 1;
            }
        }
        Some(boundary_from(haystack, high))
    }

    /// The pieces of the haystack between its matches, the empty ones included.
    #[inline]
    pub fn split<'r, 'h>(&'r self, haystack: &'h Text) -> Split<'r, 'h> {
        Split { matches: self.find_iter(haystack), piece_start: Some(0) }
    }

    /// At most `limit` such pieces, of which the last is all the rest.
    #[inline]
    pub fn splitn<'r, 'h>(&'r self, haystack: &'h Text, limit: usize) -> SplitN<'r, 'h> {
        SplitN { pieces: self.split(haystack), limit }
    }

    /// The pattern as it was written.
    #[must_use]
    pub const fn as_str(&self) -> &'static str {
        self.machine.pattern
    }

    /// The name of each group, if it has one. The first is the whole match, which has none.
    pub fn capture_names(&self) -> CaptureNames<'_> {
        CaptureNames(self.machine.names.iter())
    }

    /// The number of groups, the whole match included.
    #[must_use]
    pub const fn captures_len(&self) -> usize {
        self.machine.bounds.len()
    }

    /// The number of groups that each match has, if that is the same for all matches.
    #[must_use]
    pub const fn static_captures_len(&self) -> Option<usize> {
        self.machine.fixed_count
    }

    #[inline]
    pub(super) fn no_groups(&self) -> Groups<GROUPS> {
        Groups::new(self.machine)
    }
}

impl Regex {
    /// It cannot be called, and is here for the error that says so.
    #[doc(hidden)]
    pub fn new(_pattern: impl Unwritten) -> Result<Regex, Infallible> {
        unreachable!("no type is `Unwritten`")
    }
}

/// The offset at which a search from `start` begins. A loop that steps past an empty match at the very
/// end asks for one more, and there is none.
#[inline]
#[track_caller]
pub(super) fn checked(haystack: &Text, start: usize) -> Option<usize> {
    let length = haystack.len();
    assert!(start <= length + 1, "a search from {start} is past the end of {length} bytes");
    (start <= length).then(|| boundary_from(haystack, start))
}

/// Shows the pattern.
impl<const GROUPS: usize> fmt::Display for Regex<GROUPS> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.as_str())
    }
}

impl<const GROUPS: usize> fmt::Debug for Regex<GROUPS> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Regex").field(&self.as_str()).finish()
    }
}
