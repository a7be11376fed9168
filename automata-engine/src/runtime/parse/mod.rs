//! A parser's loops. The user's Rust converts the fields, and has the last word on each rule.

pub(super) mod marks;
pub(super) mod numbers;
pub(super) mod race;
pub(super) mod receiver;
pub(super) mod rules;
