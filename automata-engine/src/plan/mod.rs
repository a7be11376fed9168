//! Choosing how a machine will run. The result is an [`Engine`], which is data for `print`.
//!
//! Each loop follows from a property of the automaton. It has a file here that tests for the property
//! and gives the loop's `needs/` to a module, and a file in `runtime/` with its code.

mod byte_bits;
pub(crate) mod byte_test;
pub(crate) mod code;
mod graph;
pub mod groups;
mod layout;
#[cfg(feature = "machines")]
pub mod lexer;
pub(crate) mod library;
pub(crate) mod link;
pub(crate) mod module;
mod options;
mod outline;
#[cfg(feature = "machines")]
pub mod parser;
mod program;
#[cfg(feature = "machines")]
pub mod recognizer;
#[cfg(feature = "machines")]
pub mod rewrite;
mod scanner;
pub mod search;
mod sparse;
mod state_names;
mod stepper;
pub(crate) mod table;
#[cfg(feature = "machines")]
mod tools;
#[cfg(feature = "machines")]
pub mod transducer;
mod wide;

pub use self::layout::number_among;
pub use self::link::Engine;
pub use self::options::{Options, Route};
pub use self::state_names::StateNames;
pub use self::table::Width;
#[cfg(feature = "machines")]
pub use self::tools::Tool;
