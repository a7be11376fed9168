//! Membership in a set of bytes as a few comparisons, which a compiler can run on a vector.

use automata_core::SymbolSet;

/// The one bit in which an ASCII letter's two cases differ.
const CASE_BIT: u8 = 0x20;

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
        let members = Bits::of(bytes);
        let inside = ByteTest::of(members, false);
        let outside = ByteTest::of(Bits([!members.0[0], !members.0[1]]), true);
        if outside.cost() < inside.cost() { outside } else { inside }
    }

    fn of(members: Bits, is_negated: bool) -> ByteTest {
        const LOWER_CASE: u128 = ((1 << 26) - 1) << b'a';
        let plain = ByteTest { is_negated, ranges: members.ranges(false) };
        let [ascii, high] = members.0;
        let in_both_cases = ascii & (ascii << CASE_BIT) & LOWER_CASE;
        if in_both_cases == 0 {
            return plain;
        }
        let others = ascii & !in_both_cases & !(in_both_cases >> CASE_BIT);
        let mut ranges = Bits([in_both_cases, 0]).ranges(true);
        ranges.extend(Bits([others, high]).ranges(false));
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

    pub(super) fn is_affordable(&self) -> bool {
        self.cost() <= AFFORDABLE
    }
}

/// A bit for each byte: those of ASCII, then the rest.
#[derive(Clone, Copy)]
struct Bits([u128; 2]);

impl Bits {
    fn of(bytes: &SymbolSet) -> Bits {
        let below = |end: u64| if end >= 128 { u128::MAX } else { (1 << end) - 1 };
        let mut bits = [0; 2];
        for &(first, last) in bytes.ranges() {
            bits[0] |= below(last + 1) & !below(first);
            bits[1] |= below(last.saturating_sub(127)) & !below(first.saturating_sub(128));
        }
        Bits(bits)
    }

    fn ranges(self, folds_case: bool) -> Vec<Range> {
        let mut ranges: Vec<Range> = Vec::new();
        for (base, mut bits) in [(0, self.0[0]), (128, self.0[1])] {
            while bits != 0 {
                let start = bits.trailing_zeros();
                let end = start + (bits >> start).trailing_ones();
                bits &= u128::MAX.checked_shl(end).unwrap_or(0);
                let last = (base + end - 1) as u8;
                match ranges.last_mut() {
                    Some(before) if u32::from(before.last) + 1 == base + start => {
                        before.last = last
                    }
                    _ => ranges.push(Range { first: (base + start) as u8, last, folds_case }),
                }
            }
        }
        ranges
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
