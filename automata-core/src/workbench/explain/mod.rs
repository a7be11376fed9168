//! The classic constructions, worked step by step in a table's own state names.
//!
//! Each refuses a machine whose working would be too large to read.
//!
//! ```
//! use automata_core::workbench::explain;
//! use automata_core::Regex;
//!
//! let table = Regex::new("a|ab")?.to_table(Default::default())?;
//! assert!(explain::subsets(&table)?.contains("4 subsets"));
//! assert!(explain::partitions(&table)?.contains("0-equivalence"));
//! assert!(explain::pairs(&table)?.contains("\"b\""));
//! assert!(explain::equations(&table)?.ends_with("ab?\n"));
//! # Ok::<(), automata_core::Error>(())
//! ```

mod arden;
mod equivalence;
mod subsets;

pub use arden::equations;
pub use equivalence::{pairs, partitions};
pub use subsets::{subset_table, subsets};

use crate::{Alphabet, ClassId, Error, Limit, Table};

const MAX_CLASSES: usize = 64;

fn check_readable(count: usize, limit: usize) -> Result<(), Error> {
    if count > limit { Err(Error::TooLarge(Limit::Readable(limit))) } else { Ok(()) }
}

/// The classes that belong to the table's own alphabet.
fn own_classes(table: &Table, alphabet: &Alphabet) -> Result<Vec<ClassId>, Error> {
    let classes = table.own_classes(alphabet);
    check_readable(classes.len(), MAX_CLASSES)?;
    Ok(classes)
}

/// A state's name on one line, cut short if it is long.
fn name(table: &Table, row: usize) -> String {
    crate::shorten(&table.rows[row].name)
}

fn braced(table: &Table, rows: impl IntoIterator<Item = usize>) -> String {
    format!("{{{}}}", rows.into_iter().map(|row| name(table, row)).collect::<Vec<_>>().join(","))
}
