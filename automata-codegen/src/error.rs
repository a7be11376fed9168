//! The error that `Builder` gives.

use std::fmt;
use std::path::{Path, PathBuf};

use automata_core::files::Position;
use automata_spec::diagnostic::Diagnostic;

/// Why no source was generated: each fault in source order, with its place and a remedy.
///
/// `Debug` reads like `Display`, so that `?` or `unwrap` in `build.rs` shows the messages.
///
/// ```
/// let error = automata_codegen::Builder::new().spec("dfa A = \"(\";").to_source().unwrap_err();
/// assert!(error.messages()[0].starts_with("<spec>:1:10: unclosed group"));
///
/// let fault = &error.faults()[0];
/// assert_eq!((fault.line(), fault.column()), (Some(1), Some(10)));
/// assert_eq!(fault.message(), "unclosed group");
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Error {
    messages: Vec<String>,
    faults: Vec<Fault>,
}

/// One fault of an [`Error`], as data.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    location: Option<(PathBuf, Position)>,
    message: String,
    remedy: String,
}

impl Error {
    pub(crate) fn of<'a>(diagnostics: impl Iterator<Item = &'a Diagnostic>) -> Error {
        let mut error = Error { messages: Vec::new(), faults: Vec::new() };
        for diagnostic in diagnostics {
            error.messages.push(diagnostic.to_string());
            error.faults.push(Fault {
                location: diagnostic.place().location(),
                message: diagnostic.message().into(),
                remedy: diagnostic.remedy().into(),
            });
        }
        error
    }

    /// An error that has no place in any input.
    pub(crate) fn new(message: impl Into<String>, remedy: &str) -> Error {
        Error::of(
            [&automata_spec::diagnostic::Place::call_site().error(message, remedy)].into_iter(),
        )
    }

    /// The faults as text for people, of which there is at least one.
    pub fn messages(&self) -> &[String] {
        &self.messages
    }

    /// The same faults as data.
    pub fn faults(&self) -> &[Fault] {
        &self.faults
    }
}

impl Fault {
    /// The file, as it was named. Text given to `Builder` is `<spec>` or `<regex>`.
    ///
    /// A fault that is in no file, such as an output that cannot be written, has none.
    pub fn file(&self) -> Option<&Path> {
        self.location.as_ref().map(|(file, _)| file.as_path())
    }

    /// The line in that file, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.location.as_ref().map(|(_, position)| position.line)
    }

    /// The column, counted from 1: a character, or in a grid a cell.
    pub fn column(&self) -> Option<usize> {
        self.location.as_ref().map(|(_, position)| position.column)
    }

    /// What is wrong, without the place.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// What to do about it.
    pub fn remedy(&self) -> &str {
        &self.remedy
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.messages.join("\n\n"))
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
