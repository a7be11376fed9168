//! Giving each field of a rule its group or its count.

use automata_core::Regex;
use automata_core::gather::Gather;
use automata_core::runnable::Captures;
use automata_core::syntax::{Fields, Located, Misfit, Wanted};

use super::attributes::Settings;
use super::evaluator::Evaluator;
use crate::diagnostic::{Diagnostic, Place, quoted, suggestion};
use crate::interface::code::Code;
use crate::interface::field::{Field, Making, NumberKind, Quantity};
use crate::machine::message::{Count, Message, Origin, Part};
use crate::report::Failure;

/// A rule whose patterns have been looked up.
pub(super) struct Draft<'a> {
    pub(super) place: &'a Place,
    pub(super) fields: &'a [Field],
    /// For each part, the patterns that stand side by side in it.
    pub(super) parts: Vec<Vec<Regex>>,
    /// Between each two parts, a field's name and its count.
    pub(super) counts: Vec<(&'a Code, &'a Code)>,
    pub(super) guard: Option<&'a Code>,
}

impl Evaluator<'_> {
    pub(super) fn message(
        &mut self,
        draft: &Draft<'_>,
        settings: &Settings,
    ) -> Result<Message, Failure> {
        let Draft { place, fields, .. } = draft;
        let mut origins: Vec<Option<Origin>> = fields.iter().map(|_| None).collect_vec();
        let mut settle = |position: usize, origin| match origins[position].replace(origin) {
            Some(_) => Err(misfit(&fields[position], Misfit::Twice)),
            None => Ok(()),
        };

        let mut counts = Vec::new();
        for (part, &(name, code)) in draft.counts.iter().enumerate() {
            let field = counted_field(fields, name)?;
            settle(field, Origin::Counted(part))?;
            counts.push(Count { field, code: code.clone() });
        }
        let wanted = fields.iter().map(wanted).collect_vec();
        let mut parts = Vec::new();
        for (part, patterns) in draft.parts.iter().enumerate() {
            let found = Fields::new(patterns, &wanted)
                .map_err(|(position, why)| misfit(&fields[position], why))?;
            for (position, located) in found.located.into_iter().enumerate() {
                let Some(located) = located else { continue };
                check_group(&fields[position], &located)?;
                settle(position, Origin::Group(part, located))?;
            }
            let captures = self.report.build_runnable(place, || {
                Captures::new(found.groups, settings.backend, settings.budget)
            })?;
            parts.push(Part { captures, skipped: found.skipped });
        }

        let mut known = Vec::new();
        for (field, origin) in fields.iter().zip(origins) {
            known.push(origin.ok_or_else(|| no_group(field, &draft.parts))?);
        }
        let message = Message {
            parts,
            counts,
            fields: fields.to_vec(),
            origins: known,
            guard: draft.guard.cloned(),
        };
        check_counts(&message)?;
        Ok(message)
    }
}

fn wanted(field: &Field) -> Wanted<'_> {
    let places = if let Quantity::Turns(places) = field.quantity { Some(places) } else { None };
    Wanted { name: field.plain_name(), places }
}

fn counted_field(fields: &[Field], name: &Code) -> Result<usize, Diagnostic> {
    let plain = name.text.trim_start_matches("r#");
    let Some(position) = fields.iter().position(|field| field.plain_name() == plain) else {
        let remedy = format!("declare it in the braces, as `{}: &[u8]`", name.text);
        let remedy = suggestion(plain, fields.iter().map(Field::plain_name), &remedy);
        return Err(name.place.error(format!("the rule has no field {}", quoted(plain)), remedy));
    };
    if let Quantity::Turns(_) = fields[position].quantity {
        let message = format!("the counted field {} has no turns", quoted(plain));
        return Err(name
            .place
            .error(message, "make it a `&[u8]`, and take that apart with `chunks`"));
    }
    Ok(position)
}

fn no_group(field: &Field, parts: &[Vec<Regex>]) -> Diagnostic {
    let name = field.plain_name();
    let mut names = Vec::new();
    for groups in parts.iter().flatten().filter_map(Regex::groups) {
        names.append(&mut groups.list.into_iter().filter_map(|group| group.name).collect_vec());
    }
    let how = format!(
        "write `(?<{name}>…)` in the rule's own pattern, or in a fragment that has `#[captures]`"
    );
    let remedy = match automata_core::nearest(name, names.iter().map(String::as_str)) {
        Some(meant) if meant != name => {
            format!("there is a group {}; give them one name", quoted(meant))
        }
        _ => how,
    };
    field.name.place.error(format!("the field {} has no group", quoted(name)), remedy)
}

fn misfit(field: &Field, why: Misfit) -> Diagnostic {
    let value = &field.value.text;
    let (fault, remedy) = match why {
        Misfit::Twice => {
            ("is filled twice".into(), "give each group and each count a field of its own".into())
        }
        Misfit::NoRepeat => (
            "has a place for each turn, but its group stands in no repeat".into(),
            format!("repeat the group, or make the field an `Option<{value}>`"),
        ),
        Misfit::NestedRepeats => (
            "has a place for each turn, but its group stands in two repeats".into(),
            "keep one of them, or take the inner list as one value and split that".into(),
        ),
        Misfit::EmptyTurn => (
            "has a place for each turn, but a turn can be empty, and so cannot be counted".into(),
            "put the separator inside the repeat, as in `(,(?<name>[0-9]*))*`".into(),
        ),
        Misfit::TooFewPlaces(turns) => (
            format!("has too few places: its repeat has at least {turns} turns"),
            format!("make it an `[Option<{value}>; {turns}]`, or a longer one"),
        ),
    };
    field.name.place.error(format!("the field {} {fault}", quoted(field.plain_name())), remedy)
}

fn check_group(field: &Field, group: &Located) -> Result<(), Diagnostic> {
    let (name, value) = (quoted(field.plain_name()), &field.value.text);
    let item = value.strip_prefix("Vec<").and_then(|rest| rest.strip_suffix('>'));
    if let (Some(item), Making::ByType, false) = (item, &field.making, field.value.holds_bytes()) {
        let message = format!("the field {name} is a `Vec`, which a parser cannot fill");
        let remedy = format!("for each turn of a repeat, make it an `[Option<{item}>; N]`");
        return Err(field.name.place.error(message, remedy));
    }
    if field.quantity == Quantity::One && !group.is_required {
        let message = format!("the field {name} needs a value, but a match can lack its group");
        return Err(field.name.place.error(
            message,
            format!("make it an `Option<{value}>`, or have the group always match"),
        ));
    }
    let Making::Binary { number, .. } = field.making else { return Ok(()) };
    let size = number.bytes();
    let is_exact = group.longest == Some(size) && group.shortest == size;
    if group.shortest > size || (number.kind == NumberKind::Float && !is_exact) {
        let message = format!(
            "the field {name} is a `{value}`, whose size is {size}, but its group's can be {}",
            match group.longest {
                _ if group.shortest != size => group.shortest.to_string(),
                _ => "more".into(),
            }
        );
        return Err(field.name.place.error(
            message,
            format!(
                "write the group as `(?s:(?<{}>.{{{size}}}))`, in a pattern of bytes",
                field.plain_name()
            ),
        ));
    }
    Ok(())
}

/// A count can use only what has come before it.
fn check_counts(message: &Message) -> Result<(), Diagnostic> {
    for (part, Count { code, .. }) in message.counts.iter().enumerate() {
        for (field, origin) in message.fields.iter().zip(&message.origins) {
            if origin.parts_needed() > part + 1 && code.mentions(&field.name.text) {
                let message = format!(
                    "the count uses {}, which does not come before it",
                    quoted(field.plain_name())
                );
                return Err(code
                    .place
                    .error(message, "a count is worked out from the fields that have been read"));
            }
        }
    }
    Ok(())
}
