//! `transduce`: a transducer as a lazy iterator.

use automata_spec::interface::symbols::Shape;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::Parts;
use super::signature::Signature;
use crate::emit::surface::Surface;
use crate::emit::tokens::{BOOL, ERR, INTO_ITERATOR, ITERATOR, NONE, OK, OPTION, SOME};

/// What a context, data in states and generic outputs add to the iterator. Its type takes each as a
/// parameter, so that only its methods need their lifetimes.
#[derive(Default)]
struct Extras {
    /// Of the `impl` of `Iterator`.
    of_impl: Declarations,
    /// Of `transduce`, whose own `impl` has those of the machine.
    of_method: Declarations,
    /// The type's further parameters, and what they stand for. Each has a comma ahead of it.
    parameters: TokenStream,
    arguments: TokenStream,
    /// The type of the field in which outputs wait.
    waiting: TokenStream,
    /// Whether the machine's type is a parameter, since it may not be a plain `Copy` one.
    holds_data: bool,
    context_field: Option<TokenStream>,
    context_parameter: Option<TokenStream>,
    context_value: Option<TokenStream>,
    /// The context as an argument of `step`, `output` and `finish`, for those that take it.
    passed: [Option<TokenStream>; 3],
}

#[derive(Default)]
struct Declarations {
    /// Each with a comma after it.
    lifetimes: TokenStream,
    parameters: TokenStream,
    bounds: Option<TokenStream>,
}

impl Extras {
    fn new(parts: &Parts<'_>, machine: &Ident, waiting: &TokenStream) -> Extras {
        let mut extras = Extras { waiting: waiting.clone(), ..Extras::default() };
        let Some(plan) = &parts.plan.guarded else { return extras };
        let signature = Signature::of_step(plan);
        let loan = signature.context_type().map(|_| quote!('c,));
        [extras.of_impl, extras.of_method] = [&signature.all, &signature.own].map(|generics| {
            let lifetimes = signature.lifetimes(generics);
            Declarations {
                lifetimes: quote!(#lifetimes #loan),
                parameters: signature.parameters(generics),
                bounds: generics.where_clause(),
            }
        });
        if let Some(context) = signature.context_type() {
            extras.add_parameter(quote!(__Context), quote!(&'c mut #context));
            extras.context_field = Some(quote!(context: __Context,));
            extras.context_parameter = Some(quote!(context: &'c mut #context,));
            extras.context_value = Some(quote!(context,));
            let takers = [true, plan.output.takes_context, plan.finish.takes_context];
            extras.passed = takers.map(|takes_it| takes_it.then(|| quote!(self.context,)));
        }
        if !plan.output_generics.is_empty() {
            extras.add_parameter(quote!(__Waiting), waiting.clone());
            extras.waiting = quote!(__Waiting);
        }
        if let Some(generics) = &plan.state_generics {
            let passed = generics.passed();
            extras.add_parameter(quote!(__Machine), quote!(#machine #passed));
            extras.holds_data = true;
        }
        extras
    }

    fn add_parameter(&mut self, parameter: TokenStream, argument: TokenStream) {
        self.parameters.extend(quote!(, #parameter));
        self.arguments.extend(quote!(, #argument));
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
    let extras = Extras::new(parts, machine, &waiting);
    let Extras {
        of_impl,
        of_method,
        parameters,
        arguments,
        context_field,
        context_parameter,
        context_value,
        waiting,
        ..
    } = &extras;
    let [for_step, for_output, for_finish] = &extras.passed;
    let item = parts.outcome_type(surface, one);
    let (give, step) = if parts.can_fail() {
        let step = quote!(match self.machine.step(#for_step input) { #OK(output) => output, #ERR(error) => return #SOME(#ERR(error)) });
        (quote!(#SOME(#OK(output))), step)
    } else {
        (quote!(#SOME(output)), quote!(self.machine.step(#for_step input)))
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

    let (machine, borrow, shown) = match extras.holds_data {
        true => (quote!(__Machine), Some(quote!(&)), None),
        false => (quote!(#machine), None, Some(quote!(.field("machine", &self.machine)))),
    };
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
                pub const fn machine(&self) -> #borrow #machine { #borrow self.machine }
            }
        },
    );
    let Declarations { lifetimes, parameters: type_parameters, bounds } = of_impl;
    let lints = (!lifetimes.is_empty())
        .then(|| quote!(#[allow(clippy::elidable_lifetime_names, clippy::needless_lifetimes)]));
    let text = name.to_string();
    surface.add_impl(
        "formatter",
        quote! {
            impl<__Inputs #parameters> ::core::fmt::Debug for #name<__Inputs #parameters> {
                fn fmt(&self, formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    formatter.debug_struct(#text) #shown .finish_non_exhaustive()
                }
            }
        },
    );
    surface.add_impl(
        if context_field.is_some() { "context error input output" } else { "error input output" },
        quote! {
            #lints
            impl<#lifetimes #type_parameters __Inputs: #ITERATOR<Item = #input>> #ITERATOR for #name<__Inputs #arguments> #bounds {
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
    let Declarations { lifetimes, parameters: type_parameters, bounds } = of_method;
    let doc = if is_moore {
        " The current output, then those for `inputs`, then the end output, lazily."
    } else {
        " The outputs for `inputs`, then the end output, lazily."
    };
    quote! {
        #[doc = #doc]
        #[inline]
        pub fn transduce<#lifetimes #type_parameters __Inputs: #INTO_ITERATOR<Item = #input>>(self, #context_parameter inputs: __Inputs) -> #name<__Inputs::IntoIter #arguments> #bounds {
            #name { machine: self, #context_value inputs: #SOME(#INTO_ITERATOR::into_iter(inputs)), waiting: #NONE, #is_fresh }
        }
    }
}
