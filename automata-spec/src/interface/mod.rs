//! The Rust side of a machine: its names, its types, its attributes and the user's own code.
//!
//! The parser and the resolver make these values, and they pass through the plan to the printer as
//! they are. They say nothing of how a machine runs.

pub mod code;
pub mod data;
pub mod field;
pub mod generics;
pub mod header;
pub mod lexer;
pub mod rust;
pub mod symbols;
pub mod table;
pub mod token;
