//! Has rustc confirm that the patterns which a proof took to match always do.
//!
//! We read `Go(limit)` as binding a variable, and `Draw(Point { x, y })` as taking a struct apart. But
//! `limit` could be a constant, and `Point` a variant. The `match` would compile, and the proof be false.

use automata_core::gather::{Gather, PushAll};
use automata_core::group;
use automata_spec::interface::code::Code;
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

use super::Parts;
use crate::emit::surface::Surface;
use crate::emit::tokens::respanned;
use crate::plan::steps::{Alternative, Case, GuardedPlan};

pub(super) fn checks(
    surface: &Surface<'_>,
    parts: &Parts<'_>,
    plan: &GuardedPlan<'_>,
) -> Option<TokenStream> {
    let alternatives = plan.cases.iter().flat_map(Case::alternatives);
    // The name of a state's data is read as a variable too.
    let data = plan.code.rows.iter().flat_map(|row| row.state.named_data());
    let mut variables = data.flat_map(|(name, _)| name.tokens.clone()).collect_vec();
    let mut matches = Vec::new();
    for alternative in alternatives {
        // A proof lets an arm with a guard fail in any case.
        let Some(code) = alternative.code.filter(|code| code.body.guard.is_none()) else {
            continue;
        };
        variables.push_all(code.body.binding.iter().flat_map(|name| name.tokens.clone()));
        let variant =
            alternative.on.first().and_then(|symbol| plan.code.inputs.get(symbol as usize));
        if let Some(data) = code.data.as_ref().filter(|data| !data.can_fail(variant)) {
            collect_words(
                data.code.tokens.clone(),
                &Vec::from_iter(data.variables()),
                &mut variables,
            );
            matches.push_all(
                data.takes_struct_apart().then(|| match_on(parts, alternative, &data.code)),
            );
        }
    }
    if variables.is_empty() && matches.is_empty() {
        return None;
    }
    let variables = group(variables.into_iter().map(|variable| (variable.to_string(), variable)));
    let variables = variables.into_iter().map(|(_, mentions)| mentions[0].clone());
    let input_type = &parts.inputs.rust_type;
    let (generics, bounds) = (plan.input_generics.declared(), plan.input_generics.where_clause());
    let why = surface
        .comment("A proof relies on these being variables, and on these patterns matching always.");
    let functions = matches
        .iter()
        .map(|body| quote!({ fn __matches #generics(__input: #input_type) #bounds { #body } }));
    Some(quote! {
        #why
        #[allow(unused, non_snake_case, clippy::all, clippy::pedantic, clippy::nursery)]
        const _: () = {
            #(let mut #variables: ();)*
            #(#functions)*
        };
    })
}

/// The user's own tokens for the `wanted` words, so that an error points at them.
fn collect_words(tokens: TokenStream, wanted: &[&str], found: &mut Vec<TokenTree>) {
    for tree in tokens {
        match &tree {
            TokenTree::Group(group) => collect_words(group.stream(), wanted, found),
            TokenTree::Ident(word) if wanted.contains(&&*word.to_string()) => found.push(tree),
            _ => {}
        }
    }
}

/// A `match` that is exhaustive just if the pattern takes all of its variant.
fn match_on(parts: &Parts<'_>, alternative: &Alternative<'_>, fields: &Code) -> TokenStream {
    let variant =
        respanned(parts.inputs.value(alternative.on.first().unwrap_or_default()), fields.span());
    let others = parts.plan.inputs.0.all().minus(&alternative.on);
    let others = (!others.is_empty())
        .then(|| parts.inputs.pattern(&others))
        .map(|others| quote!(#others => {}));
    quote!(match __input { #variant #fields => {} #others })
}
