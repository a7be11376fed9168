//! A transducer's type, which holds its state: a number, or an enum if any state has data.

use automata_core::gather::Gather;
use automata_spec::interface::code::Code;
use automata_spec::interface::data::Variant;
use automata_spec::interface::generics::Generics;
use automata_spec::names::identifiers;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::Parts;
use crate::emit::surface::Surface;
use crate::emit::tokens::{number, unsigned};
use crate::emit::{groups, payloads};
use crate::plan::steps::{GuardedPlan, TransducerPlan};

const STATE_DOC: &str = "A state of [`{}`].";

/// How the `match` of a controller writes its states.
pub(super) struct StateNames<'a> {
    plan: &'a GuardedPlan<'a>,
    /// The enum, if there is one. Otherwise the names are constants in the module `__state`.
    enum_name: Option<Ident>,
    names: Vec<Ident>,
}

impl<'a> StateNames<'a> {
    pub(super) fn new(
        surface: &Surface<'_>,
        whole: &TransducerPlan<'_>,
        plan: &'a GuardedPlan<'a>,
    ) -> StateNames<'a> {
        let enum_name = plan.state_generics.is_some().then(|| enum_name(surface, whole));
        StateNames { plan, enum_name, names: identifiers(&texts(whole)) }
    }

    pub(super) fn has_data(&self) -> bool {
        self.enum_name.is_some()
    }

    /// The module of constants, for a method that names states which are numbers.
    pub(super) fn constants(&self, whole: &TransducerPlan<'_>) -> Option<TokenStream> {
        let (names, field) = (&self.names, unsigned(whole.field));
        let numbers = (0..names.len()).map(number);
        (!self.has_data()).then(|| {
            quote! {
                #[allow(non_upper_case_globals, dead_code)]
                mod __state { #(pub const #names: #field = #numbers;)* }
            }
        })
    }

    /// The constant, or the variant without its data.
    pub(super) fn name(&self, state: usize) -> TokenStream {
        let name = &self.names[state];
        match &self.enum_name {
            Some(enum_name) => quote!(#enum_name::#name),
            None => quote!(__state::#name),
        }
    }

    /// A pattern for the state, where `variable` says what to bind each of its values to.
    pub(super) fn pattern(
        &self,
        state: usize,
        variable: &dyn Fn(&Code) -> Option<TokenStream>,
    ) -> TokenStream {
        let name = self.name(state);
        if !self.has_data() {
            // The last state takes the numbers that none has, so that rustc can check the coverage.
            let rest = (state + 1 == self.names.len()).then(|| quote!(..));
            return quote!(#name #rest);
        }
        let variables = self.plan.code.rows[state]
            .state
            .named_data()
            .map(|(name, _)| variable(name))
            .collect_vec();
        if variables.is_empty() {
            name
        } else if variables.iter().all(Option::is_none) {
            quote!(#name(..))
        } else {
            let fields = variables.into_iter().map(|variable| variable.unwrap_or(quote!(_)));
            quote!(#name(#(#fields),*))
        }
    }
}

fn enum_name(surface: &Surface<'_>, plan: &TransducerPlan<'_>) -> Ident {
    let name = surface.name("State");
    if plan.kept.is_some() { name } else { format_ident!("__{name}") }
}

/// Each state's name, which for a merged one lists all its rows.
fn texts(plan: &TransducerPlan<'_>) -> Vec<String> {
    plan.rows.iter().map(|row| row.note.clone().unwrap_or_default()).collect_vec()
}

/// Adds the machine's type. Under `#[keep_states]`, returns the methods that read and set its state.
pub(super) fn add_machine(surface: &mut Surface<'_>, parts: &Parts<'_>) -> Option<TokenStream> {
    let plan = parts.plan;
    let summary = if plan.is_moore { "A Moore machine:" } else { "A Mealy machine:" };
    if let Some(guarded) = &plan.guarded
        && let Some(generics) = &guarded.state_generics
    {
        return add_machine_with_data(surface, summary, plan, guarded, generics);
    }
    let methods = plan.kept.map(|names| numbered_state_methods(surface, parts, names));
    let (name, visibility) = (&surface.header.name, &surface.header.visibility);
    let field = unsigned(plan.field);
    surface.add_machine(summary, false, quote!(#visibility struct #name { state: #field }));
    methods
}

fn numbered_state_methods(
    surface: &mut Surface<'_>,
    parts: &Parts<'_>,
    names: &[String],
) -> TokenStream {
    let name = surface.name("State");
    let variants = surface.add_names(&name, surface.doc(STATE_DOC), names, parts.plan.start);
    let is_in = groups::add(surface, &parts.plan.groups, &variants, &Generics::default());
    let is_in = is_in.map(|groups| groups.method(quote!(self.state())));
    let numbers = (0..variants.len()).map(number).collect_vec();
    let (last, earlier) = (variants.last(), &variants[..variants.len() - 1]);
    let state = parts.state_of(quote!(self));
    quote! {
        /// The current state.
        #[must_use]
        pub const fn state(self) -> #name {
            match #state { #(#numbers => #name::#earlier,)* _ => #name::#last }
        }

        /// The machine in `state`.
        #[must_use]
        pub const fn from_state(state: #name) -> Self {
            Self { state: match state { #(#name::#variants => #numbers,)* } }
        }

        #is_in
    }
}

fn add_machine_with_data(
    surface: &mut Surface<'_>,
    summary: &str,
    plan: &TransducerPlan<'_>,
    guarded: &GuardedPlan<'_>,
    generics: &Generics,
) -> Option<TokenStream> {
    let mut states: Vec<Variant> =
        guarded.code.rows.iter().map(|row| row.state.clone()).collect_vec();
    for (state, text) in states.iter_mut().zip(texts(plan)) {
        state.name.text = text;
    }
    let (enum_name, doc) = (enum_name(surface, plan), surface.doc(STATE_DOC));
    let add_enum = |surface: &mut Surface<'_>| {
        payloads::add_enum(surface, &enum_name, doc.clone(), &states, generics)
    };
    let variants =
        if plan.kept.is_some() { add_enum(surface) } else { surface.privately(add_enum) };

    let passed = generics.passed();
    let state_type = quote!(#enum_name #passed);
    payloads::add_holder(surface, summary, &state_type, &states, generics);
    plan.kept?;
    let is_in = groups::add(surface, &plan.groups, &variants, generics);
    let is_in = is_in.map(|groups| groups.method(quote!(self.state)));
    Some(quote! {
        /// The current state, with its data.
        #[must_use]
        pub const fn state(&self) -> &#state_type { &self.state }

        /// The machine in `state`.
        #[must_use]
        pub const fn from_state(state: #state_type) -> Self { Self { state } }

        #is_in
    })
}

/// What stands ahead of the braces of an `impl` for the machine. `implemented` is a trait and `for`.
pub(super) fn impl_head(
    surface: &Surface<'_>,
    plan: &TransducerPlan<'_>,
    implemented: impl ToTokens,
) -> TokenStream {
    let generics = plan
        .guarded
        .as_ref()
        .and_then(|guarded| guarded.state_generics.clone())
        .unwrap_or_default();
    let (declared, passed, bounds) =
        (generics.declared(), generics.passed(), generics.where_clause());
    let name = &surface.header.name;
    quote!(impl #declared #implemented #name #passed #bounds)
}
