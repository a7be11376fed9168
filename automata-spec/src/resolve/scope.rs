//! The names that a spec has defined so far.

use std::collections::HashMap;

use super::language::Language;
use crate::diagnostic::{Diagnostic, Place, quoted, suggestion};
use crate::interface::token::Name;
use crate::machine::{Pipeline, Source, TransducerBody};
use crate::report::{Failure, Report};

/// What a name stands for.
#[derive(Clone)]
pub(super) enum Binding {
    Language(Language),
    Transducer(TransducerBody, Source),
    Rewrite(Pipeline),
    /// A lexer or a parser, which no expression can use.
    Opaque,
    /// Defined once for each of several `#[cfg]`s.
    Ambiguous,
    /// Its error has been reported.
    Broken,
}

struct Entry {
    binding: Binding,
    is_conditional: bool,
}

#[derive(Default)]
pub(super) struct Scope {
    entries: HashMap<String, Entry>,
    /// Set once a file could not be read, since any unknown name may have been defined there.
    pub(super) has_lost_names: bool,
}

impl Scope {
    pub(super) fn bind(
        &mut self,
        name: &Name,
        binding: Binding,
        is_conditional: bool,
    ) -> Result<(), Diagnostic> {
        match self.entries.get_mut(&name.text) {
            None => _ = self.entries.insert(name.text.clone(), Entry { binding, is_conditional }),
            Some(earlier) if earlier.is_conditional && is_conditional => {
                earlier.binding = Binding::Ambiguous;
            }
            Some(_) => {
                let message = format!("{} is defined twice", quoted(&name.text));
                return Err(name.place.error(message, "rename or remove one"));
            }
        }
        Ok(())
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.entries.contains_key(name)
    }

    /// Whether the name is that of a language of text or bytes.
    pub(super) fn is_pattern(&self, name: &str) -> bool {
        let binding = self.entries.get(name).map(|entry| &entry.binding);
        matches!(binding, Some(Binding::Language(language)) if language.source.table.is_none() && language.domain().is_string())
    }

    pub(super) fn lookup(
        &self,
        name: &str,
        place: &Place,
        report: &Report,
    ) -> Result<&Binding, Failure> {
        let fault = match self.entries.get(name).map(|entry| &entry.binding) {
            Some(Binding::Broken) => return Err(Failure::Reported),
            Some(Binding::Ambiguous) => place.error(
                format!("{} has several definitions under `#[cfg]`", quoted(name)),
                "machines are built before `cfg` is known, so give each its own name",
            ),
            Some(binding) => return Ok(binding),
            // A suggestion searches the whole scope, so none is made that would not be shown.
            None if self.has_lost_names || report.is_full_before(place) => {
                return Err(Failure::Reported);
            }
            None => {
                let known = self.entries.keys().map(String::as_str);
                place.error(
                    format!("nothing called {} is defined before this", quoted(name)),
                    suggestion(name, known, "define it earlier, as in `let name = \"…\";`"),
                )
            }
        };
        Err(fault.into())
    }
}
