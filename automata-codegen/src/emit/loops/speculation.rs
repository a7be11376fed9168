//! Prints a [`Speculation`].

use proc_macro2::TokenStream;
use quote::quote;

use super::stepper::{column_table, next_table};
use crate::emit::tokens::number;
use crate::plan::layout::Layout;
use crate::plan::speculation::{LANES, SEGMENT, Speculation};

pub(crate) const BLOCK: usize = LANES * SEGMENT;

/// `leap(state, block)`, over a padded table.
pub(crate) fn items(speculation: &Speculation, layout: &Layout) -> Vec<TokenStream> {
    let column = column_table(layout).at(quote!(byte as usize));
    let target = next_table(layout).at(quote!((#column as usize + state) % NEXT.len()));
    let [seed, lanes, segment, block, warm_from] =
        [speculation.seed, LANES, SEGMENT, BLOCK, SEGMENT - speculation.warm_up].map(number);
    let advance = quote!(#[inline(always)] const fn advance_lane(state: usize, byte: u8) -> usize { #target as usize });
    let leap = quote! {
        /// Steps several segments at once from guessed states, then reruns those guessed wrong.
        #[inline(always)]
        const fn leap(mut state: State, block: &[u8; #block]) -> State {
            let mut guesses = [#seed; #lanes];
            let mut index = #warm_from;
            while index < #segment {
                let mut lane = 1;
                while lane < #lanes {
                    let guess = advance_lane(guesses[lane], block[(lane - 1) * #segment + index]);
                    guesses[lane] = if guess == DEAD as usize { #seed } else { guess };
                    lane += 1;
                }
                index += 1;
            }
            guesses[0] = state as usize;
            let mut ends = guesses;
            index = 0;
            while index < #segment {
                let mut lane = 0;
                while lane < #lanes {
                    ends[lane] = advance_lane(ends[lane], block[lane * #segment + index]);
                    lane += 1;
                }
                index += 1;
            }
            let mut lane = 0;
            while lane < #lanes {
                let segment = head(tail(block, lane * #segment), #segment);
                state = if state as usize == guesses[lane] { ends[lane] as State } else { walk(state, segment) };
                lane += 1;
            }
            state
        }
    };
    vec![advance, leap]
}
