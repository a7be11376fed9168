//! A searcher's matcher: its DFA if that is of a fair size, and otherwise its program.

use super::{Backend, Refusal, stack};
use crate::syntax::Program;
use crate::{Alphabet, Budget, Regex, Searcher};

/// A DFA may have this many live transitions, and more for each leaf of a long pattern.
const FAIR_TRANSITIONS: usize = 16_000;

/// What matches a searcher's pattern from one position.
pub enum Matcher {
    /// The minimal anchored DFA.
    Dfa(Searcher),
    /// A program, since the DFA would be too large.
    Program(Program),
}

impl Matcher {
    /// The first of these that can be had: a DFA of a fair size, a program that fits the stack, and any
    /// DFA within the budget.
    pub fn new(regex: &Regex, backend: Backend, budget: Budget) -> Result<Matcher, Refusal> {
        if backend.needs_dfa() {
            return Ok(Matcher::Dfa(Searcher::new(regex, budget)?));
        }
        if let Some(searcher) = fair_dfa(regex, budget) {
            return Ok(Matcher::Dfa(searcher));
        }
        let program = Program::new(regex, budget)?;
        let stack_bytes = stack::of_search(&program);
        if stack_bytes <= stack::MOST_BYTES {
            return Ok(Matcher::Program(program));
        }
        Searcher::new(regex, budget).map(Matcher::Dfa).map_err(|_| Refusal::Stack(stack_bytes))
    }

    /// Its classes of symbols.
    pub fn alphabet(&self) -> &Alphabet {
        match self {
            Matcher::Dfa(searcher) => searcher.automaton().alphabet(),
            Matcher::Program(program) => program.alphabet(),
        }
    }

    /// The number of live states.
    pub fn state_count(&self) -> usize {
        match self {
            Matcher::Dfa(searcher) => searcher.automaton().state_count(),
            Matcher::Program(program) => program.state_count(),
        }
    }
}

/// The DFA, unless it is much larger than its pattern.
fn fair_dfa(regex: &Regex, budget: Budget) -> Option<Searcher> {
    // A budget that has been raised asks for a large DFA.
    if budget.max_states() > Budget::DEFAULT_STATES {
        return Searcher::new(regex, budget).ok();
    }
    let tree = regex.tree();
    let leaves = tree.expanded.min(Budget::MOST_STATES);
    let states = if tree.suits_backtracking() { 32 + 2 * leaves } else { 2_000 + 4 * leaves };
    let searcher = Searcher::within(regex, regex.allowance(budget).trial(states)).ok()?;
    let automaton = searcher.automaton();
    let live = |state| automaton.row(state).iter().filter(|target| !target.is_dead()).count();
    let is_small = automaton.state_count() * automaton.alphabet().class_count() <= FAIR_TRANSITIONS;
    let is_fair =
        is_small || automaton.states().map(live).sum::<usize>() <= FAIR_TRANSITIONS + tree.written;
    is_fair.then_some(searcher)
}
