//! Generated lexers of random rule sets, against a naive longest-match lexer.

use automata_codegen::internal::summarize;
use automata_tests::lexers::{CASES, Lexer, Token};
use fastrand::Rng;

use crate::support::{Walker, compile, noise, spoil, whole_oracle};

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

/// Each lexer with its shortcuts, and as a plain table.
macro_rules! with_and_without_shortcuts {
    ($($rules:tt)*) => {{
        automata_macros::automata! { lexer Quick { $($rules)* } #[backend(table)] lexer Plain { $($rules)* } }
        let lexers: [fn(&[u8]) -> Vec<String>; 2] = [
            |input| Quick::lex_bytes(input).map(|item| format!("{:?}", item.map_err(|error| error.span))).collect(),
            |input| Plain::lex_bytes(input).map(|item| format!("{:?}", item.map_err(|error| error.span))).collect(),
        ];
        (stringify!(lexer M { $($rules)* }), lexers)
    }};
}

#[test]
fn words_that_are_looked_up_are_the_automatons_tokens() {
    let cases = [
        with_and_without_shortcuts! {
            skip " +"; If = "if"; In = "in"; Int = "int|integer"; Long = "intersections_e"; Bytes = "b'[a-z]*'";
            Number = "[0-9]+"; Register = "r[0-9]+"; Name = r"\w+"; Plus = r"\+"; Less = "<=?";
        },
        with_and_without_shortcuts! {
            If = "(?i)if"; In = "(?i)in"; Int = "(?i)int(eger)?"; Odd = "(?i)_1"; Name = "[A-Za-z_][A-Za-z_0-9]*"; Sign = "[ +<]";
        },
        with_and_without_shortcuts! {
            skip b" "; If = b"if"; In = b"in|IN"; Int = b"int|integer"; Register = b"r[0-9]" if line_start; Open = b"<|bb" => push(Tag);
            Name = b"[a-zA-Z0-9_]+"; Plus = br"\+"; mode Tag { Close = br"\+" => pop; Text = b"[^+]+"; }
        },
    ];
    let pieces = [
        "if",
        "i",
        "n",
        "IN",
        "in",
        "t",
        "eger",
        "tersections_e",
        "_1",
        "b",
        "'",
        "r",
        "7",
        "é",
        "ſ",
        "+",
        "<",
        "=",
        "\n",
        " ",
        " ",
        " ",
    ];
    let mut rng = Rng::with_seed(1);
    for (spec, [quick, plain]) in cases {
        assert!(summarize(&compile(spec)[0]).loops.contains(&"keywords"), "{spec}");
        for _ in 0..200 {
            let mut input: Vec<u8> =
                (0..200).flat_map(|_| pieces[rng.usize(..pieces.len())].bytes()).collect();
            spoil(&mut rng, &mut input);
            assert_eq!(quick(&input), plain(&input), "{spec} on \"{}\"", input.escape_ascii());
        }
    }
}
