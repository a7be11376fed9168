//! A lexer's tokens, and what its rules do to make them.

use automata_core::context::Action;
use proc_macro2::TokenStream;

use super::code::{Code, Payload};
use super::field::Field;

/// A variant of the generated enum.
pub struct Token {
    pub name: String,
    pub value: Option<Payload>,
    pub fields: Vec<Field>,
    pub attributes: TokenStream,
}

impl Token {
    /// The types of its value or its fields.
    pub fn payloads(&self) -> impl Iterator<Item = &Payload> {
        self.value.iter().chain(self.fields.iter().map(|field| &field.rust_type))
    }
}

/// What happens when a rule wins.
#[derive(Clone)]
pub struct Outcome {
    /// The token's number, or none for `skip`.
    pub token: Option<usize>,
    pub action: Option<Action>,
    pub rust: RuleRust,
    pub source: ValueSource,
    /// The rule without its language and its function, for diagrams.
    pub caption: String,
}

/// The user's Rust in a rule, in the order that it runs.
#[derive(Clone, Default)]
pub struct RuleRust {
    /// The function after `extend`.
    pub extension: Option<Code>,
    pub effect: Option<Effect>,
    pub conversion: Option<Conversion>,
}

impl RuleRust {
    pub fn is_empty(&self) -> bool {
        self.extension.is_none() && self.effect.is_none() && self.conversion.is_none()
    }
}

/// What stands after `do`.
#[derive(Clone)]
pub enum Effect {
    Block(Code),
    /// It gets the token's text and its span.
    Function(Code),
}

impl Effect {
    pub fn code(&self) -> &Code {
        let (Effect::Block(code) | Effect::Function(code)) = self;
        code
    }
}

/// `context name: Type;` in a lexer, which owns a value of that type.
#[derive(Clone)]
pub struct OwnedContext {
    pub name: Code,
    /// Without the `&` or `&mut` that `holding` stands for.
    pub rust_type: Payload,
    pub holding: Holding,
}

/// How a lexer holds its context. A reference with no named lifetime has one apart from the input's, so
/// that tokens can outlive it.
#[derive(Clone, Copy, PartialEq)]
pub enum Holding {
    Value,
    Shared,
    Mutable,
}

/// What a rule's value is made from, which is what its pattern reads.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum ValueSource {
    Text,
    Bytes,
}

/// `with function` or `try_with function`.
#[derive(Clone)]
pub struct Conversion {
    pub function: Code,
    pub can_fail: bool,
}
