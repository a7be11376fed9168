//! A lexer's types: the tokens, the iterators over a whole input, and the lexer of chunks.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::surface::Surface;
use super::template::template;
use super::tokens::{ERR, OK, RANGE, RESULT, STR, U8, USIZE, number};
use crate::plan::LexerPlan;

pub(super) fn add(surface: &mut Surface<'_>, plan: &LexerPlan<'_>) {
    let (name, users_docs) = (&surface.header.name, &surface.header.passed.on_machine);
    let docs = surface.docs("The tokens of these rules:");
    let variants =
        surface.add_enum(name, quote!(#users_docs #docs), plan.tokens, plan.token_attributes);

    if plan.reads_bytes {
        add_lex_of_bytes(surface);
    } else {
        add_iterator(surface, "Lexer", quote!(#STR));
        surface.add_template(template!("text_lexer"), "input offset rule span");
    }
    add_iterator(surface, "BytesLexer", quote!([#U8]));
    surface.add_template(template!("bytes_lexer"), "offset rule span");

    let (visibility, chunks, engine) =
        (&surface.header.visibility, surface.name("Chunks"), &surface.engine);
    let doc = surface.doc(
        "A lexer of [`{}`]s for input that arrives in chunks, in a buffer that the caller keeps.",
    );
    surface.add_type(quote! {
        #doc
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
        #visibility struct #chunks { pending: #engine::Pending }
    });
    surface.add_template(template!("lexer"), "buffer input is_last rule span");
    add_error(surface, &variants);
}

/// A token of bytes can end inside a character, so even text gets the iterator over bytes.
fn add_lex_of_bytes(surface: &mut Surface<'_>) {
    let (name, iterator) = (&surface.header.name, surface.name("BytesLexer"));
    surface.add_impl("input", quote! {
        impl #name {
            /// The tokens of `input` with their spans in bytes: the longest match, then the earliest rule.
            #[must_use]
            #[inline]
            pub fn lex<__Input: ::core::convert::AsRef<[#U8]> + ?::core::marker::Sized>(input: &__Input) -> #iterator<'_> {
                Self::lex_bytes(::core::convert::AsRef::as_ref(input))
            }
        }
    });
}

fn add_iterator(surface: &mut Surface<'_>, suffix: &str, input: TokenStream) {
    let (visibility, name, engine) =
        (&surface.header.visibility, surface.name(suffix), &surface.engine);
    let doc = surface.doc("An iterator of [`{}`]s and their spans.");
    surface.add_type(quote! {
        #doc
        #[derive(::core::clone::Clone, ::core::fmt::Debug)]
        #visibility struct #name<'a> { input: &'a #input, position: #engine::Position }
    });
}

fn add_error(surface: &mut Surface<'_>, variants: &[Ident]) {
    let (name, visibility, error) =
        (&surface.header.name, &surface.header.visibility, surface.name("Error"));
    let doc = surface.doc("Input at which no rule of [`{}`] matches. Lexing goes on after it.");
    surface.add_type(quote! {
        #doc
        #[derive(::core::clone::Clone, ::core::fmt::Debug, ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash)]
        #visibility struct #error {
            /// One character, or one byte where there is no character.
            pub span: #RANGE<#USIZE>,
        }
    });
    let (rules, engine) = ((0..variants.len()).map(number), &surface.engine);
    surface.add_impl("rule span token", quote! {
        impl #error {
            #[allow(deprecated, clippy::too_many_lines, clippy::inline_always, clippy::manual_let_else, clippy::single_match_else)]
            #[inline(always)]
            const fn unless_token(rule: #engine::Rule, span: #RANGE<#USIZE>) -> #RESULT<(#name, #RANGE<#USIZE>), Self> {
                let token = match rule {
                    #(#rules => #name::#variants,)*
                    _ => return #ERR(Self { span }),
                };
                #OK((token, span))
            }
        }
    });
    surface.add_error(&error, quote!("no token matches at byte {}", self.span.start));
}
