//! A searcher's types, and its loop over the positions at which a match may start.

use automata_core::{Neighbor, Searcher, SymbolSet, group};
use proc_macro2::TokenStream;
use quote::quote;

use super::Context;
use crate::emit::loops::{blocks, prefilter};
use crate::emit::surface::{Surface, value_derives};
use crate::emit::tokens::{
    BOOL, ITERATOR, OPTION, RANGE, STR, U8, USIZE, ident, number, numbers_pattern,
};
use crate::plan::layout::Reading;
use crate::plan::scanner::{Loops, Scanner};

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

    let parts = [
        super::engine(&plan, |loops| find(&plan, loops)),
        start_state(&plan),
        find_carefully(&plan).unwrap_or_default(),
    ];
    surface.finish(quote!(#(#parts)*))
}

/// `start_at(haystack, at)`: the state to start in, which is dead where no match can start.
fn start_state(plan: &Scanner) -> TokenStream {
    let usual = plan.starts[Neighbor::Other as usize];
    let starts = plan.starts.iter().copied().zip(Neighbor::ALL.map(|kind| u64::from(kind.bit())));
    let kinds_of = group(starts.filter(|&(start, _)| start != usual));
    let arms = kinds_of.iter().map(|&(start, ref kinds)| {
        let (kinds, start) =
            (numbers_pattern(&kinds.iter().copied().collect::<SymbolSet>()), number(start));
        quote!(#kinds => #start,)
    });
    let usual = number(usual);
    let state = if kinds_of.is_empty() {
        quote!(#usual)
    } else {
        quote!(match neighbor_behind(haystack, at) { #(#arms)* _ => #usual })
    };

    // Elsewhere a run that starts inside a character dies on its first byte.
    let must_check = plan.layout.reading == Reading::Uniform
        || (plan.can_be_empty() && plan.layout.reading != Reading::Bytes);
    let inside_character = must_check.then(|| {
        verbatim! {
            if at < haystack.len() && haystack[at] & 0xC0 == 0x80 {
                let mut back = 1;
                while back <= 3 && back <= at {
                    if ::core::matches!(decode(tail(haystack, at - back)), Some((_, width)) if width > back) {
                        return DEAD;
                    }
                    back += 1;
                }
            }
        }
    });
    let parameters = if must_check || !kinds_of.is_empty() {
        quote!(haystack: &[u8], at: usize)
    } else {
        quote!(_: &[u8], _: usize)
    };
    quote! {
        #[inline(always)]
        const fn start_at(#parameters) -> State { #inside_character #state }
    }
}

fn find(plan: &Scanner, loops: &Loops) -> Vec<TokenStream> {
    let mut items = prefilter::items(loops.prefilter.as_ref());
    let argument = Context::new(plan).argument;
    let next = match &loops.leading_run {
        Some(bytes) => {
            items.extend(blocks::run_end(&ident("leading_run"), bytes, false));
            verbatim!(leading_run::<VALID>(head(input, reached), at) + 1)
        }
        None => quote!(at + 1),
    };
    let be_careful = plan.can_waste.then(|| {
        verbatim! {
            if reached > at + PATIENCE {
                match find_carefully(haystack, input, at, reached) {
                    ::core::result::Result::Ok(found) => return Some(found),
                    ::core::result::Result::Err(next) => at = next,
                }
            }
        }
    });
    let reached =
        if plan.can_waste || loops.leading_run.is_some() { quote!(reached) } else { quote!(_) };
    // A pattern that can start only at the haystack's edge has one position to try.
    let is_anchored = Neighbor::ALL
        .iter()
        .zip(&plan.starts)
        .all(|(&kind, &start)| kind == Neighbor::Edge || start == plan.layout.dead());
    let body = if is_anchored {
        quote! {
            let (rule, end, _) = scan::<VALID>(start_at(haystack, 0), input, 0 #argument);
            if from == 0 && rule != NO_RULE { Some(0..end) } else { None }
        }
    } else {
        quote! {
            let mut at = from;
            while at <= input.len() {
                let last;
                (at, last) = candidates(input, at)?;
                while at <= last {
                    let (rule, end, #reached) = scan::<VALID>(start_at(haystack, at), input, at #argument);
                    if rule != NO_RULE {
                        return Some(at..end);
                    }
                    at = #next;
                    #be_careful
                }
            }
            None
        }
    };
    items.push(quote! {
        #[inline]
        pub(super) fn find<const VALID: bool>(haystack: &[u8], from: usize, to: usize) -> Option<::core::ops::Range<usize>> {
            let input = head(haystack, to);
            #body
        }
    });
    items
}

fn find_carefully(plan: &Scanner) -> Option<TokenStream> {
    let argument = Context::new(plan).argument;
    plan.can_waste.then(|| {
        quote! {
            /// Tries each start in the stretch that runs have read in vain, and else gives its end.
            #[cold]
            fn find_carefully(haystack: &[u8], input: &[u8], mut at: usize, mut until: usize) -> ::core::result::Result<::core::ops::Range<usize>, usize> {
                let mut failed = NO_STATES;
                while at < until {
                    let mut attempt = Attempt::new(at, start_at(haystack, at), failed);
                    attempt.proceed(input #argument);
                    if attempt.rule != NO_RULE {
                        return ::core::result::Result::Ok(at..attempt.end);
                    }
                    until = if attempt.at > until + PATIENCE { attempt.at } else { until };
                    (failed, at) = match read(input, at) {
                        Some((symbol, width)) if attempt.at == at => (advance_all(failed, symbol), at + width),
                        Some((_, width)) => (attempt.failed_next, at + width),
                        None => (NO_STATES, at + 1),
                    };
                }
                ::core::result::Result::Err(at)
            }
        }
    })
}
