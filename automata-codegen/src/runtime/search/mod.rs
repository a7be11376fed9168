//! The loops of a searcher.
//!
//! `find` tries the machine at each start that cheaper tests leave: a prefilter (`window`, `grams`),
//! the `lead` before what it found, and the unanchored `filter`. A try is a run of the DFA, or where
//! there is none, of the `backtrack`er with the `pike` VM behind it. Where neither a filter nor the
//! backtracker would do well, `lazy_find` has a `lazy` DFA in their place.

pub(super) mod backtrack;
mod cache;
pub(super) mod filter;
pub(super) mod find;
pub(super) mod grams;
mod lazy;
pub(super) mod lazy_dfa_steps;
mod lazy_find;
mod lazy_legs;
mod lazy_program_steps;
pub(super) mod lead;
pub(super) mod literal;
pub(super) mod pike;
pub(super) mod program;
pub(super) mod starts;
pub(super) mod window;
