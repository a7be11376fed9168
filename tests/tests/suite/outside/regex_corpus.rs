//! The regex crate's own search cases, through generated code under every engine.

use std::collections::{BTreeMap, HashMap};
use std::fmt::Write;

use automata_codegen::internal::{Forced, Machine, to_source};
use toml::Value;

use super::{files_under, folder, read_toml};
use crate::support::{compile, run_program};

/// Iterates as the corpus does: within bounds, and if anchored only while matches adjoin.
const RUNNER: &str = r#"
type Span = std::ops::Range<usize>;
fn within(find: &dyn Fn(Span) -> Option<Span>, bounds: Span, is_anchored: bool) -> Vec<Span> {
    let (mut spans, mut at) = (Vec::<Span>::new(), bounds.start);
    while let Some(found) = find(at..bounds.end).filter(|found| !is_anchored || found.start == at) {
        if spans.last().is_some_and(|last| last.end == found.end) {
            at += 1;
        } else {
            at = found.end;
            spans.push(found);
        }
    }
    spans
}
type Groups = Vec<Option<(usize, usize)>>;
#[allow(unused_macros)]
macro_rules! groups {
    ($found:expr) => {{
        let found = $found;
        (0..found.len()).map(|index| found.span(index).map(|span| (span.start, span.end))).collect::<Groups>()
    }};
}
#[allow(dead_code)]
fn check_groups(name: &str, mut found: Vec<Groups>, limit: usize, expected: &[&[Option<(usize, usize)>]]) {
    found.truncate(limit);
    if found == expected { println!("ok") } else { println!("{name}: {found:?}") }
}
#[allow(dead_code)]
fn check(name: &str, mut found: Vec<Span>, limit: usize, expected: &[(usize, usize)]) {
    found.truncate(limit);
    if found.iter().map(|span| (span.start, span.end)).eq(expected.iter().copied()) { println!("ok") } else { println!("{name}: {found:?}") }
}
"#;

fn reason_to_leave_out(case: &Value) -> Option<&'static str> {
    let differs = |key: &str, usual: &[&str]| {
        case.get(key).is_some_and(|value| !usual.contains(&value.as_str().unwrap()))
    };
    [
        (case["regex"].as_array().is_some_and(|patterns| patterns.len() != 1), "not one pattern"),
        (
            differs("match-kind", &["leftmost-first"]) || differs("search-kind", &["leftmost"]),
            "not leftmost-first",
        ),
        (differs("line-terminator", &["\n", r"\n"]), "another line terminator"),
    ]
    .into_iter()
    .find_map(|(applies, reason)| applies.then_some(reason))
}

fn unescape(text: &str) -> Vec<u8> {
    let escape = regex::bytes::Regex::new(r"\\(x[0-9A-Fa-f]{2}|[nrt0\\])").unwrap();
    let byte = |found: &regex::bytes::Captures<'_>| match &found[1] {
        [b'x', digits @ ..] => [u8::from_str_radix(str::from_utf8(digits).unwrap(), 16).unwrap()],
        other => [b"\n\r\t\0\\"[b"nrt0\\".iter().position(|&letter| letter == other[0]).unwrap()]],
    };
    escape.replace_all(text.as_bytes(), byte).into_owned()
}

/// The span of the whole match, in any of the corpus's forms.
fn span(value: &Value) -> (usize, usize) {
    let number = |value: &Value| value.as_integer().unwrap() as usize;
    match value {
        Value::Array(pair) if pair[0].is_integer() => (number(&pair[0]), number(&pair[1])),
        Value::Array(groups) => span(&groups[0]),
        _ => value
            .get("span")
            .or(value.get("spans"))
            .map_or_else(|| (number(&value["start"]), number(&value["end"])), span),
    }
}

/// The cases for regex-lite state where it ignores the Unicode flag: its classes are always ASCII
/// and its dot never is. In the regex crate's syntax, that is the opposite flag.
fn literal(case: &Value, is_for_lite: bool) -> String {
    let flag =
        |key: &str, usual: bool| case.get(key).map_or(usual, |value| value.as_bool().unwrap());
    let pattern =
        case["regex"].as_array().map_or(&case["regex"], |patterns| &patterns[0]).as_str().unwrap();
    let flags = format!(
        "(?{}{})",
        if flag("case-insensitive", false) { "i" } else { "" },
        if flag("unicode", true) != is_for_lite { "u" } else { "-u" }
    );
    if flag("utf8", true) {
        return format!("{:?}", flags + pattern);
    }
    let ascii: String = pattern
        .chars()
        .map(|c| if c.is_ascii() { c.into() } else { format!("\\u{{{:X}}}", u32::from(c)) })
        .collect();
    format!("b\"{}\"", (flags + &ascii).as_bytes().escape_ascii())
}

/// The spans of a match's groups, if the corpus lists them.
fn groups(value: &Value) -> Option<Vec<Option<(usize, usize)>>> {
    let listed = value.get("spans").unwrap_or(value).as_array()?;
    let group = |one: &Value| {
        Some(one).filter(|one| one.as_array().is_none_or(|pair| !pair.is_empty())).map(span)
    };
    (!listed[0].is_integer()).then(|| listed.iter().map(group).collect())
}

struct Case {
    name: String,
    /// As a spec has it.
    pattern: String,
    haystack: Vec<u8>,
    bounds: Option<(usize, usize)>,
    is_anchored: bool,
    limit: i64,
    matches: Vec<Value>,
}

fn cases() -> Vec<Case> {
    let (mut cases, mut left_out) = (Vec::new(), BTreeMap::new());
    for file in files_under(&folder("data/regex-testdata"), "toml") {
        for case in read_toml(&file)["test"].as_array().unwrap() {
            if let Some(reason) = reason_to_leave_out(case) {
                *left_out.entry(reason).or_insert(0) += 1;
                continue;
            }
            let text = case["haystack"].as_str().unwrap();
            cases.push(Case {
                name: format!(
                    "{}/{}",
                    file.file_stem().unwrap().display(),
                    case["name"].as_str().unwrap()
                ),
                pattern: literal(case, file.ends_with("regex-lite.toml")),
                haystack: if case.get("unescape").is_some() { unescape(text) } else { text.into() },
                bounds: case.get("bounds").map(span),
                is_anchored: case.get("anchored").is_some_and(|value| value.as_bool().unwrap()),
                limit: case.get("match-limit").map_or(1 << 30, |limit| limit.as_integer().unwrap()),
                matches: case["matches"].as_array().unwrap().clone(),
            });
        }
    }
    println!("regex corpus: left out {left_out:?}");
    cases
}

/// The patterns and the haystack of each case that lists its patterns.
pub(super) fn set_cases() -> Vec<(Vec<String>, String)> {
    let mut cases = Vec::new();
    for file in files_under(&folder("data/regex-testdata"), "toml") {
        for case in read_toml(&file)["test"].as_array().unwrap() {
            let flags = if case.get("unicode") == Some(&false.into()) { "(?-u)" } else { "" };
            let with_flags = |pattern: &Value| format!("{flags}{}", pattern.as_str().unwrap());
            if let Some(patterns) = case["regex"].as_array() {
                let haystack = case["haystack"].as_str().unwrap();
                cases.push((patterns.iter().map(with_flags).collect(), haystack.into()));
            }
        }
    }
    cases
}

impl Case {
    fn bytes(&self) -> String {
        format!("b\"{}\"", self.haystack.escape_ascii())
    }

    /// The call of an iterator over all matches, if the case is of that plain kind.
    fn iterate(&self, machine: &str, method: &str) -> Option<String> {
        let call = match str::from_utf8(&self.haystack) {
            Ok(text) => format!("{machine}.{method}({text:?})"),
            Err(_) => format!("{machine}.{method}_bytes({})", self.bytes()),
        };
        (self.bounds.is_none() && !self.is_anchored).then_some(call)
    }

    /// The code for the spans of the matches within the bounds.
    fn within(&self, machine: &str) -> String {
        let (start, end) = self.bounds.unwrap_or((0, self.haystack.len()));
        let find = format!("&|span| {machine}.find_in_bytes({}, span)", self.bytes());
        format!("within({find}, {start}..{end}, {}).into_iter()", self.is_anchored)
    }
}

/// Runs one statement for each case, which prints "ok", as planned and then under each of `engines`.
fn run_all(cases: &[Case], attributes: &str, engines: &[Forced], check: fn(&Case, &str) -> String) {
    let (mut spec, mut main, mut machines) = (String::new(), String::new(), HashMap::new());
    for case in cases {
        let fresh = format!("M{}", machines.len());
        let machine = machines.entry(&case.pattern).or_insert_with(|| {
            writeln!(spec, "{attributes} search {fresh} = {};", case.pattern).unwrap();
            fresh
        });
        writeln!(main, "{}", check(case, machine)).unwrap();
    }
    for engine in [None].into_iter().chain(engines.iter().map(Some)) {
        let with_engine = |machine: Machine| match engine {
            Some(&engine) => machine.forced(engine).unwrap(),
            None => machine,
        };
        let machines: Vec<_> = compile(&spec).into_iter().map(with_engine).collect();
        let program = format!("{}{RUNNER}fn main() {{ {main} }}", to_source(&machines).unwrap());
        let printed = run_program(tempfile::tempdir().unwrap().path(), &program);
        let (passed, failed): (Vec<_>, Vec<_>) = printed.lines().partition(|line| *line == "ok");
        println!("forced {engine:?}: {} passed, {} failed", passed.len(), failed.len());
        assert_eq!((failed, passed.len()), (Vec::new(), cases.len()), "{engine:?}");
    }
    assert!(!cases.is_empty());
}

#[test]
#[ignore = "needs AUTOMATA_TEST_DATA"]
fn every_case_in_scope_passes() {
    run_all(&cases(), "", &Forced::ALL, |case, machine| {
        let found = case.iterate(machine, "find_iter").unwrap_or_else(|| case.within(machine));
        let expected: Vec<_> = case.matches.iter().map(span).collect();
        format!("check({:?}, {found}.collect(), {}, &{expected:?});", case.name, case.limit)
    });
}

#[test]
#[ignore = "needs AUTOMATA_TEST_DATA"]
fn every_case_that_lists_groups_gives_them() {
    let mut cases = cases();
    cases.retain(|case| {
        case.matches.first().and_then(groups).is_some_and(|groups| groups.len() > 1)
    });
    run_all(&cases, "#[captures]", &[Forced::Backtracker, Forced::Threads], |case, machine| {
        let found = case.iterate(machine, "captures_iter").unwrap_or_else(|| {
            let groups = format!("{machine}.captures_in_bytes({}, span).unwrap()", case.bytes());
            format!("{}.map(|span| {groups})", case.within(machine))
        });
        let expected: String =
            case.matches.iter().map(|one| format!("&{:?},", groups(one).unwrap())).collect();
        let found = format!("{found}.map(|found| groups!(found)).collect()");
        format!("check_groups({:?}, {found}, {}, &[{expected}]);", case.name, case.limit)
    });
}
