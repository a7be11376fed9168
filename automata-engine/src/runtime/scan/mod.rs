//! What lexers and searchers share: a run from one position that keeps its last acceptance.

pub(super) mod longest;
pub(super) mod memo;
pub(super) mod neighbors;
