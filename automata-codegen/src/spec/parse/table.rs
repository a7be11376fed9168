//! The body of a table: declarations, and rows of arms.

use super::{Cursor, rust};
use crate::diagnostic::Diagnostic;
use crate::report::Report;
use crate::spec::ast::{
    Arm, Declared, Literal, Name, Outputs, Pattern, Row, TableBody, Trigger, Value,
};

pub(super) fn parse(mut cursor: Cursor<'_>, report: &mut Report) -> TableBody {
    let mut body = TableBody::default();
    let mut faults = Vec::new();
    while !cursor.is_empty() {
        let fault = statement(cursor.until(";"), &mut body, &mut faults).err();
        faults.extend(fault);
        body.is_damaged |= !faults.is_empty();
        faults.drain(..).for_each(|fault| report.add(fault));
    }
    body
}

fn statement(
    mut cursor: Cursor<'_>,
    body: &mut TableBody,
    faults: &mut Vec<Diagnostic>,
) -> Result<(), Diagnostic> {
    skip_docs(&mut cursor);
    let mut after = cursor.clone();
    let place = cursor.place();
    // The keywords are names like any other at the head of a row.
    let keyword = ["start", "accept", "input", "output"].into_iter().find(|word| after.eat(word));
    match keyword.filter(|_| after.is_at("::") || !(after.is_at(":") || after.is_at("/"))) {
        Some("start") => body.starts.extend(names(after, "a state")?),
        Some("accept") => body.accepting.extend(names(after, "a state")?),
        Some(side) => {
            let declared = match after.group("{") {
                Some(inside) => {
                    after.expect_end("`;`").and(names(inside, "a name")).map(Declared::Names)?
                }
                None => Declared::Type(rust::whole_type(after)?),
            };
            let slot = if side == "input" { &mut body.input } else { &mut body.output };
            if slot.replace(declared).is_some() {
                return Err(place.error(format!("`{side}` is given twice"), "remove one"));
            }
        }
        None if cursor.is_empty() => {}
        None => body.rows.push(row(&mut cursor, faults)?),
    }
    Ok(())
}

/// A doc comment on a row or an arm is a comment like any other.
fn skip_docs(cursor: &mut Cursor<'_>) {
    let mut ahead = cursor.clone();
    while ahead.eat("#") && ahead.group("[").is_some_and(|inside| inside.is_at("doc")) {
        *cursor = ahead.clone();
    }
}

fn names(mut cursor: Cursor<'_>, wanted: &str) -> Result<Vec<Name>, Diagnostic> {
    let mut names = vec![cursor.name(wanted)?];
    while cursor.eat(",") && !cursor.is_empty() {
        names.push(cursor.name(wanted)?);
    }
    if cursor.is_empty() {
        Ok(names)
    } else {
        Err(cursor.expected("`,` or `;`", "end each statement with `;`"))
    }
}

fn row(cursor: &mut Cursor<'_>, faults: &mut Vec<Diagnostic>) -> Result<Row, Diagnostic> {
    let place = cursor.place();
    let state = if cursor.eat("_") { None } else { Some(cursor.name("a state")?.text) };
    let mut row = Row { state, place, output: outputs(cursor)?, arms: Vec::new() };
    if !cursor.is_empty() {
        cursor.expect(":", "write a row as `State: input => Next, …;`")?;
    }
    while !cursor.is_empty() {
        match arm(cursor.until(",")) {
            Ok(arm) => row.arms.push(arm),
            Err(fault) => faults.push(fault),
        }
    }
    Ok(row)
}

fn arm(mut cursor: Cursor<'_>) -> Result<Arm, Diagnostic> {
    skip_docs(&mut cursor);
    let place = cursor.place();
    let trigger = if cursor.eat("end") {
        Trigger::End
    } else if cursor.eat("epsilon") {
        Trigger::Epsilon
    } else {
        Trigger::Patterns(patterns(&mut cursor)?)
    };
    let mut targets = Vec::new();
    if matches!(trigger, Trigger::End) {
        if !cursor.is_at("/") {
            return Err(cursor
                .expected("`/`", "write `end / output`, or `r#end` for an input of that name"));
        }
    } else {
        cursor.expect("=>", "write an arm as `input => Next`, with an input's bare name")?;
        while targets.is_empty() || cursor.eat("|") {
            targets.push(if cursor.eat("self") {
                None
            } else {
                Some(cursor.name("a state, or `self`")?)
            });
        }
    }
    let output = outputs(&mut cursor)?;
    if !cursor.is_empty() {
        return Err(cursor.expected("`,` or `;`", "part arms with `,` and end each row with `;`"));
    }
    Ok(Arm { place, trigger, targets, output })
}

fn patterns(cursor: &mut Cursor<'_>) -> Result<Vec<Pattern>, Diagnostic> {
    let mut patterns = Vec::new();
    while patterns.is_empty() || cursor.eat("|") {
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

fn pattern(cursor: &mut Cursor<'_>) -> Result<Pattern, Diagnostic> {
    if cursor.eat("_") {
        return Ok(Pattern::Any);
    }
    let first = if cursor.is_at("..") { None } else { Some(cursor.literal("an input")?) };
    let is_open_ended =
        |cursor: &Cursor<'_>| cursor.is_empty() || cursor.is_at("=>") || cursor.is_at("|");
    let is_inclusive = !cursor.is_at("..=>") && cursor.eat("..=");
    if !is_inclusive && !cursor.eat("..") {
        return Ok(first.map_or(Pattern::Any, Pattern::One));
    }
    let last = if is_open_ended(cursor) && !is_inclusive {
        None
    } else {
        Some(cursor.literal("the end of the range")?)
    };
    Ok(Pattern::Range { first, last, is_inclusive })
}

fn outputs(cursor: &mut Cursor<'_>) -> Result<Option<Outputs>, Diagnostic> {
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

fn output(cursor: &mut Cursor<'_>, values: &mut Vec<Option<Literal>>) -> Result<(), Diagnostic> {
    match (!cursor.eat("echo")).then(|| cursor.literal("an output")).transpose()? {
        Some(Literal { value: Value::Bytes(bytes), text, place }) => {
            let text = automata_core::shorten(&text);
            values.extend(bytes.into_iter().map(|byte| {
                Some(Literal { value: Value::Byte(byte), text: text.clone(), place: place.clone() })
            }));
        }
        value => values.push(value),
    }
    Ok(())
}
