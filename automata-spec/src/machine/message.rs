//! How a rule's fields are found in the bytes that it has matched.

use automata_core::runnable::Captures;
use automata_core::syntax::Located;

use crate::interface::code::Code;
use crate::interface::field::Field;

/// A rule of a parser, or one with fields of a lexer.
pub struct Message {
    /// Its patterns. Those that stand side by side count as one, and a counted field has one on each
    /// side, which may be empty.
    pub parts: Vec<Part>,
    /// One between each two parts.
    pub counts: Vec<Count>,
    pub fields: Vec<Field>,
    /// For each field.
    pub origins: Vec<Origin>,
    pub guard: Option<Code>,
}

pub struct Part {
    /// They leave out the first `skipped` bytes.
    pub captures: Captures,
    pub skipped: usize,
}

/// `field[code]`
pub struct Count {
    pub field: usize,
    pub code: Code,
}

/// Where a field's bytes are.
pub enum Origin {
    /// In a group of the part with this number.
    Group(usize, Located),
    /// Between that part and the next.
    Counted(usize),
}

impl Origin {
    /// How many parts must have been read before the field is known.
    pub fn parts_needed(&self) -> usize {
        match self {
            Origin::Group(part, _) => part + 1,
            Origin::Counted(part) => part + 2,
        }
    }
}
