//! The remedy for a pattern whose DFA is over the budget.

use automata_core::syntax::Growth;
use automata_core::{Budget, Error, Limit, Regex};

use crate::report::Failure;

/// The way out that a refusal for size offers.
#[derive(Clone, Copy)]
pub(super) enum Offer {
    Search,
    AutoBackend,
    Narrowing,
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
        Offer::Narrowing => "narrow the pattern",
        Offer::AutoBackend => "without `#[backend]` a search needs no DFA",
    };
    diagnostic
        .with_remedy(format!("{cause}; {way_out}, or raise the budget with `#[max_states(N)]`"))
        .into()
}
