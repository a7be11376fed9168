//! Evaluating a language expression.

use std::rc::Rc;

use automata_core::{Budget, Dfa, Domain, SymbolSet};

use super::attributes::{Settings, symbols_of};
use super::evaluator::Evaluator;
use super::image::Guards;
use super::language::Language;
use super::monitor::{admit, misspelling, open_domain};
use super::operand::{Operation, Term};
use super::search::{Offer, with_cause};
use crate::diagnostic::{Diagnostic, Place, quoted};
use crate::machine::{Source, SymbolType};
use crate::report::Failure;
use crate::spec::ast::{Expression, Literal, Operator, Value};

/// What `!` and the distances range over.
struct Universe {
    domain: Domain,
    symbols: SymbolSet,
    budget: Budget,
    /// Whether a table's `_` takes the names that only other operands have.
    is_open: bool,
}

impl Evaluator<'_> {
    pub(super) fn language(
        &mut self,
        expression: &Expression,
        settings: &Settings,
    ) -> Result<Language, Failure> {
        let term = self.term(expression, settings.budget)?;
        self.evaluate(term, settings)
    }

    pub(super) fn dfa(
        &mut self,
        language: &mut Language,
        place: &Place,
        budget: Budget,
    ) -> Result<Rc<Dfa>, Failure> {
        if let (None, Some(regex)) = (&language.dfa, &language.source.regex) {
            let built = self.report.build(place, || regex.to_dfa(budget));
            let dfa = built.map_err(|failure| with_cause(failure, regex, budget, Offer::Search))?;
            language.dfa = Some(Rc::new(dfa));
        }
        language.dfa.clone().ok_or(Failure::Reported)
    }

    pub(super) fn expression_dfa(
        &mut self,
        expression: &Expression,
        settings: &Settings,
    ) -> Result<Rc<Dfa>, Failure> {
        let mut language = self.language(expression, settings)?;
        self.dfa(&mut language, expression.place(), settings.budget)
    }

    pub(super) fn evaluate(
        &mut self,
        term: Term<'_>,
        settings: &Settings,
    ) -> Result<Language, Failure> {
        if let (Operation::Leaf(language), None) = (&term.operation, &settings.alphabet) {
            return Ok(Language::clone(language));
        }
        let mut leaves = Vec::new();
        collect_leaves(&term, &mut leaves);
        let mut domain = leaves[0].1.domain();
        for (place, leaf) in &leaves {
            domain = domain.join(&leaf.domain()).map_err(|error| place.failed(&error))?;
        }
        let own_symbols = if let Some((listed, symbols)) = &settings.alphabet {
            domain = domain.join(listed).map_err(|error| term.place.failed(&error))?;
            Some(in_domain(listed, symbols, &domain, term.place)?)
        } else {
            let own = leaves.iter().map(|(_, leaf)| {
                Some(leaf.domain().translate(leaf.own_symbols.as_ref()?, &domain))
            });
            own.collect::<Option<Vec<_>>>().map(|sets| SymbolSet::union_of(&sets))
        };
        let image = leaves.iter().find(|(_, leaf)| leaf.has_image).map(|(_, leaf)| leaf.domain());
        for (place, leaf) in leaves.iter().filter(|(_, leaf)| !leaf.has_image) {
            if let Some(warning) =
                image.as_ref().and_then(|names| misspelling(&leaf.domain(), names, place))
            {
                self.warn_once(warning, settings);
            }
        }
        let symbol_type = match image {
            Some(_) => symbol_type_beside_image(&leaves, &domain)?,
            None => common_symbol_type(&leaves, &domain)?,
        };
        let universe = Universe {
            symbols: own_symbols.clone().unwrap_or(domain.all()),
            domain,
            budget: settings.budget,
            is_open: image.is_some(),
        };
        let mut dfa = self.apply(&term, &universe)?;
        if settings.alphabet.is_some() {
            dfa = self.report.build(term.place, || {
                Dfa::any_word(&universe.domain, &universe.symbols)?
                    .intersection(&dfa, settings.budget)
            })?;
        }
        let has_wildcard = leaves.iter().any(|(_, leaf)| leaf.open.is_some());
        let may_open = has_wildcard && image.is_none() && settings.alphabet.is_none();
        let open = open_domain(&universe.domain).filter(|_| may_open).map(|domain| {
            let open = Universe { symbols: domain.all(), domain, is_open: true, ..universe };
            self.apply(&term, &open).map(Rc::new)
        });
        Ok(Language {
            has_image: image.is_some(),
            open: open.transpose()?,
            source: Source::default(),
            dfa: Some(Rc::new(dfa)),
            own_symbols,
            symbol_type,
            has_assertions: leaves.iter().any(|(_, leaf)| leaf.has_assertions),
        })
    }

    /// A claim about guards is evaluated twice, and its warnings are given the first time.
    pub(super) fn warn_once(&mut self, warning: Diagnostic, settings: &Settings) {
        if !settings.allows_warnings && self.guards != Guards::All {
            self.report.warn(warning);
        }
    }

    /// By halves, since adding a long list of words one at a time would take quadratic time.
    fn union_of(&mut self, terms: &[Term<'_>], universe: &Universe) -> Result<Dfa, Failure> {
        if let [only] = terms {
            return self.apply(only, universe);
        }
        let (front, back) = terms.split_at(terms.len() / 2);
        let (left, right) = (self.union_of(front, universe)?, self.union_of(back, universe)?);
        self.report.build(back[0].place, || left.union(&right, universe.budget))
    }

    fn apply(&mut self, term: &Term<'_>, universe: &Universe) -> Result<Dfa, Failure> {
        let Universe { domain, symbols, budget, is_open } = universe;
        let (place, budget) = (term.place, *budget);
        let mut first = match &term.operation {
            Operation::Leaf(language) => {
                let dfa = self.dfa(&mut language.clone(), place, budget)?;
                if *is_open && matches!(domain, Domain::Names(_)) {
                    return self
                        .report
                        .build(place, || admit(&language.open_or(dfa), domain, budget));
                }
                return Ok(Rc::unwrap_or_clone(dfa));
            }
            Operation::Chain(Operator::Union) => return self.union_of(&term.operands, universe),
            _ => self.apply(&term.operands[0], universe)?,
        };
        for operand in &term.operands[1..] {
            let combine = match term.operation {
                Operation::Chain(Operator::SymmetricDifference) => Dfa::symmetric_difference,
                Operation::Chain(Operator::Intersection) => Dfa::intersection,
                Operation::Chain(Operator::Difference) => Dfa::difference,
                _ => Dfa::concat,
            };
            let next = self.apply(operand, universe)?;
            first = self.report.build(operand.place, || combine(&first, &next, budget))?;
        }
        let erased = match &term.operation {
            Operation::Erase(listed) => listed
                .iter()
                .map(|literal| erased(literal, first.domain()))
                .collect::<Result<_, _>>()?,
            _ => Vec::new(),
        };
        self.report.build(place, || match term.operation {
            Operation::Not => first.widen(domain, budget)?.complement(symbols, budget),
            Operation::Hamming(edits) => {
                first.widen(domain, budget)?.hamming(edits, symbols, budget)
            }
            Operation::Levenshtein(edits) => {
                first.widen(domain, budget)?.levenshtein(edits, symbols, budget)
            }
            Operation::Reverse => first.reverse(budget),
            Operation::Star => first.star(budget),
            Operation::Shortest => Ok(first.shortest()),
            Operation::Power(count) => first.power(count, budget),
            Operation::Erase(_) => first.erase(&SymbolSet::union_of(&erased), budget),
            Operation::Leaf(_) | Operation::Chain(_) | Operation::Concat => Ok(first),
        })
    }
}

fn collect_leaves<'a>(term: &'a Term<'_>, leaves: &mut Vec<(&'a Place, &'a Language)>) {
    if let Operation::Leaf(language) = &term.operation {
        leaves.push((term.place, language));
    }
    term.operands.iter().for_each(|operand| collect_leaves(operand, leaves));
}

/// Operands over a caller's type must agree on it. Others share an enum if one has all the names.
fn common_symbol_type(
    leaves: &[(&Place, &Language)],
    domain: &Domain,
) -> Result<SymbolType, Diagnostic> {
    let caller = |leaf: &Language| leaf.symbol_type.callers_type().cloned();
    let names = |leaf: &Language| leaf.domain().all().len();
    let has_wildcard = |leaf: &Language| {
        let others = leaf.domain().symbol(crate::machine::OTHER_VARIANTS);
        others.zip(leaf.own_symbols.as_ref()).is_some_and(|(others, own)| own.contains(others))
    };
    for (place, leaf) in leaves {
        if caller(leaf) != caller(leaves[0].1) {
            return Err(different_types(place));
        }
        // Its `_` stood for variants that another operand now names.
        if caller(leaf).is_some() && has_wildcard(leaf) && names(leaf) < domain.all().len() {
            return Err(place.error(
                "this table's `_` covers variants that another operand names",
                "name the same variants in both tables",
            ));
        }
    }
    let fitting =
        leaves.iter().find(|(_, leaf)| caller(leaf).is_some() || leaf.domain() == *domain);
    Ok(fitting.map_or(SymbolType::Own, |(_, leaf)| leaf.symbol_type.clone()))
}

/// Beside an image, operands are matched by name, so any caller's type among them serves for all.
fn symbol_type_beside_image(
    leaves: &[(&Place, &Language)],
    domain: &Domain,
) -> Result<SymbolType, Diagnostic> {
    let mut typed = leaves.iter().filter(|(_, leaf)| leaf.symbol_type.callers_type().is_some());
    let Some((_, first)) = typed.next() else { return common_symbol_type(leaves, domain) };
    match typed
        .find(|(_, leaf)| leaf.symbol_type.callers_type() != first.symbol_type.callers_type())
    {
        Some((place, _)) => Err(different_types(place)),
        None => Ok(first.symbol_type.clone()),
    }
}

fn different_types(place: &Place) -> Diagnostic {
    place.error("these machines read different types", "give them the same `input`")
}

fn in_domain(
    listed: &Domain,
    symbols: &SymbolSet,
    domain: &Domain,
    place: &Place,
) -> Result<SymbolSet, Diagnostic> {
    let translated = listed.translate(symbols, domain);
    if !domain.is_string() || translated != *symbols {
        return Err(place.error(
            format!("these are not symbols of a machine over {domain}"),
            "list characters as \"…\", bytes as b\"…\", and events by name",
        ));
    }
    Ok(translated)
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
