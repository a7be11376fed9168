//! The spec language: from a macro's tokens or a file's text to a syntax tree, and back from a table.

pub(crate) mod ast;
pub(crate) mod code;
pub(crate) mod data;
pub(crate) mod parse;
pub(crate) mod rules;
pub(crate) mod rust;
pub(crate) mod table;
pub(crate) mod token;
pub(crate) mod tokenize;
pub(crate) mod write;
