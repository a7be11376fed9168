//! A lexer that has been checked and minimized.

use automata_core::Set;
use automata_core::gather::Gather;
use automata_core::runnable::Munching;

use super::message::Message;
use crate::interface::code::Payload;
use crate::interface::lexer::{Outcome, OwnedContext, Token, ValueSource};

/// A lexer and its tokens.
pub struct LexerBody {
    /// The automaton.
    pub lexer: Munching,
    pub tokens: Vec<Token>,
    /// What each rule comes to.
    pub outcomes: Vec<Outcome>,
    /// For each rule that has fields, how they are found.
    pub messages: Vec<Option<Message>>,
    /// Each mode's name, `main` first.
    pub modes: Vec<String>,
    /// How many pushes the stack of modes takes.
    pub max_depth: usize,
    /// The user's type for a failed conversion.
    pub error: Option<Payload>,
    pub context: Option<Box<OwnedContext>>,
}

impl LexerBody {
    /// For each rule, its token's name, or none for `skip`.
    pub fn token_names(&self) -> Vec<Option<&str>> {
        self.outcomes.iter().map(|outcome| Some(&*self.tokens[outcome.token?].name)).collect_vec()
    }

    /// For each rule, its name with its condition and its action.
    pub fn captions(&self) -> Vec<&str> {
        self.outcomes.iter().map(|outcome| &*outcome.caption).collect_vec()
    }

    /// Whether it has modes, or at least actions.
    pub fn has_modes(&self) -> bool {
        self.modes.len() > 1 || self.outcomes.iter().any(|outcome| outcome.action.is_some())
    }

    /// Whether some token has a value, or some rule a function.
    pub fn has_values(&self) -> bool {
        self.tokens.iter().any(|token| token.payloads().next().is_some())
            || self.outcomes.iter().any(|outcome| outcome.rust.conversion.is_some())
    }

    /// Whether some rule has `extend`.
    pub fn has_extensions(&self) -> bool {
        self.outcomes.iter().any(|outcome| outcome.rust.extension.is_some())
    }

    /// Whether one of those reads text.
    pub fn extends_text(&self) -> bool {
        let is_such =
            |one: &Outcome| one.rust.extension.is_some() && one.source == ValueSource::Text;
        self.outcomes.iter().any(is_such)
    }

    /// Whether some rule has `do`.
    pub fn has_effects(&self) -> bool {
        self.outcomes.iter().any(|outcome| outcome.rust.effect.is_some())
    }

    /// Whether some variant is given by no rule.
    pub fn has_bare_variants(&self) -> bool {
        let given: Set<usize> = self.outcomes.iter().filter_map(|outcome| outcome.token).collect();
        given.len() < self.tokens.len()
    }

    /// Whether it can fail in more ways than by finding no match.
    pub fn has_error_kinds(&self) -> bool {
        self.has_modes() || self.has_values() || self.has_extensions() || self.error.is_some()
    }
}
