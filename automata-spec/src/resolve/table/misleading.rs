//! Warnings for a bare name on an arm that reads as one thing and is another: a fragment, a variable,
//! an event or an action.

use automata_core::gather::PushAll;

use crate::diagnostic::{Diagnostic, Place, quoted};
use crate::interface::data::is_variable;
use crate::names::is_plain_identifier;
use crate::resolve::scope::Scope;
use crate::spec::ast::{Literal, Value};
use crate::spec::table::{Arm, Output, Outputs, Pattern, TableBody};

pub(in crate::resolve) fn warnings(body: &TableBody, scope: &Scope) -> Vec<Diagnostic> {
    let mut events = body.arms().flat_map(Arm::patterns).flat_map(Pattern::literals);
    let has_capitals =
        events.any(|event| matches!(&event.value, Value::Name(name) if !is_variable(name)));
    let mut warnings = Vec::new();
    for row in &body.rows {
        let last = row.arms.iter().rposition(|arm| !arm.patterns().is_empty());
        for (position, arm) in row.arms.iter().enumerate() {
            warnings.push_all(of_variable(arm, scope));
            // A declared type has the last word on what its events are.
            let Some((name, place)) = lone_event(arm).filter(|_| body.input.is_none()) else {
                continue;
            };
            let is_used = arm.expressions().any(|code| code.mentions(name));
            // A keyword could not be a variable.
            let reads_as_variable = is_variable(name) && is_plain_identifier(name);
            if scope.is_pattern(name) {
                warnings.push(place.error(
                    format!("{} is an event here, and not the pattern of that name", quoted(name)),
                    "an arm reads one symbol: write it as `'0'..='9'`, or declare the events with `input { … };`",
                ));
            } else if reads_as_variable && has_capitals && (is_used || Some(position) == last) {
                warnings.push(place.error(
                    format!("{} is an event of its own here, and does not take the other inputs", quoted(name)),
                    format!("write `_`, or `{name} @ _` to bind the input; if an event is meant, declare the events with `input {{ … }};`"),
                ));
            }
        }
    }
    warnings.push_all(of_action(body));
    warnings
}

/// In smlang `/ name` calls a function, and here it gives an output. A context that no action changes shows
/// that a call was meant.
fn of_action(body: &TableBody) -> Option<Diagnostic> {
    let context = &body.context.as_ref()?.name.text;
    let is_acted_on = |arm: &Arm| {
        arm.action.is_some() || arm.output.iter().flat_map(Outputs::arguments).next().is_some()
    };
    if body.output.is_some() || body.arms().any(is_acted_on) {
        return None;
    }
    body.arms().flat_map(|arm| &arm.output).flat_map(|outputs| &outputs.values).find_map(|output| {
        let Output::Symbol(Literal { value: Value::Name(name), place, .. }, None) = output else { return None };
        (is_variable(name) && name.contains('_')).then(|| place.error(
            format!("{} is an output here, and calls nothing", quoted(name)),
            format!("write an action as `do {{ {context}.{name}() }}`, or declare the outputs with `output {{ … }};`"),
        ))
    })
}

fn lone_event(arm: &Arm) -> Option<(&str, &Place)> {
    match arm.patterns() {
        [Pattern::One(Literal { value: Value::Name(name), place, .. })]
            if arm.binding.is_none() =>
        {
            Some((name, place))
        }
        _ => None,
    }
}

/// A variable takes every input, which a reader would not expect of `digit`.
fn of_variable(arm: &Arm, scope: &Scope) -> Option<Diagnostic> {
    let variable = arm.binding.as_ref().filter(|_| arm.is_binding_bare)?;
    let name = variable.text.trim_start_matches("r#");
    let is_used =
        name.starts_with('_') || arm.expressions().any(|code| code.mentions(&variable.text));
    let fault = match (scope.is_pattern(name), is_used) {
        (true, _) => "and not the pattern of that name",
        (false, false) => "and is never used",
        (false, true) => return None,
    };
    Some(variable.place.error(
        format!("{} is a variable that takes every input, {fault}", quoted(name)),
        format!("list the symbols, as in `{name} @ '0'..='9'`, or write `{name} @ _` for all"),
    ))
}
