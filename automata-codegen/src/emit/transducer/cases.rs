//! The arms of `step` for a table that holds Rust: the `match` that one would write by hand.

use automata_core::Emit;
use automata_core::gather::{Gather, PushAll};
use automata_spec::interface::code::Code;
use automata_spec::interface::table::ArmCode;
use automata_spec::names::identifier;
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};

use super::guarded::Printer;
use super::passage::Steps;
use super::pieces::Site;
use crate::emit::tokens::{ERR, respanned};
use crate::plan::steps::{Alternative, Among, Case};

/// A value of the state that is left, which some arms of a case need.
struct Held<'a> {
    name: &'a Code,
    /// Whether an arm's own Rust reads it.
    is_read: bool,
    /// Whether an exit needs it in an arm that has a variable of the same name.
    is_hidden: bool,
}

impl Held<'_> {
    /// The variable that the state's pattern binds.
    fn variable(&self) -> TokenStream {
        match self.is_hidden {
            true => identifier(&format!("__held_{}", self.name.text.trim_start_matches("r#")))
                .into_token_stream(),
            false => self.name.to_token_stream(),
        }
    }
}

fn variable_for(held: &[Held<'_>], name: &Code) -> Option<TokenStream> {
    held.iter().find(|value| value.name.text == name.text).map(Held::variable)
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

impl<'a> Printer<'a> {
    pub(super) fn case(&self, case: &Case<'_>) -> TokenStream {
        match case {
            Case::Arm { states: Among::All, alternatives } => {
                let (input, rest) =
                    (self.input_pattern(alternatives), self.rest_of_arm(alternatives, &[]));
                quote!((_, #input) #rest)
            }
            Case::Arm { states: Among::These(states), alternatives } => {
                let held = self.held(states, case);
                let states = states
                    .iter()
                    .map(|&state| self.states.pattern(state, &|name| variable_for(&held, name)));
                let (input, rest) =
                    (self.input_pattern(alternatives), self.rest_of_arm(alternatives, &held));
                quote!((#(#states)|*, #input) #rest)
            }
            Case::State { state, arms } => {
                let held = self.held(&[*state], case);
                let state = self.states.pattern(*state, &|name| variable_for(&held, name));
                let loans =
                    held.iter().filter(|value| value.is_hidden && value.is_read).map(|value| {
                        let (name, variable) = (value.name, value.variable());
                        quote!(let #name = &mut *#variable;)
                    });
                let patterns = arms.iter().map(|arm| self.input_pattern(arm));
                let rests = arms.iter().map(|arm| self.rest_of_arm(arm, &held));
                let (input, gap) = (&self.input, self.gap());
                quote!((#state, #input) => { #(#loans)* match #input { #(#patterns #rests)* #gap } })
            }
        }
    }

    /// The values that all of `states` have, and that the case needs.
    fn held(&self, states: &[usize], case: &Case<'_>) -> Vec<Held<'a>> {
        let code = self.plan.code;
        let arms: Vec<&ArmCode> =
            case.alternatives().iter().filter_map(|alternative| alternative.code).collect_vec();
        let mut held = Vec::new();
        for (name, _) in code.rows[states[0]].state.named_data() {
            let is_in_all =
                states.iter().all(|&state| code.rows[state].state.has_data_named(&name.text));
            let is_read = arms.iter().any(|arm| arm.reads_data(&name.text));
            let leaving =
                arms.iter().filter(|arm| code.do_exits_use(&arm.passage, &name.text)).collect_vec();
            if is_in_all && (is_read || !leaving.is_empty()) {
                held.push(Held {
                    name,
                    is_read,
                    is_hidden: leaving.iter().any(|arm| arm.binds(&name.text)),
                });
            }
        }
        held
    }

    /// The arm for the inputs that no other takes.
    pub(super) fn gap(&self) -> Option<TokenStream> {
        let error = self.surface.name("Error");
        match (self.plan.gaps.is_empty(), self.parts.plan.is_partial, &self.plan.code.error) {
            (true, ..) => None,
            (false, true, None) => Some(quote!(_ => return #ERR(#error),)),
            (false, true, Some(users)) => {
                // If the conversion is missing, rustc points at the user's `error`.
                let converted =
                    respanned(quote!(::core::convert::From::from(#error)), users.span());
                Some(quote!(_ => return #ERR(#converted),))
            }
            (false, false, _) if self.parts.inputs.may_lack(&self.plan.gaps) => None,
            // Only a table with a reported error comes here, and its code need only compile.
            (false, false, _) => Some(quote!(_ => loop {},)),
        }
    }

    fn input_pattern(&self, alternatives: &[Alternative<'_>]) -> TokenStream {
        let arm = &alternatives[0];
        let patterns = alternatives.iter().map(|alternative| self.alternative(alternative));
        let mut pattern = quote!(#(#patterns)|*);
        if let Some(name) = arm.code.and_then(|code| code.body.binding.as_ref()) {
            pattern = bound(name, pattern);
        }
        if arm.output.contains(&Emit::Echo) {
            pattern = bound(&self.input, pattern);
        }
        pattern
    }

    /// It stands at the user's own pattern, so that rustc reports a wrong variant there.
    fn alternative(&self, Alternative { on, code, .. }: &Alternative<'_>) -> TokenStream {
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

    /// All that follows an arm's pattern.
    fn rest_of_arm(&self, alternatives: &[Alternative<'_>], held: &[Held<'_>]) -> TokenStream {
        let arm = &alternatives[0];
        let Some(code) = arm.code else { return quote!(=> {}) };
        let site = Site { error: self.plan.code.error.as_ref(), is_async: self.plan.code.is_async };
        let guard = code.body.guard.as_ref().map(|guard| {
            let guard = self.confined(guard.to_token_stream(), guard, site);
            quote!(if #guard)
        });
        // An alternative of a shared arm has no target if only the target itself comes to it.
        let target = alternatives.iter().find_map(|alternative| alternative.to);
        let Steps { statements, outputs, .. } =
            self.transition(code, arm.output, target, held, site);
        let output = (!self.parts.plan.is_moore)
            .then(|| self.success(self.parts.outputs.gather(self.parts.plan.step_shape, outputs)));
        match output {
            Some(output) if statements.is_empty() => quote!(#guard => #output,),
            _ => quote!(#guard => { #statements #output }),
        }
    }

    /// First what can fail: the action and the arguments. Then the exits, the entries and the change.
    fn transition(
        &self,
        code: &ArmCode,
        output: &[Emit],
        target: Option<usize>,
        held: &[Held<'_>],
        site: Site<'_>,
    ) -> Steps {
        let (passage, effect) = (&code.passage, &code.body.effect);
        let mut steps = Steps::default();
        steps.statements.extend(self.action(effect, site));

        // The arm's own outputs follow those of the exits.
        let of_exits: usize =
            passage.exits.iter().map(|&id| self.plan.code.hook(id).output.len()).sum();
        let mut own = self.values(&output[of_exits..], effect, site);
        let has_hooks =
            passage.hooks().any(|id| self.plan.code.hook(id).effect.pieces().next().is_some());
        // Otherwise the outputs can be the arm's last expression, and come after the change of state.
        let must_precede_change = |piece: &Code| {
            site.may_stop_in(piece) || held.iter().any(|value| piece.reads(&value.name.text))
        };
        let are_outputs_early =
            has_hooks || (target.is_some() && effect.arguments().any(must_precede_change));

        let next =
            target.map(|target| self.arrive(target, passage, !are_outputs_early, site, &mut steps));
        for (value, written) in own.iter_mut().zip(&effect.outputs) {
            if are_outputs_early && written.arguments.is_some() {
                *value = steps.evaluate(value.clone());
            }
        }
        self.run_exits(passage, &|name| variable_for(held, name).unwrap_or_default(), &mut steps);
        steps.outputs.push_all(own);
        self.run_entries(passage, &mut steps);
        steps.statements.extend(next.map(|next| quote!(self.state = #next;)));
        steps
    }
}
