//! From a definition to a machine that has no name yet.

use std::rc::Rc;
use std::sync::Arc;

use automata_core::gather::Gather;
use automata_core::runnable::{Backend, Captures, Matcher, Tagging};
use automata_core::syntax::Groups;
use automata_core::{Budget, Regex, Searcher, Table, TableKind};

use super::attributes::Settings;
use super::evaluator::Evaluator;
use super::language::Language;
use super::scope::Binding;
use super::term::Term;
use super::too_large::{Offer, with_cause};
use super::{table, transducer};
use crate::diagnostic::Place;
use crate::interface::symbols::SymbolType;
use crate::interface::token::Name;
use crate::machine::{
    Body, Logic, RecognizerBody, RewriteBody, SearchBody, Source, Statechart, TransducerBody,
};
use crate::report::Failure;
use crate::spec::ast::Expression;
use crate::spec::item::{Definition, Replacement};
use crate::spec::table::TableBody;

pub(super) struct Built {
    pub(super) body: Body,
    pub(super) source: Source,
    pub(super) captures: Option<Captures>,
    pub(super) binding: Binding,
    /// The expression or the rules as written, for the docs.
    pub(super) listing: Vec<String>,
}

impl Built {
    fn new(body: Body, source: Source, binding: Binding) -> Built {
        Built { body, source, captures: None, binding, listing: Vec::new() }
    }

    fn of_rewrite(body: RewriteBody) -> Built {
        let binding = Binding::Rewrite(body.pipeline.clone());
        Built::new(Body::Rewrite(body), Source::default(), binding)
    }
}

fn listing(definition: &Definition) -> Vec<String> {
    match definition {
        Definition::Recognizer(expression)
        | Definition::Transducer(_, expression)
        | Definition::Rewrite(expression)
        | Definition::Search(expression) => {
            expression.to_string().lines().map(String::from).collect_vec()
        }
        Definition::Table(..) => Vec::new(),
        Definition::RewriteRules(rules) => {
            let line = |rule: &Replacement| {
                Some(format!("{} => {};", rule.language, rule.text.as_ref()?.text))
            };
            rules.iter().filter_map(line).collect_vec()
        }
        Definition::Lexer(lexer) => lexer.listing(),
        Definition::Parser(parser) => parser.listing(),
    }
}

fn first_guard(language: &Language) -> Option<Arc<str>> {
    let mut transfers = language.definition.terms().into_iter().flat_map(Term::transfers);
    transfers.find_map(|transfer| transfer.pipeline.guards().next().cloned())
}

impl Evaluator<'_> {
    /// The machine, or after an error one that stands in for it.
    pub(super) fn define(
        &mut self,
        name: &Name,
        definition: &Definition,
        settings: &Settings,
    ) -> Option<Built> {
        let built = match definition {
            Definition::Recognizer(expression) => self
                .language(expression, settings)
                .and_then(|language| self.recognizer(language, expression.place(), settings)),
            Definition::Transducer(kind, expression) => {
                self.derived_transducer(*kind, expression, settings)
            }
            Definition::Table(kind, body) => self.table(name, *kind, body, settings),
            Definition::Search(expression) => self.search(expression, settings),
            Definition::RewriteRules(rules) => {
                self.rewrite_rules(name, rules, settings).map(Built::of_rewrite)
            }
            Definition::Rewrite(expression) => {
                self.rewrite_of(expression, settings).map(Built::of_rewrite)
            }
            Definition::Lexer(rules) => self
                .lexer(&name.place, rules, settings)
                .map(|body| Built::new(Body::Lexer(body), Source::default(), Binding::Opaque))
                .ok_or(Failure::Reported),
            Definition::Parser(rules) => self
                .parser(&name.place, rules, settings)
                .map(|body| Built::new(Body::Parser(body), Source::default(), Binding::Opaque))
                .ok_or(Failure::Reported),
        };
        let built = self.report.ok(built).or_else(|| self.stand_in(definition, &name.place))?;
        let captures = settings
            .captures
            .as_ref()
            .and_then(|place| self.captures(&built, definition, place, settings));
        Some(Built { captures, listing: listing(definition), ..built })
    }

    /// The groups of a machine, or after an error those of its stand-in.
    fn captures(
        &mut self,
        built: &Built,
        definition: &Definition,
        place: &Place,
        settings: &Settings,
    ) -> Option<Captures> {
        self.warn_of_lost_group(built.source.regex.as_ref(), place, settings);
        let mut groups = built.source.regex.as_ref().and_then(Regex::groups);
        if let Body::Recognizer(_) = built.body {
            groups = groups.map(Groups::anchored);
        }
        let captures = match (groups, definition) {
            (Some(groups), Definition::Search(pattern) | Definition::Recognizer(pattern)) => {
                self.report.build_runnable(pattern.place(), || {
                    Captures::new(groups, settings.backend, settings.budget)
                })
            }
            _ if matches!(built.binding, Binding::Broken) => Err(Failure::Reported),
            _ => Err(has_no_groups(place, settings)),
        };
        self.report.ok(captures).or_else(|| {
            let groups = Regex::new("").ok()?.groups()?;
            built.body.reads_strings().then_some(Captures { groups, tagging: Tagging::None })
        })
    }

    /// A fragment under `#[captures]`, which stands at `place`.
    pub(super) fn lending_groups(
        &mut self,
        mut language: Language,
        place: &Place,
        settings: &Settings,
    ) -> Result<Language, Failure> {
        self.warn_of_lost_group(language.source.regex.as_ref(), place, settings);
        let lender = language.source.regex.as_ref().and_then(Regex::lending_groups);
        language.source.regex = Some(lender.ok_or_else(|| has_no_groups(place, settings))?);
        Ok(language)
    }

    fn warn_of_lost_group(&mut self, pattern: Option<&Regex>, place: &Place, settings: &Settings) {
        if let Some(lost) =
            pattern.and_then(Regex::lost_group).filter(|_| !settings.allows_warnings)
        {
            let (message, remedy) = lost.warning();
            self.report.warn(place.error(message, remedy));
        }
    }

    fn derived_transducer(
        &mut self,
        kind: TableKind,
        expression: &Expression,
        settings: &Settings,
    ) -> Result<Built, Failure> {
        let (body, source) = match self.is_composed(expression) {
            true => (self.composed_table(expression, kind, settings)?, Source::default()),
            false => self.transducer(expression, settings)?,
        };
        transducer::plain(&body, expression.place())?;
        self.report.ok(transducer::check_kind(kind, &body, expression.place()));
        if let (Some(table), Some(place)) = (&source.table, &settings.keep_states)
            && !(body.is_partial || settings.is_partial)
        {
            self.report.ok(transducer::check_no_gaps(table, &body.input, place));
        }
        self.finish_transducer(body, source, settings)
    }

    /// The machine for a table from outside any spec.
    #[cfg(feature = "builder")]
    pub(super) fn outside_table(
        &mut self,
        table: Table,
        place: &Place,
        settings: &Settings,
    ) -> Result<Built, Failure> {
        if table.kind.is_transducer() {
            let (body, source) = self.loaded_transducer(table, place, settings.budget)?;
            return self.finish_transducer(body, source, settings);
        }
        let language = Language::of_table(
            Rc::new(table),
            SymbolType::Own,
            place,
            settings.budget,
            self.report,
        )?;
        self.recognizer(language, place, settings)
    }

    fn table(
        &mut self,
        name: &Name,
        kind: TableKind,
        body: &Rc<TableBody>,
        settings: &Settings,
    ) -> Result<Built, Failure> {
        let faults = self.report.count();
        let table::Resolved { table, symbol_types: [input, output], code, homes } =
            table::build(name, kind, body, settings, self.report);
        let is_sound = !body.is_damaged && self.report.count() == faults;
        if is_sound && !settings.allows_warnings {
            table::misleading::warnings(body, self.scope)
                .into_iter()
                .for_each(|warning| self.report.warn(warning));
        }
        let place = &name.place;
        let statechart = body
            .is_statechart()
            .then(|| Rc::new(Statechart { kind, written: Rc::clone(body), homes }));
        let built = if kind.is_transducer() {
            let logic = match code {
                Some(code) => self.guarded_logic(&table, code, place, settings)?,
                None => self.plain_logic(&table, place, settings.budget)?,
            };
            let (body, source) =
                transducer::of_table(table, logic, [input, output], settings.is_partial);
            self.finish_transducer(body, Source { statechart, ..source }, settings)?
        } else {
            let mut own =
                Language::of_table(Rc::new(table), input, place, settings.budget, self.report)?;
            own.source.statechart = statechart;
            if let Some(open) =
                is_sound.then(|| table::build_open(name, kind, body, settings)).flatten()
            {
                own.open =
                    Some(Rc::new(self.report.build(place, || open.to_dfa(settings.budget))?));
            }
            let language = self.evaluate(Term::leaf(place, own), settings)?;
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
        self.warn_of_others_told_apart(&language, place, settings)?;
        let mut body = RecognizerBody {
            dfa: self.dfa(&mut language, place, settings.budget)?,
            input: language.symbol_type.clone(),
            state_names: None,
            guard: first_guard(&language),
        };
        if let Some(table) = self.kept_table(&language.source, settings) {
            body.dfa =
                Rc::new(self.report.build(place, || table.to_unminimized_dfa(settings.budget))?);
            body.state_names = Some(table.rows.iter().map(|row| row.name.clone()).collect_vec());
        }
        let source = language.source.clone();
        Ok(Built::new(Body::Recognizer(body), source, Binding::Language(language.generated(place))))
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
            if !body.has_rust() {
                let whole = self.report.build(place, || table.to_transducer(settings.budget))?;
                body.logic = Logic::Plain(Rc::new(whole));
            }
            body.state_names = Some(table.rows.iter().map(|row| row.name.clone()).collect_vec());
        }
        Ok(Built::new(Body::Transducer(body), source, binding))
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
        let Settings { backend, budget, .. } = *settings;
        let matcher = self
            .report
            .build_runnable(expression.place(), || Matcher::new(&regex, backend, budget));
        let matcher = matcher.map_err(|failure| match backend {
            Backend::Match | Backend::Table => {
                with_cause(failure, &regex, budget, Offer::AutoBackend)
            }
            Backend::Auto | Backend::Small => failure,
        })?;
        let source = Source { regex: Some(regex.clone()), ..Source::default() };
        let body = SearchBody { regex, matcher };
        let binding = Binding::Language(language.generated(expression.place()));
        Ok(Built::new(Body::Search(body), source, binding))
    }

    /// A machine with the methods that `definition` would have had.
    fn stand_in(&mut self, definition: &Definition, place: &Place) -> Option<Built> {
        let (budget, anything) = (Budget::default(), Regex::literal("").ok()?);
        let body = match definition {
            Definition::Rewrite(_) | Definition::RewriteRules(_) => {
                Body::Rewrite(super::rewrite::stand_in()?)
            }
            Definition::Search(_) => {
                let matcher = Matcher::Dfa(Searcher::new(&anything, budget).ok()?);
                Body::Search(SearchBody { regex: anything, matcher })
            }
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
                input: SymbolType::Own,
                state_names: None,
                guard: None,
            }),
        };
        Some(Built::new(body, Source::default(), Binding::Broken))
    }
}

/// The error for `#[captures]` on a language that is not one regex.
fn has_no_groups(place: &Place, settings: &Settings) -> Failure {
    if settings.alphabet.is_some() {
        let remedy = "write the symbols into the pattern, and remove `#[alphabet]`";
        return place.error("`captures` does not go with `alphabet`", remedy).into();
    }
    let remedy =
        "write the language as one pattern, with `(?&name)` for its parts, or remove `#[captures]`";
    place.error("`captures` needs one regex, and only that has groups", remedy).into()
}
