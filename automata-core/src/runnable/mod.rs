//! The forms in which a machine runs, for the generator. They can change in any release.
//!
//! Building one can be refused for its size. So that is done while a spec's errors are still being
//! collected, and all that the planner then chooses is sure to work.

mod captures;
#[cfg(feature = "machines")]
mod machines;
mod matcher;
mod refusal;
pub mod stack;

pub use self::captures::{Captures, Tagging};
#[cfg(feature = "machines")]
pub use self::machines::{Munching, Rewriting};
pub use self::matcher::Matcher;
pub use self::refusal::Refusal;

/// What a user asks of a machine's code.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Backend {
    /// Tuned loops, but `Small` on bare metal.
    #[default]
    Auto,
    /// The `match` that defines it.
    Match,
    /// A table, with no tuning.
    Table,
    /// The least code and data.
    Small,
}

impl Backend {
    /// Whether nothing but a DFA will do.
    fn needs_dfa(self) -> bool {
        matches!(self, Backend::Match | Backend::Table)
    }
}

/// An engine that a test has a searcher use, whatever the planner would choose.
#[cfg(feature = "test-hooks")]
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Forced {
    /// The DFA in a packed table, with no lazy DFA.
    Sparse,
    /// The DFA, by a lazy DFA over its states, whose cache is often cleared.
    LazyDfa,
    /// The same for the program.
    LazyProgram,
    /// The program, by the backtracker once its lazy DFA has seen a match.
    LazyBacktracker,
    /// The program, by the backtracker.
    Backtracker,
    /// The program, by the Pike VM alone.
    Threads,
}

#[cfg(feature = "test-hooks")]
impl Forced {
    /// Every engine.
    pub const ALL: [Forced; 6] = [
        Forced::Sparse,
        Forced::LazyDfa,
        Forced::LazyProgram,
        Forced::LazyBacktracker,
        Forced::Backtracker,
        Forced::Threads,
    ];
}
