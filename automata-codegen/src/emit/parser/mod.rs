//! A parser's types: the messages, their errors, and the receiver.

mod error;
mod rules;

use proc_macro2::TokenStream;
use quote::quote;

use super::fields::{self, Enum};
use super::surface::Surface;
use super::tokens::{NONE, OPTION, RESULT, SOME, STR, U8, USIZE};
use crate::plan::parser::ParserPlan;

/// The enum of the messages, in the forms that the methods need.
struct Messages {
    /// `<'a>` if they borrow.
    generics: Option<TokenStream>,
    /// `'a` if they do.
    lifetime: Option<TokenStream>,
    /// The type, with `'_` for that.
    elided: TokenStream,
}

pub(super) fn add(surface: &mut Surface<'_>, plan: &ParserPlan<'_>) {
    let name = &surface.header.name;
    let Enum { variants, borrows } =
        fields::add_enum(surface, "The messages of these rules:", &plan.body.variants);
    let messages = Messages {
        generics: borrows.then(|| quote!(<'a>)),
        lifetime: borrows.then(|| quote!('a)),
        elided: if borrows { quote!(#name<'_>) } else { quote!(#name) },
    };
    error::add(surface);
    rules::add(surface, plan, &variants, &messages);
    add_parse(surface, &messages, plan.body.parser.automaton.domain().is_bytes());
    if plan.body.max_length.is_some() {
        add_receiver(surface, &messages);
    }
}

fn add_parse(surface: &mut Surface<'_>, messages: &Messages, reads_bytes: bool) {
    let Messages { generics, lifetime, .. } = messages;
    let (name, error, engine) =
        (&surface.header.name, surface.name("Error"), surface.engine.clone());
    let body = |is_text: bool| {
        let (bytes, text) = if is_text {
            (quote!(input.as_bytes()), quote!(#SOME(input)))
        } else {
            (quote!(input), quote!(#NONE))
        };
        quote! {
            let mut marker = #engine::Marker::BLANK;
            let judge = |rule, marks: &mut _| Self::__judge(rule, #bytes, #text, marks);
            let rule = #engine::rule_of_whole::<#is_text>(#bytes, &mut marker, judge).map_err(#error::of)?;
            Self::__make(rule, #bytes, #text, marker.marks()).map_err(#error::of)
        }
    };
    let parse = if reads_bytes {
        quote! {
            pub fn parse<__Input: ::core::convert::AsRef<[#U8]> + ?::core::marker::Sized>(input: &#lifetime __Input) -> #RESULT<Self, #error> {
                Self::parse_bytes(::core::convert::AsRef::as_ref(input))
            }
        }
    } else {
        let of_text = body(true);
        quote!(pub fn parse(input: &#lifetime #STR) -> #RESULT<Self, #error> { #of_text })
    };
    let of_bytes = body(false);
    surface.add_impl(
        "input judge marker marks rule",
        quote! {
            impl #generics #name #generics {
                /// The message that is the whole of `input`, by the earliest rule that fits.
                ///
                /// # Errors
                ///
                /// No rule fits, or a field has no valid value.
                #[inline]
                #parse

                /// The same for bytes. Invalid UTF-8 matches no text pattern.
                ///
                /// # Errors
                ///
                /// No rule fits, or a field has no valid value.
                #[inline]
                pub fn parse_bytes(input: &#lifetime [#U8]) -> #RESULT<Self, #error> { #of_bytes }
            }
        },
    );
}

fn add_receiver(surface: &mut Surface<'_>, Messages { elided, .. }: &Messages) {
    let (name, visibility, engine) =
        (&surface.header.name, &surface.header.visibility, surface.engine.clone());
    let (receiver, error) = (surface.name("Receiver"), surface.name("Error"));
    let doc = surface.doc("Finds [`{}`]s in a stream of bytes. It owns its buffer.");
    surface.add_type(quote! {
        #doc
        #[derive(::core::clone::Clone, ::core::fmt::Debug)]
        #visibility struct #receiver { inner: #engine::Receiver }
    });
    surface.add_default(&receiver, quote!(Self::new()));
    surface.add_impl("bytes item judge marker marks message rule", quote! {
        impl #elided {
            /// A receiver that holds nothing.
            #[must_use]
            pub const fn receiver() -> #receiver { #receiver::new() }
        }

        #[allow(clippy::large_stack_arrays)]
        impl #receiver {
            /// The length in bytes of the longest message, and the size of the buffer.
            pub const MAX_LENGTH: #USIZE = #engine::CAPACITY;

            /// A receiver that holds nothing.
            #[must_use]
            pub const fn new() -> Self { Self { inner: #engine::Receiver::EMPTY } }

            /// Takes bytes from the front of `bytes` until it has a message or an error.
            ///
            /// Call it until it gives `None`: all the bytes have then been taken. The items do not
            /// depend on how the stream is cut.
            pub fn receive(&mut self, bytes: &mut &[#U8]) -> #OPTION<#RESULT<#elided, #error>> {
                let mut marker = #engine::Marker::BLANK;
                let judge = |rule, message: &[#U8], marks: &mut _| #name::__judge(rule, message, #NONE, marks);
                let item = self.inner.receive(bytes, &mut marker, judge)?;
                let item = item.and_then(|(rule, message)| #name::__make(rule, message, #NONE, marker.marks()));
                #SOME(item.map_err(#error::of))
            }

            /// The bytes that it has taken, and that have yet to give an item or to be dropped.
            #[must_use]
            pub const fn held(&self) -> &[#U8] { self.inner.held() }

            /// Drops what it holds, as after a timeout.
            pub const fn reset(&mut self) { self.inner.reset(); }
        }
    });
}
