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
//! are behind the default feature `alloc`. With `simd`, the other default, a literal is looked for by
//! AVX2 where the processor has it. [`regex_set!`] searches for many patterns at once. The module [`bytes`] has the same API for `&[u8]`.

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;

pub mod bytes;
#[cfg(feature = "alloc")]
mod guess;
mod machine;
mod needle;
mod set;
#[cfg(feature = "alloc")]
mod template;
mod text;

pub use text::api::*;

/// Puts a backslash before each character that means something in a pattern. It serves the patterns that
/// a program hands to the regex crate at run time, or that a `build.rs` writes.
///
/// ```
/// assert_eq!(automata_regex::escape("1+1 (a.k.a. two)"), r"1\+1 \(a\.k\.a\. two\)");
/// ```
#[cfg(feature = "alloc")]
#[must_use]
pub fn escape(text: &str) -> alloc::string::String {
    const SIGNS: &str = r"#$&()*+-.?[\]^{|}~";
    let escaped =
        |character| SIGNS.contains(character).then_some('\\').into_iter().chain([character]);
    text.chars().flat_map(escaped).collect()
}

/// Compiles a pattern to a [`Regex`]. It takes a string literal, or a call of `concat!`, `include_str!`,
/// `env!` or `stringify!`.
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

/// Compiles up to 2,048 patterns to a [`RegexSet`]. Each is written as for [`regex!`].
///
/// ```
/// use automata_regex::{RegexSet, regex_set};
///
/// static LEVELS: RegexSet = regex_set!["(?i)error", r"took (\d+) ms"];
/// assert!(LEVELS.matches("ERROR: took 12 ms").iter().eq([0, 1]));
/// assert_eq!(&LEVELS.regex(1).captures("took 7 ms").unwrap()[1], "7");
/// ```
#[macro_export]
macro_rules! regex_set {
    ($($patterns:tt)*) => { $crate::__private::regex_set!([$crate] text $($patterns)*) };
}

/// Compiles up to 2,048 patterns to a [`bytes::RegexSet`].
///
/// ```
/// use automata_regex::bytes::regex_set;
///
/// assert_eq!(regex_set![r"^GIF8", r"(?-u)^\x89PNG"].first(b"\x89PNG\r\n"), Some(1));
/// ```
#[doc(hidden)]
#[macro_export]
macro_rules! __bytes_regex_set {
    ($($patterns:tt)*) => { $crate::__private::regex_set!([$crate] bytes $($patterns)*) };
}

/// Defines several [`Regex`]es that share fragments. `(?&name)` stands for an earlier `let`, which keeps its
/// own flags. Under `#[captures]` it brings its named groups too.
///
/// ```
/// automata_regex::regexes! {
///     let digits = "[0-9]+";
///     #[captures]
///     let process = r"(?<name>\w+)\[(?<id>(?&digits))\]";
///     pub static LINE = r"^(?&process): (?<text>.*)";
/// }
/// assert_eq!(&LINE.captures("cron[42]: started").unwrap()["id"], "42");
/// ```
#[macro_export]
macro_rules! regexes {
    ($($items:tt)*) => { $crate::__private::regexes! { [$crate] text $($items)* } };
}

/// Defines several [`bytes::Regex`]es that share fragments.
///
/// ```
/// automata_regex::bytes::regexes! {
///     let any = r"(?s-u:.)";
///     static FRAME = r"\x02((?&any){2})\x03";
/// }
/// assert_eq!(FRAME.captures(b"\x02\xFF\n\x03").unwrap()[1], *b"\xFF\n");
/// ```
#[doc(hidden)]
#[macro_export]
macro_rules! __bytes_regexes {
    ($($items:tt)*) => { $crate::__private::regexes! { [$crate] bytes $($items)* } };
}

/// What the macros' output needs. It can change in any release.
#[doc(hidden)]
pub mod __private {
    #[cfg(not(target_os = "none"))]
    pub use automata_regex_macros::{regex, regex_set, regexes};
    #[cfg(target_os = "none")]
    pub use automata_regex_macros::{
        small_regex as regex, small_regex_set as regex_set, small_regexes as regexes,
    };

    /// The fixed code that serves every pattern alike.
    pub mod shared {
        automata_regex_macros::shared_code!();
    }

    pub use crate::machine::{Machine, Needs, Room, mark_ends};
    pub use crate::needle::find_needle;
    pub use crate::set::{Anchored, Member, Opening, Set, Tries};
}
