//! The API of the regex crate, over patterns that are compiled at build time.
//!
//! Write [`regex!`] in place of `Regex::new(…).unwrap()`. It is a constant expression, so a `static`
//! needs no `LazyLock`, and a bad pattern is a compile error.
//!
//! ```
//! use automata_regex::{Regex, regex};
//!
//! static DATE: Regex = regex!(r"(?<year>\d{4})-(\d{2})");
//!
//! let date = DATE.captures("on 2026-12").unwrap();
//! assert_eq!((&date["year"], &date[2]), ("2026", "12"));
//! assert!(regex!(r",\s*").split("a, b").eq(["a", "b"]));
//! ```
//!
//! The crate is `no_std` and has no `unsafe`. Only [`Regex::replace`] and its kin allocate, and they
//! are behind the default feature `alloc`. The module [`bytes`] has the same API for `&[u8]`.

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;

pub mod bytes;
mod machine;
#[cfg(feature = "alloc")]
mod template;
mod text;

pub use text::api::*;

/// Compiles a pattern to a [`Regex`]. It takes a string literal, or `concat!` of several.
///
/// A pattern of more than 16 groups gives a `Regex<N>`, where `N` is one more than their number.
///
/// ```
/// use automata_regex::{Regex, regex};
///
/// static RULES: [Regex; 2] = [regex!("^a"), regex!(concat!("(?i)", "b$"))];
/// assert!(RULES.iter().all(|rule| rule.is_match("aB")));
/// ```
#[macro_export]
macro_rules! regex {
    ($($pattern:tt)*) => { $crate::__private::regex!([$crate] text $($pattern)*) };
}

/// Compiles a pattern to a [`bytes::Regex`]. Unicode is on until `(?-u)` turns it off.
///
/// ```
/// use automata_regex::bytes::regex;
///
/// assert_eq!(regex!(r"(?-u)\xFF(\w+)").captures(b"\xFFok").unwrap()[1], *b"ok");
/// ```
#[doc(hidden)]
#[macro_export]
macro_rules! __bytes_regex {
    ($($pattern:tt)*) => { $crate::__private::regex!([$crate] bytes $($pattern)*) };
}

/// What the macros' output needs. It can change in any release.
#[doc(hidden)]
pub mod __private {
    #[cfg(not(target_os = "none"))]
    pub use automata_regex_macros::regex;
    #[cfg(target_os = "none")]
    pub use automata_regex_macros::small_regex as regex;

    /// The fixed code that serves every pattern alike.
    pub mod shared {
        automata_regex_macros::shared_code!();
    }

    pub use crate::machine::{Machine, Needs, Room, mark_ends};
}
