//! The code that is the same in every machine.
//!
//! The generator holds these files as text, and copies into a machine's module just the items that
//! it reaches; see `plan/library.rs`. They are compiled here only to be checked and tested.
//!
//! An item's `use` lines say what it needs. Names from [`crate::needs`] are those that the planner
//! supplies for each machine, and here they have the values of the [`sample`] machine. An item that is
//! `pub`, and not `pub(crate)`, needs none of those: automata-regex holds it once for all its patterns.
//!
//! This code runs in users' crates, so it needs `core` alone, has no path to a panic, compiles in
//! edition 2018, and calls no trait's methods, since the prelude may be off. The tests come last.

#![allow(clippy::absurd_extreme_comparisons, reason = "other machines have other constants")]
#![allow(dead_code, reason = "only a machine's public types call this code")]

mod bits;
mod blocks;
mod echo;
mod groups;
pub(crate) mod helpers;
mod lex;
mod parse;
mod recognize;
mod rewrite;
pub(crate) mod sample;
mod scan;
mod search;
mod slices;
mod step;
mod surface;
mod text;
