//! A lexer's error type. It has a kind only if there is more than one way to fail.

use proc_macro2::TokenStream;
use quote::quote;

use super::Types;
use crate::emit::surface::Surface;
use crate::emit::tokens::{ERR, OK, RANGE, RESULT, USIZE, number};

fn derives() -> TokenStream {
    quote!(
        ::core::clone::Clone,
        ::core::fmt::Debug,
        ::core::cmp::PartialEq,
        ::core::cmp::Eq,
        ::core::hash::Hash
    )
}

pub(super) fn add_plain(surface: &mut Surface<'_>, Types { plan, variants, .. }: &Types<'_>) {
    let (name, visibility, error) =
        (&surface.header.name, &surface.header.visibility, surface.name("Error"));
    let doc = surface.doc("Input at which no rule of [`{}`] matches. Lexing goes on after it.");
    let derives = derives();
    surface.add_type(quote! {
        #doc
        #[derive(#derives)]
        #visibility struct #error {
            /// One character, or one byte where there is no character.
            pub span: #RANGE<#USIZE>,
        }
    });
    let engine = &surface.engine;
    let arms = plan.outcomes.iter().enumerate().filter_map(|(rule, outcome)| {
        let (rule, variant) = (number(rule), &variants[outcome.token?]);
        Some(quote!(#rule => #name::#variant,))
    });
    surface.add_impl("rule span token", quote! {
        impl #error {
            #[allow(deprecated, clippy::too_many_lines, clippy::inline_always, clippy::manual_let_else)]
            #[allow(clippy::single_match_else, clippy::match_same_arms)]
            #[inline(always)]
            const fn unless_token(rule: #engine::Rule, span: #RANGE<#USIZE>) -> #RESULT<(#name, #RANGE<#USIZE>), Self> {
                let token = match rule {
                    #(#arms)*
                    _ => return #ERR(Self { span }),
                };
                #OK((token, span))
            }
        }
    });
    surface.add_error(&error, quote!("no token matches at byte {}", self.span.start));
}

/// The user's error is a parameter with a default, so that each derive holds just if that type allows.
pub(super) fn add_with_kinds(surface: &mut Surface<'_>, types: &Types<'_>) {
    let visibility = &surface.header.visibility;
    let (error, kind, derives) = (surface.name("Error"), surface.name("ErrorKind"), derives());
    let declared = types
        .plan
        .body
        .error
        .as_ref()
        .map(|own| own.with_every_lifetime("static"))
        .map(|own| quote!(<Cause = #own>));
    let (parameter, field) = declared.as_ref().map(|_| (quote!(<Cause>), quote!((Cause)))).unzip();
    let doc = surface.doc("Input that gives no [`{}`]. Lexing goes on after it.");
    surface.add_type(quote! {
        #doc
        #[derive(#derives)]
        #visibility struct #error #declared {
            /// The token at fault. If no rule matches it is one character, and at the input's end it is empty.
            pub span: #RANGE<#USIZE>,
            /// What is wrong.
            pub kind: #kind #parameter,
        }
    });
    let no_end = types.plan.body.has_extensions().then(|| {
        quote! {
            /// The function after `extend` has found no end for the token.
            NoEnd,
        }
    });
    let doc = surface.doc("Why some input gives no [`{}`].");
    surface.add_type(quote! {
        #doc
        #[derive(#derives, ::core::marker::Copy)]
        #visibility enum #kind #declared {
            /// No rule matches.
            NoMatch,
            /// A rule would push a mode, but the stack is full. The mode stays as it was.
            TooDeep,
            /// A rule would pop a mode, but none has been pushed.
            NothingToPop,
            /// The input ends inside a pushed mode.
            Unclosed,
            /// The token's value could not be made.
            Value #field,
            /// The value is made from text, but the token is not valid UTF-8.
            NotText,
            #no_end
        }
    });
    add_message(surface, types);
}

fn add_message(surface: &mut Surface<'_>, types: &Types<'_>) {
    let (error, kind, cause) = (&types.error, surface.name("ErrorKind"), &types.plan.body.error);
    let has_cause = cause.is_some();
    let generics = cause.as_ref().filter(|cause| cause.borrows).map(|_| {
        (
            quote!(#[allow(clippy::elidable_lifetime_names, clippy::needless_lifetimes)]),
            quote!(<'a>),
        )
    });
    let (lints, generics) = generics.unzip();
    let formatter = quote!(formatter: &mut ::core::fmt::Formatter<'_>);
    let no_value = quote!(::core::write!(formatter, "the token at byte {at} has no valid value"));
    let value = match has_cause {
        true => quote!(#kind::Value(cause) => { #no_value?; __Cause(cause).show(formatter) }),
        false => quote!(#kind::Value => #no_value,),
    };
    let no_end = types.plan.body.has_extensions().then(|| {
        quote! {
            #kind::NoEnd => ::core::write!(formatter, "the token at byte {at} has no end"),
        }
    });
    let why = surface.comment(
        "A type's own method comes before a trait's, so a cause is shown just if it can be.",
    );
    let showing = has_cause.then(|| quote! {
        #why
        struct __Cause<'a, Cause>(&'a Cause);

        impl<Cause: ::core::fmt::Display> __Cause<'_, Cause> {
            fn show(&self, #formatter) -> ::core::fmt::Result { ::core::write!(formatter, ": {}", self.0) }
        }

        trait __Unshown {
            fn show(&self, _: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result { #OK(()) }
        }

        impl<Cause> __Unshown for __Cause<'_, Cause> {}
    });
    // A bound that names a lifetime may fail to hold, where a plain one would be an error.
    let bound = has_cause.then(|| quote!(where for<'any> Self: ::core::fmt::Debug));
    surface.add_impl("at cause formatter", quote! {
        #showing

        #lints
        impl #generics ::core::fmt::Display for #error {
            fn fmt(&self, #formatter) -> ::core::fmt::Result {
                let at = self.span.start;
                match &self.kind {
                    #kind::NoMatch => ::core::write!(formatter, "no token matches at byte {at}"),
                    #kind::TooDeep => ::core::write!(formatter, "the input nests too deep at byte {at}"),
                    #kind::NothingToPop => ::core::write!(formatter, "the token at byte {at} closes nothing"),
                    #kind::Unclosed => ::core::write!(formatter, "the input ends at byte {at} with something still open"),
                    #kind::NotText => ::core::write!(formatter, "the token at byte {at} is not valid UTF-8"),
                    #no_end
                    #value
                }
            }
        }

        #lints
        impl #generics ::core::error::Error for #error #bound {}
    });
}
