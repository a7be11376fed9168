//! A recognizer's types: the machine, and its stream.

use automata_core::Alphabet;
use automata_core::gather::Gather;
use automata_engine::template;
use automata_spec::interface::generics::Generics;
use automata_spec::interface::symbols::SymbolType;
use proc_macro2::TokenStream;
use quote::quote;

use super::groups;
use super::surface::{Surface, value_derives};
use super::symbols::Symbols;
use super::tokens::{BOOL, INTO_ITERATOR, NONE, OPTION, SOME, U8, USIZE, number};
use crate::plan::recognizer::{Input, KeptStates, RecognizerPlan};

pub(super) fn add(surface: &mut Surface<'_>, plan: &RecognizerPlan<'_>) {
    let is_text = matches!(plan.input, Input::Text);
    let no_cut = is_text.then(|| quote!(cut: [0; 3],));
    match plan.input {
        Input::Events(symbol_type, classes) => add_event_methods(surface, symbol_type, classes),
        Input::Bytes => {
            surface.add_template(&template::STRING_RECOGNIZER);
            surface.add_template(&template::BYTE_STREAM);
        }
        Input::Text => {
            surface.add_template(&template::STRING_RECOGNIZER);
            surface.add_template(&template::TEXT_STREAM);
        }
    }
    if let Some(kept) = &plan.kept {
        add_state_methods(surface, kept, no_cut.as_ref());
    }

    let (name, visibility) = (&surface.header.name, &surface.header.visibility);
    surface.add_machine("Recognizes this language:", true, quote!(#visibility struct #name;));
    let (engine, stream) = (surface.engine.clone(), surface.name("Stream"));
    let doc = surface.doc("A run of [`{}`] that takes its input piece by piece.");
    let derives = value_derives(&[]);
    let cut = is_text.then(|| quote!(cut: [#U8; 3],));
    surface.add_type(quote! {
        #doc
        #[derive(#derives)]
        #visibility struct #stream { state: #engine::State, #cut }
    });

    let is_whole = is_text.then(|| quote!(self.cut[0] == 0 &&));
    let is_dead = if is_text {
        quote!(#engine::is_stream_dead(self.state, self.cut))
    } else {
        quote!(#engine::is_dead(self.state))
    };
    let states = number(plan.state_count);
    surface.add_impl("", quote! {
        #[allow(clippy::unused_self)]
        impl #name {
            /// The number of states, the dead one not counted.
            pub const STATES: #USIZE = #states;

            /// A run that takes its input piece by piece.
            #[must_use]
            #[inline]
            pub const fn stream(self) -> #stream { #stream::START }
        }

        #[allow(clippy::trivially_copy_pass_by_ref)]
        impl #stream {
            const START: Self = Self { state: #engine::START, #no_cut };

            /// Whether the input so far is in the language.
            #[must_use]
            #[inline]
            pub const fn is_accepting(&self) -> #BOOL { #is_whole #engine::is_accepting(self.state) }

            /// Whether no further input can lead to acceptance.
            #[must_use]
            #[inline]
            pub const fn is_dead(&self) -> #BOOL { #is_dead }

            /// Forgets all input.
            #[inline]
            pub const fn reset(&mut self) { *self = Self::START; }
        }
    });
    surface.add_default(&stream, quote!(Self::START));
}

fn add_event_methods(surface: &mut Surface<'_>, symbol_type: &SymbolType, classes: &Alphabet) {
    let inputs = Symbols::declare(surface, classes.domain(), symbol_type, "Input");
    let (name, stream, engine) = (&surface.header.name, surface.name("Stream"), &surface.engine);
    let (input, lints) = (&inputs.rust_type, inputs.lints());
    let symbol = inputs.classifying(quote!(input), classes, true);
    surface.add_impl("input inputs length longest stream", quote! {
        impl #name {
            /// Whether the whole sequence is in the language. It stops reading once it cannot be.
            #[must_use]
            pub fn accepts(self, inputs: impl #INTO_ITERATOR<Item = #input>) -> #BOOL {
                let mut stream = self.stream();
                for input in inputs {
                    stream.push(input);
                    if stream.is_dead() {
                        break;
                    }
                }
                stream.is_accepting()
            }

            /// The length of the longest prefix that is in the language.
            #[must_use]
            pub fn longest_prefix(self, inputs: impl #INTO_ITERATOR<Item = #input>) -> #OPTION<#USIZE> {
                let mut stream = self.stream();
                let mut longest = stream.is_accepting().then_some(0);
                for (length, input) in ::core::iter::zip(1.., inputs) {
                    stream.push(input);
                    if stream.is_accepting() {
                        longest = #SOME(length);
                    } else if stream.is_dead() {
                        break;
                    }
                }
                longest
            }
        }

        impl #stream {
            /// Takes the next input.
            #lints
            #[inline]
            pub const fn push(&mut self, input: #input) {
                self.state = #engine::advance(self.state, #symbol);
            }
        }
    });
}

fn add_state_methods(
    surface: &mut Surface<'_>,
    kept: &KeptStates<'_>,
    no_cut: Option<&TokenStream>,
) {
    let (state, stream) = (surface.name("State"), surface.name("Stream"));
    let variants =
        surface.add_names(&state, surface.doc("A state of [`{}`]."), kept.names, kept.start_row);
    groups::add(surface, &kept.groups, &variants, &Generics::default());
    let variants = kept.rows.iter().map(|&row| &variants[row]).collect_vec();
    let numbers = (0..variants.len()).map(number).collect_vec();
    let some = SOME;
    surface.add_impl(
        "state",
        quote! {
            #[allow(clippy::too_many_lines, clippy::trivially_copy_pass_by_ref)]
            impl #stream {
                /// The current state, unless the input has run into a gap.
                #[must_use]
                pub const fn state(&self) -> #OPTION<#state> {
                    match self.state { #(#numbers => #some(#state::#variants),)* _ => #NONE }
                }

                /// A run that is in `state`.
                #[must_use]
                pub const fn from_state(state: #state) -> Self {
                    Self { state: match state { #(#state::#variants => #numbers,)* }, #no_cut }
                }
            }
        },
    );
}
