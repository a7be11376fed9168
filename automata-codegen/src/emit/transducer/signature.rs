//! The generics and the context that a table's Rust adds to its methods.
//!
//! Borrowed data has the lifetime `'a`, a context's own borrows have `'b`, and the `&mut` to it that
//! an iterator holds has `'c`.

use automata_spec::interface::data::ContextLifetime;
use proc_macro2::TokenStream;
use quote::quote;

use crate::plan::steps::GuardedPlan;

#[derive(Default)]
pub(super) struct Signature {
    /// Each with a comma after it.
    pub(super) lifetimes: TokenStream,
    pub(super) type_parameters: TokenStream,
    pub(super) context_type: Option<TokenStream>,
    /// The context under the user's name for it, with a comma after it.
    pub(super) context_parameter: TokenStream,
}

impl Signature {
    pub(super) fn new(plan: &GuardedPlan<'_>, takes_input: bool, takes_context: bool) -> Signature {
        let context = plan.code.context.as_ref().filter(|_| takes_context);
        let lifetime = context.map_or(ContextLifetime::None, |context| context.lifetime);
        let has_borrowed_data = plan.outputs_borrow || (takes_input && plan.inputs_borrow);
        let of_data =
            (has_borrowed_data || lifetime == ContextLifetime::Shared).then(|| quote!('a,));
        let of_context = (lifetime == ContextLifetime::Own).then(|| quote!('b,));
        let mut signature =
            Signature { lifetimes: quote!(#of_data #of_context), ..Signature::default() };
        if let Some(context) = context {
            let (name, rust_type, loan) =
                (&context.name, &context.rust_type, plan.lends.then(|| quote!('a)));
            signature.type_parameters = context.type_parameters.clone();
            signature.context_type = Some(rust_type.clone());
            signature.context_parameter =
                quote!(#[allow(unused_variables)] #name: &#loan mut #rust_type,);
        }
        signature
    }

    /// With their angle brackets, if there are any.
    pub(super) fn generics(&self) -> Option<TokenStream> {
        let Signature { lifetimes, type_parameters, .. } = self;
        (!lifetimes.is_empty() || !type_parameters.is_empty())
            .then(|| quote!(<#lifetimes #type_parameters>))
    }
}
