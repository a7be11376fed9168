//! The plan of a recognizer.

use std::ops::Range;

use automata_core::{Dfa, StateId};

use super::ByTarget;
use super::class_scan::{self, ClassScan};
use super::lanes::Lanes;
use super::layout::{Layout, Reading, State};
use super::speculation::Speculation;
use super::stepper::Stepper;
use super::stride::Stride;
use super::wide::Trie;
use crate::machine::Backend;

pub(crate) struct Recognizer {
    pub(crate) layout: Layout,
    pub(crate) start: State,
    /// The states after these can never accept, and exist only under `#[keep_states]`.
    pub(crate) accepting: Range<State>,
    pub(crate) loops: ByTarget<Loops>,
}

pub(crate) struct Loops {
    pub(crate) stepper: Stepper,
    pub(crate) trie: Option<Trie>,
    /// Whether text is validated in bulk rather than byte by byte, which takes more code.
    pub(crate) validates_in_bulk: bool,
    /// Whether short input is taken a word at a time, with no branch on its exact length.
    pub(crate) walks_by_word: bool,
    pub(crate) scans: Vec<ClassScan>,
    pub(crate) leap: Leap,
    pub(crate) lanes: Option<Lanes>,
    /// Input of fewer bytes is rejected unread.
    pub(crate) shortest: usize,
}

/// How a block of long input is taken.
pub(crate) enum Leap {
    Walk,
    Stride(Stride),
    Speculation(Speculation),
}

impl Recognizer {
    pub(crate) fn plan(dfa: &Dfa, backend: Backend) -> Recognizer {
        let hopeful = dfa.hopeful_states();
        let rank = |state: StateId| {
            if hopeful[state.index()] { usize::from(*dfa.label(state)) } else { 2 }
        };
        let layout = Layout::new(dfa, &rank);
        let count_below = |limit| layout.origin.partition_point(|&state| rank(state) < limit);
        let (start, accepting) = (layout.number(dfa.start()), count_below(1)..count_below(2));
        let loops = ByTarget::new(backend, |backend| {
            let mut loops = Loops {
                stepper: Stepper::choose(&layout, backend),
                trie: Trie::plan(&layout, backend),
                validates_in_bulk: backend != Backend::Small,
                walks_by_word: false,
                scans: Vec::new(),
                leap: Leap::Walk,
                lanes: None,
                shortest: 0,
            };
            if backend == Backend::Auto
                && layout.reading != Reading::Events
                && loops.stepper != Stepper::Match
            {
                loops.lanes = Lanes::plan(&layout, start, |state| accepting.contains(&state));
                loops.shortest = dfa.shortest_word().map_or(0, |word| word.len());
                loops.walks_by_word = layout.steps_by_byte();
                if dfa.has_cycle(|_| true) {
                    let takes_every_cycle;
                    (loops.scans, takes_every_cycle) = class_scan::plan(&layout);
                    if !takes_every_cycle {
                        loops.leap = leap(&layout, start, loops.stepper);
                    }
                }
            }
            loops
        });
        Recognizer { layout, start, accepting, loops }
    }
}

fn leap(layout: &Layout, start: State, stepper: Stepper) -> Leap {
    if !layout.steps_by_byte() {
        return Leap::Walk;
    }
    let speculation =
        || (stepper == Stepper::Table).then(|| Speculation::plan(layout, start)).flatten();
    (Stride::of_bits(layout).map(Leap::Stride))
        .or_else(|| speculation().map(Leap::Speculation))
        .or_else(|| Stride::of_pairs(layout).map(Leap::Stride))
        .unwrap_or(Leap::Walk)
}
