//! A machine's capture groups: found by their tagged DFA if that is of a fair size.

use automata_core::Budget;
use automata_core::syntax::{Groups, Program, Request, TaggedDfa};

use super::search::{MOST_STACK_BYTES, too_much_stack};
use crate::diagnostic::{Diagnostic, Place};
use crate::interface::header::Backend;
use crate::machine::stack;
use crate::machine::{Captures, Tagging};
use crate::report::{Failure, Report};

/// A tagged DFA may have this many states, and more for each state of its program.
const FREE_STATES: usize = 64;
/// A wide count makes many states of little use, so each instruction earns no more than this.
const MOST_STATES_PER_INSTRUCTION: usize = 40;
const FAIR_CELLS: usize = 60_000;
const CELLS_PER_STATE: usize = 64;

pub(super) fn misplaced(place: &Place) -> Diagnostic {
    place.error(
        "`captures` needs one regex, and only that has groups",
        "write the language as one pattern, with `(?&name)` for its parts, or remove `#[captures]`",
    )
}

pub(super) fn of(
    groups: Groups,
    backend: Backend,
    budget: Budget,
    place: &Place,
    report: &mut Report,
) -> Result<Captures, Failure> {
    if groups.tag_count == 0 {
        return Ok(Captures { groups, tagging: Tagging::None });
    }
    let program = report.build(place, || Program::new(&groups.tagged, budget))?;
    let stack_bytes = stack::of_search(&program);
    let classes = program.alphabet().class_count();
    let most_rows = match backend {
        Backend::Auto | Backend::Small if stack_bytes <= MOST_STACK_BYTES => fair_rows(&program),
        _ => budget.max_states().min(budget.max_states() * CELLS_PER_STATE / classes),
    };
    let request = Request { most_rows, may_settle: !groups.span_whole_input() };
    let tagging = match TaggedDfa::new(&program, &request) {
        Some(dfa) => Tagging::Dfa(program, dfa),
        None if stack_bytes <= MOST_STACK_BYTES => Tagging::Program(program),
        None => return Err(too_much_stack(place, stack_bytes).into()),
    };
    Ok(Captures { groups, tagging })
}

fn fair_rows(program: &Program) -> usize {
    let states =
        program.instructions.iter().map(|one| one.states().min(MOST_STATES_PER_INSTRUCTION));
    let rows = FREE_STATES + 3 * states.sum::<usize>();
    rows.min(FAIR_CELLS / program.alphabet().class_count())
}
