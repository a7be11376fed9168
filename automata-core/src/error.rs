//! Why a construction failed.

use std::fmt;
use std::ops::Range;

use crate::Domain;

/// Why a machine could not be built.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// A pattern is malformed.
    Syntax(SyntaxError),
    /// A construction outgrew its [`Budget`](crate::Budget) or a fixed limit.
    TooLarge(Limit),
    /// Two operands read different kinds of symbol, such as characters and named events.
    MixedDomains(Domain, Domain),
    /// A byte pattern has a Unicode word boundary, and can also match part of a character.
    BoundaryInsideCharacter,
    /// A [`Table`](crate::Table) has no start, or refers to a row or symbol that it lacks.
    MalformedTable,
    /// A recognizer was given where a transducer is needed, or the reverse.
    WrongKind(crate::TableKind),
    /// In a composition, a first output or an `end` output comes to an arm with a guard.
    GuardWithoutInput,
    /// A table has data, guards, actions or a context, and these would be lost.
    HoldsRust,
}

/// The limit that a construction ran into.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// More live states than this.
    States(usize),
    /// More NFA states than this.
    NfaStates(usize),
    /// More work than a budget of this many states allows.
    Work(usize),
    /// More levels of nesting than this.
    Nesting(usize),
    /// More bytes of text than this.
    Length(usize),
    /// More states or classes than this, in something meant to be read.
    Readable(usize),
    /// A regex too long or too deep to be of use.
    Expression,
    /// Words too long to list or count.
    WordLength,
}

/// A fault at a place in a pattern.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SyntaxError {
    /// The bytes of the pattern that are at fault.
    pub span: Range<usize>,
    /// What is wrong.
    pub message: String,
    /// What to do about it.
    pub remedy: String,
}

impl Error {
    pub(crate) fn syntax(span: Range<usize>, message: &str, remedy: &str) -> Error {
        Error::Syntax(SyntaxError { span, message: message.into(), remedy: remedy.into() })
    }

    /// What to do about the error.
    pub fn remedy(&self) -> &str {
        match self {
            Error::Syntax(error) => &error.remedy,
            Error::TooLarge(Limit::States(_) | Limit::Work(_)) => {
                "a DFA needs a state for all that it must remember, and combining machines \
                 multiplies their states; simplify it, or raise the budget with `#[max_states(N)]`"
            }
            Error::TooLarge(Limit::NfaStates(_)) => {
                "nested counted repeats and fragments multiply; lower the counts, or raise the \
                 budget with `#[max_states(N)]`"
            }
            Error::TooLarge(Limit::Nesting(_)) => "remove groups or fragments that are not needed",
            Error::TooLarge(Limit::WordLength) => "ask for shorter words",
            Error::TooLarge(_) => "try a smaller machine",
            Error::MixedDomains(..) => {
                "give both the same kind of symbol; a table that has no outputs counts as giving text"
            }
            Error::BoundaryInsideCharacter => "use the ASCII boundary, `(?-u:\\b)`",
            Error::MalformedTable => "give it a start, and refer only to its own rows and symbols",
            Error::GuardWithoutInput => {
                "emit that symbol on an arm, or prove the claim of the guarded machine alone"
            }
            Error::HoldsRust => {
                "only a spec can keep them; a diagram shows them, and `assert` allows for them"
            }
            Error::WrongKind(_) => "recognizers accept or reject; Mealy and Moore machines emit",
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Syntax(error) => f.write_str(&error.message),
            Error::TooLarge(limit) => limit.fmt(f),
            Error::MixedDomains(left, right) => {
                write!(f, "a machine over {left} cannot be combined with one over {right}")
            }
            Error::BoundaryInsideCharacter => f.write_str(
                "a Unicode word boundary needs a pattern that matches whole characters only",
            ),
            Error::MalformedTable => f.write_str("the table is malformed"),
            Error::GuardWithoutInput => f.write_str("a first output or an `end` output comes to an arm with a guard, which a composition cannot follow"),
            Error::HoldsRust => f.write_str("the table holds Rust (data, guards, actions or a context), which would be lost here"),
            Error::WrongKind(kind) => write!(f, "this does not apply to a `{kind}` machine"),
        }
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Limit::States(n) => write!(f, "the machine needs more than the limit of {n} states"),
            Limit::NfaStates(n) => write!(f, "the NFA needs more than the limit of {n} states"),
            Limit::Work(n) => {
                write!(
                    f,
                    "the machine takes more work to build than the limit of {n} states allows"
                )
            }
            Limit::Nesting(n) => write!(f, "the pattern nests deeper than the limit of {n} levels"),
            Limit::Length(n) => write!(f, "the text is longer than the limit of {n} bytes"),
            Limit::Expression => f.write_str("the regex would be too large to read"),
            Limit::WordLength => {
                f.write_str("words of this length take more than the limit of work")
            }
            Limit::Readable(n) => {
                write!(
                    f,
                    "the machine is too large to read: the limit here is {n} states or classes"
                )
            }
        }
    }
}

impl std::error::Error for Error {}
