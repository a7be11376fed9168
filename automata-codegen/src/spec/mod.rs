//! The spec language: from a macro's tokens or a file's text to a syntax tree, and back from a table.

pub(crate) mod ast;
pub(crate) mod item;
pub(crate) mod parse;
pub(crate) mod rules;
pub(crate) mod table;
pub(crate) mod tokenize;
pub(crate) mod write;
