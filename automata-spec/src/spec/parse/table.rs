//! The body of a table: declarations, and rows of arms.

use automata_core::gather::PushAll;

use super::{Cursor, arm, bindings, data, rust};
use crate::diagnostic::Diagnostic;
use crate::interface::token::Name;
use crate::report::Report;
use crate::spec::table::{Declared, Row, TableBody};

pub(super) fn parse(mut cursor: Cursor<'_>, report: &mut Report) -> TableBody {
    let mut body = TableBody::default();
    let mut faults = Vec::new();
    while !cursor.is_empty() {
        let fault = statement(cursor.until(";"), &mut body, &mut faults).err();
        faults.push_all(fault);
        body.is_damaged |= !faults.is_empty();
        faults.drain(..).for_each(|fault| report.add(fault));
    }
    bindings::settle(&mut body);
    body
}

fn statement(
    mut cursor: Cursor<'_>,
    body: &mut TableBody,
    faults: &mut Vec<Diagnostic>,
) -> Result<(), Diagnostic> {
    cursor.skip_docs();
    let mut after = cursor.clone();
    let place = cursor.place();
    if after.eat("context") && after.is_at_word() {
        return match body.context.replace(data::context(after)?) {
            Some(_) => {
                Err(place.error("`context` is given twice", "put all the data in one struct"))
            }
            None => Ok(()),
        };
    }
    after = cursor.clone();
    // The keywords are names like any other at the head of a row.
    let keyword = ["start", "accept", "input", "output"].into_iter().find(|word| after.eat(word));
    match keyword.filter(|_| after.is_at("::") || !(after.is_at(":") || after.is_at("/"))) {
        Some("start") => body.starts.push_all(names(after, "a state")?),
        Some("accept") => body.accepting.push_all(names(after, "a state")?),
        Some(side) => {
            let declared = match after.group("{") {
                Some(inside) => {
                    if !after.is_empty() {
                        faults.push(after.expected("`;`", "end each statement with `;`"));
                    }
                    Declared::Variants(data::variants(inside)?)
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
    let mut row = Row { state, place, output: arm::outputs(cursor)?, arms: Vec::new() };
    if !cursor.is_empty() {
        cursor.expect(":", "write a row as `State: input => Next, …;`")?;
    }
    while !cursor.is_empty() {
        let mut ahead = cursor.clone();
        if ahead.word().is_some() && ahead.is_at(":") && !ahead.is_at("::") {
            let message = "a row starts here, but the one before it has not ended";
            faults.push(cursor.place().error(message, "end each row with `;`"));
            break;
        }
        match arm::parse(cursor) {
            Ok(arm) => row.arms.push(arm),
            Err(fault) => faults.push(fault),
        }
    }
    Ok(row)
}
