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
    /// Whether the item is a lexer, whose conditions take the place of look-around.
    pub(super) is_in_lexer: bool,
}

impl Evaluator<'_> {
    pub(super) fn lookup(&self, name: &str, place: &Place) -> Result<&Binding, Failure> {
        self.scope.lookup(name, place, self.report)
    }
}
