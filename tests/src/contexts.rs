use crate::Span;

pub enum Condition {
    Always,
    Before(&'static str),
    After(&'static str),
    LineStart,
    LineEnd,
    AtEnd,
    Not(&'static Condition),
    And(&'static Condition, &'static Condition),
    Or(&'static Condition, &'static Condition),
}

pub enum Action {
    Stay,
    Push(usize),
    Pop,
    Goto(usize),
}

pub struct Rule {
    /// None for `skip`.
    pub name: Option<&'static str>,
    pub pattern: &'static str,
    pub mode: usize,
    pub condition: Condition,
    pub action: Action,
}

/// A token or an error as `Debug` prints it, and its span.
pub type Item = (String, Span);

pub struct Lexer {
    pub spec: &'static str,
    pub rules: &'static [Rule],
    pub over_bytes: bool,
    pub lex: fn(&str) -> Vec<Item>,
    pub lex_bytes: fn(&[u8]) -> Vec<Item>,
    /// Lexes in chunks that end at these places, and at the input's end.
    pub lex_chunks: fn(&[u8], &[usize]) -> Vec<Item>,
}

fn described<Token: std::fmt::Debug>(item: Result<(Token, Span), Item>) -> Item {
    item.map_or_else(|error| error, |(token, span)| (format!("{token:?}"), span))
}

macro_rules! item {
    ($item:expr) => {
        described($item.map_err(|error| (format!("{error:?}"), error.span)))
    };
}

macro_rules! lexer_case {
    ($name:ident, $spec:literal, $rules:expr, $over_bytes:literal) => {
        Lexer {
            spec: $spec,
            rules: $rules,
            over_bytes: $over_bytes,
            lex: |input| $name::lex(input).map(|item| item!(item)).collect(),
            lex_bytes: |input| $name::lex_bytes(input).map(|item| item!(item)).collect(),
            lex_chunks: |input, cuts| {
                let (mut lexer, mut items, mut dropped) = ($name::chunks(), Vec::new(), 0);
                for (end, is_last) in
                    cuts.iter().map(|&cut| (cut, false)).chain([(input.len(), true)])
                {
                    while let Some(item) = lexer.next_token(&input[dropped..end], is_last) {
                        let (text, span) = item!(item);
                        items.push((text, dropped + span.start..dropped + span.end));
                    }
                    dropped += lexer.release();
                }
                items
            },
        }
    };
}

generated!("contexts");
