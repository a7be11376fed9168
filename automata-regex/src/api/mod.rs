//! The API, written once. `text.rs` and `bytes.rs` each have it as a module, and say what `Text` is.

mod captures;
mod found;
mod iterators;
mod regex;
#[cfg(feature = "alloc")]
mod replace;
mod set;

pub use self::captures::{CaptureLocations, Captures, SubCaptureMatches};
pub use self::found::Match;
pub use self::iterators::{CaptureMatches, CaptureNames, Matches, Split, SplitN};
pub use self::regex::Regex;
#[cfg(feature = "alloc")]
pub use self::replace::{NoExpand, Replacer, ReplacerRef};
pub use self::set::{RegexSet, SetMatches, SetMatchesIntoIter, SetMatchesIter};
#[cfg(feature = "alloc")]
use super::{OwnedText, append};
use super::{TEXT_FIELD, Text, as_bytes, boundary_from, show};
