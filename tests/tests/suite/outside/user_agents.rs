//! The patterns of uap-core, which real programs run on user-agent strings.

use std::fmt::Write;

use automata_codegen::Builder;
use fastrand::Rng;
use regex::Regex;

use super::folder;
use crate::support::run_program;

const LARGEST_SOURCE: usize = 300_000;
const SAMPLE: usize = 150;

/// Prints a line for each machine, with the spans of its matches and their groups in each string that has any.
const RUNNER: &str = r#"
type Span = std::ops::Range<usize>;
macro_rules! report {
    ($machine:ident) => {
        report(
            |text| $machine.find_iter(text).collect(),
            |text| $machine.is_match(text),
            |text| $machine.captures_iter(text).flat_map(|found| (0..found.len()).map(move |index| found.span(index))).collect(),
        )
    };
}
fn report(find_all: fn(&str) -> Vec<Span>, is_match: fn(&str) -> bool, groups: fn(&str) -> Vec<Option<Span>>) {
    for (index, agent) in AGENTS.iter().enumerate() {
        let spans = find_all(agent);
        assert_eq!(is_match(agent), !spans.is_empty());
        if !spans.is_empty() { print!("{index}: {spans:?} {:?} ", groups(agent)); } else { assert!(groups(agent).is_empty()); }
    }
    println!();
}
"#;

/// The keys and quoted values of a YAML file, which here never span lines.
fn entries(file: &str) -> Vec<(String, String)> {
    let text = std::fs::read_to_string(folder("data/uap-core").join(file)).unwrap();
    let entry = Regex::new(r#"(?m)^[ -]*(\w+): *(?:'((?:[^'\n]|'')*)'|"([^"\\\n]*)")"#).unwrap();
    let pair = |found: regex::Captures<'_>| match found.get(2) {
        Some(value) => (found[1].into(), value.as_str().replace("''", "'")),
        None => (found[1].into(), found[3].into()),
    };
    entry.captures_iter(&text).map(pair).collect()
}

pub(super) fn patterns() -> Vec<String> {
    let mut patterns: Vec<String> = Vec::new();
    for (key, value) in entries("regexes.yaml") {
        match &*key {
            "regex" => patterns.push(value),
            "regex_flag" => patterns.last_mut().unwrap().insert_str(0, &format!("(?{value})")),
            _ => {}
        }
    }
    assert_eq!(patterns.len(), 1_270);
    patterns
}

pub(super) fn agents() -> Vec<String> {
    let strings =
        entries("test_ua.yaml").into_iter().filter(|entry| entry.0 == "user_agent_string");
    strings.map(|entry| entry.1).collect()
}

fn source_of(attributes: &str, name: &str, pattern: &str) -> String {
    let source =
        Builder::new().spec(format!("{attributes} search {name} = {pattern:?};")).to_source();
    source.unwrap_or_else(|error| panic!("{pattern}\n{error}"))
}

#[test]
#[ignore = "needs AUTOMATA_TEST_DATA"]
fn every_pattern_compiles_to_modest_source() {
    let mut sizes: Vec<_> =
        patterns().into_iter().map(|one| (source_of("", "M", &one).len(), one)).collect();
    sizes.sort();
    let (median, largest) = (&sizes[sizes.len() / 2], &sizes[sizes.len() - 1]);
    println!("uap-core: {} bytes of source at the median, {} at most", median.0, largest.0);
    assert!(largest.0 <= LARGEST_SOURCE, "{largest:?}");
}

#[test]
#[ignore = "needs AUTOMATA_TEST_DATA"]
fn every_pattern_compiles_with_its_groups() {
    for pattern in patterns() {
        assert!(source_of("#[captures]", "M", &pattern).contains("MCaptures"));
    }
}

#[test]
#[ignore = "needs AUTOMATA_TEST_DATA"]
fn a_sample_finds_what_the_regex_crate_does() {
    let agents = agents();
    let sample = Rng::with_seed(1).choose_multiple(patterns(), SAMPLE);
    let mut program = format!("const AGENTS: &[&str] = &{agents:?};{RUNNER}");
    let mut main = String::new();
    for (index, pattern) in sample.iter().enumerate() {
        program += &source_of("#[captures]", &format!("M{index}"), pattern);
        writeln!(main, "report!(M{index});").unwrap();
    }
    let printed = run_program(
        tempfile::tempdir().unwrap().path(),
        &format!("{program}fn main() {{ {main} }}"),
    );

    assert_eq!(printed.lines().count(), SAMPLE);
    for (pattern, line) in sample.iter().zip(printed.lines()) {
        let regex = Regex::new(pattern).unwrap();
        let mut expected = String::new();
        for (index, agent) in agents.iter().enumerate().filter(|(_, agent)| regex.is_match(agent)) {
            let spans: Vec<_> = regex.find_iter(agent).map(|found| found.range()).collect();
            let spans_of = |found: regex::Captures<'_>| {
                found.iter().map(|group| Some(group?.range())).collect::<Vec<_>>()
            };
            let groups: Vec<_> = regex.captures_iter(agent).flat_map(spans_of).collect();
            write!(expected, "{index}: {spans:?} {groups:?} ").unwrap();
        }
        assert_eq!(line, expected, "{pattern}");
    }
    let matches = printed.matches("..").count();
    println!("uap-core: {SAMPLE} patterns on {} strings, {matches} spans", agents.len());
    assert!(matches > 100);
}
