//! Prints [`Lanes`].

use automata_core::SymbolSet;
use proc_macro2::TokenStream;
use quote::quote;

use super::blocks::{any_of, lookup, predicate};
use super::stepper::Cursor;
use crate::emit::tokens::{hex, ident, number};
use crate::plan::lanes::{Lanes, Rest};
use crate::plan::stepper::Stepper;

/// The helpers, and the body of `accepts(input)`.
pub(crate) fn print(lanes: &Lanes, stepper: Stepper) -> (Vec<TokenStream>, TokenStream) {
    let count = lanes.positions.len();
    let mut items = Vec::new();
    let (wrong_length, rest) = match &lanes.rest {
        &Rest::Steps(state, steps) => {
            let length = number(count + steps);
            (
                Some(quote!(input.len() != #length)),
                (steps > 0).then(|| stepped(stepper, state, count)),
            )
        }
        Rest::Run { test, from } => {
            items.extend([predicate(&ident("in_run"), test), is_run()]);
            let (length, from) = (number(count), number(*from));
            (
                (count > 0).then(|| quote!(input.len() < #length)),
                Some(quote!(is_run(input, tail(input, #from)))),
            )
        }
    };
    // Most inputs of the wrong kind fail on their first byte, and need not pay for the rest.
    let wrong_start = verbatim!(::core::matches!(*input, [first, _, ..] if !can_start(first)));
    items.extend(lookup(&ident("can_start"), &lanes.first_bytes));
    let refusals = wrong_length.into_iter().chain([wrong_start]);
    let start = match count {
        0 => None,
        1 => Some(quote!(can_start(input[0]))),
        _ => Some(fitting(&lanes.positions)),
    };
    let conditions: Vec<_> = start.into_iter().chain(rest).collect();
    let verdict = match &conditions[..] {
        [only] => only.clone(),
        both => quote!(#((#both))&*),
    };
    (items, quote!(if #(#refusals)||* { return false; } #verdict))
}

/// For an ASCII byte, adding `0x80 - first` sets the top bit just if it is at least `first`, and
/// subtracting it from `0x80 + last` just if it is at most `last`. Neither carries into the next.
fn fitting(positions: &[SymbolSet]) -> TokenStream {
    let width = positions.len().min(8);
    let words = (0..positions.len())
        .step_by(8)
        .map(|start| start.min(positions.len() - width))
        .map(|start| {
            let sets = &positions[start..start + width];
            let ranges =
                (0..sets.iter().map(|set| set.ranges().len()).max().unwrap_or(0)).map(|nth| {
                    let word = |of: fn((u64, u64)) -> u64| {
                        hex(sets.iter().rev().fold(0, |word, set| {
                            word << 8 | of(set.ranges()[nth % set.ranges().len()])
                        }))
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
    let top_bits = hex(0x8080_8080_8080_8080 >> (8 * (8 - width)));
    quote!({ let mut fitting = #top_bits; #(#words)* fitting == #top_bits })
}

fn stepped(stepper: Stepper, state: usize, from: usize) -> TokenStream {
    let (Cursor { enter, step, leave, .. }, state, from) =
        (Cursor::new(stepper), number(state), number(from));
    quote!({
        let (state, mut rest): (State, _) = (#state, tail(input, #from));
        let mut cursor = #enter;
        while let &[symbol, ref after @ ..] = rest {
            (cursor, rest) = (#step, after);
        }
        is_accepting(#leave)
    })
}

fn is_run() -> TokenStream {
    let strays = any_of(32, quote!(!in_run(block[index])));
    quote! {
        /// Testing a byte twice does no harm, so pieces that overlap cover a short run of any
        /// length without a branch on that length.
        #[inline(always)]
        const fn is_run(input: &[u8], bytes: &[u8]) -> bool {
            match bytes.len() {
                0 => true,
                1..4 => in_run(bytes[0]) & in_run(bytes[bytes.len() / 2]) & in_run(bytes[bytes.len() - 1]),
                4..=32 => {
                    let (mut block, mut start) = ([0; 32], 0);
                    while start < 32 {
                        let at = if start < bytes.len() - 4 { start } else { bytes.len() - 4 };
                        if let (Some(piece), Some(space)) = (tail(bytes, at).first_chunk::<4>(), block.split_at_mut(start).1.first_chunk_mut()) {
                            *space = *piece;
                        }
                        start += 4;
                    }
                    !#strays
                }
                _ => is_accepting(run(START, input)),
            }
        }
    }
}
