//! A rule's fields, found by interpreting its patterns.

use std::ops::Range;

use automata_codegen::internal::field::{Field, Making, Number, NumberKind, Quantity};
use automata_codegen::internal::message::{Message, Origin};
use automata_core::syntax::Program;
use automata_core::{Budget, shorten};

use super::item::{Content, Fault};
use crate::failure::Failure;
use crate::word::Word;

pub(super) struct Finder<'a> {
    pub(super) message: &'a Message,
    /// For each part.
    programs: Vec<Program>,
}

/// For each part, the span of each group.
type Spans = Vec<Vec<Option<Range<usize>>>>;

impl<'a> Finder<'a> {
    pub(super) fn new(message: &'a Message, budget: Budget) -> Result<Finder<'a>, Failure> {
        let programs =
            message.parts.iter().map(|part| Program::new(&part.captures.groups.tagged, budget));
        Ok(Finder { message, programs: programs.collect::<Result<_, _>>()? })
    }

    /// Whether a conversion that only Rust can make could fail.
    pub(super) fn has_rust_conversion(&self) -> bool {
        let needs_rust = |field: &Field| match &field.making {
            Making::ByType => !field.keeps_empty(),
            Making::Function(conversion) => conversion.can_fail,
            Making::Digits(..) | Making::Binary { .. } => false,
        };
        self.message.fields.iter().any(needs_rust)
    }

    /// `parts` has the span of each of the rule's patterns.
    pub(super) fn fields(
        &self,
        input: &[u8],
        parts: &[Range<usize>],
    ) -> Result<Vec<(&'a str, Content)>, Fault<'a>> {
        let spans = self.spans(input, parts);
        let mut contents = Vec::new();
        for (position, field) in self.message.fields.iter().enumerate() {
            let fault = Fault::Value(field.plain_name());
            let copies = self.copies(position, input, parts, &spans).ok_or(fault)?;
            let content = |bytes: Option<&[u8]>| content(field, bytes).ok_or(fault);
            contents.push((
                field.plain_name(),
                match field.quantity {
                    Quantity::Turns(places) => {
                        let turns =
                            (0..places).map(|turn| content(copies.get(turn).copied().flatten()));
                        Content::Turns(turns.collect::<Result<_, _>>()?)
                    }
                    Quantity::One | Quantity::Optional => {
                        content(copies.into_iter().flatten().last())?
                    }
                },
            ));
        }
        Ok(contents)
    }

    /// The count that follows the last of `parts`. It fails unless that is a number, or a field that is one.
    pub(super) fn count(
        &self,
        input: &[u8],
        parts: &[Range<usize>],
    ) -> Result<Result<usize, Fault<'a>>, Failure> {
        let fields = &self.message.fields;
        let count = &self.message.counts[parts.len() - 1];
        if let Ok(number) = count.code.text.parse() {
            return Ok(Ok(number));
        }
        let is_plain = |field: &Field| {
            let is_integer = matches!(field.making, Making::Digits(..) | Making::Binary { .. });
            let name = &field.name.text;
            let spellings =
                [name.clone(), format!("{name} as usize"), format!("usize::from({name})")];
            is_integer && field.quantity == Quantity::One && spellings.contains(&count.code.text)
        };
        let Some(position) = fields.iter().position(is_plain) else {
            return Err(Failure::new(
                format!(
                    "`run` cannot evaluate Rust, and the message's length depends on `{}`",
                    shorten(&count.code.text)
                ),
                "run the generated code; `run` follows a count that is a number, or an integer field",
            ));
        };
        let copies = self.copies(position, input, parts, &self.spans(input, parts));
        let bytes = copies.into_iter().flatten().flatten().last();
        Ok(match bytes.and_then(|bytes| integer(&fields[position].making, bytes)) {
            Some(digits) => {
                digits.parse().map_err(|_| Fault::Value(fields[count.field].plain_name()))
            }
            None => Err(Fault::Value(fields[position].plain_name())),
        })
    }

    fn spans(&self, input: &[u8], parts: &[Range<usize>]) -> Spans {
        let of_part = |(number, span): (usize, &Range<usize>)| {
            let (part, program) = (&self.message.parts[number], &self.programs[number]);
            let word = Word::from_bytes(program.alphabet().domain(), &input[span.clone()]);
            let first = word.offsets.partition_point(|&offset| offset < part.skipped);
            let found = program.find(&word.symbols, first).map_or(Vec::new(), |found| found.tags);
            let tags: Vec<_> =
                found.iter().map(|tag| tag.map(|at| span.start + word.offsets[at])).collect();
            part.captures.groups.spans(span, &tags)
        };
        parts.iter().enumerate().map(of_part).collect()
    }

    /// The bytes of each copy of a field's group, unless there are too many turns.
    fn copies<'b>(
        &self,
        field: usize,
        input: &'b [u8],
        parts: &[Range<usize>],
        spans: &Spans,
    ) -> Option<Vec<Option<&'b [u8]>>> {
        match &self.message.origins[field] {
            Origin::Counted(part) => {
                Some(vec![Some(&input[parts[*part].end..parts[part + 1].start])])
            }
            Origin::Group(part, located) => {
                let bytes = |&group: &usize| spans[*part][group].clone().map(|span| &input[span]);
                let fits = located.excess.as_ref().and_then(bytes).is_none();
                fits.then(|| located.copies.iter().map(bytes).collect())
            }
        }
    }
}

/// Nothing if the bytes make no value.
fn content(field: &Field, bytes: Option<&[u8]>) -> Option<Content> {
    let is_kept =
        |bytes: &&[u8]| !bytes.is_empty() || field.quantity == Quantity::One || field.keeps_empty();
    let Some(bytes) = bytes.filter(is_kept) else { return Some(Content::Absent) };
    match &field.making {
        Making::Binary { number, .. } if number.kind != NumberKind::Float => {
            integer(&field.making, bytes).map(Content::Number)
        }
        Making::Digits(..) => integer(&field.making, bytes).map(|_| Content::Bytes(bytes.into())),
        _ => Some(Content::Bytes(bytes.into())),
    }
}

/// An integer field's value in decimal, if it has one.
fn integer(making: &Making, bytes: &[u8]) -> Option<String> {
    let spare_bits = |bytes: usize| 128 - 8 * bytes as u32;
    match *making {
        Making::Digits(number @ Number { kind: NumberKind::Signed, .. }, radix) => {
            let value = i128::from_str_radix(str::from_utf8(bytes).ok()?, radix.into()).ok()?;
            let spare = spare_bits(number.bytes());
            (value << spare >> spare == value).then(|| value.to_string())
        }
        Making::Digits(number, radix) => {
            let value = u128::from_str_radix(str::from_utf8(bytes).ok()?, radix.into()).ok()?;
            (value.leading_zeros() >= spare_bits(number.bytes())).then(|| value.to_string())
        }
        Making::Binary { number, is_big_endian } if (1..=number.bytes()).contains(&bytes.len()) => {
            let push = |value: u128, &byte: &u8| value << 8 | u128::from(byte);
            let value = if is_big_endian {
                bytes.iter().fold(0, push)
            } else {
                bytes.iter().rev().fold(0, push)
            };
            let spare = spare_bits(bytes.len());
            Some(match number.kind {
                NumberKind::Signed => ((value << spare).cast_signed() >> spare).to_string(),
                _ => value.to_string(),
            })
        }
        _ => None,
    }
}
