//! Probes: the rarest few positions of each window, tested a block at a time.

use automata_core::gather::{Gather, PushAll, sort_by};

use super::probe_choice::{OPERATION, Probe, choose, is_general, is_outlined};
use super::windows::{Position, Window};
use crate::needs::{self, Confirms, NextWindow};
use crate::plan::byte_bits::CASE_BIT;
use crate::plan::byte_test::ByteTest;
use crate::plan::code::Probes;
use crate::plan::module::Module;
use crate::plan::table::Table;

const MOST_WINDOWS: usize = 16;
/// A commoner byte is in every haystack, so it is no use to look for a stretch without it.
const MAY_BE_ABSENT: f32 = 0.02;
/// The usual length of a line, and the share of lines up to which it pays to rule the others out.
const LINE: f32 = 50.0;
const FEW_LINES: f32 = 0.1;

pub(super) struct ProbedWindows {
    windows: Vec<Window>,
    /// For each window.
    probes: Vec<Vec<Probe>>,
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
            let choice = choose(window, try_cost)?;
            probes.push(choice.probes);
            cost += choice.cost;
        }
        Some((ProbedWindows { windows, probes }, cost))
    }

    /// Whether all the probes of some window are for general classes.
    pub(super) fn pass_wide_text(&self) -> bool {
        self.probes.iter().any(|own| own.iter().all(|probe| is_general(probe.bytes)))
    }

    pub(super) fn share(&self) -> f32 {
        self.windows.iter().map(|window| window.share).sum()
    }

    /// `confirms`, if there is one, is a better test of a hit than the outlines are.
    pub(super) fn define(&self, module: &mut Module, confirms: Option<Confirms>) -> NextWindow {
        let mut offsets = Vec::new();
        let mut tests = Vec::new();
        for own in &self.probes {
            offsets.push_all(own.iter().map(|probe| probe.offset));
            let test =
                |probe: &Probe| (probe.offset, module.compared_set(&probe.bytes.to_symbols()));
            tests.push(own.iter().map(test).collect_vec());
        }
        let is_switch = |own: &Vec<Probe>| matches!(own[..], [only] if ByteTest::of_bits(only.bytes).is_like_a_switch());
        let (by_outlines, outline_length) = self.define_outlines(module);
        let probed = needs::Probed {
            fits_probes: Probes(tests),
            confirms: confirms.unwrap_or(by_outlines),
            ARE_PROBES_ADJACENT: offsets.iter().any(|offset| offsets.contains(&(offset + 1))),
            COUNTS_HITS: self.probes.iter().any(is_switch),
        }
        .give(module);
        let blocks = |first_window| needs::Blocks {
            first_window,
            WINDOW_BLOCK: 64,
            WINDOW_REACH: offsets
                .iter()
                .copied()
                .fold(outline_length.saturating_sub(1), usize::max),
            WINDOW_SLACK: 0,
            SHORTEST_WINDOW: self.lengths().min().unwrap_or(1),
        };

        // A byte that is rare enough is first looked for by itself, in long stretches.
        let rare = if module.is_seldom_run { Vec::new() } else { self.rare_positions() };
        let Some(&(offset, first)) = rare.first().filter(|rarest| rarest.1.share < MAY_BE_ABSENT)
        else {
            return blocks(probed.first_by_probes()).give(module).next_by_blocks();
        };
        let others = module.compared_set(&(!first.bytes).to_symbols());
        let rarest =
            needs::Rarest { probed, ALL_BUT_RAREST: others, RAREST_OFFSET: offset }.give(module);
        let blocks = blocks(rarest.first_by_probes_and_skips()).give(module);

        // If few lines have both of the two rarest, a line is first asked for those.
        let mut positions = rare.iter().map(|&(_, position)| position);
        let second = positions.find(|position| position.bytes != first.bytes).unwrap_or(first);
        let chance_in_line = |position: Position| (LINE * position.share).min(1.0);
        if chance_in_line(first) * chance_in_line(second) >= FEW_LINES {
            return blocks.next_by_blocks();
        }
        let others = module.compared_set(&(!second.bytes).to_symbols());
        needs::Lines { blocks, rarest, ALL_BUT_SECOND_RAREST: others }
            .give(module)
            .next_by_lines_and_blocks()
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
    fn define_outlines(&self, module: &mut Module) -> (Confirms, usize) {
        let mut each = self.windows.iter().zip(&self.probes);
        if !each.any(|(window, own)| is_outlined(window, own.len())) {
            return (Confirms::needs_no_outline(), 0);
        }
        let is_long = self.windows.len() == 1 && self.lengths().all(|length| length > 16);
        let length = if is_long { 32 } else { 16 };
        let outlines = self.windows.iter().flat_map(|window| outline(window, length)).collect_vec();
        let outlines =
            needs::Outlines { OUTLINE_LENGTH: length, OUTLINES: Table::of_bytes(outlines) };
        (outlines.give(module).fits_an_outline(), length)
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
