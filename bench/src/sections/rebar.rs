//! rebar's curated searches, beside the regex crate and Hyperscan.

use std::hint::black_box;

use regex_automata::meta;
use regex_automata::util::syntax;

use crate::race::{Race, Times, geometric_mean, header};
use crate::rebar_definitions::{self, Definition, Model, text};
use crate::rebar_haystacks::{self, Haystack};
use crate::searcher::{Searcher, Tally, count_lines, lines};

pub fn run() {
    #[allow(unused_imports, reason = "the list is empty without rebar's folder")]
    use crate::searcher::{library_searcher, searcher};
    let searchers: &[[Searcher; 2]] = &include!(concat!(env!("OUT_DIR"), "/rebar.rs"));
    let Some(folder) = rebar_definitions::folder().filter(|_| !searchers.is_empty()) else {
        return println!(
            "Set AUTOMATA_BENCH_REBAR to rebar's folder `benchmarks`, and build again."
        );
    };
    header(&["benchmark", "`regex!`", "× regex", "× Hyperscan", "`search!` × regex"]);
    let (mut over_regex, mut over_hyperscan, mut alone_over_regex) =
        (Vec::new(), Vec::new(), Vec::new());
    for (definition, [searcher, alone]) in
        rebar_definitions::read_all(&folder, false).iter().zip(searchers)
    {
        let haystack = rebar_haystacks::read(&folder, &definition.entry["haystack"]);
        let times = race(definition, searcher, &haystack);
        let alone = race(definition, alone, &haystack).over("regex");
        let hyperscan = (times.0.len() > 2).then(|| times.over("Hyperscan"));
        println!(
            "| {}{} | {} | {:.2} | {} | {alone:.2} |",
            definition.name,
            if haystack.is_original { "" } else { " (stand-in)" },
            times.throughput(haystack.bytes.len()),
            times.over("regex"),
            hyperscan.map_or(String::new(), |ratio| format!("{ratio:.2}"))
        );
        over_regex.push(times.over("regex"));
        over_hyperscan.extend(hyperscan);
        alone_over_regex.push(alone);
    }
    println!();
    for (peer, ratios) in [
        ("regex", over_regex),
        ("Hyperscan", over_hyperscan),
        ("regex, by `search!`", alone_over_regex),
    ] {
        let Some(worst) = ratios.iter().copied().reduce(f64::min) else { continue };
        let mean = geometric_mean(&ratios);
        println!(
            "{} rows against {peer}: geometric mean {mean:.2}×, worst {worst:.2}×.",
            ratios.len()
        );
    }
}

/// The regex crate's engine as rebar's own runner sets it up, which also takes many patterns.
pub(super) fn regex_for(definition: &Definition) -> meta::Regex {
    let syntax = syntax::Config::new().utf8(false).unicode(definition.is_unicode);
    meta::Regex::builder()
        .syntax(syntax.case_insensitive(definition.ignores_case))
        .configure(meta::Config::new().utf8_empty(false).nfa_size_limit(Some(100 << 20)))
        .build_many(&definition.patterns)
        .unwrap()
}

/// The count that the definition gives for an engine.
pub(super) fn stated_count(definition: &Definition, engine: &str) -> u64 {
    let count = &definition.entry["count"];
    let is_for_engine = |entry: &&toml::Value| {
        regex::Regex::new(&format!("^(?:{})$", text(entry, "engine").unwrap()))
            .unwrap()
            .is_match(engine)
    };
    let own = count.as_array().and_then(|counts| counts.iter().find(is_for_engine));
    own.map_or(count, |entry| &entry["count"]).as_integer().unwrap() as u64
}

fn count(
    model: Model,
    haystack: &[u8],
    lines: &[&[u8]],
    tally: impl Fn(&[u8]) -> Tally,
    is_match: impl Fn(&[u8]) -> bool,
) -> u64 {
    match model {
        Model::Matches => tally(black_box(haystack)).matches,
        Model::MatchedBytes => tally(black_box(haystack)).bytes,
        Model::MatchingLines => count_lines(lines, is_match),
        Model::Groups | Model::GroupsByLine => unreachable!("the section `captures` has these"),
    }
}

fn race(definition: &Definition, searcher: &Searcher, haystack: &Haystack) -> Times {
    let (model, bytes, lines) = (definition.model, &haystack.bytes, &lines(&haystack.bytes));
    let ours = || count(model, bytes, lines, searcher.tally, searcher.is_match);
    if haystack.is_original {
        assert_eq!(ours(), stated_count(definition, "rust/regex"), "{}", definition.name);
    }
    let regex = regex_for(definition);
    let tally = |haystack: &[u8]| Tally::of(regex.find_iter(haystack).map(|found| found.range()));
    let race = Race::of(ours)
        .against("regex", || count(model, bytes, lines, tally, |line| regex.is_match(line)));

    #[cfg(has_hyperscan)]
    if definition.entry["engines"].as_array().unwrap().contains(&"hyperscan".into())
        && let Some(hyperscan) = crate::hyperscan::Hyperscan::compile(definition)
    {
        let tally = |haystack: &[u8]| hyperscan.tally(haystack);
        let theirs = || count(model, bytes, lines, tally, |line| tally(line).matches > 0);
        if haystack.is_original {
            assert_eq!(theirs(), stated_count(definition, "hyperscan"), "{}", definition.name);
        }
        // It reports overlapping matches, so its count is its own and has been checked above.
        let expected = ours();
        let timed = || {
            black_box(theirs());
            expected
        };
        return race.against("Hyperscan", timed).run();
    }
    race.run()
}
