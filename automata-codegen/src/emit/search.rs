//! A searcher's types: the machine, and its iterator.

use automata_engine::template;
use quote::quote;

use super::surface::Surface;
use super::tokens::{BOOL, U8, USIZE};

pub(super) fn add(surface: &mut Surface<'_>) {
    let (name, visibility) = (&surface.header.name, &surface.header.visibility);
    surface.add_machine("Searches for this pattern:", true, quote!(#visibility struct #name;));

    let matches = surface.name("Matches");
    let doc =
        surface.doc("The matches of [`{}`] in a haystack: text if `IS_TEXT`, and otherwise bytes.");
    surface.add_type(quote! {
        #doc
        #[derive(::core::clone::Clone, ::core::fmt::Debug)]
        #visibility struct #matches<'a, const IS_TEXT: #BOOL = true> {
            bytes: &'a [#U8],
            at: #USIZE,
            has_matched: #BOOL,
        }
    });
    surface.add_template(&template::SEARCH);
}
