//! Rewrite rules, from a slice of bytes to a buffer of any size.

pub(super) mod display;
pub(super) mod quick;
pub(super) mod rescan;
pub(super) mod steps;
