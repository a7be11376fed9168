//! Reading a table file: each format gives a [`Sketch`], and one set of rules makes that a table.

mod ambiguity;
mod clean;
mod dot;
mod exact;
mod grid;
mod interpret;
mod jflap;
mod labels;
mod sketch;
mod twins;

use sketch::Sketch;

use super::{FileError, Format, Options, decode};
use crate::Table;

/// A table read from a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loaded {
    /// The machine.
    pub table: Table,
    /// What was assumed along the way, for the user to see.
    pub notes: Vec<String>,
}

/// Reads the bytes of a file as a machine.
pub fn read_table(bytes: &[u8], format: Format, options: &Options) -> Result<Loaded, FileError> {
    let (text, note) = decode(bytes, options.encoding.as_deref())?;
    let mut sketch: Sketch = match format {
        Format::Csv => grid::read_csv(&text, options)?,
        Format::Markdown => grid::read_markdown(&text, options)?,
        Format::Dot => dot::read(&text, options)?,
        Format::Jflap => jflap::read(&text, options)?,
    };
    sketch.notes.splice(..0, note);
    twins::note(&mut sketch);
    sketch.into_table(options)
}

/// A user's text, as a message quotes it.
fn quoted(text: &str) -> String {
    format!("`{}`", crate::shorten(text))
}
