//! Table files: CSV, TSV, Markdown, DOT and JFLAP, as people save them.
//!
//! ```
//! # #[cfg(feature = "formats")] {
//! use automata_core::files::{self, Format, Options};
//!
//! let csv = b"state,a\n->*even,odd\nodd,even\n";
//! let table = files::read_table(csv, Format::Csv, &Options::default()).unwrap().table;
//! assert_eq!(table.rows.len(), 2);
//! let saved = files::to_jflap(&table).unwrap();
//! let again = files::read_table(saved.as_bytes(), Format::Jflap, &Options::default()).unwrap();
//! assert_eq!(again.table.rows, table.rows);
//! # }
//! ```

mod decode;
mod error;
mod options;
#[cfg(feature = "formats")]
mod read;
#[cfg(feature = "formats")]
mod write;

pub use decode::{MAX_FILE_BYTES, decode, read_bytes};
pub use error::{FileError, Position};
pub use options::{Format, Labels, Options};
#[cfg(feature = "formats")]
pub use read::{Loaded, read_table};
#[cfg(feature = "formats")]
pub use write::{jflap_obstacle, to_csv, to_jflap};
