//! A lexer's private module: the loop over tokens, for a whole input and for chunks.

use automata_core::SymbolSet;
use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::loops::blocks::run_end;
use crate::emit::tokens::{ident, number, numbers_pattern};
use crate::plan::layout::Reading;
use crate::plan::scanner::{Loops, Scanner};

pub(super) fn engine(plan: &Scanner) -> TokenStream {
    [super::engine(plan, skip_ahead), cursor(plan), next_in_chunks(plan)].into_iter().collect()
}

fn skip_ahead(loops: &Loops) -> Vec<TokenStream> {
    let nothing = || {
        vec![verbatim!(
            const fn skip_ahead<const VALID: bool>(_: &[u8], at: usize) -> usize {
                at
            }
        )]
    };
    loops.skipped_run.as_ref().map_or_else(nothing, |run| run_end(&ident("skip_ahead"), run, false))
}

fn cursor(plan: &Scanner) -> TokenStream {
    let start = number(plan.starts[0]);
    let error_width = match plan.layout.reading {
        Reading::Bytes => verbatim!(
            const fn error_width(_: &[u8]) -> usize {
                1
            }
        ),
        _ => verbatim!(
            const fn error_width(rest: &[u8]) -> usize {
                if let Some((_, width)) = decode(rest) { width } else { 1 }
            }
        ),
    };
    let scan = if plan.can_waste {
        verbatim! {
            let (mut rule, mut end, reached) = if start < self.careful_until { (NO_RULE, start, usize::MAX) } else { scan::<VALID>(START, input, start) };
            if reached - end > PATIENCE {
                (rule, end, *self) = self.next_carefully(input);
            }
        }
    } else {
        verbatim!(let (rule, mut end, _) = scan::<VALID>(START, input, start);)
    };
    quote! {
        const START: State = #start;
        const SKIP: Rule = NO_RULE - 1;
        #error_width

        /// A position in a whole input. Up to `careful_until`, earlier runs have read in vain.
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
        pub(super) struct Cursor { pub(super) at: usize, careful_until: usize, known: Failures }

        impl Cursor {
            pub(super) const START: Self = Self { at: 0, careful_until: 0, known: Failures::NONE };

            #[inline(always)]
            pub(super) fn next<const VALID: bool>(&mut self, input: &[u8]) -> Option<(Rule, ::core::ops::Range<usize>)> {
                loop {
                    let start = if self.at < self.careful_until { self.at } else { skip_ahead::<VALID>(input, self.at) };
                    self.at = start;
                    if start >= input.len() {
                        return None;
                    }
                    #scan
                    if rule == NO_RULE {
                        end = start + error_width(tail(input, start));
                    }
                    self.at = end;
                    if rule != SKIP {
                        return Some((rule, start..end));
                    }
                }
            }

            #[cold]
            fn next_carefully(mut self, input: &[u8]) -> (Rule, usize, Self) {
                let mut attempt = Attempt::new(self.at, START, if self.at < self.careful_until { self.known } else { Failures::NONE });
                attempt.proceed(input);
                self.known = attempt.known;
                if attempt.at > attempt.end + PATIENCE && attempt.at > self.careful_until {
                    self.careful_until = attempt.at;
                }
                (attempt.rule, attempt.end, self)
            }
        }
    }
}

fn next_in_chunks(plan: &Scanner) -> TokenStream {
    let layout = &plan.layout;
    let is_final = |&state: &usize| {
        layout.row(state)[..layout.own_classes()].iter().all(|&target| target == layout.dead())
    };
    let finals = numbers_pattern(
        &(0..=layout.dead()).filter(is_final).map(|state| state as u64).collect::<SymbolSet>(),
    );
    let is_unfinished = quote!(!::core::matches!(attempt.state, #finals));
    let could_grow = if layout.reads_wide_text() {
        quote!(#is_unfinished && (attempt.at >= input.len() || can_continue(attempt.state, tail(input, attempt.at), DEAD)))
    } else {
        is_unfinished
    };
    let error_is_cut = (layout.reading != Reading::Bytes).then(|| {
        verbatim!(|| attempt.rule == NO_RULE && completions(tail(input, start)).is_some())
    });
    quote! {
        pub(super) const FIRST_ATTEMPT: Attempt = Attempt::new(0, START, Failures::NONE);

        pub(super) fn next_in_chunks(attempt: &mut Attempt, input: &[u8], is_last: bool) -> Option<(Rule, ::core::ops::Range<usize>)> {
            while attempt.start < input.len() {
                attempt.proceed(input);
                let Attempt { start, rule, .. } = *attempt;
                if !is_last && (#could_grow #error_is_cut) {
                    break;
                }
                let end = if rule == NO_RULE { start + error_width(tail(input, start)) } else { attempt.end };
                attempt.known.catch_up(input, end);
                *attempt = Attempt::new(end, START, attempt.known);
                if rule != SKIP {
                    return Some((rule, start..end));
                }
            }
            None
        }

        pub(super) const fn release(attempt: &mut Attempt) -> usize {
            let lexed = attempt.start;
            (attempt.start, attempt.at, attempt.end) = (0, attempt.at - lexed, attempt.end - lexed);
            (attempt.earlier.at, attempt.known.at) = (attempt.earlier.at - lexed, attempt.known.at - lexed);
            lexed
        }
    }
}
