//! Where to cut each pattern of a set, so that its windows are seldom found in vain.

use std::sync::Arc;

use automata_core::Map;
use automata_core::gather::Gather;
use automata_core::syntax::{Node, Tree};

use super::probe::Probe;
use crate::plan::byte_bits::ByteBits;
use crate::plan::search::prefilter::TRY;
use crate::plan::search::windows::{Extractor, Window};
use crate::plan::search::{cut, lead};

/// The cycles that a probe which fits takes, most of them for the mispredicted branch.
const HIT: f32 = 30.0;
/// Each window fills its bucket a little, as a hit at this share of the positions would.
const CROWDING: f32 = 3e-6;
/// A probe with classes fills it far more.
const CROWDING_BY_CLASSES: f32 = 3e-4;
/// A word that many patterns hold is likely to be common in what they are run on, as `Mozilla` is.
/// Each other pattern that has it adds this share.
const FAMILIARITY: f32 = 2e-5;
/// So many positions of two probes must agree for them to count as one word.
const STEM: usize = 5;
/// A lead of this many bytes or more is long. There is no telling from a window where its match starts.
pub(in crate::plan::search) const LONG_LEAD: usize = 256;
const MOST_WINDOWS: usize = 2_000;

/// Every match of the pattern is a word of the lead, and then something that opens with a probe's window.
pub(in crate::plan::search) struct Trigger {
    pub(in crate::plan::search) lead: Arc<Tree>,
    pub(in crate::plan::search) probes: Vec<Probe>,
    /// What its hits take, in cycles a byte.
    pub(in crate::plan::search) cost: f32,
}

/// The best trigger of each pattern that has any. A pattern is given as its parts. `long_lead_handicap` is
/// what it is worth to do without a long lead, in cycles a byte.
pub(in crate::plan::search) fn triggers(
    patterns: &[Vec<Arc<Tree>>],
    long_lead_handicap: f32,
) -> Vec<Option<Trigger>> {
    let choices = patterns.iter().map(|parts| choices(parts)).collect_vec();
    // For each stem, how many patterns have it, and the last of them.
    let mut holders: Map<Vec<ByteBits>, (usize, usize)> = Map::default();
    for (pattern, own) in choices.iter().enumerate() {
        for probe in own.iter().flat_map(|trigger| &trigger.probes) {
            let (count, last) = holders.entry(stem(probe)).or_insert((1, pattern));
            *count += usize::from(std::mem::replace(last, pattern) != pattern);
        }
    }
    let cheapest = |own: Vec<Trigger>| {
        let mut best: Option<(Trigger, f32)> = None;
        for trigger in own {
            let others: usize =
                trigger.probes.iter().map(|probe| holders[&stem(probe)].0 - 1).sum();
            let handicap = if trigger.has_long_lead() { long_lead_handicap } else { 0.0 };
            let cost = trigger.cost + others as f32 * FAMILIARITY * TRY + handicap;
            if best.as_ref().is_none_or(|best| cost < best.1) {
                best = Some((trigger, cost));
            }
        }
        best.map(|best| best.0)
    };
    choices.into_iter().map(cheapest).collect_vec()
}

fn choices(parts: &[Arc<Tree>]) -> Vec<Trigger> {
    let mut choices = Vec::new();
    cut::for_each(parts, &mut Extractor::for_sieve(), &mut |lead, windows| {
        if windows.len() <= MOST_WINDOWS
            && windows.iter().all(|window| !window.positions.is_empty())
        {
            choices.push(Trigger::new(Tree::new(Node::Concat(lead)), windows));
        }
        true
    });
    choices
}

fn stem(probe: &Probe) -> Vec<ByteBits> {
    probe.positions().iter().take(STEM).map(|position| position.bytes.folded()).collect_vec()
}

impl Trigger {
    pub(in crate::plan::search) fn has_long_lead(&self) -> bool {
        self.lead.longest.is_none_or(|bytes| bytes >= LONG_LEAD)
    }

    fn new(lead: Arc<Tree>, windows: Vec<Window>) -> Trigger {
        let probes = windows.into_iter().map(Probe::new).collect_vec();
        let has_one_start =
            lead::longest_needed(&lead).is_some_and(|bytes| bytes <= lead.shortest + 1);
        let tries = if has_one_start { TRY } else { 4.0 * TRY };
        let crowding =
            |probe: &Probe| if probe.is_literal { CROWDING } else { CROWDING_BY_CLASSES };
        let cost =
            |probe: &Probe| (probe.share + crowding(probe)) * HIT + probe.window.share * tries;
        Trigger { cost: probes.iter().map(cost).sum(), lead, probes }
    }
}
