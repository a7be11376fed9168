//! The fields of a parser's message or of a lexer's token, and how each is made from its bytes.

use proc_macro2::TokenStream;

use super::code::{Code, Payload};
use super::lexer::Conversion;

#[derive(Clone)]
pub struct Field {
    pub name: Code,
    /// Those that are not ours.
    pub attributes: TokenStream,
    pub rust_type: Payload,
    /// The type without its `Option` and its array.
    pub value: Payload,
    pub quantity: Quantity,
    pub making: Making,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Quantity {
    One,
    /// `Option<T>`
    Optional,
    /// `[Option<T>; N]`
    Turns(usize),
}

/// From a group's bytes to a value.
#[derive(Clone)]
pub enum Making {
    /// As a lexer's value is made.
    ByType,
    /// An integer, from its digits to this radix.
    Digits(Number, u8),
    /// A number, from its raw bytes.
    Binary {
        number: Number,
        is_big_endian: bool,
    },
    Function(Conversion),
}

/// One of Rust's own types of number.
#[derive(Clone, Copy)]
pub struct Number {
    pub kind: NumberKind,
    /// None for `usize` and `isize`.
    pub bits: Option<u32>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum NumberKind {
    Unsigned,
    Signed,
    Float,
}

impl Number {
    pub fn of(rust_type: &Payload) -> Option<Number> {
        let name = rust_type.code.words.last().filter(|_| rust_type.is_primitive())?;
        let kind = match name.as_bytes()[0] {
            b'u' => NumberKind::Unsigned,
            b'i' => NumberKind::Signed,
            b'f' => NumberKind::Float,
            _ => return None,
        };
        Some(Number { kind, bits: name[1..].parse().ok() })
    }

    /// The most bytes that it has on any target.
    pub fn bytes(self) -> usize {
        self.bits.unwrap_or(64) as usize / 8
    }
}

impl Field {
    /// Without any `r#`, as a group is named.
    pub fn plain_name(&self) -> &str {
        self.name.text.trim_start_matches("r#")
    }

    /// Whether an empty group gives a value, and not `None`.
    pub fn keeps_empty(&self) -> bool {
        let is_string = self.value.code.words.iter().any(|word| word == "str" || word == "String");
        is_string || self.value.holds_bytes()
    }
}
