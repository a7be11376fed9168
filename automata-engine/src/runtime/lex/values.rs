//! What the making of a token's value needs.

use core::ops::Range;

/// The text of a token. `text` is the input too, where that is known to be text.
#[inline(always)]
pub(crate) fn text_at<'a>(
    input: &'a [u8],
    text: Option<&'a str>,
    span: &Range<usize>,
) -> Option<&'a str> {
    match text {
        Some(text) => text.get(span.start..span.end),
        None => ::core::str::from_utf8(bytes_at(input, span)).ok(),
    }
}

#[inline(always)]
pub(crate) fn bytes_at<'a>(input: &'a [u8], span: &Range<usize>) -> &'a [u8] {
    input.get(span.start..span.end).unwrap_or_default()
}

/// Calls the function after a `with`. Its bound gives a closure the type of its parameter, and has
/// rustc report any other type at the function itself.
#[inline(always)]
pub(crate) fn with<Text, Value>(
    text: Text,
    function: impl ::core::ops::FnOnce(Text) -> Value,
) -> Value {
    function(text)
}

/// The same for `try_with`.
#[inline(always)]
pub(crate) fn try_with<Text, Value, Error>(
    text: Text,
    function: impl ::core::ops::FnOnce(Text) -> Result<Value, Error>,
) -> Result<Value, Error> {
    function(text)
}

/// The same for a function after `do`.
#[inline(always)]
pub(crate) fn run_effect<Text, Given>(
    text: Text,
    span: &Range<usize>,
    function: impl ::core::ops::FnOnce(Text, Range<usize>) -> Given,
) -> Given {
    function(text, span.start..span.end)
}

#[test]
fn bytes_are_text_only_if_they_are_valid() {
    assert_eq!([0..1, 1..2].map(|span| text_at(b"a\xFF", None, &span)), [Some("a"), None]);
    assert_eq!(text_at(b"ab", Some("ab"), &(1..2)), Some("b"));
    assert_eq!((with("ab", str::len), try_with("7", str::parse::<u8>)), (2, Ok(7)));
    assert_eq!(run_effect("b", &(1..2), |text, span| (text, span)), ("b", 1..2));
}
