//! Small pieces of Rust: paths into `core`, numbers and patterns.

use automata_core::{Symbol, SymbolSet};
use automata_engine::plan::Width;
use proc_macro2::{Ident, Literal, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};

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

/// Our own tokens, placed at the user's, so that rustc reports what is wrong with them there.
/// Their names resolve as before.
pub(super) fn respanned(tokens: TokenStream, span: Span) -> TokenStream {
    let place = |mut tree: TokenTree| {
        if let TokenTree::Group(group) = &tree {
            tree =
                proc_macro2::Group::new(group.delimiter(), respanned(group.stream(), span)).into();
        }
        tree.set_span(tree.span().located_at(span));
        tree
    };
    tokens.into_iter().map(place).collect()
}

pub(super) fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

/// A byte as a character where it is one.
pub(super) fn byte(value: Symbol) -> Literal {
    match u8::try_from(value) {
        Ok(byte @ (b' '..=b'~' | b'\t' | b'\n' | b'\r')) => Literal::byte_character(byte),
        _ => Literal::u64_unsuffixed(value),
    }
}

pub(super) fn unsigned(width: Width) -> TokenStream {
    let name = ident(width.rust_type());
    quote!(::core::primitive::#name)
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
