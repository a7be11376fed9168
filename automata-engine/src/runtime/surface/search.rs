//! A searcher and its iterator.

use super::{Machine, MachineMatches, engine};

#[allow(clippy::unused_self, clippy::absurd_extreme_comparisons)]
impl Machine {
    /// The number of states, the dead one not counted.
    pub const STATES: ::core::primitive::usize = engine::STATES;

    /// Whether the haystack holds a match.
    #[must_use]
    #[inline]
    pub fn is_match(self, haystack: &::core::primitive::str) -> ::core::primitive::bool {
        haystack.len() >= engine::SHORTEST
            && engine::find::<true, true>(haystack.as_bytes(), 0, haystack.len()).is_some()
    }

    /// The span in bytes of the leftmost match.
    #[must_use]
    #[inline]
    pub fn find(
        self,
        haystack: &::core::primitive::str,
    ) -> ::core::option::Option<::core::ops::Range<::core::primitive::usize>> {
        engine::find::<true, false>(haystack.as_bytes(), 0, haystack.len())
    }

    /// The leftmost match within `span`. Anchors and word boundaries see the whole haystack.
    #[must_use]
    #[inline]
    pub fn find_in(
        self,
        haystack: &::core::primitive::str,
        span: ::core::ops::Range<::core::primitive::usize>,
    ) -> ::core::option::Option<::core::ops::Range<::core::primitive::usize>> {
        self.find_in_bytes(haystack.as_bytes(), span)
    }

    /// The spans of successive matches that do not overlap.
    #[must_use]
    #[inline]
    pub const fn find_iter(self, haystack: &::core::primitive::str) -> MachineMatches<'_, true> {
        MachineMatches { bytes: haystack.as_bytes(), at: 0, has_matched: false }
    }

    /// Whether the haystack holds a match.
    #[must_use]
    #[inline]
    pub fn is_match_bytes(self, haystack: &[::core::primitive::u8]) -> ::core::primitive::bool {
        haystack.len() >= engine::SHORTEST
            && engine::find::<false, true>(haystack, 0, haystack.len()).is_some()
    }

    /// The span of the leftmost match.
    #[must_use]
    #[inline]
    pub fn find_bytes(
        self,
        haystack: &[::core::primitive::u8],
    ) -> ::core::option::Option<::core::ops::Range<::core::primitive::usize>> {
        self.find_in_bytes(haystack, 0..haystack.len())
    }

    /// The leftmost match within `span`. Anchors and word boundaries see the whole haystack.
    #[must_use]
    #[inline]
    pub fn find_in_bytes(
        self,
        haystack: &[::core::primitive::u8],
        span: ::core::ops::Range<::core::primitive::usize>,
    ) -> ::core::option::Option<::core::ops::Range<::core::primitive::usize>> {
        engine::find::<false, false>(haystack, span.start, span.end)
    }

    /// The spans of successive matches that do not overlap.
    #[must_use]
    #[inline]
    pub const fn find_iter_bytes(
        self,
        haystack: &[::core::primitive::u8],
    ) -> MachineMatches<'_, false> {
        MachineMatches { bytes: haystack, at: 0, has_matched: false }
    }
}

impl<const IS_TEXT: ::core::primitive::bool> ::core::iter::Iterator
    for MachineMatches<'_, IS_TEXT>
{
    type Item = ::core::ops::Range<::core::primitive::usize>;

    #[inline]
    fn next(&mut self) -> ::core::option::Option<Self::Item> {
        engine::find_next::<IS_TEXT>(self.bytes, &mut self.at, &mut self.has_matched)
    }
}

impl<const IS_TEXT: ::core::primitive::bool> ::core::iter::FusedIterator
    for MachineMatches<'_, IS_TEXT>
{
}
