//! The types that hold a lexer's place in its input, and the functions that make them.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::{Types, context, hooks};
use crate::emit::surface::Surface;
use crate::emit::tokens::{BOOL, ITERATOR, OPTION, STR, U8, USIZE};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Holder {
    /// The iterator over text.
    Text,
    /// The iterator over bytes.
    Bytes,
    Chunks,
}

/// The pieces that a context adds to a function which makes a holder. All are empty without one.
#[derive(Default)]
struct Making {
    lints: TokenStream,
    lifetimes: TokenStream,
    /// That of the input.
    lifetime: TokenStream,
    parameter: TokenStream,
    /// The holder's type.
    made: TokenStream,
    field: TokenStream,
}

impl Holder {
    /// A token of bytes can end inside a character, so with those even text gets the iterator over bytes.
    pub(super) fn all(types: &Types<'_>) -> impl Iterator<Item = Holder> + use<> {
        let text = (!types.plan.reads_bytes).then_some(Holder::Text);
        text.into_iter().chain([Holder::Bytes, Holder::Chunks])
    }

    fn name(self, surface: &Surface<'_>) -> Ident {
        surface.name(match self {
            Holder::Text => "Lexer",
            Holder::Bytes => "BytesLexer",
            Holder::Chunks => "Chunks",
        })
    }

    /// The type with these arguments, of which it leaves out those that it does not take.
    fn with(
        self,
        surface: &Surface<'_>,
        lifetime: &TokenStream,
        context: Option<TokenStream>,
    ) -> TokenStream {
        let name = self.name(surface);
        match (self, context) {
            (Holder::Chunks, None) => quote!(#name),
            (Holder::Chunks, Some(context)) => quote!(#name<#context>),
            (_, None) => quote!(#name<#lifetime>),
            (_, Some(context)) => quote!(#name<#lifetime, #context>),
        }
    }

    /// The head of an `impl` for any context. An iterator's input has the lifetime `'a` in it.
    pub(super) fn head(self, surface: &Surface<'_>, types: &Types<'_>) -> TokenStream {
        let context = types.context.as_ref().map(|_| quote!(__Context));
        let holder = self.with(surface, &quote!('a), context.clone());
        match (self, context) {
            (Holder::Chunks, None) => quote!(impl #holder),
            (Holder::Chunks, context) => quote!(impl<#context> #holder),
            (_, context) => quote! {
                #[allow(clippy::elidable_lifetime_names, clippy::needless_lifetimes)]
                impl<'a, #context> #holder
            },
        }
    }

    pub(super) fn add(self, surface: &mut Surface<'_>, types: &Types<'_>) {
        if self == Holder::Chunks {
            add_chunks(surface, types);
        } else {
            self.add_iterator(surface, types);
            self.add_position(surface, types);
        }
        self.add_maker(surface, types);
        if types.context.is_some() {
            let (head, methods) = (self.head(surface, types), context::methods());
            surface.add_impl("context", quote!(#head { #methods }));
        }
    }

    fn input_type(self) -> TokenStream {
        if self == Holder::Text { quote!(#STR) } else { quote!([#U8]) }
    }

    /// Whether it remembers how much of its input is text, for `extend`.
    pub(super) fn keeps_outlook(self, types: &Types<'_>) -> bool {
        self == Holder::Bytes && types.plan.body.extends_text()
    }

    fn add_iterator(self, surface: &mut Surface<'_>, types: &Types<'_>) {
        let (visibility, engine) = (&surface.header.visibility, surface.engine.clone());
        let Types { generics, lifetime, item, context, .. } = types;
        let default = context.as_ref().map(|context| context.held(quote!('a)));
        let declared =
            self.with(surface, &quote!('a), default.map(|held| quote!(__Context = #held)));
        let field = context.as_ref().map(|_| quote!(context: __Context,));
        let outlook = self.keeps_outlook(types).then(|| quote!(outlook: #engine::Outlook<'a>,));
        let (input, doc) =
            (self.input_type(), surface.doc("An iterator of [`{}`]s and their spans."));
        surface.add_type(quote! {
            #doc
            #[derive(::core::clone::Clone, ::core::fmt::Debug)]
            #visibility struct #declared { input: &'a #input, position: #engine::Position, #outlook #field }
        });

        let holder =
            self.with(surface, lifetime, context.as_ref().map(|context| context.held(quote!())));
        let fused = match context {
            Some(_) => {
                quote!(#[allow(clippy::elidable_lifetime_names)] impl #generics ::core::iter::FusedIterator for #holder {})
            }
            None => {
                let name = self.name(surface);
                quote!(impl ::core::iter::FusedIterator for #name<'_> {})
            }
        };
        let next = hooks::next_item(surface, types, self);
        surface.add_impl(
            hooks::variables(types),
            quote! {
                impl #generics #ITERATOR for #holder {
                    type Item = #item;

                    #[inline]
                    fn next(&mut self) -> #OPTION<Self::Item> { #next }
                }

                #fused
            },
        );
    }

    fn add_position(self, surface: &mut Surface<'_>, types: &Types<'_>) {
        let (head, input) = (self.head(surface, types), self.input_type());
        let engine = &surface.engine;
        let seek = match self {
            Holder::Text => quote! {
                let mut offset = ::core::cmp::min(offset, self.input.len());
                while !self.input.is_char_boundary(offset) { offset -= 1; }
                #engine::seek(&mut self.position, offset);
            },
            _ => {
                quote!(#engine::seek(&mut self.position, ::core::cmp::min(offset, self.input.len()));)
            }
        };
        surface.add_impl("offset", quote! {
            #head {
                /// Where the next token, or skipped input, starts.
                #[must_use]
                #[inline]
                pub const fn offset(&self) -> #USIZE { self.position.at }

                /// The input that has not been lexed.
                #[must_use]
                #[inline]
                pub fn remainder(&self) -> &'a #input { self.input.get(self.position.at..).unwrap_or_default() }

                /// Goes on from `offset`, or the nearest place before it where a token can start.
                #[inline]
                pub fn seek(&mut self, offset: #USIZE) { #seek }
            }
        });
    }

    fn making(self, surface: &Surface<'_>, types: &Types<'_>) -> Making {
        let Some(context) = &types.context else {
            return Making { made: self.with(surface, &quote!('_), None), ..Making::default() };
        };
        let of_input = (self != Holder::Chunks || context.borrows_input()).then(|| quote!('a,));
        let of_context = context.is_reference().then(|| quote!('context,));
        let held = context.held(quote!('context));
        Making {
            lints: quote!(#[allow(clippy::elidable_lifetime_names, clippy::needless_lifetimes)]),
            lifetimes: quote!(#of_input #of_context),
            lifetime: quote!('a),
            parameter: quote!(context: #held),
            made: self.with(surface, &quote!('a), Some(held)),
            field: quote!(context),
        }
    }

    fn add_maker(self, surface: &mut Surface<'_>, types: &Types<'_>) {
        let Making { lints, lifetimes, lifetime, parameter, made, field } =
            self.making(surface, types);
        let generics = (!lifetimes.is_empty()).then(|| quote!(<#lifetimes>));
        let (name, engine, tokens) = (self.name(surface), &surface.engine, &types.tokens);
        let outlook =
            self.keeps_outlook(types).then(|| quote!(outlook: #engine::Outlook::of_whole(""),));
        let iterator = quote!(#name { input, position: #engine::position_at(0), #outlook #field });
        let attributes = quote!(#[must_use] #[inline] #lints);
        let about_lex = quote! {
            /// The tokens of `input` with their spans in bytes: the longest match, then the earliest rule.
        };
        let lex_of_any = types.plan.reads_bytes.then(|| quote! {
            #about_lex
            #attributes
            pub fn lex<#lifetimes __Input: ::core::convert::AsRef<[#U8]> + ?::core::marker::Sized>(input: &#lifetime __Input, #parameter) -> #made {
                Self::lex_bytes(::core::convert::AsRef::as_ref(input), #field)
            }
        });
        let functions = match self {
            Holder::Text => quote! {
                #about_lex
                #attributes
                pub const fn lex #generics(input: &#lifetime #STR, #parameter) -> #made { #iterator }
            },
            Holder::Bytes => quote! {
                #lex_of_any

                /// The tokens of `input`. Invalid UTF-8 matches no text pattern.
                #attributes
                pub const fn lex_bytes #generics(input: &#lifetime [#U8], #parameter) -> #made { #iterator }
            },
            Holder::Chunks => quote! {
                /// A lexer for input that arrives in chunks.
                #attributes
                pub const fn chunks #generics(#parameter) -> #made { #name { pending: #engine::NOTHING_PENDING, #field } }
            },
        };
        surface.add_impl("input", quote!(impl #tokens { #functions }));
    }
}

fn add_chunks(surface: &mut Surface<'_>, types: &Types<'_>) {
    let (visibility, engine) = (&surface.header.visibility, surface.engine.clone());
    let (chunks, context) = (Holder::Chunks, types.context.as_ref());
    let default = context.map(|context| context.held_for_ever());
    let declared = chunks.with(surface, &quote!(), default.map(|held| quote!(__Context = #held)));
    let field = context.map(|_| quote!(context: __Context));
    let doc = surface.doc(
        "A lexer of [`{}`]s for input that arrives in chunks, in a buffer that the caller keeps.",
    );
    surface.add_type(quote! {
        #doc
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
        #visibility struct #declared { pending: #engine::Pending, #field }
    });

    // A context that may keep pieces of the buffer borrows it for as long as the lexer lives.
    let (of_impl, of_method) = match context.is_some_and(|context| context.borrows_input()) {
        true => (&types.generics, &None),
        false => (&None, &types.generics),
    };
    let holder = chunks.with(surface, &quote!(), context.map(|context| context.held(quote!())));
    let (item, lifetime) = (&types.item, types.borrows.then_some(&types.lifetime));
    let next = hooks::next_item(surface, types, chunks);
    surface.add_impl("buffer is_last", quote! {
        impl #of_impl #holder {
            /// The next token in `buffer`, which must begin as it did on the last call.
            /// To go on in other bytes, as after an overflow, start again from `chunks()`.
            ///
            /// `None` asks for more input: the buffer is used up, or its last token could still
            /// change. With `is_last` no more will come, and `None` is the end.
            pub fn next_token #of_method(&mut self, buffer: &#lifetime [#U8], is_last: #BOOL) -> #OPTION<#item> { #next }

            /// The number of bytes that have been lexed, which the caller must now drop from the
            /// front of the buffer. Later spans count from there.
            #[must_use]
            pub const fn release(&mut self) -> #USIZE { #engine::release(&mut self.pending) }
        }
    });
}
