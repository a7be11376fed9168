//! A run that can be resumed, and that never repeats an earlier run's failure.
//!
//! It carries the states in which earlier runs stood at the same position. Those found nothing
//! further on, so meeting one ends the run. No state is then visited twice at a position, which
//! keeps the time linear. A machine that cannot read far in vain carries an empty set.

use proc_macro2::TokenStream;
use quote::quote;

use super::Context;
use crate::emit::tokens::number;
use crate::plan::scanner::Scanner;

pub(super) fn emit(plan: &Scanner, Context { parameter, position, .. }: &Context) -> TokenStream {
    let words = number(if plan.can_waste { plan.layout.dead().div_ceil(32) } else { 0 });
    let at = (!position.is_empty()).then(|| quote!(let at = self.at;));
    quote! {
        /// A bit for each state.
        type States = [u32; #words];
        const NO_STATES: States = [0; #words];

        #[inline]
        fn with(mut states: States, state: State) -> States {
            if let Some(word) = states.get_mut(state as usize / 32) {
                *word |= ((state != DEAD) as u32) << (state % 32);
            }
            states
        }

        #[inline]
        fn advance_all(states: States, symbol: Symbol) -> States {
            let (mut targets, mut base) = (NO_STATES, 0);
            for mut word in states {
                while word != 0 {
                    targets = with(targets, advance((base + word.trailing_zeros()) as State, symbol));
                    word &= word - 1;
                }
                base += 32;
            }
            targets
        }

        /// A run that can be resumed, and that stops where an earlier one is known to have failed.
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
        pub(super) struct Attempt {
            start: usize,
            at: usize,
            state: State,
            /// The last rule to accept, and where.
            rule: Rule,
            end: usize,
            /// The states that accept nothing more from `at`, and from where the next run starts.
            failed: States,
            failed_next: States,
        }

        impl Attempt {
            const fn new(start: usize, state: State, failed: States) -> Self {
                Self { start, at: start, state, rule: NO_RULE, end: start, failed, failed_next: NO_STATES }
            }

            /// Reads until the run dies or no whole symbol is left.
            fn proceed(&mut self, input: &[u8] #parameter) {
                while self.state != DEAD {
                    #at
                    let rule = accepted(self.state #position);
                    if rule != NO_RULE {
                        (self.rule, self.end, self.failed_next) = (rule, self.at, with(self.failed, self.state));
                    }
                    let Some((symbol, width)) = read(input, self.at) else { break };
                    self.state = advance(self.state, symbol);
                    self.failed = advance_all(self.failed, symbol);
                    if self.at == self.start {
                        self.failed_next = with(self.failed, self.state);
                    }
                    self.at += width;
                    if let Some(word) = self.failed.get(self.state as usize / 32) {
                        self.state = if word >> (self.state % 32) & 1 == 1 { DEAD } else { self.state };
                    }
                }
            }
        }
    }
}
