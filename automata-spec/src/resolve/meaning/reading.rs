//! The ways in which a term can be read, and which of its operands meet under each.

use automata_core::gather::Gather;

use crate::machine::variants::{Port, Variants};
use crate::machine::{End, Level};
use crate::resolve::term::{Definition, Operation, Term, Transfer};

#[derive(Clone, Copy, PartialEq)]
pub(in crate::resolve) enum Reading {
    /// For a term with no image. Each name is the language that it was when it was defined.
    Closed,
    /// For the same, as a check. Each name stands for its term, and all tables share their names.
    Open,
    /// For a term with an image. Each `let` stands for its term, and all operands share their symbols.
    /// A recognizer is what its code accepts.
    AsBuilt,
    /// The same, but a recognizer stands for its term too.
    AsDefined,
    /// As built, but rules over text take any bytes, as their code does.
    OnBytes,
}

impl Reading {
    pub(in crate::resolve) fn first(has_image: bool) -> Reading {
        if has_image { Reading::AsBuilt } else { Reading::Closed }
    }

    pub(super) fn has_image(self) -> bool {
        !matches!(self, Reading::Closed | Reading::Open)
    }

    /// What a term stands for, if it is a name.
    pub(in crate::resolve) fn unfold(self, mut term: &Term) -> &Term {
        while let Operation::Leaf(language) = &term.operation {
            term = match (&language.definition, self) {
                (_, Reading::Closed) => break,
                (Definition::Let(inner), _) => inner,
                (Definition::Machine(inner), Reading::Open | Reading::AsDefined) => inner,
                _ => break,
            };
        }
        term
    }

    /// The term of a recognizer that can meet names which its code cannot read.
    pub(super) fn reopened(self, leaf: &Term) -> Option<&Term> {
        let Operation::Leaf(language) = &leaf.operation else { return None };
        let Definition::Machine(term) = &language.definition else { return None };
        (self.has_image() && language.has_own_names()).then_some(term)
    }

    pub(super) fn level(self, transfer: &Transfer) -> Level {
        let takes_bytes = self == Reading::OnBytes && transfer.pipeline.has_rules();
        if takes_bytes { Level::Bytes } else { transfer.level }
    }

    pub(super) fn port_at(self, transfer: &Transfer, end: End) -> Port {
        transfer.pipeline.port(end, self.level(transfer))
    }

    /// The leaves and transfers that a term's operators work on.
    pub(super) fn operands_of(self, term: &Term) -> Vec<&Term> {
        let term = self.unfold(term);
        match &term.operation {
            Operation::Leaf(_) => {
                let inner = self.reopened(term).map(|inner| self.operands_of(inner));
                [vec![term], inner.unwrap_or_default()].concat()
            }
            Operation::Transfer(_) => vec![term],
            _ => term.operands.iter().flat_map(|operand| self.operands_of(operand)).collect_vec(),
        }
    }

    /// What one of those reads.
    pub(super) fn port_of(self, operand: &Term) -> Option<Port> {
        match &operand.operation {
            Operation::Leaf(language) => Some(Port::new(&language.domain(), &language.symbol_type)),
            Operation::Transfer(transfer) => Some(self.port_at(transfer, transfer.end)),
            _ => None,
        }
    }

    /// Pools the names of all that meets a user's type, in terms that are set side by side.
    pub(in crate::resolve) fn variants(self, sides: &[&Term]) -> Variants {
        let mut variants = Variants::default();
        self.pool(sides, None, &mut variants);
        variants
    }

    fn pool(self, sides: &[&Term], beside: Option<Port>, variants: &mut Variants) {
        let operands: Vec<&Term> =
            sides.iter().flat_map(|side| self.operands_of(side)).collect_vec();
        let ports = operands.iter().filter_map(|operand| self.port_of(operand));
        variants.meet(&ports.chain(beside).collect_vec());
        for operand in operands {
            match &operand.operation {
                Operation::Transfer(transfer) => {
                    transfer.pipeline.declare_variants(variants);
                    let far_port = self.port_at(transfer, transfer.far_end());
                    self.pool(&Vec::from_iter(&operand.operands), Some(far_port), variants);
                }
                Operation::Leaf(language)
                    if !matches!(language.definition, Definition::Machine(_))
                        && self != Reading::Closed =>
                {
                    for term in language.definition.terms() {
                        self.pool(&[term], None, variants);
                    }
                }
                _ => {}
            }
        }
    }
}
