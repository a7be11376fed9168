//! Lanes: where the first positions of every word each have their own set of bytes, eight of them
//! are tested at once. It applies if what follows them has one length, or is one run.

use std::collections::HashSet;

use automata_core::SymbolSet;

use super::byte_test::ByteTest;
use super::layout::{Layout, State, ascii};

const MOST_POSITIONS: usize = 128;
const MOST_RANGES: usize = 4;
const MOST_STEPS: usize = 32;

pub(crate) struct Lanes {
    /// The ASCII bytes allowed at each position.
    pub(crate) positions: Vec<SymbolSet>,
    pub(crate) rest: Rest,
    pub(crate) first_bytes: SymbolSet,
}

pub(crate) enum Rest {
    /// Exactly this many bytes, stepped over from this state.
    Steps(State, usize),
    /// Any number of bytes that pass. The test may as well start at `from`, among the positions.
    Run { test: ByteTest, from: usize },
}

impl Lanes {
    pub(crate) fn plan(
        layout: &Layout,
        start: State,
        is_accepting: impl Fn(State) -> bool,
    ) -> Option<Lanes> {
        if layout.reads_wide_text() {
            return None;
        }
        let only_edge = |state| <[_; 1]>::try_from(layout.edges(state)).ok().map(|[edge]| edge);
        let fits =
            |bytes: &SymbolSet| *bytes == ascii(bytes) && bytes.ranges().len() <= MOST_RANGES;
        let (mut positions, mut state) = (Vec::new(), start);
        while let Some((bytes, target)) = only_edge(state).filter(|edge| {
            !is_accepting(state) && fits(&edge.0) && positions.len() < MOST_POSITIONS
        }) {
            positions.push(bytes);
            state = target;
        }
        let rest = match only_edge(state) {
            Some((bytes, target)) if target == state && is_accepting(state) => {
                let from = positions
                    .iter()
                    .rposition(|set| !set.minus(&bytes).is_empty())
                    .map_or(0, |last| last + 1);
                Some(ByteTest::new(&bytes))
                    .filter(|test| test.cost() <= ByteTest::AFFORDABLE)
                    .map(|test| Rest::Run { test, from })?
            }
            _ => Rest::Steps(state, only_length(layout, state, is_accepting)?),
        };
        let first_bytes = SymbolSet::union_of(layout.edges(start).iter().map(|edge| &edge.0));
        (!positions.is_empty() || !matches!(rest, Rest::Steps(_, 0))).then_some(Lanes {
            positions,
            rest,
            first_bytes,
        })
    }
}

/// The length of every word from `state`, if they all have the same.
fn only_length(
    layout: &Layout,
    state: State,
    is_accepting: impl Fn(State) -> bool,
) -> Option<usize> {
    let mut layer = HashSet::from([state]);
    for length in 0..=MOST_STEPS {
        let is_last = layer.iter().any(|&state| is_accepting(state));
        layer = layer
            .iter()
            .flat_map(|&state| layout.row(state))
            .copied()
            .filter(|&state| state != layout.dead())
            .collect();
        if is_last {
            return layer.is_empty().then_some(length);
        }
    }
    None
}
