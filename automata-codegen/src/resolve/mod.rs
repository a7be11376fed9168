//! From a syntax tree to machines: names are looked up, automata built and claims proved.
//!
//! An item with an error still gives a machine of the right shape, so that the code which uses it
//! raises no further errors.

mod attributes;
mod claim;
mod define;
mod files;
mod language;
mod lexer;
mod operand;
mod register;
mod table;
mod transducer;

use std::collections::HashMap;
use std::path::PathBuf;

use attributes::{Settings, Target};
pub(crate) use files::Folder;
use language::Language;

use crate::diagnostic::{Diagnostic, Place, Report, quoted};
use crate::machine::{Machine, Source, TransducerBody};
use crate::spec::ast::{Item, ItemKind, Name};

/// Each refusal can take seconds, so a spec full of them is not worked through to the end.
const MOST_REFUSALS: usize = 2;

#[derive(Default)]
pub(crate) struct Resolver {
    pub(crate) machines: Vec<Machine>,
    pub(crate) report: Report,
    /// What was assumed about a file, for the user to see.
    pub(crate) notes: Vec<String>,
    pub(crate) files_read: Vec<PathBuf>,
    /// The folder that paths start from.
    pub(crate) folder: Folder,
    /// For items that set none of their own.
    pub(crate) budget: automata_core::Budget,
    /// The files being read, outermost first, and those finished.
    including: Vec<PathBuf>,
    included: Vec<PathBuf>,
    scope: HashMap<String, Entry>,
    /// Each generated type's name, with the machine that it belongs to.
    generated: HashMap<String, String>,
    refusals: usize,
}

struct Entry {
    binding: Binding,
    is_conditional: bool,
}

#[derive(Clone)]
enum Binding {
    Language(Language),
    Transducer(TransducerBody, Source),
    Lexer,
    /// Defined once for each of several `#[cfg]`s.
    Ambiguous,
    /// Its error has been reported.
    Broken,
}

/// Why there is no value. A fault that has been reported already needs no second message.
struct Failure(Option<Diagnostic>);

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Failure {
        Failure(Some(diagnostic))
    }
}

impl Resolver {
    pub(crate) fn items(&mut self, items: Vec<Item>) {
        for Item { attributes, visibility, kind } in items {
            self.report.condition = attributes::condition(&attributes);
            let settings =
                Settings::read(&attributes, Target::of(&kind), self.budget, &mut self.report);
            match kind {
                ItemKind::Include(path) => self.include(&path),
                ItemKind::Assert(place, claim) => {
                    let proof = self.prove(&place, &claim, &settings);
                    self.recover(proof);
                }
                ItemKind::Let(name, expression) => {
                    let language = self.language(&expression, &settings);
                    let binding = self.recover(language).map_or(Binding::Broken, Binding::Language);
                    self.bind(&name, binding, false);
                }
                ItemKind::Machine(name, definition) => {
                    self.define(&name, visibility, &definition, settings)
                }
            }
        }
        self.report.condition = Default::default();
    }

    fn recover<T>(&mut self, result: Result<T, Failure>) -> Option<T> {
        result
            .map_err(|Failure(fault)| fault.into_iter().for_each(|fault| self.report.add(fault)))
            .ok()
    }

    /// Runs a construction that takes the budget.
    fn build<T>(
        &mut self,
        place: &Place,
        construct: impl FnOnce() -> Result<T, automata_core::Error>,
    ) -> Result<T, Failure> {
        if self.refusals >= MOST_REFUSALS {
            return Err(Failure(None));
        }
        construct().map_err(|error| {
            // An error under a `#[cfg]` may never be shown, so it cannot stand for later ones.
            let is_certain = self.report.condition.is_empty();
            self.refusals +=
                usize::from(is_certain && matches!(error, automata_core::Error::TooLarge(_)));
            place.failed(&error).into()
        })
    }

    /// Returns whether the name was free.
    fn bind(&mut self, name: &Name, binding: Binding, is_conditional: bool) -> bool {
        match self.scope.get_mut(&name.text) {
            None => _ = self.scope.insert(name.text.clone(), Entry { binding, is_conditional }),
            Some(earlier) if earlier.is_conditional && is_conditional => {
                earlier.binding = Binding::Ambiguous
            }
            Some(_) => {
                self.report.add(name.place.error(
                    format!("{} is defined twice", quoted(&name.text)),
                    "rename or remove one",
                ));
                return false;
            }
        }
        true
    }

    fn lookup(&self, name: &str, place: &Place) -> Result<&Binding, Failure> {
        let fault = match self.scope.get(name).map(|entry| &entry.binding) {
            Some(Binding::Broken) => return Err(Failure(None)),
            Some(Binding::Ambiguous) => place.error(
                format!("{} has several definitions under `#[cfg]`", quoted(name)),
                "machines are built before `cfg` is known, so give each its own name",
            ),
            Some(binding) => return Ok(binding),
            None if self.report.is_full() || self.scope.contains_key(files::LOST_NAMES) => {
                return Err(Failure(None));
            }
            None => place.error(
                format!("nothing called {} is defined before this", quoted(name)),
                crate::diagnostic::suggestion(
                    name,
                    self.scope.keys().map(String::as_str),
                    "define it earlier, as in `let name = \"…\";`",
                ),
            ),
        };
        Err(fault.into())
    }
}
