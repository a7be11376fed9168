//! Finding the capture groups of a match.
//!
//! `mark` gives the match's `marks`, by the `tagged` DFA or else by the `program`.

pub(super) mod marks;
pub(super) mod program;
pub(super) mod tagged;
