//! Looking at machines: diagrams, worked constructions, words, and the way back to a regex.
//!
//! ```
//! use automata_core::{Budget, Regex, Table, workbench};
//!
//! let dfa = Regex::new("ab*")?.to_dfa(Budget::default())?;
//! let table = Table::from_dfa(&dfa);
//! assert_eq!(workbench::to_text(&table)?, "     a   b\n→q0  q1  -\n*q1  -   q1\n");
//! assert!(workbench::to_dot(&table)?.contains("doublecircle"));
//! assert!(workbench::to_mermaid(&table)?.starts_with("flowchart"));
//! assert_eq!(workbench::to_regex(&dfa, Budget::default())?, "ab*");
//! assert_eq!(workbench::trace(&table, &['a'.into()])?, ["0: q0 --a--> q1"]);
//! # Ok::<(), automata_core::Error>(())
//! ```

mod diagram;
mod equations;
pub mod explain;
mod expression;
mod text;
mod trace;
mod words;

#[doc(hidden)]
pub use crate::table::labels::PICTURE;
#[doc(hidden)]
pub use diagram::{dot_string, mermaid_text};
pub use diagram::{to_dot, to_mermaid};
pub use equations::to_regex;
pub use num_bigint::BigUint;
pub use text::to_text;
pub use trace::trace;
pub use words::{Pumping, Words, count_words, pump, words};
