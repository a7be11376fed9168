//! `step`, `output` and `finish` for a table that holds Rust: the `match` that one would write by hand.
//!
//! The user's Rust must see the user's own items, so these methods stand outside the block that hides
//! them. They bind one name of ours, which is chosen so that the table does not use it.

use std::rc::Rc;

use automata_core::Emit;
use automata_core::gather::{Gather, PushAll};
use automata_spec::interface::code::Code;
use automata_spec::interface::symbols::Shape;
use automata_spec::interface::table::{ArmCode, EffectCode, RowCode, TableCode};
use automata_spec::names::identifiers;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};

use super::Parts;
use super::signature::Signature;
use crate::emit::surface::Surface;
use crate::emit::tokens::{ERR, OK, ident, number, respanned, unsigned};
use crate::plan::steps::Row;
use crate::plan::steps::{Alternative, GuardedPlan, Reading};

struct Printer<'a> {
    surface: &'a Surface<'a>,
    parts: &'a Parts<'a>,
    plan: &'a GuardedPlan<'a>,
    input: Ident,
    /// In a written file, a constant for each state.
    state_names: Option<Vec<Ident>>,
}

pub(super) fn add(surface: &mut Surface<'_>, parts: &Parts<'_>, plan: &GuardedPlan<'_>) {
    let notes: Option<Vec<String>> = parts.plan.rows.iter().map(|row| row.note.clone()).collect();
    let state_names = notes.as_deref().map(identifiers);
    let printer = Printer { surface, parts, plan, input: unused_name(plan.code), state_names };
    let step = printer.step();
    let output = parts.plan.is_moore.then(|| {
        let body = printer.by_state(parts.plan.step_shape, |row, code| (row.output, &code.own));
        let method = printer.reading("output", &plan.output, parts.plan.step_shape, body);
        quote!(#[doc = " The output of the current state."] #method)
    });
    let body = printer.by_state(parts.plan.finish_shape, |row, code| (row.at_end, &code.at_end));
    let finish = printer.reading("finish", &plan.finish, parts.plan.finish_shape, body);
    let name = &surface.header.name;
    let checks = plan.is_in_proof.then(|| super::patterns::checks(surface, parts, plan)).flatten();
    // Only rustc can tell that patterns such as `Set(true)` and `Set(false)` leave nothing over.
    surface.add_users_code(quote! {
        #[allow(unreachable_patterns, overlapping_range_endpoints)]
        #[allow(clippy::pedantic, clippy::nursery, clippy::style, clippy::complexity)]
        impl #name {
            #step
            #output
            /// What the machine emits if the input ends here.
            #finish
        }
    });
    if let Some(checks) = checks {
        surface.add_users_code(checks);
    }
}

fn unused_name(code: &TableCode) -> Ident {
    let of_arm = |arm: &'_ ArmCode| -> Vec<Code> {
        let patterns = arm.data.iter().map(|data| &data.code).chain(&arm.body.binding);
        patterns.chain(&arm.body.guard).chain(arm.body.effect.pieces()).cloned().collect_vec()
    };
    let mut pieces: Vec<Code> =
        code.rows.iter().flat_map(|row| &row.arms).flat_map(of_arm).collect_vec();
    pieces.push_all(code.context.iter().map(|context| context.name.clone()));
    let mut name = String::from("__input");
    while pieces.iter().any(|piece| piece.mentions(&name)) {
        name.push('_');
    }
    ident(&name)
}

/// `name @ pattern`, with no more than it needs.
fn bound(name: &impl ToTokens, pattern: TokenStream) -> TokenStream {
    if pattern.to_string() == "_" {
        quote!(#name)
    } else if pattern.clone().into_iter().any(|tree| tree.to_string() == "|") {
        quote!(#name @ (#pattern))
    } else {
        quote!(#name @ #pattern)
    }
}

impl Printer<'_> {
    /// A `return` would leave `step` with an output that no proof knows of. In a closure, it leaves only
    /// the piece of Rust that it is in. A macro can hide one, which matters once there is a proof.
    fn confined(&self, expression: TokenStream, source: &Code) -> TokenStream {
        let can_leave = source.words.iter().any(|word| word == "return" || word == "?")
            || (self.plan.is_in_proof && source.calls_macro());
        if can_leave { quote!((|| #expression)()) } else { expression }
    }

    fn step(&self) -> TokenStream {
        let Printer { parts, plan, input, .. } = self;
        let signature = Signature::new(plan, true, true);
        let (generics, context) = (signature.generics(), &signature.context_parameter);
        let constness = plan.is_step_const.then(|| quote!(const));
        let (input_type, returned) = (&parts.inputs.rust_type, parts.step_type(self.surface));
        let docs = parts.step_docs();
        let last_state = parts.plan.rows.len() - 1;
        let rows = plan.own_arms.iter().enumerate().map(|(state, arms)| {
            // The last state takes the numbers that none has, so that rustc can check the coverage.
            let (first, rest) = (self.state(state), (state == last_state).then(|| quote!(..)));
            self.arms(&quote!(#first #rest), arms)
        });
        let defaults = self.arms(&quote!(_), &plan.default_arms);
        let constants = self.state_constants();
        let gap = self.gap();
        // A Moore machine's output is that of the state it has come to, and sees none of the arm's variables.
        let has_arms = parts.plan.rows.iter().any(|row| !row.arms.is_empty());
        let moore_output = parts.plan.is_moore.then(|| {
            let context = plan
                .code
                .context
                .as_ref()
                .filter(|_| plan.output.takes_context)
                .map(|context| &context.name);
            self.success(quote!(self.output(#context)))
        });
        let unreachable = (!has_arms).then(|| quote!(#[allow(unreachable_code)]));
        quote! {
            #docs
            #unreachable
            #[inline]
            pub #constness fn step #generics(&mut self, #context #input: #input_type) -> #returned {
                #constants
                match (self.state, #input) { #(#rows)* #defaults #gap }
                #moore_output
            }
        }
    }

    fn state_constants(&self) -> Option<TokenStream> {
        let names = self.state_names.as_ref()?;
        let (numbers, field) = ((0..names.len()).map(number), unsigned(self.parts.plan.field));
        Some(quote! {
            #[allow(non_upper_case_globals, dead_code)]
            mod __state { #(pub const #names: #field = #numbers;)* }
        })
    }

    /// A state as `step` writes it.
    fn state(&self, state: usize) -> TokenStream {
        match self.state_names.as_ref().map(|names| &names[state]) {
            Some(name) => quote!(__state::#name),
            None => number(state).into_token_stream(),
        }
    }

    fn success(&self, output: TokenStream) -> TokenStream {
        if self.parts.plan.is_partial { quote!(#OK(#output)) } else { output }
    }

    fn gap(&self) -> Option<TokenStream> {
        let error = self.surface.name("Error");
        match (self.plan.gaps.is_empty(), self.parts.plan.is_partial) {
            (true, _) => None,
            (false, true) => Some(quote!(_ => return #ERR(#error),)),
            (false, false) if self.parts.inputs.may_lack(&self.plan.gaps) => None,
            // Only a table with a reported error comes here, and its code need only compile.
            (false, false) => Some(quote!(_ => loop {},)),
        }
    }

    fn arms(&self, state: &TokenStream, alternatives: &[Alternative<'_>]) -> TokenStream {
        let are_one_arm = |first: &Alternative<'_>, second: &Alternative<'_>| {
            first
                .code
                .zip(second.code)
                .is_some_and(|(first, second)| Rc::ptr_eq(&first.body, &second.body))
        };
        let arms = alternatives.chunk_by(are_one_arm).map(|written| self.arm(state, written));
        quote!(#(#arms)*)
    }

    fn arm(&self, state: &TokenStream, alternatives: &[Alternative<'_>]) -> TokenStream {
        let arm = &alternatives[0];
        let body = arm.code.map(|code| &*code.body);
        let patterns = alternatives.iter().map(|alternative| self.pattern(alternative));
        let mut pattern = quote!(#(#patterns)|*);
        if let Some(name) = body.and_then(|body| body.binding.as_ref()) {
            pattern = bound(name, pattern);
        }
        if arm.output.contains(&Emit::Echo) {
            pattern = bound(&self.input, pattern);
        }
        let pattern = quote!((#state, #pattern));
        let guard = body.and_then(|body| body.guard.as_ref()).map(|guard| {
            let guard = self.confined(guard.to_token_stream(), guard);
            quote!(if #guard)
        });
        let nothing = EffectCode::default();
        let effect = body.map_or(&nothing, |body| &body.effect);
        let action = self.action(effect);
        // An alternative of the `_:` row has no target if only the target itself comes to it.
        let target = alternatives.iter().find_map(|alternative| alternative.to);
        let change =
            target.map(|target| self.state(target)).map(|target| quote!(self.state = #target;));
        let output = (!self.parts.plan.is_moore)
            .then(|| self.success(self.outputs(self.parts.plan.step_shape, arm.output, effect)));
        match output {
            Some(output) if action.is_none() && change.is_none() => {
                quote!(#pattern #guard => #output,)
            }
            _ => quote!(#pattern #guard => { #action #change #output }),
        }
    }

    /// It stands at the user's own pattern, so that rustc reports a wrong variant there.
    fn pattern(&self, Alternative { on, code, .. }: &Alternative<'_>) -> TokenStream {
        let inputs = &self.parts.inputs;
        let span = code.map_or(Span::call_site(), |code| code.span);
        match (code.and_then(|code| code.data.as_ref()), on.first()) {
            (Some(data), Some(symbol)) => {
                let (variant, fields) = (respanned(inputs.value(symbol), span), &data.code);
                quote!(#variant #fields)
            }
            _ if code.is_some_and(|code| code.is_wildcard) => quote!(_),
            _ => respanned(inputs.pattern(on), span),
        }
    }

    fn action(&self, effect: &EffectCode) -> Option<TokenStream> {
        let action = effect.action.as_ref()?;
        let action = self.confined(action.to_token_stream(), action);
        Some(quote!(#action;))
    }

    fn outputs(&self, shape: Shape, output: &[Emit], effect: &EffectCode) -> TokenStream {
        let items = output.iter().zip(&effect.outputs).map(|(emit, code)| {
            let value = match emit {
                Emit::Symbol(symbol) => self.parts.outputs.symbols.value(*symbol),
                Emit::Echo => self.input.to_token_stream(),
            };
            let value = respanned(value, code.span);
            match &code.arguments {
                Some(arguments) => self.confined(quote!(#value #arguments), arguments),
                None => value,
            }
        });
        self.parts.outputs.gather(shape, items.collect_vec())
    }

    /// A method that takes no input.
    fn reading(
        &self,
        name: &str,
        reading: &Reading,
        shape: Shape,
        body: TokenStream,
    ) -> TokenStream {
        let signature = Signature::new(self.plan, false, reading.takes_context);
        let (generics, context) = (signature.generics(), &signature.context_parameter);
        let constness = reading.is_const.then(|| quote!(const));
        let must_use = (!reading.takes_context).then(|| quote!(#[must_use]));
        let (name, returned) = (ident(name), self.parts.outputs.type_of(shape));
        quote! {
            #must_use
            #[inline]
            pub #constness fn #name #generics(self, #context) -> #returned { #body }
        }
    }

    fn by_state(
        &self,
        shape: Shape,
        select: for<'r> fn(&'r Row<'r>, &'r RowCode) -> (&'r [Emit], &'r EffectCode),
    ) -> TokenStream {
        let values = self.parts.plan.rows.iter().zip(&self.plan.code.rows).map(|(row, code)| {
            let (output, effect) = select(row, code);
            let value = self.outputs(shape, output, effect);
            self.action(effect).map_or(value.clone(), |action| quote!({ #action #value }))
        });
        let mut values: Vec<TokenStream> = values.collect_vec();
        let last = values.pop().unwrap_or_default();
        let usual = last.to_string();
        let arms = values.iter().enumerate().filter(|(_, value)| value.to_string() != usual);
        let (states, values): (Vec<_>, Vec<_>) =
            arms.map(|(state, value)| (number(state), value)).unzip();
        if states.is_empty() {
            last
        } else {
            quote!(match self.state { #(#states => #values,)* _ => #last })
        }
    }
}
