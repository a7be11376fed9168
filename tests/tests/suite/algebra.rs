//! Each operation and decision against brute force over all short words, and the laws between them.

use std::collections::BTreeSet;

use automata_core::{Budget, Dfa, Domain, Regex, Relation, Symbol, SymbolSet, Transducer, word};
use fastrand::Rng;

use crate::support::{all_words, compile, dfa, random_pattern, slow_state_count, whole_oracle};

const LONGEST: usize = 5;

/// A machine, and the regex crate's opinion of the same pattern.
struct Sample {
    pattern: String,
    dfa: Dfa,
    oracle: regex::bytes::Regex,
}

impl Sample {
    fn has(&self, word: &[Symbol]) -> bool {
        self.oracle.is_match(&word.iter().map(|&symbol| symbol as u8).collect::<Vec<_>>())
    }
}

fn samples() -> Vec<Sample> {
    let mut rng = Rng::with_seed(1);
    let sample = |pattern: String| Sample {
        dfa: dfa(&pattern),
        oracle: whole_oracle(&pattern, false),
        pattern,
    };
    (0..80).map(|_| sample(random_pattern(&mut rng, &["a", "b", "c", "[ab]"], 3))).collect()
}

fn abc() -> SymbolSet {
    word("abc").into_iter().collect()
}

fn words(longest: usize) -> Vec<Vec<Symbol>> {
    all_words(&word("abc"), longest)
}

fn check(
    name: &str,
    built: Result<Dfa, automata_core::Error>,
    longest: usize,
    expected: impl Fn(&[Symbol]) -> bool,
) {
    let built = built.unwrap();
    assert_eq!(built.state_count(), slow_state_count(&built), "{name} is not minimal");
    for word in words(longest) {
        assert_eq!(
            built.accepts(&word),
            expected(&word),
            "{name} on {}",
            Domain::Text.quote(&word)
        );
    }
}

fn in_star(sample: &Sample, word: &[Symbol]) -> bool {
    word.is_empty()
        || (1..=word.len()).any(|cut| sample.has(&word[..cut]) && in_star(sample, &word[cut..]))
}

fn edit_distance(a: &[Symbol], b: &[Symbol]) -> usize {
    let mut row: Vec<usize> = (0..=b.len()).collect();
    for x in a {
        let mut next = vec![row[0] + 1];
        (0..b.len()).for_each(|at| {
            next.push((row[at] + usize::from(*x != b[at])).min(row[at + 1] + 1).min(next[at] + 1))
        });
        row = next;
    }
    row[b.len()]
}

#[test]
fn operations_on_two_languages() {
    let budget = Budget::default();
    for pair in samples().windows(2) {
        let (a, b) = (&pair[0], &pair[1]);
        let name = |operation| format!("{} {operation} {}", a.pattern, b.pattern);
        check(&name("|"), a.dfa.union(&b.dfa, budget), LONGEST, |w| a.has(w) || b.has(w));
        check(&name("&"), a.dfa.intersection(&b.dfa, budget), LONGEST, |w| a.has(w) && b.has(w));
        check(&name("-"), a.dfa.difference(&b.dfa, budget), LONGEST, |w| a.has(w) && !b.has(w));
        check(&name("^"), a.dfa.symmetric_difference(&b.dfa, budget), LONGEST, |w| {
            a.has(w) != b.has(w)
        });
        check(&name("then"), a.dfa.concat(&b.dfa, budget), LONGEST, |w| {
            (0..=w.len()).any(|cut| a.has(&w[..cut]) && b.has(&w[cut..]))
        });

        let not = |dfa: &Dfa| dfa.complement(&abc(), budget).unwrap();
        assert_eq!(
            not(&a.dfa.union(&b.dfa, budget).unwrap()),
            not(&a.dfa).intersection(&not(&b.dfa), budget).unwrap()
        );
    }
}

#[test]
fn operations_on_one_language() {
    let budget = Budget::default();
    for a in samples() {
        let name = |operation| format!("{operation} of {}", a.pattern);
        check(&name("complement"), a.dfa.complement(&abc(), budget), LONGEST, |w| !a.has(w));
        check(&name("star"), a.dfa.star(budget), LONGEST, |w| in_star(&a, w));
        check(&name("square"), a.dfa.power(2, budget), LONGEST, |w| {
            (0..=w.len()).any(|cut| a.has(&w[..cut]) && a.has(&w[cut..]))
        });
        check(&name("reverse"), a.dfa.reverse(budget), LONGEST, |w| {
            a.has(&w.iter().rev().copied().collect::<Vec<_>>())
        });
        assert_eq!(a.dfa.reverse(budget).unwrap().reverse(budget).unwrap(), a.dfa);
        // Erasing `c` from each word is the same as erasing it from the pattern.
        let erased = whole_oracle(&a.pattern.replace('c', "()"), false);
        check(&name("erase"), a.dfa.erase(&SymbolSet::single('c'.into()), budget), LONGEST, |w| {
            erased.is_match(&w.iter().map(|&s| s as u8).collect::<Vec<_>>())
        });

        let own: Vec<_> = words(LONGEST).into_iter().filter(|w| a.has(w)).collect();
        for edits in 0..=2 {
            let is_substituted = |w: &[Symbol], v: &[Symbol]| {
                w.len() == v.len() && w.iter().zip(v).filter(|(x, y)| x != y).count() <= edits
            };
            check(&name("hamming"), a.dfa.hamming(edits, &abc(), budget), 4, |w| {
                own.iter().any(|v| is_substituted(w, v))
            });
            check(
                &name("levenshtein"),
                a.dfa.levenshtein(edits, &abc(), budget),
                LONGEST - 2,
                |w| own.iter().any(|v| edit_distance(w, v) <= edits),
            );
        }
    }
}

#[test]
fn witnesses_are_true_and_shortest() {
    let mut relations = BTreeSet::new();
    let (samples, words) = (samples(), words(LONGEST));
    for (a, b) in samples[..24].iter().flat_map(|a| samples[..24].iter().map(move |b| (a, b))) {
        let found = a.dfa.compare(&b.dfa, Budget::default()).unwrap();
        for (witness, has, lacks) in [(&found.only_left, a, b), (&found.only_right, b, a)] {
            assert!(witness.as_ref().is_none_or(|word| has.has(word) && !lacks.has(word)));
            let shortest =
                words.iter().find(|word| has.has(word) && !lacks.has(word)).map(Vec::len);
            assert_eq!(
                witness.as_ref().map(Vec::len).filter(|&length| length <= LONGEST),
                shortest,
                "{} and {}",
                has.pattern,
                lacks.pattern
            );
        }
        assert!(
            found.relation != Relation::Disjoint
                || !words.iter().any(|word| a.has(word) && b.has(word))
        );
        relations.insert(found.relation.to_string());
    }
    assert_eq!(relations.len(), 5);
    for a in &samples {
        assert_eq!(
            a.dfa.shortest_word().map(|word| word.len()).filter(|&length| length <= LONGEST),
            words.iter().find(|word| a.has(word)).map(Vec::len)
        );
        assert_eq!(a.dfa.is_finite(), !a.pattern.contains(['*', '+']), "{}", a.pattern);
    }
}

#[test]
fn witnesses_are_printable_where_they_can_be() {
    assert_eq!(dfa(r"\x00x|[\x01-\x20]y|~\x02").shortest_word(), Some(word(" y")));
    assert_eq!(dfa(r"[^\x20-\x7E]").shortest_word(), Some(word("¡")));
}

#[test]
fn the_textbook_notation() {
    for (notation, pattern) in [
        ("a + bc*", "a|bc*"),
        ("(a ∪ λ)^3 b^+", "a{0,3}b+"),
        ("∅* + a∅", ""),
        (r"a^{2}·\+", r"aa\+"),
    ] {
        assert_eq!(
            Regex::textbook(notation).unwrap().to_dfa(Budget::default()).unwrap(),
            dfa(pattern),
            "{notation}"
        );
    }
    assert!(
        ["a+", "(a", "a)", "a^", "*", "", "a\\"]
            .iter()
            .all(|notation| Regex::textbook(notation).is_err())
    );
}

#[test]
fn transducers_diverge_on_a_shortest_input() {
    let build = |spec: &str| {
        compile(spec).remove(0).source.table.unwrap().to_transducer(Budget::default()).unwrap()
    };
    let over_text = automata_tests::tables::CASES
        .iter()
        .filter(|case| case.kind == "mealy" && case.spec.contains(" 'a' =>"));
    let machines: Vec<Transducer> = over_text.map(|case| build(case.spec)).collect();
    assert!(machines.len() > 1);
    for (a, b) in machines.iter().flat_map(|a| machines.iter().map(move |b| (a, b))) {
        let shortest = all_words(&word("abcd"), 4)
            .into_iter()
            .find(|input| a.transduce(input) != b.transduce(input));
        let found = a.divergence(b, Budget::default()).unwrap().map(|found| found.input);
        assert!(found.as_ref().is_none_or(|input| a.transduce(input) != b.transduce(input)));
        let found_length = found.map(|input| input.len()).filter(|&length| length <= 4);
        assert_eq!(found_length, shortest.map(|input| input.len()));
    }

    let prompt = build("mealy M { start A; A: 'a' => A / 'x', _ => A / echo; }");
    let late = build(
        "mealy M { start A; A: 'a' => B, _ => A / echo; B: 'a' => B / 'x', _ => A / ['x', echo], end / 'x'; }",
    );
    assert_eq!(prompt.divergence(&late, Budget::default()), Ok(None));
    let constant = build("mealy M { start A; A: 'a' => A / 'x', _ => A / 'b'; }");
    let input = prompt.divergence(&constant, Budget::default()).unwrap().unwrap().input;
    assert!(input.len() == 1 && prompt.transduce(&input) != constant.transduce(&input));
}
