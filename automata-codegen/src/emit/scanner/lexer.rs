//! A lexer's types: the tokens, the iterators over a whole input, and the lexer of chunks.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use crate::emit::surface::Surface;
use crate::emit::tokens::{
    BOOL, ERR, ITERATOR, OK, OPTION, RANGE, RESULT, SOME, STR, U8, USIZE, number,
};
use crate::machine::LexerBody;
use crate::plan::layout::Reading;
use crate::plan::scanner::Scanner;

pub(crate) fn emit(mut surface: Surface<'_>, body: &LexerBody) -> TokenStream {
    let plan = Scanner::of_lexer(body, surface.header.backend);
    let (name, visibility, engine) =
        (&surface.header.name, &surface.header.visibility, surface.engine.clone());
    let [text_lexer, bytes_lexer, chunks, error] =
        ["Lexer", "BytesLexer", "Chunks", "Error"].map(|suffix| surface.name(suffix));
    let (users_docs, docs) =
        (&surface.header.passed.on_machine, surface.docs("The tokens of these rules:"));
    let variants =
        surface.add_enum(name, quote!(#users_docs #docs), &body.tokens, &body.token_attributes);
    let item = quote!(#RESULT<(#name, #RANGE<#USIZE>), #error>);

    // A token of bytes can end inside a character, so what remains after it is not text.
    let lex = if plan.layout.reading == Reading::Bytes {
        quote! {
            pub fn lex<__Input: ::core::convert::AsRef<[#U8]> + ?::core::marker::Sized>(input: &__Input) -> #bytes_lexer<'_> {
                #bytes_lexer { input: ::core::convert::AsRef::as_ref(input), cursor: #engine::Cursor::START }
            }
        }
    } else {
        add_iterator(&mut surface, &text_lexer, &item, true);
        quote!(pub const fn lex(input: &#STR) -> #text_lexer<'_> { #text_lexer { input, cursor: #engine::Cursor::START } })
    };
    add_iterator(&mut surface, &bytes_lexer, &item, false);
    surface.add_optional(quote! {
        impl #name {
            /// The tokens of `input` with their spans in bytes: the longest match, then the earliest rule.
            #[must_use]
            #[inline]
            #lex

            /// The tokens of `input`. Invalid UTF-8 matches no text pattern.
            #[must_use]
            #[inline]
            pub const fn lex_bytes(input: &[#U8]) -> #bytes_lexer<'_> {
                #bytes_lexer { input, cursor: #engine::Cursor::START }
            }

            /// A lexer for input that arrives in chunks.
            #[must_use]
            #[inline]
            pub const fn chunks() -> #chunks { #chunks { attempt: #engine::FIRST_ATTEMPT } }
        }
    });
    add_chunks(&mut surface, &chunks, &item);

    let doc = format!(
        " Input at which no rule of [`{}`] matches. Lexing goes on after it.",
        surface.name("")
    );
    surface.add_type(quote! {
        #[doc = #doc]
        #[derive(::core::clone::Clone, ::core::fmt::Debug, ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash)]
        #visibility struct #error {
            /// One character, or one byte where there is no character.
            pub span: #RANGE<#USIZE>,
        }
    });
    let rules = (0..variants.len()).map(number);
    let ok = OK;
    surface.add(quote! {
        impl #error {
            #[allow(deprecated, clippy::too_many_lines, clippy::inline_always, clippy::match_single_binding, clippy::single_match_else)]
            #[inline(always)]
            const fn unless_token(rule: #engine::Rule, span: #RANGE<#USIZE>) -> #item {
                match rule { #(#rules => #ok((#name::#variants, span)),)* _ => #ERR(Self { span }) }
            }
        }
    });
    surface.add_error(&error, quote!("no token matches at byte {}", self.span.start));

    surface.finish(super::lexing::engine(&plan))
}

fn add_iterator(surface: &mut Surface<'_>, name: &Ident, item: &TokenStream, is_text: bool) {
    let (visibility, engine, error) =
        (&surface.header.visibility, surface.engine.clone(), surface.name("Error"));
    let (input, bytes) = if is_text {
        (quote!(#STR), quote!(self.input.as_bytes()))
    } else {
        (quote!([#U8]), quote!(self.input))
    };
    let to_boundary = is_text.then(|| {
        verbatim!(while !self.input.is_char_boundary(offset) {
            offset -= 1;
        })
    });
    let mutable = is_text.then(|| quote!(mut));
    let doc = format!(" An iterator of [`{}`]s and their spans.", surface.name(""));
    surface.add_type(quote! {
        #[doc = #doc]
        #[derive(::core::clone::Clone, ::core::fmt::Debug)]
        #visibility struct #name<'a> { input: &'a #input, cursor: #engine::Cursor }
    });
    surface.add_optional(quote! {
        impl<'a> #name<'a> {
            /// Where the next token, or skipped input, starts.
            #[must_use]
            #[inline]
            pub const fn offset(&self) -> #USIZE { self.cursor.at }

            /// The input that has not been lexed.
            #[must_use]
            #[inline]
            pub fn remainder(&self) -> &'a #input { self.input.get(self.cursor.at..).unwrap_or_default() }

            /// Goes on from `offset`, or the nearest place before it where a token can start.
            #[inline]
            pub fn seek(&mut self, offset: #USIZE) {
                let #mutable offset = ::core::cmp::min(offset, self.input.len());
                #to_boundary
                self.cursor = #engine::Cursor::START;
                self.cursor.at = offset;
            }
        }
    });
    surface.add(quote! {
        impl #ITERATOR for #name<'_> {
            type Item = #item;

            #[inline]
            fn next(&mut self) -> #OPTION<Self::Item> {
                let (rule, span) = self.cursor.next::<#is_text>(#bytes)?;
                #SOME(#error::unless_token(rule, span))
            }
        }
    });
    surface.add(quote!(impl ::core::iter::FusedIterator for #name<'_> {}));
}

fn add_chunks(surface: &mut Surface<'_>, name: &Ident, item: &TokenStream) {
    let (visibility, engine, error) =
        (&surface.header.visibility, surface.engine.clone(), surface.name("Error"));
    let doc = format!(
        " A lexer of [`{}`]s for input that arrives in chunks, in a buffer that the caller keeps.",
        surface.name("")
    );
    surface.add_type(quote! {
        #[doc = #doc]
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
        #visibility struct #name { attempt: #engine::Attempt }
    });
    surface.add_optional(quote! {
        impl #name {
            /// The next token in `buffer`, which must begin as it did on the last call.
            ///
            /// `None` asks for more input: the buffer is used up, or its last token could still
            /// grow. With `is_last` no more will come, and `None` is the end.
            pub fn next_token(&mut self, buffer: &[#U8], is_last: #BOOL) -> #OPTION<#item> {
                let (rule, span) = #engine::next_in_chunks(&mut self.attempt, buffer, is_last)?;
                #SOME(#error::unless_token(rule, span))
            }

            /// The number of bytes that have been lexed, which the caller must now drop from the
            /// front of the buffer. Later spans count from there.
            #[must_use]
            pub const fn release(&mut self) -> #USIZE { #engine::release(&mut self.attempt) }
        }
    });
}
