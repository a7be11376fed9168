//! `run(state, input)`: the loops that take valid input, put together.

use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::loops::stepper::Cursor;
use crate::emit::loops::{class_scan, speculation, stride};
use crate::emit::tokens::number;
use crate::plan::layout::Layout;
use crate::plan::recognizer::{Leap, Loops};
use crate::plan::stepper::Stepper;

/// How much is stepped over between two tries at a scan.
const WALKED_BLOCK: usize = 64;

pub(super) fn items(layout: &Layout, loops: &Loops) -> Vec<TokenStream> {
    let mut items = vec![walk(layout, loops.stepper)];
    let has_scans = !loops.scans.is_empty();
    let leap = match &loops.leap {
        Leap::Stride(plan) => Some((stride::BLOCK, stride::items(plan, loops.stepper))),
        Leap::Speculation(plan) => Some((speculation::BLOCK, speculation::items(plan, layout))),
        Leap::Shift => Some((256, vec![unchecked_walk()])),
        Leap::Walk => None,
    };
    let (block, take_block) = match leap {
        Some((block, leap_items)) => {
            items.extend(leap_items);
            let size = number(block);
            let take = quote! {
                let Some((block, after)) = rest.split_first_chunk::<#size>() else { break };
                (state, rest) = (leap(state, block), after);
            };
            (block, take)
        }
        None if has_scans => (WALKED_BLOCK, walk_block(layout)),
        None => {
            items.push(quote!(
                #[inline(always)]
                pub(super) const fn run(state: State, input: &[u8]) -> State {
                    walk(state, input)
                }
            ));
            return items;
        }
    };
    let scan = has_scans.then(|| {
        items.extend(class_scan::items(&loops.scans));
        quote! {
            let (length, memory) = scan(state, rest);
            state = walk(state, tail(head(rest, length), length.saturating_sub(memory)));
            rest = tail(rest, length);
        }
    });
    let long = number(if has_scans { WALKED_BLOCK } else { block });
    let is_symbol = (!layout.steps_by_byte()).then(|| quote!(input[0] < 0x80 &&));
    items.push(quote! {
        #[inline]
        pub(super) const fn run(state: State, input: &[u8]) -> State {
            if input.len() < #long {
                walk(state, input)
            } else if #is_symbol advance(state, input[0] as Symbol) == DEAD {
                DEAD
            } else {
                run_long(state, input)
            }
        }
    });
    items.push(quote! {
        #[inline(never)]
        const fn run_long(mut state: State, mut rest: &[u8]) -> State {
            while state != DEAD {
                #scan
                #take_block
            }
            walk(state, rest)
        }
    });
    items
}

fn walk_block(layout: &Layout) -> TokenStream {
    let (block, longer) = (number(WALKED_BLOCK), number(4 * WALKED_BLOCK));
    // Wide characters end a scan, so in text that has them it is tried less often.
    let length = if layout.steps_by_byte() {
        quote!(let length = #block;)
    } else {
        quote! {
            let mut length = #longer;
            while length < rest.len() && rest[length] & 0xC0 == 0x80 {
                length += 1;
            }
        }
    };
    quote! {
        #length
        let Some((block, after)) = rest.split_at_checked(length) else { break };
        (state, rest) = (walk(state, block), after);
    }
}

fn walk(layout: &Layout, stepper: Stepper) -> TokenStream {
    let Cursor { enter, step, is_dead, leave } = Cursor::new(stepper);
    let next_symbol = if layout.steps_by_byte() {
        quote!(let &[symbol, ref after @ ..] = rest else { break };)
    } else {
        quote! {
            let (symbol, after) = match *rest {
                [a @ ..0x80, ref after @ ..] => (a as Symbol, after),
                [a @ ..0xE0, b, ref after @ ..] => (wide_symbol((a as u32 & 31) << 6 | b as u32 & 63), after),
                [a @ ..0xF0, b, c, ref after @ ..] => (wide_symbol((a as u32 & 15) << 12 | (b as u32 & 63) << 6 | c as u32 & 63), after),
                _ => match decode(rest) {
                    Some((code, width)) => (wide_symbol(code), tail(rest, width)),
                    None => break,
                },
            };
        }
    };
    quote! {
        /// Steps over valid input one symbol at a time, and stops as soon as the machine dies.
        #[inline]
        const fn walk(state: State, mut rest: &[u8]) -> State {
            let mut cursor = #enter;
            loop {
                #next_symbol
                (cursor, rest) = (#step, after);
                if #is_dead {
                    return DEAD;
                }
            }
            #leave
        }
    }
}

/// `leap` for the shift loop, whose step is so short that a test for death would double it.
fn unchecked_walk() -> TokenStream {
    let Cursor { enter, step, leave, .. } = Cursor::new(Stepper::Shift);
    quote! {
        #[inline(always)]
        const fn leap(state: State, block: &[u8; 256]) -> State {
            let (mut cursor, mut index) = (#enter, 0);
            while index < 256 {
                let symbol = block[index];
                cursor = #step;
                index += 1;
            }
            #leave
        }
    }
}
