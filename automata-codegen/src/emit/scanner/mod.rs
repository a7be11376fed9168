//! What lexers and searchers share: one run from a position, quickly or with a memory of failures.

mod attempt;
pub(super) mod lexer;
mod lexing;
pub(super) mod search;
mod searching;

use automata_core::{Neighbor, SymbolSet, group};
use proc_macro2::TokenStream;
use quote::quote;

use super::loops::{blocks, nested, stepper, utf8};
use super::tokens::{Table, by_target, number, numbers_pattern, unsigned};
use crate::plan::layout::Reading;
use crate::plan::scanner::{Accept, Loops, Scanner};

/// The extra parameter and argument of a machine that looks beyond the part that it may match.
struct Context {
    parameter: TokenStream,
    argument: TokenStream,
    /// The arguments after a state, for `accepted`.
    position: TokenStream,
}

impl Context {
    fn new(plan: &Scanner) -> Context {
        let only_if = |needed: bool, tokens| if needed { tokens } else { quote!() };
        let looks_ahead = plan.accepts.iter().any(|accept| matches!(accept, Accept::Before(_)));
        Context {
            parameter: only_if(looks_ahead, quote!(, haystack: &[u8])),
            argument: only_if(looks_ahead, quote!(, haystack)),
            position: only_if(looks_ahead, quote!(, haystack, at)),
        }
    }
}

/// The shared part of the private module. `more` adds to what differs by target.
fn engine(plan: &Scanner, more: impl Fn(&Loops) -> Vec<TokenStream>) -> TokenStream {
    let (layout, context) = (&plan.layout, Context::new(plan));
    let (rule, no_rule, patience) =
        (unsigned(plan.no_rule), number(plan.no_rule), number(plan.patience));
    let shared = [
        stepper::definition(layout),
        accepted(plan, &context),
        blocks::slicing(),
        if layout.reading == Reading::Bytes { quote!() } else { utf8::decoding() },
        utf8::reading(layout),
        neighbors(plan),
        attempt::emit(plan, &context),
    ];
    let tuned = by_target(&plan.loops, |loops| {
        [
            stepper::advance(layout, loops.stepper, false),
            utf8::wide_symbol(layout, loops.trie.as_ref()),
            scan(plan, loops, &context),
            more(loops),
        ]
        .concat()
    });
    quote! {
        use ::core::option::Option::{self, None, Some};
        pub(super) type Rule = #rule;
        const NO_RULE: Rule = #no_rule;
        /// How far a run may read in vain before failures are remembered.
        const PATIENCE: usize = #patience;
        #(#shared)*
        #tuned
    }
}

fn scan(
    plan: &Scanner,
    loops: &Loops,
    Context { parameter, position, .. }: &Context,
) -> Vec<TokenStream> {
    let stepped = || {
        let body = quote! {
            let (mut state, mut last) = (state, (NO_RULE, at));
            loop {
                let rule = accepted(state #position);
                if rule != NO_RULE {
                    last = (rule, at);
                }
                let Some((symbol, width)) = read(input, at) else { break };
                state = advance(state, symbol);
                if state == DEAD {
                    break;
                }
                at += width;
            }
            (last.0, last.1, at)
        };
        (Vec::new(), body)
    };
    let (mut items, body) =
        loops.nested.as_ref().map_or_else(stepped, |code| nested::print(code, plan));
    items.push(quote! {
        /// The last rule to accept from `at`, where it ends, and how far the run read.
        /// `VALID` says that the input is known to be UTF-8.
        #[inline(always)]
        fn scan<const VALID: bool>(state: State, input: &[u8], mut at: usize #parameter) -> (Rule, usize, usize) { #body }
    });
    items
}

fn accepted(plan: &Scanner, Context { parameter, .. }: &Context) -> TokenStream {
    let accepting = plan.accepts.iter().zip(0u64..).filter_map(|(accept, state)| match *accept {
        Accept::Never => None,
        Accept::Always(rule) => Some(((rule, 0), state)),
        Accept::Before(kinds) => Some(((0, kinds), state)),
    });
    let arms = group(accepting).into_iter().map(|((rule, kinds), states)| {
        let (states, rule) =
            (numbers_pattern(&states.into_iter().collect::<SymbolSet>()), number(rule));
        let guard = (kinds != 0)
            .then(|| number(kinds.into()))
            .map(|kinds| quote!(if neighbor_ahead(haystack, at) & #kinds != 0));
        quote!(#states #guard => #rule,)
    });
    let at = (!parameter.is_empty()).then(|| quote!(, at: usize));
    quote! {
        #[inline(always)]
        const fn accepted(state: State #parameter #at) -> Rule {
            match state { #(#arms)* _ => NO_RULE }
        }
    }
}

/// `neighbor_ahead` and `neighbor_behind`, which give a kind of neighbour as a bit.
fn neighbors(plan: &Scanner) -> TokenStream {
    let Some(kinds) = &plan.neighbors else { return quote!() };
    let layout = &plan.layout;
    let table = Table::new("NEIGHBOR", 0xFF);
    let kind_of = |class: &usize| usize::from(kinds.get(*class).unwrap_or(&Neighbor::Other).bit());
    let definition = table.define(
        " What each symbol is to an anchor or a word boundary.",
        layout.class_of.iter().map(kind_of),
    );
    let [edge, invalid] = [Neighbor::Edge, Neighbor::Invalid].map(|kind| number(kind.bit().into()));
    let kind = table.get("symbol", &invalid);
    let start_of_last = layout.reads_wide_text().then(|| {
        verbatim! {
            let mut start = start;
            while start > 0 && at - start < 4 && start < before.len() && before[start] & 0xC0 == 0x80 {
                start -= 1;
            }
        }
    });
    quote! {
        #definition

        #[inline(always)]
        const fn neighbor(symbol: usize) -> u8 { #kind }

        #[inline(always)]
        const fn neighbor_ahead(haystack: &[u8], at: usize) -> u8 {
            match read(haystack, at) {
                Some((symbol, _)) => neighbor(symbol as usize),
                None => if at < haystack.len() { #invalid } else { #edge },
            }
        }

        #[inline(always)]
        const fn neighbor_behind(haystack: &[u8], at: usize) -> u8 {
            let Some(start) = at.checked_sub(1) else { return #edge };
            let before = head(haystack, at);
            #start_of_last
            match read(before, start) {
                Some((symbol, width)) if start + width == at => neighbor(symbol as usize),
                _ => #invalid,
            }
        }
    }
}
