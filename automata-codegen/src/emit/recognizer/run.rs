//! `run(state, input)`: the loops that take valid input, put together.

use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::loops::stepper::Cursor;
use crate::emit::loops::{class_scan, speculation, stride, utf8};
use crate::emit::tokens::number;
use crate::plan::layout::Layout;
use crate::plan::recognizer::{Leap, Loops};
use crate::plan::stepper::Stepper;

/// How much is stepped over between two tries at a scan.
const WALKED_BLOCK: usize = 64;

pub(super) fn items(layout: &Layout, loops: &Loops) -> Vec<TokenStream> {
    let mut items = vec![walk(layout, loops.stepper)];
    items.extend(loops.walks_by_word.then(|| walk_by_word(loops.stepper)));
    let short = if loops.walks_by_word { quote!(walk_by_word) } else { quote!(walk) };
    let mut body = quote!(#short(state, input));
    if let Some((threshold, long_items)) = run_long(layout, loops, &short) {
        items.extend(long_items);
        let threshold = number(threshold);
        body = quote!(if input.len() < #threshold { #body } else { run_long(state, input) });
    }
    // Most inputs of the wrong kind fail on their first byte, and need not pay for the rest.
    let is_symbol = (!layout.steps_by_byte()).then(|| quote!(first < 0x80 &&));
    let first_byte = (loops.walks_by_word || !loops.scans.is_empty()).then(|| {
        quote! {
            if ::core::matches!(*input, [first, _, ..] if #is_symbol advance(state, first as Symbol) == DEAD) {
                return DEAD;
            }
        }
    });
    items.push(quote!(#[inline] pub(super) const fn run(state: State, input: &[u8]) -> State { #first_byte #body }));
    items
}

/// The shortest input that is worth its while, and `run_long` with what it calls.
fn run_long(
    layout: &Layout,
    loops: &Loops,
    short: &TokenStream,
) -> Option<(usize, Vec<TokenStream>)> {
    let has_scans = !loops.scans.is_empty();
    let leap_over = |block: usize| {
        let size = number(block);
        quote! {
            let Some((block, after)) = rest.split_first_chunk::<#size>() else { break };
            (state, rest) = (leap(state, block), after);
        }
    };
    let (block, mut items, take_block) = match &loops.leap {
        Leap::Stride(plan) => {
            (stride::BLOCK, stride::items(plan, layout, loops.stepper), leap_over(stride::BLOCK))
        }
        Leap::Speculation(plan) => {
            (speculation::BLOCK, speculation::items(plan, layout), leap_over(speculation::BLOCK))
        }
        Leap::Walk => has_scans.then(|| (WALKED_BLOCK, Vec::new(), walk_block(layout)))?,
    };
    let scan = has_scans.then(|| {
        items.extend(class_scan::items(&loops.scans, loops.stepper));
        verbatim! {
            let (length, memory) = scan(state, rest);
            state = walk(state, tail(head(rest, length), length.saturating_sub(memory)));
            rest = tail(rest, length);
        }
    });
    items.push(quote! {
        #[inline(never)]
        const fn run_long(mut state: State, mut rest: &[u8]) -> State {
            while state != DEAD {
                #scan
                #take_block
            }
            #short(state, rest)
        }
    });
    Some((if has_scans { WALKED_BLOCK } else { block }, items))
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
    let Cursor { enter, step, is_dead, leave, .. } = Cursor::new(stepper);
    let next_symbol = if layout.steps_by_byte() {
        verbatim!(let &[symbol, ref after @ ..] = rest else { break };)
    } else {
        let [of_two, of_three] = utf8::trusted_symbols();
        quote! {
            let (symbol, after) = match *rest {
                [a @ ..0x80, ref after @ ..] => (a as Symbol, after),
                [a @ ..0xE0, b, ref after @ ..] => (#of_two, after),
                [a @ ..0xF0, b, c, ref after @ ..] => (#of_three, after),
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

/// The one branch that a short input's length decides is the number of words in it.
fn walk_by_word(stepper: Stepper) -> TokenStream {
    let Cursor { enter, step, is_dead, leave, .. } = Cursor::new(stepper);
    quote! {
        /// Steps over eight bytes at a time. The last word is stepped over whole, and the state
        /// at the true end is then picked out.
        #[inline]
        const fn walk_by_word(state: State, input: &[u8]) -> State {
            let Some(last_word) = input.last_chunk::<8>() else { return walk(state, input) };
            let (mut cursor, mut rest) = (#enter, input);
            while let Some((word, after @ [_, ..])) = rest.split_first_chunk::<8>() {
                let mut index = 0;
                while index < 8 {
                    let symbol = word[index];
                    (cursor, index) = (#step, index + 1);
                }
                rest = after;
                if rest.len() > 24 && #is_dead {
                    return DEAD;
                }
            }
            let last = rest.len().wrapping_sub(1) % 8;
            let word = (u64::from_le_bytes(*last_word) >> (56 - 8 * last)).to_le_bytes();
            let (mut cursors, mut index) = ([cursor; 8], 0);
            while index < 8 {
                let symbol = word[index];
                cursor = #step;
                (cursors[index], index) = (cursor, index + 1);
            }
            let cursor = cursors[last];
            #leave
        }
    }
}
