//! A searcher's private module: the loop over the positions at which a match may start.

use automata_core::{Neighbor, SymbolSet, group};
use proc_macro2::TokenStream;
use quote::quote;

use super::Context;
use crate::emit::loops::{blocks, prefilter};
use crate::emit::tokens::{ident, number, numbers_pattern};
use crate::plan::layout::Reading;
use crate::plan::scanner::{Loops, Scanner};

pub(super) fn engine(plan: &Scanner) -> TokenStream {
    [super::engine(plan, |loops| find(plan, loops)), start_state(plan)]
        .into_iter()
        .chain(find_carefully(plan))
        .collect()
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
        Some(run) => {
            items.extend(blocks::run_end(&ident("leading_run"), run, false));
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
    let body = if plan.is_anchored() {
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
                let mut known = Failures::NONE;
                while at < until {
                    let mut attempt = Attempt::new(at, start_at(haystack, at), known);
                    attempt.proceed(input #argument);
                    if attempt.rule != NO_RULE {
                        return ::core::result::Result::Ok(at..attempt.end);
                    }
                    until = if attempt.at > until + PATIENCE { attempt.at } else { until };
                    (known, at) = (attempt.known, at + 1);
                }
                ::core::result::Result::Err(at)
            }
        }
    })
}
