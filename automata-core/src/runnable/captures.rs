//! A machine's capture groups: found by their tagged DFA if that is of a fair size.

use super::{Backend, Refusal, stack};
use crate::Budget;
use crate::syntax::{Groups, Program, Request, TaggedDfa};

/// A tagged DFA may have this many states, and more for each state of its program.
const FREE_STATES: usize = 64;
/// A wide count makes many states of little use, so each instruction earns no more than this.
const MOST_STATES_PER_INSTRUCTION: usize = 40;
const FAIR_CELLS: usize = 60_000;
const CELLS_PER_STATE: usize = 64;

/// A machine's capture groups, and what finds them.
pub struct Captures {
    /// A recognizer's are anchored at both ends.
    pub groups: Groups,
    /// What finds their tags.
    pub tagging: Tagging,
}

/// What finds the tags of a match.
pub enum Tagging {
    /// There are no tags: each group lies at a fixed distance from an end of the match.
    None,
    /// The program's tagged DFA.
    Dfa(Program, TaggedDfa),
    /// The program, since its tagged DFA would be too large.
    Program(Program),
}

impl Tagging {
    /// The pattern with its tags, if it has any.
    pub fn program(&self) -> Option<&Program> {
        match self {
            Tagging::None => None,
            Tagging::Dfa(program, _) | Tagging::Program(program) => Some(program),
        }
    }
}

impl Captures {
    /// Builds what finds the groups.
    pub fn new(groups: Groups, backend: Backend, budget: Budget) -> Result<Captures, Refusal> {
        if groups.tag_count == 0 {
            return Ok(Captures { groups, tagging: Tagging::None });
        }
        let program = Program::new(&groups.tagged, budget)?;
        let stack_bytes = stack::of_search(&program);
        let fits_stack = stack_bytes <= stack::MOST_BYTES;
        let most_rows = if fits_stack && !backend.needs_dfa() {
            fair_rows(&program)
        } else {
            let classes = program.alphabet().class_count();
            budget.max_states().min(budget.max_states() * CELLS_PER_STATE / classes)
        };
        let request = Request { most_rows, may_settle: !groups.span_whole_input() };
        let tagging = match TaggedDfa::new(&program, &request) {
            Some(dfa) => Tagging::Dfa(program, dfa),
            None if fits_stack => Tagging::Program(program),
            None => return Err(Refusal::Stack(stack_bytes)),
        };
        Ok(Captures { groups, tagging })
    }
}

fn fair_rows(program: &Program) -> usize {
    let states =
        program.instructions.iter().map(|one| one.states().min(MOST_STATES_PER_INSTRUCTION));
    let rows = FREE_STATES + 3 * states.sum::<usize>();
    rows.min(FAIR_CELLS / program.alphabet().class_count())
}
