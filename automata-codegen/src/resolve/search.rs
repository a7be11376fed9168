//! A searcher's matcher: its DFA if that is of a fair size, and otherwise its program.

use automata_core::syntax::{Growth, Program};
use automata_core::{Budget, Error, Limit, Regex, Searcher};

use crate::diagnostic::{Diagnostic, Place};
use crate::interface::header::Backend;
use crate::machine::Matcher;
use crate::machine::stack;
use crate::report::{Failure, Report};

/// The most stack that a program's arrays may take.
pub(super) const MOST_STACK_BYTES: usize = 1 << 20;
/// A DFA may have this many live transitions, and more for each leaf of a long pattern.
const FAIR_TRANSITIONS: usize = 16_000;

pub(super) fn matcher(
    regex: &Regex,
    backend: Backend,
    budget: Budget,
    place: &Place,
    report: &mut Report,
) -> Result<Matcher, Failure> {
    let whole_dfa = |report: &mut Report| {
        let searcher = report.build(place, || Searcher::new(regex, budget));
        searcher
            .map(Matcher::Dfa)
            .map_err(|failure| with_cause(failure, regex, budget, Offer::AutoBackend))
    };
    if matches!(backend, Backend::Match | Backend::Table) {
        return whole_dfa(report);
    }
    if let Some(searcher) = fair_dfa(regex, budget) {
        return Ok(Matcher::Dfa(searcher));
    }
    let program = report.build(place, || Program::new(regex, budget))?;
    let stack_bytes = stack::of_search(&program);
    if stack_bytes <= MOST_STACK_BYTES {
        return Ok(Matcher::Program(program));
    }
    whole_dfa(report).map_err(|failure| match failure {
        Failure::New(_) => too_much_stack(place, stack_bytes).into(),
        reported => reported,
    })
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

pub(super) fn too_much_stack(place: &Place, bytes: usize) -> Diagnostic {
    place.error(
        format!(
            "the DFA is over the budget, and a search without it needs {bytes} bytes of stack, \
             over the limit of {MOST_STACK_BYTES}"
        ),
        "each count of a repeat takes stack, so lower the counts, or split the pattern in several",
    )
}

/// The way out that a refusal for size offers.
#[derive(Clone, Copy)]
pub(super) enum Offer {
    Search,
    AutoBackend,
}

/// Gives a pattern's refusal for size a remedy that names its cause.
pub(super) fn with_cause(failure: Failure, regex: &Regex, budget: Budget, offer: Offer) -> Failure {
    let general = Error::TooLarge(Limit::States(0));
    let Failure::New(diagnostic) = failure else { return failure };
    if diagnostic.remedy() != general.remedy() {
        return diagnostic.into();
    }
    let cause = match regex.growth(budget) {
        Growth::Length => "the pattern is that long once its counts are written out",
        Growth::CountAfterChoice => {
            "a counted repeat that can start at many places, as in `.*a.{30}`, doubles a DFA with each count"
        }
        Growth::IndependentBranches => {
            "a DFA must follow all the open-ended branches at once, so their states multiply"
        }
        Growth::Overlap => {
            "parts of the pattern match the same input in many ways, and a DFA must follow them all"
        }
    };
    let way_out = match offer {
        Offer::Search => "a `search` for `^(?:…)$` needs no DFA",
        Offer::AutoBackend => "without `#[backend]` a search needs no DFA",
    };
    diagnostic
        .with_remedy(format!("{cause}; {way_out}, or raise the budget with `#[max_states(N)]`"))
        .into()
}
