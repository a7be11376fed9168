//! The route of `build.rs` and the command: files and text in, machines and source out.

use std::path::{Path, PathBuf};

use automata_core::files::{Format, Options};
use automata_core::{Budget, Table};
use automata_engine::plan::Route;
use automata_spec::diagnostic::{Place, quoted};
use automata_spec::interface::rust::Visibility;
use automata_spec::interface::token::Name;
use automata_spec::machine::Machine;
use automata_spec::names;
use automata_spec::resolve::{Resolved, Resolver};
use automata_spec::spec::ast::{Attribute, Expression, Literal, Value};
use automata_spec::spec::item::{Definition, Item, ItemKind};
use automata_spec::spec::parse::{self, Cursor};
use automata_spec::spec::tokenize::tokenize;
use proc_macro2::Span;

use crate::{Error, emit, plan};

/// Inputs that share one scope.
pub struct Compilation {
    resolver: Resolver,
    inputs: usize,
}

impl Default for Compilation {
    fn default() -> Compilation {
        Compilation::with_budget(Budget::default())
    }
}

/// What a [`Compilation`] gives.
pub struct Compiled {
    /// The machines, in the order of their definitions.
    pub machines: Vec<Machine>,
    /// What was assumed about a file, for the user to see.
    pub notes: Vec<String>,
    /// What is likely to be a mistake, each with its place and a remedy.
    pub warnings: Vec<String>,
}

impl Compilation {
    /// A compilation whose machines take `budget` unless they set their own.
    pub fn with_budget(budget: Budget) -> Compilation {
        Compilation { resolver: Resolver::new(PathBuf::new(), budget), inputs: 0 }
    }

    /// A place for the next input, which comes after all those of the earlier ones.
    fn next_input(&mut self) -> Place {
        self.inputs += 1;
        Place::Macro(Span::call_site(), self.inputs)
    }

    /// Adds a table file as a machine named after it, or else all of a spec file.
    pub fn file(&mut self, path: &Path, options: &Options) {
        let input = self.next_input();
        let place = input.file_start(path);
        let outcome = if Format::of(path).is_some() {
            let text = names::type_name(&path.file_stem().unwrap_or_default().to_string_lossy());
            let table = self.resolver.read_table_file(path, options, &input);
            table.map(|table| self.resolver.define_table(&Name { text, place }, table))
        } else {
            self.resolver.read_spec_file(path, &input)
        };
        self.resolver.report.ok(outcome);
    }

    /// Adds the text of a spec.
    pub fn spec(&mut self, text: &str) {
        let start = self.next_input().file_start("<spec>");
        self.resolver.spec_text(text, &start);
    }

    /// Adds a public recognizer for a regex.
    pub fn regex(&mut self, name: &str, pattern: &str) {
        let place = self.next_input().file_start("<regex>");
        let literal = Literal { value: Value::Text(pattern.into()), text: pattern.into(), place };
        self.recognizer(name, Vec::new(), Expression::Literal(literal));
    }

    /// Adds a public recognizer for what `dfa!` takes.
    pub fn language(&mut self, name: &str, text: &str) {
        let place = self.next_input().file_start("<language>");
        if let Some(tokens) = self.resolver.report.ok(tokenize(text, place.clone())) {
            let (attributes, expression) =
                parse::lone_expression(Cursor::new(&tokens, &place), &mut self.resolver.report);
            self.recognizer(name, attributes, expression);
        }
    }

    /// Adds a public machine for a table.
    pub fn table(&mut self, name: &str, table: Table) {
        if let Some(name) = self.name(name) {
            self.resolver.define_table(&name, table);
        }
    }

    fn recognizer(&mut self, name: &str, attributes: Vec<Attribute>, language: Expression) {
        if let Some(name) = self.name(name) {
            let kind = ItemKind::Machine(name, Definition::Recognizer(language));
            self.resolver.items(vec![Item { attributes, visibility: Visibility::public(), kind }]);
        }
    }

    fn name(&mut self, name: &str) -> Option<Name> {
        let place = self.next_input();
        let checked = check_name(name)
            .map_err(|message| place.error(message, "use a Rust identifier, such as `Ipv4`"));
        self.resolver.report.ok(checked).map(|()| Name { text: name.into(), place })
    }

    /// Every file that was read.
    pub fn files_read(&self) -> &[PathBuf] {
        self.resolver.files_read()
    }

    /// The machines, or every fault found.
    pub fn finish(self) -> Result<Compiled, Error> {
        let Resolved { machines, notes, report } = self.resolver.finish();
        if report.count() > 0 {
            return Err(Error::of(report.entries().iter().map(|entry| &entry.diagnostic)));
        }
        let warnings = report.warnings().iter().map(|entry| entry.diagnostic.to_string()).collect();
        Ok(Compiled { machines, notes, warnings })
    }
}

/// Whether `name` can name a machine.
pub fn check_name(name: &str) -> Result<(), String> {
    if names::can_be_raw(name) {
        Ok(())
    } else {
        Err(format!("{} cannot name a machine", quoted(name)))
    }
}

/// Formatted, standalone Rust for `machines`.
pub fn to_source(machines: &[Machine]) -> Result<String, Error> {
    let plans: Vec<_> = machines.iter().map(|machine| plan::plan(machine, Route::File)).collect();
    emit::file(&plans).map_err(|error| {
        let message = format!("an attribute or a type in the spec is not valid Rust: {error}");
        Error::new(message, "write it as in a Rust file")
    })
}
