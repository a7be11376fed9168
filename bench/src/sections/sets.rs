//! Many patterns at once, beside the regex crate's `RegexSet`, a loop of its `Regex`, and Hyperscan.

use std::hint::black_box;

use automata_regex::{Regex, RegexSet};
use regex::bytes::{RegexBuilder, RegexSetBuilder};

use crate::inputs::{LOWER, chars, pick};
use crate::race::{Race, Times, header, mix};
use crate::user_crate::{Edit, Profile, UserCrate, our_crate};
use crate::{rebar_haystacks, uap_core};

include!(concat!(env!("OUT_DIR"), "/sets.rs"));

const ROUNDS: usize = 5;
const FILE_BYTES: usize = 16_000;
const FILES: usize = 128;
/// Room for the regex crate's program, and for its lazy DFA.
const ROOM: usize = 1 << 28;

/// Real source code in pieces, of which every eighth has a secret.
fn source_files() -> Vec<String> {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut sources = rebar_haystacks::stand_in("rust-src");
    sources.retain(u8::is_ascii);
    let pieces = sources.chunks(FILE_BYTES).step_by(3).take(FILES);
    let mut files: Vec<String> =
        pieces.map(|piece| String::from_utf8_lossy(piece).into()).collect();
    for file in files.iter_mut().step_by(8) {
        let secret = format!("let airbase_key = \"{}\";\n", chars(&mut rng, LOWER, 20..=20));
        file.insert_str(rng.usize(..file.len()), &secret);
    }
    files
}

fn paths() -> Vec<String> {
    let mut rng = fastrand::Rng::with_seed(1);
    let path = |_| {
        let (name, id) = (chars(&mut rng, LOWER, 3..=10), rng.u32(..100_000));
        let resource = pick(
            &mut rng,
            &["users", "teams", "projects", "issues", "orders", "invoices", "carts"],
        );
        match rng.usize(..8) {
            0 => format!("/api/v1/{resource}"),
            1 | 2 => format!("/api/v2/{resource}/{id}"),
            3 => format!("/api/v1/{resource}/{id}/comments"),
            4 => format!("/api/v1/{resource}/{id}/files/{name}.txt"),
            5 => format!("/static/{name}.css"),
            6 => format!("/en/docs/{name}"),
            _ => pick(&mut rng, &["/", "/health", "/login", "/favicon.ico"]).into(),
        }
    };
    (0..5_000).map(path).collect()
}

/// The regex crate in its ASCII mode, in which it is quickest.
fn ascii_regex(pattern: &str) -> regex::bytes::Regex {
    RegexBuilder::new(pattern).unicode(false).size_limit(ROOM).dfa_size_limit(ROOM).build().unwrap()
}

fn checksum(haystacks: &[String], answer: impl Fn(&str) -> usize) -> u64 {
    haystacks.iter().fold(0, |sum, haystack| mix(sum, answer(black_box(haystack))))
}

/// Hyperscan joins the race if it is there. Its answers are its own, since it counts each end of a match.
#[cfg_attr(not(has_hyperscan), allow(unused_variables))]
fn run_with_hyperscan<'a>(
    race: Race<'a>,
    patterns: &[&str],
    is_set: bool,
    haystacks: &'a [String],
    expected: u64,
) -> Times {
    #[cfg(has_hyperscan)]
    if let Some(hyperscan) = crate::hyperscan::Hyperscan::of(patterns, is_set) {
        let timed = move || {
            black_box(checksum(haystacks, |haystack| {
                hyperscan.tally(haystack.as_bytes()).matches as usize
            }));
            expected
        };
        return race.against("Hyperscan", timed).run_rounds(ROUNDS);
    }
    race.run_rounds(ROUNDS)
}

fn race_set(set: &RegexSet, haystacks: &[String]) -> Times {
    let their_set = RegexSetBuilder::new(set.patterns())
        .unicode(false)
        .size_limit(ROOM)
        .dfa_size_limit(ROOM)
        .build()
        .unwrap();
    let regexes: Vec<_> = set.patterns().iter().map(|pattern| ascii_regex(pattern)).collect();
    let ours = || {
        checksum(haystacks, |haystack| set.matches(haystack).iter().map(|index| index + 1).sum())
    };
    let by_set =
        |haystack: &str| their_set.matches(haystack.as_bytes()).iter().map(|index| index + 1).sum();
    let by_loop = |haystack: &str| {
        (1..)
            .zip(&regexes)
            .filter(|(_, regex)| regex.is_match(haystack.as_bytes()))
            .map(|pair| pair.0)
            .sum()
    };
    let race = Race::of(ours)
        .against("RegexSet", || checksum(haystacks, by_set))
        .against("loop", || checksum(haystacks, by_loop));
    run_with_hyperscan(race, set.patterns(), true, haystacks, ours())
}

fn race_alternation(haystacks: &[String]) -> Times {
    let regex = ascii_regex(ALTERNATION.as_str());
    let ours = || {
        checksum(haystacks, |haystack| {
            ALTERNATION.find_iter(haystack).map(|found| found.end()).sum()
        })
    };
    let theirs =
        |haystack: &str| regex.find_iter(haystack.as_bytes()).map(|found| found.end()).sum();
    let race = Race::of(ours).against("Regex", || checksum(haystacks, theirs));
    // It takes the rules one by one, which is its best.
    let rules = SCANNER.patterns().iter().enumerate().filter(|(index, _)| index % 4 < 2);
    run_with_hyperscan(
        race,
        &rules.map(|(_, rule)| *rule).collect::<Vec<_>>(),
        false,
        haystacks,
        ours(),
    )
}

pub fn run() {
    header(&["work", "automata", "× the regex crate", "its better way", "× Hyperscan"]);
    let print = |work: &str, haystacks: &[String], times: Times| {
        let (way, ratio) = times.over_best(|name| name != "Hyperscan");
        let has_hyperscan = times.0.iter().any(|time| time.0 == "Hyperscan");
        let hyperscan =
            if has_hyperscan { format!("{:.2}", times.over("Hyperscan")) } else { String::new() };
        let speed = times.throughput(haystacks.iter().map(String::len).sum());
        println!("| {work} | {speed} | {ratio:.1} | {way} | {hyperscan} |");
    };
    let (files, paths) = (source_files(), paths());
    print("200 rules of a secret scanner, on source files", &files, race_set(&SCANNER, &files));
    print("100 of them as one alternation", &files, race_alternation(&files));
    print("36 routes, on short paths", &paths, race_set(&ROUTES, &paths));
    let agents = uap_core::values("test_ua.yaml", "user_agent_string", "---");
    if BROWSERS.is_empty() || agents.is_empty() {
        return println!(
            "\nSet AUTOMATA_BENCH_UAP to uap-core's folder, and build again, for one more row."
        );
    }
    let work = format!("uap-core's {} browser patterns, on its strings", BROWSERS.len());
    print(&work, &agents, race_set(&BROWSERS, &agents));
}

/// The scanner's rules as a set, and as an array that is searched in a loop.
pub fn builds() {
    let root = tempfile::tempdir().unwrap();
    let release_build = |name: &str, rules: String, count: &str| {
        let source = format!(
            "{rules} fn main() {{ let text = std::env::args().collect::<String>(); println!(\"{{}}\", revision() + {count}); }}"
        );
        let user = UserCrate::new(root.path().join(name), &our_crate("automata-regex"), source);
        user.build_after_edit(Profile::Release, Edit::InPlace)
    };
    let rules = SCANNER.patterns();
    let set =
        format!("static RULES: automata_regex::RegexSet = automata_regex::regex_set!{rules:?};");
    let set = release_build("set", set, "RULES.matches(&text).iter().count()");
    let calls: String =
        rules.iter().map(|rule| format!("automata_regex::regex!({rule:?}),")).collect();
    let array = format!("static RULES: &[automata_regex::Regex] = &[{calls}];");
    let array =
        release_build("array", array, "RULES.iter().filter(|rule| rule.is_match(&text)).count()");
    println!(
        "In release, the scanner's set builds in {set:.1} s, and its rules as an array in {array:.1} s."
    );
}
