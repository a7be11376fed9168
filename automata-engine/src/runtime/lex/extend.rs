//! Calling the function after an `extend`, which says how many more bytes its token takes.
//!
//! Each caller gives the token's end. Their bounds give a closure the types of its parameters.

use core::ops::Range;

use super::values::bytes_at;
use crate::runtime::slices::{head, tail};

/// A part of the input that is known to be text, up to the input's end or to an invalid byte. It is kept,
/// since to check all that follows each token would take quadratic time.
#[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
pub(crate) struct Stretch<'a> {
    start: usize,
    text: &'a str,
}

impl<'a> Stretch<'a> {
    /// `text` is all of the input, or empty if nothing is known yet.
    pub(crate) const fn new(text: &'a str) -> Self {
        Stretch { start: 0, text }
    }

    /// The text of a token, and that after it.
    #[inline]
    fn split(&mut self, input: &'a [u8], span: &Range<usize>) -> Option<(&'a str, &'a str)> {
        if span.start < self.start || span.end > self.start + self.text.len() {
            let rest = tail(input, span.start);
            let text = ::core::str::from_utf8(rest)
                .or_else(|error| ::core::str::from_utf8(head(rest, error.valid_up_to())));
            *self = Stretch { start: span.start, text: text.ok()? };
        }
        self.text.get(span.start - self.start..)?.split_at_checked(span.end - span.start)
    }
}

/// For a rule that reads text. Its token cannot end inside a character.
#[inline(always)]
pub(crate) fn extend_text<'a>(
    input: &'a [u8],
    stretch: &mut Stretch<'a>,
    span: Range<usize>,
    function: impl ::core::ops::FnOnce(&'a str, &'a str) -> Option<usize>,
) -> Option<usize> {
    let (text, rest) = stretch.split(input, &span)?;
    let more = function(text, rest)?;
    if rest.is_char_boundary(more) { Some(span.end + more) } else { None }
}

/// For a rule that reads bytes.
#[inline(always)]
pub(crate) fn extend_bytes<'a>(
    input: &'a [u8],
    span: Range<usize>,
    function: impl ::core::ops::FnOnce(&'a [u8], &'a [u8]) -> Option<usize>,
) -> Option<usize> {
    let rest = tail(input, span.end);
    let more = function(bytes_at(input, &span), rest)?;
    if more <= rest.len() { Some(span.end + more) } else { None }
}

#[test]
fn a_token_ends_within_the_input_and_between_characters() {
    let input = b"#\xC3\xA9\xFF#a";
    let mut stretch = Stretch::new("");
    let mut end = |span, more| extend_text(input, &mut stretch, span, |_, _| Some(more));
    assert_eq!([0, 1, 2, 3].map(|more| end(0..1, more)), [Some(1), None, Some(3), None]);
    assert_eq!([end(4..5, 1), end(4..5, usize::MAX), end(0..1, 2)], [Some(6), None, Some(3)]);
    let end = |more| extend_bytes(input, 0..1, |_, _| Some(more));
    assert_eq!([1, 5, 6].map(end), [Some(2), Some(6), None]);
}
