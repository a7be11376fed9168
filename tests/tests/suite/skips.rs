//! The prefilters that pass over long stretches, with matches at every distance from their blocks.

use automata_codegen::internal::summarize;
use automata_macros::search;
use fastrand::Rng;

use crate::support::compile;

/// Sets `pieces` apart by up to 900 bytes of one of `fillers`.
fn haystack(rng: &mut Rng, pieces: &[&str], fillers: &[&str]) -> String {
    let mut haystack = String::new();
    for _ in 0..rng.usize(..5) {
        let filler = fillers[rng.usize(..fillers.len())];
        haystack += &filler.repeat(rng.usize(..900) / filler.len());
        haystack += pieces[rng.usize(..pieces.len())];
    }
    haystack
}

macro_rules! assert_finds_as_regex {
    ($pattern:literal, $loop_name:literal, $pieces:expr, $fillers:expr) => {{
        let machine = &compile(&format!("search M = {:?};", $pattern))[0];
        assert!(summarize(machine).loops.contains(&$loop_name), "{}", $pattern);
        let (ours, oracle) = (search!($pattern), regex::Regex::new($pattern).unwrap());
        let mut rng = Rng::with_seed(1);
        let mut matches = 0;
        for _ in 0..400 {
            let text = haystack(&mut rng, &$pieces, &$fillers);
            let expected: Vec<_> = oracle.find_iter(&text).map(|found| found.range()).collect();
            assert_eq!(ours.find_iter(&text).collect::<Vec<_>>(), expected, "{text}");
            assert_eq!(ours.is_match(&text), !expected.is_empty(), "{text}");
            matches += expected.len();
        }
        assert!(matches > 50, "{}", $pattern);
    }};
}

#[test]
fn a_start_is_found_far_before_its_window() {
    assert_finds_as_regex!(
        r"=[A-Z]+[a-z]-http",
        "reversed",
        ["=", "=Aa-http", "a-http"],
        ["A", "a-http"]
    );
    assert_finds_as_regex!(
        r"\w+\s+é?Quiz",
        "reversed",
        [" Quiz", "я\u{2003}éQuiz", "Quiz"],
        ["я", "a", " ", "-"]
    );
}

#[test]
fn stretches_without_a_needed_byte_are_passed_over() {
    assert_finds_as_regex!(r"e[a-z]?", "first-byte", ["e", "ee", "ex"], ["x", "я"]);
    assert_finds_as_regex!(r"a@+b|c@d", "window", ["a@b", "c@d", "@", "a@"], ["a", "cd"]);
    assert_finds_as_regex!(r"(?m)^.b?$", "leading-run", ["\n", "\nя\n", "\nab"], ["я", "a"]);
}

#[test]
fn text_beyond_ascii_is_tried_by_stretches() {
    assert_finds_as_regex!(r"\d+", "window", ["7", "٣", "７"], ["中", "ع", "я", " "]);
    assert_finds_as_regex!(r"\p{Lu}{2}", "window", ["Я", "ЯA", "ÉÉ"], ["中", "я", "a"]);
}
