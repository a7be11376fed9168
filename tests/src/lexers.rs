use crate::Span;

/// A token's number among the variants, or none for an error.
pub type Token = (Option<usize>, Span);

pub struct Lexer {
    pub rules: &'static [&'static str],
    /// The rule that is `skip`, unless this is past the last.
    pub skipped: usize,
    pub over_bytes: bool,
    pub loops: &'static [&'static str],
    pub lex: fn(&str) -> Vec<Token>,
    pub lex_bytes: fn(&[u8]) -> Vec<Token>,
    /// Lexes in chunks of a size.
    pub lex_chunks: fn(&[u8], usize) -> Vec<Token>,
}

macro_rules! numbered {
    ($item:expr) => {
        match $item {
            Ok((token, span)) => (Some(token as usize), span),
            Err(error) => (None, error.span),
        }
    };
}

macro_rules! lexer_case {
    ($name:ident, $rules:expr, $skipped:literal, $over_bytes:literal, $loops:expr) => {
        Lexer {
            rules: &$rules,
            skipped: $skipped,
            over_bytes: $over_bytes,
            loops: &$loops,
            lex: |input| $name::lex(input).map(|item| numbered!(item)).collect(),
            lex_bytes: |input| $name::lex_bytes(input).map(|item| numbered!(item)).collect(),
            lex_chunks: |input, size| {
                let (mut lexer, mut tokens, mut dropped) = ($name::chunks(), Vec::new(), 0);
                let ends =
                    (size..input.len()).step_by(size).chain([input.len()]).map(|end| (end, false));
                for (end, is_last) in ends.chain([(input.len(), true)]) {
                    while let Some(item) = lexer.next_token(&input[dropped..end], is_last) {
                        let (token, span) = numbered!(item);
                        tokens.push((token, dropped + span.start..dropped + span.end));
                    }
                    dropped += lexer.release();
                }
                tokens
            },
        }
    };
}

generated!("lexers");
