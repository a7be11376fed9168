//! A language expression whose names have been looked up, and whose operators have not been applied.
//!
//! What `!` and a table's `_` range over depends on all the operands of a claim. So a named language
//! keeps its term as well as its automaton, and a claim works it out again among the others.

use std::rc::Rc;

use automata_core::gather::Gather;
use automata_core::{Domain, SymbolSet};

use super::language::Language;
use crate::diagnostic::Place;
use crate::interface::symbols::{OTHER_VARIANTS, SymbolType};
use crate::machine::{End, Level, Pipeline};
use crate::spec::ast::{Literal, Operator};

/// Terms are worked out by recursion.
pub(super) const DEEPEST: usize = 256;
/// Each `let` can name the one before it twice.
pub(super) const MOST_UNFOLDINGS: usize = 1_024;

pub(super) struct Term {
    pub(super) place: Place,
    pub(super) operation: Operation,
    pub(super) operands: Vec<Term>,
}

pub(super) enum Operation {
    Leaf(Box<Language>),
    /// Its operand, if it has one, is a language on the other side of the transducer.
    Transfer(Box<Transfer>),
    Not,
    Chain(Operator),
    Reverse,
    Star,
    Shortest,
    Power(usize),
    Concat,
    Hamming(usize),
    Levenshtein(usize),
    Erase(Vec<Literal>),
}

/// `image` or `preimage`: a language carried through a transducer.
pub(super) struct Transfer {
    /// The transducer as it was written, for messages.
    pub(super) name: String,
    pub(super) pipeline: Pipeline,
    /// Where the result lies: at the output for an image.
    pub(super) end: End,
    pub(super) level: Level,
}

/// What a named language was made from, where a claim can come to need that.
#[derive(Clone, Default)]
pub(super) enum Definition {
    /// It is the same beside any other operands.
    #[default]
    Fixed,
    /// A `let`, which stands for its term.
    Let(Rc<Term>),
    /// A recognizer. Its code is fixed, but knows nothing of guards or of other tables' names.
    Machine(Rc<Term>),
    /// A term with an image, under `#[alphabet]`.
    Confined(Rc<Term>, (Domain, SymbolSet)),
    /// A regex that has a fragment with an image.
    Pattern(Rc<Pattern>),
    /// One of those, but past the limits on unfolding.
    TooLarge,
}

pub(super) struct Pattern {
    pub(super) text: String,
    pub(super) over_bytes: bool,
    /// Each fragment's name, and a leaf for it.
    pub(super) fragments: Vec<(String, Term)>,
}

/// The size of a term once every definition in it is unfolded.
#[derive(Clone, Copy, Default)]
pub(super) struct Extent {
    depth: usize,
    unfoldings: usize,
}

/// What an operand shows to the others.
#[derive(Clone)]
pub(super) struct Face {
    pub(super) domain: Domain,
    /// The tables' own symbols, if it is made of nothing but tables.
    pub(super) own_symbols: Option<SymbolSet>,
    pub(super) symbol_type: SymbolType,
    pub(super) has_image: bool,
    pub(super) has_assertions: bool,
}

impl Term {
    pub(super) fn leaf(place: &Place, language: Language) -> Term {
        Term { place: place.clone(), operation: Operation::leaf(language), operands: Vec::new() }
    }

    /// Its leaves and transfers, but not what lies on the far side of those.
    pub(super) fn faces(&self) -> Vec<(&Place, Face)> {
        match &self.operation {
            Operation::Leaf(language) => vec![(&self.place, language.face())],
            Operation::Transfer(transfer) => vec![(&self.place, transfer.face())],
            _ => self.operands.iter().flat_map(Term::faces).collect_vec(),
        }
    }

    /// Whether other operands, or the answers of guards, can change what it means.
    pub(super) fn is_open(&self) -> bool {
        match &self.operation {
            Operation::Leaf(language) => {
                language.open.is_some() || !matches!(language.definition, Definition::Fixed)
            }
            Operation::Transfer(_) | Operation::Not => true,
            Operation::Hamming(_) | Operation::Levenshtein(_) => true,
            _ => self.operands.iter().any(Term::is_open),
        }
    }

    /// Calls `visit` on this term, on all below it, and on all that their definitions hold.
    pub(super) fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Term)) {
        visit(self);
        if let Operation::Leaf(language) = &self.operation {
            language.definition.terms().into_iter().for_each(|term| term.walk(visit));
        }
        self.operands.iter().for_each(|operand| operand.walk(visit));
    }

    pub(super) fn transfers(&self) -> Vec<&Transfer> {
        let mut transfers = Vec::new();
        self.walk(&mut |term| {
            if let Operation::Transfer(transfer) = &term.operation {
                transfers.push(&**transfer);
            }
        });
        transfers
    }

    fn extent(&self) -> Extent {
        match &self.operation {
            Operation::Leaf(language) => language.extent,
            _ => Extent::around(&self.operands),
        }
    }
}

impl Operation {
    pub(super) fn leaf(language: Language) -> Operation {
        Operation::Leaf(Box::new(language))
    }
}

impl Transfer {
    /// The end at which its operand lies.
    pub(super) fn far_end(&self) -> End {
        if self.end == End::Output { End::Input } else { End::Output }
    }

    fn face(&self) -> Face {
        let mut domain = self.pipeline.port(self.end, self.level).domain;
        // A recognizer cannot read strings, or an enum whose variants hold data.
        let table = self.pipeline.table_at(self.end).filter(|body| !body.has_rust());
        let symbol_type =
            table.map(|body| if self.end == End::Input { &body.input } else { &body.output });
        let symbol_type = match symbol_type {
            None | Some(SymbolType::Strings) => SymbolType::Own,
            Some(other) => other.clone(),
        };
        if symbol_type.callers_type().is_some() {
            domain = domain.join(&Domain::names([OTHER_VARIANTS])).unwrap_or(domain);
        }
        let own_symbols = (!domain.is_string()).then(|| domain.all());
        Face { domain, own_symbols, symbol_type, has_image: true, has_assertions: false }
    }
}

impl Definition {
    pub(super) fn terms(&self) -> Vec<&Term> {
        match self {
            Definition::Fixed | Definition::TooLarge => Vec::new(),
            Definition::Let(term) | Definition::Machine(term) | Definition::Confined(term, _) => {
                vec![term]
            }
            Definition::Pattern(pattern) => {
                pattern.fragments.iter().map(|(_, term)| term).collect_vec()
            }
        }
    }

    /// The definition with its extent, unless that is past the limits.
    pub(super) fn measured(self) -> (Definition, Extent) {
        let mut extent = Extent::around(self.terms());
        extent.unfoldings += 1;
        if extent.depth > DEEPEST || extent.unfoldings > MOST_UNFOLDINGS {
            return (Definition::TooLarge, Extent::default());
        }
        (self, extent)
    }
}

impl Extent {
    /// Of one more level, with these terms below it.
    fn around<'a>(terms: impl IntoIterator<Item = &'a Term>) -> Extent {
        let mut whole = Extent::default();
        for Extent { depth, unfoldings } in terms.into_iter().map(Term::extent) {
            whole.depth = whole.depth.max(depth + 1);
            whole.unfoldings += unfoldings;
        }
        whole
    }
}
