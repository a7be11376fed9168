//! The warning for a rule whose `.` reads as a sign, and matches any character.

use super::title;
use crate::diagnostic::Diagnostic;
use crate::spec::ast::{Expression, Literal, Operator, Value};
use crate::spec::rules::Rule;

pub(super) fn warning(rule: &Rule) -> Option<Diagnostic> {
    let branches = match &rule.language {
        Expression::Chain(Operator::Union, branches) => &branches[..],
        whole => std::slice::from_ref(whole),
    };
    let name = rule.name.as_ref().map_or(String::new(), |name| name.text.to_lowercase());
    let is_named_for_dot = ["dot", "period"].iter().any(|word| name.contains(word));
    branches.iter().find_map(|branch| {
        let Expression::Literal(Literal { value, text, place }) = branch else { return None };
        let pattern = match value {
            Value::Text(pattern) => pattern,
            Value::Bytes(bytes) => str::from_utf8(bytes).ok()?,
            _ => return None,
        };
        let mend = if is_operator(pattern, is_named_for_dot) {
            format!("write `literal({text})` for just these signs")
        } else if has_decimal_point(pattern) {
            "write `[.]` for a point".into()
        } else {
            return None;
        };
        Some(place.error(
            format!("in the rule {}, `.` matches any character", title(rule)),
            format!("{mend}; to keep the rule as it is, put `#[allow(deprecated)]` on it"),
        ))
    })
}

/// Such as `..`, `..=` or `.<`. One dot alone is more often a rule for whatever is left, and one after
/// another sign, as in `%.`, is more often an escape.
fn is_operator(pattern: &str, is_named_for_dot: bool) -> bool {
    let has_only = |signs: &str| pattern.chars().all(|c| signs.contains(c));
    match pattern.matches('.').count() {
        0 => false,
        1 if !is_named_for_dot => pattern.len() > 1 && has_only(".=<>"),
        _ => has_only(".=<>:!&#@~/-"),
    }
}

/// Such as `[0-9]+.[0-9]+`.
fn has_decimal_point(pattern: &str) -> bool {
    const DIGITS: [&str; 2] = ["[0-9]", r"\d"];
    pattern.match_indices('.').any(|(at, _)| {
        let (before, after) = (pattern[..at].trim_end_matches(['+', '*']), &pattern[at + 1..]);
        DIGITS.iter().any(|digit| before.ends_with(digit) && after.starts_with(digit))
    })
}
