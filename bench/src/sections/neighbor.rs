//! What one thread's input costs another that uses the same searcher, and so the same lazy DFA's cache.

use std::sync::atomic::{AtomicBool, Ordering};

use crate::inputs::{chars, repeated};
use crate::race::{ROUNDS, header};
use crate::searcher::searcher;

const MEGABYTE: usize = 1 << 20;

pub fn run() {
    let searcher = searcher!("[ab]*a[ab]{20}c");
    let regex = searcher.pattern.regex();
    // The kind text keeps to two states. The other reaches a new one at each byte, and fills the cache.
    let kind = "ab".repeat(MEGABYTE / 2) + "ac";
    let unkind = repeated(MEGABYTE / 16, |rng| chars(rng, "ab", 64..=64)) + "c";
    let race = || searcher.race_matches(&regex, kind.as_bytes(), ROUNDS);

    let alone = race();
    let is_over = AtomicBool::new(false);
    let beside = std::thread::scope(|scope| {
        scope.spawn(|| {
            while !is_over.load(Ordering::Relaxed) {
                std::hint::black_box((searcher.tally)(unkind.as_bytes()).matches);
            }
        });
        let times = race();
        is_over.store(true, Ordering::Relaxed);
        times
    });

    header(&["work", "automata", "× regex", "time, over that alone"]);
    for (work, times) in [("alone", &alone), ("beside a thread that fills the cache", &beside)] {
        println!(
            "| {work} | {} | {:.2} | {:.2} |",
            times.throughput(kind.len()),
            times.over("regex"),
            times.ours() / alone.ours()
        );
    }
}
