//! What lexers and searchers share, a run from one position that keeps its last acceptance, and the
//! lexer's loops around it.

pub(super) mod chunks;
pub(super) mod lex;
pub(super) mod longest;
pub(super) mod memo;
pub(super) mod neighbors;
pub(super) mod shortcuts;
pub(super) mod values;
