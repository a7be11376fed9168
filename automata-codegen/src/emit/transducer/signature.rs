//! The generics and the context that a table's Rust adds to its methods.
//!
//! Borrowed data has the lifetime `'a`, a context's own borrows have `'b`, and the `&mut` to it that
//! an iterator holds has `'c`.

use automata_spec::interface::code::Code;
use automata_spec::interface::data::{Context, ContextLifetime};
use automata_spec::interface::generics::Generics;
use proc_macro2::TokenStream;
use quote::quote;

use crate::plan::steps::GuardedPlan;

pub(super) struct Signature<'a> {
    /// Those of the machine's type included.
    pub(super) all: Generics,
    /// Those that the method declares itself.
    pub(super) own: Generics,
    context: Option<&'a Context>,
    /// Whether what it returns may borrow from the context.
    lends: bool,
}

impl<'a> Signature<'a> {
    pub(super) fn of_step(plan: &GuardedPlan<'a>) -> Signature<'a> {
        let borrows = plan.input_generics.borrows || plan.output_generics.borrows;
        Signature::new(plan, Generics { borrows, ..plan.code.generics.clone() }, true)
    }

    /// For a method that takes no input, and runs these pieces of Rust. It has only the parameters
    /// that it needs, since a caller could infer no others.
    pub(super) fn without_input(
        plan: &GuardedPlan<'a>,
        takes_context: bool,
        pieces: &[&Code],
    ) -> Signature<'a> {
        let context = plan.code.context.as_ref().filter(|_| takes_context);
        let is_named = |name: &str| {
            let mut code = pieces.iter().copied().chain(context.map(|context| &context.written));
            plan.output_generics.has(name)
                || plan.state_generics.as_ref().is_some_and(|machine| machine.has(name))
                || code.any(|piece| piece.mentions(name))
        };
        let named = plan.code.generics.of_function(&is_named);
        Signature::new(
            plan,
            Generics { borrows: plan.output_generics.borrows, ..named },
            takes_context,
        )
    }

    fn new(plan: &GuardedPlan<'a>, mut all: Generics, takes_context: bool) -> Signature<'a> {
        let machine = plan.state_generics.clone().unwrap_or_default();
        let context = plan.code.context.as_ref().filter(|_| takes_context);
        all.borrows |= machine.borrows;
        all.borrows |= context.is_some_and(|context| context.lifetime == ContextLifetime::Shared);
        Signature { own: all.beyond(&machine), all, context, lends: plan.lends }
    }

    /// The same, for a function whose result never borrows from the context.
    pub(super) fn lending_nothing(self) -> Signature<'a> {
        Signature { lends: false, ..self }
    }

    /// Those of `generics` and of the context, each with a comma after it.
    pub(super) fn lifetimes(&self, generics: &Generics) -> TokenStream {
        let has_own = self.context.is_some_and(|context| context.lifetime == ContextLifetime::Own);
        let (of_data, of_context) = (generics.lifetime(), has_own.then(|| quote!('b,)));
        quote!(#of_data #of_context)
    }

    /// The same for all other parameters.
    pub(super) fn parameters(&self, generics: &Generics) -> TokenStream {
        let of_context = self.context.into_iter().flat_map(|context| &context.type_parameters);
        let declarations = generics.declarations();
        quote!(#declarations #(#of_context,)*)
    }

    /// What the method declares, with the angle brackets, if there is anything.
    pub(super) fn generics(&self) -> Option<TokenStream> {
        let (lifetimes, parameters) = (self.lifetimes(&self.own), self.parameters(&self.own));
        (!lifetimes.is_empty() || !parameters.is_empty()).then(|| quote!(<#lifetimes #parameters>))
    }

    /// `::<T, _>` for a call from another of the machine's methods, if the table has parameters.
    pub(super) fn turbofish(&self) -> Option<TokenStream> {
        let names = self.own.parameters.iter().map(|parameter| &parameter.name);
        let of_context = self.context.into_iter().flat_map(|context| &context.type_parameters);
        let inferred = of_context.map(|_| quote!(_));
        (!self.own.parameters.is_empty()).then(|| quote!(::<#(#names,)* #(#inferred,)*>))
    }

    pub(super) fn context_type(&self) -> Option<&TokenStream> {
        self.context.map(|context| &context.rust_type)
    }

    /// The context under the user's name for it, with a comma after it.
    pub(super) fn context_parameter(&self) -> Option<TokenStream> {
        let Context { name, rust_type, .. } = self.context?;
        let loan = self.lends.then(|| quote!('a));
        Some(quote!(#[allow(unused_variables)] #name: &#loan mut #rust_type,))
    }
}
