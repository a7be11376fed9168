//! The capture groups of a machine's matches, as `run` prints them.

use std::ops::Range;

use automata_codegen::internal::Machine;
use automata_core::syntax::{Groups, Program};
use serde_json::{Value, json};

use crate::failure::Failure;
use crate::word::Word;

/// Finds groups by interpreting the machine's pattern.
pub struct Finder<'a> {
    groups: &'a Groups,
    program: Program,
}

/// One match, with the span of each group. The first is the whole match.
pub struct Found<'a> {
    groups: &'a Groups,
    haystack: &'a [u8],
    spans: Vec<Option<Range<usize>>>,
}

impl<'a> Finder<'a> {
    /// There is none for a machine without `#[captures]`.
    pub fn of(machine: &'a Machine) -> Result<Option<Finder<'a>>, Failure> {
        let Some(captures) = &machine.captures else { return Ok(None) };
        let program = Program::new(&captures.groups.tagged, machine.budget)?;
        Ok(Some(Finder { groups: &captures.groups, program }))
    }

    pub fn matches<'b>(&'b self, haystack: &'b [u8]) -> Vec<Found<'b>> {
        let word = Word::from_bytes(self.program.alphabet().domain(), haystack);
        let in_bytes = |found: automata_core::syntax::Found| {
            let whole = word.offsets[found.span.start]..word.offsets[found.span.end];
            let tags: Vec<_> =
                found.tags.iter().map(|tag| tag.map(|at| word.offsets[at])).collect();
            Found { groups: self.groups, haystack, spans: self.groups.spans(&whole, &tags) }
        };
        self.program.matches(&word.symbols).into_iter().map(in_bytes).collect()
    }
}

impl Found<'_> {
    /// The match's span, and then each group that it has: `3..10 year="2026" 2="12"`.
    pub fn to_line(&self) -> String {
        let show = |(number, span): (usize, &Option<Range<usize>>)| {
            let span = span.clone()?;
            let label = self.groups.list[number].name.clone().unwrap_or(number.to_string());
            Some(match (number, str::from_utf8(&self.haystack[span.clone()])) {
                (0, _) => format!("{span:?}"),
                (_, Ok(text)) => format!("{label}={text:?}"),
                (_, Err(_)) => format!("{label}=b\"{}\"", self.haystack[span].escape_ascii()),
            })
        };
        self.spans.iter().enumerate().filter_map(show).collect::<Vec<_>>().join(" ")
    }

    /// An array by group number, with `null` for a group that the match does not have.
    pub fn to_json(&self) -> Value {
        let describe = |(span, group): (&Option<Range<usize>>, &automata_core::syntax::Group)| {
            let Some(span) = span else { return Value::Null };
            let text = str::from_utf8(&self.haystack[span.clone()]).ok();
            json!({ "name": group.name, "span": [span.start, span.end], "text": text })
        };
        self.spans.iter().zip(&self.groups.list).map(describe).collect()
    }
}
