//! Compiles regexes and state tables to minimal, allocation-free Rust.
//!
//! `Builder` is the way in from `build.rs`. The macros and the `automata` command stand on the
//! same pipeline: a spec is parsed, resolved into machines, planned, and printed.

#[cfg(feature = "builder")]
mod builder;
#[cfg(feature = "builder")]
mod compilation;
mod emit;
#[cfg(feature = "builder")]
mod error;
mod expand;
#[cfg(feature = "builder")]
mod output;
mod plan;

#[cfg(feature = "builder")]
pub use {builder::Builder, error::Error, error::Fault};

/// What the macros and the command need. It can change in any release.
#[doc(hidden)]
pub mod internal {
    #[cfg(feature = "test-hooks")]
    pub use automata_core::runnable::Forced;
    pub use automata_core::runnable::{Captures, Matcher, Munching, Rewriting};
    pub use automata_spec::interface::field;
    pub use automata_spec::machine::{
        Body, Contrast, Level, LexerBody, Likeness, Logic, Machine, ParserBody, Pipeline,
        RecognizerBody, RewriteBody, SearchBody, Source, Statechart, TransducerBody, message,
    };
    pub use automata_spec::spec::write::to_spec;
    pub use automata_spec::spec::{table as written, write_statechart};

    #[cfg(feature = "builder")]
    pub use crate::compilation::{Compilation, Compiled, check_name, to_source};
    pub use crate::emit::Lex;
    pub use crate::expand::{expand_dfa, expand_items, expand_search};
    #[cfg(feature = "builder")]
    pub use crate::output::write_if_changed;
    pub use crate::plan::{Summary, summarize};
}
