//! Words and runs, as a message shows them.

use automata_core::sequential::{Answer, Trace};
use automata_core::{Domain, Symbol, shorten};

use crate::diagnostic::quoted;
use crate::spec::ast::Expression;

const LONGEST_WITNESS: usize = 200;

pub(super) fn witness(domain: &Domain, word: &[Symbol]) -> String {
    match word.get(..LONGEST_WITNESS).filter(|start| start.len() < word.len()) {
        Some(start) => format!("{}… ({} symbols)", domain.quote(start), word.len()),
        None => domain.quote(word),
    }
}

pub(super) fn output(domain: &Domain, trace: &Trace) -> String {
    trace.output.as_ref().map_or("no answer".into(), |word| witness(domain, word))
}

/// A line for each input with the way that each guard went, if there were any guards.
pub(super) fn steps(name: &str, domain: &Domain, trace: &Trace) -> String {
    if trace.input.iter().all(|(_, answers)| answers.is_empty()) {
        return String::new();
    }
    let mut lines = format!("\nthe steps of {}:", shorten(name));
    for (symbol, answers) in trace.input.iter().take(LONGEST_WITNESS) {
        let said =
            |Answer { guard, holds, .. }: &Answer| format!(", where {} is {holds}", quoted(guard));
        let input =
            if domain.is_string() { domain.quote(&[*symbol]) } else { domain.name(*symbol) };
        lines +=
            &format!("\n    {}{}", shorten(&input), answers.iter().map(said).collect::<String>());
    }
    lines
}

pub(super) fn shown(expression: &Expression) -> String {
    shorten(&expression.to_string())
}
