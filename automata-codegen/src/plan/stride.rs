//! Stride: with few classes, the classes of several bytes pack into one index and take one step.

use automata_core::SymbolSet;

use super::byte_test::ByteTest;
use super::layout::{Class, Layout, State};

/// A table of 256 columns must stay in the first-level cache.
const MOST_STATES: usize = 127;
const MOST_COST: usize = 2 * ByteTest::AFFORDABLE;

pub(crate) struct Stride {
    /// The bytes that keep some state alive.
    pub(crate) live: ByteTest,
    /// For each bit of a class's code, the bytes that have it set.
    pub(crate) planes: Vec<ByteTest>,
    /// For each packed index, the target of each state, the dead one included.
    pub(crate) columns: Vec<Vec<State>>,
}

impl Stride {
    pub(crate) fn plan(layout: &Layout) -> Option<Stride> {
        if !layout.steps_by_byte() || layout.dead() > MOST_STATES {
            return None;
        }
        let mut classes: Vec<Class> = layout.live_classes();
        let bits = match classes.len() {
            1..=2 => 1,
            3..=4 => 2,
            _ => return None,
        };
        // Code 0 is never tested for, so it goes to the costliest class.
        classes.sort_by_cached_key(|&class| {
            std::cmp::Reverse(ByteTest::new(&layout.members[class]).cost())
        });
        let plane = |bit: usize| -> SymbolSet {
            layout.symbols(
                (0..classes.len()).filter(|code| code >> bit & 1 == 1).map(|code| classes[code]),
            )
        };
        let planes: Vec<_> = (0..bits).map(|bit| ByteTest::new(&plane(bit))).collect();
        let live = ByteTest::new(&layout.symbols(classes.iter().copied()));
        if planes.iter().chain([&live]).map(ByteTest::cost).sum::<usize>() > MOST_COST {
            return None;
        }
        // Each round puts one more symbol, in higher bits, after those so far.
        let mut columns = vec![(0..=layout.dead()).collect::<Vec<_>>()];
        for _ in 0..8 / bits {
            let then = |code: usize, column: &Vec<State>| {
                column
                    .iter()
                    .map(|&state| layout.next(state, classes[code % classes.len()]))
                    .collect()
            };
            columns = (0..1 << bits)
                .flat_map(|code| columns.iter().map(move |column| then(code, column)))
                .collect();
        }
        Some(Stride { live, planes, columns })
    }
}
