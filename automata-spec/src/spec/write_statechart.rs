//! A statechart as it was written. Its groups and hooks are gone from the flat table, so it is the
//! syntax tree that is printed: for the docs, for `show --as fsm`, and piece by piece for a diagram.

use automata_core::gather::{Gather, PushAll};

use super::ast::{Literal, Value};
use super::table::{
    Arm, Declared, GroupId, Output, Outputs, Pattern, Row, Subject, TableBody, Target, Trigger,
};
use super::write::name;
use crate::interface::code::Code;
use crate::interface::data::Variant;

const INDENT: &str = "    ";

/// The lines between the table's braces.
pub(crate) fn body(body: &TableBody) -> Vec<String> {
    // What stands directly in the table, and then in each group, in the order written.
    let mut contents: Vec<Vec<Part<'_>>> = vec![Vec::new(); body.groups.len() + 1];
    let slot = |group: Option<GroupId>| group.map_or(0, |group| group.0 + 1);
    let mut is_placed = vec![false; body.groups.len()];
    let rows = body.rows.iter().map(|row| (row.group, Some(Part::Row(row))));
    let groups = (0..body.groups.len()).map(|index| (Some(GroupId(index)), None));
    for (innermost, part) in rows.chain(groups) {
        for group in body.outwards(innermost) {
            if !std::mem::replace(&mut is_placed[group.0], true) {
                contents[slot(body.groups[group.0].parent)].push(Part::Group(group));
            }
        }
        contents[slot(innermost)].push_all(part);
    }
    for (accepting, group) in body.accepting.iter().rev() {
        contents[slot(*group)].insert(0, Part::Accept(&accepting.text));
    }
    let mut lines = declarations(body);
    lines.push_all(body.starts.iter().map(start));
    lines.push_all(parts(body, &contents, 0));
    lines
}

#[derive(Clone, Copy)]
enum Part<'a> {
    Accept(&'a str),
    Row(&'a Row),
    Group(GroupId),
}

fn parts(body: &TableBody, contents: &[Vec<Part<'_>>], slot: usize) -> Vec<String> {
    let mut lines = Vec::new();
    for part in &contents[slot] {
        match *part {
            Part::Accept(state) => lines.push(format!("accept {};", name(state))),
            Part::Row(written) => lines.push_all(row(written)),
            Part::Group(id) => {
                let group = &body.groups[id.0];
                let inside = group.start.iter().map(start).chain(parts(body, contents, id.0 + 1));
                lines.push(format!("{} {{", name(&group.name.text)));
                lines.push_all(inside.map(|line| format!("{INDENT}{line}")));
                lines.push("}".into());
            }
        }
    }
    lines
}

/// The statements that say what a table's Rust works on.
pub(crate) fn declarations(body: &TableBody) -> Vec<String> {
    let context = body
        .context
        .iter()
        .map(|context| format!("context {}: {};", context.name.text, context.written.text));
    let error = body.error.iter().map(|error| format!("error {};", error.text));
    let sides = [("input", &body.input), ("output", &body.output)];
    let declared = sides.into_iter().filter_map(|(keyword, declared)| {
        Some(match declared.as_ref()? {
            Declared::Type(declared) => format!("{keyword} {};", declared.text),
            Declared::Variants(variants) => {
                format!(
                    "{keyword} {{ {} }};",
                    variants.iter().map(variant).collect_vec().join(", ")
                )
            }
        })
    });
    context.chain(error).chain(declared).collect_vec()
}

/// The table's parameters and bounds, as they follow its name.
pub(crate) fn generics(body: &TableBody) -> String {
    let parameters = body.generics.parameters.iter().map(|parameter| match &parameter.value_type {
        Some(value_type) => format!("const {}: {}", parameter.name.text, value_type.text),
        None => parameter.name.text.clone(),
    });
    let parameters = parameters.collect_vec().join(", ");
    let bounds = body.generics.bounds.iter().map(|bound| &*bound.text).collect_vec().join(", ");
    match (&*parameters, &*bounds) {
        ("", _) => String::new(),
        (_, "") => format!("<{parameters}>"),
        _ => format!("<{parameters}> where {bounds}"),
    }
}

fn start(start: &Target) -> String {
    format!("start {};", target(start))
}

fn row(row: &Row) -> Vec<String> {
    let arms = row.arms.iter().map(arm).collect_vec();
    let names = match &row.subject {
        Subject::Group => return arms.iter().map(|hook| format!("{hook};")).collect_vec(),
        Subject::Defaults => "_".into(),
        Subject::Named(heads) => heads.iter().map(variant).collect_vec().join(" | "),
    };
    let head = format!("{names}{}:", outputs(row.output.as_ref()));
    if arms.len() < 2 {
        return vec![format!("{head} {};", arms.concat())];
    }
    let ending = |index: usize| if index + 1 == arms.len() { ';' } else { ',' };
    let lines =
        arms.iter().enumerate().map(|(index, arm)| format!("{INDENT}{arm}{}", ending(index)));
    [head].into_iter().chain(lines).collect_vec()
}

fn arm(arm: &Arm) -> String {
    let targets = arm.targets.iter().map(|one| one.as_ref().map_or("self".into(), target));
    match targets.collect_vec().join(" | ") {
        none if none.is_empty() => trigger(arm) + &effect(arm),
        targets => format!("{} => {targets}{}", trigger(arm), effect(arm)),
    }
}

/// All that stands before an arm's `=>`.
pub fn trigger(arm: &Arm) -> String {
    inputs(arm) + &prefixed(" if ", arm.guard.as_ref())
}

/// The same without its guard.
pub fn inputs(arm: &Arm) -> String {
    let patterns = match &arm.trigger {
        Trigger::Patterns(patterns) => patterns.iter().map(pattern).collect_vec().join(" | "),
        Trigger::Epsilon => "epsilon".into(),
        Trigger::End => "end".into(),
        Trigger::Hook(moment) => moment.keyword().into(),
    };
    match &arm.binding {
        Some(binding) if arm.patterns().len() > 1 => format!("{} @ ({patterns})", binding.text),
        Some(binding) => format!("{} @ {patterns}", binding.text),
        None => patterns,
    }
}

/// An arm's outputs and its action, each with a space ahead.
pub fn effect(arm: &Arm) -> String {
    outputs(arm.output.as_ref()) + &prefixed(" do ", arm.action.as_ref())
}

/// With ` / ` ahead, if there are any.
pub fn outputs(outputs: Option<&Outputs>) -> String {
    let one = |output: &Output| match output {
        Output::Echo => "echo".into(),
        Output::Symbol(symbol, None) => literal(symbol),
        Output::Symbol(symbol, Some(arguments)) => {
            with_brackets(&symbol.text, Some(&arguments.text))
        }
    };
    match outputs.map(|outputs| &outputs.values[..]) {
        None => String::new(),
        Some([only]) => format!(" / {}", one(only)),
        Some(several) => format!(" / [{}]", several.iter().map(one).collect_vec().join(", ")),
    }
}

fn target(target: &Target) -> String {
    name(&target.name.text) + &prefixed("", target.arguments.as_ref())
}

fn pattern(pattern: &Pattern) -> String {
    match pattern {
        Pattern::Any => "_".into(),
        Pattern::One(symbol) => literal(symbol),
        Pattern::Data(symbol, data) => with_brackets(&symbol.text, Some(&data.code.text)),
        Pattern::Range { first, last, is_inclusive } => {
            let [first, last] =
                [first, last].map(|end| end.as_ref().map(literal).unwrap_or_default());
            format!("{first}{}{last}", if *is_inclusive { "..=" } else { ".." })
        }
    }
}

fn literal(literal: &Literal) -> String {
    match &literal.value {
        Value::Name(text) => name(text),
        Value::Byte(byte) => format!("b'{}'", byte.escape_ascii()),
        Value::Text(text) => format!("{text:?}"),
        _ => literal.text.clone(),
    }
}

fn variant(variant: &Variant) -> String {
    with_brackets(&variant.name.text, variant.fields.as_ref().map(|fields| &*fields.text))
}

pub(crate) fn with_brackets(text: &str, brackets: Option<&str>) -> String {
    let gap = if brackets.is_some_and(|text| text.starts_with('{')) { " " } else { "" };
    format!("{}{gap}{}", name(text), brackets.unwrap_or_default())
}

fn prefixed(prefix: &str, code: Option<&Code>) -> String {
    code.map_or(String::new(), |code| format!("{prefix}{}", code.text))
}
