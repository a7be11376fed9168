//! A parser that has been checked and minimized.

use automata_core::gather::Gather;
use automata_core::parser::Parser;

use super::message::Message;
use crate::interface::lexer::Token;

/// A parser and its messages.
pub struct ParserBody {
    pub parser: Parser,
    /// The variants of its enum. Several rules may make one.
    pub variants: Vec<Token>,
    pub rules: Vec<ParserRule>,
    /// The size of its receiver's buffer, if it has one.
    pub max_length: Option<usize>,
}

pub struct ParserRule {
    /// None for `skip`.
    pub variant: Option<usize>,
    /// None after an error.
    pub message: Option<Message>,
}

impl ParserBody {
    /// For each rule, its message's name, or none for `skip`.
    pub fn rule_names(&self) -> Vec<Option<&str>> {
        self.rules.iter().map(|rule| Some(&*self.variants[rule.variant?].name)).collect_vec()
    }
}
