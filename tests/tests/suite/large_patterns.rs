//! Patterns whose DFA is large, or whose way to a small DFA is.

use automata_codegen::Builder;
use automata_codegen::internal::summarize;
use automata_core::{Budget, Regex, word};
use automata_macros::automata;
use fastrand::Rng;

use crate::support::{compile, dfa, oracle, random_pattern, run_program, whole_oracle};

fn words(rng: &mut Rng, count: usize) -> Vec<String> {
    (0..count).map(|_| (0..rng.usize(4..10)).map(|_| rng.lowercase()).collect()).collect()
}

/// Compiles a searcher to a program of its own, and checks its matches in one haystack.
fn assert_finds_as_regex(pattern: &str, haystack: &str) {
    let source = Builder::new().spec(format!("search M = {pattern:?};")).to_source().unwrap();
    let main = format!(
        "fn main() {{ print!(\"{{:?}}\", M.find_iter({haystack:?}).collect::<Vec<_>>()); }}"
    );
    let printed = run_program(tempfile::tempdir().unwrap().path(), &(source + &main));
    let regex = oracle(pattern, false);
    let expected: Vec<_> =
        regex.find_iter(haystack.as_bytes()).map(|found| found.range()).collect();
    assert!(expected.len() > 5);
    assert_eq!(printed, format!("{expected:?}"));
}

#[test]
fn a_list_of_words_takes_the_space_of_a_trie() {
    for count in [2_663, 40_000] {
        let mut rng = Rng::with_seed(1);
        let listed = words(&mut rng, count);
        let pattern = listed.join("|");
        let summary = summarize(&compile(&format!("search M = {pattern:?};"))[0]);
        // A trie takes a letter and a pointer of four bytes for each letter.
        assert!(summary.table_bytes < 5 * pattern.len(), "{} bytes", summary.table_bytes);
        assert!(!summary.loops.contains(&"pike"));
        let mixed = listed.iter().step_by(count / 50).zip(words(&mut rng, 50));
        let haystack: String = mixed.map(|(listed, other)| format!("{other}{listed} ")).collect();
        assert_finds_as_regex(&pattern, &haystack);
    }
}

#[test]
fn a_hundred_rules_with_gaps_make_one_searcher() {
    let mut rng = Rng::with_seed(2);
    let names = words(&mut rng, 100);
    let rule =
        |name| format!(r"[\w.-]{{0,50}}?(?:{name})[ \t\w.-]{{0,20}}[=:]\s{{0,5}}([a-z0-9]{{32}})");
    let pattern = format!("(?i){}", names.iter().map(rule).collect::<Vec<_>>().join("|"));
    let line = |name: &String| {
        format!("let my_{}_key = {};\n", name.to_uppercase(), "7f".repeat(rng.usize(15..18)))
    };
    assert_finds_as_regex(&pattern, &names.iter().step_by(4).map(line).collect::<String>());
}

/// On these the backtracker runs out of steps or of stack, and the Pike VM must take over.
#[test]
fn the_backtracker_gives_way_without_changing_an_answer() {
    automata! {
        search Steps = "(?:a|aa|é)+.{0,60}?(?:a*b){3}x.{20}|a{7}c";
        search Stack = "(?:ab|a|b)*a.{16}c";
    }
    let steps = oracle("(?:a|aa|é)+.{0,60}?(?:a*b){3}x.{20}|a{7}c", false);
    let stack = oracle("(?:ab|a|b)*a.{16}c", false);
    let mut rng = Rng::with_seed(3);
    for _ in 0..40 {
        let pieces = ["a", "a", "a", "a", "a", "ab", "ab", "b", "bx", "c", "é"];
        let kinds = rng.usize(6..=pieces.len());
        let mut text: String = (0..rng.usize(..400)).map(|_| pieces[rng.usize(..kinds)]).collect();
        text += ["c", "bbbx", ""][rng.usize(..3)];
        text += &"a".repeat(rng.usize(..30));
        let spans = |regex: &regex::bytes::Regex| -> Vec<_> {
            regex.find_iter(text.as_bytes()).map(|found| found.range()).collect()
        };
        assert_eq!(Steps.find_iter(&text).collect::<Vec<_>>(), spans(&steps), "{text}");
        assert_eq!(Stack.find_iter(&text).collect::<Vec<_>>(), spans(&stack), "{text}");
    }
}

#[test]
fn a_small_dfa_is_built_however_large_the_subsets() {
    let names = [
        "alpha", "bravo", "charlie", "delta", "echo", "foxtrot", "golf", "hotel", "india", "juliet",
    ];
    let branches = names.map(|name| format!(r".*\.{name}\.com/.*"));
    let joined =
        format!("dfa M = {};", branches.each_ref().map(|one| format!("{one:?}")).join(" | "));
    assert_eq!(dfa(&branches.join("|")).state_count(), compile(&joined)[0].dimensions().0);
    assert_eq!(dfa("[ac]{0,15}a[ac]{0,15}").state_count(), 152);
}

/// Pruning starts at half the budget, so a small budget prunes from nearly the first state.
#[test]
fn pruning_subsets_keeps_the_language() {
    let mut rng = Rng::with_seed(4);
    let atoms = ["a", "b", "c", "[ab]", ".*", "[ac]{0,4}", "b{2,3}", "(?:)", r"\b", "$"];
    let mut compared = 0;
    for _ in 0..300 {
        let pattern: String = (0..3).map(|_| random_pattern(&mut rng, &atoms, 2)).collect();
        let regex = Regex::new(&pattern).unwrap();
        let Some(pruned) =
            [8, 16, 32, 64].iter().find_map(|&states| regex.to_dfa(Budget::states(states)).ok())
        else {
            continue;
        };
        assert_eq!(pruned.state_count(), dfa(&pattern).state_count(), "{pattern}");
        let oracle = whole_oracle(&pattern, false);
        for _ in 0..100 {
            let text: String = (0..rng.usize(..10))
                .map(|_| rng.choice("aabbc ".chars().collect::<Vec<_>>()).unwrap())
                .collect();
            assert_eq!(
                pruned.accepts(&word(&text)),
                oracle.is_match(text.as_bytes()),
                "{pattern} on {text:?}"
            );
        }
        compared += 1;
    }
    assert!(compared > 200);
}

#[test]
fn a_refusal_names_its_cause_and_a_way_out() {
    let branches: Vec<_> = ('a'..='r').map(|letter| format!(".*{letter}.*{letter}x")).collect();
    let cases = [
        (
            r#"dfa M = ".*a.{30}";"#.into(),
            "a counted repeat that can start at many places",
            "`search`",
        ),
        (format!("dfa M = {:?};", branches.join("|")), "open-ended branches", "`search`"),
        (r#"dfa M = "a{70000}";"#.into(), "that long", "`search`"),
        (
            r#"#[backend(table)] search M = ".*a.{30}";"#.into(),
            "a counted repeat",
            "without `#[backend]`",
        ),
        (
            r#"search M = "a.{0,90000}b";"#.into(),
            "bytes of stack, over the limit",
            "lower the counts",
        ),
    ];
    for (spec, cause, way_out) in cases {
        let message = Builder::new().spec(&spec).to_source().unwrap_err().to_string();
        assert!(message.contains(cause) && message.contains(way_out), "{spec}: {message}");
    }
}
