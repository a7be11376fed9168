//! `transduce`: a transducer as a lazy iterator.

use proc_macro2::TokenStream;
use quote::quote;

use super::Parts;
use crate::emit::surface::Surface;
use crate::emit::tokens::{BOOL, ERR, INTO_ITERATOR, ITERATOR, NONE, OK, OPTION, RESULT, SOME};
use crate::machine::Shape;

/// Adds the iterator's type, and returns the method that makes one.
pub(super) fn add(surface: &mut Surface<'_>, parts: &Parts<'_>) -> TokenStream {
    let (machine, visibility, name) =
        (&surface.header.name, &surface.header.visibility, surface.name("Transduce"));
    let (plan, input, one) =
        (parts.plan, &parts.inputs.rust_type, &parts.outputs.symbols.rust_type);
    // Outputs wait in the shape of `finish`, which is the widest.
    let held = plan.finish_shape;
    let held_type = parts.outputs.type_of(held);
    let (waiting, take) = match held {
        Shape::Several => (
            quote!(#OPTION<<#held_type as #INTO_ITERATOR>::IntoIter>),
            quote!(self.waiting.as_mut().and_then(#ITERATOR::next)),
        ),
        _ => (held_type, quote!(self.waiting.take())),
    };
    let error = surface.name("Error");
    let (item, give, step) = if plan.is_partial {
        let step = quote!(match self.machine.step(input) { #OK(output) => output, #ERR(error) => return #SOME(#ERR(error)) });
        (quote!(#RESULT<#one, #error>), quote!(#SOME(#OK(output))), step)
    } else {
        (quote!(#one), quote!(#SOME(output)), quote!(self.machine.step(input)))
    };
    let hold_several = |outputs: TokenStream| quote!(#SOME(#INTO_ITERATOR::into_iter(#outputs)));
    let deliver = |outputs: TokenStream| match plan.step_shape {
        Shape::One => quote!(let output = #outputs; return #give;),
        Shape::Optional => quote!(if let #SOME(output) = #outputs { return #give; }),
        Shape::Several => {
            let held = hold_several(outputs);
            quote!(self.waiting = #held;)
        }
    };
    let on_input = deliver(step);
    let finish = quote!(self.machine.finish());
    let finish = if held == Shape::Several { hold_several(finish) } else { finish };
    let is_moore = plan.is_moore;
    let own_output = deliver(quote!(self.machine.output()));
    let [first_field, is_fresh, first] = [
        quote!(is_fresh: #BOOL,),
        quote!(is_fresh: true,),
        quote!(if ::core::mem::take(&mut self.is_fresh) { #own_output }),
    ]
    .map(|tokens| is_moore.then_some(tokens));

    let doc = surface.doc("The outputs of [`{}`] for a sequence of inputs.");
    surface.add_type(quote! {
        #doc
        #[must_use = "the iterator is lazy"]
        #visibility struct #name<__Inputs> { machine: #machine, inputs: #OPTION<__Inputs>, waiting: #waiting, #first_field }
    });
    surface.add_impl(
        "",
        quote! {
            impl<__Inputs> #name<__Inputs> {
                /// The machine as the inputs so far have left it.
                #[must_use]
                pub const fn machine(&self) -> #machine { self.machine }
            }
        },
    );
    let text = name.to_string();
    surface.add_impl("formatter", quote! {
        impl<__Inputs> ::core::fmt::Debug for #name<__Inputs> {
            fn fmt(&self, formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                formatter.debug_struct(#text).field("machine", &self.machine).finish_non_exhaustive()
            }
        }
    });
    surface.add_impl(
        "error input output",
        quote! {
            impl<__Inputs: #ITERATOR<Item = #input>> #ITERATOR for #name<__Inputs> {
                type Item = #item;

                #[allow(clippy::style, clippy::redundant_else)]
                #[inline]
                fn next(&mut self) -> #OPTION<Self::Item> {
                    #first
                    loop {
                        if let #SOME(output) = #take {
                            return #give;
                        }
                        if let #SOME(input) = #ITERATOR::next(self.inputs.as_mut()?) {
                            #on_input
                        } else {
                            self.inputs = #NONE;
                            self.waiting = #finish;
                        }
                    }
                }
            }
        },
    );
    let doc = if is_moore {
        " The current output, then those for `inputs`, then the end output, lazily."
    } else {
        " The outputs for `inputs`, then the end output, lazily."
    };
    quote! {
        #[doc = #doc]
        #[inline]
        pub fn transduce<__Inputs: #INTO_ITERATOR<Item = #input>>(self, inputs: __Inputs) -> #name<__Inputs::IntoIter> {
            #name { machine: self, inputs: #SOME(#INTO_ITERATOR::into_iter(inputs)), waiting: #NONE, #is_fresh }
        }
    }
}
