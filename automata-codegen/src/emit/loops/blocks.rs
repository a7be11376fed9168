//! Testing bytes, one at a time or a block at once.
//!
//! A loop over a block has a fixed length and no branch, which is what lets LLVM vectorize it.

use automata_core::SymbolSet;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use crate::emit::tokens::{Table, byte, number};
use crate::plan::byte_test::{ByteTest, Range, Run};

/// `head` and `tail`: slicing that cannot panic.
pub(crate) fn slicing() -> TokenStream {
    verbatim! {
        #[inline(always)]
        const fn head(input: &[u8], length: usize) -> &[u8] {
            if length <= input.len() { input.split_at(length).0 } else { input }
        }
        #[inline(always)]
        const fn tail(input: &[u8], start: usize) -> &[u8] {
            if start <= input.len() { input.split_at(start).1 } else { &[] }
        }
    }
}

/// A function that says without a branch whether a byte passes.
pub(crate) fn predicate(name: &Ident, test: &ByteTest) -> TokenStream {
    let comparisons: Vec<_> = test.ranges.iter().map(comparison).collect();
    let (parameter, body) = match (&comparisons[..], test.is_negated) {
        ([], is_negated) => (quote!(_), quote!(#is_negated)),
        ([only], false) => (quote!(byte), only.clone()),
        ([only], true) => (quote!(byte), quote!(!(#only))),
        (_, false) => (quote!(byte), quote!(#((#comparisons))|*)),
        (_, true) => (quote!(byte), quote!(!(#((#comparisons))|*))),
    };
    quote!(#[inline(always)] const fn #name(#parameter: u8) -> bool { #body })
}

fn comparison(&Range { first, last, folds_case }: &Range) -> TokenStream {
    let value = if folds_case { quote!((byte | 32)) } else { quote!(byte) };
    let (low, high, span) = (byte(first.into()), byte(last.into()), number((last - first).into()));
    match (first, last) {
        _ if first == last => quote!(#value == #low),
        (0, _) => quote!(#value <= #high),
        (_, 0xFF) => quote!(#value >= #low),
        _ => quote!(#value.wrapping_sub(#low) <= #span),
    }
}

/// A function that says whether a byte is in the set, for one byte at a time.
pub(crate) fn lookup(name: &Ident, bytes: &SymbolSet) -> Vec<TokenStream> {
    let test = ByteTest::new(bytes);
    if test.ranges.len() <= 1 {
        return vec![predicate(name, &test)];
    }
    let table = Table::new(&name.to_string().to_uppercase(), 1);
    let entry = table.at(quote!(byte as usize));
    vec![
        table.define(
            " Whether each byte is in the set.",
            (0..256).map(|byte| usize::from(bytes.contains(byte))),
        ),
        quote!(#[inline(always)] const fn #name(byte: u8) -> bool { #entry != 0 }),
    ]
}

/// The first index below `length` for which `condition`, an expression in `index`, holds; or else
/// `length`. Safe Rust has no way to ask for a vector's mask, but the greatest distance from the end is as good.
pub(crate) fn first_of(length: usize, condition: TokenStream) -> TokenStream {
    let length = number(length);
    quote!({
        let (mut most, mut index) = (0, 0);
        while index < #length {
            let from_end = (#length - index) as u8 & 0u8.wrapping_sub((#condition) as u8);
            most = if from_end > most { from_end } else { most };
            index += 1;
        }
        #length - most as usize
    })
}

/// Whether `condition`, an expression in `index`, holds for any index below `length`.
pub(crate) fn any_of(length: usize, condition: TokenStream) -> TokenStream {
    let length = number(length);
    quote!({
        let mut any = false;
        let mut index = 0;
        while index < #length {
            any |= #condition;
            index += 1;
        }
        any
    })
}

/// A function `name::<VALID>(input, at)` that gives the end of the run of `bytes` from `at`.
/// Where `is_text`, it takes bytes beyond ASCII only if the input is known to be valid.
pub(crate) fn run_end(
    name: &Ident,
    Run { bytes, in_blocks }: &Run,
    is_text: bool,
) -> Vec<TokenStream> {
    const BLOCK: usize = 32;
    let is_in = format_ident!("in_{name}");
    let continues = |byte: TokenStream| {
        if is_text && bytes.contains(0xFF) {
            quote!((#is_in(#byte) & (VALID | (#byte < 0x80))))
        } else {
            quote!(#is_in(#byte))
        }
    };
    let by_block = in_blocks.as_ref().map(|_| {
        let in_block = continues(quote!(block[index]));
        let (length, size) = (first_of(BLOCK, quote!(!#in_block)), number(BLOCK));
        quote! {
            while let Some(block) = tail(input, at).first_chunk::<#size>() {
                let length = #length;
                if length < #size {
                    return at + length;
                }
                at += #size;
            }
        }
    });
    let mut items = in_blocks
        .as_ref()
        .map_or_else(|| lookup(&is_in, bytes), |test| vec![predicate(&is_in, test)]);
    let next = continues(quote!(input[at]));
    items.push(quote! {
        #[inline(always)]
        const fn #name<const VALID: bool>(input: &[u8], mut at: usize) -> usize {
            #by_block
            while at < input.len() && #next {
                at += 1;
            }
            at
        }
    });
    items
}
