//! The time to build a crate that uses the macros.

use std::path::Path;

use crate::race::{ROUNDS, header, median};
use crate::user_crate::{Edit, Profile, UserCrate, our_crate};

/// One a line, written for this benchmark in the manner of real programs.
const EVERYDAY_PATTERNS: &str = include_str!("../../everyday-patterns.txt");
const LOGOS: &str = "logos = \"0.16\"";

const SQL_KEYWORDS: &str = "add all alter and any as asc begin between by cascade case cast check \
    column commit constraint create cross database default delete desc distinct drop else end \
    except exists false foreign from full grant group having if in index inner insert intersect \
    into is join key left like limit not null offset on or order outer primary references right \
    rollback select set table then true union unique update using values view when where";

pub fn run() {
    let root = tempfile::tempdir().unwrap();
    searchers(root.path());
    header(&["build", "automata", "× logos"]);
    keyword_lexer(root.path());
    recognizers(root.path());
}

/// A program that runs each of `checks` on a text that the compiler cannot see.
fn program(checks: impl Iterator<Item = String>) -> String {
    let counts: String = checks.map(|check| format!("count += usize::from({check});\n")).collect();
    format!(
        "fn main() {{\nlet text = std::env::args().collect::<String>();\n\
         let mut count = revision();\n{counts}println!(\"{{count}}\");\n}}"
    )
}

fn searchers(root: &Path) {
    let each = |check: fn(&str) -> String| program(EVERYDAY_PATTERNS.lines().map(check));
    let ours =
        each(|pattern| format!("automata_macros::search!({pattern:?}).find_iter(&text).count()"));
    let ours = UserCrate::new(root.join("searchers"), &our_crate("automata-macros"), ours);
    let theirs =
        each(|pattern| format!("regex::Regex::new({pattern:?}).unwrap().find_iter(&text).count()"));
    let theirs = UserCrate::new(root.join("regex"), "regex = \"1\"", theirs);
    let [cold_debug, cold_release] =
        [Profile::Debug, Profile::Release].map(|profile| theirs.cold_build(profile));

    header(&["100 everyday patterns", "automata", "the regex crate, cold", "share"]);
    let row = |build: &str, ours: f64, theirs: f64| {
        println!("| {build} | {ours:.2} s | {theirs:.2} s | {:.2} |", ours / theirs);
    };
    row("`search!`, debug", ours.first_debug_build(), cold_debug);
    for (build, edit) in [("an edit", Edit::InPlace), ("an edit that moves them", Edit::AddsLines)]
    {
        let time = ours.build_after_edit(Profile::Debug, edit);
        row(&format!("`search!`, debug, after {build}"), time, cold_debug);
    }
    row("`search!`, release", ours.build_after_edit(Profile::Release, Edit::InPlace), cold_release);

    let library =
        each(|pattern| format!("automata_regex::regex!({pattern:?}).find_iter(&text).count()"));
    let library = UserCrate::new(root.join("library"), &our_crate("automata-regex"), library);
    row("`regex!`, debug", library.first_debug_build(), cold_debug);
    row(
        "`regex!`, debug, after an edit",
        library.build_after_edit(Profile::Debug, Edit::InPlace),
        cold_debug,
    );
    row(
        "`regex!`, release",
        library.build_after_edit(Profile::Release, Edit::InPlace),
        cold_release,
    );
    println!();
    first_matches(root);
}

/// Programs that make each pattern ready and look for its groups once. They print the microseconds.
fn first_matches(root: &Path) {
    // regex-lite has no Unicode classes.
    let patterns: Vec<_> = EVERYDAY_PATTERNS
        .lines()
        .filter(|pattern| regex_lite::Regex::new(pattern).is_ok())
        .collect();
    let libraries = [
        ("automata-regex", "library", our_crate("automata-regex"), "automata_regex::regex!(@)"),
        ("regex", "regex", "regex = \"1\"".into(), "regex::Regex::new(@).unwrap()"),
        ("regex-lite", "lite", "regex-lite = \"0.1\"".into(), "regex_lite::Regex::new(@).unwrap()"),
    ];
    let timed = |checks: String| {
        format!(
            "fn main() {{\nlet text = std::env::args().collect::<String>();\nlet start = std::time::Instant::now();\n\
             {checks}println!(\"{{}}\", start.elapsed().as_secs_f64() * 1e6);\n}}"
        )
    };
    let (empty, _) =
        UserCrate::new(root.join("empty"), "", timed("std::hint::black_box(text);".into()))
            .run_release(0);
    header(&["library", "patterns", "time to the first match of each", "added to the binary"]);
    for (name, folder, dependency, make) in libraries {
        for count in [1, patterns.len()] {
            let check = |pattern: &&str| {
                format!(
                    "std::hint::black_box({}.captures(&text));\n",
                    make.replace('@', &format!("{pattern:?}"))
                )
            };
            let source = timed(patterns[..count].iter().map(check).collect());
            let (size, printed) =
                UserCrate::new(root.join(folder), &dependency, source).run_release(ROUNDS);
            let time = median(printed.iter().map(|line| line.trim().parse().unwrap()).collect());
            println!("| {name} | {count} | {time:.1} µs | {} kB |", (size - empty) / 1000);
        }
    }
    println!();
}

fn against_logos(build: &str, [ours, theirs]: [f64; 2]) {
    println!("| {build} | {ours:.2} s | {:.2} |", theirs / ours);
}

fn keyword_lexer(root: &Path) {
    let keywords: Vec<_> = SQL_KEYWORDS.split(' ').map(|word| format!("(?i){word}")).collect();
    assert_eq!(keywords.len(), 73);
    let others =
        [r"[_\p{XID_Start}]\p{XID_Continue}*", r"[0-9]+(\.[0-9]+)?", "'[^']*'", "[-+*/=<>(),;.]"];
    let (mut rules, mut variants) = (String::new(), String::new());
    for (index, pattern) in keywords.iter().map(String::as_str).chain(others).enumerate() {
        rules += &format!("T{index} = {pattern:?};\n");
        variants += &format!("#[regex({pattern:?}, priority = {})] T{index},\n", 100 - index);
    }
    let sum = |tokens: &str| program([format!("{tokens}.sum::<usize>()")].into_iter());
    let ours = format!(
        "automata_macros::automata! {{ lexer Token {{ skip r\"[ \\t\\n]+\"; {rules} }} }}\n{}",
        sum("Token::lex(&text).flatten().map(|token| token.0 as usize)")
    );
    let theirs = format!(
        "#[derive(logos::Logos)] #[logos(skip r\"[ \\t\\n]+\")] enum Token {{ {variants} }}\n{}",
        sum("<Token as logos::Logos>::lexer(&text).flatten().map(|token| token as usize)")
    );
    let users = [
        UserCrate::new(root.join("ours"), &our_crate("automata-macros"), ours),
        UserCrate::new(root.join("logos"), LOGOS, theirs),
    ];
    for (build, profile) in
        [("debug, after an edit", Profile::Debug), ("release", Profile::Release)]
    {
        let times = users.each_ref().map(|user| user.build_after_edit(profile, Edit::AddsLines));
        against_logos(&format!("a lexer of 73 keywords in any case, {build}"), times);
    }
}

fn ascii_patterns(count: usize) -> Vec<String> {
    let shapes = [
        "[A-Za-z_][A-Za-z0-9_]*",
        r"[a-z0-9._]+@[a-z0-9]+\.[a-z]{2,6}",
        "[0-9]{4}-[0-9]{2}-[0-9]{2}",
        r"-?[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?",
        "#[0-9a-f]{6}",
        "GET|POST|PUT|DELETE",
        r"([0-9]{1,3}\.){3}[0-9]{1,3}",
        "([01][0-9]|2[0-3]):[0-5][0-9]",
        r"v[0-9]+\.[0-9]+\.[0-9]+(-[a-z]+)?",
        "'[^']*'",
    ];
    (0..count).map(|index| format!("({})|={index}", shapes[index % shapes.len()])).collect()
}

/// The same recognizers by `dfa!` and by logos.
fn recognizer_users(root: &Path, patterns: &[String]) -> [UserCrate; 2] {
    let by_dfa = |pattern| format!("automata_macros::dfa!({pattern:?}).accepts(&text)");
    let by_logos = |pattern| {
        format!(
            "{{ #[derive(logos::Logos)] enum T {{ #[regex({pattern:?})] A }} \
             <T as logos::Logos>::lexer(&text).next().is_some() }}"
        )
    };
    let ours = program(patterns.iter().map(by_dfa));
    [
        UserCrate::new(root.join("ours"), &our_crate("automata-macros"), ours),
        UserCrate::new(root.join("logos"), LOGOS, program(patterns.iter().map(by_logos))),
    ]
}

fn recognizers(root: &Path) {
    let users = recognizer_users(root, &ascii_patterns(100));
    let times = users.each_ref().map(|user| user.build_after_edit(Profile::Debug, Edit::AddsLines));
    against_logos("100 `dfa!` calls, debug, after an edit", times);
    against_logos("100 `dfa!` calls, debug", users.map(|user| user.first_debug_build()));
    let users = recognizer_users(root, &ascii_patterns(1));
    let [by_dfa, by_logos] = users.map(|user| user.cold_build(Profile::Debug));
    against_logos("one `dfa!` call, debug, cold", [by_dfa, by_logos]);
    let check = |pattern| format!("automata_regex::regex!({pattern:?}).is_match(&text)");
    let source = program(ascii_patterns(1).iter().map(check));
    let user = UserCrate::new(root.join("library"), &our_crate("automata-regex"), source);
    against_logos("one `regex!` call, debug, cold", [user.cold_build(Profile::Debug), by_logos]);
}
