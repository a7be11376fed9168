//! Lanes: where the first positions of every word each have their own set of bytes, eight of them
//! are tested at once. It applies if what follows them has one length, or is one run.

use automata_core::gather::{Gather, sort_by};
use automata_core::{StateId, SymbolSet};

use crate::needs::{self, Accepts, Given, List, StateNumber};
use crate::plan::byte_test::ByteTest;
use crate::plan::layout::{Layout, ascii};
use crate::plan::module::Module;
use crate::plan::table::Width;

const MOST_POSITIONS: usize = 128;
const MOST_RANGES: usize = 4;
const MOST_STEPS: usize = 32;

pub(super) struct Lanes {
    /// The ASCII bytes allowed at each position.
    positions: Vec<SymbolSet>,
    /// The state after them.
    after: StateId,
    rest: Rest,
    first_bytes: SymbolSet,
}

enum Rest {
    /// Exactly this many bytes, which are stepped over.
    Steps(usize),
    /// Any number of these bytes.
    Run(SymbolSet),
}

impl Lanes {
    pub(super) fn find(
        layout: &Layout,
        start: StateId,
        is_accepting: &dyn Fn(StateId) -> bool,
    ) -> Option<Lanes> {
        if layout.reads_wide_text() {
            return None;
        }
        let only_edge = |state| <[_; 1]>::try_from(layout.edges(state)).ok().map(|[edge]| edge);
        let mut positions = Vec::new();
        let mut after = start;
        while !is_accepting(after)
            && positions.len() < MOST_POSITIONS
            && let Some((bytes, target)) = only_edge(after)
            && bytes == ascii(&bytes)
            && bytes.ranges().len() <= MOST_RANGES
        {
            positions.push(bytes);
            after = target;
        }
        let rest = match only_edge(after) {
            Some((bytes, target)) if target == after && is_accepting(after) => {
                ByteTest::new(&bytes).is_affordable().then_some(Rest::Run(bytes))?
            }
            _ => Rest::Steps(only_length(layout, after, is_accepting)?),
        };
        if positions.is_empty() && matches!(rest, Rest::Steps(0)) {
            return None;
        }
        let first_bytes = layout.symbols_where(&|class| !layout.next(start, class).is_dead());
        Some(Lanes { positions, after, rest, first_bytes })
    }

    /// Defines `accepts`.
    pub(super) fn define(&self, module: &mut Module, layout: &Layout) -> Accepts {
        let count = self.positions.len();
        let first_bytes = module.scalar_set(&self.first_bytes);
        let lanes = needs::LaneCount { FIRST_BYTES: first_bytes, LANES: count }.give(module);
        let fits_positions = if count > 1 {
            self.words(lanes).give(module).fits_lanes()
        } else {
            lanes.fits_first_byte()
        };
        let positions = needs::Positions { fits_positions }.give(module);
        match &self.rest {
            Rest::Steps(steps) => {
                module.name_loop("lanes");
                let after = StateNumber(layout.number(self.after));
                let fixed =
                    needs::FixedLength { positions, LENGTH: count + steps, AFTER_LANES: after };
                fixed.give(module).accepts_fixed_length()
            }
            Rest::Run(bytes) => {
                // The run's test may as well cover the last positions, if they allow nothing else.
                let differs = |position: &SymbolSet| !position.minus(bytes).is_empty();
                let from = self.positions.iter().rposition(differs).map_or(0, |last| last + 1);
                let set = module.compared_set(bytes);
                module.name_loop("short-run");
                let run = needs::ShortRun { positions, RUN_BYTES: set, RUN_FROM: from };
                run.give(module).accepts_short_run()
            }
        }
    }

    /// The bounds of each range as words. A position with fewer ranges than another repeats its own.
    fn words(&self, lanes: Given<needs::LaneCount>) -> needs::LaneWords {
        let count = self.positions.len();
        let width = count.min(8);
        let ranges = self.positions.iter().map(|set| set.ranges().len()).max().unwrap_or(1);
        let mut floors = Vec::new();
        let mut ceilings = Vec::new();
        for start in (0..count).step_by(8) {
            let start = start.min(count - width);
            let sets = &self.positions[start..start + width];
            let own_ranges = sets.iter().map(|set| set.ranges().len()).max().unwrap_or(1);
            for nth in 0..ranges {
                let mut floor = 0;
                let mut ceiling = 0;
                for (lane, set) in sets.iter().enumerate() {
                    let (first, last) = set.ranges()[nth % own_ranges % set.ranges().len()];
                    floor |= (0x80 - first) << (8 * lane);
                    ceiling |= (0x80 + last) << (8 * lane);
                }
                floors.push(floor);
                ceilings.push(ceiling);
            }
        }
        needs::LaneWords {
            count: lanes,
            LANE_RANGES: ranges,
            LANE_FLOORS: List(Width::U64, floors),
            LANE_CEILINGS: List(Width::U64, ceilings),
        }
    }
}

/// The length of every word from `state`, if they all have the same.
fn only_length(
    layout: &Layout,
    state: StateId,
    is_accepting: &dyn Fn(StateId) -> bool,
) -> Option<usize> {
    let mut layer = vec![state];
    for length in 0..=MOST_STEPS {
        let is_last = layer.iter().any(|&state| is_accepting(state));
        layer = layer.iter().flat_map(|&state| layout.row(state)).copied().collect_vec();
        layer.retain(|state| !state.is_dead());
        sort_by(&mut layer, Ord::cmp);
        layer.dedup();
        if is_last {
            return layer.is_empty().then_some(length);
        }
    }
    None
}
