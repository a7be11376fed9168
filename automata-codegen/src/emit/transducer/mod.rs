//! A Mealy or Moore machine's type, and its methods.

mod bytes;
mod guarded;
mod iterator;
mod outputs;
mod patterns;
mod signature;
mod step;

use automata_core::gather::Gather;
use automata_core::{Emit, SymbolSet, group};
use automata_spec::interface::symbols::Shape;
use proc_macro2::TokenStream;
use quote::quote;

use self::outputs::Outputs;
use super::surface::{Surface, value_derives};
use super::symbols::Symbols;
use super::tokens::{RESULT, USIZE, number, numbers_pattern, unsigned};
use crate::plan::steps::{Row, TransducerPlan};

/// All that the parts of a transducer are printed from.
struct Parts<'a> {
    plan: &'a TransducerPlan<'a>,
    inputs: Symbols,
    outputs: Outputs,
}

impl Parts<'_> {
    /// How many low bits of the machine's field hold its state, if not all do.
    fn state_bits(&self) -> Option<u32> {
        self.plan.buffers.as_ref()?.state_bits
    }

    fn step_type(&self, surface: &Surface<'_>) -> TokenStream {
        let (stepped, error) = (self.outputs.type_of(self.plan.step_shape), surface.name("Error"));
        if self.plan.is_partial { quote!(#RESULT<#stepped, #error>) } else { stepped }
    }

    fn step_docs(&self) -> TokenStream {
        let when = " If the table has no arm for the input. The state is then as it was.";
        let errors = self.plan.is_partial.then(|| errors_doc(when));
        quote! {
            /// Takes one input, and gives what the machine emits for it.
            #errors
        }
    }

    /// The state's number, out of a machine.
    fn state_of(&self, machine: TokenStream) -> TokenStream {
        match self.state_bits() {
            None => quote!(#machine.state),
            Some(0) => quote!(0),
            Some(bits) => {
                let mask = number((1 << bits) - 1);
                quote!(#machine.state & #mask)
            }
        }
    }
}

pub(super) fn add(surface: &mut Surface<'_>, plan: &TransducerPlan<'_>) {
    let declared = plan.guarded.as_ref().map(|guarded| &guarded.code.inputs[..]);
    let inputs = Symbols::declare_among(surface, plan.inputs.0, plan.inputs.1, "Input", declared);
    let outputs = Outputs::declare(surface, plan, &inputs);
    let parts = Parts { plan, inputs, outputs };
    let kept = plan.kept.map(|names| state_methods(surface, &parts, names));

    let (name, visibility) = (&surface.header.name, &surface.header.visibility);
    let field = unsigned(plan.field);
    let summary = if plan.is_moore { "A Moore machine:" } else { "A Mealy machine:" };
    surface.add_machine(summary, false, quote!(#visibility struct #name { state: #field }));

    let basics = basic_methods(plan);
    let stepping = plan.guarded.is_none().then(|| stepping_methods(surface, &parts));
    if let Some(guarded) = &plan.guarded {
        guarded::add(surface, &parts, guarded);
    }
    // An iterator cannot hand out what borrows from a context that it goes on using.
    let lends = plan.guarded.as_ref().is_some_and(|guarded| guarded.lends);
    let transduce = (!lends).then(|| iterator::add(surface, &parts));
    let buffers = plan.buffers.as_ref().map(|buffers| bytes::methods(surface, &parts, buffers));
    let lints = parts.inputs.lints();
    let variables = match buffers {
        Some(_) => {
            "action byte copied input inputs machine next output outputs read slot state written"
        }
        None => "action input inputs output state",
    };
    surface.add_impl(
        variables,
        quote!(#lints impl #name { #basics #stepping #transduce #buffers #kept }),
    );
    if !surface.has_users_default() {
        surface.add_default(name, quote!(Self::new()));
    }
    if plan.is_partial {
        add_error(surface, plan);
    }
}

fn basic_methods(plan: &TransducerPlan<'_>) -> TokenStream {
    let (states, start) = (number(plan.rows.len()), number(plan.start));
    quote! {
        /// The number of states.
        pub const STATES: #USIZE = #states;

        /// The machine at its start.
        #[must_use]
        #[inline]
        pub const fn new() -> Self { Self { state: #start } }

        /// Goes back to the start.
        #[inline]
        pub const fn reset(&mut self) { *self = Self::new(); }
    }
}

fn stepping_methods(surface: &Surface<'_>, parts: &Parts<'_>) -> TokenStream {
    let Parts { plan, inputs, outputs } = parts;
    let input = &inputs.rust_type;
    let stepped = outputs.type_of(plan.step_shape);
    let finished = outputs.type_of(plan.finish_shape);
    let (returned, docs) = (parts.step_type(surface), parts.step_docs());
    let step = step::body(surface, parts);
    let finish = by_state(parts, plan.finish_shape, |row| row.at_end);
    let output = plan.is_moore.then(|| {
        let output = by_state(parts, plan.step_shape, |row| row.output);
        quote! {
            /// The output of the current state.
            #[must_use]
            #[inline]
            pub const fn output(self) -> #stepped { #output }
        }
    });
    quote! {
        #docs
        #[inline]
        pub const fn step(&mut self, input: #input) -> #returned { #step }

        #output

        /// What the machine emits if the input ends here.
        #[must_use]
        #[inline]
        pub const fn finish(self) -> #finished { #finish }
    }
}

fn errors_doc(when: &str) -> TokenStream {
    quote!(#[doc = ""] #[doc = " # Errors"] #[doc = #when])
}

/// A `match` on the state, whose commonest output takes the wildcard.
fn by_state<'a>(
    parts: &Parts<'a>,
    shape: Shape,
    output: fn(&Row<'a>) -> &'a [Emit],
) -> TokenStream {
    let mut groups = group(parts.plan.rows.iter().map(output).zip(0u64..));
    let commonest = (0..groups.len()).max_by_key(|&at| groups[at].1.len());
    let usual = parts.outputs.value(shape, commonest.map_or(&[], |at| groups.remove(at).0));
    if groups.is_empty() {
        return usual;
    }
    let arms = groups.into_iter().map(|(output, states)| {
        let states = numbers_pattern(&SymbolSet::from_iter(states));
        let value = parts.outputs.value(shape, output);
        quote!(#states => #value,)
    });
    let state = parts.state_of(quote!(self));
    quote!(match #state { #(#arms)* _ => #usual })
}

fn state_methods(surface: &mut Surface<'_>, parts: &Parts<'_>, names: &[String]) -> TokenStream {
    let name = surface.name("State");
    let variants =
        surface.add_names(&name, surface.doc("A state of [`{}`]."), names, parts.plan.start);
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
    }
}

fn add_error(surface: &mut Surface<'_>, plan: &TransducerPlan<'_>) {
    let (error, visibility) = (surface.name("Error"), &surface.header.visibility);
    let (doc, message) = match plan
        .guarded
        .as_ref()
        .is_some_and(|guarded| guarded.can_guards_leave_gaps)
    {
        true => (
            "An input for which [`{}`] has no arm in its current state, or none whose guard holds.",
            "the machine has no arm for this input, or none whose guard holds",
        ),
        false => (
            "An input for which [`{}`] has no arm in its current state.",
            "the machine has no arm for this input",
        ),
    };
    let doc = surface.doc(doc);
    let fields = if plan.buffers.is_some() {
        quote!({
            /// How many bytes `transduce_into` had read before it, or 0.
            pub read: #USIZE,
            /// How many bytes `transduce_into` had written before it, or 0.
            pub written: #USIZE,
        })
    } else {
        quote!(;)
    };
    let derives = value_derives(&[]);
    surface.add_type(quote!(#doc #[derive(#derives)] #visibility struct #error #fields));
    surface.add_error(&error, quote!(#message));
}
