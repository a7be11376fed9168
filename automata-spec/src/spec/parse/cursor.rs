//! Reading tokens from the front of a list.

use proc_macro2::TokenTree;

use crate::diagnostic::{Diagnostic, Place, quoted};
use crate::interface::token::{Kind, Token};
use crate::interface::token::{Name, read_literal};
use crate::spec::ast::{Literal, Value};

/// The tokens that remain inside one pair of brackets.
#[derive(Clone)]
pub struct Cursor<'a> {
    tokens: &'a [Token],
    /// Where to point when there are none left.
    end: Place,
}

impl<'a> Cursor<'a> {
    pub fn new(tokens: &'a [Token], whole: &Place) -> Cursor<'a> {
        Cursor {
            tokens,
            end: tokens.last().map_or(whole.clone(), |last| last.place.after(&last.text)),
        }
    }

    pub(crate) fn rest(&self) -> &'a [Token] {
        self.tokens
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.tokens.is_empty()
    }

    pub(crate) fn place(&self) -> Place {
        self.tokens.first().map_or(&self.end, |token| &token.place).clone()
    }

    pub(crate) fn is_at(&self, text: &str) -> bool {
        self.length_of(text).is_some()
    }

    pub(crate) fn is_at_word(&self) -> bool {
        matches!(self.tokens.first(), Some(Token { kind: Kind::Leaf(TokenTree::Ident(_)), .. }))
    }

    /// Takes a word, or a sign of one or more characters.
    pub(crate) fn eat(&mut self, text: &str) -> bool {
        self.length_of(text).map(|length| self.tokens = &self.tokens[length..]).is_some()
    }

    fn length_of(&self, text: &str) -> Option<usize> {
        if self.tokens.first()?.text == text {
            return Some(1);
        }
        let signs = self
            .tokens
            .get(..text.len())
            .filter(|_| text.starts_with(|c: char| c.is_ascii_punctuation()))?;
        let is_spelled =
            signs.iter().zip(text.bytes()).all(|(token, sign)| token.text.as_bytes() == [sign]);
        let is_unbroken = signs[..signs.len() - 1].iter().all(Token::is_joint);
        (is_spelled && is_unbroken).then_some(text.len())
    }

    /// The tokens that have been taken since this cursor was at `start`.
    pub(crate) fn since(&self, start: &Cursor<'a>) -> &'a [Token] {
        &start.tokens[..start.tokens.len() - self.tokens.len()]
    }

    pub(crate) fn expect(&mut self, text: &str, remedy: &str) -> Result<(), Diagnostic> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"), remedy)) }
    }

    pub(crate) fn expect_end(&self, otherwise: &str) -> Result<(), Diagnostic> {
        if self.is_empty() {
            Ok(())
        } else {
            let remedy = if self.is_at("!") {
                "a spec cannot call other macros; join patterns with `concat(…)`"
            } else {
                "remove it"
            };
            Err(self.expected(&format!("{otherwise} or nothing more"), remedy))
        }
    }

    pub(crate) fn expected(&self, wanted: &str, remedy: &str) -> Diagnostic {
        let found = self.tokens.first().map_or("nothing".into(), |token| quoted(&token.text));
        self.place().error(format!("expected {wanted}, found {found}"), remedy)
    }

    /// Takes a pair of brackets of any kind.
    pub(crate) fn any_group(&mut self) -> Option<Cursor<'a>> {
        ["(", "[", "{"].into_iter().find_map(|opening| self.group(opening))
    }

    /// Takes a pair of brackets, and returns what is inside.
    pub(crate) fn group(&mut self, opening: &str) -> Option<Cursor<'a>> {
        let whole = self.is_at(opening).then(|| self.tree())?;
        let (closing, inside) = whole[1..].split_last()?;
        Some(Cursor { tokens: inside, end: closing.place.clone() })
    }

    /// Takes one token, or a pair of brackets, and returns a cursor on just that.
    pub(crate) fn one_tree(&mut self) -> Cursor<'a> {
        let tokens = self.tree();
        Cursor { tokens, end: self.place() }
    }

    /// A cursor on the tokens that have been taken since this one was at `start`.
    pub(crate) fn part_since(&self, start: &Cursor<'a>) -> Cursor<'a> {
        Cursor { tokens: self.since(start), end: self.place() }
    }

    /// Takes one token, or a pair of brackets with all that is inside.
    fn tree(&mut self) -> &'a [Token] {
        let mut depth = 0;
        let last = self.tokens.iter().position(|token| {
            depth += isize::from(matches!(token.kind, Kind::Open(_)))
                - isize::from(matches!(token.kind, Kind::Close));
            depth <= 0
        });
        let (tree, rest) = self.tokens.split_at(last.map_or(self.tokens.len(), |last| last + 1));
        self.tokens = rest;
        tree
    }

    /// Takes all up to the next `separator`, and that too.
    pub(crate) fn until(&mut self, separator: &str) -> Cursor<'a> {
        let before = self.tokens;
        while !self.is_empty() && !self.is_at(separator) {
            self.tree();
        }
        let part =
            Cursor { tokens: &before[..before.len() - self.tokens.len()], end: self.place() };
        self.eat(separator);
        part
    }

    /// The same in a list of types, where `<` and `>` are brackets too.
    pub(crate) fn until_outside_angles(&mut self, separator: &str) -> Cursor<'a> {
        let start = self.clone();
        let mut depth = 0;
        while !self.is_empty() && (depth > 0 || !self.is_at(separator)) {
            if !self.eat("->") {
                depth += isize::from(self.is_at("<")) - isize::from(self.is_at(">"));
                self.tree();
            }
        }
        let part = Cursor { tokens: self.since(&start), end: self.place() };
        self.eat(separator);
        part
    }

    /// A doc comment on a row or an arm is a comment like any other.
    pub(crate) fn skip_docs(&mut self) {
        let mut ahead = self.clone();
        while ahead.eat("#") && ahead.group("[").is_some_and(|inside| inside.is_at("doc")) {
            *self = ahead.clone();
        }
    }

    /// Moves past the next `;` or `{ … }`.
    pub(crate) fn skip_statement(&mut self) {
        while self.tree().first().is_some_and(|first| first.text != ";" && first.text != "{") {}
    }

    pub(crate) fn word(&mut self) -> Option<Name> {
        let token = self.is_at_word().then(|| &self.tree()[0])?;
        Some(Name {
            text: token.text.strip_prefix("r#").unwrap_or(&token.text).into(),
            place: token.place.clone(),
        })
    }

    pub(crate) fn identifier(&mut self, wanted: &str) -> Result<Name, Diagnostic> {
        let word = if self.is_at("_") { None } else { self.word() };
        word.ok_or_else(|| self.expected(wanted, "a name is a Rust identifier"))
    }

    /// An identifier, or `name("any text")`.
    pub(crate) fn name(&mut self, wanted: &str) -> Result<Name, Diagnostic> {
        let word = self.identifier(wanted)?;
        let Some(mut inside) = (word.text == "name").then(|| self.group("(")).flatten() else {
            return Ok(word);
        };
        match inside.literal("a name in quotes")? {
            Literal { value: Value::Text(text), place, .. } if inside.is_empty() => {
                Ok(Name { text, place })
            }
            other => {
                Err(other.place.error("expected one name in quotes", "write `name(\"any text\")`"))
            }
        }
    }

    /// A literal, or a bare name.
    pub(crate) fn literal(&mut self, wanted: &str) -> Result<Literal, Diagnostic> {
        let place = self.place();
        if let Some(value) = [false, true].into_iter().find(|value| self.eat(&value.to_string())) {
            return Ok(Literal { value: Value::Bool(value), text: value.to_string(), place });
        }
        if self.is_at_word() {
            let Name { text, place } = self.name(wanted)?;
            return Ok(Literal { value: Value::Name(text.clone()), text, place });
        }
        let sign = if self.eat("-") { "-" } else { "" };
        let Some(Token { kind: Kind::Leaf(TokenTree::Literal(_)), text, .. }) = self.tokens.first()
        else {
            return Err(self.expected(wanted, "write a literal or a name"));
        };
        self.tree();
        let text = format!("{sign}{text}");
        let value = literal_value(&text);
        let unusable = || {
            place.error(
                format!("{} cannot be used in a spec", quoted(&text)),
                "use a string, char, byte, integer or bool",
            )
        };
        Ok(Literal { value: value.ok_or_else(unusable)?, text, place })
    }
}

/// What a literal stands for, if it is of a kind that a spec can use.
fn literal_value(text: &str) -> Option<Value> {
    let unsigned = text.strip_prefix('-');
    match read_literal(unsigned.unwrap_or(text))? {
        litrs::Literal::Integer(number) => {
            let size = number.value::<u128>()?;
            let value = if unsigned.is_some() {
                0_i128.checked_sub_unsigned(size)
            } else {
                size.try_into().ok()
            };
            let suffix = Some(number.suffix().to_owned()).filter(|suffix| !suffix.is_empty());
            Some(Value::Integer(value?, suffix))
        }
        other if unsigned.is_some() || !other.suffix().is_empty() => None,
        litrs::Literal::String(text) => Some(Value::Text(text.value().into())),
        litrs::Literal::ByteString(bytes) => Some(Value::Bytes(bytes.value().into())),
        litrs::Literal::Char(c) => Some(Value::Char(c.value())),
        litrs::Literal::Byte(byte) => Some(Value::Byte(byte.value())),
        _ => None,
    }
}
