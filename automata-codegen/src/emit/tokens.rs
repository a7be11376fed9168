//! Small pieces of Rust: paths into `core`, numbers, patterns and tables.

use automata_core::{Symbol, SymbolSet};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, quote};

use crate::plan::{ByTarget, width_for};

/// A path into `core`, written in full so that no user's item can shadow it.
#[derive(Clone, Copy)]
pub(super) struct Core(pub(super) &'static [&'static str]);

pub(super) const BOOL: Core = Core(&["primitive", "bool"]);
pub(super) const STR: Core = Core(&["primitive", "str"]);
pub(super) const U8: Core = Core(&["primitive", "u8"]);
pub(super) const USIZE: Core = Core(&["primitive", "usize"]);
pub(super) const OPTION: Core = Core(&["option", "Option"]);
pub(super) const SOME: Core = Core(&["option", "Option", "Some"]);
pub(super) const NONE: Core = Core(&["option", "Option", "None"]);
pub(super) const RESULT: Core = Core(&["result", "Result"]);
pub(super) const OK: Core = Core(&["result", "Result", "Ok"]);
pub(super) const ERR: Core = Core(&["result", "Result", "Err"]);
pub(super) const RANGE: Core = Core(&["ops", "Range"]);
pub(super) const ITERATOR: Core = Core(&["iter", "Iterator"]);
pub(super) const INTO_ITERATOR: Core = Core(&["iter", "IntoIterator"]);

impl ToTokens for Core {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let segments = self.0.iter().map(|segment| ident(segment));
        tokens.extend(quote!(::core #(::#segments)*));
    }
}

pub(super) fn ident(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
}

pub(super) fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

pub(super) fn hex(value: u64) -> TokenStream {
    let digits = format!("{value:X}");
    let groups: Vec<_> = digits.as_bytes().rchunks(4).rev().map(String::from_utf8_lossy).collect();
    format!("0x{}", groups.join("_")).parse().expect("a hexadecimal literal")
}

/// A byte as a character where it is one.
pub(super) fn byte(value: Symbol) -> Literal {
    match u8::try_from(value) {
        Ok(byte @ (b' '..=b'~' | b'\t' | b'\n' | b'\r')) => Literal::byte_character(byte),
        _ => Literal::u64_unsuffixed(value),
    }
}

/// The smallest unsigned type that holds `largest`.
pub(super) fn unsigned(largest: usize) -> Ident {
    ident(["u8", "u16", "u32"][width_for(largest) / 2])
}

/// A pattern for a set that is not empty.
pub(super) fn pattern<T: ToTokens>(set: &SymbolSet, literal: impl Fn(Symbol) -> T) -> TokenStream {
    let parts = set.ranges().iter().map(|&(first, last)| {
        match (literal(first), literal(last), last - first) {
            (only, _, 0) => quote!(#only),
            (first, last, _) => quote!(#first..=#last),
        }
    });
    quote!(#(#parts)|*)
}

pub(super) fn numbers_pattern(set: &SymbolSet) -> TokenStream {
    pattern(set, Literal::u64_unsuffixed)
}

/// A constant slice of unsigned integers. It is a byte string, since rustc is slow on long lists.
pub(super) struct Table {
    name: Ident,
    largest: usize,
}

impl Table {
    pub(super) fn new(name: &str, largest: usize) -> Table {
        Table { name: ident(name), largest }
    }

    pub(super) fn define(&self, doc: &str, values: impl IntoIterator<Item = usize>) -> TokenStream {
        let (name, width) = (&self.name, width_for(self.largest));
        let mut bytes = Vec::new();
        values.into_iter().for_each(|value| bytes.extend_from_slice(&value.to_le_bytes()[..width]));
        let (bytes, size) = (Literal::byte_string(&bytes), number(width));
        match width {
            1 => quote!(#[doc = #doc] const #name: &[u8] = #bytes;),
            _ => quote!(#[doc = #doc] const #name: &[[u8; #size]] = #bytes.as_chunks().0;),
        }
    }

    /// The value at an index that the compiler can see to be in range.
    pub(super) fn at(&self, index: impl ToTokens) -> TokenStream {
        let (name, integer) = (&self.name, unsigned(self.largest));
        if width_for(self.largest) == 1 {
            quote!(#name[#index])
        } else {
            quote!(#integer::from_le_bytes(#name[#index]))
        }
    }

    /// The value at the index in a variable, or `otherwise`, which leaves no path to a panic.
    pub(super) fn get(&self, variable: &str, otherwise: impl ToTokens) -> TokenStream {
        let (name, index) = (&self.name, ident(variable));
        let value = self.at(&index);
        quote!(if #index < #name.len() { #value } else { #otherwise })
    }
}

/// The items for each kind of target, under their `#[cfg]`s.
pub(super) fn by_target<T>(
    plans: &ByTarget<T>,
    items: impl Fn(&T) -> Vec<TokenStream>,
) -> TokenStream {
    let hosted = items(&plans.hosted);
    let Some(bare_metal) = plans.bare_metal.as_ref().map(items) else { return quote!(#(#hosted)*) };
    quote!(#(#[cfg(not(target_os = "none"))] #hosted)* #(#[cfg(target_os = "none")] #bare_metal)*)
}
