//! `assert`: a claim is proved, refuted with a shortest witness, or found to be beyond proof.
//!
//! A claim that passes in silence must be true of the generated code. We see neither the answers of
//! the user's guards nor the variants of the user's enums, so it must hold for all of them.

mod languages;
mod question;
mod runs;
mod transducers;

use std::sync::Arc;

use automata_core::gather::{Gather, PushAll};

use super::attributes::Settings;
use super::evaluator::Evaluator;
use super::scope::Binding;
use crate::diagnostic::{Place, quoted};
use crate::report::Failure;
use crate::spec::ast::{Claim, Expression, Literal, Value};

/// A message names no more guards or variants than this.
const MOST_NAMED: usize = 8;

enum Verdict {
    /// With a remark for each thing that it relies on, and that we cannot check.
    Holds(Vec<Remark>),
    /// With what shows that it is false.
    Fails(String),
    /// With why we cannot tell.
    Unproved(Remark),
}

#[derive(PartialEq)]
struct Remark {
    message: String,
    remedy: &'static str,
}

impl Evaluator<'_> {
    pub(super) fn prove(
        &mut self,
        place: &Place,
        claim: &Claim,
        settings: &Settings,
    ) -> Result<(), Failure> {
        let verdict = match claim {
            Claim::Compare(left, comparison, right)
                if self.is_transducer(left) || self.is_transducer(right) =>
            {
                self.judge_transducers(place, [left, right], *comparison, settings)?
            }
            _ => self.judge_languages(place, claim, settings)?,
        };
        let fault = match verdict {
            Verdict::Holds(remarks) => {
                for Remark { message, remedy } in
                    remarks.iter().filter(|_| !settings.allows_warnings)
                {
                    let remedy = format!(
                        "{remedy}; to accept that, put `#[allow(deprecated)]` on the claim"
                    );
                    self.report.warn(place.error(message, remedy));
                }
                return Ok(());
            }
            Verdict::Fails(message) => place
                .error(format!("assertion failed: {message}"), "correct the machine, or the claim"),
            Verdict::Unproved(Remark { message, remedy }) => {
                place.error(format!("the claim cannot be proved: {message}"), remedy)
            }
        };
        Err(fault.into())
    }

    fn is_transducer(&self, expression: &Expression) -> bool {
        match expression {
            _ if self.is_identity(expression) => true,
            Expression::Literal(Literal { value: Value::Name(name), place, .. }) => {
                matches!(
                    self.lookup(name, place),
                    Ok(Binding::Transducer(..) | Binding::Rewrite(_))
                )
            }
            Expression::Call(function, _) => {
                matches!(&*function.text, "detector" | "to_mealy" | "to_moore" | "compose")
            }
            _ => false,
        }
    }
}

impl Remark {
    /// For a claim about what a machine can do, which is true unless a guard rules that out.
    fn relies_on_guards<'a>(guards: impl IntoIterator<Item = &'a Arc<str>>) -> Remark {
        Remark {
            message: format!("this holds only if {} can go either way", the_guards(guards)),
            remedy: "guards are not evaluated, so check that in a test",
        }
    }
}

/// "the guard `a`", or "the guards `a`, `b`".
fn the_guards<'a>(guards: impl IntoIterator<Item = &'a Arc<str>>) -> String {
    let names = distinct(guards.into_iter().map(|guard| &**guard));
    format!("the guard{} {}", if names.len() > 1 { "s" } else { "" }, names.join(", "))
}

/// Each text once and in quotes, up to a limit.
fn distinct<'a>(texts: impl Iterator<Item = &'a str>) -> Vec<String> {
    let groups = automata_core::group(texts.map(|text| (text, ())));
    let mut names = groups.iter().take(MOST_NAMED).map(|(text, _)| quoted(text)).collect_vec();
    names.push_all((groups.len() > MOST_NAMED).then(|| "…".into()));
    names
}
