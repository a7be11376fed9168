//! Lets tests and benchmarks run one pattern under each engine.

use automata_core::syntax::Program;
use automata_core::{Error, Searcher};

use super::{Body, Captures, Machine, Matcher, Tagging};
use crate::interface::header::Backend;

/// An engine that a test has a searcher use, whatever the planner would choose.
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

impl Machine {
    /// Has a searcher, and the pass for any groups, use one engine.
    pub fn forced(mut self, engine: Forced) -> Result<Machine, Error> {
        if let Body::Search(body) = &mut self.body {
            body.matcher = match engine {
                Forced::Sparse | Forced::LazyDfa => {
                    Matcher::Dfa(Searcher::new(&body.regex, self.budget)?)
                }
                _ => Matcher::Program(Program::new(&body.regex, self.budget)?),
            };
        }
        if let Some(Captures { tagging, .. }) = &mut self.captures
            && matches!(engine, Forced::Backtracker | Forced::Threads)
            && let Some(program) = tagging.program()
        {
            *tagging = Tagging::Program(program.clone());
        }
        // The least code for a program is the Pike VM.
        if engine == Forced::Threads {
            self.header.backend = Backend::Small;
        }
        self.forced = Some(engine);
        Ok(self)
    }
}
