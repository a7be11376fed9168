//! Parsers, beside their rules as plain data.

use Element::*;
use Kind::*;
use Quantity::*;

#[derive(Debug)]
pub enum Element {
    Literal(&'static str),
    Field(usize),
    /// Elements that are there or not.
    Maybe(&'static [Element]),
    Repeat(&'static [Element]),
    /// A field of as many bytes as the second field says.
    Counted(usize, usize),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// `[0-3]+` as a `u8`
    Decimal,
    /// `[0-3]*` as a `u8`
    MaybeEmpty,
    /// `-?[0-3]+` as an `i8`
    Signed,
    /// `[01a]{1,3}` as a `u8`
    Hex,
    /// Any two bytes as a `u16`.
    BigEndian,
    /// `[ab]*`
    Text,
    /// `[ab0$]*`
    Bytes,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Quantity {
    One,
    Optional,
    Turns(usize),
}

#[derive(Debug)]
pub struct Rule {
    pub elements: &'static [Element],
    pub fields: &'static [(Kind, Quantity)],
    /// A field that must be even.
    pub guard: Option<usize>,
    pub is_skip: bool,
    /// A rule over text can stand beside those over bytes.
    pub over_bytes: bool,
}

/// The `Debug` of a message, or of an error's kind.
pub type Item = Result<String, String>;

pub struct Parser {
    pub spec: &'static str,
    pub rules: &'static [Rule],
    pub resync: Option<&'static str>,
    pub max_length: usize,
    pub parse: fn(&[u8]) -> Item,
    /// The items of a stream that comes in these chunks.
    pub receive: fn(&[&[u8]]) -> Vec<Item>,
}

macro_rules! shown {
    ($item:expr) => {
        $item.map(|message| format!("{message:?}")).map_err(|error| format!("{:?}", error.kind))
    };
}

macro_rules! parser_case {
    ($machine:ident, $spec:expr, $rules:expr, $resync:expr, $max_length:expr) => {
        Parser {
            spec: $spec,
            rules: $rules,
            resync: $resync,
            max_length: $max_length,
            parse: |input| shown!($machine::parse_bytes(input)),
            receive: |chunks| {
                let (mut receiver, mut items) = ($machine::receiver(), Vec::new());
                for &(mut bytes) in chunks {
                    while let Some(item) = receiver.receive(&mut bytes) {
                        items.push(shown!(item));
                    }
                    assert!(bytes.is_empty());
                }
                items
            },
        }
    };
}

generated!("parsers");
