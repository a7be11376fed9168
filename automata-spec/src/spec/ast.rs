//! The literals, expressions and claims of a spec, as they were written.

use std::fmt;

use automata_core::gather::Gather;
use proc_macro2::TokenStream;

use crate::diagnostic::Place;
use crate::interface::token::{Name, Token};

#[derive(Clone, PartialEq)]
pub enum Value {
    Text(String),
    Bytes(Vec<u8>),
    Char(char),
    Byte(u8),
    Integer(i128, Option<String>),
    Bool(bool),
    /// A bare name.
    Name(String),
}

#[derive(Clone)]
pub struct Literal {
    pub value: Value,
    /// As written.
    pub text: String,
    pub place: Place,
}

pub struct Attribute {
    /// Its path, as in `derive` or `rustfmt::skip`.
    pub name: String,
    pub place: Place,
    /// What follows the path.
    pub arguments: Vec<Token>,
    /// All that stands between the square brackets.
    pub tokens: TokenStream,
}

pub enum Claim {
    Compare(Expression, Comparison, Expression),
    Is { property: Property, holds: bool, of: Expression },
}

#[derive(Clone, Copy, PartialEq)]
pub enum Comparison {
    Equal,
    Unequal,
    Subset,
    Superset,
}

#[derive(Clone, Copy)]
pub enum Property {
    Empty,
    Finite,
}

pub enum Expression {
    Literal(Literal),
    Not(Place, Box<Expression>),
    /// Operands joined from the left. A list, so that a long chain adds no depth.
    Chain(Operator, Vec<Expression>),
    Call(Name, Vec<Argument>),
    /// Stands for what could not be parsed, which has been reported.
    Broken(Place),
}

pub struct Argument {
    pub key: Option<Name>,
    pub value: Expression,
}

/// From the loosest to the tightest, as in Rust.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Operator {
    Union,
    SymmetricDifference,
    Intersection,
    Difference,
}

impl Operator {
    pub const ALL: [Operator; 4] = [
        Operator::Union,
        Operator::SymmetricDifference,
        Operator::Intersection,
        Operator::Difference,
    ];

    pub fn sign(self) -> &'static str {
        ["|", "^", "&", "-"][self as usize]
    }
}

impl Expression {
    pub fn place(&self) -> &Place {
        match self {
            Expression::Literal(literal) => &literal.place,
            Expression::Not(place, _) | Expression::Broken(place) => place,
            Expression::Chain(_, operands) => operands[0].place(),
            Expression::Call(function, _) => &function.place,
        }
    }
}

impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let operand = |inner: &Expression, outer: Option<Operator>| match inner {
            Expression::Chain(operator, _) if outer.is_none_or(|outer| *operator <= outer) => {
                format!("({inner})")
            }
            _ => inner.to_string(),
        };
        match self {
            Expression::Literal(literal) => f.write_str(&literal.text),
            Expression::Not(_, inner) => write!(f, "!{}", operand(inner, None)),
            Expression::Chain(operator, operands) => {
                let operands =
                    operands.iter().map(|inner| operand(inner, Some(*operator))).collect_vec();
                f.write_str(&operands.join(&format!(" {} ", operator.sign())))
            }
            Expression::Call(function, arguments) => {
                let argument = |Argument { key, value }: &Argument| {
                    key.as_ref().map_or(value.to_string(), |key| format!("{} = {value}", key.text))
                };
                write!(
                    f,
                    "{}({})",
                    function.text,
                    arguments.iter().map(argument).collect_vec().join(", ")
                )
            }
            Expression::Broken(_) => f.write_str("…"),
        }
    }
}
