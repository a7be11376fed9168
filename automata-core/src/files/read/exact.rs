//! The exact notation of the files that this crate writes, which a declaration announces.

use std::borrow::Cow;

use super::quoted;
use crate::files::{FileError, Position};
use crate::{Domain, Head, IntType, TableKind};

/// What a file says that it holds, as in `mealy of text to names`.
pub(super) struct Declaration {
    pub(super) kind: TableKind,
    pub(super) inputs: Domain,
    pub(super) outputs: Domain,
}

impl Declaration {
    pub(super) fn parse(text: &str) -> Option<Declaration> {
        let domain = |name: &str| match name {
            "text" => Some(Domain::Text),
            "bytes" => Some(Domain::Bytes),
            "bool" => Some(Domain::Bool),
            "names" => Some(Domain::names([""; 0])),
            _ => IntType::named(name).map(Domain::Integers),
        };
        let text = text.trim().to_lowercase();
        let (kind, domains) = text.split_once(" of ")?;
        let (inputs, outputs) = domains.split_once(" to ").unwrap_or((domains, domains));
        Some(Declaration {
            kind: TableKind::named(kind)?,
            inputs: domain(inputs)?,
            outputs: domain(outputs)?,
        })
    }
}

#[derive(PartialEq)]
pub(super) enum Token<'a> {
    Plain(&'a str),
    Quoted(String),
    Class(&'a str),
    Mark(char),
}

impl Token<'_> {
    pub(super) fn text(&self) -> Cow<'_, str> {
        match self {
            Token::Plain(text) | Token::Class(text) => Cow::Borrowed(text),
            Token::Quoted(text) => Cow::Borrowed(text),
            Token::Mark(mark) => Cow::Owned(mark.to_string()),
        }
    }
}

pub(super) fn tokens(label: &str, at: Position) -> Result<Vec<Token<'_>>, FileError> {
    let mut tokens = Vec::new();
    let mut rest = label.trim_start();
    while !rest.is_empty() {
        let (token, after) = first_token(rest).ok_or_else(|| {
            at.error(format!("cannot read {}", quoted(label)), "close each quote and bracket")
        })?;
        tokens.push(token);
        rest = after.trim_start();
    }
    Ok(tokens)
}

/// The text before and after the first `/` that stands on its own.
pub(super) fn split_at_slash(label: &str) -> (&str, &str) {
    let mut rest = label.trim_start();
    while let Some((token, after)) = first_token(rest) {
        if token == Token::Mark('/') {
            return (label[..label.len() - rest.len()].trim(), after.trim());
        }
        rest = after.trim_start();
    }
    (label.trim(), "")
}

/// A state's name, without its quotes.
pub(super) fn name(text: &str) -> String {
    match first_token(text) {
        Some((token, "")) => token.text().into_owned(),
        _ => text.into(),
    }
}

pub(super) fn head(text: &str) -> Option<Head> {
    match text.trim().to_lowercase().as_str() {
        "l" | "left" | "←" => Some(Head::Left),
        "r" | "right" | "→" => Some(Head::Right),
        _ => None,
    }
}

fn first_token(text: &str) -> Option<(Token<'_>, &str)> {
    let is_mark = |c: char| ",/()".contains(c);
    let through = |closing: char| {
        let mut is_escaped = false;
        let end = text[1..].find(|c| {
            let closes = c == closing && !is_escaped;
            is_escaped = c == '\\' && !is_escaped;
            closes
        })?;
        Some(text.split_at(end + 2))
    };
    match text.chars().next()? {
        '"' => through('"').and_then(|(token, rest)| {
            Some((Token::Quoted(unescape(&token[1..token.len() - 1])?), rest))
        }),
        '[' => through(']').map(|(token, rest)| (Token::Class(token), rest)),
        mark if is_mark(mark) => Some((Token::Mark(mark), &text[1..])),
        first => {
            let (word, rest) = text.split_at(
                text.find(|c: char| c.is_whitespace() || is_mark(c)).unwrap_or(text.len()),
            );
            (!word.is_empty()).then_some((
                if first == '\\' { Token::Class(word) } else { Token::Plain(word) },
                rest,
            ))
        }
    }
}

fn unescape(mut text: &str) -> Option<String> {
    let mut plain = String::new();
    while let Some((before, after)) = text.split_once('\\') {
        let (escape, rest) = after.split_at_checked(1)?;
        text = rest;
        plain.push_str(before);
        plain.push(match escape {
            "n" => '\n',
            "r" => '\r',
            "t" => '\t',
            "0" => '\0',
            "u" => {
                let digits;
                (digits, text) = rest.strip_prefix('{')?.split_once('}')?;
                char::from_u32(u32::from_str_radix(digits, 16).ok()?)?
            }
            other => other.parse().ok()?,
        });
    }
    Some(plain + text)
}
