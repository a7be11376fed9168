//! Which probes share a bucket. A bucket passes any mixture of its probes' pairs, and looks only as far
//! back as its shortest probe does. So like probes go together, and common ones get room of their own.

use std::ops::Range;

use automata_core::gather::{Gather, sort_by_key};

use super::probe::{LONGEST_PROBE, Probe};

pub(super) const BUCKETS: usize = 8;
/// Probes are moved in batches, so that choosing takes little time.
const MOST_BATCHES: usize = 48;

/// For each distance from the probes' ends, the share of a haystack's pairs that some probe has there.
#[derive(Clone, Copy, Default)]
struct Load {
    shares: [f32; LONGEST_PROBE],
    count: usize,
}

impl Load {
    fn of(probe: &Probe) -> Load {
        let share = |distance| match probe.pair(distance) {
            // The bytes of a class come in runs, so they pass more often than chance would have it.
            Some((first, _)) if !probe.is_literal => first.share.sqrt(),
            // Two pairs overlap in a byte, so each tells about one and a half.
            Some((first, second)) => first.share * second.map_or(1.0, |second| second.share.sqrt()),
            None => 1.0,
        };
        Load { shares: std::array::from_fn(share), count: 1 }
    }

    fn with(self, other: Load) -> Load {
        let shares = std::array::from_fn(|distance| self.shares[distance] + other.shares[distance]);
        Load { shares, count: self.count + other.count }
    }

    /// The share of the positions that pass. Pairs fall on the same ones by chance, so shares saturate.
    fn hits(self) -> f32 {
        let each = self.shares.iter().map(|share| share / (1.0 + share * share).sqrt());
        // A fuller bucket also has longer lists to go through.
        each.product::<f32>() * (1.0 + self.count as f32 / 64.0)
    }
}

/// Sorts the probes, each of which has its owner, and gives the range of each bucket.
pub(super) fn sort_into_buckets(probes: &mut [(&Probe, usize)]) -> Vec<Range<usize>> {
    sort_by_key(probes, |&(probe, _)| {
        (kind(probe), probe.positions().last().map(|last| last.bytes.folded().bounds()))
    });
    let literal_count = probes.iter().filter(|(probe, _)| probe.is_literal).count();
    let mut batches: Vec<(usize, Load)> = Vec::new();
    for (index, (probe, _)) in probes.iter().enumerate() {
        let peers = if probe.is_literal { literal_count } else { probes.len() - literal_count };
        let may_join = |(first, load): &&mut (usize, Load)| {
            load.count * MOST_BATCHES < peers && kind(probes[*first].0) == kind(probe)
        };
        match batches.last_mut().filter(may_join) {
            Some((_, load)) => *load = load.with(Load::of(probe)),
            None => batches.push((index, Load::of(probe))),
        }
    }
    let start = |batch: usize| batches.get(batch).map_or(probes.len(), |batch| batch.0);
    let ranges = cheapest_partition(&batches.iter().map(|batch| batch.1).collect_vec());
    ranges.into_iter().map(|range| start(range.start)..start(range.end)).collect_vec()
}

/// Probes of one kind spoil little for each other.
fn kind(probe: &Probe) -> (bool, bool, usize) {
    let ends_wide = probe.positions().last().is_some_and(|last| last.bytes.ascii == 0);
    (probe.is_literal, !ends_wide, probe.range.len())
}

/// Cuts the batches into ranges with the fewest hits in all, by dynamic programming.
fn cheapest_partition(batches: &[Load]) -> Vec<Range<usize>> {
    // For each number of batches and of buckets: the least cost, and where the last bucket starts.
    let mut best = vec![[(f32::INFINITY, 0); BUCKETS + 1]; batches.len() + 1];
    best[0] = [(0.0, 0); BUCKETS + 1];
    for end in 1..=batches.len() {
        let mut load = Load::default();
        for start in (0..end).rev() {
            load = load.with(batches[start]);
            let hits = load.hits();
            for buckets in 1..=BUCKETS {
                let cost = best[start][buckets - 1].0 + hits;
                if cost < best[end][buckets].0 {
                    best[end][buckets] = (cost, start);
                }
            }
        }
    }
    let mut ranges = Vec::new();
    let mut end = batches.len();
    while end > 0 {
        let start = best[end][BUCKETS - ranges.len()].1;
        ranges.push(start..end);
        end = start;
    }
    ranges
}
