//! A Mealy or Moore machine's type, and its methods.

mod bytes;
mod cases;
mod guarded;
mod iterator;
mod outputs;
mod passage;
mod patterns;
mod pieces;
mod signature;
mod states;
mod step;

use automata_core::{Emit, SymbolSet, group};
use automata_spec::interface::code::Code;
use automata_spec::interface::symbols::Shape;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use self::outputs::Outputs;
use super::surface::{Surface, value_derives};
use super::symbols::{Declared, Symbols};
use super::tokens::{RESULT, USIZE, number, numbers_pattern};
use crate::plan::steps::{Opening, Row, TransducerPlan};

/// All that the parts of a transducer are printed from.
struct Parts<'a> {
    plan: &'a TransducerPlan<'a>,
    inputs: Symbols,
    outputs: Outputs,
}

impl Parts<'_> {
    /// How many low bits of the machine's field hold its state, if not all do.
    fn state_bits(&self) -> Option<u32> {
        self.plan.buffers.as_ref()?.state_bits
    }

    /// The type after `error`.
    fn users_error(&self) -> Option<&Code> {
        self.plan.guarded.as_ref()?.code.error.as_ref()
    }

    fn can_fail(&self) -> bool {
        self.plan.is_partial || self.users_error().is_some()
    }

    /// `success`, in a `Result` if a step can fail.
    fn outcome_type(&self, surface: &Surface<'_>, success: &TokenStream) -> TokenStream {
        let error = self
            .users_error()
            .map_or(surface.name("Error").into_token_stream(), Code::to_token_stream);
        if self.can_fail() { quote!(#RESULT<#success, #error>) } else { success.clone() }
    }

    fn step_type(&self, surface: &Surface<'_>) -> TokenStream {
        self.outcome_type(surface, &self.outputs.type_of(self.plan.step_shape))
    }

    fn step_docs(&self) -> TokenStream {
        let when = match (self.plan.is_partial, self.users_error()) {
            (false, None) => None,
            (true, None) => Some("the table has no arm for the input"),
            (false, Some(_)) => Some("a guard, an action or an argument fails"),
            (true, Some(_)) => Some(
                "the table has no arm for the input, or a guard, an action or an argument fails",
            ),
        };
        let errors =
            when.map(|when| errors_doc(&format!(" If {when}. The state is then as it was.")));
        quote! {
            /// Takes one input, and gives what the machine emits for it.
            #errors
        }
    }

    /// The state's number, out of a machine.
    fn state_of(&self, machine: TokenStream) -> TokenStream {
        match self.state_bits() {
            None => quote!(#machine.state),
            Some(0) => quote!(0),
            Some(bits) => {
                let mask = number((1 << bits) - 1);
                quote!(#machine.state & #mask)
            }
        }
    }
}

pub(super) fn add(surface: &mut Surface<'_>, plan: &TransducerPlan<'_>) {
    let guarded = plan.guarded.as_ref();
    let declared = guarded.map(|guarded| Declared {
        variants: &guarded.code.inputs,
        generics: &guarded.input_generics,
    });
    let inputs = Symbols::declare_among(surface, plan.inputs.0, plan.inputs.1, "Input", declared);
    let outputs = Outputs::declare(surface, plan, &inputs);
    let parts = Parts { plan, inputs, outputs };
    let kept = states::add_machine(surface, &parts);

    let has_new = guarded.is_none_or(|guarded| matches!(guarded.opening, Opening::Quiet { .. }));
    let is_numbered = guarded.is_none_or(|guarded| guarded.state_generics.is_none());
    let basics = (has_new && is_numbered).then(|| new_and_reset(plan));
    let stepping = guarded.is_none().then(|| stepping_methods(surface, &parts));
    if let Some(guarded) = guarded {
        guarded::add(surface, &parts, guarded);
    }
    // An iterator cannot wait, nor hand out what borrows from a context that it goes on using.
    let has_iterator = guarded.is_none_or(|guarded| !guarded.lends && !guarded.code.is_async);
    let transduce = has_iterator.then(|| iterator::add(surface, &parts));
    let buffers = plan.buffers.as_ref().map(|buffers| bytes::methods(surface, &parts, buffers));
    let lints = parts.inputs.lints();
    let variables = match buffers {
        Some(_) => {
            "action byte copied input inputs machine next output outputs read slot state written"
        }
        None => "action input inputs output state",
    };
    let (head, states) = (states::impl_head(surface, plan, quote!()), number(plan.rows.len()));
    surface.add_impl(
        variables,
        quote! {
            #lints
            #head {
                /// The number of states.
                pub const STATES: #USIZE = #states;
                #basics #stepping #transduce #buffers #kept
            }
        },
    );
    if has_new && !surface.has_users_default() {
        let head = states::impl_head(surface, plan, quote!(::core::default::Default for));
        surface.add_impl("", quote!(#head { fn default() -> Self { Self::new() } }));
    }
    if plan.is_partial {
        add_error(surface, plan);
    }
}

fn new_and_reset(plan: &TransducerPlan<'_>) -> TokenStream {
    let start = number(plan.start);
    quote! {
        /// The machine at its start.
        #[must_use]
        #[inline]
        pub const fn new() -> Self { Self { state: #start } }

        /// Goes back to the start.
        #[inline]
        pub const fn reset(&mut self) { *self = Self::new(); }
    }
}

fn stepping_methods(surface: &Surface<'_>, parts: &Parts<'_>) -> TokenStream {
    let Parts { plan, inputs, outputs } = parts;
    let input = &inputs.rust_type;
    let stepped = outputs.type_of(plan.step_shape);
    let finished = outputs.type_of(plan.finish_shape);
    let (returned, docs) = (parts.step_type(surface), parts.step_docs());
    let step = step::body(surface, parts);
    let finish = by_state(parts, plan.finish_shape, |row| row.at_end);
    let output = plan.is_moore.then(|| {
        let output = by_state(parts, plan.step_shape, |row| row.output);
        quote! {
            /// The output of the current state.
            #[must_use]
            #[inline]
            pub const fn output(self) -> #stepped { #output }
        }
    });
    quote! {
        #docs
        #[inline]
        pub const fn step(&mut self, input: #input) -> #returned { #step }

        #output

        /// What the machine emits if the input ends here.
        #[must_use]
        #[inline]
        pub const fn finish(self) -> #finished { #finish }
    }
}

fn errors_doc(when: &str) -> TokenStream {
    quote!(#[doc = ""] #[doc = " # Errors"] #[doc = #when])
}

/// A `match` on the state, whose commonest output takes the wildcard.
fn by_state<'a>(
    parts: &Parts<'a>,
    shape: Shape,
    output: fn(&Row<'a>) -> &'a [Emit],
) -> TokenStream {
    let mut groups = group(parts.plan.rows.iter().map(output).zip(0u64..));
    let commonest = (0..groups.len()).max_by_key(|&at| groups[at].1.len());
    let usual = parts.outputs.value(shape, commonest.map_or(&[], |at| groups.remove(at).0));
    if groups.is_empty() {
        return usual;
    }
    let arms = groups.into_iter().map(|(output, states)| {
        let states = numbers_pattern(&SymbolSet::from_iter(states));
        let value = parts.outputs.value(shape, output);
        quote!(#states => #value,)
    });
    let state = parts.state_of(quote!(self));
    quote!(match #state { #(#arms)* _ => #usual })
}

fn add_error(surface: &mut Surface<'_>, plan: &TransducerPlan<'_>) {
    let (error, visibility) = (surface.name("Error"), &surface.header.visibility);
    let (doc, message) = match plan
        .guarded
        .as_ref()
        .is_some_and(|guarded| guarded.can_guards_leave_gaps)
    {
        true => (
            "An input for which [`{}`] has no arm in its current state, or none whose guard holds.",
            "the machine has no arm for this input, or none whose guard holds",
        ),
        false => (
            "An input for which [`{}`] has no arm in its current state.",
            "the machine has no arm for this input",
        ),
    };
    let doc = surface.doc(doc);
    let fields = if plan.buffers.is_some() {
        quote!({
            /// How many bytes `transduce_into` had read before it, or 0.
            pub read: #USIZE,
            /// How many bytes `transduce_into` had written before it, or 0.
            pub written: #USIZE,
        })
    } else {
        quote!(;)
    };
    let derives = value_derives(&[]);
    surface.add_type(quote!(#doc #[derive(#derives)] #visibility struct #error #fields));
    surface.add_error(&error, quote!(#message));
}
