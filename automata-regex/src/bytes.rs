//! The same API for `&[u8]`, whose patterns may match invalid UTF-8.
//!
//! ```
//! use automata_regex::bytes::{Regex, regex};
//!
//! static NAME: Regex = regex!(r"(?-u)([^\x00]+)\x00");
//! assert_eq!(&NAME.captures(b"caf\xE9\0rest").unwrap()[1], b"caf\xE9");
//! ```

#[path = "api/mod.rs"]
#[allow(clippy::duplicate_mod, reason = "the API is written once, for text and for bytes")]
mod api;

use core::fmt::{self, Debug, Write};

pub use api::*;

#[doc(inline)]
pub use crate::{
    __bytes_regex as regex, __bytes_regex_set as regex_set, __bytes_regexes as regexes,
};

type Text = [u8];
#[cfg(feature = "alloc")]
type OwnedText = alloc::vec::Vec<u8>;

#[inline]
fn as_bytes(text: &[u8]) -> &[u8] {
    text
}

/// A match can start at any byte.
#[inline]
fn boundary_from(_text: &[u8], at: usize) -> usize {
    at
}

#[cfg(feature = "alloc")]
#[inline]
fn append(to: &mut OwnedText, text: &[u8]) {
    to.extend_from_slice(text);
}

/// As a string, with escapes for the bytes that are part of no character, just as the regex crate has it.
fn show(text: &[u8]) -> impl Debug {
    fmt::from_fn(move |formatter| {
        formatter.write_char('"')?;
        for chunk in text.utf8_chunks() {
            for character in chunk.valid().chars() {
                let is_in_hex = matches!(character, '\x01'..='\x19' | '\x7F')
                    && !matches!(character, '\t' | '\n' | '\r');
                match is_in_hex {
                    true => write!(formatter, "\\x{:02x}", u32::from(character))?,
                    false => write!(formatter, "{}", character.escape_debug())?,
                }
            }
            write!(formatter, "{}", chunk.invalid().escape_ascii())?;
        }
        formatter.write_char('"')
    })
}

/// The name under which `Debug` shows a match's text.
const TEXT_FIELD: &str = "bytes";

impl<'h> Match<'h> {
    /// The bytes that matched.
    #[must_use]
    #[inline]
    pub fn as_bytes(&self) -> &'h [u8] {
        self.text()
    }
}

/// A byte string literal is a reference to an array.
#[cfg(feature = "alloc")]
mod arrays {
    use alloc::borrow::Cow;

    use super::{Captures, OwnedText, Replacer, Text};

    crate::template::replacer!(&[u8; LENGTH], LENGTH);
    crate::template::replacer!([u8; LENGTH], LENGTH);
}
