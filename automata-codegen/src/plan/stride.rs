//! Stride: with few classes, the classes of several bytes pack into one index and take one step.

use super::byte_test::ByteTest;
use super::layout::{Class, Layout, State};

/// The table must stay in the first-level cache.
const MOST_TABLE_BYTES: usize = 32 << 10;
const MOST_COST: usize = 2 * ByteTest::AFFORDABLE;

pub(crate) struct Stride {
    pub(crate) packing: Packing,
    /// For each packed index, the target of each state, the dead one included.
    pub(crate) columns: Vec<Vec<State>>,
}

pub(crate) enum Packing {
    /// Vector tests give each byte a code of one or two bits, and eight bits make an index.
    Bits {
        /// The bytes that keep some state alive.
        live: ByteTest,
        /// For each bit of the code, the bytes that have it set.
        planes: Vec<ByteTest>,
    },
    /// The classes of two bytes are looked up, and make an index in this base.
    Pairs { base: usize },
}

impl Stride {
    pub(crate) fn of_bits(layout: &Layout) -> Option<Stride> {
        let mut classes: Vec<Class> = layout.live_classes();
        let bits = match classes.len() {
            1..=2 => 1,
            3..=4 => 2,
            _ => return None,
        };
        // Code 0 is never tested for, so it goes to the costliest class.
        classes
            .sort_by_key(|&class| std::cmp::Reverse(ByteTest::new(&layout.members[class]).cost()));
        let plane = |bit: usize| {
            layout.symbols(
                (0..classes.len()).filter(|code| code >> bit & 1 == 1).map(|code| classes[code]),
            )
        };
        let planes: Vec<_> = (0..bits).map(|bit| ByteTest::new(&plane(bit))).collect();
        let live = ByteTest::new(&layout.symbols(classes.iter().copied()));
        if planes.iter().chain([&live]).map(ByteTest::cost).sum::<usize>() > MOST_COST {
            return None;
        }
        Some(Stride {
            packing: Packing::Bits { live, planes },
            columns: columns(layout, &classes, 1 << bits, 8 / bits)?,
        })
    }

    pub(crate) fn of_pairs(layout: &Layout) -> Option<Stride> {
        let classes: Vec<Class> = layout.classes().collect();
        let base = Some(classes.len().next_power_of_two()).filter(|&base| base <= 32)?;
        Some(Stride {
            packing: Packing::Pairs { base },
            columns: columns(layout, &classes, base, 2)?,
        })
    }
}

/// The column for each number of `length` digits, whose lowest digit is the first symbol's class.
fn columns(
    layout: &Layout,
    classes: &[Class],
    base: usize,
    length: usize,
) -> Option<Vec<Vec<State>>> {
    if layout.dead() > 0xFF || base.pow(length as u32) * (layout.dead() + 1) > MOST_TABLE_BYTES {
        return None;
    }
    let mut columns = vec![(0..=layout.dead()).collect::<Vec<_>>()];
    for _ in 0..length {
        let then = |digit: usize, column: &Vec<State>| {
            column.iter().map(|&state| layout.next(state, classes[digit % classes.len()])).collect()
        };
        columns = (0..base)
            .flat_map(|digit| columns.iter().map(move |column| then(digit, column)))
            .collect();
    }
    Some(columns)
}
