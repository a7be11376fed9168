//! `transduce`: a transducer as a lazy iterator.

use automata_spec::interface::symbols::Shape;
use proc_macro2::TokenStream;
use quote::quote;

use super::Parts;
use super::signature::Signature;
use crate::emit::surface::Surface;
use crate::emit::tokens::{BOOL, ERR, INTO_ITERATOR, ITERATOR, NONE, OK, OPTION, RESULT, SOME};

/// What a context and borrowed outputs add to the iterator. Its type takes each as a parameter, so that
/// only its methods need their lifetimes.
#[derive(Default)]
struct Extras {
    lifetimes: TokenStream,
    type_parameters: TokenStream,
    /// The type's further parameters, and what they stand for. Each has a comma ahead of it.
    parameters: TokenStream,
    arguments: TokenStream,
    /// The type of the field in which outputs wait.
    waiting: TokenStream,
    context_field: Option<TokenStream>,
    context_parameter: Option<TokenStream>,
    context_value: Option<TokenStream>,
    /// The context as an argument of `step`, `output` and `finish`, for those that take it.
    passed: [Option<TokenStream>; 3],
}

impl Extras {
    fn new(parts: &Parts<'_>, waiting: &TokenStream) -> Extras {
        let mut extras = Extras { waiting: waiting.clone(), ..Extras::default() };
        let Some(plan) = &parts.plan.guarded else { return extras };
        let signature = Signature::new(plan, true, true);
        extras.lifetimes = signature.lifetimes;
        extras.type_parameters = signature.type_parameters;
        if let Some(context) = signature.context_type {
            extras.lifetimes.extend(quote!('c,));
            extras.parameters.extend(quote!(, __Context));
            extras.arguments.extend(quote!(, &'c mut #context));
            extras.context_field = Some(quote!(context: __Context,));
            extras.context_parameter = Some(quote!(context: &'c mut #context,));
            extras.context_value = Some(quote!(context,));
            let takers = [true, plan.output.takes_context, plan.finish.takes_context];
            extras.passed = takers.map(|takes_it| takes_it.then(|| quote!(self.context,)));
        }
        if plan.outputs_borrow {
            extras.parameters.extend(quote!(, __Waiting));
            extras.arguments.extend(quote!(, #waiting));
            extras.waiting = quote!(__Waiting);
        }
        extras
    }
}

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
    let extras = Extras::new(parts, &waiting);
    let Extras {
        lifetimes,
        type_parameters,
        parameters,
        arguments,
        context_field,
        context_parameter,
        context_value,
        waiting,
        ..
    } = &extras;
    let [for_step, for_output, for_finish] = &extras.passed;
    let error = surface.name("Error");
    let (item, give, step) = if plan.is_partial {
        let step = quote!(match self.machine.step(#for_step input) { #OK(output) => output, #ERR(error) => return #SOME(#ERR(error)) });
        (quote!(#RESULT<#one, #error>), quote!(#SOME(#OK(output))), step)
    } else {
        (quote!(#one), quote!(#SOME(output)), quote!(self.machine.step(#for_step input)))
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
    let finish = quote!(self.machine.finish(#for_finish));
    let finish = if held == Shape::Several { hold_several(finish) } else { finish };
    let is_moore = plan.is_moore;
    let own_output = deliver(quote!(self.machine.output(#for_output)));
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
        #visibility struct #name<__Inputs #parameters> { machine: #machine, #context_field inputs: #OPTION<__Inputs>, waiting: #waiting, #first_field }
    });
    surface.add_impl(
        "",
        quote! {
            impl<__Inputs #parameters> #name<__Inputs #parameters> {
                /// The machine as the inputs so far have left it.
                #[must_use]
                pub const fn machine(&self) -> #machine { self.machine }
            }
        },
    );
    let lints = (!lifetimes.is_empty())
        .then(|| quote!(#[allow(clippy::elidable_lifetime_names, clippy::needless_lifetimes)]));
    let text = name.to_string();
    surface.add_impl("formatter", quote! {
        impl<__Inputs #parameters> ::core::fmt::Debug for #name<__Inputs #parameters> {
            fn fmt(&self, formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                formatter.debug_struct(#text).field("machine", &self.machine).finish_non_exhaustive()
            }
        }
    });
    surface.add_impl(
        if context_field.is_some() { "context error input output" } else { "error input output" },
        quote! {
            #lints
            impl<#lifetimes #type_parameters __Inputs: #ITERATOR<Item = #input>> #ITERATOR for #name<__Inputs #arguments> {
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
        pub fn transduce<#lifetimes #type_parameters __Inputs: #INTO_ITERATOR<Item = #input>>(self, #context_parameter inputs: __Inputs) -> #name<__Inputs::IntoIter #arguments> {
            #name { machine: self, #context_value inputs: #SOME(#INTO_ITERATOR::into_iter(inputs)), waiting: #NONE, #is_fresh }
        }
    }
}
