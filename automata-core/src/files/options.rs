use std::path::Path;

use crate::TableKind;

/// The formats of table files.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A grid parted by commas, semicolons or tabs, whichever it uses.
    Csv,
    /// A grid in a Markdown document.
    Markdown,
    /// A Graphviz graph.
    Dot,
    /// A JFLAP automaton.
    Jflap,
}

impl Format {
    /// The format that a file's ending stands for, in any case.
    pub fn of(path: &Path) -> Option<Format> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "csv" | "tsv" | "tab" | "txt" => Some(Format::Csv),
            "md" | "markdown" => Some(Format::Markdown),
            "dot" | "gv" => Some(Format::Dot),
            "jff" | "jflap" | "xml" => Some(Format::Jflap),
            _ => None,
        }
    }
}

/// What a label of several characters stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Labels {
    /// One named event, whatever it holds.
    Names,
    /// Several symbols, parted by commas.
    Lists,
    /// Its characters one after another, as in JFLAP itself.
    Strings,
}

impl Labels {
    /// The reading called `names`, `lists` or `strings`.
    pub fn named(name: &str) -> Option<Labels> {
        match name {
            "names" => Some(Labels::Names),
            "lists" => Some(Labels::Lists),
            "strings" => Some(Labels::Strings),
            _ => None,
        }
    }
}

/// Settles what a file leaves open. With the defaults, an ambiguous file is an error.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The kind of machine.
    pub kind: Option<TableKind>,
    /// The name of the start state.
    pub start: Option<String>,
    /// How to read labels of several characters.
    pub labels: Option<Labels>,
    /// Whether a target with no row is a state with no arms, even if it looks like a typo.
    pub sinks: bool,
    /// Which table of a Markdown document to read, counted from 1.
    pub table: Option<usize>,
    /// The encoding of a file that is not Unicode, such as `windows-1251`.
    pub encoding: Option<String>,
}
