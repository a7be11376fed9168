//! The value of a language expression.

use std::rc::Rc;

use automata_core::{Budget, Dfa, Domain, Regex, SymbolSet, Table};

use super::term::{Definition, Extent, Face, Term};
use crate::diagnostic::Place;
use crate::interface::symbols::SymbolType;
use crate::machine::Source;
use crate::report::{Failure, Report};

#[derive(Clone)]
pub(super) struct Language {
    pub(super) source: Source,
    /// A pattern's machine is built only when something needs it: a fragment or a search does not.
    pub(super) dfa: Option<Rc<Dfa>>,
    /// The tables' own symbols, if it is made of nothing but tables.
    pub(super) own_symbols: Option<SymbolSet>,
    pub(super) symbol_type: SymbolType,
    /// Whether a pattern in it has an anchor or a word boundary.
    pub(super) has_assertions: bool,
    /// Whether an `image` or a `preimage` is part of it.
    pub(super) has_image: bool,
    /// Its [open form](super::monitor), if it is a table over its own names that has a `_`.
    pub(super) open: Option<Rc<Dfa>>,
    pub(super) definition: Definition,
    pub(super) extent: Extent,
}

impl Language {
    pub(super) fn of_regex(regex: Regex) -> Language {
        Language {
            has_assertions: !regex.tree().looks.is_empty(),
            source: Source { regex: Some(regex), ..Source::default() },
            dfa: None,
            own_symbols: None,
            symbol_type: SymbolType::Own,
            has_image: false,
            open: None,
            definition: Definition::Fixed,
            extent: Extent::default(),
        }
    }

    pub(super) fn of_table(
        table: Rc<Table>,
        symbol_type: SymbolType,
        place: &Place,
        budget: Budget,
        report: &mut Report,
    ) -> Result<Language, Failure> {
        Ok(Language {
            dfa: Some(Rc::new(report.build(place, || table.to_dfa(budget))?)),
            own_symbols: Some(table.symbols()),
            source: Source { table: Some(table), ..Source::default() },
            symbol_type,
            has_assertions: false,
            has_image: false,
            open: None,
            definition: Definition::Fixed,
            extent: Extent::default(),
        })
    }

    pub(super) fn domain(&self) -> Domain {
        let of_pattern = || self.source.regex.as_ref().map_or(Domain::Text, Regex::domain);
        self.dfa.as_ref().map_or_else(of_pattern, |dfa| dfa.domain().clone())
    }

    pub(super) fn face(&self) -> Face {
        Face {
            domain: self.domain(),
            own_symbols: self.own_symbols.clone(),
            symbol_type: self.symbol_type.clone(),
            has_image: self.has_image,
            has_assertions: self.has_assertions,
        }
    }

    pub(super) fn defined_by(self, definition: Definition) -> Language {
        let (definition, extent) = definition.measured();
        Language { definition, extent, ..self }
    }

    /// Whether it reads names that are not those of a caller's type. Its code cannot be given any others.
    pub(super) fn has_own_names(&self) -> bool {
        matches!(self.domain(), Domain::Names(_)) && self.symbol_type.callers_type().is_none()
    }

    /// The language as a machine's name stands for it. Its `!` is settled, since its code is.
    pub(super) fn generated(self, place: &Place) -> Language {
        match self.definition {
            _ if !self.has_image && !self.has_own_names() => {
                Language { definition: Definition::Fixed, extent: Extent::default(), ..self }
            }
            Definition::Fixed | Definition::Machine(_) | Definition::TooLarge => self,
            _ => {
                let term = Rc::new(Term::leaf(place, self.clone()));
                self.defined_by(Definition::Machine(term))
            }
        }
    }

    pub(super) fn to_regex(&self, place: &Place) -> Result<Regex, Failure> {
        match (&self.source.regex, &self.dfa) {
            (Some(regex), _) => Ok(regex.clone()),
            (None, dfa) => {
                Regex::from_dfa(Rc::as_ref(dfa.as_ref().ok_or(Failure::Reported)?).clone())
                    .map_err(|error| place.failed(&error).into())
            }
        }
    }
}
