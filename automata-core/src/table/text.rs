//! The user's Rust in a table, as text. The core never runs it: it is a label that keeps states apart,
//! and something to show. Only a guard or a failure counts in a proof, which lets it go either way.

use std::sync::Arc;

/// What a table holds that no table file can.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Annotation {
    /// Data, guards, actions or a context.
    Rust {
        /// The statements `context`, `input` and `output`, as they were written.
        declarations: Vec<String>,
    },
    /// It only depicts a machine of another kind, and may have several starts.
    Picture,
}

/// The Rust of one arm.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct ArmText {
    /// The name that the whole input gets.
    pub binding: Option<String>,
    /// The pattern for the input's data, with its brackets.
    pub fields: Option<String>,
    /// Whether that pattern binds nothing and cannot fail, as `(_)` does.
    pub ignores_fields: bool,
    /// What follows `if`.
    pub condition: Option<String>,
    /// All that must hold for the arm to be taken: a pattern that can fail, and the condition. If it
    /// does not, later arms on the same symbols are tried.
    pub guard: Option<Arc<str>>,
    /// What the arm does.
    pub effect: Effect,
    /// The arguments for its target's data, with their parentheses.
    pub arguments: Option<String>,
    /// Each `exit` and `enter` that it runs, if that has any Rust.
    pub hooks: Vec<String>,
    /// Where its Rust can end the step with an error.
    pub failures: Failures,
}

/// Each is a question, such as "`load()?` fails", which a proof lets go either way as it does a guard.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Failures {
    /// It is asked before the guard answers.
    pub in_guard: Option<Arc<str>>,
    /// It is asked once the arm is taken, for the action and the arguments.
    pub in_effect: Option<Arc<str>>,
}

/// The Rust of one state.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct RowText {
    /// For a Moore machine's output.
    pub own: Effect,
    /// For the end of the input.
    pub at_end: Effect,
    /// The data that it holds, with its parentheses.
    pub data: Option<String>,
}

/// The Rust that runs once an arm is chosen.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Effect {
    /// The block after `do`.
    pub action: Option<String>,
    /// All the outputs, if any of them has arguments.
    pub output: Option<String>,
}

impl ArmText {
    /// All that stands before the arm's `=>`, given how its symbols are written.
    pub fn trigger(&self, symbols: &str) -> String {
        let pattern = match &self.fields {
            Some(fields) if fields.starts_with('{') => format!("{symbols} {fields}"),
            Some(fields) => format!("{symbols}{fields}"),
            None => symbols.into(),
        };
        let pattern = match &self.binding {
            Some(name) if pattern.contains(" | ") => format!("{name} @ ({pattern})"),
            Some(name) => format!("{name} @ {pattern}"),
            None => pattern,
        };
        match &self.condition {
            Some(condition) => format!("{pattern} if {condition}"),
            None => pattern,
        }
    }

    /// The same, without what makes no difference to a run.
    pub(super) fn essence(&self) -> ArmText {
        let fields = self.fields.clone().filter(|_| !self.ignores_fields);
        ArmText { fields, ignores_fields: false, ..self.clone() }
    }
}

impl Effect {
    /// The action with its keyword and a space ahead, or nothing.
    pub fn suffix(&self) -> String {
        self.action.as_ref().map_or(String::new(), |block| format!(" do {block}"))
    }
}
