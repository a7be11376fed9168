//! Lanes: where all words have one length and each position its own set, a word of eight bytes is
//! tested against eight ranges at once.

use automata_core::SymbolSet;

use super::layout::{Layout, State, ascii};

const LENGTHS: std::ops::RangeInclusive<usize> = 2..=128;
const MOST_RANGES: usize = 4;

pub(crate) struct Lanes {
    /// The ASCII bytes allowed at each position.
    pub(crate) positions: Vec<SymbolSet>,
}

impl Lanes {
    pub(crate) fn plan(
        layout: &Layout,
        start: State,
        is_accepting: impl Fn(State) -> bool,
    ) -> Option<Lanes> {
        let mut positions = Vec::new();
        let mut state = start;
        while !is_accepting(state) {
            let [(bytes, target)] = <[_; 1]>::try_from(layout.edges(state)).ok()?;
            if bytes != ascii(&bytes)
                || bytes.ranges().len() > MOST_RANGES
                || positions.len() == *LENGTHS.end()
            {
                return None;
            }
            positions.push(bytes);
            state = target;
        }
        (layout.edges(state).is_empty() && LENGTHS.contains(&positions.len()))
            .then_some(Lanes { positions })
    }
}
