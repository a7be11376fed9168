//! What runs a lexer or a rewrite.

use crate::Lexer;
use crate::context::ContextualLexer;
use crate::sequential::{Rules, Sequential};

/// What finds a lexer's longest match.
pub enum Munching {
    /// The rules have no conditions and no modes.
    Plain(Lexer),
    /// They have.
    Contextual(ContextualLexer),
}

/// What carries out rewrite rules.
pub enum Rewriting {
    /// The minimal transducer.
    Transducer(Sequential),
    /// The rules' own automaton and a buffer, since the transducer would be too large.
    Rescan(Rules),
}

impl Rewriting {
    /// The most bytes of input that are ever held back.
    pub fn delay(&self) -> usize {
        match self {
            Rewriting::Transducer(machine) => machine.delay(),
            Rewriting::Rescan(rules) => rules.delay(),
        }
    }

    /// The number of live states.
    pub fn state_count(&self) -> usize {
        match self {
            Rewriting::Transducer(machine) => machine.rows.len(),
            Rewriting::Rescan(rules) => rules.matching.state_count(),
        }
    }
}
