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
    pub conversion: Option<Conversion>,
    pub source: ValueSource,
    /// The rule without its language and its function, for diagrams.
    pub caption: String,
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
