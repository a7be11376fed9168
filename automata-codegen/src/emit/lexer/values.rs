//! From the number of a rule to its token, with the value that the user's Rust makes for it.
//!
//! That Rust must see the user's own items, so this method stands outside the block that hides them.
//! Its own variables start with two underscores, since a written file has no hygiene.

use automata_spec::interface::code::Payload;
use automata_spec::interface::lexer::Conversion;
use automata_spec::interface::lexer::{Outcome, ValueSource};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

use super::Types;
use crate::emit::surface::Surface;
use crate::emit::tokens::{
    ERR, OK, OPTION, RANGE, RESULT, SOME, STR, U8, USIZE, ident, number, respanned,
};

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
        let (rule, token) = (number(rule), printer.token(outcome)?);
        Some(quote!(#rule => #token,))
    });
    let stack_errors =
        [("TOO_DEEP", "TooDeep"), ("NOTHING_TO_POP", "NothingToPop"), ("UNCLOSED", "Unclosed")];
    let stack_errors = stack_errors.iter().filter(|_| body.has_modes()).map(|(number, variant)| {
        let (number, variant) = (ident(number), ident(variant));
        let failure = printer.fail(&quote!(#kind::#variant));
        quote!(#engine::#number => #failure,)
    });
    let no_match = printer.fail(&quote!(#kind::NoMatch));
    let Types { generics, error, .. } = types;
    let (of_tokens, of_method) =
        if types.do_tokens_borrow { (generics, &None) } else { (&None, generics) };
    let lifetime = types.borrows.then_some(&types.lifetime);
    let input = body
        .has_values()
        .then(|| quote!(__input: &#lifetime [#U8], __text: #OPTION<&#lifetime #STR>));
    surface.add_users_code(quote! {
        impl #of_tokens #name #of_tokens {
            #[allow(deprecated, clippy::too_many_lines, clippy::inline_always, clippy::match_same_arms)]
            #[allow(clippy::manual_let_else, clippy::single_match_else, clippy::useless_conversion)]
            #[allow(clippy::redundant_closure_for_method_calls)]
            #[inline(always)]
            fn __from_rule #of_method(__rule: #engine::Rule, __span: #RANGE<#USIZE>, #input) -> #RESULT<(Self, #RANGE<#USIZE>), #error> {
                let __token = match __rule {
                    #(#arms)*
                    #(#stack_errors)*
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

    fn token(&self, outcome: &Outcome) -> Option<TokenStream> {
        let variant = &self.types.variants[outcome.token?];
        let payload = self.types.plan.body.tokens[outcome.token?].value.as_ref();
        let value = match (&outcome.conversion, payload) {
            (Some(conversion), _) => self.by_function(conversion, payload, outcome.source),
            (None, Some(payload)) => self.by_type(payload),
            (None, None) => return Some(quote!(Self::#variant)),
        };
        Some(if payload.is_some() {
            quote!(Self::#variant(#value))
        } else {
            quote!({ #value; Self::#variant })
        })
    }

    /// The token's own text or bytes.
    fn lexeme(&self, source: ValueSource) -> TokenStream {
        let Printer { engine, kind, .. } = self;
        let not_text = self.fail(&quote!(#kind::NotText));
        match source {
            ValueSource::Bytes => quote!(#engine::bytes_at(__input, &__span)),
            ValueSource::Text => quote! {
                match #engine::text_at(__input, __text, &__span) { #SOME(__lexeme) => __lexeme, _ => #not_text }
            },
        }
    }

    fn by_function(
        &self,
        conversion: &Conversion,
        payload: Option<&Payload>,
        source: ValueSource,
    ) -> TokenStream {
        let Conversion { function, can_fail } = conversion;
        let (engine, lexeme, span) = (self.engine, self.lexeme(source), function.span());
        let value = payload.map_or(quote!(()), |payload| payload.code.tokens.clone());
        // A wrong type is then reported at the function, and not at the whole macro.
        let (before, after) = match can_fail {
            true => (respanned(quote!(#engine::try_with::<_,), span), quote_spanned!(span=> , _>)),
            false => (respanned(quote!(#engine::with::<_,), span), quote_spanned!(span=> >)),
        };
        let call = quote_spanned!(span=> #before #value #after(#lexeme, #function));
        if *can_fail { self.unless_failed(&call, span) } else { call }
    }

    /// By `From` for a type that borrows or that holds bytes, and otherwise by `FromStr`.
    fn by_type(&self, Payload { code, borrows, .. }: &Payload) -> TokenStream {
        let span = code.span();
        let holds_bytes = code.text.contains("[u8]") || code.text.ends_with("Vec<u8>");
        let lexeme = self.lexeme(if holds_bytes { ValueSource::Bytes } else { ValueSource::Text });
        if *borrows || holds_bytes {
            let from = respanned(quote!(::core::convert::From<_>), span);
            return quote_spanned!(span=> <#code as #from>::from(#lexeme));
        }
        let from_str = respanned(quote!(::core::str::FromStr), span);
        self.unless_failed(&quote_spanned!(span=> <#code as #from_str>::from_str(#lexeme)), span)
    }

    fn unless_failed(&self, result: &TokenStream, span: Span) -> TokenStream {
        let kind = &self.kind;
        let (cause, kind) = match self.types.plan.body.error {
            Some(_) => {
                let converted = respanned(quote!(::core::convert::From::from(__cause)), span);
                (respanned(quote!(__cause), span), quote!(#kind::Value(#converted)))
            }
            None => (quote!(_), quote!(#kind::Value)),
        };
        let failure = self.fail(&kind);
        quote!(match #result { #OK(__value) => __value, #ERR(#cause) => #failure })
    }
}
