//! `transduce_into`: from a slice of bytes to a buffer of any size.
//!
//! An input counts as read only once all its outputs are written. Until then the machine's value
//! holds how many are, so nothing needs to be kept aside.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::{Parts, end_shape, errors_doc, index};
use crate::emit::loops::blocks::{first_of, predicate};
use crate::emit::surface::Surface;
use crate::emit::tokens::{BOOL, ERR, OK, RESULT, SOME, U8, USIZE, number};
use crate::machine::Shape;

/// Most lines of text end within one block, which spares a branch that no processor can predict.
const BLOCK: usize = 128;

/// The methods. What they need in the private module is added to `engine`.
pub(super) fn methods(
    surface: &mut Surface<'_>,
    parts: &Parts<'_>,
    engine: &mut TokenStream,
) -> TokenStream {
    let (name, error, is_partial) = (&surface.engine, surface.name("Error"), parts.body.is_partial);
    let runs = parts.plan.echo_runs.iter().map(|(state, test)| {
        let (state, copy) = (index(*state), format_ident!("copy_run_{}", state.index() - 1));
        engine.extend(copy_run(&copy, test));
        quote!(#state => #name::#copy(input.get(read..).unwrap_or_default(), output.get_mut(written..).unwrap_or_default()),)
    });
    let runs: Vec<_> = runs.collect();
    let copy_runs = (!runs.is_empty()).then(|| {
        quote! {
            #[cfg(not(target_os = "none"))]
            {
                let copied = match machine.state { #(#runs)* _ => 0 };
                (read, written) = (read + copied, written + copied);
            }
        }
    });
    let (returned, step, result) = if is_partial {
        let step = quote!(let #OK(outputs) = next.step(byte) else { *self = machine; return #ERR(#error { read, written }) };);
        (quote!(#RESULT<(#USIZE, #USIZE), #error>), step, quote!(#OK((read, written))))
    } else {
        (quote!((#USIZE, #USIZE)), quote!(let outputs = next.step(byte);), quote!((read, written)))
    };
    let errors = is_partial.then(|| {
        errors_doc(
            " At a byte for which the table has no arm. The error says how far the call got.",
        )
    });
    let unit = parts.plan.state_bits.map(|bits| number(1 << bits));
    let count_one =
        unit.as_ref().map(|unit| quote!(machine.state = machine.state.wrapping_add(#unit);));
    let write = match parts.body.shape {
        Shape::One => {
            quote!(let #SOME(slot) = output.get_mut(written) else { break }; (*slot, written) = (outputs, written + 1);)
        }
        Shape::Optional => quote! {
            if let #SOME(byte) = outputs {
                let #SOME(slot) = output.get_mut(written) else { break };
                (*slot, written) = (byte, written + 1);
            }
        },
        Shape::Several => quote! {
            for &byte in outputs.as_slice() {
                let #SOME(slot) = output.get_mut(written) else { *self = machine; return #result };
                (*slot, written) = (byte, written + 1);
                #count_one
            }
        },
    };
    let already = parts
        .plan
        .state_bits
        .filter(|_| end_shape(parts.body) == Shape::Several)
        .map(|bits| number(bits as usize));
    let already = already.map_or(quote!(0), |bits| quote!((self.state >> #bits) as #USIZE));
    let count_end = unit.map(|unit| quote!(self.state = self.state.wrapping_add(#unit);));
    quote! {
        /// Transduces until `input` is used up or `output` is full, and gives the numbers of bytes
        /// read and written. Call again with the unread input to go on: no byte is lost or repeated.
        ///
        /// The part of `output` past what is written may be used as scratch space.
        #errors
        pub fn transduce_into(&mut self, input: &[#U8], output: &mut [#U8]) -> #returned {
            let (mut machine, mut read, mut written) = (*self, 0, 0);
            loop {
                #copy_runs
                let #SOME(&byte) = input.get(read) else { break };
                let mut next = machine;
                #step
                #write
                (machine, read) = (next, read + 1);
            }
            *self = machine;
            #result
        }

        /// Writes the end output, and gives the number of bytes written and whether that was all.
        /// If so the machine is back at its start, and if not, call again.
        pub fn finish_into(&mut self, output: &mut [#U8]) -> (#USIZE, #BOOL) {
            let (outputs, mut written) = (self.finish(), 0);
            for &byte in outputs.as_slice().get(#already..).unwrap_or_default() {
                let #SOME(slot) = output.get_mut(written) else { return (written, false) };
                (*slot, written) = (byte, written + 1);
                #count_end
            }
            self.reset();
            (written, true)
        }
    }
}

fn copy_run(name: &proc_macro2::Ident, test: &crate::plan::byte_test::ByteTest) -> TokenStream {
    let echoes = format_ident!("in_{name}");
    let (predicate, length) =
        (predicate(&echoes, test), first_of(BLOCK, quote!(!#echoes(block[index]))));
    let size = number(BLOCK);
    quote! {
        #predicate
        /// Copies whole blocks, and gives the length of the run that the state only echoes.
        #[inline(always)]
        pub(super) fn #name(input: &[u8], output: &mut [u8]) -> usize {
            let mut copied = 0;
            for (block, space) in ::core::iter::zip(input.as_chunks::<#size>().0, output.as_chunks_mut::<#size>().0) {
                if !#echoes(block[0]) {
                    break;
                }
                *space = *block;
                let length = #length;
                if length < #size {
                    return copied + length;
                }
                copied += #size;
            }
            copied
        }
    }
}
