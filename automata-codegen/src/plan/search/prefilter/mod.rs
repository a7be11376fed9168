//! Prefilter: a few bytes at fixed distances that every match must hold, tested a block at a time.
//!
//! Any state that every match passes through gives such a window: the bytes that lead into it and
//! out of it. The cheapest is chosen, by a guess at how common each byte is. A prefilter only names
//! positions to try; the machine itself decides each match.

mod graph;
mod rarity;

use automata_core::{Searcher, SymbolSet};

use self::graph::{Graph, Window};
use crate::plan::byte_test::{AFFORDABLE, ByteTest};
use crate::plan::code::Probes;
use crate::plan::module::{Module, Value};

const CHEAP: usize = 3;
const MOST_PROBES: usize = 8;
/// Estimated cycles: for one vector operation on one byte, and for trying a position in vain.
const OPERATION: f64 = 0.025;
const ATTEMPT: f64 = 40.0;
/// With more hits a byte than this, blocks gain nothing over a loop on the first byte.
const DENSE: f64 = 0.2;
/// With fewer, most blocks are empty and worth skipping before looking for a hit's place.
const SPARSE: f64 = 0.011;

pub(crate) enum Prefilter {
    /// The bytes that can start a match.
    FirstByte(SymbolSet),
    Window {
        /// Each test, with its distance from the first.
        probes: Vec<(usize, SymbolSet)>,
        lead: Lead,
        is_sparse: bool,
    },
}

/// Where a match starts, given where its first probe is.
pub(crate) enum Lead {
    /// This many bytes earlier.
    Fixed(usize),
    /// Anywhere in the run of these bytes before it.
    Run(SymbolSet),
}

struct Choice {
    cost: f64,
    hits: f64,
    probes: Vec<(usize, ByteTest)>,
}

impl Prefilter {
    pub(crate) fn plan(searcher: &Searcher) -> Option<Prefilter> {
        let windows = Graph::new(searcher)?.windows();
        let first_bytes = windows.first()?.bytes.first()?.clone();
        let choices = windows.into_iter().map(|window| (choose(&window), window));
        let (Choice { hits, mut probes, .. }, window) =
            choices.min_by(|a, b| a.0.cost.total_cmp(&b.0.cost))?;
        if hits > DENSE {
            return Some(Prefilter::FirstByte(first_bytes));
        }
        probes.sort_by_key(|probe| probe.0);
        let first = probes.first()?.0;
        let probes =
            probes.iter().map(|probe| (probe.0 - first, window.bytes[probe.0].clone())).collect();
        let lead = window.before.map_or(Lead::Fixed(first), Lead::Run);
        Some(Prefilter::Window { probes, lead, is_sparse: hits < SPARSE })
    }

    /// Defines `candidates`.
    pub(crate) fn define(&self, module: &mut Module) {
        let (probes, lead, is_sparse) = match self {
            Prefilter::Window { probes, lead, is_sparse } => (probes, lead, *is_sparse),
            Prefilter::FirstByte(bytes) => {
                let set = module.scalar_set(bytes);
                module.name_set("FIRST_BYTES", "The set of bytes that can start a match.", set);
                module.alias("candidates", "by_first_byte");
                return module.name_loop("first-byte");
            }
        };
        let reach = probes.last().map_or(0, |probe| probe.0);
        let probes =
            probes.iter().map(|(offset, bytes)| (*offset, module.compared_set(bytes))).collect();
        let doc = "Whether the bytes at `index` could be those that every match must hold.";
        module.define("fits_window", doc, Value::Probes(Probes(probes)));
        module.size(
            "WINDOW_REACH",
            "How far the last byte of the window is from its first.",
            reach,
        );
        module.define("IS_SPARSE", "Whether most blocks hold no window.", Value::Flag(is_sparse));
        match lead {
            Lead::Fixed(length) => {
                module.size("LEAD", "How far before the window a match starts.", *length);
                module.alias("candidates", "by_fixed_window");
                module.name_loop("window");
            }
            Lead::Run(bytes) => {
                let set = module.scalar_set(bytes);
                module.name_set(
                    "LEAD_BYTES",
                    "The set of bytes that can come before the window.",
                    set,
                );
                module.alias("candidates", "by_inner_window");
                module.name_loop("inner-window");
            }
        }
    }
}

/// Adds the probe that saves most, for as long as one does.
fn choose(window: &Window) -> Choice {
    let attempt = if window.before.is_some() { 1.5 * ATTEMPT } else { ATTEMPT };
    let tests = window.bytes.iter().map(|bytes| (ByteTest::new(bytes), rarity::share(bytes)));
    let candidates: Vec<_> = tests
        .enumerate()
        .filter(|(_, (test, _))| (1..=AFFORDABLE).contains(&test.cost()))
        .collect();
    let mut best = Choice { cost: attempt, hits: 1.0, probes: Vec::new() };
    while best.probes.len() < MOST_PROBES {
        let operations: usize = best.probes.iter().map(|probe| probe.1.cost() + 1).sum();
        let unused = candidates
            .iter()
            .filter(|(offset, _)| best.probes.iter().all(|probe| probe.0 != *offset));
        let priced = unused.map(|(offset, (test, share))| {
            // Neighbouring letters come in habitual pairs, so one tells less about the next.
            let is_adjacent = best.probes.iter().any(|probe| probe.0.abs_diff(*offset) == 1);
            let hits = best.hits * if is_adjacent { share.max(share.sqrt() / 2.0) } else { *share };
            (
                (operations + test.cost() + 1) as f64 * OPERATION + hits * attempt,
                hits,
                *offset,
                test,
            )
        });
        let Some((cost, hits, offset, test)) = priced.min_by(|a, b| a.0.total_cmp(&b.0)) else {
            break;
        };
        // The guess at one byte's rarity can be far off, so a cheap second probe is always taken.
        if cost >= best.cost && (best.probes.len() != 1 || test.cost() > CHEAP) {
            break;
        }
        best.probes.push((offset, test.clone()));
        (best.cost, best.hits) = (cost, hits);
    }
    best
}
