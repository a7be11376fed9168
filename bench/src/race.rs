//! Timing. Contenders take turns, so that a slow spell of the machine falls on all alike.

use std::hint::black_box;
use std::time::{Duration, Instant};

use crate::counting_allocator::allocations_in;

pub const ROUNDS: usize = 21;
/// A sample is repeated until it lasts this long, after one run to warm the caches.
const SHORTEST_SAMPLE: Duration = Duration::from_millis(2);

type Work<'a> = Box<dyn FnMut() -> u64 + 'a>;

/// Each contender does the same work, and returns a checksum of its answers.
#[derive(Default)]
pub struct Race<'a> {
    contenders: Vec<(&'static str, Work<'a>)>,
}

/// Median seconds, in the order of entry.
pub struct Times(pub Vec<(&'static str, f64)>);

impl<'a> Race<'a> {
    /// A race whose first contender is ours, which must not allocate.
    pub fn of(mut ours: impl FnMut() -> u64 + 'a) -> Race<'a> {
        assert_eq!(allocations_in(&mut ours), 0, "generated code allocated");
        Race::default().against("automata", ours)
    }

    pub fn against(mut self, name: &'static str, work: impl FnMut() -> u64 + 'a) -> Race<'a> {
        self.contenders.push((name, Box::new(work)));
        self
    }

    pub fn run(self) -> Times {
        self.run_rounds(ROUNDS)
    }

    pub fn run_rounds(mut self, rounds: usize) -> Times {
        let expected = self.contenders[0].1();
        let mut samples = vec![Vec::new(); self.contenders.len()];
        for _ in 0..rounds {
            for ((name, work), samples) in self.contenders.iter_mut().zip(&mut samples) {
                assert_eq!(work(), expected, "{name} gives another answer");
                let (start, mut runs) = (Instant::now(), 0.0);
                while runs == 0.0 || start.elapsed() < SHORTEST_SAMPLE {
                    black_box(work());
                    runs += 1.0;
                }
                samples.push(start.elapsed().as_secs_f64() / runs);
            }
        }
        Times(
            self.contenders
                .iter()
                .map(|contender| contender.0)
                .zip(samples.into_iter().map(median))
                .collect(),
        )
    }
}

pub fn median(mut samples: Vec<f64>) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[samples.len() / 2]
}

impl Times {
    pub fn ours(&self) -> f64 {
        self.0[0].1
    }

    /// The fastest contender whose name passes, and how many times faster we are.
    pub fn over_best(&self, is_rival: impl Fn(&str) -> bool) -> (&'static str, f64) {
        let best = self.0[1..]
            .iter()
            .filter(|time| is_rival(time.0))
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .unwrap();
        (best.0, best.1 / self.ours())
    }

    pub fn over(&self, rival: &str) -> f64 {
        self.over_best(|name| name == rival).1
    }

    pub fn throughput(&self, bytes: usize) -> String {
        format!("{:.2} GB/s", bytes as f64 / self.ours() / 1e9)
    }
}

pub fn header(columns: &[&str]) {
    println!("| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}

pub fn geometric_mean(ratios: &[f64]) -> f64 {
    (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
}

/// Folds one answer into a checksum that also depends on their order.
#[inline(always)]
pub fn mix(checksum: u64, answer: usize) -> u64 {
    checksum.rotate_left(1) ^ answer as u64
}
