//! The front half of automata's generator: from a spec to minimal machines, with every claim proved.
//!
//! It is for `automata-codegen` alone, and can change in any release. It is a crate of its own so that
//! it builds beside `automata-engine`.

#[doc(hidden)]
pub mod diagnostic;
#[doc(hidden)]
pub mod interface;
#[doc(hidden)]
pub mod machine;
#[doc(hidden)]
pub mod names;
#[doc(hidden)]
pub mod report;
#[doc(hidden)]
pub mod resolve;
#[doc(hidden)]
pub mod spec;
