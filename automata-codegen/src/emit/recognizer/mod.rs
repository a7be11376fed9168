//! A recognizer's types: the machine, and its stream.

mod engine;
mod run;

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::surface::{Surface, value_derives};
use super::symbols::Symbols;
use super::tokens::{BOOL, INTO_ITERATOR, NONE, OPTION, SOME, STR, U8, USIZE, number};
use crate::machine::RecognizerBody;
use crate::plan::layout::Reading;
use crate::plan::recognizer::Recognizer;

pub(super) fn suffixes(body: &RecognizerBody) -> Vec<&'static str> {
    let has_enum = body.input.needs_name(body.dfa.domain());
    [Some("Stream"), has_enum.then_some("Input"), body.state_names.as_ref().map(|_| "State")]
        .into_iter()
        .flatten()
        .collect()
}

/// What differs between recognizers of strings and of events.
struct Methods {
    of_machine: TokenStream,
    of_stream: TokenStream,
}

pub(super) fn emit(mut surface: Surface<'_>, body: &RecognizerBody) -> TokenStream {
    let plan = Recognizer::plan(&body.dfa, surface.header.backend);
    let (name, visibility) = (&surface.header.name, &surface.header.visibility);
    let (engine, stream) = (surface.engine.clone(), surface.name("Stream"));
    let is_wide = plan.layout.reads_wide_text();
    let Methods { of_machine, of_stream } = match plan.layout.reading {
        Reading::Events => event_methods(&mut surface, body),
        _ => string_methods(&engine, is_wide),
    };
    let (cut_field, no_cut) =
        if is_wide { (quote!(cut: [#U8; 3],), quote!(cut: [0; 3],)) } else { (quote!(), quote!()) };
    let kept =
        body.state_names.as_ref().map(|names| state_methods(&mut surface, &plan, names, &no_cut));
    let (is_accepting, is_dead) = if is_wide {
        (
            quote!(self.cut[0] == 0 && #engine::is_accepting(self.state)),
            quote!(#engine::is_dead(self.state, self.cut)),
        )
    } else {
        (quote!(#engine::is_accepting(self.state)), quote!(#engine::is_dead(self.state)))
    };

    let (derives, states) = (value_derives(), number(plan.layout.dead()));
    surface.add_machine(
        "Recognizes this language:",
        quote!(#derives ::core::default::Default,),
        quote!(#visibility struct #name;),
    );
    surface.add_optional(quote! {
        #[allow(clippy::unused_self)]
        impl #name {
            /// The number of states, the dead one not counted.
            pub const STATES: #USIZE = #states;

            #of_machine

            /// A run that takes its input piece by piece.
            #[must_use]
            #[inline]
            pub const fn stream(self) -> #stream {
                #stream { state: #engine::START, #no_cut }
            }
        }
    });
    let doc = format!(" A run of [`{}`] that takes its input piece by piece.", surface.name(""));
    surface.add_type(quote!(#[doc = #doc] #[derive(#derives)] #visibility struct #stream { state: #engine::State, #cut_field }));
    surface.add_optional(quote! {
        #[allow(clippy::trivially_copy_pass_by_ref)]
        impl #stream {
            #of_stream

            /// Whether the input so far is in the language.
            #[must_use]
            #[inline]
            pub const fn is_accepting(&self) -> #BOOL { #is_accepting }

            /// Whether no further input can lead to acceptance.
            #[must_use]
            #[inline]
            pub const fn is_dead(&self) -> #BOOL { #is_dead }

            /// Forgets all input.
            #[inline]
            pub const fn reset(&mut self) { *self = #name.stream(); }

            #kept
        }
    });
    surface.add_default(&stream, quote!(#name.stream()));
    surface.finish(engine::emit(&plan))
}

fn string_methods(engine: &Ident, is_wide: bool) -> Methods {
    let (accepts_bytes, feed, push) = if is_wide {
        (
            verbatim!(let mut stream = self.stream(); stream.feed(input); stream.is_accepting()),
            quote!((self.state, self.cut) = #engine::feed(self.state, self.cut, chunk);),
            quote!((self.state, self.cut) = #engine::push(self.state, self.cut, byte);),
        )
    } else {
        (
            quote!(#engine::accepts(input)),
            quote!(self.state = #engine::run(self.state, chunk);),
            quote!(self.state = #engine::advance(self.state, byte);),
        )
    };
    let of_machine = quote! {
        /// Whether the whole input is in the language.
        #[must_use]
        #[inline]
        pub const fn accepts(self, input: &#STR) -> #BOOL { #engine::accepts(input.as_bytes()) }

        /// Whether the whole input is in the language. Invalid UTF-8 matches no text pattern.
        #[must_use]
        #[inline]
        pub const fn accepts_bytes(self, input: &[#U8]) -> #BOOL { #accepts_bytes }

        /// The length in bytes of the longest prefix that is in the language.
        #[must_use]
        #[inline]
        pub const fn longest_prefix(self, input: &#STR) -> #OPTION<#USIZE> { #engine::longest_prefix(input.as_bytes()) }

        /// The length of the longest prefix that is in the language.
        #[must_use]
        #[inline]
        pub const fn longest_prefix_bytes(self, input: &[#U8]) -> #OPTION<#USIZE> { #engine::longest_prefix(input) }
    };
    let of_stream = quote! {
        /// Takes the next bytes. A chunk may end inside a character.
        #[inline]
        pub const fn feed(&mut self, chunk: &[#U8]) { #feed }

        /// Takes the next byte.
        #[inline]
        pub const fn push(&mut self, byte: #U8) { #push }
    };
    Methods { of_machine, of_stream }
}

fn event_methods(surface: &mut Surface<'_>, body: &RecognizerBody) -> Methods {
    let inputs = Symbols::declare(surface, body.dfa.domain(), &body.input, "Input");
    let (engine, input, lints) = (&surface.engine, &inputs.rust_type, inputs.lints());
    let symbol = inputs.classifying(quote!(input), body.dfa.alphabet(), true);
    let of_machine = quote! {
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
    };
    let of_stream = quote! {
        /// Takes the next input.
        #lints
        #[inline]
        pub const fn push(&mut self, input: #input) {
            self.state = #engine::advance(self.state, #symbol);
        }
    };
    Methods { of_machine, of_stream }
}

fn state_methods(
    surface: &mut Surface<'_>,
    plan: &Recognizer,
    names: &[String],
    no_cut: &TokenStream,
) -> TokenStream {
    let state = surface.name("State");
    let variants = surface.add_names(
        &state,
        &format!(" A state of [`{}`].", surface.name("")),
        names,
        plan.layout.origin[plan.start].index() - 1,
    );
    let variants: Vec<_> = plan.layout.origin.iter().map(|id| &variants[id.index() - 1]).collect();
    let (numbers, some) = (plan.layout.states().map(number).collect::<Vec<_>>(), SOME);
    quote! {
        /// The current state, unless the input has run into a gap.
        #[allow(clippy::too_many_lines)]
        #[must_use]
        pub const fn state(&self) -> #OPTION<#state> {
            match self.state { #(#numbers => #some(#state::#variants),)* _ => #NONE }
        }

        /// A run that is in `state`.
        #[allow(clippy::too_many_lines)]
        #[must_use]
        pub const fn from_state(state: #state) -> Self {
            Self { state: match state { #(#state::#variants => #numbers,)* }, #no_cut }
        }
    }
}
