//! Prints [`Nested`] code.

use proc_macro2::{Ident, Punct, Spacing, TokenStream};
use quote::{format_ident, quote};

use super::blocks::run_end;
use super::stepper::symbols_pattern;
use crate::emit::tokens::{byte, number, pattern};
use crate::plan::nested::{Block, Jump, Nested};
use crate::plan::scanner::{Accept, Scanner};

/// The helpers, and the body of `scan`, which finds `input`, `at` and `state` in scope.
pub(crate) fn print(nested: &Nested, scanner: &Scanner) -> (Vec<TokenStream>, TokenStream) {
    let runs =
        nested.runs.iter().enumerate().flat_map(|(index, run)| {
            run_end(&run_name(index), run, scanner.layout.reads_wide_text())
        });
    let mut printer = Printer {
        nested,
        scanner,
        hub: 0,
        repeats: false,
        dispatched: Vec::new(),
        uses_last: false,
    };
    let mut hubs = Vec::new();
    for (index, block) in nested.hubs.iter().enumerate() {
        (printer.hub, printer.repeats) = (index, false);
        let (code, label) = (printer.block(block), label("again", block));
        hubs.push(if printer.repeats { quote!(#label: loop { #code }) } else { code });
    }

    let is_entered = |index: &usize| {
        printer.dispatched.contains(index) || scanner.starts.contains(&nested.hubs[*index].state)
    };
    let entries: Vec<_> =
        (1..hubs.len()).filter(is_entered).map(|index| &nested.hubs[index]).collect();
    let (states, labels) = (
        entries.iter().map(|hub| number(hub.state)),
        entries.iter().map(|hub| label("state", hub)),
    );
    let first = number(nested.hubs[0].state);
    let mut code = quote!(match state { #first => {} #(#states => break #labels,)* _ => return (NO_RULE, at, at) });
    for (index, hub) in hubs.into_iter().enumerate() {
        let label = label("state", &nested.hubs[index]);
        code = if index == 0 { quote!(#code #hub) } else { quote!(#label: { #code } #hub) };
    }
    if !printer.dispatched.is_empty() {
        code = quote!(let mut state = state; 'dispatch: loop { #code });
    }
    let fallback = printer.uses_last.then(|| quote!(let last = &mut (NO_RULE, at);));
    (runs.collect(), quote!(#fallback #code))
}

struct Printer<'a> {
    nested: &'a Nested,
    scanner: &'a Scanner,
    /// The hub being printed, and whether anything in it jumps back to its top.
    hub: usize,
    repeats: bool,
    dispatched: Vec<usize>,
    uses_last: bool,
}

impl Printer<'_> {
    fn block(&mut self, block: &Block) -> TokenStream {
        let accept = self.scanner.accepts[block.state];
        let run = block.run.map(run_name).map(|run| quote!(at = #run::<VALID>(input, at);));
        let check = if let Accept::Before(kinds) = accept {
            self.uses_last = true;
            let kinds = number(kinds.into());
            quote!(if neighbor_ahead(haystack, at) & #kinds != 0 { *last = (0, at); })
        } else {
            quote!()
        };
        let otherwise = match (block.otherwise, accept) {
            (Some(hub), _) => self.jump_to(hub),
            (None, Accept::Always(rule)) => {
                let rule = number(rule);
                quote!(return (#rule, at, at))
            }
            (None, _) => {
                self.uses_last = true;
                quote!(return (last.0, last.1, at))
            }
        };
        let mut arms = Vec::new();
        for (bytes, jump) in &block.on_bytes {
            let (bytes, body) = (pattern(bytes, byte), self.arm(accept, jump, quote!(1)));
            arms.push(quote!(Some(#bytes) => { #body }));
        }
        if !block.on_wide.is_empty() {
            let layout = &self.scanner.layout;
            let wide = block.on_wide.iter().map(|(symbols, jump)| {
                let (symbols, body) =
                    (symbols_pattern(layout, symbols), self.arm(accept, jump, quote!(width)));
                quote!(Some((#symbols, width)) => { #body })
            });
            arms.push(quote!(Some(0x80..) => match read(input, at) { #(#wide)* _ => #otherwise },));
        }
        if arms.is_empty() {
            quote!(#run #check #otherwise;)
        } else {
            quote!(#run #check match input.get(at) { #(#arms)* _ => #otherwise })
        }
    }

    fn arm(&mut self, accept: Accept, jump: &Jump, width: TokenStream) -> TokenStream {
        let (target, then) = match jump {
            Jump::Inline(block) => (block.state, self.block(block)),
            Jump::Hub(hub) => (self.nested.hubs[*hub].state, self.jump_to(*hub)),
        };
        let record = match (accept, self.scanner.accepts[target]) {
            (Accept::Always(rule), Accept::Never | Accept::Before(_)) => {
                self.uses_last = true;
                let rule = number(rule);
                quote!(*last = (#rule, at);)
            }
            _ => quote!(),
        };
        quote!(#record at += #width; #then)
    }

    fn jump_to(&mut self, hub: usize) -> TokenStream {
        let block = &self.nested.hubs[hub];
        let (forward, again, state) =
            (label("state", block), label("again", block), number(block.state));
        if hub > self.hub {
            return quote!(break #forward);
        }
        if hub == self.hub {
            self.repeats = true;
            return quote!(continue #again);
        }
        self.dispatched.push(hub);
        quote!({ state = #state; continue 'dispatch })
    }
}

fn run_name(index: usize) -> Ident {
    format_ident!("run_{index}")
}

fn label(kind: &str, block: &Block) -> TokenStream {
    let (tick, name) = (Punct::new('\'', Spacing::Joint), format_ident!("{kind}_{}", block.state));
    quote!(#tick #name)
}
