//! The plan of a sieve, which looks for the windows of many patterns at once. `runtime/search/sieve.rs`
//! has the loop.
//!
//! Each pattern gets a `trigger`: the cut whose windows are likely to be the rarest. Each window gets a
//! `probe`, the probes are put in `buckets`, and all that is laid out in `tables`.

mod buckets;
mod probe;
mod tables;
mod trigger;

pub(super) use self::tables::TableWriter;
pub use self::tables::Tables;
pub(super) use self::trigger::{LONG_LEAD, Trigger, triggers};

/// What the pass itself takes, in cycles a byte.
pub(super) const SIFTING: f32 = 1.4;
