//! Seeded random machines, compiled by `build/`, each behind plain function pointers.

// trybuild builds this library again for the compile-error tests, which do not use it.
#![cfg(not(trybuild))]

use std::ops::Range;

/// The machines stand under the lints that users may have on.
macro_rules! generated {
    ($name:literal) => {
        #[warn(clippy::pedantic)]
        mod machines {
            include!(concat!(env!("OUT_DIR"), "/", $name, ".rs"));
        }
        use machines::*;
        include!(concat!(env!("OUT_DIR"), "/", $name, "_cases.rs"));
    };
}

pub mod captures;
pub mod contexts;
pub mod guarded;
pub mod lexers;
pub mod parsers;
pub mod recognizers;
pub mod rewrites;
pub mod searchers;
pub mod statecharts;
pub mod tables;

/// The manual's examples are tests.
#[cfg(doctest)]
mod manual;

pub type Span = Range<usize>;

#[derive(Debug)]
pub struct Pattern {
    pub text: &'static str,
    pub over_bytes: bool,
}
