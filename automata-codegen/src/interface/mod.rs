//! The Rust side of a machine: its names, its types, its attributes and the user's own code.
//!
//! The parser and the resolver make these values, and they pass through the plan to the printer as
//! they are. They say nothing of how a machine runs.

pub(crate) mod code;
pub(crate) mod data;
pub(crate) mod header;
pub(crate) mod lexer;
pub(crate) mod rust;
pub(crate) mod symbols;
pub(crate) mod table;
pub(crate) mod token;
