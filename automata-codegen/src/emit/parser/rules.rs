//! The two methods that hold a parser's Rust. `__judge` says whether a rule fits, and `__make` makes its message.
//!
//! They are apart because a message borrows the receiver's buffer, which must stay free until a rule has won.
//! So `__judge` makes only the fields that a count or the guard uses, and keeps just the marks.

use automata_spec::interface::code::Code;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

use super::Messages;
use crate::emit::fields;
use crate::emit::surface::Surface;
use crate::emit::tokens::{ERR, OK, OPTION, RESULT, STR, U8, USIZE, number, respanned};
use crate::emit::values::Failing;
use crate::plan::message::FieldPlan;
use crate::plan::parser::{ParserPlan, RulePlan};

/// Every failure of a field is the same: the one that names it.
struct FieldFailure(TokenStream);

impl FieldFailure {
    fn of(engine: &Ident, plan: &FieldPlan<'_>) -> FieldFailure {
        let name = plan.field.plain_name();
        FieldFailure(quote!(return #ERR(#engine::Miss::Value(#name))))
    }
}

impl Failing for FieldFailure {
    fn not_text(&self) -> TokenStream {
        self.0.clone()
    }

    fn failed(&self, _: Span) -> (TokenStream, TokenStream) {
        (quote!(_), self.0.clone())
    }

    fn no_value(&self) -> Option<TokenStream> {
        Some(self.0.clone())
    }
}

pub(super) fn add(
    surface: &mut Surface<'_>,
    plan: &ParserPlan<'_>,
    variants: &[Ident],
    messages: &Messages,
) {
    let (name, engine) = (&surface.header.name, surface.engine.clone());
    let Messages { generics, lifetime, .. } = messages;
    let (mut judgements, mut makings) = (TokenStream::new(), TokenStream::new());
    for rule in &plan.rules {
        let (number, variant) = (number(rule.number), &variants[rule.variant]);
        let judgement = judgement(&engine, rule);
        if !judgement.is_empty() {
            let comment = surface.comment(&plan.body.variants[rule.variant].name);
            judgements.extend(quote!(#comment #number => { #judgement }));
        }
        let names = rule.message.fields.iter().map(|plan| &plan.field.name);
        let values = rule.message.fields.iter().map(|plan| value(&engine, plan));
        let fields = (!rule.message.fields.is_empty()).then(|| quote!({ #(#names: #values),* }));
        makings.extend(quote!(#number => #OK(Self::#variant #fields),));
    }
    let mark_count = number(plan.body.parser.mark_count);
    let input = quote!(__rule: #USIZE, __input: &#lifetime [#U8], __text: #OPTION<&#lifetime #STR>);
    let field_lints = fields::lints();
    surface.add_users_code(quote! {
        #field_lints
        #[allow(clippy::inline_always, clippy::unnecessary_fallible_conversions)]
        #[allow(deprecated, unused_variables, clippy::too_many_lines, clippy::match_same_arms, clippy::match_single_binding)]
        #[allow(clippy::manual_let_else, clippy::single_match, clippy::single_match_else, clippy::useless_conversion)]
        #[allow(clippy::redundant_closure_for_method_calls, clippy::unnecessary_wraps, clippy::used_underscore_binding)]
        #[allow(clippy::trivially_copy_pass_by_ref, clippy::missing_const_for_fn, clippy::needless_pass_by_ref_mut)]
        impl #generics #name #generics {
            #[cfg_attr(not(target_os = "none"), inline(always))]
            fn __judge(#input, __marks: &mut [#USIZE; #mark_count]) -> #RESULT<(), #engine::Miss> {
                match __rule { #judgements _ => {} }
                #OK(())
            }

            #[cfg_attr(target_os = "none", inline(never))]
            #[cfg_attr(not(target_os = "none"), inline)]
            fn __make(#input, __marks: &[#USIZE; #mark_count]) -> #RESULT<Self, #engine::Miss> {
                match __rule { #makings _ => #ERR(#engine::Miss::NoMatch) }
            }
        }
    });
}

fn value(engine: &Ident, plan: &FieldPlan<'_>) -> TokenStream {
    fields::value(engine, plan, &FieldFailure::of(engine, plan))
}

/// The statements that mark each part, follow each count, and ask the guard.
fn judgement(engine: &Ident, rule: &RulePlan<'_>) -> TokenStream {
    let plan = &rule.message;
    let mut statements = TokenStream::new();
    let mut is_made = vec![false; plan.fields.len()];
    let mut make_fields_of = |code: &Code, statements: &mut TokenStream| {
        for (plan, is_made) in plan.fields.iter().zip(&mut is_made) {
            let (name, rust_type) = (&plan.field.name, &plan.field.rust_type.code);
            if code.mentions(&name.text) && !std::mem::replace(is_made, true) {
                let value = value(engine, plan);
                statements.extend(quote!(let #name: #rust_type = #value;));
            }
        }
    };

    if rule.starts.is_empty() && !plan.fields.is_empty() {
        statements.extend(fields::mark(engine, &plan.parts[0], &quote!(0), &quote!(__input.len())));
    }
    for (position, (part, &state)) in plan.parts.iter().zip(&rule.starts).enumerate() {
        statements.extend(match position.checked_sub(1).map(|before| &plan.message.counts[before]) {
            None => quote!(let __start = 0;),
            Some(count) => {
                let mut made = TokenStream::new();
                make_fields_of(&count.code, &mut made);
                let (code, span) = (&count.code, count.code.span());
                let try_from = respanned(quote!(<#USIZE as ::core::convert::TryFrom<_>>::try_from), span);
                let converted = quote_spanned!(span=> #try_from(#code));
                // A negative count comes from noise, and fits no better than a huge one.
                quote!(#made let __start = __end.saturating_add(#converted.unwrap_or(#USIZE::MAX));)
            }
        });
        let (state, is_last) = (number(state), position + 1 == plan.parts.len());
        statements.extend(
            quote!(let __end = #engine::part_end(#state, __input, __start, #is_last, __marks)?;),
        );
        statements.extend(fields::mark(engine, part, &quote!(__start), &quote!(__end)));
    }
    if let Some(guard) = &plan.message.guard {
        make_fields_of(guard, &mut statements);
        // A field with no valid value counts before the guard does, whether or not that looks at it.
        statements.extend(quote! {
            match () {
                () if #guard => {}
                () => {
                    Self::__make(__rule, __input, __text, __marks)?;
                    return #ERR(#engine::Miss::Rejected);
                }
            }
        });
    }
    statements
}
