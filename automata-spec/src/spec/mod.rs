//! The spec language: from a macro's tokens or a file's text to a syntax tree, and back from a table.

pub mod ast;
pub mod item;
pub mod parse;
pub mod parser;
pub mod rules;
pub mod table;
pub mod tokenize;
pub mod write;
pub mod write_statechart;
