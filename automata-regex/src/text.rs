//! What the API needs to know of `str`, and the methods that only it has.

#[path = "api/mod.rs"]
pub(crate) mod api;

use api::Match;

type Text = str;
#[cfg(feature = "alloc")]
type OwnedText = alloc::string::String;

#[inline]
fn as_bytes(text: &str) -> &[u8] {
    text.as_bytes()
}

/// The first position from `at` on that lies between two characters, or is past the end.
#[inline]
fn boundary_from(text: &str, at: usize) -> usize {
    if at < text.len() { text.ceil_char_boundary(at) } else { at }
}

#[cfg(feature = "alloc")]
#[inline]
fn append(to: &mut OwnedText, text: &str) {
    to.push_str(text);
}

fn show(text: &str) -> impl core::fmt::Debug {
    text
}

/// The name under which `Debug` shows a match's text.
const TEXT_FIELD: &str = "string";

impl<'h> Match<'h> {
    /// The text that matched.
    #[must_use]
    #[inline]
    pub fn as_str(&self) -> &'h str {
        self.text()
    }
}
