//! A parser's rules as they were written.

use std::fmt;

use automata_core::gather::Gather;

use super::ast::{Attribute, Expression};
use crate::diagnostic::Place;
use crate::interface::code::Code;
use crate::interface::field::Field;
use crate::interface::token::Name;

#[derive(Default)]
pub struct ParserRules {
    pub rules: Vec<MessageRule>,
    /// The language after `resync`.
    pub resync: Option<Expression>,
    /// Whether a syntax error lost a rule, so that what seems missing may not be.
    pub is_damaged: bool,
}

pub struct MessageRule {
    pub attributes: Vec<Attribute>,
    /// None for `skip`.
    pub name: Option<Name>,
    /// That of its name, or of the word `skip`.
    pub place: Place,
    pub fields: Vec<Field>,
    /// It is empty after a syntax error.
    pub pieces: Vec<Piece>,
    pub guard: Option<Code>,
}

/// What stands between a rule's commas.
pub enum Piece {
    Pattern(Expression),
    /// `field[count]`
    Counted {
        field: Code,
        count: Code,
    },
}

/// A variant's fields with their braces, and a space before those.
pub fn spell_fields(fields: &[Field]) -> String {
    let each = fields.iter().map(|field| format!("{}: {}", field.name.text, field.rust_type.text));
    if fields.is_empty() {
        String::new()
    } else {
        format!(" {{ {} }}", each.collect_vec().join(", "))
    }
}

impl MessageRule {
    /// All that stands after its `=`, but for the guard.
    pub fn body(&self) -> String {
        let spell = |piece: &Piece| match piece {
            Piece::Pattern(pattern) => pattern.to_string(),
            Piece::Counted { field, count } => format!("{}[{}]", field.text, count.text),
        };
        self.pieces.iter().map(spell).collect_vec().join(", ")
    }
}

impl fmt::Display for MessageRule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.name {
            Some(name) => {
                write!(f, "{}{} = {}", name.text, spell_fields(&self.fields), self.body())?
            }
            None => write!(f, "skip {}", self.body())?,
        }
        match &self.guard {
            Some(guard) => write!(f, " if {};", guard.text),
            None => f.write_str(";"),
        }
    }
}

impl ParserRules {
    /// A line for each rule.
    pub fn listing(&self) -> Vec<String> {
        let resync = self.resync.iter().map(|word| format!("resync {word};"));
        self.rules.iter().map(MessageRule::to_string).chain(resync).collect_vec()
    }
}
