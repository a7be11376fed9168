//! The loops of a recognizer, which take a whole input and give the state after it.

pub(super) mod accept;
pub(super) mod class_scan;
pub(super) mod lanes;
pub(super) mod run;
pub(super) mod speculation;
pub(super) mod stream;
pub(super) mod stride;
pub(super) mod walk;
pub(super) mod wide_scan;
