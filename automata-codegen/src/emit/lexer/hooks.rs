//! The way to the next item, and the user's Rust that runs on it: `extend`, then `do`, then the value.

use automata_engine::plan::Tool;
use automata_spec::interface::code::Payload;
use automata_spec::interface::lexer::{Effect, Outcome, ValueSource};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

use super::Types;
use super::holders::Holder;
use crate::emit::surface::Surface;
use crate::emit::tokens::{
    BOOL, ERR, NONE, OK, OPTION, RANGE, RESULT, SOME, STR, U8, USIZE, ident, number, respanned,
};

/// The variables that `next_item` binds.
pub(super) fn variables(types: &Types<'_>) -> &'static str {
    let body = types.plan.body;
    match body.has_extensions() || body.has_effects() {
        true => "rule span bytes outlook extend cause",
        false => "rule span",
    }
}

/// The body of a holder's `next` or `next_token`.
pub(super) fn next_item(surface: &Surface<'_>, types: &Types<'_>, holder: Holder) -> TokenStream {
    let (name, engine, body) = (&surface.header.name, &surface.engine, types.plan.body);
    let (bytes, text) = match holder {
        Holder::Text => (quote!(self.input.as_bytes()), quote!(#SOME(self.input))),
        Holder::Bytes => (quote!(self.input), quote!(#NONE)),
        Holder::Chunks => (quote!(buffer), quote!(#NONE)),
    };
    let context = types.context.as_ref().map(|_| quote!(, context));
    let is_context_used = body.has_values() || body.has_extensions() || body.has_effects();
    // Up to edition 2018 a closure would borrow all of `self`, so it gets the parts by name.
    let mut parts = TokenStream::new();
    if let Some(context) = types.context.as_ref().filter(|_| is_context_used) {
        let borrowed = context.borrowed();
        parts.extend(quote!(let context = #borrowed;));
    }
    let (mut closure, mut extend) = (None, quote!(#engine::as_matched));
    if body.has_extensions() {
        let outlook = match holder {
            Holder::Text => quote!(#engine::Outlook::of_whole(self.input)),
            Holder::Bytes => quote!(self.outlook),
            Holder::Chunks => quote!(#engine::Outlook::of_chunk(is_last)),
        };
        parts.extend(quote!(let bytes = #bytes;));
        parts.extend(body.extends_text().then(|| quote!(let outlook = &mut #outlook;)));
        let outlook = body.extends_text().then(|| quote!(, outlook));
        let is_last = if holder == Holder::Chunks { quote!(is_last) } else { quote!(true) };
        closure = Some(
            quote!(let extend = |rule, span| #name::__extend(rule, span, bytes, #is_last #outlook #context);),
        );
        extend = quote!(extend);
    }

    let is_text = holder == Holder::Text;
    let next_rule = match holder {
        Holder::Chunks => {
            quote!(#engine::next_in_chunks(&mut self.pending, buffer, is_last, #extend))
        }
        _ => quote!(#engine::next_token::<#is_text>(&mut self.position, #bytes, #extend)),
    };
    let next_rule = quote!(#closure let (rule, span) = #next_rule?;);
    let error = surface.name("Error");
    let item = match (body.has_values(), body.has_error_kinds()) {
        (true, _) => quote!(#SOME(#name::__from_rule(rule, span, #bytes, #text #context))),
        (false, true) => quote!(#SOME(#name::__from_rule(rule, span))),
        (false, false) => quote!(#SOME(#error::unless_token(rule, span))),
    };
    if !body.has_effects() {
        return quote!(#parts #next_rule #item);
    }

    let mut effect = quote!(#name::__do(rule, &span, #bytes, #text #context););
    if body.error.is_some() {
        let kind = surface.name("ErrorKind");
        effect = quote! {
            if let #ERR(cause) = #name::__do(rule, &span, #bytes, #text #context) {
                return #SOME(#ERR(#error { span, kind: #kind::Value(cause) }));
            }
        };
    }
    let outcomes = types.plan.outcomes.iter().enumerate();
    let mut skips =
        outcomes.filter(|(_, outcome)| outcome.token.is_none()).map(|(rule, _)| number(rule));
    let Some(first) = skips.next() else { return quote!(#parts #next_rule #effect #item) };
    quote! {
        #parts
        loop {
            #next_rule
            #effect
            if rule != #first #(&& rule != #skips)* { return #item; }
        }
    }
}

/// Adds `__extend` and `__do`, if the rules need them.
pub(super) fn add(surface: &mut Surface<'_>, types: &Types<'_>) {
    let (engine, body) = (surface.engine.clone(), types.plan.body);
    let context = types.context.as_ref().map(|context| context.parameter());
    if body.has_extensions() {
        let outlook = body.extends_text().then(|| quote!(, __outlook: &mut #engine::Outlook<'a>));
        let arms = types.plan.extended.iter().filter_map(|&(rule, outcome)| {
            let (rule, call) = (number(rule), extension(&engine, outcome)?);
            Some(quote!(#rule => #call,))
        });
        add_function(
            surface,
            types,
            "__extend",
            quote! {
                <'a>(__rule: #engine::Rule, __span: #RANGE<#USIZE>, __input: &'a [#U8], __is_last: #BOOL #outlook #context) -> #engine::Ending {
                    match __rule { #(#arms)* _ => #engine::Ending::At(__span.end) }
                }
            },
        );
    }
    if body.has_effects() {
        let arms = types.plan.outcomes.iter().enumerate().filter_map(|(rule, outcome)| {
            let (rule, statement) = (number(rule), effect(&engine, outcome, body.error.as_ref())?);
            Some(quote!(#rule => { #statement }))
        });
        let error = body.error.as_ref().map(|error| &error.code);
        let is_function =
            |outcome: &&Outcome| matches!(outcome.rust.effect, Some(Effect::Function(_)));
        let done =
            (error.is_some() && types.plan.outcomes.iter().any(is_function)).then(trait_of_effects);
        let (result, success) =
            error.map(|error| (quote!(-> #RESULT<(), #error>), quote!(#OK(())))).unzip();
        add_function(
            surface,
            types,
            "__do",
            quote! {
                <'a>(__rule: #engine::Rule, __span: &#RANGE<#USIZE>, __input: &'a [#U8], __text: #OPTION<&'a #STR> #context) #result {
                #done
                    match __rule { #(#arms)* _ => {} }
                    #success
                }
            },
        );
    }
}

/// `rest` is all of the function after its name. The user's own Rust must not draw our lints.
fn add_function(surface: &mut Surface<'_>, types: &Types<'_>, name: &str, rest: TokenStream) {
    let (tokens, name) = (&types.tokens, ident(name));
    surface.add_users_code(quote! {
        #[allow(clippy::pedantic, clippy::nursery, clippy::style, clippy::complexity)]
        impl #tokens {
            #[allow(deprecated, unreachable_code)]
            #[inline(always)]
            fn #name #rest
        }
    });
}

/// The path of a tool, placed at the user's function, so that a wrong type is reported there.
fn caller(engine: &Ident, tool: Tool, function: Span) -> TokenStream {
    let name = ident(tool.name());
    respanned(quote!(#engine::#name), function)
}

fn extension(engine: &Ident, outcome: &Outcome) -> Option<TokenStream> {
    let function = outcome.rust.extension.as_ref()?;
    let (tool, arguments) = match outcome.source {
        ValueSource::Text => (Tool::ExtendText, quote!(__input, __outlook, __span)),
        ValueSource::Bytes => (Tool::ExtendBytes, quote!(__input, __is_last, __span)),
    };
    let caller = caller(engine, tool, function.span());
    Some(quote_spanned!(function.span()=> #caller(#arguments, #function)))
}

fn effect(engine: &Ident, outcome: &Outcome, error: Option<&Payload>) -> Option<TokenStream> {
    let function = match outcome.rust.effect.as_ref()? {
        Effect::Block(block) => return Some(quote!(#block;)),
        Effect::Function(function) => function,
    };
    // What a rule for text has matched is valid, and `extend` keeps it so.
    let arguments = match outcome.source {
        ValueSource::Text => {
            quote!(#engine::text_at(__input, __text, __span).unwrap_or_default(), __span)
        }
        ValueSource::Bytes => quote!(#engine::bytes_at(__input, __span), __span),
    };
    let span = function.span();
    let caller = caller(engine, Tool::RunEffect, span);
    // The function's type is pinned either way, lest an error be dropped unseen.
    Some(match error.map(|error| &error.code) {
        Some(error) => {
            let done = respanned(quote!(__UnitOrResult), span);
            quote_spanned!(span=> <_ as #done<#error>>::into_result(#caller(#arguments, #function))?;)
        }
        None => quote_spanned!(span=> #caller::<_, ()>(#arguments, #function);),
    })
}

/// What a function after `do` may give in a lexer that has an error.
fn trait_of_effects() -> TokenStream {
    quote! {
        trait __UnitOrResult<Error> { fn into_result(self) -> #RESULT<(), Error>; }

        impl<Error> __UnitOrResult<Error> for () { fn into_result(self) -> #RESULT<(), Error> { #OK(()) } }

        impl<Error> __UnitOrResult<Error> for #RESULT<(), Error> { fn into_result(self) -> Self { self } }
    }
}
