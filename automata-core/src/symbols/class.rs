//! A class in the syntax of regexes, such as `\w` or `[a-z]`, as a set of symbols.

use regex_syntax::ParserBuilder;
use regex_syntax::hir::{Class, HirKind};

use super::{Symbol, SymbolSet};

/// The code points that are no characters.
const SURROGATES: (Symbol, Symbol) = (0xD800, 0xDFFF);

pub(crate) fn symbols_of(class: &Class) -> SymbolSet {
    let mut set = SymbolSet::default();
    match class {
        Class::Bytes(bytes) => {
            bytes.iter().for_each(|range| set.push(range.start().into(), range.end().into()));
        }
        Class::Unicode(characters) => {
            for range in characters.ranges() {
                let (first, last) = (range.start() as Symbol, range.end() as Symbol);
                if first < SURROGATES.0 && last > SURROGATES.1 {
                    set.push(first, SURROGATES.0 - 1);
                    set.push(SURROGATES.1 + 1, last);
                } else {
                    set.push(first, last);
                }
            }
        }
    }
    set
}

/// The symbols of a pattern that matches exactly one character, or one byte.
pub(crate) fn parse_class(pattern: &str, over_text: bool) -> Option<SymbolSet> {
    let hir =
        ParserBuilder::new().unicode(over_text).utf8(over_text).build().parse(pattern).ok()?;
    match hir.kind() {
        HirKind::Class(class @ Class::Unicode(characters))
            if over_text || characters.is_ascii() =>
        {
            Some(symbols_of(class))
        }
        HirKind::Class(class @ Class::Bytes(_)) => Some(symbols_of(class)),
        HirKind::Literal(literal) if over_text => {
            let mut characters = str::from_utf8(&literal.0).ok()?.chars();
            let only = characters.next().filter(|_| characters.as_str().is_empty())?;
            Some(SymbolSet::single(only.into()))
        }
        HirKind::Literal(literal) if literal.0.len() == 1 => {
            Some(SymbolSet::single(literal.0[0].into()))
        }
        _ => None,
    }
}
