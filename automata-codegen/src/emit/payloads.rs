//! An enum whose variants hold data, with just the traits that the data allows.
//!
//! We cannot see what the user's types implement, and a derive fails if one lacks the trait. So each
//! `impl` is written out, with a bound such as `for<'any> Reading: Eq`. rustc would reject the bound
//! `Reading: Eq` if it were false, but with the `for` it only leaves the `impl` out of force.

use automata_core::gather::Gather;
use automata_spec::interface::code::Payload;
use automata_spec::interface::data::Variant;
use automata_spec::interface::generics::Generics;
use automata_spec::interface::rust::{Derive, VALUE_TRAITS};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::surface::{self, Surface};
use super::tokens::{BOOL, STR, ident};

/// Adds the enum, and returns its variants.
pub(super) fn add_enum(
    surface: &mut Surface<'_>,
    name: &Ident,
    doc: TokenStream,
    variants: &[Variant],
    generics: &Generics,
) -> Vec<Ident> {
    let mut listed = variants.iter().map(declaration).collect_vec();
    if surface.header.passed.derives.iter().any(Derive::needs_default_variant)
        && let Some(first) = listed.iter_mut().find(|variant| variant.fields.is_none())
    {
        first.attributes = quote!(#[default]);
    }
    let unknown: Vec<&Payload> = variants
        .iter()
        .flat_map(Variant::payloads)
        .filter(|payload| !payload.is_plain())
        .collect_vec();
    let derives =
        if unknown.is_empty() { surface.usual_derives() } else { surface.derives_beside(&[]) };
    let (declared, passed, bounds) =
        (generics.declared(), generics.passed(), generics.where_clause());
    let names = surface.add_enum_of(quote!(#name #declared #bounds), doc, derives, &listed);

    let cases: Vec<Case<'_>> =
        names.iter().zip(variants).map(|(name, variant)| Case { name, variant }).collect_vec();
    let texts = variants.iter().map(|variant| &variant.name.text);
    surface.add_impl(
        "",
        quote! {
            #[allow(clippy::pedantic, clippy::complexity)]
            impl #declared #name #passed #bounds {
                /// The name as the table has it.
                #[must_use]
                pub const fn name(&self) -> &'static #STR {
                    match self { #(Self::#names { .. } => #texts,)* }
                }
            }
        },
    );
    let pointer_lint = unknown
        .iter()
        .any(|payload| payload.is_pointer())
        .then(|| quote!(#[allow(unpredictable_function_pointer_comparisons)]));
    for (module, derived) in VALUE_TRAITS {
        if unknown.is_empty() || surface.is_asked_to_derive(derived) {
            continue;
        }
        let methods = methods(derived, &cases);
        let (module, derived) = (ident(module), ident(derived));
        let (users_bounds, types) = (&generics.bounds, bounded_types(&unknown));
        surface.add_users_code(quote! {
            #[automatically_derived]
            #pointer_lint
            #[allow(unreachable_patterns, clippy::all, clippy::pedantic, clippy::nursery)]
            impl #declared ::core::#module::#derived for #name #passed
            where #(#users_bounds,)* #(for<'any> #types: ::core::#module::#derived,)*
            { #methods }
        });
    }
    names
}

/// Adds the machine's own type, which holds an enum of `variants` and has the traits that this has.
pub(super) fn add_holder(
    surface: &mut Surface<'_>,
    summary: &str,
    held: &TokenStream,
    variants: &[Variant],
    generics: &Generics,
) {
    let (name, visibility) = (&surface.header.name, &surface.header.visibility);
    let (declared, passed, bounds) =
        (generics.declared(), generics.passed(), generics.where_clause());
    let item = quote!(#visibility struct #name #declared #bounds { state: #held });
    if variants.iter().flat_map(Variant::payloads).all(Payload::is_plain) {
        return surface.add_machine(summary, false, item);
    }
    surface.add_machine_deriving(summary, false, &|_| false, item);
    let underived = VALUE_TRAITS
        .into_iter()
        .filter(|(_, derived)| !surface.has_own_derive(derived))
        .collect_vec();
    for (module, derived) in underived {
        let methods = forwarded_methods(derived, name);
        let (module, derived, users_bounds) = (ident(module), ident(derived), &generics.bounds);
        surface.add_users_code(quote! {
            #[automatically_derived]
            #[allow(clippy::all, clippy::pedantic, clippy::nursery)]
            impl #declared ::core::#module::#derived for #name #passed
            where #(#users_bounds,)* for<'any> #held: ::core::#module::#derived,
            { #methods }
        });
    }
}

/// What the trait's own derive would write for a struct with the one field `state`.
fn forwarded_methods(derived: &str, name: &Ident) -> TokenStream {
    let text = name.to_string();
    let text = text.trim_start_matches("r#");
    match derived {
        "Clone" => quote!(
            fn clone(&self) -> Self {
                Self { state: ::core::clone::Clone::clone(&self.state) }
            }
        ),
        "Debug" => quote! {
            fn fmt(&self, __formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                __formatter.debug_struct(#text).field("state", &self.state).finish()
            }
        },
        "PartialEq" => {
            quote!(fn eq(&self, __other: &Self) -> #BOOL { ::core::cmp::PartialEq::eq(&self.state, &__other.state) })
        }
        "Hash" => quote! {
            fn hash<__Hasher: ::core::hash::Hasher>(&self, __hasher: &mut __Hasher) {
                ::core::hash::Hash::hash(&self.state, __hasher);
            }
        },
        _ => TokenStream::new(),
    }
}

/// The types that need a bound. rustc cannot choose between two bounds on what is one type but for its
/// lifetimes, so such types share a bound, and pointers, which have all the traits, get none.
fn bounded_types(payloads: &[&Payload]) -> Vec<TokenStream> {
    let others = payloads.iter().filter(|payload| !payload.is_pointer());
    let alike = automata_core::group(
        others.map(|payload| (payload.with_every_lifetime("any").to_string(), payload)),
    );
    let bounded = |(_, same): (_, Vec<&&Payload>)| match same
        .iter()
        .all(|payload| payload.code.text == same[0].code.text)
    {
        true => same[0].code.tokens.clone(),
        false => same[0].with_every_lifetime("any"),
    };
    alike.into_iter().map(bounded).collect_vec()
}

fn declaration(variant: &Variant) -> surface::Variant<'_> {
    let fields = variant.fields.as_ref().map(|fields| {
        let members = fields.members.iter().map(|(name, Payload { code, .. })| match name {
            Some(name) if fields.are_named() => {
                let doc = format!(" {}", surface::code(&name.text));
                quote!(#[doc = #doc] #name: #code)
            }
            _ => quote!(#code),
        });
        if fields.are_named() { quote!({ #(#members),* }) } else { quote!((#(#members),*)) }
    });
    surface::Variant { text: &variant.name.text, attributes: TokenStream::new(), fields }
}

struct Case<'a> {
    name: &'a Ident,
    variant: &'a Variant,
}

impl Case<'_> {
    /// A variable for each field.
    fn variables(&self, stem: &str) -> Vec<Ident> {
        (0..self.variant.payloads().count())
            .map(|index| format_ident!("__{stem}{index}"))
            .collect_vec()
    }

    /// The variant with these in its fields, as a pattern or a value.
    fn with(&self, values: &[impl quote::ToTokens]) -> TokenStream {
        let name = self.name;
        match &self.variant.fields {
            None => quote!(Self::#name),
            Some(fields) if fields.are_named() => {
                let labels = fields.members.iter().map(|(label, _)| label);
                quote!(Self::#name { #(#labels: #values),* })
            }
            Some(_) => quote!(Self::#name(#(#values),*)),
        }
    }
}

/// What the trait's own derive would write.
fn methods(derived: &str, cases: &[Case<'_>]) -> TokenStream {
    let by_variant = |body: &dyn Fn(&Case<'_>, &[Ident]) -> TokenStream| {
        let arms = cases.iter().map(|case| {
            let fields = case.variables("field");
            let (pattern, body) = (case.with(&fields), body(case, &fields));
            quote!(#pattern => #body,)
        });
        quote!(match self { #(#arms)* })
    };
    match derived {
        "Clone" => {
            let copy = |field: &Ident| quote!(::core::clone::Clone::clone(#field));
            let body =
                by_variant(&|case, fields| case.with(&fields.iter().map(copy).collect_vec()));
            quote!(fn clone(&self) -> Self { #body })
        }
        "Debug" => {
            let body = by_variant(&debug);
            quote!(fn fmt(&self, __formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result { #body })
        }
        "PartialEq" => {
            let arms = cases.iter().map(|case| {
                let (ours, theirs) = (case.variables("ours"), case.variables("theirs"));
                let (left, right) = (case.with(&ours), case.with(&theirs));
                let are_equal = if ours.is_empty() {
                    quote!(true)
                } else {
                    quote!(#(::core::cmp::PartialEq::eq(#ours, #theirs))&&*)
                };
                quote!((#left, #right) => #are_equal,)
            });
            quote!(fn eq(&self, __other: &Self) -> #BOOL { match (self, __other) { #(#arms)* _ => false } })
        }
        "Hash" => {
            let body = by_variant(
                &|_, fields| quote!({ #(::core::hash::Hash::hash(#fields, __hasher);)* }),
            );
            quote! {
                fn hash<__Hasher: ::core::hash::Hasher>(&self, __hasher: &mut __Hasher) {
                    ::core::hash::Hash::hash(&::core::mem::discriminant(self), __hasher);
                    #body
                }
            }
        }
        _ => TokenStream::new(),
    }
}

fn debug(case: &Case<'_>, variables: &[Ident]) -> TokenStream {
    let unraw = |name: &str| name.trim_start_matches("r#").to_owned();
    let name = unraw(&case.name.to_string());
    match &case.variant.fields {
        None => quote!(__formatter.write_str(#name)),
        Some(fields) if fields.are_named() => {
            let labels =
                fields.members.iter().flat_map(|(label, _)| label).map(|label| unraw(&label.text));
            quote!(__formatter.debug_struct(#name) #(.field(#labels, #variables))* .finish())
        }
        Some(_) => quote!(__formatter.debug_tuple(#name) #(.field(#variables))* .finish()),
    }
}
