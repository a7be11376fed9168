//! The code that is the same in every machine.
//!
//! The generator holds these files as text, and copies into a machine's module just the items that
//! it reaches; see `plan/library.rs`. They are compiled here only to be linted and tested.
//!
//! An item's `use` lines say what it needs. Names from [`generated`] are those that the planner
//! supplies for each machine: its tables, its constants, and the choice among variants.
//!
//! This code runs in users' crates, so it needs `core` alone, has no path to a panic, compiles in
//! edition 2018, and calls no trait's methods, since the prelude may be off. The tests come last.

#![allow(clippy::absurd_extreme_comparisons, reason = "other machines have other constants")]

mod bits;
mod blocks;
mod context;
mod echo;
pub(crate) mod generated;
mod groups;
pub(crate) mod helpers;
mod recognize;
#[allow(
    dead_code,
    reason = "a machine has one of several loops, and the end-to-end tests run each"
)]
mod rewrite;
mod scan;
mod search;
mod slices;
mod step;
mod surface;
mod text;
