//! What `regex!` expands to: a private module, and a description of it for automata-regex.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::tokens::{NONE, SOME, number};
use super::{Lex, engine};
use crate::plan::Plan;
use crate::plan::groups::{GroupsPlan, Verdict, bounds_row};

/// The groups that a plain `Regex` has room for, the whole match included.
const USUAL_GROUPS: usize = 17;

/// One call of `regex!`.
pub(crate) struct Call<'a> {
    /// The path of automata-regex, under whatever name the user has it.
    pub(crate) library: &'a TokenStream,
    pub(crate) pattern: &'a str,
    pub(crate) is_for_bytes: bool,
}

pub(crate) fn regex(plan: &Plan<'_>, call: &Call<'_>, lex: Lex) -> Option<TokenStream> {
    let GroupsPlan { groups, verdict, .. } = plan.groups.as_ref()?;
    let Call { library, pattern, is_for_bytes } = call;
    let listed = &groups.list[..groups.count()];
    let names =
        listed.iter().map(|group| match group.name.as_ref().filter(|_| group.bounds.is_some()) {
            Some(name) => quote!(#SOME(#name)),
            None => quote!(#NONE),
        });
    let bounds = listed.iter().map(|group| {
        let cells = bounds_row(group, groups.tag_count).map(Literal::usize_unsuffixed);
        quote!([#(#cells),*])
    });
    let fixed_count =
        groups.fixed_count.map(number).map_or(quote!(#NONE), |count| quote!(#SOME(#count)));
    let is_text = !is_for_bytes;
    let mark = match groups.tag_count {
        0 => quote!(#library::__private::mark_ends),
        _ => quote!(__engine::groups::mark_into::<#is_text>),
    };
    let marks_decide = *verdict == Verdict::Marks;
    let module = if *is_for_bytes { quote!(#library::bytes) } else { quote!(#library) };
    let regex = match number(listed.len()) {
        _ if listed.len() <= USUAL_GROUPS => quote!(<#module::Regex>::__new(MACHINE)),
        count => {
            let needs = quote!(&#library::__private::Needs::<#count>);
            quote!(#module::Regex::__with_room(#library::__private::Room, #needs, MACHINE))
        }
    };
    let items = lex(&engine::print(&plan.engine, plan.route));
    Some(quote! {{
        #[allow(dead_code, clippy::absurd_extreme_comparisons)]
        #[allow(clippy::pedantic, clippy::nursery, clippy::style, clippy::complexity)]
        mod __engine { #items }
        const MACHINE: &#library::__private::Machine = &#library::__private::Machine {
            pattern: #pattern,
            find: __engine::find::<#is_text, false>,
            find_any: __engine::find::<#is_text, true>,
            mark: #mark,
            marks_decide: #marks_decide,
            bounds: &[#(#bounds),*],
            names: &[#(#names),*],
            fixed_count: #fixed_count,
        };
        const { #regex }
    }})
}
