//! The loops of a searcher.
//!
//! `find` tries the machine at each start that cheaper tests leave: a prefilter (`window`, `grams`),
//! the `lead` before what it found, and the unanchored `filter`. A try is a run of the DFA, or where
//! there is none, of the `backtrack`er with the `pike` VM behind it.

pub(super) mod backtrack;
pub(super) mod filter;
pub(super) mod find;
pub(super) mod grams;
pub(super) mod lead;
pub(super) mod literal;
mod partial;
pub(super) mod pike;
pub(super) mod program;
pub(super) mod starts;
pub(super) mod window;
