//! `transduce_into`: from a slice of bytes to a buffer of any size.
//!
//! An input counts as read only once all its outputs are written. Until then the high bits of the
//! machine's field count how many are, so nothing needs to be kept aside.

use automata_spec::interface::symbols::Shape;
use proc_macro2::TokenStream;
use quote::quote;

use super::{Parts, errors_doc};
use crate::emit::surface::Surface;
use crate::emit::tokens::{BOOL, ERR, OK, RESULT, SOME, U8, USIZE, number};
use crate::plan::steps::Buffers;

pub(super) fn methods(surface: &Surface<'_>, parts: &Parts<'_>, buffers: &Buffers) -> TokenStream {
    let transduce_into = transduce_into(surface, parts, buffers);
    let finish_into = finish_into(parts, buffers);
    quote!(#transduce_into #finish_into)
}

/// Counts one more output as written.
fn count_output(machine: TokenStream, buffers: &Buffers) -> Option<TokenStream> {
    let one = number(1 << buffers.state_bits?);
    Some(quote!(#machine.state = #machine.state.wrapping_add(#one);))
}

fn transduce_into(surface: &Surface<'_>, parts: &Parts<'_>, buffers: &Buffers) -> TokenStream {
    let (engine, error, is_partial) =
        (&surface.engine, surface.name("Error"), parts.plan.is_partial);
    let copy_echoed = buffers.has_echo_runs.then(|| {
        quote! {
            let copied = #engine::copy_echoed(
                machine.state as #USIZE,
                input.get(read..).unwrap_or_default(),
                output.get_mut(written..).unwrap_or_default(),
            );
            read += copied;
            written += copied;
        }
    });
    let mut returned = quote!((#USIZE, #USIZE));
    let mut result = quote!((read, written));
    let mut step = quote!(let outputs = next.step(byte););
    let mut errors = None;
    if is_partial {
        returned = quote!(#RESULT<#returned, #error>);
        result = quote!(#OK(#result));
        step = quote! {
            let #OK(outputs) = next.step(byte) else {
                *self = machine;
                return #ERR(#error { read, written });
            };
        };
        errors = Some(errors_doc(
            " At a byte for which the table has no arm. The error says how far the call got.",
        ));
    }
    let count_output = count_output(quote!(machine), buffers);
    let write = match parts.plan.step_shape {
        Shape::One => quote! {
            let #SOME(slot) = output.get_mut(written) else { break };
            *slot = outputs;
            written += 1;
        },
        Shape::Optional => quote! {
            if let #SOME(byte) = outputs {
                let #SOME(slot) = output.get_mut(written) else { break };
                *slot = byte;
                written += 1;
            }
        },
        Shape::Several => quote! {
            for &byte in outputs.as_slice() {
                let #SOME(slot) = output.get_mut(written) else {
                    *self = machine;
                    return #result;
                };
                *slot = byte;
                written += 1;
                #count_output
            }
        },
    };
    quote! {
        /// Transduces until `input` is used up or `output` is full, and gives the numbers of bytes
        /// read and written. Call again with the unread input to go on: no byte is lost or repeated.
        ///
        /// The part of `output` past what is written may be used as scratch space.
        #errors
        pub fn transduce_into(&mut self, input: &[#U8], output: &mut [#U8]) -> #returned {
            let mut machine = *self;
            let mut read = 0;
            let mut written = 0;
            loop {
                #copy_echoed
                let #SOME(&byte) = input.get(read) else { break };
                let mut next = machine;
                #step
                #write
                machine = next;
                read += 1;
            }
            *self = machine;
            #result
        }
    }
}

fn finish_into(parts: &Parts<'_>, buffers: &Buffers) -> TokenStream {
    let already_written = match buffers.state_bits {
        Some(bits) if parts.plan.finish_shape == Shape::Several => {
            let bits = number(bits as usize);
            quote!((self.state >> #bits) as #USIZE)
        }
        _ => quote!(0),
    };
    let count_output = count_output(quote!(self), buffers);
    quote! {
        /// Writes the end output, and gives the number of bytes written and whether that was all.
        /// If so the machine is back at its start, and if not, call again.
        pub fn finish_into(&mut self, output: &mut [#U8]) -> (#USIZE, #BOOL) {
            let outputs = self.finish();
            let mut written = 0;
            for &byte in outputs.as_slice().get(#already_written..).unwrap_or_default() {
                let #SOME(slot) = output.get_mut(written) else { return (written, false) };
                *slot = byte;
                written += 1;
                #count_output
            }
            self.reset();
            (written, true)
        }
    }
}
