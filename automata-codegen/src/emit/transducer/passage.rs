//! The way from one state to the next: its data, the exits, the entries, and last the change itself.
//!
//! The state is set last, so a step that fails, panics or is dropped leaves it as it was. Each `enter`
//! and `exit` is a function. Its code then stands once, and sees none of an arm's variables.

use automata_core::gather::{Gather, PushAll};
use automata_spec::interface::code::Code;
use automata_spec::interface::table::{Hook, HookId, Passage};
use automata_spec::names::{identifier, identifiers};
use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};

use super::guarded::Printer;
use super::pieces::Site;
use super::signature::Signature;
use crate::emit::tokens::number;

/// Statements in the order in which they run, and the outputs that they have made so far.
#[derive(Default)]
pub(super) struct Steps {
    pub(super) statements: TokenStream,
    pub(super) outputs: Vec<TokenStream>,
    variable_count: usize,
}

impl Steps {
    fn variable(&mut self) -> Ident {
        self.variable_count += 1;
        format_ident!("__output{}", self.variable_count)
    }

    /// Evaluates `value` now, and gives a variable that holds it.
    pub(super) fn evaluate(&mut self, value: TokenStream) -> TokenStream {
        let variable = self.variable();
        self.statements.extend(quote!(let #variable = #value;));
        variable.into_token_stream()
    }
}

/// The functions' names, as in `__enter_Playing`.
pub(super) fn hook_names(hooks: &[Hook]) -> Vec<Ident> {
    let name = |hook: &Hook| format!("__{}_{}", hook.moment.keyword(), hook.owner);
    identifiers(&hooks.iter().map(name).collect_vec())
}

/// Our variable for a value of the state that is entered.
fn next_value(name: &Code) -> Ident {
    identifier(&format!("__next_{}", name.text.trim_start_matches("r#")))
}

/// Arguments in parentheses as a tuple, which for a single one takes a comma.
fn as_tuple(arguments: &Code) -> TokenStream {
    let Some(TokenTree::Group(written)) = arguments.tokens.clone().into_iter().next() else {
        return arguments.to_token_stream();
    };
    let ends_in_comma = arguments.words[arguments.words.len() - 2] == ",";
    let (inside, comma) = (written.stream(), (!ends_in_comma).then(|| quote!(,)));
    let mut tuple = Group::new(Delimiter::Parenthesis, quote!(#inside #comma));
    tuple.set_span(written.span());
    tuple.into_token_stream()
}

impl Printer<'_> {
    /// Evaluates the target's data, and gives the state. `is_last` says that no other Rust runs before the state is set.
    pub(super) fn arrive(
        &self,
        target: usize,
        passage: &Passage,
        is_last: bool,
        site: Site<'_>,
        steps: &mut Steps,
    ) -> TokenStream {
        let (variant, declaration) = (self.states.name(target), &self.plan.code.rows[target].state);
        match (&passage.arguments, &declaration.fields) {
            (_, None) => variant,
            // Only a table with a reported error comes here, and its code need only compile.
            (None, Some(_)) => quote!(loop {}),
            (Some(arguments), _) if is_last && !self.needs_confining(arguments, site) => {
                quote!(#variant #arguments)
            }
            (Some(arguments), _) => {
                let is_changed = |name: &Code| {
                    let mut used =
                        passage.entries.iter().flat_map(|&id| &self.plan.code.hook(id).data);
                    used.any(|(used, _)| used.text == name.text)
                };
                let data = || declaration.named_data();
                let variables = data().map(|(name, _)| next_value(name)).collect_vec();
                let mutability = data().map(|(name, _)| is_changed(name).then(|| quote!(mut)));
                let types = data().map(|(_, payload)| &payload.code);
                let values = self.confined(as_tuple(arguments), arguments, site);
                steps
                    .statements
                    .extend(quote!(let (#(#mutability #variables,)*): (#(#types,)*) = #values;));
                quote!(#variant(#(#variables),*))
            }
        }
    }

    /// Runs the exits. `held` gives the variable that holds a value of the state that is left.
    pub(super) fn run_exits(
        &self,
        passage: &Passage,
        held: &dyn Fn(&Code) -> TokenStream,
        steps: &mut Steps,
    ) {
        passage.exits.iter().for_each(|&id| self.run_hook(id, held, steps));
    }

    pub(super) fn run_entries(&self, passage: &Passage, steps: &mut Steps) {
        let borrowed = |name: &Code| {
            let variable = next_value(name);
            quote!(&mut #variable)
        };
        passage.entries.iter().for_each(|&id| self.run_hook(id, &borrowed, steps));
    }

    fn run_hook(&self, id: HookId, value_of: &dyn Fn(&Code) -> TokenStream, steps: &mut Steps) {
        let hook = self.plan.code.hook(id);
        let context = self.plan.code.context.iter().map(|context| context.name.to_token_stream());
        let arguments = context.chain(hook.data.iter().map(|(name, _)| value_of(name)));
        let (name, turbofish) = (&self.hook_names[id.0], self.hook_signature(hook).turbofish());
        let wait = self.hook_site(hook).is_async.then(|| quote!(.await));
        let call = quote!(Self::#name #turbofish(#(#arguments),*) #wait);
        if gives_data(hook) {
            let variables = hook.output.iter().map(|_| steps.variable()).collect_vec();
            steps.statements.extend(quote!(let [#(#variables),*] = #call;));
            steps.outputs.push_all(variables.iter().map(Ident::to_token_stream));
            return;
        }
        if hook.effect.action.is_some() {
            steps.statements.extend(quote!(#call;));
        }
        steps.outputs.push_all(self.values(&hook.output, &hook.effect, Site::infallible(false)));
    }

    /// The function of a hook, unless it has no Rust. It returns the outputs if any of them has data.
    pub(super) fn hook_function(&self, id: HookId) -> Option<TokenStream> {
        let hook = self.plan.code.hook(id);
        hook.effect.pieces().next()?;
        let (name, site, signature) =
            (&self.hook_names[id.0], self.hook_site(hook), self.hook_signature(hook));
        let (generics, bounds, context) =
            (signature.generics(), signature.own.where_clause(), signature.context_parameter());
        let data = hook.data.iter().map(|(name, payload)| {
            let rust_type = &payload.code;
            quote!(#name: &mut #rust_type)
        });
        let (one, count) = (&self.parts.outputs.symbols.rust_type, number(hook.output.len()));
        let returned = gives_data(hook).then(|| quote!(-> [#one; #count]));
        let action = self.action(&hook.effect, site);
        let values = self.values(&hook.output, &hook.effect, site);
        let outputs = gives_data(hook).then(|| quote!([#(#values),*]));
        let constness = self.plan.is_step_const.then(|| quote!(const));
        let asyncness = site.is_async.then(|| quote!(async));
        Some(quote! {
            #[allow(non_snake_case)]
            #[inline]
            #constness #asyncness fn #name #generics(#context #(#data),*) #returned #bounds { #action #outputs }
        })
    }

    fn hook_site(&self, hook: &Hook) -> Site<'static> {
        let table = Site::infallible(self.plan.code.is_async);
        Site::infallible(hook.effect.pieces().any(|piece| table.may_wait_in(piece)))
    }

    fn hook_signature(&self, hook: &Hook) -> Signature<'_> {
        let signature =
            Signature::without_input(self.plan, true, &hook.effect.pieces().collect_vec());
        let context = self.plan.code.context.as_ref().map(|context| &context.name.text);
        let may_lend =
            context.is_some_and(|name| hook.effect.arguments().any(|piece| piece.mentions(name)));
        if may_lend { signature } else { signature.lending_nothing() }
    }
}

fn gives_data(hook: &Hook) -> bool {
    hook.effect.arguments().next().is_some()
}
