//! Prints [`Lanes`].

use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::tokens::{hex, number};
use crate::plan::lanes::Lanes;

/// The body of `accepts(input)`.
///
/// For an ASCII byte, adding `0x80 - first` sets the top bit just if it is at least `first`, and
/// subtracting it from `0x80 + last` just if it is at most `last`. Neither carries into the next.
pub(crate) fn body(lanes: &Lanes) -> TokenStream {
    let length = lanes.positions.len();
    let width = length.min(8);
    let words = (0..length).step_by(8).map(|start| start.min(length - width)).map(|start| {
        let sets = &lanes.positions[start..start + width];
        let ranges = (0..sets.iter().map(|set| set.ranges().len()).max().unwrap_or(0)).map(|nth| {
            let word = |of: fn((u64, u64)) -> u64| {
                hex(sets
                    .iter()
                    .rev()
                    .fold(0, |word, set| word << 8 | of(set.ranges()[nth % set.ranges().len()])))
            };
            let (low, high) = (word(|range| 0x80 - range.0), word(|range| 0x80 + range.1));
            quote!(word.wrapping_add(#low) & u64::wrapping_sub(#high, word))
        });
        let bytes = (0..8).map(|at| {
            (at < width).then(|| number(start + at)).map_or(quote!(0), |at| quote!(input[#at]))
        });
        quote! {
            let word = u64::from_le_bytes([#(#bytes),*]);
            fitting &= !word & (#(#ranges)|*);
        }
    });
    let (length, top_bits) = (number(length), hex(0x8080_8080_8080_8080 >> (8 * (8 - width))));
    quote! {
        if input.len() != #length {
            return false;
        }
        let mut fitting = #top_bits;
        #(#words)*
        fitting == #top_bits
    }
}
