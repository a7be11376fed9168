//! The searches on which a simple design falls far behind: chosen ones, random ones, and long inputs.

use std::collections::HashSet;
use std::hint::black_box;

use crate::inputs::{LOWER, chars, pick, prose, repeated, source_code};
use crate::race::{ROUNDS, Race, Times, geometric_mean, header};
use crate::rebar_definitions;
use crate::searcher::{Searcher, searcher};

const MEGABYTE: usize = 1 << 20;

/// Long runs of a few pieces, each of which nearly matches many patterns.
fn repetitive(length: usize) -> Vec<u8> {
    let pieces =
        ["the the ", "Holmez Watsom ", "aaaaaaaaaaaaaaaaaaaaaaaa", "let e = ", "0000-00\n"];
    repeated(length, |rng| pick(rng, &pieces).repeat(40)).into_bytes()
}

pub fn chosen() {
    let Some(book) = prose() else { return };
    let letters = repeated(MEGABYTE, |rng| chars(rng, LOWER, 1..=60) + "\n") + "Mr Watson";
    let near_misses = "abcXdafYghij".repeat(MEGABYTE / 12);
    let code = source_code();
    let [url, one_rule] = include!(concat!(env!("OUT_DIR"), "/long.rs"));
    let rows = [
        ("anchored at the end", searcher!("[a-z]$"), letters.as_bytes()),
        ("a literal after an open start", searcher!(r"\w+\s+Watson"), letters.as_bytes()),
        ("a counted gap between literals", searcher!(r"Holmes(?:\s*.+\s*){0,8}Street"), &book),
        ("a haystack too long to match", searcher!("^.{300}$"), &[b'a'; 1_000]),
        ("near misses only", searcher!("abcXdefYghij"), near_misses.as_bytes()),
        ("counted Unicode classes", searcher!(r"\w{4}\s\w{7}\s\w{6}"), &book),
        ("a counted gap between common bytes", searcher!(r#""[^"]{0,40}[?!.]""#), &book),
        ("a wide gap", searcher!("Holmes.{0,200}Watson"), &book),
        ("near misses across a gap", searcher!("let.{0,80}=.{0,80};"), &repetitive(MEGABYTE)),
        ("many tries at each match", searcher!(r"[^,\n]{2,30}(?m:$)"), code.as_bytes()),
        ("links, with 1,400 top-level domains", url, &book),
        ("a secret scanner's rule", one_rule, &code.as_bytes()[..100_000]),
    ];
    header(&["kind", "pattern", "× regex"]);
    let print = |kind: &str, searcher: &Searcher, times: Times| {
        let text = searcher.pattern.text;
        let pattern = if text.len() < 40 { format!("`{text}`") } else { String::new() };
        println!("| {kind} | {pattern} | {:.2} |", times.over("regex"));
    };
    for (kind, searcher, haystack) in &rows {
        print(kind, searcher, searcher.race_matches(&searcher.pattern.regex(), haystack, ROUNDS));
    }
    let long_words = searcher!(r"\b\w{20,}\b");
    let times = long_words.race_lines(&long_words.pattern.regex(), &book, ROUNDS);
    print("`is_match` line by line", &long_words, times);
}

/// Races random patterns on four kinds of text, and lists those that fall under half the peer's speed.
pub fn random() {
    const HAYSTACK_BYTES: usize = 100_000;
    let searchers: &[Searcher] = &include!(concat!(env!("OUT_DIR"), "/random.rs"));
    if searchers.is_empty() {
        return println!("Set AUTOMATA_BENCH_SEED to a number, and build again.");
    }
    let Some(book) = prose() else { return };
    let code = source_code().into_bytes();
    let repetitive = repetitive(HAYSTACK_BYTES);
    let Some(rebar) = rebar_definitions::folder() else {
        return println!("Set AUTOMATA_BENCH_REBAR, for its Russian text.");
    };
    let russian = std::fs::read(rebar.join("haystacks/opensubtitles/ru-sampled.txt")).unwrap();
    let texts = [("prose", book), ("code", code), ("repetitive", repetitive), ("Russian", russian)];
    let mut rows = Vec::new();
    for searcher in searchers {
        let regex = searcher.pattern.regex();
        for (kind, text) in &texts {
            let valid = text[..HAYSTACK_BYTES].utf8_chunks().next().unwrap().valid().as_bytes();
            let races = [
                ("find_iter", searcher.race_matches(&regex, valid, 3)),
                ("is_match", searcher.race_lines(&regex, valid, 3)),
            ];
            for (method, times) in races {
                let rest = format!("{kind} | `{method}` | {}", times.throughput(valid.len()));
                rows.push((times.over("regex"), searcher.pattern.text, rest));
            }
        }
    }
    rows.sort_by(|a, b| a.0.total_cmp(&b.0));
    header(&["pattern, at its worst", "text", "method", "automata", "× regex"]);
    let mut shown = HashSet::new();
    for (ratio, pattern, rest) in rows.iter().filter(|row| row.0 < 0.5 && shown.insert(row.1)) {
        println!("| `{}` | {rest} | {ratio:.2} |", pattern.replace('|', "\\|"));
    }
    let ratios: Vec<f64> = rows.iter().map(|row| row.0).collect();
    let under = |bound| ratios.iter().filter(|&&ratio| ratio < bound).count();
    println!(
        "\n{} races: geometric mean {:.2}×, {} under 1×, {} under 0.7×, {} under 0.4×.",
        ratios.len(),
        geometric_mean(&ratios),
        under(1.0),
        under(0.7),
        under(0.4)
    );
}

/// A search that fails on any repetition of `unit`, though only at its end.
struct Case {
    pattern: &'static str,
    unit: &'static str,
    engine: &'static str,
    finds: fn(&[u8]) -> bool,
}

include!(concat!(env!("OUT_DIR"), "/engines.rs"));

pub fn growth() {
    let rows: Vec<_> = CASES.chunk_by(|a, b| a.pattern == b.pattern).collect();
    println!("The time for 500 kB, over the time for 50 kB, with each engine forced.\n");
    header(
        &[&["pattern"][..], &rows[0].iter().map(|case| case.engine).collect::<Vec<_>>()].concat(),
    );
    for cases in rows {
        let growth = |case: &Case| {
            let [short, long] =
                [50_000, 500_000].map(|bytes| case.unit.repeat(bytes / case.unit.len()));
            let find = |haystack: &String| u64::from((case.finds)(black_box(haystack.as_bytes())));
            let times = Race::of(|| find(&short)).against("long", || find(&long)).run_rounds(5);
            format!("{:.1}", times.over("long"))
        };
        let cells: Vec<_> = cases.iter().map(growth).collect();
        println!("| `{}` | {} |", cases[0].pattern.replace('|', "\\|"), cells.join(" | "));
    }
}
