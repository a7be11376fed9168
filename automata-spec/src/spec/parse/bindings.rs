//! Tells a variable from an event. In `n if n > 9`, `n` names the input, and in `tick if ready()`,
//! `tick` is one. Only the whole table can say which.

use proc_macro2::TokenTree;

use crate::interface::code::{Code, is_primitive};
use crate::interface::data::is_variable;
use crate::interface::token::{Kind, Token};
use crate::spec::ast::{Literal, Value};
use crate::spec::table::{Arm, Declared, Pattern, TableBody, Trigger};

/// Turns each bare name that is a variable into `name @ _`.
pub(super) fn settle(body: &mut TableBody) {
    let mut literals = body.arms().flat_map(Arm::patterns).flat_map(Pattern::literals);
    let has_literals = literals.any(|literal| !matches!(literal.value, Value::Name(_)));
    drop(literals);
    for arm in body.rows.iter_mut().flat_map(|row| &mut row.arms) {
        let [Pattern::One(Literal { value: Value::Name(name), place, .. })] = arm.patterns() else {
            continue;
        };
        if arm.binding.is_some() || !is_variable(name) || arm.expressions().next().is_none() {
            continue;
        }
        let is_used = || arm.expressions().any(|code| code.mentions(name));
        let names_the_input = match &body.input {
            None => has_literals,
            Some(Declared::Type(declared)) => is_primitive(&declared.text) || is_used(),
            Some(Declared::Variants(variants)) => {
                is_used() && variants.iter().all(|variant| variant.name.text != *name)
            }
        };
        if names_the_input {
            let mut ident = crate::names::identifier(name);
            ident.set_span(place.span());
            let text = ident.to_string();
            let token =
                Token { kind: Kind::Leaf(TokenTree::Ident(ident)), text, place: place.clone() };
            arm.binding = Some(Code::new(&[token], place.clone()));
            arm.is_binding_bare = true;
            arm.trigger = Trigger::Patterns(vec![Pattern::Any]);
        }
    }
}
