//! Words, pumping, regexes, diagrams and explanations.

use automata_core::workbench::{self, explain};
use automata_core::{Budget, Error, Limit, Table, word};
use fastrand::Rng;

use crate::support::{all_words, compile, dfa, random_pattern, regex, whole_oracle};

fn table(spec: &str) -> Table {
    Table::clone(compile(spec)[0].source.table.as_ref().unwrap())
}

#[test]
fn words_counts_and_pumping_agree_with_brute_force() {
    let (mut rng, budget) = (Rng::with_seed(1), Budget::default());
    for _ in 0..100 {
        let pattern = random_pattern(&mut rng, &["a", "b", "[a-c]"], 3);
        let (dfa, oracle) = (dfa(&pattern), whole_oracle(&pattern, false));
        let is_accepted = |word: &[u64]| {
            oracle.is_match(&word.iter().map(|&symbol| symbol as u8).collect::<Vec<_>>())
        };
        let expected: Vec<_> =
            all_words(&word("abc"), 5).into_iter().filter(|word| is_accepted(word)).collect();
        let listed =
            workbench::words(&dfa, budget).map(Result::unwrap).take_while(|word| word.len() <= 5);
        assert_eq!(listed.collect::<Vec<_>>(), expected, "{pattern}");
        for length in 0..=5 {
            let count = expected.iter().filter(|word| word.len() == length).count();
            assert_eq!(workbench::count_words(&dfa, length, budget), Ok(count.into()), "{pattern}");
        }
        for word in expected.iter().filter(|word| word.len() >= dfa.state_count()) {
            let workbench::Pumping { x, y, z } = workbench::pump(&dfa, word).unwrap();
            assert!(
                !y.is_empty()
                    && x.len() + y.len() <= dfa.state_count()
                    && [x, y, z].concat() == *word
            );
            assert!(
                (0..4).all(|turns| is_accepted(&[x, &y.repeat(turns), z].concat())),
                "{pattern}"
            );
        }
    }
}

#[test]
fn a_machines_regex_is_the_same_language() {
    let mut rng = Rng::with_seed(2);
    let atoms = [
        "a",
        "b",
        "[ab]",
        ".",
        r"\\",
        r"\n",
        r"[\^\-\]&~]",
        r"\*/",
        "\"",
        "<",
        r"\|",
        "[^a]",
        r"\d",
        "é",
        " ",
        r"\x00",
        "#",
    ];
    for round in 0..400 {
        let over_bytes = round % 4 == 0;
        let pattern =
            random_pattern(&mut rng, &atoms[..if round % 2 == 1 { 3 } else { atoms.len() }], 3);
        let machine = regex(&pattern, over_bytes).to_dfa(Budget::default()).unwrap();
        let printed = workbench::to_regex(&machine, Budget::default()).unwrap();
        assert!(regex::bytes::Regex::new(&printed).is_ok(), "{printed}");
        assert_eq!(
            regex(&printed, over_bytes).to_dfa(Budget::default()).unwrap(),
            machine,
            "{pattern} became {printed}"
        );
    }
}

#[test]
fn regexes_are_simple_enough_to_read() {
    let cases = [
        ("(0|1)*1(0|1)(0|1)", "[01]*1[01]{2}"),
        ("aa*", "a+"),
        ("a{1,300}", "a{1,300}"),
        (r"[\w.]\w*", r"[\w.]\w*"),
        ("", "()"),
        ("a^", r"[^\s\S]"),
    ];
    for (pattern, simple) in cases {
        assert_eq!(workbench::to_regex(&dfa(pattern), Budget::default()).unwrap(), simple);
    }
}

#[test]
fn explanations_use_the_tables_own_names() {
    let nfa = table("nfa M { start P; accept R; P: 'a' => P | Q, epsilon => R; Q: 'b' => R; }");
    let subsets = explain::subsets(&nfa).unwrap();
    assert!(
        subsets.contains("→*{P,R}    {P,Q,R}  ∅\n")
            && subsets.ends_with("4 subsets are reached.\n"),
        "{subsets}"
    );
    assert!(
        explain::equations(&nfa).unwrap().contains("  P = a P | a Q | R\n  Q = b R\n  R = ε\n")
    );

    let dfa = table("dfa M { start A; accept C; A: _ => B; B: _ => C; C: _ => C; Twin: _ => C; }");
    let partitions = explain::partitions(&dfa).unwrap();
    assert!(partitions.starts_with("Twin is unreachable"));
    assert!(partitions.contains("0-equivalence, 2 classes: {A,B,Twin} {C}\n1-equivalence, 3 classes: {A} {B,Twin} {C}\n\n"), "{partitions}");
    assert!(
        explain::pairs(&dfa)
            .unwrap()
            .contains("B     \"a\"\nC     \"\"   \"\"\nTwin  \"a\"  =   \"\"\n")
    );

    let mealy = table("mealy M { start A; A: X => B / Y; B: X => C / Y; C: X => A / Z; }");
    assert!(explain::pairs(&mealy).unwrap().contains("B  [X, X]\nC  [X]     [X]\n"));
}

#[test]
fn a_large_machine_is_not_explained() {
    let large = regex("[01]*1[01]{9}", false).to_table(Budget::default()).unwrap();
    for work in [explain::subsets, explain::partitions, explain::pairs] {
        assert!(matches!(work(&large), Err(Error::TooLarge(Limit::Readable(_)))));
    }
    assert!(explain::equations(&Table::from_dfa(&dfa("[01]*1[01]{5}"))).is_err());
}

#[test]
fn an_nfa_keeps_its_language_without_empty_moves() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..100 {
        let pattern = random_pattern(&mut rng, &["a", "b", "[bc]"], 3);
        let table = regex(&pattern, false)
            .to_table(Budget::default())
            .unwrap()
            .without_empty_moves(Budget::default())
            .unwrap();
        assert!(table.rows.iter().flat_map(|row| &row.arms).all(|arm| arm.on.is_some()));
        assert_eq!(
            table.with_dead_state().to_dfa(Budget::default()).unwrap(),
            dfa(&pattern),
            "{pattern}"
        );
    }
}
