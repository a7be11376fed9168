//! A run that can be resumed, and that does not repeat an earlier run's long failure.
//!
//! A run that reads `PATIENCE` bytes in vain notes its state there. Later runs carry the noted
//! states along, and end on meeting one, since it found nothing further on. Past that distance no
//! state is visited twice at a position, which keeps the time linear; and since only a cycle gets a
//! run that far, few states are carried. A machine with no such cycle has an empty set.

use proc_macro2::TokenStream;
use quote::quote;

use super::Context;
use crate::emit::tokens::number;
use crate::plan::scanner::Scanner;

pub(super) fn emit(plan: &Scanner, Context { parameter, position, .. }: &Context) -> TokenStream {
    let words = number(if plan.can_waste { plan.layout.dead().div_ceil(32) } else { 0 });
    let at = (!position.is_empty()).then(|| quote!(let at = self.at;));
    let failures = failures();
    quote! {
        /// A bit for each state.
        type States = [u32; #words];
        const NO_STATES: States = [0; #words];
        #failures

        /// A run that can be resumed, and that stops where an earlier one is known to have failed.
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
        pub(super) struct Attempt {
            start: usize,
            at: usize,
            state: State,
            /// The last rule to accept, and where.
            rule: Rule,
            end: usize,
            /// What earlier runs found, and what the next is told, once `is_noted` with this run's state.
            earlier: Failures,
            known: Failures,
            is_noted: bool,
        }

        impl Attempt {
            const fn new(start: usize, state: State, known: Failures) -> Self {
                Self { start, at: start, state, rule: NO_RULE, end: start, earlier: known, known, is_noted: false }
            }

            /// Reads until the run dies or no whole symbol is left.
            fn proceed(&mut self, input: &[u8] #parameter) {
                while self.state != DEAD {
                    #at
                    let rule = accepted(self.state #position);
                    if rule != NO_RULE {
                        (self.rule, self.end, self.is_noted, self.known) = (rule, self.at, false, self.earlier);
                    }
                    self.earlier.catch_up(input, self.at);
                    if self.earlier.at == self.at {
                        if !self.is_noted {
                            (self.known, self.is_noted) = (self.earlier, self.at - self.end >= PATIENCE);
                            self.known.add(if self.is_noted { self.state } else { DEAD });
                        }
                        if self.earlier.holds(self.state) {
                            self.state = DEAD;
                            break;
                        }
                    }
                    let Some((symbol, width)) = read(input, self.at) else { break };
                    (self.state, self.at) = (advance(self.state, symbol), self.at + width);
                }
            }
        }
    }
}

fn failures() -> TokenStream {
    verbatim! {
        /// States that accept nothing beyond a position.
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
        struct Failures {
            at: usize,
            states: States,
        }

        impl Failures {
            const NONE: Self = Self { at: 0, states: NO_STATES };

            #[inline]
            fn add(&mut self, state: State) {
                if let Some(word) = self.states.get_mut(state as usize / 32) {
                    *word |= ((state != DEAD) as u32) << (state % 32);
                }
            }

            #[inline]
            fn holds(&self, state: State) -> bool {
                ::core::matches!(self.states.get(state as usize / 32), Some(word) if word >> (state % 32) & 1 == 1)
            }

            /// Steps the states on to `at`, unless they are already there or beyond.
            #[inline]
            fn catch_up(&mut self, input: &[u8], at: usize) {
                while self.at < at {
                    let mut next = Self { at, states: NO_STATES };
                    if let (true, Some((symbol, width))) = (self.states != NO_STATES, read(input, self.at)) {
                        let mut base = 0;
                        for mut word in self.states {
                            while word != 0 {
                                next.add(advance((base + word.trailing_zeros()) as State, symbol));
                                word &= word - 1;
                            }
                            base += 32;
                        }
                        next.at = self.at + width;
                    }
                    *self = next;
                }
            }
        }
    }
}
