//! A Mealy or Moore machine's type, and its `step`.

mod bytes;
mod iterator;
mod outputs;
mod step;

use automata_core::{Emit, StateId, SymbolSet, TableKind, group};
use proc_macro2::TokenStream;
use quote::quote;

use self::outputs::Outputs;
use super::surface::{Surface, value_derives};
use super::symbols::Symbols;
use super::tokens::{RESULT, USIZE, number, numbers_pattern, unsigned};
use crate::machine::{Shape, TransducerBody};
use crate::plan::transducer::Transducer;

pub(super) fn suffixes(body: &TransducerBody) -> Vec<&'static str> {
    let optional = [
        ("Input", body.input.needs_name(body.transducer.automaton().domain())),
        ("Output", body.output.needs_name(body.transducer.outputs())),
        ("State", body.state_names.is_some()),
        ("Error", body.is_partial),
        ("Outputs", end_shape(body) == Shape::Several),
        ("Transduce", true),
    ];
    optional.into_iter().filter(|suffix| suffix.1).map(|suffix| suffix.0).collect()
}

fn end_shape(body: &TransducerBody) -> Shape {
    body.shape.wider(body.end_shape).wider(Shape::Optional)
}

/// All that the parts of a transducer are printed from.
struct Parts<'a> {
    body: &'a TransducerBody,
    plan: Transducer<'a>,
    inputs: Symbols,
    outputs: Outputs,
    /// The state, out of `self`.
    state: TokenStream,
}

pub(super) fn emit(mut surface: Surface<'_>, body: &TransducerBody) -> TokenStream {
    let (machine, plan) = (&*body.transducer, Transducer::plan(body, surface.header.backend));
    let inputs = Symbols::declare(&mut surface, machine.automaton().domain(), &body.input, "Input");
    let outputs = Outputs::declare(&mut surface, body, &plan, &inputs);
    let mask = plan.state_bits.map(|bits| number((1 << bits) - 1));
    let state = mask.map_or(quote!(self.state), |mask| {
        if plan.rows.len() == 1 { quote!(0) } else { quote!(self.state & #mask) }
    });
    let parts = Parts { body, plan, inputs, outputs, state };

    let (name, visibility, error) =
        (&surface.header.name, &surface.header.visibility, surface.name("Error"));
    let kept = body.state_names.as_ref().map(|names| state_methods(&mut surface, &parts, names));
    let field = unsigned(parts.plan.largest_value());
    let summary =
        if machine.kind() == TableKind::Moore { "A Moore machine:" } else { "A Mealy machine:" };
    surface.add_machine(
        summary,
        value_derives(),
        quote!(#visibility struct #name { state: ::core::primitive::#field }),
    );

    let (input, stepped, ended) = (
        &parts.inputs.rust_type,
        parts.outputs.type_of(body.shape),
        parts.outputs.type_of(end_shape(body)),
    );
    let returned =
        if body.is_partial { quote!(#RESULT<#stepped, #error>) } else { stepped.clone() };
    let errors = body.is_partial.then(|| {
        errors_doc(" If the table has no arm for the input. The state is then as it was.")
    });
    let (step, mut engine) = step::body(&surface, &parts);
    let finish = by_state(&parts, end_shape(body), |state| machine.end_output(state));
    let output = (machine.kind() == TableKind::Moore).then(|| {
        let output = by_state(&parts, body.shape, |state| machine.state_output(state));
        quote! {
            /// The output of the current state.
            #[must_use]
            #[inline]
            pub const fn output(self) -> #stepped { #output }
        }
    });
    let transduce = iterator::add(&mut surface, &parts);
    let into = parts.plan.maps_bytes.then(|| bytes::methods(&mut surface, &parts, &mut engine));
    let (states, start, lints) =
        (number(parts.plan.rows.len()), index(machine.automaton().start()), parts.inputs.lints());
    surface.add_optional(quote! {
        #lints
        impl #name {
            /// The number of states.
            pub const STATES: #USIZE = #states;

            /// The machine at its start.
            #[must_use]
            #[inline]
            pub const fn new() -> Self { Self { state: #start } }

            /// Goes back to the start.
            #[inline]
            pub const fn reset(&mut self) { *self = Self::new(); }

            /// Takes one input, and gives what the machine emits for it.
            #errors
            #[inline]
            pub const fn step(&mut self, input: #input) -> #returned { #step }

            #output

            /// What the machine emits if the input ends here.
            #[must_use]
            #[inline]
            pub const fn finish(self) -> #ended { #finish }

            #transduce
            #into
            #kept
        }
    });
    surface.add_default(name, quote!(Self::new()));
    if body.is_partial {
        add_error(&mut surface, parts.plan.maps_bytes);
    }
    surface.finish(engine)
}

fn index(state: StateId) -> proc_macro2::Literal {
    number(state.index() - 1)
}

fn errors_doc(when: &str) -> TokenStream {
    quote!(#[doc = ""] #[doc = " # Errors"] #[doc = #when])
}

/// A `match` on the state, whose commonest output takes the wildcard.
fn by_state<'a>(
    parts: &Parts<'a>,
    shape: Shape,
    output: impl Fn(StateId) -> &'a [Emit],
) -> TokenStream {
    let states = parts.body.transducer.automaton().states();
    let mut groups = group(states.map(|state| (output(state), state.index() as u64 - 1)));
    let commonest = (0..groups.len()).max_by_key(|&at| groups[at].1.len());
    let usual = parts.outputs.value(shape, commonest.map_or(&[], |at| groups.remove(at).0));
    let arms = groups.iter().map(|(output, states)| {
        let (states, value) = (
            numbers_pattern(&states.iter().copied().collect::<SymbolSet>()),
            parts.outputs.value(shape, output),
        );
        quote!(#states => #value,)
    });
    let state = &parts.state;
    if groups.is_empty() { usual } else { quote!(match #state { #(#arms)* _ => #usual }) }
}

fn state_methods(surface: &mut Surface<'_>, parts: &Parts<'_>, names: &[String]) -> TokenStream {
    let (name, state) = (surface.name("State"), &parts.state);
    let variants = surface.add_names(
        &name,
        &format!(" A state of [`{}`].", surface.name("")),
        names,
        parts.body.transducer.automaton().start().index() - 1,
    );
    let numbers: Vec<_> = (0..variants.len()).map(number).collect();
    let (last, earlier) = (variants.last(), &variants[..variants.len() - 1]);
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

fn add_error(surface: &mut Surface<'_>, maps_bytes: bool) {
    let (error, visibility, derives) =
        (surface.name("Error"), &surface.header.visibility, value_derives());
    let doc =
        format!(" An input for which [`{}`] has no arm in its current state.", surface.name(""));
    let fields = if maps_bytes {
        quote!({
            /// How many bytes `transduce_into` had read before it, or 0.
            pub read: #USIZE,
            /// How many bytes `transduce_into` had written before it, or 0.
            pub written: #USIZE,
        })
    } else {
        quote!(;)
    };
    surface.add_type(quote!(#[doc = #doc] #[derive(#derives)] #visibility struct #error #fields));
    surface.add_error(&error, quote!("the machine has no arm for this input"));
}
