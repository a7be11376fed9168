//! From a syntax tree to machines: names are looked up, automata built and claims proved.
//!
//! An item with an error still gives a machine of the right shape, so that the code which uses it
//! raises no further errors.

mod attributes;
mod binary;
mod compose;
mod define;
mod evaluate;
mod evaluator;
mod files;
mod language;
mod lexer;
mod meaning;
mod message;
mod monitor;
mod operand;
mod parser;
mod proof;
mod registry;
mod rewrite;
mod scope;
mod table;
mod term;
mod tokens;
mod too_large;
mod transducer;
mod witness;

use std::path::{Path, PathBuf};

use automata_core::Budget;

use self::attributes::{Settings, Target};
use self::evaluator::Evaluator;
use self::files::Files;
use self::registry::Registry;
use self::scope::{Binding, Scope};
use crate::diagnostic::{Diagnostic, Place};
use crate::machine::Machine;
use crate::report::Report;
use crate::spec::item::{Item, ItemKind};
use crate::spec::parse::{self, Cursor};
use crate::spec::tokenize::tokenize;

/// Takes items in order, and hands each to the part that deals with it.
pub struct Resolver {
    files: Files,
    scope: Scope,
    registry: Registry,
    pub report: Report,
    /// For items that set none of their own.
    budget: Budget,
}

/// All that came of a spec.
pub struct Resolved {
    pub machines: Vec<Machine>,
    pub report: Report,
    /// What was assumed about a file, for the user to see.
    pub notes: Vec<String>,
}

impl Resolver {
    /// A resolver whose paths start at `root`.
    pub fn new(root: PathBuf, budget: Budget) -> Resolver {
        Resolver {
            files: Files::new(root),
            scope: Scope::default(),
            registry: Registry::default(),
            report: Report::default(),
            budget,
        }
    }

    pub fn files_read(&self) -> &[PathBuf] {
        &self.files.read
    }

    pub fn finish(self) -> Resolved {
        Resolved { machines: self.registry.machines, report: self.report, notes: self.files.notes }
    }

    pub fn items(&mut self, items: Vec<Item>) {
        for item in items {
            self.report.condition = attributes::condition(&item.attributes);
            self.item(item);
        }
        self.report.condition = Default::default();
    }

    fn item(&mut self, Item { attributes, visibility, kind }: Item) {
        let settings =
            Settings::read(&attributes, Target::of(&kind), self.budget, &mut self.report);
        match kind {
            ItemKind::Include(path) => {
                let outcome =
                    files::path_of(&path).and_then(|file| self.read_spec_file(file, &path.place));
                self.lose_names_on(outcome);
            }
            ItemKind::Assert(place, claim) => {
                let proof = self.evaluator().prove(&place, &claim, &settings);
                self.report.ok(proof);
            }
            ItemKind::Let(name, expression) => {
                let mut language = self.evaluator().language(&expression, &settings);
                if let Some(place) = &settings.captures {
                    language = language
                        .and_then(|own| self.evaluator().lending_groups(own, place, &settings));
                }
                let binding = self.report.ok(language).map_or(Binding::Broken, Binding::Language);
                let bound = self.scope.bind(&name, binding, false);
                self.report.ok(bound);
            }
            ItemKind::Machine(name, definition) => {
                if let Some(built) = self.evaluator().define(&name, &definition, &settings) {
                    let added =
                        self.registry.add(&name, visibility, built, settings, &mut self.scope);
                    self.report.ok(added);
                }
            }
        }
    }

    fn evaluator(&mut self) -> Evaluator<'_> {
        Evaluator::new(&self.scope, &mut self.files, &mut self.report)
    }

    /// Resolves the items of a spec file, unless it has been read before.
    pub fn read_spec_file(&mut self, path: &Path, named_at: &Place) -> Result<(), Diagnostic> {
        if let Some((text, start)) = self.files.enter_spec(path, named_at)? {
            self.spec_text(&text, &start);
            self.files.leave_spec();
        }
        Ok(())
    }

    pub fn spec_text(&mut self, text: &str, start: &Place) {
        let outcome = tokenize(text, start.clone()).map(|tokens| {
            let items = parse::items(Cursor::new(&tokens, start), &mut self.report);
            self.items(items);
        });
        self.lose_names_on(outcome);
    }

    fn lose_names_on(&mut self, outcome: Result<(), Diagnostic>) {
        self.scope.has_lost_names |= self.report.ok(outcome).is_none();
    }
}

/// Tables from outside any spec.
#[cfg(feature = "builder")]
mod outside {
    use automata_core::Table;
    use automata_core::files::Options;

    use super::{Diagnostic, Path, Place, Resolver, Settings};
    use crate::interface::rust::Visibility;
    use crate::interface::token::Name;

    impl Resolver {
        pub fn read_table_file(
            &mut self,
            path: &Path,
            options: &Options,
            named_at: &Place,
        ) -> Result<Table, Diagnostic> {
            self.files.read_table_file(path, options, named_at)
        }

        /// Adds a public machine for a table.
        pub fn define_table(&mut self, name: &Name, table: Table) {
            let settings = Settings { budget: self.budget, ..Settings::default() };
            let built = self.evaluator().outside_table(table, &name.place, &settings);
            if let Some(built) = self.report.ok(built) {
                let added =
                    self.registry.add(name, Visibility::public(), built, settings, &mut self.scope);
                self.report.ok(added);
            }
        }
    }
}
