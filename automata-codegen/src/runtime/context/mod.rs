//! Lexing by rules that have conditions or lie in modes.

pub(super) mod behind;
pub(super) mod chunks;
pub(super) mod lex;
pub(super) mod modes;
pub(super) mod munch;
pub(super) mod verdicts;
