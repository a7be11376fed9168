//! The value of a language expression.

use std::rc::Rc;

use automata_core::{Budget, Dfa, Domain, Regex, SymbolSet, Table};

use crate::diagnostic::Place;
use crate::machine::{Source, SymbolType};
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
    /// Its [open form](super::monitor), if it is over its own names and has a `_`.
    pub(super) open: Option<Rc<Dfa>>,
}

impl Language {
    pub(super) fn of_regex(regex: Regex) -> Language {
        Language {
            has_assertions: !regex.tree().looks.is_empty(),
            source: Source { regex: Some(regex), table: None },
            dfa: None,
            own_symbols: None,
            symbol_type: SymbolType::Own,
            has_image: false,
            open: None,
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
            source: Source { regex: None, table: Some(table) },
            symbol_type,
            has_assertions: false,
            has_image: false,
            open: None,
        })
    }

    pub(super) fn domain(&self) -> Domain {
        let of_pattern = || self.source.regex.as_ref().map_or(Domain::Text, Regex::domain);
        self.dfa.as_ref().map_or_else(of_pattern, |dfa| dfa.domain().clone())
    }

    /// The machine to set beside a transducer. One over a caller's type is open as it is.
    pub(super) fn open_or(&self, closed: Rc<Dfa>) -> Rc<Dfa> {
        self.open.clone().unwrap_or(closed)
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
