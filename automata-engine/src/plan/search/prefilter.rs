//! The ways to find a window quickly, and what each is likely to cost. Costs are in cycles a byte.

use super::branches::Branches;
use super::grams::Grams;
use super::probe_choice::{OPERATION, affordable_cover, is_general};
use super::probes::ProbedWindows;
use super::rarity;
use super::windows::Window;
use crate::needs::{self, Confirms, Given};
use crate::plan::byte_bits::ByteBits;
use crate::plan::module::Module;

/// The cycles that a try takes, with leaving the prefilter's loop and entering it again.
pub(super) const TRY: f32 = 45.0;
pub(super) const TRY_BY_PROGRAM: f32 = 150.0;
const FIRST_BYTE_LOOP: f32 = 1.1;
/// A try passes over several of a common set's bytes, so no more of the positions are tried.
const MOST_TRIED: f32 = 0.12;
/// Making a bit mask of a block.
const MASK: f32 = 0.4;
const SHORTEST_RUN: usize = 3;
/// Most words have fewer characters than this.
const SHORTEST_COUNTED_RUN: usize = 6;

pub(super) enum Prefilter {
    /// A plain loop over the bytes that can start a match.
    FirstByte(ByteBits),
    Probes(ProbedWindows),
    Run(Run),
    Grams(Grams),
    /// Its windows are the places where some branch of an alternation matches.
    Sieve(Branches),
}

/// So many bytes of one set in a row.
pub(super) struct Run {
    bytes: ByteBits,
    length: usize,
    /// Whether its length is in characters, which rules out the short words of Russian or Greek too.
    counts_characters: bool,
}

/// The cheapest prefilter so far, and the cost that another must beat.
struct Best {
    prefilter: Option<Prefilter>,
    cost: f32,
}

impl Best {
    fn offer(&mut self, found: Option<(Prefilter, f32)>) {
        if let Some((prefilter, cost)) = found.filter(|found| found.1 < self.cost) {
            *self = Best { prefilter: Some(prefilter), cost };
        }
    }
}

impl Prefilter {
    /// The cheapest way to find these windows and its cost, if that is under `to_beat`.
    pub(super) fn cheapest(
        windows: Vec<Window>,
        try_cost: f32,
        is_at_front: bool,
        to_beat: f32,
    ) -> Option<(Prefilter, f32)> {
        let length =
            windows.iter().map(|window| window.positions.len()).min().filter(|&least| least > 0)?;
        let merged = Window::merged(&windows, length);
        let mut best = Best { prefilter: None, cost: to_beat };
        if is_at_front {
            let first = merged.positions[0];
            let cost = FIRST_BYTE_LOOP + first.share.min(MOST_TRIED) * try_cost;
            best.offer(Some((Prefilter::FirstByte(first.bytes), cost)));
        }
        let as_probes = |(probes, cost)| (Prefilter::Probes(probes), cost);
        best.offer(ProbedWindows::plan(vec![merged.clone()], try_cost).map(as_probes));
        // The others take long to plan, so each is tried only if it could win.
        if best.cost > MASK {
            best.offer(run_in(&merged, try_cost));
        }
        if windows.len() > 1 && best.cost > Grams::LEAST_COST {
            let as_grams = |(grams, cost)| (Prefilter::Grams(grams), cost);
            best.offer(Grams::plan(&windows, length, try_cost).map(as_grams));
        }
        if windows.len() > 1 && best.cost > ProbedWindows::least_cost(windows.len()) {
            best.offer(ProbedWindows::plan(windows, try_cost).map(as_probes));
        }
        Some((best.prefilter?, best.cost))
    }

    /// Whether it leaves so few tries that their cost hardly matters.
    pub(super) fn is_selective(&self) -> bool {
        matches!(self, Prefilter::Probes(probes) if probes.share() < 0.01)
    }

    /// Whether it rules next to nothing out in a text that is all beyond ASCII, such as Russian.
    pub(super) fn passes_wide_text(&self) -> bool {
        match self {
            Prefilter::FirstByte(bytes) | Prefilter::Run(Run { bytes, .. }) => is_general(*bytes),
            Prefilter::Probes(probes) => probes.pass_wide_text(),
            Prefilter::Grams(_) | Prefilter::Sieve(_) => false,
        }
    }

    /// The name of its loop, for `automata info`.
    pub(super) fn loop_name(&self, is_inner: bool) -> &'static str {
        match self {
            Prefilter::FirstByte(_) => "first-byte",
            Prefilter::Probes(_) if is_inner => "inner-window",
            Prefilter::Probes(_) => "window",
            Prefilter::Run(..) => "long-run",
            Prefilter::Grams(_) => "grams",
            Prefilter::Sieve(_) => "sieve",
        }
    }

    /// Probes test each hit by `confirms`, if it is given. A sieve tries the branches of the `program`.
    pub(super) fn define(
        &self,
        module: &mut Module,
        confirms: Option<Confirms>,
        program: Option<Given<needs::Instructions>>,
    ) -> Given<needs::Windows> {
        let mut next_window = match self {
            Prefilter::FirstByte(bytes) => {
                let set = module.scalar_set(&bytes.to_symbols());
                let next_window =
                    needs::FirstBytes { FIRST_BYTES: set }.give(module).next_by_first_byte();
                return needs::Windows { next_window }.give(module);
            }
            Prefilter::Run(Run { bytes, length, counts_characters }) => {
                let set = module.compared_set(&bytes.to_symbols());
                let run = needs::LongRun {
                    RUN_BYTES: set,
                    RUN_LENGTH: *length,
                    COUNTS_CHARACTERS: *counts_characters,
                }
                .give(module);
                let blocks = needs::Blocks {
                    first_window: run.first_by_run(),
                    WINDOW_BLOCK: 64,
                    // A run that is just too short may lie across the end of the whole blocks. Two bytes a
                    // character are room for the scripts whose words are short.
                    WINDOW_REACH: (*length - 1) * if *counts_characters { 2 } else { 1 },
                    WINDOW_SLACK: 0,
                    SHORTEST_WINDOW: *length,
                };
                blocks.give(module).next_by_blocks()
            }
            Prefilter::Probes(probes) => probes.define(module, confirms),
            Prefilter::Grams(grams) => grams.define(module),
            Prefilter::Sieve(branches) => branches.define(module, program),
        };
        if self.passes_wide_text() {
            next_window = needs::Stretches {
                next_single_window: next_window,
                PASSES_SHORT_WORDS: !matches!(self, Prefilter::Run(run) if run.counts_characters),
            }
            .give(module)
            .next_by_stretches();
        }
        needs::Windows { next_window }.give(module)
    }
}

/// The cheapest prefix of the window, taken as a run of one set.
fn run_in(window: &Window, try_cost: f32) -> Option<(Prefilter, f32)> {
    let mut best: Option<(Prefilter, f32)> = None;
    let mut bytes = ByteBits::NONE;
    for (offset, position) in window.positions.iter().enumerate() {
        bytes = bytes | position.bytes;
        let length = offset + 1;
        // While the set stays the same, a longer run is always better.
        let next = window.positions.get(length);
        if length < SHORTEST_RUN || next.is_some_and(|next| bytes | next.bytes == bytes) {
            continue;
        }
        let (cover, operations) = affordable_cover(bytes);
        // A pattern that names a script will be run on it, and then most bytes are beyond ASCII.
        let names_script = window.positions.iter().any(|position| position.bytes.ascii == 0);
        let share =
            if names_script && cover.high != 0 { 0.9 } else { rarity::share(cover).min(0.97) };
        // A try mostly takes a whole run, so only the starts of runs count, which follow a byte outside the
        // set. But if some position needs a much rarer byte, tries fail, and every position counts.
        let is_even = window.positions[..length].iter().all(|own| 4.0 * own.share > share);
        let tried = if is_even || names_script { (1.0 - share).max(0.15) } else { 1.0 };
        let hits = share.powi(length as i32) * tried;
        let cost = (MASK + operations as f32 * OPERATION) + hits * try_cost;
        if best.as_ref().is_none_or(|best| cost < best.1) {
            let counts_characters =
                is_general(cover) && (SHORTEST_COUNTED_RUN..=window.characters).contains(&length);
            best = Some((Prefilter::Run(Run { bytes: cover, length, counts_characters }), cost));
        }
    }
    best
}
