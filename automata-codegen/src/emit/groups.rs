//! A statechart's groups under `#[keep_states]`: their enum, and `is_in`.

use automata_core::gather::Gather;
use automata_spec::interface::generics::Generics;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::surface::Surface;
use super::tokens::BOOL;
use crate::plan::Groups;

/// The enum that has been added.
pub(super) struct GroupEnum(Ident);

/// Adds the enum, if there are any groups. `states` are the variants of the enum of states.
pub(super) fn add(
    surface: &mut Surface<'_>,
    groups: &Groups<'_>,
    states: &[Ident],
    generics: &Generics,
) -> Option<GroupEnum> {
    if groups.is_empty() {
        return None;
    }
    let (name, state) = (surface.name("Group"), surface.name("State"));
    let texts = groups.iter().map(|(text, _)| text.to_string()).collect_vec();
    let variants = surface.add_names(&name, surface.doc("A group of states of [`{}`]."), &texts, 0);
    let tests = groups.iter().map(|(_, members)| {
        let members = members.iter().map(|&member| &states[member]).collect_vec();
        // Only a table with a reported error has an empty group.
        if members.is_empty() {
            quote!(false)
        } else {
            quote!(::core::matches!(self, #(Self::#members { .. })|*))
        }
    });
    let (declared, passed, bounds) =
        (generics.declared(), generics.passed(), generics.where_clause());
    surface.add_impl(
        "group",
        quote! {
            #[allow(clippy::pedantic, clippy::nursery, clippy::style, clippy::complexity)]
            impl #declared #state #passed #bounds {
                /// Whether this state lies in `group`, at any depth.
                #[must_use]
                pub const fn is_in(&self, group: #name) -> #BOOL {
                    match group { #(#name::#variants => #tests,)* }
                }
            }
        },
    );
    Some(GroupEnum(name))
}

impl GroupEnum {
    /// `is_in` for a machine whose state is `state`.
    pub(super) fn method(&self, state: TokenStream) -> TokenStream {
        let name = &self.0;
        quote! {
            /// Whether the current state lies in `group`, at any depth.
            #[must_use]
            pub const fn is_in(&self, group: #name) -> #BOOL { #state.is_in(group) }
        }
    }
}
