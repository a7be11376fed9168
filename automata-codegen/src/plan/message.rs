//! Where the generated code finds a rule's fields.
//!
//! All the rule's parts write to one array of marks. Each has its start there, its end, and its tags.

use automata_core::gather::Gather;
use automata_core::parser::PartMarks;
use automata_core::syntax::{Bound, Command, Mark};
use automata_engine::plan::{Engine, Options, Tool, groups};
use automata_spec::interface::code::Payload;
use automata_spec::interface::field::{Field, Making, Number, NumberKind};
use automata_spec::machine::message::{Message, Origin};

pub(crate) struct MessagePlan<'a> {
    pub(crate) message: &'a Message,
    pub(crate) parts: Vec<PartPlan>,
    pub(crate) fields: Vec<FieldPlan<'a>>,
    pub(crate) mark_count: usize,
}

pub(crate) struct PartPlan {
    pub(crate) first_mark: usize,
    /// The module that finds its tags in a second pass, if they need one.
    pub(crate) module: Option<String>,
}

pub(crate) struct FieldPlan<'a> {
    pub(crate) field: &'a Field,
    /// One for each turn of a repeat that has been unrolled, or else just one.
    pub(crate) spans: Vec<Span>,
    /// A mark that is set just if there are too many turns.
    pub(crate) excess: Option<usize>,
    /// Whether a function is given text, and not bytes.
    pub(crate) is_text: bool,
}

pub(crate) struct Span {
    pub(crate) start: Position,
    /// Unless it `is_required`, its mark is set just if the group is there.
    pub(crate) end: Position,
    pub(crate) is_required: bool,
}

pub(crate) struct Position {
    pub(crate) mark: usize,
    pub(crate) offset: isize,
}

/// The modules of a machine's rules, until there is a module to put them in.
#[derive(Default)]
pub(super) struct Modules(Vec<(String, String, Engine)>);

impl Modules {
    pub(super) fn put_into(self, engine: &mut Engine) {
        for (name, about, inner) in self.0 {
            engine.adopt(name, about, inner);
        }
    }

    /// A parser has `placed` the marks of each part. A lexer's rule has one part, and marks of its own.
    pub(super) fn plan<'a>(
        &mut self,
        name: &str,
        message: &'a Message,
        placed: Option<&[PartMarks]>,
        options: Options,
    ) -> MessagePlan<'a> {
        let mut parts = Vec::new();
        let mut mark_count = 0;
        for (number, part) in message.parts.iter().enumerate() {
            let own = PartMarks { first: 0, is_tracked: false };
            let PartMarks { first, is_tracked } = placed.map_or(own, |placed| placed[number]);
            let tag_count = part.captures.groups.tag_count;
            let module = (tag_count > 0 && !is_tracked).then(|| format!("fields_{}", self.0.len()));
            if let Some(module) = &module {
                let engine = groups::plan_part(&part.captures, part.skipped, options);
                self.0.push((module.clone(), format!("Finds the fields of {name}."), engine));
            }
            parts.push(PartPlan { first_mark: first, module });
            mark_count = first + Command::FIRST_TAG + tag_count;
        }
        let each = message.fields.iter().zip(&message.origins);
        let fields =
            each.map(|(field, origin)| field_plan(message, &parts, field, origin)).collect_vec();
        MessagePlan { message, parts, fields, mark_count }
    }
}

fn field_plan<'a>(
    message: &Message,
    parts: &[PartPlan],
    field: &'a Field,
    origin: &Origin,
) -> FieldPlan<'a> {
    let position = |part: usize, Bound { mark, distance }| {
        let (first, distance) = (parts[part].first_mark, distance as isize);
        match mark {
            Mark::Start => Position { mark: first, offset: distance },
            Mark::End => Position { mark: first + 1, offset: -distance },
            Mark::Tag(tag) => {
                Position { mark: first + Command::FIRST_TAG + tag.index(), offset: -distance }
            }
        }
    };
    match *origin {
        Origin::Counted(part) => {
            let start = position(part, Bound { mark: Mark::End, distance: 0 });
            let end = position(part + 1, Bound { mark: Mark::Start, distance: 0 });
            FieldPlan {
                field,
                spans: vec![Span { start, end, is_required: true }],
                excess: None,
                is_text: false,
            }
        }
        Origin::Group(part, ref located) => {
            let span = |&number: &usize| {
                let group = &message.parts[part].captures.groups.list[number];
                let [start, end] = group.bounds?;
                Some(Span {
                    start: position(part, start),
                    end: position(part, end),
                    is_required: group.is_required,
                })
            };
            let excess = located.excess.as_ref().and_then(span).map(|span| span.end.mark);
            let spans = located.copies.iter().filter_map(span).collect_vec();
            FieldPlan { field, spans, excess, is_text: !located.is_over_bytes }
        }
    }
}

impl MessagePlan<'_> {
    /// Adds what its conversions call.
    pub(super) fn add_tools(&self, tools: &mut Vec<Tool>) {
        for FieldPlan { field, spans, excess, is_text } in &self.fields {
            if excess.is_some() || spans.iter().any(|span| !span.is_required) {
                tools.push(Tool::Unset);
            }
            if !matches!(field.making, Making::Digits(..)) {
                tools.push(Tool::BytesAt);
            }
            match &field.making {
                Making::ByType if field.value.holds_bytes() || field.value.is_byte_array() => {}
                Making::ByType => {
                    tools.extend([Tool::TextAt].into_iter().chain(decimal_tool(&field.value)))
                }
                Making::Digits(number, _) => {
                    tools.push(if number.kind == NumberKind::Signed {
                        Tool::Signed
                    } else {
                        Tool::Unsigned
                    });
                    tools.push(digits_tool(number.bits));
                }
                Making::Binary { .. } => tools.push(Tool::Widened),
                Making::Function(conversion) => {
                    tools.push(if *is_text { Tool::TextAt } else { Tool::BytesAt });
                    tools.push(if conversion.can_fail { Tool::TryWith } else { Tool::With });
                }
            }
        }
    }
}

/// The quick way to read a float, if the type is one.
pub(crate) fn decimal_tool(value: &Payload) -> Option<Tool> {
    let float = Number::of(value).filter(|number| number.kind == NumberKind::Float)?;
    Some(if float.bits == Some(32) { Tool::ShortF32 } else { Tool::ShortF64 })
}

/// The loop that reads an integer of so many bits.
pub(crate) fn digits_tool(bits: Option<u32>) -> Tool {
    match bits {
        None => Tool::DigitsOfSize,
        Some(..=32) => Tool::Digits32,
        Some(64) => Tool::Digits64,
        Some(_) => Tool::Digits128,
    }
}
