//! Every claim about languages asks how many words some difference has.
//!
//! `a <= b` says that `a - b` has none, `a != b` that `a - b` or `b - a` has some, and so on. So a claim
//! that there are few must hold of the upper bound, and a claim that there are many of the lower.

use automata_core::Dfa;
use automata_core::gather::Gather;

use crate::resolve::term::{Operation, Term, Transfer};
use crate::spec::ast::{Claim, Comparison, Operator, Property};

/// A language in a claim.
pub(super) struct Side {
    pub(super) name: String,
    pub(super) term: Term,
}

/// The words of one side, less those of the other if there is one.
#[derive(Clone, Copy)]
pub(super) struct Surplus {
    pub(super) has: usize,
    pub(super) lacks: Option<usize>,
}

pub(super) struct Question {
    pub(super) sides: Vec<Side>,
    pub(super) surpluses: Vec<Surplus>,
    pub(super) property: Property,
    /// Whether it claims that all surpluses have the property. If not, it claims that one lacks it.
    pub(super) is_universal: bool,
}

impl Question {
    pub(super) fn new(claim: &Claim, sides: Vec<Side>) -> Question {
        let (left, right) =
            (Surplus { has: 0, lacks: Some(1) }, Surplus { has: 1, lacks: Some(0) });
        let (surpluses, property, is_universal) = match *claim {
            Claim::Is { property, holds, .. } => {
                (vec![Surplus { has: 0, lacks: None }], property, holds)
            }
            Claim::Compare(_, Comparison::Subset, _) => (vec![left], Property::Empty, true),
            Claim::Compare(_, Comparison::Superset, _) => (vec![right], Property::Empty, true),
            Claim::Compare(_, comparison, _) => {
                (vec![left, right], Property::Empty, comparison == Comparison::Equal)
            }
        };
        Question { sides, surpluses, property, is_universal }
    }

    pub(super) fn terms(&self) -> Vec<&Term> {
        self.sides.iter().map(|side| &side.term).collect_vec()
    }

    pub(super) fn transfers(&self) -> Vec<&Transfer> {
        self.sides.iter().flat_map(|side| side.term.transfers()).collect_vec()
    }

    /// Whether each of the languages has the property.
    pub(super) fn are_all_small<'a>(&self, languages: impl IntoIterator<Item = &'a Dfa>) -> bool {
        languages.into_iter().all(|dfa| match self.property {
            Property::Empty => dfa.is_empty(),
            Property::Finite => dfa.is_finite(),
        })
    }

    /// The images and preimages that could falsify the claim by having too few words.
    pub(super) fn relied_on(&self) -> Vec<&Transfer> {
        let mut found = Vec::new();
        for surplus in &self.surpluses {
            let need = if self.is_universal { Need::Few } else { Need::Many };
            collect_needed(&self.sides[surplus.has].term, need, &mut found);
            if let Some(lacks) = surplus.lacks {
                collect_needed(&self.sides[lacks].term, need.opposite(), &mut found);
            }
        }
        found
    }
}

/// How many words a claim needs a term to have.
#[derive(Clone, Copy, PartialEq)]
enum Need {
    Few,
    Many,
    Exactly,
}

impl Need {
    fn opposite(self) -> Need {
        match self {
            Need::Few => Need::Many,
            Need::Many => Need::Few,
            Need::Exactly => Need::Exactly,
        }
    }
}

fn collect_needed<'a>(term: &'a Term, need: Need, found: &mut Vec<&'a Transfer>) {
    match &term.operation {
        Operation::Leaf(language) => {
            language
                .definition
                .terms()
                .into_iter()
                .for_each(|inner| collect_needed(inner, need, found));
        }
        Operation::Transfer(transfer) if need != Need::Few => found.push(transfer),
        _ => {}
    }
    for (position, operand) in term.operands.iter().enumerate() {
        let need = match term.operation {
            Operation::Not => need.opposite(),
            Operation::Chain(Operator::Difference) if position > 0 => need.opposite(),
            Operation::Chain(Operator::SymmetricDifference) | Operation::Shortest => Need::Exactly,
            _ => need,
        };
        collect_needed(operand, need, found);
    }
}
