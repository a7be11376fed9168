//! Where a table's Rust may wait, and where it may fail.
//!
//! An arm that breaks a rule is dropped, so that rustc does not report it a second time.

use automata_core::gather::PushAll;

use crate::diagnostic::Diagnostic;
use crate::interface::code::Code;
use crate::spec::table::{Arm, Outputs, TableBody, Trigger};

pub(super) fn check(body: &mut TableBody, faults: &mut Vec<Diagnostic>) {
    let rules = Rules {
        is_async: body.asyncness.is_some(),
        has_error: body.error.is_some(),
        is_statechart: body.is_statechart(),
    };
    for row in &mut body.rows {
        row.arms.retain(|arm| {
            let fault = arm.expressions().find_map(|piece| rules.in_arm(piece, arm));
            let is_sound = fault.is_none();
            faults.push_all(fault);
            is_sound
        });
        let of_state = row.output.iter().flat_map(Outputs::arguments);
        faults.push_all(of_state.filter_map(|piece| rules.in_moore_output(piece)));
    }
    for piece in body.all_starts().flat_map(|start| &start.arguments) {
        faults.push_all(rules.await_fault(piece).or_else(|| question_fault(piece, "a start")));
    }
}

struct Rules {
    is_async: bool,
    has_error: bool,
    is_statechart: bool,
}

impl Rules {
    fn in_arm(&self, piece: &Code, arm: &Arm) -> Option<Diagnostic> {
        self.await_fault(piece).or_else(|| match arm.trigger {
            Trigger::Hook(moment) => question_fault(piece, &format!("`{}`", moment.keyword())),
            Trigger::End if self.has_error => question_fault(piece, "`end`"),
            Trigger::Patterns(_) if !self.has_error => self.undeclared_error(piece),
            _ => None,
        })
    }

    /// In a flat table, a `?` may leave just its action, if that ends in a value of the same kind.
    fn undeclared_error(&self, piece: &Code) -> Option<Diagnostic> {
        let ends_in_statement =
            piece.words.ends_with(&[";".into(), "}".into()]) && !piece.has_word("return");
        let may_have_value = piece.words[0] == "{" && !ends_in_statement;
        (has_own_question(piece) && (self.is_statechart || !may_have_value)).then(|| {
            piece.place.error(
                "`?` needs a table that has an error",
                "add `error Type;`, and `step` returns a `Result`",
            )
        })
    }

    fn in_moore_output(&self, piece: &Code) -> Option<Diagnostic> {
        if is_awaited_here(piece) {
            let remedy = "wait in its `enter`, and keep the value in the state's data";
            return Some(piece.place.error("a state's output cannot `.await`", remedy));
        }
        question_fault(piece, "a state's output").filter(|_| self.has_error)
    }

    fn await_fault(&self, piece: &Code) -> Option<Diagnostic> {
        (!self.is_async && is_awaited_here(piece)).then(|| {
            let remedy =
                "write `async` before `mealy` or `moore`, and `step` becomes an `async fn`";
            piece.place.error("`.await` needs a table that is `async`", remedy)
        })
    }
}

/// An `.await` may belong to an `async` block of the user's own. That is left to rustc.
fn is_awaited_here(piece: &Code) -> bool {
    piece.awaits() && !piece.has_word("async")
}

/// Whether it has a `?` that would leave it. One in a closure is left to rustc.
pub(super) fn has_own_question(piece: &Code) -> bool {
    let is_operator =
        |pair: &[String]| pair[1] == "?" && !matches!(&*pair[0], "(" | "," | "=" | ":");
    let has_own_scope =
        ["|", "async", "fn"].iter().any(|word| piece.has_word(word)) || piece.calls_macro();
    piece.words.windows(2).any(is_operator) && !has_own_scope
}

/// The error for a `?` in Rust that runs too late to stop a step.
fn question_fault(piece: &Code, owner: &str) -> Option<Diagnostic> {
    has_own_question(piece).then(|| {
        let remedy = "only a guard, an arm's action or an arm's argument can end a step: move the `?` there, or handle the error here";
        piece.place.error(format!("{owner} cannot fail"), remedy)
    })
}
