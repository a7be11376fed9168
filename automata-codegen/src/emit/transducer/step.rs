//! The body of a transducer's `step`: a `match`, or for a very large machine two tables.

use std::collections::HashMap;

use automata_core::Emit;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::{Parts, index};
use crate::emit::surface::Surface;
use crate::emit::tokens::{ERR, OK, Table, number, unsigned};
use crate::machine::{OTHER_VARIANTS, Shape};

/// The body, and what it needs in the private module.
pub(super) fn body(surface: &Surface<'_>, parts: &Parts<'_>) -> (TokenStream, TokenStream) {
    let error = surface.name("Error");
    let fields = parts.plan.maps_bytes.then(|| quote!({ read: 0, written: 0 }));
    let gap = parts.body.is_partial.then(|| quote!(return #ERR(#error #fields)));
    if parts.plan.rows.iter().all(Vec::is_empty) {
        // Unless it is partial, such a table has had an error reported, and need only compile.
        return (gap.map_or(quote!(loop {}), |gap| quote!(let _ = input; #gap;)), quote!());
    }
    let (choice, engine) = if parts.plan.uses_table {
        by_table(surface, parts, gap)
    } else {
        (by_match(parts, gap), quote!())
    };
    // The outputs that `transduce_into` has written for this input are not given again.
    let skip_written = parts.plan.state_bits.filter(|_| parts.body.shape == Shape::Several).map(|bits| {
        let (bits, count) = (number(bits as usize), unsigned(parts.plan.longest));
        quote!(let mut output = output; output.start = (self.state >> #bits) as ::core::primitive::#count;)
    });
    let result = if parts.body.is_partial { quote!(#OK(output)) } else { quote!(output) };
    (quote!(let (state, output) = #choice; #skip_written self.state = state; #result), engine)
}

fn by_match(parts: &Parts<'_>, gap: Option<TokenStream>) -> TokenStream {
    let rows = parts.plan.rows.iter().enumerate().map(|(state, arms)| {
        let arms = arms.iter().map(|arm| {
            let (target, output) =
                (index(arm.to), parts.outputs.value(parts.body.shape, arm.output));
            (arm.on.clone(), quote!((#target, #output)))
        });
        let state = if state + 1 == parts.plan.rows.len() {
            quote!(_)
        } else {
            number(state).into_token_stream()
        };
        let row = parts.inputs.matching(quote!(input), arms.collect(), gap.clone());
        quote!(#state => #row,)
    });
    let state = &parts.state;
    quote!(match #state { #(#rows)* })
}

fn by_table(
    surface: &Surface<'_>,
    parts: &Parts<'_>,
    gap: Option<TokenStream>,
) -> (TokenStream, TokenStream) {
    let machine = &parts.body.transducer;
    let (automaton, actions) = (machine.automaton(), parts.plan.actions());
    let cells = || {
        automaton
            .states()
            .flat_map(|state| automaton.alphabet().classes().map(move |class| (state, class)))
    };
    let numbers: HashMap<&[Emit], usize> = actions.iter().copied().zip(0..).collect();
    let action = |(state, class)| {
        let found = numbers.get(machine.output(state, class)).copied();
        found.filter(|_| !automaton.next(state, class).is_dead()).unwrap_or(actions.len())
    };
    let (targets, outputs) =
        (Table::new("NEXT", parts.plan.rows.len()), Table::new("ACTION", actions.len()));
    let tables = [
        targets.define(
            " The target of each state and class.",
            cells().map(|(state, class)| automaton.next(state, class).index().saturating_sub(1)),
        ),
        outputs.define(" The number of the output for each state and class.", cells().map(action)),
    ];
    let (target, action, classes) = (
        targets.get("at", quote!(0)),
        outputs.get("at", quote!(0)),
        number(automaton.alphabet().class_count()),
    );
    let field = unsigned(parts.plan.largest_value());
    let engine = quote! {
        #(#tables)*
        #[inline]
        pub(super) const fn look_up(state: #field, class: usize) -> (#field, usize) {
            let at = state as usize * #classes + class;
            ((#target) as #field, (#action) as usize)
        }
    };

    let takes_others =
        |others| automaton.states().all(|state| !automaton.step(state, others).is_dead());
    let has_others =
        gap.is_some() || automaton.domain().symbol(OTHER_VARIANTS).is_some_and(takes_others);
    let class = parts.inputs.classifying(quote!(input), automaton.alphabet(), has_others);
    let mut values: Vec<_> = actions
        .iter()
        .map(|output: &&[Emit]| parts.outputs.value(parts.body.shape, output))
        .collect();
    let rest = gap.or_else(|| values.pop());
    let (numbers, name, state) = ((0..values.len()).map(number), &surface.engine, &parts.state);
    let choice = quote!({
        let (state, action) = #name::look_up(#state, #class);
        (state, match action { #(#numbers => #values,)* _ => #rest })
    });
    (choice, engine)
}
