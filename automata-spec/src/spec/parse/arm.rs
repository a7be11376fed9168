//! One arm of a table: `pattern if guard => Next / outputs do { action }`.

use automata_core::gather::PushAll;

use super::rust::{self, Syntax};
use super::{Cursor, data};
use crate::diagnostic::{Diagnostic, Place};
use crate::interface::code::Code;
use crate::interface::data::DataPattern;
use crate::interface::table::Moment;
use crate::spec::ast::{Literal, Value};
use crate::spec::table::{Arm, Output, Outputs, Pattern, Target, Trigger};

/// Takes an arm and the comma after it, even if the arm has an error.
pub(super) fn parse(row: &mut Cursor<'_>) -> Result<Arm, Diagnostic> {
    row.skip_docs();
    let mut cursor = extent(row);
    let mut arm = Arm {
        place: cursor.place(),
        binding: None,
        is_binding_bare: false,
        trigger: Trigger::End,
        guard: None,
        targets: Vec::new(),
        output: None,
        action: None,
    };
    if cursor.eat("end") {
        check_end(&cursor)?;
    } else if let Some((moment, after)) = hook_keyword(&cursor) {
        arm.trigger = Trigger::Hook(moment);
        cursor = after;
    } else {
        arm.trigger = match cursor.eat("epsilon") {
            true => Trigger::Epsilon,
            false => Trigger::Patterns(patterns(&mut cursor, &mut arm.binding)?),
        };
        arm.guard = cursor.eat("if").then(|| guard(&mut cursor)).transpose()?;
        let remedy = if cursor.is_at("do") || cursor.is_at("/") {
            "to stay in the state, write `=> self`"
        } else if cursor.is_at("[") {
            "write a guard as `input if condition => Next`"
        } else {
            "write an arm as `input => Next`, with an input's bare name"
        };
        cursor.expect("=>", remedy)?;
        while arm.targets.is_empty() || cursor.eat("|") {
            let is_named = !cursor.eat("self");
            arm.targets
                .push(is_named.then(|| target(&mut cursor, "a state, or `self`")).transpose()?);
        }
    }
    // The action runs ahead of the output, so it may be written there too.
    let early_action = action(&mut cursor)?;
    arm.output = outputs(&mut cursor)?;
    arm.action = if early_action.is_some() { early_action } else { action(&mut cursor)? };
    if cursor.is_at("if") && arm.moment().is_some() {
        let remedy = "decide inside its action, or guard the arms that lead here";
        return Err(cursor.place().error("`enter` and `exit` cannot have a guard", remedy));
    }
    if cursor.is_at("if") {
        let remedy = "write `input if guard => Next / output do { action }`";
        return Err(cursor.place().error("the guard is out of place", remedy));
    }
    if !cursor.is_empty() {
        return Err(cursor.expected("`,` or `;`", "part arms with `,` and end each row with `;`"));
    }
    Ok(arm)
}

/// An arm ends at a comma, but not at one in its guard, as in `fits::<A, B>()`.
fn extent<'a>(row: &mut Cursor<'a>) -> Cursor<'a> {
    let start = row.clone();
    let mut is_in_guard = false;
    let mut is_in_pattern = !row.is_at("end") && hook_keyword(row).is_none();
    while !row.is_empty() && (is_in_guard || !row.is_at(",")) {
        if row.is_at("=>") {
            is_in_guard = false;
            is_in_pattern = false;
        }
        row.one_tree();
        is_in_guard |= is_in_pattern && row.is_at("if");
    }
    let arm = row.part_since(&start);
    row.eat(",");
    arm
}

/// `enter` or `exit`, and a cursor on what follows. With no output or action, they name an input.
pub(super) fn hook_keyword<'a>(cursor: &Cursor<'a>) -> Option<(Moment, Cursor<'a>)> {
    let mut after = cursor.clone();
    let moment = [Moment::Enter, Moment::Exit].into_iter().find(|one| after.eat(one.keyword()))?;
    (after.is_at("/") || after.is_at("do")).then_some((moment, after))
}

/// A name, and any arguments for the state's data.
pub(super) fn target(cursor: &mut Cursor<'_>, wanted: &str) -> Result<Target, Diagnostic> {
    if cursor.is_at("*") {
        return Err(
            cursor.expected(wanted, "a target is a name, so choose among several by guards")
        );
    }
    let name = cursor.name(wanted)?;
    let arguments = match cursor.is_at("(") {
        true => Some(to_run(&cursor.one_tree(), Syntax::Arguments, "a list of arguments")?),
        false => None,
    };
    Ok(Target { name, arguments })
}

fn check_end(after: &Cursor<'_>) -> Result<(), Diagnostic> {
    if after.is_at("if") {
        let remedy = "decide in the output's arguments, or make the end an input of its own";
        return Err(after.place().error("`end` cannot have a guard", remedy));
    }
    if after.is_at("/") || after.is_at("do") {
        return Ok(());
    }
    Err(after.expected("`/`", "write `end / output`, or `r#end` for an input of that name"))
}

fn guard(cursor: &mut Cursor<'_>) -> Result<Code, Diagnostic> {
    let start = cursor.clone();
    while !cursor.is_empty() && !cursor.is_at("=>") {
        cursor.one_tree();
    }
    to_run(&cursor.part_since(&start), Syntax::Expression, "a guard")
}

fn action(cursor: &mut Cursor<'_>) -> Result<Option<Code>, Diagnostic> {
    if !cursor.eat("do") {
        return Ok(None);
    }
    if !cursor.is_at("{") {
        return Err(cursor.expected("`{`", "write an action as `do { statements }`"));
    }
    to_run(&cursor.one_tree(), Syntax::Expression, "an action").map(Some)
}

/// Rust that will run inside `step`. Through `self` it could change the state behind every proof.
fn to_run(cursor: &Cursor<'_>, syntax: Syntax, wanted: &str) -> Result<Code, Diagnostic> {
    let tokens = cursor.rest();
    let starts_path = |index: usize| tokens.get(index + 1).is_some_and(|next| next.text == ":");
    if let Some(index) = (0..tokens.len()).find(|&at| tokens[at].text == "self" && !starts_path(at))
    {
        let remedy = "declare `context name: Type;`, and keep your data there";
        return Err(tokens[index].place.error("a table's Rust has no `self`", remedy));
    }
    rust::code(cursor, syntax, wanted)
}

fn patterns(
    cursor: &mut Cursor<'_>,
    binding: &mut Option<Code>,
) -> Result<Vec<Pattern>, Diagnostic> {
    let mut patterns = Vec::new();
    while patterns.is_empty() || cursor.eat("|") {
        bind(cursor, binding)?;
        let Some(mut inside) = cursor.group("(") else {
            patterns.push(pattern(cursor)?);
            continue;
        };
        while !inside.is_empty() {
            let mut one = inside.until("|");
            patterns.push(pattern(&mut one)?);
            one.expect_end("`|`")?;
        }
    }
    Ok(patterns)
}

/// Takes any `name @`. The name stands for the input, whichever alternative matches.
fn bind(cursor: &mut Cursor<'_>, binding: &mut Option<Code>) -> Result<(), Diagnostic> {
    let mut ahead = cursor.clone();
    if ahead.word().is_none() || !ahead.eat("@") {
        return Ok(());
    }
    let name = data::variable(cursor, "a variable")?;
    *cursor = ahead;
    if binding.as_ref().is_some_and(|earlier| earlier.text != name.text) {
        let remedy = "use one, as in `name @ (first | second)`";
        return Err(name.place.error("this arm gives its input two names", remedy));
    }
    *binding = Some(name);
    Ok(())
}

fn pattern(cursor: &mut Cursor<'_>) -> Result<Pattern, Diagnostic> {
    if cursor.eat("_") {
        return Ok(Pattern::Any);
    }
    let first = if cursor.is_at("..") { None } else { Some(cursor.literal("an input")?) };
    if let Some(variant) = first.as_ref().filter(|first| has_data(first, cursor)) {
        let code = rust::code(&cursor.one_tree(), Syntax::FieldPatterns, "a pattern")?;
        return Ok(Pattern::Data(variant.clone(), DataPattern { code }));
    }
    let is_inclusive = !cursor.is_at("..=>") && cursor.eat("..=");
    if !is_inclusive && !cursor.eat("..") {
        return Ok(first.map_or(Pattern::Any, Pattern::One));
    }
    let is_open_ended =
        cursor.is_empty() || ["=>", "|", "if"].iter().any(|next| cursor.is_at(next));
    let last = if is_open_ended && !is_inclusive {
        None
    } else {
        Some(cursor.literal("the end of the range")?)
    };
    Ok(Pattern::Range { first, last, is_inclusive })
}

fn has_data(literal: &Literal, after: &Cursor<'_>) -> bool {
    matches!(literal.value, Value::Name(_)) && (after.is_at("(") || after.is_at("{"))
}

pub(super) fn outputs(cursor: &mut Cursor<'_>) -> Result<Option<Outputs>, Diagnostic> {
    if !cursor.eat("/") {
        return Ok(None);
    }
    let place = cursor.place();
    let mut values = Vec::new();
    match cursor.group("[") {
        None => output(cursor, &mut values)?,
        Some(mut list) => {
            while !list.is_empty() {
                let mut one = list.until(",");
                output(&mut one, &mut values)?;
                one.expect_end("`,`")?;
            }
        }
    }
    Ok(Some(Outputs { place, values }))
}

fn output(cursor: &mut Cursor<'_>, values: &mut Vec<Output>) -> Result<(), Diagnostic> {
    if cursor.eat("echo") {
        values.push(Output::Echo);
        return Ok(());
    }
    match cursor.literal("an output")? {
        Literal { value: Value::Bytes(bytes), text, place } => {
            values.push_all(each_byte(bytes, &text, &place));
        }
        variant if has_data(&variant, cursor) => {
            let has_braces = cursor.is_at("{");
            let wanted =
                if has_braces { "fields, or an action after `do`" } else { "a list of arguments" };
            let arguments = to_run(&cursor.one_tree(), Syntax::Arguments, wanted)?;
            values.push(Output::Symbol(variant, Some(arguments)));
        }
        literal => values.push(Output::Symbol(literal, None)),
    }
    Ok(())
}

fn each_byte(bytes: Vec<u8>, text: &str, place: &Place) -> impl Iterator<Item = Output> {
    let text = automata_core::shorten(text);
    bytes.into_iter().map(move |byte| {
        let literal =
            Literal { value: Value::Byte(byte), text: text.clone(), place: place.clone() };
        Output::Symbol(literal, None)
    })
}
