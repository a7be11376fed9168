//! How one symbol is stepped over.

use super::layout::{Class, Layout};
use super::width_for;
use crate::machine::Backend;

/// rustc's time grows quickly with the arms of a `match`.
pub(crate) const MOST_ARMS: usize = 2_000;
/// Ten fields of six bits fill a word, and the dead state lives in its sign.
const MOST_SHIFTED_STATES: usize = 10;
/// Thumb code for one comparison and its branch.
const BYTES_PER_RANGE: usize = 8;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Stepper {
    /// The `match` that defines the machine.
    Match,
    /// A symbol's whole column is one word, and a step is a shift.
    Shift,
    /// A column per class, found by a lookup.
    Table,
    /// A column per live class, found by a `match`.
    Compact,
}

impl Stepper {
    pub(crate) fn choose(layout: &Layout, backend: Backend) -> Stepper {
        match backend {
            _ if layout.live_transitions() == 0 => Stepper::Match,
            Backend::Match if match_ranges(layout).is_some() => Stepper::Match,
            Backend::Auto
                if layout.dead() <= MOST_SHIFTED_STATES && layout.class_of.len() <= 256 =>
            {
                Stepper::Shift
            }
            Backend::Small => {
                let class_ranges: usize = layout
                    .live_classes()
                    .iter()
                    .map(|&class| layout.members[class].ranges().len())
                    .sum();
                let compared = [
                    (Stepper::Table, Some(0)),
                    (Stepper::Compact, Some(class_ranges)),
                    (Stepper::Match, match_ranges(layout)),
                ];
                let sizes = compared.into_iter().filter_map(|(stepper, ranges)| {
                    Some((stepper.table_bytes(layout) + ranges? * BYTES_PER_RANGE, stepper))
                });
                sizes.min_by_key(|size| size.0).map_or(Stepper::Table, |size| size.1)
            }
            _ => Stepper::Table,
        }
    }

    /// The classes that have a column in the table.
    pub(crate) fn columns(self, layout: &Layout) -> Vec<Class> {
        if self == Stepper::Compact { layout.live_classes() } else { layout.classes().collect() }
    }

    pub(crate) fn table_bytes(self, layout: &Layout) -> usize {
        let cells = || self.columns(layout).len() * (layout.dead() + 1);
        match self {
            Stepper::Match => 0,
            Stepper::Shift => 256 * 8,
            Stepper::Compact => cells() * width_for(layout.dead()),
            Stepper::Table => {
                cells() * width_for(layout.dead())
                    + layout.class_of.len().max(256) * width_for(cells())
            }
        }
    }
}

/// The number of ranges in the machine's `match`, unless that is too large to compile quickly.
pub(crate) fn match_ranges(layout: &Layout) -> Option<usize> {
    if layout.dead() > MOST_ARMS {
        return None;
    }
    let mut arms = 0;
    let mut ranges = 0;
    for state in layout.states() {
        let edges = layout.edges(state);
        arms += edges.len();
        ranges += edges.iter().map(|(symbols, _)| symbols.ranges().len()).sum::<usize>();
        if arms > MOST_ARMS || ranges > 4 * MOST_ARMS {
            return None;
        }
    }
    Some(ranges)
}
