//! From bytes to symbols. `bytes` and `characters` are the two ways to define `read`.

pub(super) mod bytes;
pub(super) mod characters;
pub(super) mod utf8;
pub(super) mod wide;
