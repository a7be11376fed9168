//! The inside of a machine's private module: one file for each way of taking input.

pub(super) mod blocks;
pub(super) mod class_scan;
pub(super) mod lanes;
pub(super) mod nested;
pub(super) mod prefilter;
pub(super) mod speculation;
pub(super) mod stepper;
pub(super) mod stride;
pub(super) mod utf8;
