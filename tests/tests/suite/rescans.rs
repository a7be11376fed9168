//! Remembering failures must not change an answer. These machines read far in vain, from many
//! states at once, and sometimes succeed where the run before them failed.

use automata_macros::automata;
use fastrand::Rng;

use crate::support::{oracle, spoil};

const RULES: [&str; 5] = ["a([aé][aé])+b", "([aé]{3})+c", "é[^d\n]*dd", "a{40}e", "a"];

automata! {
    lexer Token { A = "a([aé][aé])+b"; B = "([aé]{3})+c"; C = "é[^d\n]*dd"; D = "a{40}e"; E = "a"; }
    search Any = "a([aé][aé])+b|([aé]{3})+c|é[^d\n]*dd|a{40}e";
}

fn inputs() -> impl Iterator<Item = Vec<u8>> {
    let mut rng = Rng::with_seed(1);
    (0..60).map(move |round| {
        let mut text = String::new();
        for _ in 0..4 {
            text.extend(
                (0..rng.usize(..500)).map(|_| if rng.usize(..30) < round % 3 { 'é' } else { 'a' }),
            );
            text += ["b", "c", "d", "dd", "e", "\n"][rng.usize(..6)];
        }
        let mut bytes = text.into_bytes();
        spoil(&mut rng, &mut bytes);
        bytes
    })
}

#[test]
fn searches() {
    let regex = oracle(&RULES[..4].join("|"), false);
    for input in inputs() {
        assert!(
            Any.find_iter_bytes(&input).eq(regex.find_iter(&input).map(|found| found.range())),
            "{}",
            input.escape_ascii()
        );
    }
}

#[test]
fn tokens() {
    // No word of a rule is a prefix of another, so each rule has at most one match at a position.
    let rules = RULES.map(|rule| oracle(&format!("^(?:{rule})"), false));
    for input in inputs() {
        let (mut chunks, mut dropped, mut received) = (Token::chunks(), 0, 0);
        for token in Token::lex_bytes(&input) {
            let (rule, span) = token.clone().map_or_else(
                |error| (None, error.span),
                |(token, span)| (Some(token as usize), span),
            );
            let matches = rules
                .iter()
                .enumerate()
                .filter_map(|(rule, regex)| Some((regex.find(&input[span.start..])?.end(), rule)));
            assert_eq!(
                rule.map(|rule| (span.len(), rule)),
                matches.max(),
                "at {span:?} in {}",
                input.escape_ascii()
            );

            let in_chunks = loop {
                match chunks.next_token(&input[dropped..received], received == input.len()) {
                    Some(token) => break token.map_or_else(|error| error.span, |(_, span)| span),
                    None => {
                        (dropped, received) =
                            (dropped + chunks.release(), input.len().min(received + 7))
                    }
                }
            };
            assert_eq!(dropped + in_chunks.start..dropped + in_chunks.end, span);
        }
    }
}

/// Over bytes, a start inside what looks like a character must not be passed over.
#[test]
fn a_match_can_open_with_continuation_bytes() {
    automata! {
        search Only = br"[\x80-\xBF]{4}\b";
        search Mixed = br"[\x80-\xBF]{3}[a-z]{3}\b";
    }
    let haystack = [&[0x80; 300][..], b"abc"].concat();
    assert_eq!(Only.find_bytes(&haystack), Some(296..300));
    assert_eq!(Mixed.find_bytes(&haystack), Some(297..303));
}
