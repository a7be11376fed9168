//! A remedy for each kind of fault that regex-syntax reports.

use std::ops::Range;

use regex_syntax::{ast, hir};

use crate::Error;

pub(super) fn range(span: &ast::Span) -> Range<usize> {
    span.start.offset..span.end.offset
}

/// Outside a spec, a pattern has no operators or fragments to turn to.
pub(super) fn for_syntax(error: &ast::Error, is_in_spec: bool) -> Error {
    use ast::ErrorKind::*;
    let remedy = match error.kind() {
        UnsupportedLookAround if !is_in_spec => {
            "match the context too and capture the rest, or use `\\b`"
        }
        UnsupportedLookAround => {
            "combine whole patterns instead, as in `\".{8,}\" & !\".*secret.*\"`, or use `\\b`"
        }
        UnsupportedBackreference => {
            "a finite machine cannot recall what a group matched; spell out the alternatives"
        }
        GroupUnclosed => "close it with `)`, or write `\\(` for a plain parenthesis",
        GroupUnopened => "open it with `(`, or write `\\)` for a plain parenthesis",
        ClassUnclosed => "close it with `]`, or write `\\[` for a plain bracket",
        ClassRangeInvalid | RepetitionCountInvalid => "put the lower bound first",
        ClassRangeLiteral | ClassEscapeInvalid => "a class holds characters, ranges and classes",
        RepetitionMissing => "put something before it, or a backslash to match it as it is",
        RepetitionCountUnclosed | RepetitionCountDecimalEmpty | DecimalEmpty | DecimalInvalid => {
            "write `{n}`, `{n,}` or `{n,m}`, or `\\{` for a plain brace"
        }
        EscapeUnrecognized | EscapeUnexpectedEof => "write `\\\\` for a plain backslash",
        EscapeHexEmpty | EscapeHexInvalid | EscapeHexInvalidDigit => {
            "write `\\x41` or `\\u{1F600}`"
        }
        FlagUnrecognized | FlagUnexpectedEof | FlagDanglingNegation if !is_in_spec => {
            "the flags are i, m, s, R, U, u and x, as in `(?i)`; only `regexes!` has fragments"
        }
        FlagUnrecognized | FlagUnexpectedEof | FlagDanglingNegation => {
            "the flags are i, m, s, R, U, u and x, as in `(?i)`; a fragment is `(?&name)`"
        }
        FlagDuplicate { .. } | FlagRepeatedNegation { .. } => "give it once",
        GroupNameDuplicate { .. } => "give each group a name of its own",
        GroupNameEmpty | GroupNameInvalid | GroupNameUnexpectedEof => {
            "write `(?<name>…)`, with a name that starts with a letter or `_`"
        }
        NestLimitExceeded(_) => "remove groups that are not needed",
        _ => "the syntax is that of the regex crate",
    };
    Error::syntax(range(error.span()), &error.kind().to_string(), remedy)
}

pub(super) fn for_meaning(error: &hir::Error, is_in_spec: bool) -> Error {
    let remedy = match error.kind() {
        hir::ErrorKind::InvalidUtf8 if !is_in_spec => "to match raw bytes, use `bytes::regex!`",
        hir::ErrorKind::InvalidUtf8 => "to match raw bytes, write the pattern as `b\"…\"`",
        hir::ErrorKind::UnicodeNotAllowed => "turn Unicode on for it with `(?u:…)`",
        _ => "name a category, script or property, such as `\\pL` or `\\p{Greek}`",
    };
    Error::syntax(range(error.span()), &error.kind().to_string(), remedy)
}
