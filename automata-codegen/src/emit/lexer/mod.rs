//! A lexer's types: the tokens, the iterators over a whole input, and the lexer of chunks.

mod context;
mod error;
mod holders;
mod hooks;
mod modes;
mod values;

use automata_spec::interface::lexer::Token;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use self::context::ContextTypes;
use self::holders::Holder;
use super::fields::{self, Enum};
use super::surface::Surface;
use super::tokens::{RANGE, RESULT, USIZE, number};
use crate::plan::LexerPlan;

/// What the items of one lexer share.
struct Types<'a> {
    plan: &'a LexerPlan<'a>,
    variants: Vec<Ident>,
    /// Whether anything borrows from the input: the tokens, the user's error or the context.
    borrows: bool,
    do_tokens_borrow: bool,
    /// The error's type, with its parameter if that borrows.
    error: TokenStream,
    /// The enum as it heads an `impl`.
    tokens: TokenStream,
    /// The lifetime of the input: `'a` if anything borrows from it, and otherwise `'_`.
    lifetime: TokenStream,
    /// `<'a>` if anything does.
    generics: Option<TokenStream>,
    /// What the iterators give.
    item: TokenStream,
    context: Option<ContextTypes<'a>>,
}

pub(super) fn add(surface: &mut Surface<'_>, plan: &LexerPlan<'_>) {
    let types = add_tokens(surface, plan);
    for holder in Holder::all(&types) {
        holder.add(surface, &types);
    }
    if plan.body.has_modes() {
        modes::add(surface, &types);
    }
    if plan.body.has_bare_variants() {
        add_list_of_variants(surface, &types);
    }
    hooks::add(surface, &types);
    if plan.body.has_error_kinds() {
        error::add_with_kinds(surface, &types);
        values::add(surface, &types);
    } else {
        error::add_plain(surface, &types);
    }
}

fn add_tokens<'a>(surface: &mut Surface<'_>, plan: &'a LexerPlan<'a>) -> Types<'a> {
    let (name, body) = (&surface.header.name, plan.body);
    let Enum { variants, borrows: do_tokens_borrow } =
        fields::add_enum(surface, "The tokens of these rules:", &body.tokens);
    let generics = do_tokens_borrow.then(|| quote!(<'a>));
    let cause = body.error.as_ref().filter(|cause| cause.borrows).map(|cause| &cause.code);
    let does_context_borrow =
        body.context.as_ref().is_some_and(|context| context.rust_type.borrows);
    let borrows = do_tokens_borrow || cause.is_some() || does_context_borrow;
    let error = surface.name("Error");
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
        context: body.context.as_deref().map(ContextTypes),
    }
}

/// A syntax tree keeps its kinds as numbers, and this leads back from those.
fn add_list_of_variants(surface: &mut Surface<'_>, Types { plan, variants, .. }: &Types<'_>) {
    if plan.body.tokens.iter().flat_map(Token::payloads).next().is_some() {
        return;
    }
    let (name, count) = (&surface.header.name, number(variants.len()));
    surface.add_impl(
        "",
        quote! {
            #[allow(deprecated)]
            impl #name {
                /// Every variant, in the order of their numbers.
                pub const VALUES: [Self; #count] = [#(Self::#variants),*];
            }
        },
    );
}
