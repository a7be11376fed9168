//! Alphabets, finite automata, their algorithms and their file formats.
//!
//! A [`Regex`] or a [`Table`] becomes a minimal [`Dfa`], [`Transducer`], [`Lexer`] or [`Searcher`].
//! Every algorithm runs on classes of symbols, so `\w` costs no more than `a`, and every
//! construction that can grow takes a [`Budget`]. Nothing here knows of Rust syntax.
//!
//! ```
//! use automata_core::{Budget, Regex, Relation};
//!
//! let budget = Budget::default();
//! let left = Regex::new("(ab)*a")?.to_dfa(budget)?;
//! let right = Regex::new("a(ba)*")?.to_dfa(budget)?;
//! assert_eq!(left.compare(&right, budget)?.relation, Relation::Equal);
//! # Ok::<(), automata_core::Error>(())
//! ```

#![cfg_attr(not(feature = "machines"), allow(dead_code, unused_imports))]

mod automaton;
mod budget;
mod determinize;
mod error;
#[doc(hidden)]
pub mod excerpt;
mod explore;
pub mod files;
#[doc(hidden)]
pub mod gather;
mod group;
mod hash;
mod ids;
mod lexer;
mod longest;
mod look;
mod minimize;
mod nfa;
mod ops;
#[doc(hidden)]
#[cfg(feature = "machines")]
pub mod parser;
mod partition;
mod program;
mod regex;
#[doc(hidden)]
pub mod runnable;
mod searcher;
#[doc(hidden)]
pub mod sequential;
mod simulation;
mod suggest;
mod symbols;
mod table;
mod transducer;
#[cfg(feature = "workbench")]
pub mod workbench;
mod worklist;

pub use automaton::{Automaton, Dfa};
pub use budget::Budget;
pub use error::{Error, Limit, SyntaxError};
#[doc(hidden)]
pub use group::group;
#[doc(hidden)]
pub use hash::{Map, Set};
#[doc(hidden)]
pub use ids::TagId;
pub use ids::{ClassId, RowId, RuleId, StateId};
pub use lexer::{Lexer, Shadowed};
#[doc(hidden)]
pub use look::Neighbor;
pub use ops::{Comparison, Relation};
pub use regex::Regex;
pub use searcher::Searcher;
#[doc(hidden)]
pub use suggest::{nearest, shorten};
pub use symbols::{Alphabet, Domain, IntType, Symbol, SymbolSet, word};
pub use table::{Arm, Emit, Head, Row, Table, TableKind};
pub use transducer::{Divergence, Transducer};

/// A pattern's tree and its program, for the generator. They can change in any release.
#[doc(hidden)]
pub mod syntax {
    pub use regex_syntax::hir::{Look, LookSet};

    pub use crate::look::holds;
    pub use crate::program::one_pass::OnePass;
    pub use crate::program::registers::Command;
    pub use crate::program::tagged::{Request, TaggedDfa, TaggedRow, Target};
    pub use crate::program::{Address, Found, Instruction, Program};
    pub use crate::regex::edges::{Edges, without_edges};
    #[cfg(feature = "machines")]
    pub use crate::regex::fields::{Fields, Located, Misfit, Wanted};
    pub use crate::regex::groups::{Bound, Group, Groups, Mark};
    pub use crate::regex::growth::Growth;
    pub use crate::regex::parse::{Fragments, LostGroup};
    pub use crate::regex::tree::{Node, Repeat, Tree};
}

/// Tables that hold Rust, for the generator. They can change in any release.
#[doc(hidden)]
pub mod guarded {
    pub use crate::table::{Annotation, ArmText, Effect, Failures, Merging, RowText};
}

/// Lexers with conditions and modes, for the generator. They can change in any release.
#[doc(hidden)]
#[cfg(feature = "machines")]
pub mod context {
    pub use crate::ids::ModeId;
    pub use crate::lexer::behind::Behind;
    pub use crate::lexer::condition::{Condition, Test};
    pub use crate::lexer::contextual::{Action, Candidate, ContextualLexer, Outlook, Role, Rule};
    pub use crate::lexer::interpret::Fault;
}
