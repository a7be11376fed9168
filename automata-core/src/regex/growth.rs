//! Why a pattern's DFA is large, so that a refusal can name the cause.

use super::tree::{Node, Tree};

/// What most likely makes a pattern's DFA large.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Growth {
    /// The pattern is itself that long, once its counts are written out.
    Length,
    /// A counted repeat can start at many places, as in `.*a.{30}`.
    CountAfterChoice,
    /// Several branches each keep their own progress, as in `.*a.*x|.*b.*y|…`.
    IndependentBranches,
    /// Parts of it can match the same input in many ways.
    Overlap,
}

/// A shorter count cannot by itself fill a budget.
const LEAST_COSTLY_COUNT: u32 = 8;

pub(super) fn of(tree: &Tree, max_states: usize) -> Growth {
    if tree.expanded >= max_states {
        Growth::Length
    } else if has_open_branches(tree) {
        Growth::IndependentBranches
    } else if has_count_after_choice(tree, false) {
        Growth::CountAfterChoice
    } else {
        Growth::Overlap
    }
}

fn has_open_branches(tree: &Tree) -> bool {
    match &tree.node {
        // Fragments can double an empty part vastly, so it is not walked.
        _ if tree.expanded == 0 => false,
        Node::Union(branches) => branches.iter().filter(|one| one.longest.is_none()).count() > 4,
        Node::Concat(parts) => parts.iter().any(|part| has_open_branches(part)),
        _ => false,
    }
}

/// `is_adrift` says that what comes before `tree` has no one length.
fn has_count_after_choice(tree: &Tree, mut is_adrift: bool) -> bool {
    match &tree.node {
        _ if tree.expanded == 0 => false,
        Node::Repeat(repeat) => {
            (is_adrift && repeat.max.unwrap_or(repeat.min) >= LEAST_COSTLY_COUNT)
                || has_count_after_choice(&repeat.body, is_adrift || repeat.max != Some(repeat.min))
        }
        Node::Union(branches) => branches.iter().any(|one| has_count_after_choice(one, is_adrift)),
        Node::Concat(parts) => parts.iter().any(|part| {
            let is_found = has_count_after_choice(part, is_adrift);
            is_adrift |= part.longest.is_none() || part.widest_gap > 0;
            is_found
        }),
        _ => false,
    }
}
