//! From a definition to a named [`Machine`].

use std::rc::Rc;

use automata_core::{Budget, Regex, Searcher, Table, TableKind};
use proc_macro2::TokenStream;

use super::attributes::Settings;
use super::language::Language;
use super::operand::{Operation, Term};
use super::{Binding, Failure, Resolver, table, transducer};
use crate::diagnostic::Place;
use crate::machine::{Body, RecognizerBody, Source, Spelling, TransducerBody};
use crate::spec::ast::{Definition, Expression, Name, TableBody};

/// A machine before it has a name.
pub(super) struct Built {
    pub(super) body: Body,
    pub(super) source: Source,
    pub(super) binding: Binding,
}

impl Resolver {
    pub(super) fn define(
        &mut self,
        name: &Name,
        visibility: TokenStream,
        definition: &Definition,
        settings: Settings,
    ) {
        let built = match definition {
            Definition::Recognizer(expression) => self
                .language(expression, &settings)
                .and_then(|language| self.recognizer(language, expression.place(), &settings)),
            Definition::Transducer(kind, expression) => {
                self.transducer(expression, &settings).and_then(|(body, source)| {
                    let mismatch = transducer::check_kind(*kind, &body, expression.place());
                    self.recover(mismatch);
                    if let (Some(table), Some(place)) = (&source.table, &settings.keep_states)
                        && !(body.is_partial || settings.is_partial)
                    {
                        let covered = transducer::check_no_gaps(table, &body.input, place);
                        self.recover(covered);
                    }
                    self.finish_transducer(body, source, &settings)
                })
            }
            Definition::Table(kind, body) => self.table(name, *kind, body, &settings),
            Definition::Search(expression) => self.search(expression, &settings),
            Definition::Lexer(rules) => {
                let built = |body| Built {
                    body: Body::Lexer(body),
                    source: Source::default(),
                    binding: Binding::Lexer,
                };
                self.lexer(&name.place, rules, &settings).map(built).ok_or(Failure(None))
            }
        };
        let built = self.recover(built).or_else(|| self.stand_in(definition, &name.place));
        let listing = match definition {
            Definition::Recognizer(expression)
            | Definition::Transducer(_, expression)
            | Definition::Search(expression) => {
                expression.to_string().lines().map(String::from).collect()
            }
            Definition::Table(..) => Vec::new(),
            Definition::Lexer(rules) => {
                let head = |name: &Option<Name>| {
                    name.as_ref().map_or("skip".into(), |name| format!("{} =", name.text))
                };
                rules
                    .iter()
                    .map(|rule| format!("{} {};", head(&rule.name), rule.language))
                    .collect()
            }
        };
        self.register(name, visibility, built, listing, settings);
    }

    /// Adds a public machine for a table from outside any spec.
    #[cfg(feature = "builder")]
    pub(crate) fn define_table(&mut self, name: &Name, table: Table) {
        let budget = self.budget;
        let settings = Settings { budget, ..Settings::default() };
        let built = if table.kind.is_transducer() {
            self.loaded_transducer(table, &name.place, budget)
                .and_then(|(body, source)| self.finish_transducer(body, source, &settings))
        } else {
            self.table_language(Rc::new(table), Spelling::Own, &name.place, budget)
                .and_then(|language| self.recognizer(language, &name.place, &settings))
        };
        let built = self.recover(built);
        self.register(name, quote::quote!(pub), built, Vec::new(), settings);
    }

    fn table(
        &mut self,
        name: &Name,
        kind: TableKind,
        body: &TableBody,
        settings: &Settings,
    ) -> Result<Built, Failure> {
        let faults = self.report.faults.len();
        let (table, [input, output]) = table::build(name, kind, body, settings, &mut self.report);
        let is_sound = !body.is_damaged && self.report.faults.len() == faults;
        let place = &name.place;
        let built = if kind.is_transducer() {
            let (body, source) = self.table_transducer(
                table,
                [input, output],
                settings.is_partial,
                place,
                settings.budget,
            )?;
            self.finish_transducer(body, source, settings)?
        } else {
            let leaf = Operation::Leaf(self.table_language(
                Rc::new(table),
                input,
                place,
                settings.budget,
            )?);
            let language =
                self.evaluate(Term { place, operation: leaf, operands: Vec::new() }, settings)?;
            self.recognizer(language, place, settings)?
        };
        Ok(if is_sound { built } else { Built { binding: Binding::Broken, ..built } })
    }

    fn recognizer(
        &mut self,
        mut language: Language,
        place: &Place,
        settings: &Settings,
    ) -> Result<Built, Failure> {
        let mut body = RecognizerBody {
            dfa: self.dfa(&mut language, place, settings.budget)?,
            input: language.spelling.clone(),
            state_names: None,
        };
        if let Some(table) = self.kept_table(&language.source, settings) {
            body.dfa = Rc::new(self.build(place, || table.to_unminimized_dfa(settings.budget))?);
            body.state_names = Some(table.rows.iter().map(|row| row.name.clone()).collect());
        }
        Ok(Built {
            body: Body::Recognizer(body),
            source: language.source.clone(),
            binding: Binding::Language(language),
        })
    }

    fn finish_transducer(
        &mut self,
        mut body: TransducerBody,
        source: Source,
        settings: &Settings,
    ) -> Result<Built, Failure> {
        body.is_partial |= settings.is_partial;
        let binding = Binding::Transducer(body.clone(), source.clone());
        if let (Some(table), Some(place)) =
            (self.kept_table(&source, settings), &settings.keep_states)
        {
            body.transducer = Rc::new(self.build(place, || table.to_transducer(settings.budget))?);
            body.state_names = Some(table.rows.iter().map(|row| row.name.clone()).collect());
        }
        Ok(Built { body: Body::Transducer(body), source, binding })
    }

    /// The table whose states `#[keep_states]` asks for.
    fn kept_table(&mut self, source: &Source, settings: &Settings) -> Option<Rc<Table>> {
        let place = settings.keep_states.as_ref()?;
        let table = source
            .table
            .clone()
            .filter(|table| !matches!(table.kind, TableKind::Nfa | TableKind::TwoWay));
        if table.is_none() {
            self.report.add(place.error(
                "this machine has no named states to keep",
                "`keep_states` needs a `dfa`, `mealy` or `moore` table, with no `alphabet`",
            ));
        }
        table
    }

    fn search(&mut self, expression: &Expression, settings: &Settings) -> Result<Built, Failure> {
        if settings.alphabet.is_some() && matches!(expression, Expression::Literal(_)) {
            let remedy = "it would lose the pattern's anchors and preferences, so write the symbols into the pattern";
            return Err(expression
                .place()
                .error("`alphabet` does not apply to a search for one pattern", remedy)
                .into());
        }
        let language = self.language(expression, settings)?;
        let regex = language.to_regex(expression.place())?;
        let searcher = self.build(expression.place(), || Searcher::new(&regex, settings.budget))?;
        Ok(Built {
            body: Body::Search(searcher),
            source: Source { regex: Some(regex), table: None },
            binding: Binding::Language(language),
        })
    }

    /// A machine with the methods that `definition` would have had.
    fn stand_in(&mut self, definition: &Definition, place: &Place) -> Option<Built> {
        let (budget, anything) = (Budget::default(), Regex::literal("").ok()?);
        let body = match definition {
            Definition::Search(_) => Body::Search(Searcher::new(&anything, budget).ok()?),
            Definition::Transducer(kind, _) | Definition::Table(kind, _)
                if kind.is_transducer() =>
            {
                let detector =
                    automata_core::Transducer::detector(&anything.to_dfa(budget).ok()?, budget)
                        .ok()?;
                let transducer = if *kind == TableKind::Moore {
                    detector.to_moore(budget).ok()?
                } else {
                    detector
                };
                Body::Transducer(
                    self.loaded_transducer(Table::from_transducer(&transducer), place, budget)
                        .ok()?
                        .0,
                )
            }
            _ => Body::Recognizer(RecognizerBody {
                dfa: Rc::new(anything.to_dfa(budget).ok()?),
                input: Spelling::Own,
                state_names: None,
            }),
        };
        Some(Built { body, source: Source::default(), binding: Binding::Broken })
    }
}
