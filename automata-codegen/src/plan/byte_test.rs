//! Membership in a set of bytes as a few comparisons, which a compiler can run on a vector.

use automata_core::SymbolSet;

const CASE_BIT: u64 = 0x20;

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
    /// More than this many vector operations a byte is no better than a table.
    pub(crate) const AFFORDABLE: usize = 16;

    pub(crate) fn new(bytes: &SymbolSet) -> ByteTest {
        let (inside, outside) = (
            ByteTest::of(bytes, false),
            ByteTest::of(&SymbolSet::range(0, 0xFF).minus(bytes), true),
        );
        if outside.cost() < inside.cost() { outside } else { inside }
    }

    fn of(bytes: &SymbolSet, is_negated: bool) -> ByteTest {
        let ranges = |set: &SymbolSet, folds_case| -> Vec<Range> {
            set.ranges()
                .iter()
                .map(|&(first, last)| Range { first: first as u8, last: last as u8, folds_case })
                .collect()
        };
        let plain = ByteTest { is_negated, ranges: ranges(bytes, false) };
        let lower: SymbolSet = (0x61..=0x7A)
            .filter(|&byte| bytes.contains(byte) && bytes.contains(byte - CASE_BIT))
            .collect();
        let rest = bytes.minus(&lower).minus(&lower.iter().map(|byte| byte - CASE_BIT).collect());
        let folded =
            ByteTest { is_negated, ranges: [ranges(&lower, true), ranges(&rest, false)].concat() };
        if folded.cost() < plain.cost() { folded } else { plain }
    }

    /// The number of vector operations.
    pub(crate) fn cost(&self) -> usize {
        let of_range = |range: &Range| if range.first == range.last { 2 } else { 4 };
        self.ranges.iter().map(of_range).sum::<usize>()
            + usize::from(self.ranges.iter().any(|range| range.folds_case))
    }
}

/// How to find the end of a run of some bytes.
pub(crate) struct Run {
    pub(crate) bytes: SymbolSet,
    /// The test, if the run is taken a block at a time.
    pub(crate) in_blocks: Option<ByteTest>,
}

impl Run {
    /// A run of this many kinds of byte, such as a name or a string, has no length that a processor
    /// could predict. Spaces and digits mostly do.
    const FEWEST_FOR_BLOCKS: u128 = 16;

    pub(crate) fn new(bytes: SymbolSet) -> Run {
        let is_worthwhile = |test: &ByteTest| {
            test.cost() <= ByteTest::AFFORDABLE && bytes.len() >= Run::FEWEST_FOR_BLOCKS
        };
        Run { in_blocks: Some(ByteTest::new(&bytes)).filter(is_worthwhile), bytes }
    }
}
