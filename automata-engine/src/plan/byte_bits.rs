//! A set of bytes as 256 bits. The planner combines many, and these cost no allocation.

use std::ops::{BitOr, Not};

use automata_core::SymbolSet;

/// The one bit in which an ASCII letter's two cases differ.
pub(super) const CASE_BIT: u8 = 0x20;
const LOWER_CASE: u128 = ((1 << 26) - 1) << b'a';

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct ByteBits {
    pub(super) ascii: u128,
    pub(super) high: u128,
}

impl ByteBits {
    pub(super) const NONE: ByteBits = ByteBits { ascii: 0, high: 0 };
    pub(super) const CONTINUATIONS: ByteBits = ByteBits::range(0x80, 0xBF);

    pub(super) const fn range(first: u8, last: u8) -> ByteBits {
        /// The bits below `end`, which may be out of range on either side.
        const fn below(end: i32) -> u128 {
            match end {
                ..=0 => 0,
                128.. => u128::MAX,
                _ => (1 << end) - 1,
            }
        }
        let (first, end) = (first as i32, last as i32 + 1);
        ByteBits { ascii: below(end) & !below(first), high: below(end - 128) & !below(first - 128) }
    }

    /// The symbols below `end`.
    pub(super) fn of(symbols: &SymbolSet, end: u64) -> ByteBits {
        let mut bits = ByteBits::NONE;
        for &(first, last) in symbols.ranges() {
            if first >= end {
                break;
            }
            bits = bits | ByteBits::range(first as u8, last.min(end - 1) as u8);
        }
        bits
    }

    pub(super) fn is_empty(self) -> bool {
        self.ascii | self.high == 0
    }

    pub(super) fn len(self) -> usize {
        (self.ascii.count_ones() + self.high.count_ones()) as usize
    }

    pub(super) fn intersection(self, other: ByteBits) -> ByteBits {
        ByteBits { ascii: self.ascii & other.ascii, high: self.high & other.high }
    }

    /// The lower-case letters that it has in both cases.
    pub(super) fn in_both_cases(self) -> ByteBits {
        ByteBits { ascii: self.ascii & (self.ascii << CASE_BIT) & LOWER_CASE, high: 0 }
    }

    /// Each byte with its case bit set.
    pub(super) fn folded(self) -> ByteBits {
        const HAVE_CASE_BIT: u128 = 0xFFFF_FFFF_0000_0000_FFFF_FFFF_0000_0000;
        let fold = |bits: u128| (bits | (bits & !HAVE_CASE_BIT) << CASE_BIT) & HAVE_CASE_BIT;
        ByteBits { ascii: fold(self.ascii), high: fold(self.high) }
    }

    /// The first and last byte of each run, in order.
    pub(super) fn ranges(self) -> Vec<(u8, u8)> {
        let mut ranges: Vec<(u8, u8)> = Vec::new();
        for (base, mut bits) in [(0, self.ascii), (128, self.high)] {
            while bits != 0 {
                let start = bits.trailing_zeros();
                let end = start + (bits >> start).trailing_ones();
                bits &= u128::MAX.checked_shl(end).unwrap_or(0);
                let last = (base + end - 1) as u8;
                match ranges.last_mut() {
                    Some(before) if u32::from(before.1) + 1 == base + start => before.1 = last,
                    _ => ranges.push(((base + start) as u8, last)),
                }
            }
        }
        ranges
    }

    /// Its bytes, in order.
    pub(super) fn members(self) -> Vec<u8> {
        let mut members = Vec::with_capacity(self.len());
        for (first, last) in self.ranges() {
            members.extend(first..=last);
        }
        members
    }

    /// Its lowest and highest byte.
    pub(super) fn bounds(self) -> (u8, u8) {
        let ranges = self.ranges();
        (ranges.first().map_or(0, |range| range.0), ranges.last().map_or(0, |range| range.1))
    }

    pub(super) fn to_symbols(self) -> SymbolSet {
        let mut symbols = SymbolSet::default();
        self.ranges().into_iter().for_each(|(first, last)| symbols.push(first.into(), last.into()));
        symbols
    }
}

impl BitOr for ByteBits {
    type Output = ByteBits;

    fn bitor(self, other: ByteBits) -> ByteBits {
        ByteBits { ascii: self.ascii | other.ascii, high: self.high | other.high }
    }
}

impl Not for ByteBits {
    type Output = ByteBits;

    fn not(self) -> ByteBits {
        ByteBits { ascii: !self.ascii, high: !self.high }
    }
}
