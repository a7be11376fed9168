//! From the number of a rule to its token, with the value that the user's Rust makes for it.

use automata_spec::interface::lexer::{Outcome, ValueSource};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::Types;
use crate::emit::fields;
use crate::emit::surface::Surface;
use crate::emit::tokens::{
    ERR, OK, OPTION, RANGE, RESULT, STR, U8, USIZE, ident, number, respanned,
};
use crate::emit::values::{Failing, Maker};
use crate::plan::message::MessagePlan;

struct Printer<'a> {
    types: &'a Types<'a>,
    engine: &'a Ident,
    error: Ident,
    kind: Ident,
}

pub(super) fn add(surface: &mut Surface<'_>, types: &Types<'_>) {
    let (name, engine) = (&surface.header.name, surface.engine.clone());
    let printer = Printer {
        types,
        engine: &engine,
        error: surface.name("Error"),
        kind: surface.name("ErrorKind"),
    };
    let (Printer { kind, .. }, body) = (&printer, types.plan.body);
    let arms = types.plan.outcomes.iter().enumerate().filter_map(|(rule, outcome)| {
        let (rule, token) =
            (number(rule), printer.token(outcome, types.plan.messages[rule].as_ref())?);
        Some(quote!(#rule => #token,))
    });
    let numbered_errors = [
        ("TOO_DEEP", "TooDeep", body.has_modes()),
        ("NOTHING_TO_POP", "NothingToPop", body.has_modes()),
        ("UNCLOSED", "Unclosed", body.has_modes()),
        ("NO_END", "NoEnd", body.has_extensions()),
    ];
    let numbered_errors =
        numbered_errors.iter().filter(|error| error.2).map(|(number, variant, _)| {
            let (number, variant) = (ident(number), ident(variant));
            let failure = printer.fail(&quote!(#kind::#variant));
            quote!(#engine::#number => #failure,)
        });
    let no_match = printer.fail(&quote!(#kind::NoMatch));
    let Types { generics, error, .. } = types;
    let of_tokens = generics.as_ref().filter(|_| types.do_tokens_borrow);
    let is_input_named =
        body.has_values() || body.error.as_ref().is_some_and(|cause| cause.borrows);
    let of_method = generics.as_ref().filter(|_| !types.do_tokens_borrow && is_input_named);
    let lifetime = types.borrows.then_some(&types.lifetime);
    let context = types.context.as_ref().map(|context| context.parameter());
    let input = body
        .has_values()
        .then(|| quote!(__input: &#lifetime [#U8], __text: #OPTION<&#lifetime #STR> #context));
    let has_fields = types.plan.messages.iter().any(Option::is_some);
    let lints = (has_fields || context.is_some()).then(fields::lints);
    surface.add_users_code(quote! {
        impl #of_tokens #name #of_tokens {
            #[allow(deprecated, clippy::too_many_lines, clippy::inline_always, clippy::match_same_arms)]
            #[allow(clippy::manual_let_else, clippy::single_match_else, clippy::useless_conversion)]
            #[allow(clippy::redundant_closure_for_method_calls)]
            #lints
            #[inline(always)]
            fn __from_rule #of_method(__rule: #engine::Rule, __span: #RANGE<#USIZE>, #input) -> #RESULT<(Self, #RANGE<#USIZE>), #error> {
                let __token = match __rule {
                    #(#arms)*
                    #(#numbered_errors)*
                    _ => #no_match,
                };
                #OK((__token, __span))
            }
        }
    });
}

impl Printer<'_> {
    fn fail(&self, kind: &TokenStream) -> TokenStream {
        let error = &self.error;
        quote!(return #ERR(#error { span: __span, kind: #kind }))
    }

    fn token(&self, outcome: &Outcome, message: Option<&MessagePlan<'_>>) -> Option<TokenStream> {
        let variant = &self.types.variants[outcome.token?];
        let token = &self.types.plan.body.tokens[outcome.token?];
        if !token.fields.is_empty() {
            return Some(self.with_fields(variant, message?));
        }
        let maker = Maker { engine: self.engine, range: ident("__span"), failing: self };
        let is_text = outcome.source == ValueSource::Text;
        let value = match (&outcome.rust.conversion, &token.value) {
            (Some(conversion), value) => maker.by_function(conversion, value.as_ref(), is_text),
            (None, Some(value)) => maker.by_type(value),
            (None, None) => return Some(quote!(Self::#variant)),
        };
        Some(if token.value.is_some() {
            quote!(Self::#variant(#value))
        } else {
            quote!({ #value; Self::#variant })
        })
    }

    fn with_fields(&self, variant: &Ident, message: &MessagePlan<'_>) -> TokenStream {
        let mark_count = number(message.mark_count);
        let marking = fields::mark(
            self.engine,
            &message.parts[0],
            &quote!(__span.start),
            &quote!(__span.end),
        );
        let names = message.fields.iter().map(|plan| &plan.field.name);
        let values = message.fields.iter().map(|plan| fields::value(self.engine, plan, self));
        quote!({
            let mut __marks = [0; #mark_count];
            #marking
            Self::#variant { #(#names: #values),* }
        })
    }
}

impl Failing for Printer<'_> {
    fn not_text(&self) -> TokenStream {
        let kind = &self.kind;
        self.fail(&quote!(#kind::NotText))
    }

    fn failed(&self, place: Span) -> (TokenStream, TokenStream) {
        if let Some(failure) = self.no_value() {
            return (quote!(_), failure);
        }
        let (kind, converted) =
            (&self.kind, respanned(quote!(::core::convert::From::from(__cause)), place));
        (respanned(quote!(__cause), place), self.fail(&quote!(#kind::Value(#converted))))
    }

    fn no_value(&self) -> Option<TokenStream> {
        let kind = &self.kind;
        self.types.plan.body.error.is_none().then(|| self.fail(&quote!(#kind::Value)))
    }
}
