//! A lexer that has been checked and minimized.

use automata_core::Lexer;
use automata_core::context::{Action, ContextualLexer};
use proc_macro2::TokenStream;

use crate::spec::code::Payload;
use crate::spec::rules::Conversion;

/// A lexer and its tokens.
pub struct LexerBody {
    /// The automaton.
    pub lexer: Munching,
    pub(crate) tokens: Vec<Token>,
    /// What each rule comes to.
    pub(crate) outcomes: Vec<Outcome>,
    /// Each mode's name, `main` first.
    pub modes: Vec<String>,
    /// How many pushes the stack of modes takes.
    pub max_depth: usize,
    /// The user's type for a failed conversion.
    pub(crate) error: Option<Payload>,
}

/// What finds the longest match.
pub enum Munching {
    /// The rules have no conditions and no modes.
    Plain(Lexer),
    /// They have.
    Contextual(ContextualLexer),
}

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
    pub(crate) source: Source,
    /// The rule without its language and its function, for diagrams.
    pub(crate) caption: String,
}

/// What a rule's value is made from, which is what its pattern reads.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Source {
    Text,
    Bytes,
}

impl LexerBody {
    /// For each rule, its token's name, or none for `skip`.
    pub fn token_names(&self) -> Vec<Option<&str>> {
        self.outcomes.iter().map(|outcome| Some(&*self.tokens[outcome.token?].name)).collect()
    }

    /// For each rule, its name with its condition and its action.
    pub fn captions(&self) -> Vec<&str> {
        self.outcomes.iter().map(|outcome| &*outcome.caption).collect()
    }

    /// Whether it has modes, or at least actions.
    pub fn has_modes(&self) -> bool {
        self.modes.len() > 1 || self.outcomes.iter().any(|outcome| outcome.action.is_some())
    }

    /// Whether some token has a value, or some rule a function.
    pub fn has_values(&self) -> bool {
        self.tokens.iter().any(|token| token.value.is_some())
            || self.outcomes.iter().any(|outcome| outcome.conversion.is_some())
    }

    /// Whether it can fail in more ways than by finding no match.
    pub(crate) fn has_error_kinds(&self) -> bool {
        self.has_modes() || self.has_values() || self.error.is_some()
    }
}
