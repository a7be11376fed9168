//! Capture groups, by `#[captures]` and by `regex!`, beside the regex crate.

use std::hint::black_box;

use regex_automata::util::iter::Searcher as Matches;
use regex_automata::{Input, meta};

use super::rebar::{regex_for, stated_count};
use crate::inputs::{access_log, prose, source_code};
use crate::race::{Race, geometric_mean, header};
use crate::rebar_definitions::{self, Model};
use crate::rebar_haystacks;
use crate::searcher::{Pattern, lines};

/// Each function counts the groups that took part in all the matches of a haystack.
struct Capturer {
    pattern: Pattern,
    by_attribute: fn(&[u8]) -> u64,
    by_library: fn(&[u8]) -> u64,
    /// Counts only the matches, to show what the groups cost.
    without_groups: fn(&[u8]) -> u64,
}

/// Each span is handed to `black_box`, so that none can go unworked.
macro_rules! capturer {
    ($pattern:literal) => {
        capturer!($pattern, $pattern)
    };
    ($pattern:literal, $for_library:literal) => {{
        automata_macros::automata! { #[captures] search Machine = $pattern; }
        Capturer {
            pattern: $pattern.into(),
            by_attribute: |haystack| {
                let count = |found: MachineBytesCaptures<'_>| {
                    (0..found.len()).filter_map(|index| found.span(index)).map(black_box).count()
                };
                Machine.captures_iter_bytes(haystack).map(count).sum::<usize>() as u64
            },
            by_library: |haystack| {
                let matches = automata_regex::bytes::regex!($for_library).captures_iter(haystack);
                let counts = matches.map(|found| {
                    found.iter().flatten().map(|group| black_box(group.range())).count()
                });
                counts.sum::<usize>() as u64
            },
            without_groups: |haystack| {
                Machine.find_iter_bytes(haystack).map(black_box).count() as u64
            },
        }
    }};
}

/// As rebar's runner does it: one `Captures`, which is what `CaptureLocations` holds, for all matches.
fn count_by_regex(regex: &meta::Regex) -> impl FnMut(&[u8]) -> u64 {
    let (mut cache, mut groups) = (regex.create_cache(), regex.create_captures());
    move |haystack| {
        let (mut matches, mut count) = (Matches::new(Input::new(haystack)), 0);
        while matches
            .advance(|input| {
                regex.search_captures_with(&mut cache, input, &mut groups);
                Ok(groups.get_match())
            })
            .is_some()
        {
            count += (0..groups.group_len())
                .filter_map(|index| groups.get_group(index))
                .map(black_box)
                .count() as u64;
        }
        count
    }
}

/// Prints a row, and gives both of our ratios to the regex crate.
fn race(name: &str, capturer: &Capturer, regex: &meta::Regex, haystacks: &[&[u8]]) -> [f64; 2] {
    let over_all = |count: &mut dyn FnMut(&[u8]) -> u64| {
        haystacks.iter().map(|one| count(black_box(one))).sum::<u64>()
    };
    let Capturer { mut by_attribute, mut by_library, mut without_groups, .. } = *capturer;
    let expected = over_all(&mut by_attribute);
    let mut by_regex = count_by_regex(regex);
    let times = Race::of(|| over_all(&mut by_attribute))
        .against("regex", || over_all(&mut by_regex))
        .against("library", || over_all(&mut by_library))
        .against("plain", || {
            black_box(over_all(&mut without_groups));
            expected
        })
        .run();
    let ratios = [times.over("regex"), times.over("regex") / times.over("library")];
    let speed = times.throughput(haystacks.iter().map(|one| one.len()).sum());
    println!(
        "| {name} | {speed} | {:.2} | {:.2} | {:.2} |",
        ratios[0],
        ratios[1],
        times.over("plain")
    );
    ratios
}

fn columns(first: &str) {
    header(&[first, "`#[captures]`", "× regex", "`regex!`, × regex", "× our `find_iter`"]);
}

pub fn run() {
    of_rebar();
    let Some(book) = prose() else { return };
    let (code, log) = (source_code().into_bytes(), access_log().into_bytes());
    let [tokens] = include!(concat!(env!("OUT_DIR"), "/tokens.rs"));
    let rows = [
        ("88 tokens in one alternation, on code", tokens, vec![&code[..200_000]]),
        (
            "two names in a row, in the book",
            capturer!(r"([A-Z][a-z]+) ([A-Z][a-z]+)"),
            vec![&book[..]],
        ),
        ("every pair of words", capturer!(r"(\w+)\s+(\w+)"), vec![&book[..]]),
        ("a time of day, in a log", capturer!(r"([0-9]{2}):([0-9]{2}):([0-9]{2})"), vec![&log[..]]),
        (
            "the fields of each line of it",
            capturer!(
                r#"^(\S+) \S+ (\S+) \[([^\]]+)\] "(\w+) (\S+) HTTP/[\d.]+" (\d{3}) (\d+|-)$"#
            ),
            lines(&log),
        ),
        ("fields that overlap", capturer!(r"^(.*?) (.*)/(.*) (\d+)$"), lines(&log)),
        (
            "wide gaps, with no tagged DFA",
            capturer!(r"(.{0,200})GET (.{0,200}) (\d+)"),
            lines(&log),
        ),
    ];
    columns("work");
    for (name, capturer, haystacks) in &rows {
        race(name, capturer, &capturer.pattern.regex(), haystacks);
    }
}

fn of_rebar() {
    let capturers: &[Capturer] = &include!(concat!(env!("OUT_DIR"), "/rebar_captures.rs"));
    let Some(folder) = rebar_definitions::folder().filter(|_| !capturers.is_empty()) else {
        return println!(
            "Set AUTOMATA_BENCH_REBAR to rebar's folder `benchmarks`, and build again.\n"
        );
    };
    columns("benchmark");
    let mut ratios = Vec::new();
    for (definition, capturer) in rebar_definitions::read_all(&folder, true).iter().zip(capturers) {
        let haystack = rebar_haystacks::read(&folder, &definition.entry["haystack"]);
        let is_by_line = definition.model == Model::GroupsByLine;
        let haystacks = if is_by_line { lines(&haystack.bytes) } else { vec![&haystack.bytes[..]] };
        if haystack.is_original {
            let count: u64 = haystacks.iter().map(|one| (capturer.by_attribute)(one)).sum();
            assert_eq!(count, stated_count(definition, "rust/regex"), "{}", definition.name);
        }
        let name =
            format!("{}{}", definition.name, if haystack.is_original { "" } else { " (stand-in)" });
        ratios.push(race(&name, capturer, &regex_for(definition), &haystacks));
    }
    println!();
    for (route, name) in ["`#[captures]`", "`regex!`"].iter().enumerate() {
        let own: Vec<f64> = ratios.iter().map(|both| both[route]).collect();
        let worst = own.iter().copied().fold(f64::INFINITY, f64::min);
        println!(
            "{} rows by {name}: geometric mean {:.2}×, worst {worst:.2}×.",
            own.len(),
            geometric_mean(&own)
        );
    }
    println!();
}
