//! The types of rewrite rules: the running machine, its iterator, and text as it will be rewritten.

use automata_engine::template;
use quote::quote;

use super::surface::Surface;
use super::tokens::{BOOL, ITERATOR, STR};

pub(super) fn add(surface: &mut Surface<'_>, is_text: bool) {
    let (name, visibility, engine) =
        (&surface.header.name, &surface.header.visibility, surface.engine.clone());
    surface.add_machine(
        "A transducer that rewrites by:",
        false,
        quote!(#visibility struct #name { inner: #engine::Rewriter }),
    );
    if !surface.has_users_default() {
        surface.add_default(name, quote!(Self::new()));
    }

    let iterator = surface.name("Transduce");
    let doc = surface.doc("The bytes that [`{}`] makes of a sequence of bytes.");
    surface.add_type(quote! {
        #doc
        #[must_use = "the iterator is lazy"]
        #[derive(::core::fmt::Debug)]
        #visibility struct #iterator<__Inputs: #ITERATOR<Item = ::core::primitive::u8>> {
            machine: #name,
            inputs: ::core::iter::Peekable<::core::iter::Fuse<__Inputs>>,
            is_done: #BOOL,
        }
    });
    surface.add_template(&template::REWRITER);
    if is_text {
        add_applied(surface);
    }
}

fn add_applied(surface: &mut Surface<'_>) {
    let (name, visibility, engine) =
        (&surface.header.name, &surface.header.visibility, surface.engine.clone());
    let applied = surface.name("Applied");
    let doc = surface.doc("Text that [`{}`] rewrites as it is displayed.");
    surface.add_type(quote! {
        #doc
        #[must_use = "nothing is rewritten until this is displayed"]
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
        #visibility struct #applied<'a> { text: &'a #STR }
    });
    surface.add_impl(
        "formatter text",
        quote! {
            impl #name {
                /// The rewritten text, for `write!` or `to_string`. This allocates nothing.
                #[inline]
                pub const fn apply(text: &#STR) -> #applied<'_> { #applied { text } }
            }

            impl ::core::fmt::Display for #applied<'_> {
                fn fmt(&self, formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    #engine::write_rewritten(self.text, formatter)
                }
            }
        },
    );
}
