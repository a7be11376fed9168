//! Choosing how a machine will run. A plan is data; `emit` only prints it.
//!
//! Each loop follows from a property of the automaton, and has a file here that tests for it.

pub(crate) mod byte_test;
pub(crate) mod class_scan;
pub(crate) mod lanes;
pub(crate) mod layout;
pub(crate) mod leading_run;
pub(crate) mod nested;
pub(crate) mod prefilter;
pub(crate) mod recognizer;
pub(crate) mod scanner;
pub(crate) mod speculation;
pub(crate) mod stepper;
pub(crate) mod stride;
mod summary;
pub(crate) mod transducer;
pub(crate) mod wide;

pub use summary::{Summary, summarize};

use crate::machine::Backend;

/// A macro cannot see its target, so `auto` plans for both kinds and lets `#[cfg]` choose.
pub(crate) struct ByTarget<T> {
    pub(crate) hosted: T,
    pub(crate) bare_metal: Option<T>,
}

impl<T> ByTarget<T> {
    pub(crate) fn new(backend: Backend, plan: impl Fn(Backend) -> T) -> ByTarget<T> {
        ByTarget {
            hosted: plan(backend),
            bare_metal: (backend == Backend::Auto).then(|| plan(Backend::Small)),
        }
    }
}

/// The bytes of the smallest unsigned integer that holds `largest`.
pub(crate) fn width_for(largest: usize) -> usize {
    match largest {
        0..=0xFF => 1,
        0x100..=0xFFFF => 2,
        _ => 4,
    }
}
