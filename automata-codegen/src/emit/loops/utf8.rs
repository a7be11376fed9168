//! Reading text: decoding, a wide character's symbol, and characters that a chunk cuts in two.

use automata_core::{Symbol, SymbolSet};
use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::tokens::{Table, hex, number};
use crate::plan::layout::{Layout, Reading};
use crate::plan::wide::{LEAF, MOST_MATCHED_RUNS, Trie};

/// `decode`, which validates, and `completions`.
pub(crate) fn decoding() -> TokenStream {
    verbatim! {
        /// The code point and width of the character beyond ASCII that starts `bytes`, if it is valid.
        #[inline]
        const fn decode(bytes: &[u8]) -> Option<(u32, usize)> {
            let (code, width, lowest) = match *bytes {
                [a @ 0xC0..=0xDF, b @ 0x80..=0xBF, ..] => ((a as u32 & 31) << 6 | b as u32 & 63, 2, 0x80),
                [a @ 0xE0..=0xEF, b @ 0x80..=0xBF, c @ 0x80..=0xBF, ..] => {
                    ((a as u32 & 15) << 12 | (b as u32 & 63) << 6 | c as u32 & 63, 3, 0x800)
                }
                [a @ 0xF0..=0xF7, b @ 0x80..=0xBF, c @ 0x80..=0xBF, d @ 0x80..=0xBF, ..] => {
                    ((a as u32 & 7) << 18 | (b as u32 & 63) << 12 | (c as u32 & 63) << 6 | d as u32 & 63, 4, 0x1_0000)
                }
                _ => return None,
            };
            if code >= lowest && char::from_u32(code).is_some() { Some((code, width)) } else { None }
        }

        /// The first and last code points that begin with `cut`, if it is less than a character.
        const fn completions(cut: &[u8]) -> Option<(u32, u32)> {
            let (low, high) = match *cut {
                [0xE0] => return Some((0x800, 0xFFF)),
                [0xED] => return Some((0xD000, 0xD7FF)),
                [0xF0] => return Some((0x1_0000, 0x3_FFFF)),
                [0xF4] => return Some((0x10_0000, 0x10_FFFF)),
                [a] => ([a, 0x80, 0x80, 0x80], [a, 0xBF, 0xBF, 0xBF]),
                [a, b] => ([a, b, 0x80, 0x80], [a, b, 0xBF, 0xBF]),
                [a, b, c] => ([a, b, c, 0x80], [a, b, c, 0xBF]),
                _ => return None,
            };
            match (decode(&low), decode(&high)) {
                (Some((first, width)), Some((last, _))) if width > cut.len() => Some((first, last)),
                _ => None,
            }
        }
    }
}

/// The symbols of the valid characters whose bytes are `a, b` and `a, b, c`.
pub(crate) fn trusted_symbols() -> [TokenStream; 2] {
    [
        verbatim!(wide_symbol((a as u32 & 31) << 6 | b as u32 & 63)),
        verbatim!(wide_symbol((a as u32 & 15) << 12 | (b as u32 & 63) << 6 | c as u32 & 63)),
    ]
}

/// `read(input, at)`, and for wide text `wide_run` and `can_continue`.
pub(crate) fn reading(layout: &Layout) -> TokenStream {
    let (wide, wide_run) = match &layout.reading {
        Reading::Uniform => (
            verbatim!(Some((_, width)) => Some((0xFF, width))),
            verbatim!(
                const fn wide_run(_: u32) -> (Symbol, u32) {
                    (0xFF, 0x10_FFFF)
                }
            ),
        ),
        Reading::Decoded(runs) => (
            verbatim!(Some((code, width)) => Some((wide_symbol(code), width))),
            wide_run(layout, runs),
        ),
        _ => {
            return verbatim! {
                #[inline(always)]
                const fn read(input: &[u8], at: usize) -> Option<(Symbol, usize)> {
                    if at < input.len() { Some((input[at], 1)) } else { None }
                }
            };
        }
    };
    quote! {
        /// The symbol at a position and its width, unless the input ends or is invalid there.
        #[inline(always)]
        const fn read(input: &[u8], at: usize) -> Option<(Symbol, usize)> {
            if at < input.len() && input[at] < 0x80 {
                return Some((input[at] as Symbol, 1));
            }
            match decode(tail(input, at)) { #wide, None => None }
        }

        #wide_run

        /// Whether some character that begins with `cut` leads to a state below `limit`.
        const fn can_continue(state: State, cut: &[u8], limit: State) -> bool {
            let Some((mut code, last)) = completions(cut) else { return false };
            while code <= last {
                let (symbol, end) = wide_run(code);
                if advance(state, symbol) < limit {
                    return true;
                }
                code = end + 1;
            }
            false
        }
    }
}

fn wide_run(layout: &Layout, runs: &[(u32, Symbol)]) -> TokenStream {
    let (tables, body) = if runs.len() <= MOST_MATCHED_RUNS {
        let mut first = 0x80;
        let arms = runs.iter().map(|&(last, symbol)| {
            let codes = SymbolSet::range(
                std::mem::replace(&mut first, Symbol::from(last) + 1),
                last.into(),
            );
            let codes = if last == 0x10_FFFF {
                quote!(_)
            } else {
                crate::emit::tokens::pattern(&codes, hex)
            };
            let (symbol, last) = (number(symbol as usize), hex(last.into()));
            quote!(#codes => (#symbol, #last),)
        });
        (quote!(), quote!(match code { #(#arms)* }))
    } else {
        let (ends, symbols) =
            (Table::new("RUN_END", 0x10_FFFF), Table::new("RUN_SYMBOL", layout.class_of.len() - 1));
        let tables = [
            ends.define(
                " The last code point of each run of like characters.",
                runs.iter().map(|run| run.0 as usize),
            ),
            symbols.define(" The symbol of each run.", runs.iter().map(|run| run.1 as usize)),
        ];
        let (middle, end, symbol) = (
            ends.get("middle", quote!(0)),
            ends.get("low", quote!(0x10_FFFF)),
            symbols.get("low", quote!(0)),
        );
        let body = quote! {
            let (mut low, mut high) = (0, RUN_END.len());
            while low < high {
                let middle = (low + high) / 2;
                if code > #middle { low = middle + 1 } else { high = middle }
            }
            (#symbol, #end)
        };
        (quote!(#(#tables)*), body)
    };
    quote! {
        #tables
        /// The symbol of a character beyond ASCII, and the last code point of its run.
        #[inline]
        const fn wide_run(code: u32) -> (Symbol, u32) { #body }
    }
}

/// `wide_symbol(code)`, where characters beyond ASCII differ.
pub(crate) fn wide_symbol(layout: &Layout, trie: Option<&Trie>) -> Vec<TokenStream> {
    if !matches!(layout.reading, Reading::Decoded(_)) {
        return Vec::new();
    }
    let mut items = Vec::new();
    let in_plane = trie.map(|trie| {
        let (blocks, leaves) = (
            Table::new("LEAF_OF_BLOCK", trie.leaves.len() / LEAF - 1),
            Table::new("LEAVES", layout.class_of.len() - 1),
        );
        items.push(blocks.define(
            " The leaf of each block of 64 code points, up to U+FFFF.",
            trie.leaf_of_block.iter().copied(),
        ));
        items.push(
            leaves.define(" The symbols of each distinct block.", trie.leaves.iter().copied()),
        );
        let (leaf, symbol) = (blocks.at(quote!(code as usize / 64)), leaves.get("at", quote!(0)));
        quote! {
            if code <= 0xFFFF {
                let at = #leaf as usize * 64 + code as usize % 64;
                return #symbol;
            }
        }
    });
    items.push(quote!(#[inline(always)] const fn wide_symbol(code: u32) -> Symbol { #in_plane wide_run(code).0 }));
    items
}
