//! What evaluating one item needs at hand.

use super::files::Files;
use super::scope::{Binding, Scope};
use crate::diagnostic::Place;
use crate::report::{Failure, Report};

/// Turns expressions into automata. It reads the scope but cannot add to it.
///
/// Each kind of expression has its methods in a file of its own.
pub(super) struct Evaluator<'a> {
    pub(super) scope: &'a Scope,
    pub(super) files: &'a mut Files,
    pub(super) report: &'a mut Report,
    pub(super) within: Within,
}

/// The kinds of item in which a pattern is read in a way of its own.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Within {
    /// Conditions take the place of look-around.
    Lexer,
    /// Assertions are refused.
    RewriteRule,
    /// No searcher can stand in for a pattern that is too large.
    Parser,
    Other,
}

impl<'a> Evaluator<'a> {
    pub(super) fn new(
        scope: &'a Scope,
        files: &'a mut Files,
        report: &'a mut Report,
    ) -> Evaluator<'a> {
        Evaluator { scope, files, report, within: Within::Other }
    }

    pub(super) fn lookup(&self, name: &str, place: &Place) -> Result<&Binding, Failure> {
        self.scope.lookup(name, place, self.report)
    }
}
