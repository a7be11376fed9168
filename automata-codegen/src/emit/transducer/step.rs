//! The body of a transducer's `step`: a `match`, or for a very large machine two tables.

use automata_core::gather::Gather;
use automata_engine::plan::Width;
use automata_spec::interface::symbols::Shape;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::Parts;
use crate::emit::surface::Surface;
use crate::emit::tokens::{ERR, OK, USIZE, number, unsigned};
use crate::plan::steps::Lookup;

pub(super) fn body(surface: &Surface<'_>, parts: &Parts<'_>) -> TokenStream {
    let plan = parts.plan;
    let error = surface.name("Error");
    let fields = plan.buffers.as_ref().map(|_| quote!({ read: 0, written: 0 }));
    let gap = plan.is_partial.then(|| quote!(return #ERR(#error #fields)));
    if plan.rows.iter().all(|row| row.arms.is_empty()) {
        // Unless it is partial, such a table has had an error reported, and need only compile.
        return gap.map_or(quote!(loop {}), |gap| quote!(let _ = input; #gap;));
    }
    let choice = match &plan.lookup {
        Some(lookup) => by_table(surface, parts, lookup, gap),
        None => by_match(surface, parts, gap),
    };
    // The outputs that `transduce_into` has written for this input are not given again.
    let skip_written =
        parts.state_bits().filter(|_| plan.step_shape == Shape::Several).map(|bits| {
            let (bits, count) = (number(bits as usize), unsigned(Width::of(plan.longest)));
            quote! {
                let mut output = output;
                output.start = (self.state >> #bits) as #count;
            }
        });
    let result = if plan.is_partial { quote!(#OK(output)) } else { quote!(output) };
    quote! {
        let (state, output) = #choice;
        #skip_written
        self.state = state;
        #result
    }
}

fn by_match(surface: &Surface<'_>, parts: &Parts<'_>, gap: Option<TokenStream>) -> TokenStream {
    let rows = parts.plan.rows.iter().enumerate().map(|(state, row)| {
        let arms = row.arms.iter().map(|arm| {
            let target = number(arm.to);
            let output = parts.outputs.value(parts.plan.step_shape, arm.output);
            (arm.on.clone(), quote!((#target, #output)))
        });
        let comment =
            row.note.as_ref().and_then(|note| surface.comment(&format!("{state}: {note}")));
        let is_last = state + 1 == parts.plan.rows.len();
        let state = if is_last { quote!(_) } else { number(state).into_token_stream() };
        let by_input = parts.inputs.matching(quote!(input), arms.collect_vec(), gap.clone());
        quote!(#comment #state => #by_input,)
    });
    let state = parts.state_of(quote!(self));
    quote!(match #state { #(#rows)* })
}

fn by_table(
    surface: &Surface<'_>,
    parts: &Parts<'_>,
    lookup: &Lookup<'_>,
    gap: Option<TokenStream>,
) -> TokenStream {
    let class = parts.inputs.classifying(quote!(input), lookup.classes, lookup.takes_others);
    let value = |output: &&[_]| parts.outputs.value(parts.plan.step_shape, output);
    let mut values = lookup.actions.iter().map(value).collect_vec();
    let otherwise = gap.or_else(|| values.pop());
    let numbers = (0..values.len()).map(number);
    let (engine, state, field) =
        (&surface.engine, parts.state_of(quote!(self)), unsigned(parts.plan.field));
    quote!({
        let state = #state;
        let (state, action) = #engine::look_up(state as #USIZE, #class);
        (state as #field, match action { #(#numbers => #values,)* _ => #otherwise })
    })
}
