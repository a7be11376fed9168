//! A lexer's tokens, and what its rules do to make them.

use automata_core::context::Action;
use proc_macro2::TokenStream;

use super::code::{Code, Payload};

/// A variant of the generated enum.
pub(crate) struct Token {
    pub(crate) name: String,
    pub(crate) value: Option<Payload>,
    pub(crate) attributes: TokenStream,
}

/// What happens when a rule wins.
#[derive(Clone)]
pub(crate) struct Outcome {
    /// The token's number, or none for `skip`.
    pub(crate) token: Option<usize>,
    pub(crate) action: Option<Action>,
    pub(crate) conversion: Option<Conversion>,
    pub(crate) source: ValueSource,
    /// The rule without its language and its function, for diagrams.
    pub(crate) caption: String,
}

/// What a rule's value is made from, which is what its pattern reads.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum ValueSource {
    Text,
    Bytes,
}

/// `with function` or `try_with function`.
#[derive(Clone)]
pub(crate) struct Conversion {
    pub(crate) function: Code,
    pub(crate) can_fail: bool,
}
