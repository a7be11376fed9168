//! Lets tests and benchmarks run one pattern under each engine.

use automata_core::runnable::{Backend, Captures, Forced, Matcher, Tagging};
use automata_core::syntax::Program;
use automata_core::{Error, Searcher};

use super::{Body, Machine};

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
