//! The methods of a table that holds Rust, but for the arms of `step`.
//!
//! The user's Rust must see the user's own items, so these methods stand outside the block that hides
//! them. They bind only names that start with `__`, and the input's is chosen so that the table does
//! not use it.

use automata_core::Emit;
use automata_core::gather::{Gather, PushAll};
use automata_spec::interface::code::Code;
use automata_spec::interface::symbols::Shape;
use automata_spec::interface::table::{EffectCode, HookId, RowCode, TableCode};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use super::Parts;
use super::passage::{Steps, hook_names};
use super::pieces::Site;
use super::signature::Signature;
use super::states::{StateNames, impl_head};
use crate::emit::surface::Surface;
use crate::emit::tokens::{OK, ident};
use crate::plan::steps::{GuardedPlan, Opening, Reading, Row};

pub(super) struct Printer<'a> {
    pub(super) surface: &'a Surface<'a>,
    pub(super) parts: &'a Parts<'a>,
    pub(super) plan: &'a GuardedPlan<'a>,
    pub(super) input: Ident,
    pub(super) states: StateNames<'a>,
    pub(super) hook_names: Vec<Ident>,
}

/// Picks a state's own output, or that of its `end`.
type Select = for<'r> fn(&'r Row<'r>, &'r RowCode) -> (&'r [Emit], &'r EffectCode);

pub(super) fn add(surface: &mut Surface<'_>, parts: &Parts<'_>, plan: &GuardedPlan<'_>) {
    let printer = Printer {
        surface,
        parts,
        plan,
        input: unused_name(plan.code),
        states: StateNames::new(surface, parts.plan, plan),
        hook_names: hook_names(&plan.code.hooks),
    };
    let (opening, step) = (printer.opening(), printer.step());
    let output = parts.plan.is_moore.then(|| {
        let select: Select = |row, code| (row.output, &code.own);
        let method = printer.reading("output", &plan.output, false, parts.plan.step_shape, select);
        quote!(#[doc = " The output of the current state."] #method)
    });
    let select: Select = |row, code| (row.at_end, &code.at_end);
    let finish = printer.reading("finish", &plan.finish, true, parts.plan.finish_shape, select);
    let hooks =
        (0..plan.code.hooks.len()).filter_map(|id| printer.hook_function(HookId(id))).collect_vec();
    let head = impl_head(surface, parts.plan, quote!());
    let checks = plan.is_in_proof.then(|| super::patterns::checks(surface, parts, plan)).flatten();
    // With any of these, an action's braces may come to stand inside ours, and one may well end in `return`.
    let TableCode { is_async, error, hooks: written_hooks, .. } = plan.code;
    let may_nest_blocks =
        *is_async || error.is_some() || !written_hooks.is_empty() || plan.code.has_state_data();
    let braces = may_nest_blocks.then(|| quote!(#[allow(unused_braces, unreachable_code)]));
    // Only rustc can tell that patterns such as `Set(true)` and `Set(false)` leave nothing over.
    surface.add_users_code(quote! {
        #[allow(unreachable_patterns, overlapping_range_endpoints)]
        #[allow(clippy::pedantic, clippy::nursery, clippy::style, clippy::complexity)]
        #braces
        #head {
            #opening
            #step
            #output
            /// What the machine emits if the input ends here.
            #finish
            #(#hooks)*
        }
    });
    if let Some(checks) = checks {
        surface.add_users_code(checks);
    }
}

fn unused_name(code: &TableCode) -> Ident {
    let mut pieces: Vec<&Code> = code.context.iter().map(|context| &context.name).collect_vec();
    for arm in code.rows.iter().flat_map(|row| &row.arms) {
        pieces.push_all(arm.data.iter().map(|data| &data.code).chain(&arm.body.binding));
        pieces.push_all(arm.pieces());
    }
    let mut name = String::from("__input");
    while pieces.iter().any(|piece| piece.mentions(&name)) {
        name.push('_');
    }
    ident(&name)
}

impl Printer<'_> {
    /// `start`, or a `new` that has data to make. A `new` that only sets a number is not ours to print.
    fn opening(&self) -> Option<TokenStream> {
        match self.plan.opening {
            Opening::Entering { shape, .. } => Some(self.start(shape)),
            Opening::Quiet { is_const } => {
                self.states.has_data().then(|| self.new_and_reset(is_const))
            }
        }
    }

    fn new_and_reset(&self, is_const: bool) -> TokenStream {
        let mut steps = Steps::default();
        let site = Site::infallible(false);
        let state =
            self.arrive(self.parts.plan.start, &self.plan.code.opening, true, site, &mut steps);
        let (statements, constness) = (steps.statements, is_const.then(|| quote!(const)));
        quote! {
            /// The machine at its start.
            #[must_use]
            #[inline]
            pub #constness fn new() -> Self { #statements Self { state: #state } }

            /// Goes back to the start.
            #[inline]
            pub fn reset(&mut self) { *self = Self::new(); }
        }
    }

    fn start(&self, shape: Shape) -> TokenStream {
        let (code, mut steps) = (self.plan.code, Steps::default());
        let (passage, site) = (&code.opening, Site::infallible(code.is_async));
        let state = self.arrive(
            self.parts.plan.start,
            passage,
            passage.entries.is_empty(),
            site,
            &mut steps,
        );
        self.run_entries(passage, &mut steps);
        let Steps { statements, outputs, .. } = steps;
        let result = if self.parts.plan.is_moore {
            let output = self.moore_output(quote!(__machine));
            quote!(let __output = #output; (__machine, __output))
        } else {
            let outputs = self.parts.outputs.gather(shape, outputs);
            quote!((__machine, #outputs))
        };

        let of_entries = passage.entries.iter().flat_map(|&id| code.hook(id).effect.pieces());
        let signature = Signature::without_input(
            self.plan,
            true,
            &of_entries.chain(&passage.arguments).collect_vec(),
        );
        let (generics, bounds, context) =
            (signature.generics(), signature.own.where_clause(), signature.context_parameter());
        let (returned, constants) =
            (self.parts.outputs.type_of(shape), self.states.constants(self.parts.plan));
        let asyncness = code.is_async.then(|| quote!(async));
        quote! {
            /// Enters the start, and gives the machine with what it emits on the way.
            #[must_use]
            #[inline]
            pub #asyncness fn start #generics(#context) -> (Self, #returned) #bounds {
                #constants
                #statements
                let __machine = Self { state: #state };
                #result
            }
        }
    }

    fn step(&self) -> TokenStream {
        let Printer { parts, plan, input, .. } = self;
        let signature = Signature::of_step(plan);
        let (generics, bounds, context) =
            (signature.generics(), signature.own.where_clause(), signature.context_parameter());
        let constness = plan.is_step_const.then(|| quote!(const));
        let asyncness = plan.code.is_async.then(|| quote!(async));
        let (input_type, returned) = (&parts.inputs.rust_type, parts.step_type(self.surface));
        let docs = parts.step_docs();
        let constants = self.states.constants(parts.plan);
        let state =
            if self.states.has_data() { quote!(&mut self.state) } else { quote!(self.state) };
        let cases = plan.cases.iter().map(|case| self.case(case));
        let gap = self.gap();
        // A Moore machine's output is that of the state it has come to, and sees none of the arm's variables.
        let moore_output =
            parts.plan.is_moore.then(|| self.success(self.moore_output(quote!(self))));
        let has_arms = parts.plan.rows.iter().any(|row| !row.arms.is_empty());
        let unreachable = (!has_arms).then(|| quote!(#[allow(unreachable_code)]));
        quote! {
            #docs
            #unreachable
            #[inline]
            pub #constness #asyncness fn step #generics(&mut self, #context #input: #input_type) -> #returned #bounds {
                #constants
                match (#state, #input) { #(#cases)* #gap }
                #moore_output
            }
        }
    }

    fn moore_output(&self, machine: TokenStream) -> TokenStream {
        let context = self.plan.code.context.as_ref().filter(|_| self.plan.output.takes_context);
        let context = context.map(|context| &context.name);
        quote!(#machine.output(#context))
    }

    pub(super) fn success(&self, output: TokenStream) -> TokenStream {
        if self.parts.can_fail() { quote!(#OK(#output)) } else { output }
    }

    /// A method that takes no input. `may_change_data` says that it gives its Rust the data as a `&mut`.
    fn reading(
        &self,
        name: &str,
        reading: &Reading,
        may_change_data: bool,
        shape: Shape,
        select: Select,
    ) -> TokenStream {
        let rows = self.parts.plan.rows.iter().zip(&self.plan.code.rows);
        let pieces = rows.flat_map(|(row, code)| select(row, code).1.pieces()).collect_vec();
        let signature = Signature::without_input(self.plan, reading.takes_context, &pieces);
        let (generics, bounds, context) =
            (signature.generics(), signature.own.where_clause(), signature.context_parameter());
        let borrow = match (self.states.has_data(), may_change_data && reading.reads_data) {
            (false, _) => quote!(),
            (true, false) => quote!(&),
            (true, true) => quote!(&mut),
        };
        let body = self.by_state(&borrow, shape, select, Site::infallible(reading.is_async));
        let constness = reading.is_const.then(|| quote!(const));
        let asyncness = reading.is_async.then(|| quote!(async));
        let must_use = (!reading.takes_context).then(|| quote!(#[must_use]));
        let (name, returned) = (ident(name), self.parts.outputs.type_of(shape));
        quote! {
            #must_use
            #[inline]
            pub #constness #asyncness fn #name #generics(#borrow self, #context) -> #returned #bounds { #body }
        }
    }

    /// A `match` on the state. Those that do as the last one does take its wildcard.
    fn by_state(
        &self,
        borrow: &TokenStream,
        shape: Shape,
        select: Select,
        site: Site<'_>,
    ) -> TokenStream {
        let mut arms = Vec::new();
        for (state, (row, code)) in
            self.parts.plan.rows.iter().zip(&self.plan.code.rows).enumerate()
        {
            let (output, effect) = select(row, code);
            let value = self.parts.outputs.gather(shape, self.values(output, effect, site));
            let value = self
                .action(effect, site)
                .map_or(value.clone(), |action| quote!({ #action #value }));
            let is_read = |name: &Code| effect.pieces().any(|piece| piece.reads(&name.text));
            let reads_data = code.state.named_data().any(|(name, _)| is_read(name));
            let pattern =
                self.states.pattern(state, &|name| is_read(name).then(|| name.to_token_stream()));
            arms.push((pattern, value, reads_data));
        }
        let usual =
            arms.iter().rfind(|(.., reads_data)| !reads_data).map(|(_, value, _)| value.clone());
        let usual_text = usual.as_ref().map(TokenStream::to_string);
        arms.retain(|(_, value, reads_data)| *reads_data || Some(value.to_string()) != usual_text);
        if arms.is_empty() {
            return usual.unwrap_or_default();
        }
        let constants = self.states.constants(self.parts.plan);
        let arms = arms.iter().map(|(pattern, value, _)| quote!(#pattern => #value,));
        let usual = usual.into_iter();
        quote!(#constants match #borrow self.state { #(#arms)* #(_ => #usual)* })
    }
}
