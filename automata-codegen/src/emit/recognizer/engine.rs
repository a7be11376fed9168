//! A recognizer's private module.

use proc_macro2::TokenStream;
use quote::quote;

use super::run;
use crate::emit::loops::{blocks, lanes, stepper, utf8};
use crate::emit::tokens::{by_target, number};
use crate::plan::layout::Reading;
use crate::plan::recognizer::{Leap, Loops, Recognizer};

pub(super) fn emit(plan: &Recognizer) -> TokenStream {
    let layout = &plan.layout;
    let [start, first, end] = [plan.start, plan.accepting.start, plan.accepting.end].map(number);
    let last = number(plan.accepting.end.saturating_sub(1));
    let (is_accepting, is_hopeless) = match plan.accepting.len() {
        0 => (quote!(let _ = state; false), quote!(let _ = state; true)),
        _ => (quote!(::core::matches!(state, #first..=#last)), quote!(state > #last)),
    };
    let mut items = vec![
        stepper::definition(layout),
        quote! {
            pub(super) const START: State = #start;
            #[inline(always)]
            pub(super) const fn is_accepting(state: State) -> bool { #is_accepting }
        },
    ];
    items.push(if layout.reads_wide_text() {
        wide_stream(is_hopeless, &end)
    } else {
        quote!(#[inline(always)] pub(super) const fn is_dead(state: State) -> bool { #is_hopeless })
    });
    if layout.reading != Reading::Events {
        items.insert(
            0,
            verbatim!(
                use ::core::option::Option::{self, None, Some};
            ),
        );
        items.extend([blocks::slicing(), utf8::reading(layout)]);
    }
    items.push(by_target(&plan.loops, |loops| {
        let mut items =
            stepper::advance(layout, loops.stepper, matches!(loops.leap, Leap::Speculation(_)));
        if layout.reading != Reading::Events {
            items.extend(utf8::wide_symbol(layout, loops.trie.as_ref()));
            items.extend(run::items(layout, loops));
            items.extend(accepts(loops));
            items.push(longest_prefix(plan, loops));
            items.extend(layout.reads_wide_text().then(|| feed(loops)));
        }
        items
    }));
    quote!(#(#items)*)
}

fn accepts(loops: &Loops) -> Vec<TokenStream> {
    let long_enough = (loops.shortest > 0)
        .then(|| number(loops.shortest))
        .map(|bytes| quote!(input.len() >= #bytes &&));
    let by_run = || (Vec::new(), quote!(#long_enough is_accepting(run(START, input))));
    let (mut items, body) =
        loops.lanes.as_ref().map_or_else(by_run, |plan| lanes::print(plan, loops.stepper));
    items.push(quote!(#[inline] pub(super) const fn accepts(input: &[u8]) -> bool { #body }));
    items
}

fn longest_prefix(plan: &Recognizer, loops: &Loops) -> TokenStream {
    let has_self_loop = loops.scans.iter().any(|scan| scan.memory == 0);
    let valid = plan
        .layout
        .reads_wide_text()
        .then(|| verbatim!(let length = valid_length(head(tail(input, at), length));));
    let next_scan = has_self_loop.then(|| quote!(let mut next_scan = 32;));
    let skip = has_self_loop.then(|| {
        quote! {
            if at >= next_scan {
                if let (length, 0) = scan(state, tail(input, at)) {
                    #valid
                    at += length;
                }
                next_scan = at + 128;
            }
        }
    });
    // A scan that has a memory passes through other states, any of which may accept.
    let forgetful = loops
        .scans
        .iter()
        .filter(|scan| scan.memory > 0)
        .map(|scan| crate::emit::tokens::numbers_pattern(&scan.states));
    let skip = match (skip, forgetful.collect::<Vec<_>>()) {
        (Some(skip), states) if !states.is_empty() => {
            quote!(if !::core::matches!(state, #(#states)|*) { #skip })
        }
        (skip, _) => quote!(#skip),
    };
    quote! {
        #[inline]
        pub(super) const fn longest_prefix(input: &[u8]) -> Option<usize> {
            let (mut state, mut at, mut longest) = (START, 0, None);
            #next_scan
            while state != DEAD {
                #skip
                if is_accepting(state) {
                    longest = Some(at);
                }
                let Some((symbol, width)) = read(input, at) else { break };
                state = advance(state, symbol);
                at += width;
            }
            longest
        }
    }
}

/// A stream keeps the bytes of a character that has not ended, padded with zeros.
fn wide_stream(is_hopeless: TokenStream, first_hopeless: &proc_macro2::Literal) -> TokenStream {
    let decoding = utf8::decoding();
    quote! {
        #decoding

        const fn cut_length(cut: [u8; 3]) -> usize {
            (cut[0] != 0) as usize + (cut[1] != 0) as usize + (cut[2] != 0) as usize
        }

        pub(super) const fn is_dead(state: State, cut: [u8; 3]) -> bool {
            if cut[0] == 0 { #is_hopeless } else { !can_continue(state, head(&cut, cut_length(cut)), #first_hopeless) }
        }

        #[inline]
        pub(super) const fn push(state: State, cut: [u8; 3], byte: u8) -> (State, [u8; 3]) {
            let (mut bytes, length) = ([cut[0], cut[1], cut[2], 0], cut_length(cut));
            bytes[length % 4] = byte;
            let so_far = head(&bytes, length + 1);
            match read(so_far, 0) {
                Some((symbol, _)) => (advance(state, symbol), [0; 3]),
                None if completions(so_far).is_some() => (state, [bytes[0], bytes[1], bytes[2]]),
                None => (DEAD, [0; 3]),
            }
        }

        const fn valid_length(bytes: &[u8]) -> usize {
            match ::core::str::from_utf8(bytes) {
                ::core::result::Result::Ok(_) => bytes.len(),
                ::core::result::Result::Err(error) => error.valid_up_to(),
            }
        }
    }
}

fn feed(loops: &Loops) -> TokenStream {
    // Pieces grow, so that an early death has not had much validated for nothing.
    let piece = loops.validates_in_bulk.then(|| quote!(let mut piece = 64;));
    let in_bulk = loops.validates_in_bulk.then(|| {
        verbatim! {
            if cut[0] == 0 {
                let length = valid_length(head(rest, piece));
                (state, rest) = (run(state, head(rest, length)), tail(rest, length));
                piece = if piece < 16_384 { piece * 4 } else { piece };
            }
        }
    });
    quote! {
        pub(super) const fn feed(mut state: State, mut cut: [u8; 3], mut rest: &[u8]) -> (State, [u8; 3]) {
            #piece
            while state != DEAD {
                #in_bulk
                let [byte, after @ ..] = rest else { break };
                (state, cut) = push(state, cut, *byte);
                rest = after;
            }
            (state, cut)
        }
    }
}
