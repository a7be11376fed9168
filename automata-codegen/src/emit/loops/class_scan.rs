//! Prints [`ClassScan`]s.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::blocks::{any_of, predicate};
use super::stepper::Cursor;
use crate::emit::tokens::{number, numbers_pattern};
use crate::plan::class_scan::{BLOCK, ClassScan};
use crate::plan::stepper::Stepper;

/// `scan(state, input)`: how many whole blocks' bytes a scan takes, and how many of their last
/// must be stepped over to find the state.
pub(crate) fn items(scans: &[ClassScan], stepper: Stepper) -> Vec<TokenStream> {
    let mut items = Vec::new();
    let mut arms = Vec::new();
    for (index, scan) in scans.iter().enumerate() {
        let stays = format_ident!("stays_{index}");
        items.push(predicate(&stays, &scan.test));
        let loops = [4 * BLOCK, BLOCK].map(|size| {
            let (leaves, size) = (any_of(size, quote!(!#stays(block[index]))), number(size));
            quote! {
                while let Some((block, after)) = rest.split_first_chunk::<#size>() {
                    let leaves = #leaves;
                    if leaves {
                        break;
                    }
                    rest = after;
                }
            }
        });
        let (states, memory) = (numbers_pattern(&scan.states), number(scan.memory));
        let wide = scan.looks_up_wide.then(|| through_wide_text(&stays));
        arms.push(quote!(#states => { #(#loops)* #wide #memory }));
    }
    items
        .extend(scans.iter().any(|scan| scan.looks_up_wide).then(|| wide_characters_stay(stepper)));
    items.push(quote! {
        /// The length of a run that needs no stepping but for its last bytes, and how many those are.
        #[inline]
        const fn scan(state: State, input: &[u8]) -> (usize, usize) {
            let mut rest = input;
            let memory = match state { #(#arms)* _ => 0 };
            (input.len() - rest.len(), memory)
        }
    });
    items
}

fn through_wide_text(stays: &proc_macro2::Ident) -> TokenStream {
    let leaves = any_of(64, quote!(!#stays(block[index]) & (block[index] < 0x80)));
    quote! {
        while let Some(block) = rest.first_chunk::<67>() {
            let leaves = #leaves;
            if leaves || !wide_characters_stay(state, block) {
                break;
            }
            rest = tail(rest, 64);
        }
        // The last character has been looked up, and may reach into the next block.
        while let [0x80..0xC0, after @ ..] = rest {
            rest = after;
        }
    }
}

fn wide_characters_stay(stepper: Stepper) -> TokenStream {
    let [of_two, of_three] = super::utf8::trusted_symbols();
    let Cursor { enter, would_move, .. } = Cursor::new(stepper);
    quote! {
        /// Looks up each wide character that starts in the first 64 bytes. Finding them by a mask
        /// saves a branch on every change between ASCII and the rest.
        #[inline(always)]
        const fn wide_characters_stay(state: State, block: &[u8; 67]) -> bool {
            let (mut leads, mut start) = (0, 0);
            while let Some(word) = tail(block, start).first_chunk::<8>() {
                let word = u64::from_le_bytes(*word);
                leads |= (word & word << 1 & 0x8080_8080_8080_8080).wrapping_mul(0x2_0408_1020_4081) >> 56 << start;
                start += 8;
            }
            let cursor = #enter;
            while leads != 0 {
                let at = leads.trailing_zeros() as usize;
                let symbol = match *tail(block, at) {
                    [a @ ..0xE0, b, ..] => #of_two,
                    [a @ ..0xF0, b, c, ..] => #of_three,
                    _ => return false,
                };
                if #would_move {
                    return false;
                }
                leads &= leads - 1;
            }
            true
        }
    }
}
