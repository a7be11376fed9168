//! The part of automata's generator that chooses a machine's loops, and writes the private module that
//! holds them.
//!
//! It is for automata's own crates, and can change in any release. It sees automata and no spec, so that
//! it builds beside `automata-spec`, and `regex!` does without that.

#![cfg_attr(
    not(feature = "machines"),
    allow(dead_code, reason = "only the other machines use some")
)]

mod needs;
#[doc(hidden)]
pub mod plan;
#[doc(hidden)]
pub mod print;
#[cfg(any(test, feature = "checked"))]
mod runtime;
#[cfg(feature = "machines")]
#[doc(hidden)]
pub mod template;
