//! What a term means: its words, as far as guards and the user's enums let us know them.
//!
//! First the [symbols](universe) are fixed for the whole of a claim. Then the operators are applied
//! from the leaves up, to a lower and an upper [bound](bounds), which are one where no guard matters.

mod bounds;
mod leaf;
mod reading;
mod transfer;
mod universe;

use std::rc::Rc;

use automata_core::gather::Gather;
use automata_core::{Budget, Dfa, Domain, Error, SymbolSet};

pub(super) use self::bounds::Bounds;
pub(super) use self::reading::Reading;
pub(super) use self::transfer::Watch;
pub(super) use self::universe::{Universe, in_domain};
use super::attributes::{Settings, symbols_of};
use super::term::{Operation, Term};
use crate::diagnostic::{Diagnostic, Place, quoted};
use crate::machine::variants::{Doubt, Variants, is_other};
use crate::report::{Failure, Report};
use crate::spec::ast::{Literal, Operator, Value};

/// What is assumed of guards.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Guards {
    /// Nothing: one may never hold, or always.
    Unknown,
    /// Each can go either way on any step. So an image has all that the machine can emit. What comes
    /// of one run is still open, and a preimage with it.
    Free,
    /// The same, and a preimage has each input that can give a wanted output. Code is built from this.
    Favorable,
}

/// Operands of the outermost `!`, `&`, `|`, `-` and `^` that are taken to have every word, or none.
pub(super) type Assumed<'a> = [(&'a Term, bool)];

pub(super) struct Interpreter<'a> {
    pub(super) reading: Reading,
    pub(super) guards: Guards,
    pub(super) variants: &'a Variants,
    /// The variants that the user's types are taken to lack.
    pub(super) absent: &'a [Doubt],
    pub(super) budget: Budget,
    pub(super) report: &'a mut Report,
}

/// The automaton that is generated for a term.
pub(super) fn as_generated(
    term: &Term,
    has_image: bool,
    settings: &Settings,
    report: &mut Report,
) -> Result<Dfa, Failure> {
    let reading = Reading::first(has_image);
    generated_among(term, reading, &reading.variants(&[term]), settings, report)
}

/// Whether a term with an image treats two variants that no table names differently, as an image of
/// `[echo, echo]` does. Its code has one `_` for both.
pub(super) fn tells_others_apart(
    term: &Term,
    settings: &Settings,
    report: &mut Report,
) -> Result<bool, Failure> {
    let reading = Reading::AsBuilt;
    let mut variants = reading.variants(&[term]);
    for transfer in term.transfers() {
        transfer.pipeline.declare_echoes(&mut variants);
    }
    let dfa = generated_among(term, reading, &variants, settings, report)?;
    let all = dfa.domain().all();
    let others = all.iter().filter(|&name| is_other(&dfa.domain().name(name))).collect_vec();
    let [one, other] = others[..] else { return Ok(false) };
    Ok(dfa.states().any(|state| dfa.step(state, one) != dfa.step(state, other)))
}

fn generated_among(
    term: &Term,
    reading: Reading,
    variants: &Variants,
    settings: &Settings,
    report: &mut Report,
) -> Result<Dfa, Failure> {
    let (guards, budget) = (Guards::Favorable, settings.budget);
    let mut interpreter = Interpreter { reading, guards, variants, absent: &[], budget, report };
    let Bounds { upper, lower } = interpreter.alone(term, settings.alphabet.as_ref())?;
    drop(lower);
    Ok(Rc::unwrap_or_clone(upper))
}

impl Interpreter<'_> {
    /// The words of a term that meets no others.
    fn alone(
        &mut self,
        term: &Term,
        alphabet: Option<&(Domain, SymbolSet)>,
    ) -> Result<Bounds, Failure> {
        let universes = self.universes(&[term], None, alphabet, &term.place)?;
        self.side(term, &universes[0], &[])
    }

    /// The words of a whole term.
    pub(super) fn side(
        &mut self,
        term: &Term,
        universe: &Universe,
        assumed: &Assumed<'_>,
    ) -> Result<Bounds, Failure> {
        let (words, budget) = (self.apply(term, universe, assumed)?, self.budget);
        if !universe.is_confined {
            return Ok(words);
        }
        self.report.build(&term.place, || universe.complement.words()?.intersection(&words, budget))
    }

    /// The operands that could be assumed: those on which it depends only word by word.
    pub(super) fn outermost_operands<'t>(&self, term: &'t Term) -> Vec<&'t Term> {
        let term = self.reading.unfold(term);
        match term.operation {
            Operation::Not | Operation::Chain(_) => term
                .operands
                .iter()
                .flat_map(|operand| self.outermost_operands(operand))
                .collect_vec(),
            _ => vec![term],
        }
    }

    fn apply(
        &mut self,
        term: &Term,
        universe: &Universe,
        assumed: &Assumed<'_>,
    ) -> Result<Bounds, Failure> {
        let term = self.reading.unfold(term);
        let (place, budget) = (&term.place, self.budget);
        if let Some(&(_, has_all)) = assumed.iter().find(|(known, _)| std::ptr::eq(*known, term)) {
            return self.report.build(place, || universe.all_or_nothing(has_all));
        }
        match &term.operation {
            Operation::Leaf(language) => self.leaf(term, language, universe),
            Operation::Transfer(transfer) => self.transfer(term, transfer, universe),
            Operation::Not => {
                let words = self.apply(&term.operands[0], universe, assumed)?;
                self.report.build(place, || universe.complement.words()?.difference(&words, budget))
            }
            Operation::Chain(Operator::Union) => self.union_of(&term.operands, universe, assumed),
            Operation::Chain(operator) => {
                let combine = match operator {
                    Operator::Union => Bounds::union,
                    Operator::SymmetricDifference => Bounds::symmetric_difference,
                    Operator::Intersection => Bounds::intersection,
                    Operator::Difference => Bounds::difference,
                };
                self.fold(&term.operands, universe, assumed, combine)
            }
            Operation::Concat => self.fold(&term.operands, universe, &[], |left, right, budget| {
                left.zip(right, |left, right| left.concat(right, budget))
            }),
            Operation::Shortest => {
                let words = self.apply(&term.operands[0], universe, &[])?;
                self.report.build(place, || words.shortest(budget))
            }
            Operation::Star => self.map(term, universe, |dfa| dfa.star(budget)),
            Operation::Power(count) => self.map(term, universe, |dfa| dfa.power(*count, budget)),
            Operation::Reverse => {
                self.map(term, &universe.of_own_symbols(), |dfa| dfa.reverse(budget))
            }
            Operation::Hamming(edits) => self.map(term, &universe.of_own_symbols(), |dfa| {
                let edited = &universe.edits;
                dfa.clone().widen(&edited.domain, budget)?.hamming(*edits, &edited.symbols, budget)
            }),
            Operation::Levenshtein(edits) => self.map(term, &universe.of_own_symbols(), |dfa| {
                let edited = &universe.edits;
                dfa.clone().widen(&edited.domain, budget)?.levenshtein(
                    *edits,
                    &edited.symbols,
                    budget,
                )
            }),
            Operation::Erase(listed) => {
                let words = self.apply(&term.operands[0], &universe.of_own_symbols(), &[])?;
                let sets = listed.iter().map(|literal| erased(literal, words.upper.domain()));
                let symbols = SymbolSet::union_of(&sets.collect::<Result<Vec<_>, _>>()?);
                self.report.build(place, || words.map(|dfa| dfa.erase(&symbols, budget)))
            }
        }
    }

    /// Applies a function to the term's one operand.
    fn map(
        &mut self,
        term: &Term,
        universe: &Universe,
        function: impl Fn(&Dfa) -> Result<Dfa, Error>,
    ) -> Result<Bounds, Failure> {
        let words = self.apply(&term.operands[0], universe, &[])?;
        self.report.build(&term.place, || words.map(function))
    }

    fn fold(
        &mut self,
        operands: &[Term],
        universe: &Universe,
        assumed: &Assumed<'_>,
        combine: fn(&Bounds, &Bounds, Budget) -> Result<Bounds, Error>,
    ) -> Result<Bounds, Failure> {
        let mut words = self.apply(&operands[0], universe, assumed)?;
        for operand in &operands[1..] {
            let (next, budget) = (self.apply(operand, universe, assumed)?, self.budget);
            words = self.report.build(&operand.place, || combine(&words, &next, budget))?;
        }
        Ok(words)
    }

    /// By halves, since adding a long list of words one at a time would take quadratic time.
    fn union_of(
        &mut self,
        terms: &[Term],
        universe: &Universe,
        assumed: &Assumed<'_>,
    ) -> Result<Bounds, Failure> {
        if let [only] = terms {
            return self.apply(only, universe, assumed);
        }
        let (front, back) = terms.split_at(terms.len() / 2);
        let left = self.union_of(front, universe, assumed)?;
        let (right, budget) = (self.union_of(back, universe, assumed)?, self.budget);
        self.report.build(&back[0].place, || left.union(&right, budget))
    }

    /// Words of names are put in the universe's own domain, so that all operands number them alike.
    fn among_names(
        &mut self,
        words: Bounds,
        universe: &Universe,
        place: &Place,
    ) -> Result<Bounds, Failure> {
        let (domain, budget) = (&universe.complement.domain, self.budget);
        if !matches!(domain, Domain::Names(_)) || words.upper.domain() == domain {
            return Ok(words);
        }
        self.report.build(place, || words.map(|dfa| dfa.clone().widen(domain, budget)))
    }
}

fn erased(literal: &Literal, domain: &Domain) -> Result<SymbolSet, Diagnostic> {
    if let Some((listed, symbols)) = symbols_of(&literal.value).filter(|_| domain.is_string()) {
        return in_domain(&listed, &symbols, domain, &literal.place);
    }
    let name = match &literal.value {
        Value::Name(name) | Value::Text(name) => name.clone(),
        Value::Integer(value, _) => value.to_string(),
        _ => literal.text.clone(),
    };
    let symbol = domain.symbol(&name).filter(|_| !domain.is_string());
    symbol.map(SymbolSet::single).ok_or_else(|| {
        literal.place.error(
            format!("{} is not a symbol of this machine", quoted(&literal.text)),
            "list characters as \"…\", bytes as b\"…\", and events by name",
        )
    })
}
