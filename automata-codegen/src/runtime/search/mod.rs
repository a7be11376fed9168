//! The loops of a searcher.

pub(super) mod find;
pub(super) mod prefilter;
