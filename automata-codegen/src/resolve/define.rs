//! From a definition to a named [`Machine`].

use std::rc::Rc;

use automata_core::{Budget, Domain, Regex, Searcher, Table, TableKind};
use proc_macro2::TokenStream;
use quote::format_ident;

use super::attributes::Settings;
use super::language::Language;
use super::operand::{Operation, Term};
use super::{Binding, Failure, Resolver, table, transducer};
use crate::diagnostic::{Place, quoted};
use crate::machine::{Body, Header, Machine, RecognizerBody, Source, Spelling, TransducerBody};
use crate::spec::ast::{Definition, Expression, Name, TableBody};
use crate::{names, spec};

/// The table that code is generated from is dense, so its size needs a limit of its own.
const CELLS_PER_STATE: usize = 64;
const LONGEST_LISTING: usize = 64;

/// A machine before it has a name.
struct Built {
    body: Body,
    source: Source,
    binding: Binding,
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
                expression.to_string().lines().take(LONGEST_LISTING).map(String::from).collect()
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
        self.add(name, visibility, built, listing, settings);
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
        self.add(name, quote::quote!(pub), built, Vec::new(), settings);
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
                "`keep_states` needs a `dfa`, `mealy` or `moore` table",
            ));
        }
        table
    }

    fn search(&mut self, expression: &Expression, settings: &Settings) -> Result<Built, Failure> {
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

    fn add(
        &mut self,
        name: &Name,
        visibility: TokenStream,
        built: Option<Built>,
        mut listing: Vec<String>,
        settings: Settings,
    ) {
        let Some(Built { body, source, mut binding }) = built else { return };
        if let Some(table) = &source.table {
            listing.extend(spec::write::body(table).take(LONGEST_LISTING + 1));
        }
        if listing.len() > LONGEST_LISTING {
            listing.splice(LONGEST_LISTING.., ["…".into()]);
        }
        let mut ident = names::identifier(&name.text);
        ident.set_span(name.place.span());
        let header = Header {
            name: ident,
            visibility,
            passed: settings.passed,
            backend: settings.backend,
            listing,
        };
        let mut machine = Machine { header, body, source, budget: settings.budget };
        share_enums(&mut machine, &mut binding, settings.is_conditional);
        if self.bind(name, binding, settings.is_conditional)
            && self.claim_names(name, &machine)
            && self.fits(name, &machine)
        {
            self.machines.push(machine);
        }
    }

    fn claim_names(&mut self, name: &Name, machine: &Machine) -> bool {
        for generated in crate::emit::type_names(machine) {
            let owner = self.generated.entry(generated.clone()).or_insert(name.text.clone());
            if *owner != name.text {
                let message = format!(
                    "{} and {} both need the name {}",
                    quoted(owner),
                    quoted(&name.text),
                    quoted(&generated)
                );
                self.report.add(name.place.error(message, "rename one"));
                return false;
            }
        }
        true
    }

    fn fits(&mut self, name: &Name, machine: &Machine) -> bool {
        let (states, classes) = machine.dimensions();
        let limit = machine.budget.max_states().max(Budget::DEFAULT_STATES) * CELLS_PER_STATE;
        if states * classes > limit {
            let message = format!(
                "the table of {states} states by {classes} classes is over the limit of {limit} cells"
            );
            self.report.add(
                name.place.error(
                    message,
                    "split the machine, or raise the budget with `#[max_states(N)]`",
                ),
            );
        }
        states * classes <= limit
    }
}

/// Lets machines made from this one use its enums, and has it use an earlier one's where it may.
fn share_enums(machine: &mut Machine, binding: &mut Binding, is_conditional: bool) {
    let header = &machine.header;
    let visibility = header.visibility.to_string();
    let wants_its_own = !header.passed.derives.is_empty() || !header.passed.on_enums.is_empty();
    let settle = |own: &mut Spelling, domain: &Domain, suffix: &str| {
        if matches!(own, Spelling::Shared { visibility: theirs, .. } if wants_its_own || (theirs != "pub" && *theirs != visibility))
        {
            *own = Spelling::Own;
        }
        let name = format_ident!("{}{suffix}", header.name);
        if own.generates_enum(domain) && !is_conditional {
            Spelling::Shared { name, visibility: visibility.clone() }
        } else {
            own.clone()
        }
    };
    match (&mut machine.body, binding) {
        (Body::Recognizer(body), Binding::Language(language)) => {
            language.spelling = settle(&mut body.input, body.dfa.domain(), "Input")
        }
        (Body::Transducer(body), Binding::Transducer(offered, _)) => {
            offered.input = settle(&mut body.input, body.transducer.automaton().domain(), "Input");
            offered.output = settle(&mut body.output, body.transducer.outputs(), "Output");
        }
        _ => {}
    }
}
