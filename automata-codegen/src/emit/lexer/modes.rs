//! A lexer's modes, as its users see them.

use automata_core::gather::Gather;
use quote::quote;

use super::Types;
use super::holders::Holder;
use crate::emit::surface::{Surface, code, value_derives};
use crate::emit::tokens::{USIZE, number};

/// The enum of the modes, and the methods that tell which one a lexer is in.
pub(super) fn add(surface: &mut Surface<'_>, types: &Types<'_>) {
    let plan = types.plan;
    let (visibility, mode) = (&surface.header.visibility, surface.name("Mode"));
    let mut texts = plan.body.modes.clone();
    if !texts.iter().any(|text| text == "Main") {
        texts[0] = "Main".into();
    }
    let variants = automata_spec::names::identifiers(&texts);
    let docs = plan.body.modes.iter().map(|text| format!(" {}", code(text)));
    let (doc, derives) = (surface.doc("The modes of [`{}`]."), value_derives(&[]));
    surface.add_type(quote! {
        #doc
        #[allow(clippy::enum_variant_names)]
        #[derive(#derives)]
        #visibility enum #mode { #(#[doc = #docs] #variants),* }
    });

    let (main, others) = (&variants[0], &variants[1..]);
    let numbers = (1..variants.len()).map(number).collect_vec();
    for holder in Holder::all(types) {
        let head = holder.head(surface, types);
        let modes = match holder {
            Holder::Chunks => quote!(self.pending.modes),
            Holder::Text | Holder::Bytes => quote!(self.position.modes),
        };
        surface.add_impl(
            "",
            quote! {
                #[allow(clippy::match_single_binding)]
                #head {
                    /// The mode of the next token.
                    #[must_use]
                    #[inline]
                    pub const fn mode(&self) -> #mode {
                        match #modes.current { #(#numbers => #mode::#others,)* _ => #mode::#main }
                    }

                    /// How many modes have been pushed and not yet popped.
                    #[must_use]
                    #[inline]
                    pub const fn depth(&self) -> #USIZE { #modes.depth }

                    /// Where in the whole input each token starts that has pushed one of those modes, from the
                    /// outermost to the 32nd. After the error `Unclosed`, it gives those that were left open.
                    #[must_use]
                    #[inline]
                    pub fn opened_at(&self) -> &[#USIZE] { #modes.opened_at() }
                }
            },
        );
    }
}
