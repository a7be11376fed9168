//! A searcher's types: the machine, and its iterator.

use automata_core::Searcher;
use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::surface::{Surface, value_derives};
use crate::emit::tokens::{BOOL, ITERATOR, OPTION, RANGE, STR, U8, USIZE, ident, number};
use crate::plan::scanner::Scanner;

pub(crate) fn emit(mut surface: Surface<'_>, searcher: &Searcher) -> TokenStream {
    let plan = Scanner::of_searcher(searcher, surface.header.backend);
    let (name, visibility) = (&surface.header.name, &surface.header.visibility);
    let (engine, matches) = (surface.engine.clone(), surface.name("Matches"));
    let (derives, states) = (value_derives(), number(plan.layout.dead()));
    surface.add_machine(
        "Searches for this pattern:",
        quote!(#derives ::core::default::Default,),
        quote!(#visibility struct #name;),
    );

    let twins = [
        ("", quote!(#STR), quote!(haystack.as_bytes()), true),
        ("_bytes", quote!([#U8]), quote!(haystack), false),
    ];
    let methods = twins.map(|(suffix, haystack, bytes, is_valid)| {
        let [is_match, find, find_in, find_iter] = ["is_match", "find", "find_in", "find_iter"].map(|method| ident(&format!("{method}{suffix}")));
        quote! {
            /// Whether the haystack holds a match.
            #[must_use]
            #[inline]
            pub fn #is_match(self, haystack: &#haystack) -> #BOOL { self.#find(haystack).is_some() }

            /// The span in bytes of the leftmost match.
            #[must_use]
            #[inline]
            pub fn #find(self, haystack: &#haystack) -> #OPTION<#RANGE<#USIZE>> {
                #engine::find::<#is_valid>(#bytes, 0, haystack.len())
            }

            /// The leftmost match within `span`. Anchors and word boundaries see the whole haystack.
            #[must_use]
            pub fn #find_in(self, haystack: &#haystack, span: #RANGE<#USIZE>) -> #OPTION<#RANGE<#USIZE>> {
                #engine::find::<false>(#bytes, span.start, span.end)
            }

            /// The spans of successive matches that do not overlap.
            #[must_use]
            #[inline]
            pub const fn #find_iter(self, haystack: &#haystack) -> #matches<'_, #is_valid> {
                #matches { bytes: #bytes, at: 0, has_matched: false }
            }
        }
    });
    surface.add_optional(quote! {
        #[allow(clippy::unused_self)]
        impl #name {
            /// The number of states, the dead one not counted.
            pub const STATES: #USIZE = #states;
            #(#methods)*
        }
    });

    let doc = format!(
        " The matches of [`{}`] in a haystack: text if `IS_TEXT`, and otherwise bytes.",
        surface.name("")
    );
    surface.add_type(quote! {
        #[doc = #doc]
        #[derive(::core::clone::Clone, ::core::fmt::Debug)]
        #visibility struct #matches<'a, const IS_TEXT: #BOOL = true> { bytes: &'a [#U8], at: #USIZE, has_matched: #BOOL }
    });
    let skip_empty = plan.can_be_empty().then(|| {
        quote! {
            let found = if self.has_matched && found.end == self.at {
                #engine::find::<IS_TEXT>(self.bytes, self.at + 1, self.bytes.len())?
            } else {
                found
            };
        }
    });
    surface.add(quote! {
        impl<const IS_TEXT: #BOOL> #ITERATOR for #matches<'_, IS_TEXT> {
            type Item = #RANGE<#USIZE>;

            #[inline]
            fn next(&mut self) -> #OPTION<Self::Item> {
                let found = #engine::find::<IS_TEXT>(self.bytes, self.at, self.bytes.len())?;
                #skip_empty
                (self.at, self.has_matched) = (found.end, true);
                #OPTION::Some(found)
            }
        }
    });
    surface.add(
        quote!(impl<const IS_TEXT: #BOOL> ::core::iter::FusedIterator for #matches<'_, IS_TEXT> {}),
    );

    surface.finish(super::searching::engine(&plan))
}
