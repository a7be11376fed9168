//! Prints [`ClassScan`]s.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::blocks::{any_of, predicate};
use crate::emit::tokens::{number, numbers_pattern};
use crate::plan::class_scan::{BLOCK, ClassScan};

/// `scan(state, input)`: how many whole blocks' bytes a scan takes, and how many of their last
/// must be stepped over to find the state.
pub(crate) fn items(scans: &[ClassScan]) -> Vec<TokenStream> {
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
        arms.push(quote!(#states => { #(#loops)* #memory }));
    }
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
