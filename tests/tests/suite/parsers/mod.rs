//! Parsers, and the fields of a lexer's tokens.

mod features;
mod interpreter;
mod random;
