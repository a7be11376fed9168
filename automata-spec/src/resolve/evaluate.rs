//! From a language expression to its automaton, and to the type of the symbols that it reads.

use std::rc::Rc;

use automata_core::gather::Gather;
use automata_core::{Budget, Dfa, Domain, Error, SymbolSet, Table};

use super::attributes::Settings;
use super::evaluator::{Evaluator, Within};
use super::language::Language;
use super::meaning::{self, in_domain};
use super::monitor::misspelling;
use super::term::{Definition, Extent, Face, Operation, Term};
use super::too_large::{Offer, with_cause};
use crate::diagnostic::{Diagnostic, Place, quoted};
use crate::interface::symbols::{OTHER_VARIANTS, SymbolType};
use crate::machine::Source;
use crate::machine::variants::{is_other, renamed, translated};
use crate::report::Failure;
use crate::spec::ast::Expression;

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
            let offer = if self.within == Within::Other { Offer::Search } else { Offer::Narrowing };
            let dfa = built.map_err(|failure| with_cause(failure, regex, budget, offer))?;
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
        mut term: Term,
        settings: &Settings,
    ) -> Result<Language, Failure> {
        if let (Operation::Leaf(language), None) = (&term.operation, &settings.alphabet) {
            return Ok(Language::clone(language));
        }
        let face = self.prepare(&mut term, settings)?;
        let dfa = meaning::as_generated(&term, face.has_image, settings, self.report)?;
        let dfa =
            self.report.build(&term.place, || with_names_of(&term, &face, dfa, settings.budget))?;
        let own_symbols = face.own_symbols.as_ref().map(|own| face.translate(own, dfa.domain()));
        let language = Language {
            source: Source::default(),
            dfa: Some(Rc::new(dfa)),
            own_symbols,
            symbol_type: face.symbol_type,
            has_assertions: face.has_assertions,
            has_image: face.has_image,
            open: None,
            definition: Definition::Fixed,
            extent: Extent::default(),
        };
        Ok(match &settings.alphabet {
            None if term.is_open() => language.defined_by(Definition::Let(Rc::new(term))),
            Some(alphabet) if face.has_image => {
                language.defined_by(Definition::Confined(Rc::new(term), alphabet.clone()))
            }
            _ => language,
        })
    }

    /// Checks that a term's operands fit together, and builds the automata of its patterns.
    pub(super) fn prepare(
        &mut self,
        term: &mut Term,
        settings: &Settings,
    ) -> Result<Face, Failure> {
        let face = joined_face(term, settings.alphabet.as_ref())?;
        self.warn_of_misspellings(&term.faces(), settings);
        self.build_leaves(term, settings.budget)?;
        Ok(face)
    }

    pub(super) fn warn_of_misspellings(&mut self, faces: &[(&Place, Face)], settings: &Settings) {
        let Some((_, image)) = faces.iter().find(|(_, face)| face.has_image) else { return };
        for (place, monitor) in faces.iter().filter(|(_, face)| !face.has_image) {
            let warning = misspelling(&monitor.domain, &image.domain, place);
            if let Some(warning) = warning.filter(|_| !settings.allows_warnings) {
                self.report.warn(warning);
            }
        }
    }

    /// Warns of a recognizer whose one `_` cannot do for all the variants that it stands for.
    pub(super) fn warn_of_others_told_apart(
        &mut self,
        language: &Language,
        place: &Place,
        settings: &Settings,
    ) -> Result<(), Failure> {
        let (Some(rust_type), [term]) =
            (language.symbol_type.callers_type(), &language.definition.terms()[..])
        else {
            return Ok(());
        };
        let is_wanted = language.has_image && !settings.allows_warnings;
        if is_wanted && meaning::tells_others_apart(term, settings, self.report)? {
            let message = format!(
                "this is right only if {} has at most one variant that no table names, since it cannot tell two such apart",
                quoted(&rust_type.text)
            );
            self.report
                .warn(place.error(message, "name each variant that is echoed twice in an arm"));
        }
        Ok(())
    }

    fn build_leaves(&mut self, term: &mut Term, budget: Budget) -> Result<(), Failure> {
        if let Operation::Leaf(language) = &mut term.operation {
            self.dfa(language, &term.place, budget)?;
        }
        term.operands.iter_mut().try_for_each(|operand| self.build_leaves(operand, budget))
    }
}

/// What a whole term shows, as its operands do. They must fit together.
pub(super) fn joined_face(
    term: &Term,
    alphabet: Option<&(Domain, SymbolSet)>,
) -> Result<Face, Diagnostic> {
    let faces = term.faces();
    let mut domain = faces[0].1.domain.clone();
    for (place, face) in &faces {
        domain = domain.join(&face.domain).map_err(|error| place.failed(&error))?;
    }
    let own_symbols = if let Some((listed, symbols)) = alphabet {
        domain = domain.join(listed).map_err(|error| term.place.failed(&error))?;
        Some(in_domain(listed, symbols, &domain, &term.place)?)
    } else {
        let own =
            faces.iter().map(|(_, face)| Some(face.translate(face.own_symbols.as_ref()?, &domain)));
        own.collect::<Option<Vec<_>>>().map(|sets| SymbolSet::union_of(&sets))
    };
    let has_image = faces.iter().any(|(_, face)| face.has_image);
    Ok(Face {
        symbol_type: common_symbol_type(&faces, &domain, has_image)?,
        has_assertions: faces.iter().any(|(_, face)| face.has_assertions),
        domain,
        own_symbols,
        has_image,
    })
}

impl Face {
    /// Some of its symbols in a wider domain. A caller's `_` takes the names that are new there.
    pub(super) fn translate(&self, symbols: &SymbolSet, wider: &Domain) -> SymbolSet {
        let wildcard = self.symbol_type.callers_type().and(self.domain.symbol(OTHER_VARIANTS));
        translated(symbols, &self.domain, wider, wildcard)
    }
}

/// Operands over a caller's type must agree on it. Beside an image they are matched by name, so the
/// others need not have it. With no such type, they share an enum if one of them has all the names.
fn common_symbol_type(
    faces: &[(&Place, Face)],
    domain: &Domain,
    has_image: bool,
) -> Result<SymbolType, Diagnostic> {
    let is_typed = |face: &Face| face.symbol_type.callers_type().is_some();
    let bound = faces.iter().filter(|(_, face)| !has_image || is_typed(face)).collect_vec();
    let differs =
        |face: &Face| face.symbol_type.callers_type() != bound[0].1.symbol_type.callers_type();
    if let Some((place, _)) = bound.iter().find(|(_, face)| differs(face)) {
        return Err(
            place.error("these machines read different types", "give them the same `input`")
        );
    }
    let typed = faces.iter().find(|(_, face)| is_typed(face));
    let fitting = typed.or_else(|| faces.iter().find(|(_, face)| face.domain == *domain));
    Ok(fitting.map_or(SymbolType::Own, |(_, face)| face.symbol_type.clone()))
}

/// A term is worked out over all the names that meet in it, on both sides of its transducers. A
/// generated enum has only those of its operands, and any others that its words need.
///
/// Over a caller's type, a name that is left out does as `_` does. So a name from another table stays
/// only if it does not, and rustc then checks that it is a variant.
fn with_names_of(term: &Term, face: &Face, dfa: Dfa, budget: Budget) -> Result<Dfa, Error> {
    let all = dfa.domain();
    if !matches!(all, Domain::Names(_)) {
        return Ok(dfa);
    }
    let table = Table::from_dfa(&dfa);
    let (mut names, mut needed) = (face.domain.clone(), table.symbols());
    if face.symbol_type.callers_type().is_some() {
        let faces = term.faces();
        let mut typed = faces.iter().filter(|(_, face)| face.symbol_type.callers_type().is_some());
        let no_names = Domain::names(Vec::<String>::new());
        names = typed.try_fold(no_names, |names, (_, face)| names.join(&face.domain))?;
        let others = all.symbol(OTHER_VARIANTS).and_then(|others| dfa.alphabet().class_of(others));
        needed = others.map_or(needed, |class| all.all().minus(dfa.alphabet().members(class)));
    }
    let needed = needed.iter().map(|symbol| all.name(symbol)).filter(|name| !is_other(name));
    let names = names.join(&Domain::names(needed))?;
    if names == *all { Ok(dfa) } else { renamed(&table, &names, None).to_dfa(budget) }
}
