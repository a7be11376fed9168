//! Calling the function after an `extend`, which says how many more bytes its token takes.
//!
//! The callers' bounds give a closure the types of its parameters.

use core::ops::Range;

use super::values::bytes_at;
use super::whole::Ending;
use crate::runtime::slices::{head, tail};

/// What the function gives for a token that takes all that is left of the input.
const TO_THE_END: usize = usize::MAX;

/// What is known of the input that follows a token.
///
/// To check all of that for UTF-8 at each token would take quadratic time. So a lexer of a whole input
/// keeps the text that it has found. In chunks the buffer is new at each call, and there the function
/// sees ever longer pieces, as it would if the chunks were shorter.
#[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
pub(crate) struct Outlook<'a> {
    /// Some of the input that is valid, and its offset.
    text: &'a str,
    start: usize,
    /// Whether no more text can follow that, since the input ends there or is invalid.
    is_text_complete: bool,
    /// How many bytes after a token are checked at first.
    first_piece: usize,
    /// Whether no more input will come.
    is_last: bool,
}

impl<'a> Outlook<'a> {
    /// `text` is all of the input, or empty if that is not known to be text.
    pub(crate) const fn of_whole(text: &'a str) -> Self {
        Outlook { text, start: 0, is_text_complete: true, first_piece: usize::MAX, is_last: true }
    }

    pub(crate) const fn of_chunk(is_last: bool) -> Self {
        Outlook { text: "", start: 0, is_text_complete: false, first_piece: 256, is_last }
    }

    /// Finds the text in the input from `start` up to `end`.
    fn check(&mut self, input: &'a [u8], start: usize, end: usize) {
        let bytes = tail(head(input, end), start);
        self.start = start;
        self.is_text_complete = self.is_last && end >= input.len();
        self.text = ::core::str::from_utf8(bytes).unwrap_or_else(|error| {
            self.is_text_complete |= error.error_len().is_some();
            ::core::str::from_utf8(head(bytes, error.valid_up_to())).unwrap_or("")
        });
    }

    /// The text of a token, and that after it, if the token lies in the text that is known.
    #[inline]
    fn split(&self, span: &Range<usize>) -> Option<(&'a str, &'a str)> {
        let from_token = self.text.get(span.start.checked_sub(self.start)?..)?;
        from_token.split_at_checked(span.end - span.start)
    }
}

/// Where a token ends whose opener ends at `at`, if the function has given `more` for `length` bytes.
#[inline(always)]
fn ending(at: usize, more: Option<usize>, length: usize, is_complete: bool) -> Ending {
    match more {
        Some(more) if more <= length => Ending::At(at + more),
        _ if !is_complete => Ending::NotYet,
        Some(TO_THE_END) => Ending::At(at + length),
        _ => Ending::Never,
    }
}

/// For a rule that reads text. Its token cannot end inside a character. Inlined, it would slow every other token.
#[inline(never)]
pub(crate) fn extend_text<'a>(
    input: &'a [u8],
    outlook: &mut Outlook<'a>,
    span: Range<usize>,
    mut function: impl ::core::ops::FnMut(&'a str, &'a str) -> Option<usize>,
) -> Ending {
    let mut piece = outlook.first_piece;
    loop {
        let end = span.end.saturating_add(piece);
        if !outlook.is_text_complete || outlook.split(&span).is_none() {
            outlook.check(input, span.start, end);
        }
        let Some((text, rest)) = outlook.split(&span) else { return Ending::Never };
        let more = function(text, rest);
        let is_all_shown = outlook.is_text_complete || end >= input.len();
        // A token that ends just where the piece does may have been cut short by that.
        if is_all_shown || more.is_some_and(|more| more < rest.len()) {
            return match more {
                Some(more) if more < rest.len() && !rest.is_char_boundary(more) => Ending::Never,
                _ => ending(span.end, more, rest.len(), outlook.is_text_complete),
            };
        }
        piece = piece.saturating_mul(4);
    }
}

/// For a rule that reads bytes.
#[inline(always)]
pub(crate) fn extend_bytes<'a>(
    input: &'a [u8],
    is_last: bool,
    span: Range<usize>,
    function: impl ::core::ops::FnOnce(&'a [u8], &'a [u8]) -> Option<usize>,
) -> Ending {
    let rest = tail(input, span.end);
    ending(span.end, function(bytes_at(input, &span), rest), rest.len(), is_last)
}

#[test]
fn a_token_ends_within_the_input_and_between_characters() {
    let input = b"#\xC3\xA9\xFF#a";
    let mut outlook = Outlook::of_whole("");
    let mut end = |span, more| extend_text(input, &mut outlook, span, |_, _| Some(more));
    let ends = [0, 1, 2, 3, TO_THE_END].map(|more| end(0..1, more));
    assert_eq!(format!("{ends:?}"), "[At(1), Never, At(3), Never, At(3)]");
    assert_eq!(format!("{:?}", [end(4..5, 1), end(0..1, 2)]), "[At(6), At(3)]");
    let end = |more| extend_bytes(input, false, 0..1, |_, _| Some(more));
    assert_eq!(format!("{:?}", [1, 5, 6].map(end)), "[At(2), At(6), NotYet]");
}

#[test]
fn in_chunks_little_more_is_checked_than_the_token_takes() {
    let input = ["#", &"é".repeat(300), ";", &"é".repeat(50_000)].concat();
    let mut shown = Vec::new();
    let end = extend_text(input.as_bytes(), &mut Outlook::of_chunk(true), 0..1, |_, rest| {
        shown.push(rest.len());
        Some(rest.find(';').unwrap_or(rest.len()))
    });
    assert_eq!((format!("{end:?}"), shown), ("At(601)".into(), vec![256, 1_023]));
}

#[test]
fn no_chunk_is_waited_for_past_an_invalid_byte() {
    let end = |input| extend_text(input, &mut Outlook::of_chunk(false), 0..1, |_, _| None);
    assert_eq!(format!("{:?}", [&b"#\xC3"[..], b"#\xFF"].map(end)), "[NotYet, Never]");
}
