//! A walk over a pattern's syntax, to find its groups and to refuse what would be slow to translate.

use regex_syntax::ast::{self, Ast, ClassSetItem, Flag, GroupKind, Span};

use super::advice;
use crate::Error;
use crate::hash::Map;
use crate::symbols::class::parse_class;

/// Each named class is a copy of a table of up to 800 ranges.
const MAX_NAMED_CLASSES: usize = 1_000;
/// Folding the case of a class visits each of its characters.
const MAX_FOLDED_CHARACTERS: u128 = 50_000_000;

#[derive(Default)]
pub(super) struct Survey<'a> {
    /// The number of each unnamed capture group, by its offset.
    pub(super) groups: Map<usize, u32>,
    /// The named ones.
    pub(super) names: Vec<(u32, String)>,
    pub(super) last_index: u32,
    pattern: &'a str,
    named_classes: usize,
    /// Whether the flag `i` has been set anywhere so far.
    may_fold: bool,
    folded_characters: u128,
}

impl<'a> Survey<'a> {
    pub(super) fn of(syntax: &Ast, pattern: &'a str) -> Result<Survey<'a>, Error> {
        ast::visit(syntax, Survey { pattern, ..Survey::default() })
    }

    fn named_class(&mut self, span: &Span, is_folded: bool) -> Result<(), Error> {
        self.named_classes += 1;
        if self.named_classes > MAX_NAMED_CLASSES {
            return Err(refusal(
                span,
                &format!("more than the limit of {MAX_NAMED_CLASSES} named classes"),
            ));
        }
        let text = self.pattern.get(advice::range(span)).filter(|_| is_folded && self.may_fold);
        self.fold(span, text.and_then(|text| parse_class(text, true)).map_or(0, |set| set.len()))
    }

    fn fold(&mut self, span: &Span, characters: u128) -> Result<(), Error> {
        self.folded_characters += if self.may_fold { characters } else { 0 };
        if self.folded_characters > MAX_FOLDED_CHARACTERS {
            return Err(refusal(
                span,
                &format!(
                    "more than the limit of {MAX_FOLDED_CHARACTERS} characters have their case folded"
                ),
            ));
        }
        Ok(())
    }

    fn set_flags(&mut self, flags: &ast::Flags) {
        self.may_fold |= flags.flag_state(Flag::CaseInsensitive) == Some(true);
    }
}

fn refusal(span: &Span, message: &str) -> Error {
    Error::syntax(
        advice::range(span),
        message,
        "name the class once with `let`, or use a counted repeat",
    )
}

impl<'a> ast::Visitor for Survey<'a> {
    type Output = Survey<'a>;
    type Err = Error;

    fn finish(self) -> Result<Survey<'a>, Error> {
        Ok(self)
    }

    fn visit_pre(&mut self, syntax: &Ast) -> Result<(), Error> {
        match syntax {
            Ast::ClassPerl(class) => self.named_class(&class.span, false)?,
            Ast::ClassUnicode(class) => self.named_class(&class.span, true)?,
            Ast::Flags(set) => self.set_flags(&set.flags),
            Ast::Group(group) => match &group.kind {
                GroupKind::CaptureIndex(number) => {
                    self.groups.insert(group.span.start.offset, *number);
                    self.last_index = *number;
                }
                GroupKind::NonCapturing(flags) => self.set_flags(flags),
                GroupKind::CaptureName { name, .. } => {
                    self.names.push((name.index, name.name.clone()));
                    self.last_index = name.index;
                }
            },
            _ => {}
        }
        Ok(())
    }

    fn visit_class_set_item_pre(&mut self, item: &ClassSetItem) -> Result<(), Error> {
        match item {
            ClassSetItem::Perl(_) | ClassSetItem::Unicode(_) => self.named_class(item.span(), true),
            ClassSetItem::Range(range) => {
                self.fold(&range.span, u128::from(range.end.c) - u128::from(range.start.c))
            }
            // A negated class inside another is folded again, as all that it leaves out.
            ClassSetItem::Bracketed(inner) if inner.negated => {
                self.fold(&inner.span, char::MAX.into())
            }
            ClassSetItem::Ascii(inner) if inner.negated => self.fold(&inner.span, char::MAX.into()),
            _ => Ok(()),
        }
    }
}
