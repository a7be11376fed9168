use std::fmt;
use std::sync::Arc;

use super::{Symbol, SymbolSet};
use crate::Error;
use crate::gather::Gather;

/// What a machine's symbols stand for.
///
/// ```
/// use automata_core::Domain;
///
/// let events = Domain::names(["Coin", "Push"]);
/// assert_eq!(events.symbol("Push"), Some(1));
/// assert_eq!(Domain::Text.name(0x61), "a");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Domain {
    /// Unicode scalar values.
    Text,
    /// Bytes.
    Bytes,
    /// `false` and `true`.
    Bool,
    /// The integers of one type.
    Integers(IntType),
    /// Named events.
    Names(Arc<[String]>),
}

/// A fixed-width integer type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct IntType {
    signed: bool,
    bits: u32,
}

impl IntType {
    /// The type with this name, from `u8` to `u64` and from `i8` to `i64`.
    pub fn named(name: &str) -> Option<IntType> {
        let (sign, bits) = name.split_at_checked(1)?;
        let known = matches!(sign, "u" | "i") && matches!(bits, "8" | "16" | "32" | "64");
        known.then_some(IntType { signed: sign == "i", bits: bits.parse().ok()? })
    }

    /// The symbol for an integer, if the type holds it.
    pub fn symbol(self, value: i128) -> Option<Symbol> {
        let symbol = Symbol::try_from(value.checked_sub(self.value(0))?).ok()?;
        (symbol <= self.last()).then_some(symbol)
    }

    /// The integer that a symbol stands for.
    pub fn value(self, symbol: Symbol) -> i128 {
        i128::from(symbol) - if self.signed { 1 << (self.bits - 1) } else { 0 }
    }

    fn last(self) -> Symbol {
        Symbol::MAX >> (64 - self.bits)
    }
}

impl fmt::Display for IntType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", if self.signed { 'i' } else { 'u' }, self.bits)
    }
}

impl Domain {
    /// Named events, numbered in the order given.
    pub fn names(names: impl IntoIterator<Item = impl Into<String>>) -> Domain {
        Domain::Names(names.into_iter().map(Into::into).collect())
    }

    /// Every symbol.
    pub fn all(&self) -> SymbolSet {
        match self {
            Domain::Text => SymbolSet::from_ranges([(0, 0xD7FF), (0xE000, 0x10_FFFF)]),
            Domain::Bytes => SymbolSet::range(0, 0xFF),
            Domain::Bool => SymbolSet::range(0, 1),
            Domain::Integers(int) => SymbolSet::range(0, int.last()),
            Domain::Names(names) if names.is_empty() => SymbolSet::default(),
            Domain::Names(names) => SymbolSet::range(0, names.len() as Symbol - 1),
        }
    }

    /// Whether words are strings, of characters or of bytes, rather than lists of events.
    pub fn is_string(&self) -> bool {
        matches!(self, Domain::Text | Domain::Bytes)
    }

    /// Whether the symbols are bytes, however they were written: as `b'a'`, or as numbers of type `u8`.
    #[doc(hidden)]
    pub fn is_bytes(&self) -> bool {
        matches!(self, Domain::Bytes | Domain::Integers(IntType { signed: false, bits: 8 }))
    }

    /// The domain that names these symbols when they are compared with those of `other`. Beside
    /// numbers a byte is a number, so that `b'1'` equals 49 and not 1.
    #[doc(hidden)]
    pub fn beside(&self, other: &Domain) -> &Domain {
        match (self, other) {
            (Domain::Bytes, Domain::Integers(_)) => {
                &Domain::Integers(IntType { signed: false, bits: 8 })
            }
            _ => self,
        }
    }

    /// A symbol as plain text. A byte above ASCII reads `\xNN`.
    pub fn name(&self, symbol: Symbol) -> String {
        match self {
            Domain::Bytes if symbol > 0x7F => format!("\\x{symbol:02X}"),
            Domain::Text | Domain::Bytes => character(symbol).to_string(),
            Domain::Bool => (symbol != 0).to_string(),
            Domain::Integers(int) => int.value(symbol).to_string(),
            Domain::Names(names) => names.get(symbol as usize).cloned().unwrap_or_default(),
        }
    }

    /// The symbol whose [`name`](Domain::name) this is.
    pub fn symbol(&self, name: &str) -> Option<Symbol> {
        match self {
            Domain::Text => name.parse::<char>().ok().map(Symbol::from),
            Domain::Bytes => match name.as_bytes() {
                &[byte] => Some(byte.into()),
                _ => u8::from_str_radix(name.strip_prefix("\\x")?, 16).ok().map(Symbol::from),
            },
            Domain::Bool => name.parse::<bool>().ok().map(Symbol::from),
            Domain::Integers(int) => int.symbol(name.parse().ok()?),
            Domain::Names(names) => names.iter().position(|n| n == name).map(|at| at as Symbol),
        }
    }

    /// A word as a message shows it: `"ab"`, `b"a\xff"` or `[Coin, Push]`.
    pub fn quote(&self, word: &[Symbol]) -> String {
        match self {
            Domain::Text => format!("{:?}", word.iter().map(|&s| character(s)).collect::<String>()),
            Domain::Bytes => {
                let bytes: Vec<u8> = word.iter().map(|&symbol| symbol as u8).collect_vec();
                format!("b\"{}\"", bytes.escape_ascii())
            }
            _ => {
                let names = word.iter().map(|&symbol| self.name(symbol)).collect_vec();
                format!("[{}]", names.join(", "))
            }
        }
    }

    /// The domain that holds the words of both: bytes for text and bytes, and all names for names.
    pub fn join(&self, other: &Domain) -> Result<Domain, Error> {
        match (self, other) {
            _ if self == other => Ok(self.clone()),
            _ if self.is_string() && other.is_string() => Ok(Domain::Bytes),
            _ if self.is_bytes() && other.is_bytes() => Ok(Domain::Bytes),
            (Domain::Names(ours), Domain::Names(theirs)) => {
                let added = theirs.iter().filter(|name| !ours.contains(name));
                Ok(Domain::names(ours.iter().chain(added)))
            }
            _ => Err(Error::MixedDomains(self.clone(), other.clone())),
        }
    }

    /// The symbols of `wider` that stand for `set`. Bytes stand only for ASCII characters.
    #[doc(hidden)]
    pub fn translate(&self, set: &SymbolSet, wider: &Domain) -> SymbolSet {
        match self {
            _ if self == wider || (self.is_bytes() && wider.is_bytes()) => set.clone(),
            Domain::Names(_) => set.iter().filter_map(|s| wider.symbol(&self.name(s))).collect(),
            _ => set.intersection(&SymbolSet::range(0, 0x7F)),
        }
    }

    /// The member of `set` that reads best in an example, and its rank: lower reads better.
    pub(crate) fn example(&self, set: &SymbolSet) -> (usize, Symbol) {
        const PREFERRED: [(u8, u8); 5] =
            [(b'a', b'z'), (b'0', b'9'), (b'A', b'Z'), (b'!', b'~'), (b' ', b' ')];
        const UNPRINTABLE: usize = 1 << 20;
        let first = set.first().unwrap_or_default();
        match self {
            Domain::Text | Domain::Bytes => {}
            Domain::Integers(int) => {
                let negative = SymbolSet::from_ranges(int.symbol(-1).map(|last| (0, last)));
                return (0, set.minus(&negative).first().unwrap_or(first));
            }
            _ => return (0, first),
        }
        for (rank, (low, high)) in PREFERRED.into_iter().enumerate() {
            let preferred = SymbolSet::range(low.into(), high.into()).intersection(set);
            if let Some(symbol) = preferred.first() {
                return (rank / 3, symbol);
            }
        }
        let candidates = set.ranges().iter().flat_map(|&(low, high)| low..=high.min(low + 255));
        let mut printable =
            candidates.filter(|&s| *self == Domain::Text && is_visible(character(s)));
        printable.next().map_or((UNPRINTABLE, first), |symbol| (2, symbol))
    }
}

pub(crate) fn character(symbol: Symbol) -> char {
    u32::try_from(symbol).ok().and_then(char::from_u32).unwrap_or(char::REPLACEMENT_CHARACTER)
}

/// Whether a character leaves a mark of its own on the page.
pub(crate) fn is_visible(c: char) -> bool {
    c.is_ascii_graphic() || (!c.is_whitespace() && c.escape_debug().len() == 1)
}

impl fmt::Display for Domain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Domain::Text => f.write_str("text"),
            Domain::Bytes => f.write_str("bytes"),
            Domain::Bool => f.write_str("bool"),
            Domain::Integers(int) => int.fmt(f),
            Domain::Names(_) => f.write_str("names"),
        }
    }
}
