//! A lexer's types: the tokens, the iterators over a whole input, and the lexer of chunks.

mod error;
mod values;

use automata_core::gather::Gather;
use automata_engine::template;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::fields::{self, Enum};
use super::surface::Surface;
use super::tokens::{BOOL, ITERATOR, NONE, OPTION, RANGE, RESULT, SOME, STR, U8, USIZE, number};
use crate::plan::LexerPlan;

/// What the items of one lexer share.
struct Types<'a> {
    plan: &'a LexerPlan<'a>,
    variants: Vec<Ident>,
    /// Whether the items borrow from the input: the tokens, or the user's error.
    borrows: bool,
    do_tokens_borrow: bool,
    /// The error's type, with its parameter if that borrows.
    error: TokenStream,
    /// The enum as it heads an `impl`.
    tokens: TokenStream,
    /// The lifetime of the input: `'a` if the items borrow from it, and otherwise `'_`.
    lifetime: TokenStream,
    /// `<'a>` if they do.
    generics: Option<TokenStream>,
    /// What the iterators give.
    item: TokenStream,
}

pub(super) fn add(surface: &mut Surface<'_>, plan: &LexerPlan<'_>) {
    let types = add_tokens(surface, plan);
    let stand_ins = [("Tokens", types.tokens.to_string())];
    if plan.reads_bytes {
        add_lex_of_bytes(surface, &types);
    } else {
        add_iterator(surface, &types, "Lexer", true);
        surface.add_template_with(&template::TEXT_LEXER, &stand_ins);
    }
    add_iterator(surface, &types, "BytesLexer", false);
    surface.add_template(&template::BYTES_LEXER);
    add_chunks(surface, &types);
    surface.add_template_with(&template::LEXER, &stand_ins);
    if plan.body.has_modes() {
        add_modes(surface, plan);
    }
    if plan.body.has_error_kinds() {
        error::add_with_kinds(surface, &types);
        values::add(surface, &types);
    } else {
        error::add_plain(surface, &types);
    }
}

fn add_tokens<'a>(surface: &mut Surface<'_>, plan: &'a LexerPlan<'a>) -> Types<'a> {
    let name = &surface.header.name;
    let Enum { variants, borrows: do_tokens_borrow } =
        fields::add_enum(surface, "The tokens of these rules:", &plan.body.tokens);
    let generics = do_tokens_borrow.then(|| quote!(<'a>));
    let cause = plan.body.error.as_ref().filter(|cause| cause.borrows).map(|cause| &cause.code);
    let (error, borrows) = (surface.name("Error"), do_tokens_borrow || cause.is_some());
    let error = cause.map_or(quote!(#error), |cause| quote!(#error<#cause>));
    Types {
        plan,
        variants,
        borrows,
        do_tokens_borrow,
        tokens: if do_tokens_borrow { quote!(#name<'_>) } else { quote!(#name) },
        lifetime: if borrows { quote!('a) } else { quote!('_) },
        item: quote!(#RESULT<(#name #generics, #RANGE<#USIZE>), #error>),
        generics: borrows.then(|| quote!(<'a>)),
        error,
    }
}

impl Types<'_> {
    /// The item for the variables `rule` and `span`, in the input `bytes`, which may also be `text`.
    fn make_item(
        &self,
        surface: &Surface<'_>,
        bytes: TokenStream,
        text: Option<TokenStream>,
    ) -> TokenStream {
        let (name, error) = (&surface.header.name, surface.name("Error"));
        let text = text.map_or(quote!(#NONE), |text| quote!(#SOME(#text)));
        match (self.plan.body.has_values(), self.plan.body.has_error_kinds()) {
            (true, _) => quote!(#name::__from_rule(rule, span, #bytes, #text)),
            (false, true) => quote!(#name::__from_rule(rule, span)),
            (false, false) => quote!(#error::unless_token(rule, span)),
        }
    }
}

/// A token of bytes can end inside a character, so even text gets the iterator over bytes.
fn add_lex_of_bytes(surface: &mut Surface<'_>, Types { tokens, .. }: &Types<'_>) {
    let iterator = surface.name("BytesLexer");
    surface.add_impl("input", quote! {
        impl #tokens {
            /// The tokens of `input` with their spans in bytes: the longest match, then the earliest rule.
            #[must_use]
            #[inline]
            pub fn lex<__Input: ::core::convert::AsRef<[#U8]> + ?::core::marker::Sized>(input: &__Input) -> #iterator<'_> {
                Self::lex_bytes(::core::convert::AsRef::as_ref(input))
            }
        }
    });
}

fn add_iterator(surface: &mut Surface<'_>, types: &Types<'_>, suffix: &str, is_text: bool) {
    let (visibility, name, engine) =
        (&surface.header.visibility, surface.name(suffix), surface.engine.clone());
    let (input, bytes) = match is_text {
        true => (quote!(#STR), quote!(self.input.as_bytes())),
        false => (quote!([#U8]), quote!(self.input)),
    };
    let doc = surface.doc("An iterator of [`{}`]s and their spans.");
    surface.add_type(quote! {
        #doc
        #[derive(::core::clone::Clone, ::core::fmt::Debug)]
        #visibility struct #name<'a> { input: &'a #input, position: #engine::Position }
    });
    let Types { generics, lifetime, item, .. } = types;
    let make = types.make_item(surface, bytes.clone(), is_text.then(|| quote!(self.input)));
    surface.add_impl(
        "rule span",
        quote! {
            impl #generics #ITERATOR for #name<#lifetime> {
                type Item = #item;

                #[inline]
                fn next(&mut self) -> #OPTION<Self::Item> {
                    let (rule, span) = #engine::next_token::<#is_text>(&mut self.position, #bytes)?;
                    #SOME(#make)
                }
            }

            impl ::core::iter::FusedIterator for #name<'_> {}
        },
    );
}

fn add_chunks(surface: &mut Surface<'_>, types: &Types<'_>) {
    let (visibility, chunks, engine) =
        (&surface.header.visibility, surface.name("Chunks"), surface.engine.clone());
    let doc = surface.doc(
        "A lexer of [`{}`]s for input that arrives in chunks, in a buffer that the caller keeps.",
    );
    surface.add_type(quote! {
        #doc
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
        #visibility struct #chunks { pending: #engine::Pending }
    });
    let Types { generics, item, .. } = types;
    let lifetime = types.borrows.then_some(&types.lifetime);
    let make = types.make_item(surface, quote!(buffer), None);
    surface.add_impl("buffer is_last rule span", quote! {
        impl #chunks {
            /// The next token in `buffer`, which must begin as it did on the last call.
            /// To go on in other bytes, as after an overflow, start again from `chunks()`.
            ///
            /// `None` asks for more input: the buffer is used up, or its last token could still
            /// change. With `is_last` no more will come, and `None` is the end.
            pub fn next_token #generics(&mut self, buffer: &#lifetime [#U8], is_last: #BOOL) -> #OPTION<#item> {
                let (rule, span) = #engine::next_in_chunks(&mut self.pending, buffer, is_last)?;
                #SOME(#make)
            }
        }
    });
}

/// The enum of the modes, and the methods that tell which one a lexer is in.
fn add_modes(surface: &mut Surface<'_>, plan: &LexerPlan<'_>) {
    let (visibility, mode) = (&surface.header.visibility, surface.name("Mode"));
    let mut texts = plan.body.modes.clone();
    if !texts.iter().any(|text| text == "Main") {
        texts[0] = "Main".into();
    }
    let variants = automata_spec::names::identifiers(&texts);
    let docs = plan.body.modes.iter().map(|text| format!(" {}", super::surface::code(text)));
    let (doc, derives) = (surface.doc("The modes of [`{}`]."), super::surface::value_derives(&[]));
    surface.add_type(quote! {
        #doc
        #[allow(clippy::enum_variant_names)]
        #[derive(#derives)]
        #visibility enum #mode { #(#[doc = #docs] #variants),* }
    });

    let (main, others) = (&variants[0], &variants[1..]);
    let numbers = (1..variants.len()).map(number).collect_vec();
    let holders = [("Lexer", !plan.reads_bytes), ("BytesLexer", true), ("Chunks", true)];
    for (suffix, _) in holders.into_iter().filter(|holder| holder.1) {
        let holder = surface.name(suffix);
        let (holder, modes) = match suffix {
            "Chunks" => (quote!(#holder), quote!(self.pending.modes)),
            _ => (quote!(#holder<'_>), quote!(self.position.modes)),
        };
        surface.add_impl(
            "",
            quote! {
                #[allow(clippy::match_single_binding)]
                impl #holder {
                    /// The mode of the next token.
                    #[must_use]
                    #[inline]
                    pub const fn mode(&self) -> #mode {
                        match #modes.current { #(#numbers => #mode::#others,)* _ => #mode::#main }
                    }

                    /// How many modes have been pushed and not yet popped.
                    #[must_use]
                    #[inline]
                    pub const fn depth(&self) -> #USIZE { #modes.depth }
                }
            },
        );
    }
}
