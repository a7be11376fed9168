//! The searches that a lazy DFA makes, on targets that have its cache and on those that do not.

use automata_codegen::internal::{summarize, to_source};
use fastrand::Rng;

use crate::support::{compile, run_program};

/// One for each way in which a search uses the lazy DFA.
const PATTERNS: [&str; 6] = [
    r"[^,\n]{2,30}(?m:$)",
    r"\s\b[a-zé]*$",
    r"\W{3}\b",
    r"(k[a-z]{0,9})+=.{20}a",
    r"k.{0,200}=.{20}",
    r"^(?s:.){0,200}=.{20}",
];
const HAS_VIRTUAL_MEMORY: &str = r#"any(target_pointer_width = "64","#;

#[test]
fn spans_are_the_regex_crates_with_and_without_the_cache() {
    let mut rng = Rng::with_seed(1);
    let pieces = ["k", "a", "abc", "é", "=", " ", ", ", "—", "\n"];
    let haystack: String = (0..3_000).map(|_| pieces[rng.usize(..pieces.len())]).collect();
    let haystack = format!("{haystack} abé");

    let (mut spec, mut main, mut expected) = (String::new(), String::new(), String::new());
    for (index, pattern) in PATTERNS.into_iter().enumerate() {
        spec += &format!("search M{index} = {pattern:?};");
        main += &format!("let spans: Vec<_> = M{index}.find_iter(HAYSTACK).collect();");
        main += &format!("println!(\"{{spans:?}} {{}}\", M{index}.is_match(HAYSTACK));");
        let oracle = regex::Regex::new(pattern).unwrap();
        let spans: Vec<_> = oracle.find_iter(&haystack).map(|found| found.range()).collect();
        assert!(!spans.is_empty(), "{pattern}");
        expected += &format!("{spans:?} true\n");
    }
    let machines = compile(&spec);
    assert!(machines.iter().all(|machine| summarize(machine).cache_bytes > 0));

    let cached = to_source(&machines).unwrap();
    let uncached = cached.replace(HAS_VIRTUAL_MEMORY, &format!("any(), {HAS_VIRTUAL_MEMORY}"));
    assert_ne!(cached, uncached);
    for source in [cached, uncached] {
        let program =
            format!("{source} const HAYSTACK: &str = {haystack:?}; fn main() {{ {main} }}");
        assert_eq!(run_program(tempfile::tempdir().unwrap().path(), &program), expected);
    }
}
