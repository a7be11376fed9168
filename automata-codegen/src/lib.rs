//! Compiles regexes and state tables to minimal, allocation-free Rust.
//!
//! `Builder` is the way in from `build.rs`. The macros and the `automata` command stand on the
//! same pipeline: a spec is parsed, resolved into machines, planned, and printed.

#[cfg(feature = "builder")]
mod builder;
#[cfg(feature = "builder")]
mod compilation;
mod diagnostic;
mod emit;
#[cfg(feature = "builder")]
mod error;
mod expand;
mod interface;
mod machine;
mod names;
#[cfg(feature = "builder")]
mod output;
mod plan;
mod report;
mod resolve;
#[cfg(test)]
mod runtime;
mod spec;

#[cfg(feature = "builder")]
pub use {builder::Builder, error::Error, error::Fault};

/// What the macros and the command need. It can change in any release.
#[doc(hidden)]
pub mod internal {
    #[cfg(feature = "builder")]
    pub use crate::compilation::{Compilation, Compiled, check_name, to_source};
    pub use crate::emit::Lex;
    pub use crate::expand::{expand_dfa, expand_items, expand_regex, expand_search};
    #[cfg(feature = "test-hooks")]
    pub use crate::machine::Forced;
    pub use crate::machine::{
        Body, Captures, Contrast, Level, LexerBody, Likeness, Logic, Machine, Matcher, Munching,
        Pipeline, RecognizerBody, RewriteBody, Rewriting, SearchBody, Source, TransducerBody,
    };
    #[cfg(feature = "builder")]
    pub use crate::output::write_if_changed;
    pub use crate::plan::{Summary, summarize};
    pub use crate::spec::write::to_spec;
}
