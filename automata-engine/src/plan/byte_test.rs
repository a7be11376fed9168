//! Membership in a set of bytes as a few comparisons, which a compiler can run on a vector.

use automata_core::SymbolSet;
use automata_core::gather::{Gather, PushAll};

use super::byte_bits::{ByteBits, CASE_BIT};

/// More than this many vector operations a byte is no better than a table.
pub(super) const AFFORDABLE: usize = 16;

#[derive(Clone, PartialEq)]
pub(crate) struct ByteTest {
    /// Whether the ranges describe the bytes outside the set.
    pub(crate) is_negated: bool,
    pub(crate) ranges: Vec<Range>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Range {
    pub(crate) first: u8,
    pub(crate) last: u8,
    /// Whether the byte's case bit is set before it is compared.
    pub(crate) folds_case: bool,
}

impl ByteTest {
    /// The cheapest of four ways: the set or its complement, with cases folded or not.
    pub(super) fn new(bytes: &SymbolSet) -> ByteTest {
        if let Some(only) = bytes.only() {
            let range = Range { first: only as u8, last: only as u8, folds_case: false };
            return ByteTest { is_negated: false, ranges: vec![range] };
        }
        ByteTest::of_bits(ByteBits::of(bytes, 0x100))
    }

    pub(super) fn of_bits(members: ByteBits) -> ByteTest {
        let inside = ByteTest::of(members, false);
        let outside = ByteTest::of(!members, true);
        if outside.cost() < inside.cost() { outside } else { inside }
    }

    fn of(members: ByteBits, is_negated: bool) -> ByteTest {
        let ranges_of = |bytes: ByteBits, folds_case| -> Vec<Range> {
            bytes
                .ranges()
                .into_iter()
                .map(|(first, last)| Range { first, last, folds_case })
                .collect_vec()
        };
        let plain = ByteTest { is_negated, ranges: ranges_of(members, false) };
        let lower = members.in_both_cases();
        if lower.is_empty() {
            return plain;
        }
        let both_cases = ByteBits { ascii: lower.ascii | lower.ascii >> CASE_BIT, high: 0 };
        let mut ranges = ranges_of(lower, true);
        ranges.push_all(ranges_of(members.intersection(!both_cases), false));
        let folded = ByteTest { is_negated, ranges };
        if folded.cost() < plain.cost() { folded } else { plain }
    }

    /// The number of vector operations.
    pub(super) fn cost(&self) -> usize {
        let mut cost = 0;
        let mut folds_case = false;
        for range in &self.ranges {
            cost += if range.first == range.last { 2 } else { 4 };
            folds_case |= range.folds_case;
        }
        cost + usize::from(folds_case)
    }

    /// Whether it names several bytes or short ranges, which LLVM would gather into a `switch`.
    pub(super) fn is_like_a_switch(&self) -> bool {
        self.ranges.len() > 1 && self.ranges.iter().all(|range| range.last - range.first < 8)
    }

    pub(super) fn is_affordable(&self) -> bool {
        self.cost() <= AFFORDABLE
    }
}

#[test]
fn a_test_passes_just_its_set() {
    let sets = [&[(65, 90), (97, 122), (95, 95)][..], &[(0, 9), (11, 255)], &[(120, 130)], &[]];
    for ranges in sets {
        let set = SymbolSet::from_ranges(ranges.iter().copied());
        let test = ByteTest::new(&set);
        assert!(test.ranges.len() <= 2);
        for byte in 0..=255 {
            let holds = |range: &Range| {
                (range.first..=range.last)
                    .contains(&(byte | if range.folds_case { CASE_BIT } else { 0 }))
            };
            assert_eq!(test.ranges.iter().any(holds) != test.is_negated, set.contains(byte.into()));
        }
    }
}
