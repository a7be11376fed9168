//! Which positions of a window to probe. Each probe takes time at every position, and saves tries.

use automata_core::gather::sort_by_key;

use super::rarity::{self, share_beside};
use super::windows::Window;
use crate::plan::byte_bits::ByteBits;
use crate::plan::byte_test::ByteTest;

/// What one vector operation costs, in cycles a byte.
pub(super) const OPERATION: f32 = 0.018;
const MOST_PROBES: usize = 8;
/// Reading a probe's bytes counts as one vector operation.
const LOAD: usize = 1;
/// The most vector operations that one probe may take.
const COSTLIEST_PROBE: usize = 13;
/// The guess at one byte's rarity can be far off, so a second probe this cheap is always taken.
const CHEAP_PROBE: usize = 3;
/// So is any that rules something out, if the first passes more of the positions than this.
const COMMON: f32 = 0.008;
/// The cycles that a block with a hit takes, most of them for the mispredicted branch.
const HIT: f32 = 40.0;
/// The cycles that testing a block again takes, after a try.
const RESUMING: f32 = 12.0;

/// A test of one position of a window.
#[derive(Clone, Copy)]
pub(super) struct Probe {
    pub(super) offset: usize,
    pub(super) bytes: ByteBits,
    /// How much of a haystack it is likely to pass.
    share: f32,
    operations: usize,
}

/// Some probes of a window, and what they come to together.
#[derive(Clone)]
pub(super) struct Choice {
    pub(super) probes: Vec<Probe>,
    /// The share of the positions that passes them all.
    hits: f32,
    /// In cycles a byte.
    pub(super) cost: f32,
}

/// A greedy choice: it adds the probe that saves most, for as long as one does.
pub(super) fn choose(window: &Window, try_cost: f32) -> Option<Choice> {
    let mut unused = candidates(window);
    let mut choice = Choice { probes: Vec::new(), hits: 1.0, cost: f32::INFINITY };
    while choice.probes.len() < MOST_PROBES && !unused.is_empty() {
        let (mut best, mut least) = (0, f32::INFINITY);
        for (index, probe) in unused.iter().enumerate() {
            let cost = choice.cost_with(probe, window, try_cost);
            if cost < least {
                (best, least) = (index, cost);
            }
        }
        let probe = unused.remove(best);
        if least >= choice.cost && !choice.wants_as_second(&probe) {
            break;
        }
        choice.hits = choice.hits_with(&probe);
        choice.cost = least;
        choice.probes.push(probe);
    }
    sort_by_key(&mut choice.probes, |probe| probe.offset);
    (!choice.probes.is_empty()).then_some(choice)
}

/// A probe for each position.
fn candidates(window: &Window) -> Vec<Probe> {
    let mut probes: Vec<Probe> = Vec::new();
    for (offset, position) in window.positions.iter().enumerate() {
        let (bytes, operations) = match probes.last() {
            Some(last) if window.positions[offset - 1] == *position => {
                (last.bytes, last.operations)
            }
            _ => affordable_cover(position.bytes),
        };
        let share = if bytes == position.bytes { position.share } else { rarity::share(bytes) };
        probes.push(Probe { offset, bytes, share, operations });
    }
    probes
}

impl Choice {
    fn hits_with(&self, probe: &Probe) -> f32 {
        // The bytes of one character, and of two side by side, are far from independent.
        let near = if probe.bytes.ascii == 0 { 2 } else { 1 };
        match self.probes.iter().find(|other| other.offset.abs_diff(probe.offset) <= near) {
            Some(other) => self.hits * share_beside(probe.bytes, probe.share, other.bytes),
            None => self.hits * probe.share,
        }
    }

    fn cost_with(&self, probe: &Probe, window: &Window, try_cost: f32) -> f32 {
        let mut operations = probe.operations + LOAD;
        for earlier in &self.probes {
            operations += earlier.operations + LOAD;
        }
        let hits = self.hits_with(probe);
        // The outline is one range at each position, so it passes more than the window does.
        let has_outline = is_outlined(window, self.probes.len() + 1);
        let tries = if has_outline { hits.min(2.0 * window.share) } else { hits };
        let cost_of_hits = (hits - tries) * HIT + tries * (try_cost + RESUMING);
        operations as f32 * OPERATION + cost_of_hits
    }

    /// Whether a probe that does not seem to pay is taken all the same.
    fn wants_as_second(&self, probe: &Probe) -> bool {
        let rules_out_common = self.hits > COMMON && probe.share < 0.9;
        self.probes.len() == 1 && (probe.operations <= CHEAP_PROBE || rules_out_common)
    }
}

/// Whether a hit of so many probes is tested against the whole window. One more position is as soon
/// tested by a try.
pub(super) fn is_outlined(window: &Window, probes: usize) -> bool {
    window.positions.len() > probes + 1
}

/// Whether the bytes are those of a class such as `\d` or `\w`, with members in ASCII and far beyond.
pub(super) fn is_general(bytes: ByteBits) -> bool {
    bytes.ascii != 0 && bytes.high.count_ones() > 2
}

/// The bytes, with as few more as make them cheap to test, and the operations that they then take.
pub(super) fn affordable_cover(mut bytes: ByteBits) -> (ByteBits, usize) {
    if bytes.len() == 1 {
        return (bytes, 2);
    }
    // Beside ASCII, the lead bytes of a large class are not worth telling apart. But those of `\d`
    // all come after Greek and Cyrillic, and one comparison keeps those scripts out.
    if is_general(bytes) {
        const AFTER_CYRILLIC: u32 = 0xD4 - 0x80;
        let lowest = bytes.high.trailing_zeros();
        bytes.high = if lowest >= AFTER_CYRILLIC { u128::MAX << lowest } else { u128::MAX };
    }
    loop {
        let operations = ByteTest::of_bits(bytes).cost();
        if operations <= COSTLIEST_PROBE {
            return (bytes, operations);
        }
        let ranges = bytes.ranges();
        let gaps = ranges.windows(2).map(|pair| ByteBits::range(pair[0].1 + 1, pair[1].0 - 1));
        let rarest = gaps.min_by_key(|&gap| (1e5 * rarity::share(gap)) as u32);
        bytes = bytes | rarest.unwrap_or(!ByteBits::NONE);
    }
}
