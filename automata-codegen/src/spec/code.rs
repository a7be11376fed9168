//! The user's own Rust in a spec, which is passed on with its spans and never looked into: functions,
//! guards, actions, and the types of values.

use proc_macro2::{Delimiter, Ident, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::ToTokens;

use super::token::{Kind, Token, to_stream};
use crate::diagnostic::Place;

/// The one lifetime of a generated type whose values borrow.
const LIFETIME: &str = "a";

/// A piece of Rust that is not empty.
#[derive(Clone)]
pub(crate) struct Code {
    pub(crate) tokens: TokenStream,
    /// On one line. Two pieces count as the same if this is.
    pub(crate) text: String,
    pub(crate) place: Place,
}

/// The type of a value that a variant holds.
#[derive(Clone)]
pub(crate) struct Payload {
    /// With each lifetime but `'static` written as `'a`.
    pub(crate) code: Code,
    /// As the user wrote it.
    pub(crate) text: String,
    pub(crate) borrows: bool,
}

impl Code {
    pub(crate) fn new(tokens: &[Token], place: Place) -> Code {
        Code { tokens: to_stream(tokens), text: spell(tokens), place }
    }

    pub(crate) fn span(&self) -> Span {
        self.place.span()
    }
}

impl ToTokens for Code {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.tokens.to_tokens(tokens);
    }
}

impl Payload {
    pub(crate) fn new(written: &[Token], place: Place) -> Payload {
        let leaf = |tree: TokenTree, like: &Token| Token {
            text: tree.to_string(),
            kind: Kind::Leaf(tree),
            place: like.place.clone(),
        };
        let lifetime = |like: &Token| {
            [
                leaf(Punct::new('\'', Spacing::Joint).into(), like),
                leaf(Ident::new(LIFETIME, Span::call_site()).into(), like),
            ]
        };
        // A function's type binds the lifetimes in it by itself.
        let is_function =
            written.iter().any(|token| matches!(&*token.text, "fn" | "Fn" | "FnMut" | "FnOnce"));
        let mut tokens = Vec::new();
        let mut borrows = false;
        let mut rest = written;
        while let [first, later @ ..] = rest {
            let next = later.first().map(|token| &*token.text);
            let is_named =
                first.text == "'" && next.is_some_and(|name| name != "static") && !is_function;
            let is_elided = first.text == "&" && next != Some("'") && !is_function;
            tokens.extend((!is_named).then(|| first.clone()));
            if is_named || is_elided {
                tokens.extend(lifetime(first));
                borrows = true;
            }
            rest = &later[usize::from(is_named)..];
        }
        Payload { code: Code::new(&tokens, place), text: spell(written), borrows }
    }
}

/// Tokens with spaces about where rustfmt would put them.
fn spell(tokens: &[Token]) -> String {
    let mut text = String::new();
    for (index, token) in tokens.iter().enumerate() {
        if index > 0 && is_spaced(&tokens[..index], &tokens[index..]) {
            text.push(' ');
        }
        text += &token.text;
    }
    text
}

fn is_spaced(before: &[Token], after: &[Token]) -> bool {
    let back = |distance: usize| before.len().checked_sub(distance).map(|index| &before[index]);
    let (Some(left), Some(right)) = (back(1), after.first()) else { return false };
    let is_word = |token: &Token| matches!(token.kind, Kind::Leaf(TokenTree::Ident(_)));
    let is_keyword = |token: &Token| {
        matches!(&*token.text, "if" | "in" | "let" | "match" | "mut" | "return" | "while")
    };
    let ends_value = |token: &Token| {
        !is_keyword(token) && !matches!(token.kind, Kind::Leaf(TokenTree::Punct(_)) | Kind::Open(_))
    };
    let is_type = |token: &Token| {
        is_word(token)
            && token.text.starts_with(char::is_uppercase)
            && token.text.contains(char::is_lowercase)
    };
    let opens_parameters = |index: usize| {
        before[index].text == "<"
            && index > 0
            && (is_type(&before[index - 1]) || before[index - 1].text == ":")
    };
    let has_parameters = || (before.len().saturating_sub(16)..before.len()).any(opens_parameters);
    let bars = || before.iter().rev().take(16).filter(|token| token.text == "|").count();
    let is_in_closure_head = before[0].text == "|" && bars() == 1;

    let is_prefix = matches!(&*left.text, "!" | "&" | "*" | "-")
        && !back(2).is_some_and(|earlier| ends_value(earlier) || earlier.is_joint());
    let ends_path_sign = left.text == ":" && back(2).is_some_and(|earlier| earlier.text == ":");
    let joins_right = left.is_joint()
        || is_prefix
        || ends_path_sign
        || opens_parameters(before.len() - 1)
        || (before.len() == 1 && left.text == "|")
        || matches!(&*left.text, "(" | "[" | ".");
    let is_call = matches!(right.kind, Kind::Open(Delimiter::Parenthesis | Delimiter::Bracket))
        && (ends_value(left) || left.text == "!" || (left.text == ">" && has_parameters()));
    let is_macro = right.text == "!" && ends_value(left) && !right.is_joint();
    let joins_left = is_call
        || is_macro
        || (right.text == "<" && is_type(left))
        || (right.text == ">" && has_parameters())
        || (right.text == "|" && is_in_closure_head)
        || matches!(&*right.text, ")" | "]" | "," | ";" | "." | "?" | ":");
    !joins_right && !joins_left
}

#[test]
fn code_is_spelled_as_it_is_usually_written() {
    let tokens =
        |text| super::tokenize::tokenize(text, Place::call_site().file_start("")).ok().unwrap();
    for text in [
        "|text| text.len() - 1",
        "n >= till.price && !f(-1, &a[0])?",
        "Cow<'_, str>",
        "u8::from_str::<u8>(x) != 1.5e-3",
    ] {
        assert_eq!(spell(&tokens(text)), text);
    }
    let payload = |text| Payload::new(&tokens(text), Place::call_site());
    assert_eq!(payload("Option<(&str, &'b u8)>").code.text, "Option<(&'a str, &'a u8)>");
    assert!(payload("Cow<'_, str>").borrows && !payload("&'static str").borrows);
}
