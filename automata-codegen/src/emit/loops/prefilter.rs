//! Prints a [`Prefilter`].

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::blocks::{any_of, first_of, lookup, predicate};
use crate::emit::tokens::{ident, number};
use crate::plan::byte_test::ByteTest;
use crate::plan::prefilter::{Lead, Prefilter};

const SPARSE_BLOCK: usize = 64;
const BLOCK: usize = 32;

/// `candidates(input, at)`: the first and last of the next starts that are worth trying.
pub(crate) fn items(prefilter: Option<&Prefilter>) -> Vec<TokenStream> {
    let (mut items, body) = match prefilter {
        None => (
            Vec::new(),
            verbatim!(if from <= input.len() { Some((from, input.len())) } else { None }),
        ),
        Some(Prefilter::FirstByte(bytes)) => {
            let body = verbatim! {
                let mut at = from;
                while !can_start(*input.get(at)?) {
                    at += 1;
                }
                Some((at, at))
            };
            (lookup(&ident("can_start"), bytes), body)
        }
        Some(Prefilter::Window { probes, lead, is_sparse }) => {
            let mut items = window(probes, *is_sparse);
            let body = match lead {
                Lead::Fixed(0) => verbatim!(let at = next_window(input, from)?; Some((at, at))),
                Lead::Fixed(length) => {
                    let length = number(*length);
                    quote!(let at = next_window(input, from + #length)? - #length; Some((at, at)))
                }
                Lead::Run(bytes) => {
                    items.extend(lookup(&ident("can_precede"), bytes));
                    verbatim! {
                        let last = next_window(input, from)?;
                        let mut first = last;
                        while first > from && can_precede(*input.get(first - 1)?) {
                            first -= 1;
                        }
                        Some((first, last))
                    }
                }
            };
            (items, body)
        }
    };
    items.push(quote! {
        /// The first and last of the next starts that are worth trying.
        #[inline(always)]
        fn candidates(input: &[u8], from: usize) -> Option<(usize, usize)> { #body }
    });
    items
}

fn window(probes: &[(usize, ByteTest)], is_sparse: bool) -> Vec<TokenStream> {
    let names: Vec<_> = probes.iter().map(|probe| format_ident!("fits_at_{}", probe.0)).collect();
    let mut items: Vec<_> =
        names.iter().zip(probes).map(|(name, probe)| predicate(name, &probe.1)).collect();
    let indices = probes.iter().map(|probe| {
        (probe.0 > 0)
            .then(|| number(probe.0))
            .map_or(quote!(index), |offset| quote!(index + #offset))
    });
    let fits = quote!(#(#names(block[#indices]))&*);
    let reach = probes.last().map_or(0, |probe| probe.0);
    let [sparse_block, sparse_span, block_span, span] =
        [SPARSE_BLOCK, SPARSE_BLOCK + reach, BLOCK + reach, 1 + reach].map(number);
    let skip_blocks = is_sparse.then(|| {
        let any = any_of(SPARSE_BLOCK, fits.clone());
        quote! {
            while let Some(block) = tail(input, at).first_chunk::<#sparse_span>() {
                let any = #any;
                if any {
                    break;
                }
                at += #sparse_block;
            }
        }
    });
    let size = number(BLOCK);
    let first = first_of(BLOCK, fits.clone());
    items.push(quote! {
        /// The next position that holds the bytes which every match must.
        #[inline(always)]
        fn next_window(input: &[u8], mut at: usize) -> Option<usize> {
            #skip_blocks
            while let Some(block) = tail(input, at).first_chunk::<#block_span>() {
                let first = #first;
                if first < #size {
                    return Some(at + first);
                }
                at += #size;
            }
            loop {
                let (block, index) = (tail(input, at).first_chunk::<#span>()?, 0);
                if #fits {
                    return Some(at);
                }
                at += 1;
            }
        }
    });
    items
}
