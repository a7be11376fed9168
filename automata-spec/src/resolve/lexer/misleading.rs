//! The warning for a rule that reads as if it looked around its token, or stopped early, and does not.

use automata_core::gather::Gather;
use automata_core::syntax::{Edges, Look, LookSet, without_edges};

use super::title;
use crate::resolve::attributes::{Settings, allows_warnings};
use crate::resolve::evaluator::Evaluator;
use crate::spec::ast::{Expression, Literal, Operator, Value};
use crate::spec::rules::{LexerRules, Rule};

/// Whether the rule, its mode or the lexer silences the warning.
pub(super) fn is_allowed(rule: &Rule, lexer: &LexerRules, settings: &Settings) -> bool {
    let of_mode = rule.mode.map_or(&[][..], |mode| &lexer.modes[mode].attributes);
    settings.allows_warnings || rule.attributes.iter().chain(of_mode).any(allows_warnings)
}

impl Evaluator<'_> {
    pub(super) fn warn_if_misleading(&mut self, rule: &Rule, settings: &Settings) {
        let branches = match &rule.language {
            Expression::Chain(Operator::Union, branches) => &branches[..],
            whole => std::slice::from_ref(whole),
        };
        let mut all = Edges::default();
        let mut rewritten = Vec::new();
        let mut over_bytes = false;
        let mut is_in_fragment = false;
        for branch in branches {
            let Expression::Literal(literal) = branch else {
                rewritten.push(branch.to_string());
                continue;
            };
            let Some(regex) =
                self.language(branch, settings).ok().and_then(|language| language.source.regex)
            else {
                continue;
            };
            let edges = regex.edges();
            over_bytes |= matches!(literal.value, Value::Bytes(_));
            all.leading.set_union(edges.leading);
            all.trailing.set_union(edges.trailing);
            all.is_lazy |= edges.is_lazy;
            let plain = (edges != Edges::default()).then(|| plain_literal(literal)).flatten();
            is_in_fragment |= plain.is_none() && !edges.leading.union(edges.trailing).is_empty();
            let plain = plain.unwrap_or(literal.text.clone());
            rewritten.push(if edges.is_lazy { format!("shortest({plain})") } else { plain });
        }

        let tests = tests_for(all, over_bytes);
        let fault = match (tests.is_empty(), all.is_lazy) {
            (true, false) => return,
            (true, true) => "has a lazy repeat, but a lexer takes the longest match all the same",
            (false, false) => {
                "has an anchor or a word boundary at its edge, which sees only the token and not what is around it"
            }
            (false, true) => {
                "has a lazy repeat, which does not stop early, and an assertion at its edge, which sees only the token"
            }
        };
        let mut remedy = format!("write `{}`", rule.rewritten(&rewritten.join(" | "), &tests));
        if is_in_fragment {
            remedy += ", with the assertion taken out of the fragment";
        }
        if all.trailing.contains(Look::End) {
            remedy += ", or `line_end` for the end of a line";
        }
        remedy += "; to keep the rule as it is, put `#[allow(deprecated)]` on it";
        self.report
            .warn(rule.language.place().error(format!("the rule {} {fault}", title(rule)), remedy));
    }
}

/// The conditions that the assertions look like.
fn tests_for(Edges { leading, trailing, .. }: Edges, over_bytes: bool) -> Vec<String> {
    let word = |looks: LookSet| match (over_bytes, looks.contains_word_unicode()) {
        (true, false) => r#"br"\w""#,
        (false, false) => r#"r"(?-u:\w)""#,
        (_, true) => r#"r"\w""#,
    };
    let has = |looks: LookSet, wanted: &[Look]| wanted.iter().any(|&look| looks.contains(look));
    let tests = [
        has(leading, &[Look::Start, Look::StartLF, Look::StartCRLF]).then(|| "line_start".into()),
        leading.contains_word().then(|| format!("!after({})", word(leading))),
        trailing.contains_word().then(|| format!("!before({})", word(trailing))),
        has(trailing, &[Look::EndLF, Look::EndCRLF]).then(|| "line_end".into()),
        trailing.contains(Look::End).then(|| "at_end".into()),
    ];
    tests.into_iter().flatten().collect_vec()
}

/// The pattern without what misleads, as a literal, unless that lies in a fragment.
fn plain_literal(literal: &Literal) -> Option<String> {
    let (prefix, pattern) = match &literal.value {
        Value::Text(pattern) => ("", pattern.clone()),
        Value::Bytes(bytes) => ("b", crate::resolve::operand::byte_pattern(bytes)),
        _ => return None,
    };
    let plain = without_edges(&pattern).filter(|plain| *plain != pattern)?;
    if !plain.contains('\\') || plain.contains(char::is_control) {
        return Some(format!("{prefix}{plain:?}"));
    }
    let mut hashes = String::new();
    while plain.contains(&format!("\"{hashes}")) {
        hashes.push('#');
    }
    Some(format!("{prefix}r{hashes}\"{plain}\"{hashes}"))
}
