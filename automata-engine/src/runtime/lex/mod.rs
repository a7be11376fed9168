//! A lexer's loops: one over a `whole` input, and one over `chunks`.
//!
//! Both stand on a run that can be resumed. A `CheckedRun` could serve every lexer, but flash is scarce,
//! so one that has no conditions gets one of the two smaller `runs`.

pub(super) mod behind;
pub(super) mod checked_run;
pub(super) mod chunks;
pub(super) mod extend;
pub(super) mod modes;
pub(super) mod runs;
pub(super) mod shortcuts;
pub(super) mod values;
pub(super) mod verdicts;
pub(super) mod whole;
