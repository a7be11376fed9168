//! Rust's tokens from a file's text.
//!
//! Inside a macro, proc-macro2 hands text to the compiler, whose tokens have no line or column.

use proc_macro2::{Ident, Literal, Punct, Spacing, TokenTree};
use unicode_ident::{is_xid_continue, is_xid_start};

use crate::diagnostic::{Diagnostic, Place, quoted};
use crate::interface::token::{BRACKETS, Kind, Token};

const MAX_TOKENS: usize = 3_000_000;
const MAX_BRACKET_DEPTH: usize = 128;
const PUNCTUATION: &str = "!#$%&*+,-./:;<=>?@^|~";

pub fn tokenize(text: &str, start: Place) -> Result<Vec<Token>, Diagnostic> {
    let mut tokenizer =
        Tokenizer { rest: text, place: start, tokens: Vec::new(), open: Vec::new() };
    while let Some(first) = tokenizer.rest.chars().next() {
        let length = tokenizer.token(first)?;
        tokenizer.place = tokenizer.place.after(&tokenizer.rest[..length]);
        tokenizer.rest = &tokenizer.rest[length..];
        if tokenizer.tokens.len() > MAX_TOKENS {
            return Err(tokenizer.place.error(
                format!("the spec has more than the limit of {MAX_TOKENS} tokens"),
                "keep large tables in files, and `load` them",
            ));
        }
    }
    match tokenizer.open.pop() {
        Some((closing, place)) => {
            Err(place.error("this bracket is not closed", format!("close it with `{closing}`")))
        }
        None => Ok(tokenizer.tokens),
    }
}

struct Tokenizer<'a> {
    rest: &'a str,
    place: Place,
    tokens: Vec<Token>,
    open: Vec<(char, Place)>,
}

impl Tokenizer<'_> {
    /// Reads what starts with `first`, and returns its length.
    fn token(&mut self, first: char) -> Result<usize, Diagnostic> {
        let rest = self.rest;
        if first.is_whitespace() {
            return Ok(rest.len() - rest.trim_start().len());
        }
        if rest.starts_with("//") || rest.starts_with("/*") {
            return self.comment();
        }
        if let Some(length) = literal_length(rest) {
            let text = &rest[..length.ok_or_else(|| {
                self.place.error("this literal is not closed", "close its quotes")
            })?];
            let remedy =
                "it follows Rust's rules; write a regex as `r\"…\"` to keep its backslashes";
            let literal: Literal = text.parse().map_err(|_| {
                self.place.error(format!("{} is not a valid literal", quoted(text)), remedy)
            })?;
            self.push(Kind::Leaf(literal.into()), text);
            return Ok(text.len());
        }
        if first == '_' || is_xid_start(first) {
            return Ok(self.word());
        }
        if PUNCTUATION.contains(first) || first == '\'' {
            let is_joint = first == '\'' || rest[1..].starts_with(|c| PUNCTUATION.contains(c));
            self.push(
                Kind::Leaf(
                    Punct::new(first, if is_joint { Spacing::Joint } else { Spacing::Alone })
                        .into(),
                ),
                &rest[..1],
            );
        } else if let Some(&(delimiter, _, closing)) =
            BRACKETS.iter().find(|bracket| bracket.1 == first)
        {
            if self.open.len() == MAX_BRACKET_DEPTH {
                return Err(self.place.error(
                    format!("brackets nest deeper than the limit of {MAX_BRACKET_DEPTH} levels"),
                    "name the inner parts with `let`",
                ));
            }
            self.open.push((closing, self.place.clone()));
            self.push(Kind::Open(delimiter), &rest[..1]);
        } else if self.open.pop_if(|(closing, _)| *closing == first).is_some() {
            self.push(Kind::Close, &rest[..1]);
        } else {
            let remedy = self
                .open
                .last()
                .filter(|_| ")]}".contains(first))
                .map_or("remove it".into(), |open| format!("expected `{}`", open.0));
            return Err(self.place.error(format!("unexpected character {first:?}"), remedy));
        }
        Ok(1)
    }

    fn word(&mut self) -> usize {
        let raw = self.rest.strip_prefix("r#").map(|name| &name[..word_length(name)]);
        let (ident, length) = match raw.filter(|name| crate::names::can_be_raw(name)) {
            Some(name) => (Ident::new_raw(name, self.place.span()), name.len() + 2),
            None => (
                Ident::new(&self.rest[..word_length(self.rest)], self.place.span()),
                word_length(self.rest),
            ),
        };
        self.push(Kind::Leaf(ident.into()), &self.rest[..length]);
        length
    }

    fn comment(&mut self) -> Result<usize, Diagnostic> {
        let rest = self.rest;
        let (length, doc) = if rest.starts_with("//") {
            let line = rest.split('\n').next().unwrap_or(rest);
            (line.len(), line.strip_prefix("///").filter(|doc| !doc.starts_with('/')))
        } else {
            let length = block_comment_length(rest).ok_or_else(|| {
                self.place.error("this comment is not closed", "close it with `*/`")
            })?;
            (length, rest[..length - 2].strip_prefix("/**").filter(|doc| !doc.starts_with('*')))
        };
        if let Some(doc) = doc {
            let leaf = |tree: TokenTree| Kind::Leaf(tree);
            self.push(leaf(Punct::new('#', Spacing::Alone).into()), "#");
            self.push(Kind::Open(proc_macro2::Delimiter::Bracket), "[");
            self.push(leaf(Ident::new("doc", self.place.span()).into()), "doc");
            self.push(leaf(Punct::new('=', Spacing::Alone).into()), "=");
            self.push(leaf(Literal::string(doc).into()), "\"…\"");
            self.push(Kind::Close, "]");
        }
        Ok(length)
    }

    fn push(&mut self, kind: Kind, text: &str) {
        self.tokens.push(Token { kind, text: text.into(), place: self.place.clone() });
    }
}

fn word_length(text: &str) -> usize {
    text.find(|c| !is_xid_continue(c)).unwrap_or(text.len())
}

fn block_comment_length(text: &str) -> Option<usize> {
    let mut depth = 1;
    let mut at = "/*".len();
    while depth > 0 {
        match text.as_bytes().get(at..at + 2)? {
            b"/*" => depth += 1,
            b"*/" => depth -= 1,
            _ => {
                at += 1;
                continue;
            }
        }
        at += 2;
    }
    Some(at)
}

/// A point is part of a number unless a second point, or the name of a field or method, follows it.
fn number_length(text: &str) -> usize {
    let mut length = word_length(text);
    if let Some(fraction) = text[length..].strip_prefix('.')
        && !fraction.starts_with(|c| c == '.' || c == '_' || is_xid_start(c))
    {
        length += 1 + word_length(fraction);
    }
    let awaits_exponent =
        text[..length].ends_with(['e', 'E']) && !text[..length].contains(['x', 'z']);
    match text[length..].strip_prefix(['+', '-']) {
        Some(exponent) if awaits_exponent => length + 1 + word_length(exponent),
        _ => length,
    }
}

/// Whether a literal starts `text`, and if so its length, unless it is never closed.
fn literal_length(text: &str) -> Option<Option<usize>> {
    if text.starts_with(|c: char| c.is_ascii_digit()) {
        return Some(Some(number_length(text)));
    }
    let body = text.strip_prefix(['b', 'c']).unwrap_or(text);
    let prefix = text.len() - body.len();
    if let Some(raw) = body.strip_prefix('r') {
        let hashes = raw.len() - raw.trim_start_matches('#').len();
        let inside = raw[hashes..].strip_prefix('"')?;
        let closing = format!("\"{}", &raw[..hashes]);
        return Some(
            inside.find(&closing).map(|at| text.len() - inside.len() + at + closing.len()),
        );
    }
    let quote = body.chars().next().filter(|&c| c == '"' || c == '\'')?;
    let name = &body[1..];
    let is_lifetime = name.starts_with(|c| c == '_' || is_xid_start(c))
        && !name[word_length(name)..].starts_with('\'');
    if quote == '\'' && is_lifetime {
        return None;
    }
    let mut is_escaped = false;
    let end = body[1..].find(|c| {
        let closes = c == quote && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
        closes
    });
    Some(end.map(|at| prefix + at + 2))
}
