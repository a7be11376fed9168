//! Probes: the rarest few positions of each window, tested a block at a time.

use automata_core::gather::{Gather, sort_by, sort_by_key};

use super::blocks::{Blocks, OPERATION};
use super::rarity::share_beside;
use super::windows::{Position, Window};
use crate::plan::byte_bits::{ByteBits, CASE_BIT};
use crate::plan::byte_test::ByteTest;
use crate::plan::code::Probes;
use crate::plan::module::{Module, Value};
use crate::plan::name::{Name, helper, supplied};
use crate::plan::table::Table;

const MOST_WINDOWS: usize = 16;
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
/// A commoner byte is in every haystack, so it is no use to look for a stretch without it.
const MAY_BE_ABSENT: f32 = 0.02;
/// The usual length of a line, and the share of lines up to which it pays to rule the others out.
const LINE: f32 = 50.0;
const FEW_LINES: f32 = 0.1;

pub(super) struct ProbedWindows {
    windows: Vec<Window>,
    /// For each window, the offsets that are tested, each with its bytes.
    probes: Vec<Vec<(usize, ByteBits)>>,
}

/// A position that could be probed.
struct Candidate {
    offset: usize,
    bytes: ByteBits,
    share: f32,
    operations: usize,
}

impl ProbedWindows {
    /// No choice of probes for so many windows costs less.
    pub(super) fn least_cost(windows: usize) -> f32 {
        if windows > MOST_WINDOWS { f32::INFINITY } else { windows as f32 * 3.0 * OPERATION }
    }

    /// The probes, and their cost.
    pub(super) fn plan(windows: Vec<Window>, try_cost: f32) -> Option<(ProbedWindows, f32)> {
        let mut probes = Vec::new();
        let mut cost = 0.0;
        for window in &windows {
            let (chosen, own_cost) = choose(window, try_cost)?;
            probes.push(chosen);
            cost += own_cost;
        }
        Some((ProbedWindows { windows, probes }, cost))
    }

    /// Whether all the probes of some window are for general classes.
    pub(super) fn pass_wide_text(&self) -> bool {
        self.probes.iter().any(|own| own.iter().all(|&(_, bytes)| is_general(bytes)))
    }

    /// Whether the windows have a byte so rare that stretches without it are looked for.
    fn may_skip(&self) -> bool {
        self.rare_positions().first().is_some_and(|rarest| rarest.1.share < MAY_BE_ABSENT)
    }

    pub(super) fn share(&self) -> f32 {
        self.windows.iter().map(|window| window.share).sum()
    }

    /// Gives the helper that finds the next window. `confirms`, if there is one, is a better test of a
    /// hit than the outlines are.
    pub(super) fn define(&self, module: &mut Module, confirms: Option<Name>) -> Name {
        let mut tests = Vec::new();
        for own in &self.probes {
            let test = |&(offset, bytes): &(usize, ByteBits)| {
                (offset, module.compared_set(&bytes.to_symbols()))
            };
            tests.push(own.iter().map(test).collect_vec());
        }
        let doc =
            "Whether the rarest bytes of a window stand at `index`. Every match holds a window.";
        module.define(supplied!(fits_probes), doc, Value::Probes(Probes(tests)));
        let offsets = || self.probes.iter().flatten().map(|probe| probe.0);
        let are_adjacent = offsets().any(|offset| offsets().any(|other| other == offset + 1));
        module.define(supplied!(ARE_PROBES_ADJACENT), "", Value::Flag(are_adjacent));
        let is_switch = |own: &Vec<(usize, ByteBits)>| matches!(own[..], [(_, only)] if ByteTest::of_bits(only).is_like_a_switch());
        module.define(supplied!(COUNTS_HITS), "", Value::Flag(self.probes.iter().any(is_switch)));
        let last_probe = offsets().max().unwrap_or(0);
        let (by_outlines, outline_length) = self.define_outlines(module);
        module.alias(supplied!(confirms), confirms.unwrap_or(by_outlines));
        let may_skip = self.may_skip();
        let helper =
            if may_skip { helper!(first_by_probes_and_skips) } else { helper!(first_by_probes) };
        let blocks = Blocks {
            length: 64,
            reach: last_probe.max(outline_length.saturating_sub(1)),
            slack: 0,
            shortest_window: self.lengths().min().unwrap_or(1),
        };
        blocks.define(module, helper);
        if may_skip {
            define_rarest(module, &self.rare_positions())
        } else {
            helper!(next_by_blocks)
        }
    }

    /// The positions that are cheap to test for all windows at once, with their offsets, the rarest first.
    fn rare_positions(&self) -> Vec<(usize, Position)> {
        let merged = Window::merged(&self.windows, self.lengths().min().unwrap_or(0));
        let mut cheap = merged.positions.into_iter().enumerate().collect_vec();
        cheap.retain(|(_, position)| position.bytes.len() <= 3);
        sort_by(&mut cheap, |a, b| a.1.share.total_cmp(&b.1.share));
        cheap
    }

    fn lengths(&self) -> impl Iterator<Item = usize> {
        self.windows.iter().map(|window| window.positions.len())
    }

    /// Gives the helper that confirms a hit, and how many bytes it reads.
    fn define_outlines(&self, module: &mut Module) -> (Name, usize) {
        let mut each = self.windows.iter().zip(&self.probes);
        if !each.any(|(window, own)| is_outlined(window, own.len())) {
            return (helper!(needs_no_outline), 0);
        }
        let is_long = self.windows.len() == 1 && self.lengths().all(|length| length > 16);
        let length = if is_long { 32 } else { 16 };
        let outlines = self.windows.iter().flat_map(|window| outline(window, length)).collect_vec();
        module.size(supplied!(OUTLINE_LENGTH), "", length);
        let doc = "For each window, one range of bytes at each position.";
        module.table(supplied!(OUTLINES), doc, Table::of_bytes(outlines));
        (helper!(fits_an_outline), length)
    }
}

/// Defines the window's rarest bytes, which a haystack may well lack. Gives the helper that finds the
/// next window.
fn define_rarest(module: &mut Module, rare: &[(usize, Position)]) -> Name {
    let (offset, rarest) = rare[0];
    let others = module.compared_set(&(!rarest.bytes).to_symbols());
    module.name_set(
        supplied!(ALL_BUT_RAREST),
        "The set of all bytes but the window's rarest.",
        others,
    );
    module.size(supplied!(RAREST_OFFSET), "Where that one lies in the window.", offset);

    let mut positions = rare.iter().map(|&(_, position)| position);
    let second = positions.find(|position| position.bytes != rarest.bytes).unwrap_or(rarest);
    let chance_in_line = |position: Position| (LINE * position.share).min(1.0);
    if chance_in_line(rarest) * chance_in_line(second) >= FEW_LINES {
        return helper!(next_by_blocks);
    }
    let others = module.compared_set(&(!second.bytes).to_symbols());
    module.name_set(supplied!(ALL_BUT_SECOND_RAREST), "", others);
    helper!(next_by_lines_and_blocks)
}

/// One more position is as soon tested by a try.
fn is_outlined(window: &Window, probes: usize) -> bool {
    window.positions.len() > probes + 1
}

/// What it costs that the share `hits` of positions passes so many probes.
fn cost_of_hits(window: &Window, probes: usize, hits: f32, try_cost: f32) -> f32 {
    // The outline is one range at each position, so it passes more than the window does.
    let tries = if is_outlined(window, probes) { hits.min(2.0 * window.share) } else { hits };
    (hits - tries) * HIT + tries * (try_cost + RESUMING)
}

/// Adds the probe that saves most, for as long as one does. Gives the probes and their cost.
fn choose(window: &Window, try_cost: f32) -> Option<(Vec<(usize, ByteBits)>, f32)> {
    let mut candidates: Vec<Candidate> = Vec::new();
    for (offset, position) in window.positions.iter().enumerate() {
        let (bytes, operations) = match candidates.last() {
            Some(last) if window.positions[offset - 1] == *position => {
                (last.bytes, last.operations)
            }
            _ => affordable_cover(position.bytes),
        };
        let share =
            if bytes == position.bytes { position.share } else { super::rarity::share(bytes) };
        candidates.push(Candidate { offset, bytes, share, operations });
    }
    let mut probes: Vec<(usize, ByteBits)> = Vec::new();
    let mut operations = 0;
    let mut hits = 1.0;
    let mut cost = f32::INFINITY;
    while probes.len() < MOST_PROBES {
        let mut cheapest: Option<(f32, f32, usize)> = None;
        for (index, candidate) in candidates.iter().enumerate() {
            // The bytes of one character, and of two side by side, are far from independent.
            let near = if candidate.bytes.ascii == 0 { 2 } else { 1 };
            let beside = probes.iter().find(|probe| probe.0.abs_diff(candidate.offset) <= near);
            let share = match beside {
                Some(&(_, other)) => share_beside(candidate.bytes, candidate.share, other),
                None => candidate.share,
            };
            let hits = hits * share;
            let cost = (operations + candidate.operations + LOAD) as f32 * OPERATION
                + cost_of_hits(window, probes.len() + 1, hits, try_cost);
            if cheapest.is_none_or(|cheapest| cost < cheapest.0) {
                cheapest = Some((cost, hits, index));
            }
        }
        let Some((new_cost, new_hits, index)) = cheapest else { break };
        let chosen = candidates.remove(index);
        let is_needed = chosen.operations <= CHEAP_PROBE || (hits > COMMON && chosen.share < 0.9);
        if new_cost >= cost && !(probes.len() == 1 && is_needed) {
            break;
        }
        probes.push((chosen.offset, chosen.bytes));
        operations += chosen.operations + LOAD;
        hits = new_hits;
        cost = new_cost;
    }
    sort_by_key(&mut probes, |probe| probe.0);
    (!probes.is_empty()).then_some((probes, cost))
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
        let rarest = gaps.min_by_key(|&gap| (1e5 * super::rarity::share(gap)) as u32);
        bytes = bytes | rarest.unwrap_or(!ByteBits::NONE);
    }
}

/// A window as three rows: the bits to set in each byte, and then the start and the span of its range.
fn outline(window: &Window, length: usize) -> Vec<u8> {
    let mut rows = [vec![0; length], vec![0; length], vec![0xFF; length]];
    for (offset, position) in window.positions.iter().take(length).enumerate() {
        let (plain, folded) = (position.bytes.bounds(), position.bytes.folded().bounds());
        let folds_case = folded.1 - folded.0 < plain.1 - plain.0;
        let (first, last) = if folds_case { folded } else { plain };
        rows[0][offset] = if folds_case { CASE_BIT } else { 0 };
        rows[1][offset] = first;
        rows[2][offset] = last - first;
    }
    rows.concat()
}
