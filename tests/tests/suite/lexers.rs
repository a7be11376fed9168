//! Generated lexers of random rule sets, against a naive longest-match lexer.

use automata_tests::lexers::{CASES, Lexer, Token};
use fastrand::Rng;

use crate::support::{Walker, noise, spoil, whole_oracle};

fn naive(case: &Lexer, rules: &[regex::bytes::Regex], input: &[u8]) -> Vec<Token> {
    let (mut tokens, mut start) = (Vec::new(), 0);
    while start < input.len() {
        let matching =
            |end| Some((rules.iter().position(|rule| rule.is_match(&input[start..end]))?, end));
        let first =
            input[start..].utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next());
        let error_end = start + first.filter(|_| !case.over_bytes).map_or(1, char::len_utf8);
        let (rule, end) = (start + 1..=input.len())
            .rev()
            .find_map(matching)
            .map_or((None, error_end), |(rule, end)| (Some(rule), end));
        if rule != Some(case.skipped) {
            tokens.push((rule.map(|rule| rule - usize::from(rule > case.skipped)), start..end));
        }
        start = end;
    }
    tokens
}

#[test]
fn tokens_are_the_longest_match_then_the_earliest_rule() {
    let mut rng = Rng::with_seed(1);
    for cases in CASES.chunks(2) {
        let Lexer { rules, over_bytes, .. } = cases[0];
        let oracles: Vec<_> = rules.iter().map(|rule| whole_oracle(rule, over_bytes)).collect();
        let walkers: Vec<_> = rules.iter().map(|rule| Walker::new(rule, over_bytes)).collect();
        for round in 0..36 {
            let mut input = Vec::new();
            for piece in 0..round % 6 {
                let length = if piece == 1 { rng.usize(..70) } else { rng.usize(..6) };
                let mut token = walkers[rng.usize(..walkers.len())].walk(&mut rng, length);
                token.truncate(if rng.usize(..3) == 0 { length } else { usize::MAX });
                input.extend(token.into_iter().chain(noise(&mut rng, piece % 2)));
            }
            if round % 4 == 0 {
                spoil(&mut rng, &mut input);
            }
            let expected = naive(&cases[0], &oracles, &input);
            for case in cases {
                let context =
                    || format!("{rules:?} {:?} on \"{}\"", case.loops, input.escape_ascii());
                assert_eq!((case.lex_bytes)(&input), expected, "{}", context());
                assert_eq!(
                    str::from_utf8(&input).map_or(expected.clone(), case.lex),
                    expected,
                    "{}",
                    context()
                );
                for size in [1, 2, 7, 64] {
                    let in_chunks = (case.lex_chunks)(&input, size);
                    assert_eq!(in_chunks, expected, "chunks of {size}: {}", context());
                }
            }
        }
    }
}
