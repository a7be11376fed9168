//! The body of a parser: its rules, and the word after `resync`.

use super::data::variable;
use super::rust::{self, Syntax, attributes};
use super::{Cursor, expression, field};
use crate::diagnostic::Diagnostic;
use crate::report::Report;
use crate::spec::parser::{MessageRule, ParserRules, Piece};

pub(super) fn parse(mut cursor: Cursor<'_>, report: &mut Report) -> ParserRules {
    let faults_before = report.count();
    let mut parser = ParserRules::default();
    while !cursor.is_empty() {
        let outcome = statement(cursor.until(";"), &mut parser);
        report.ok(outcome);
    }
    parser.is_damaged = report.count() > faults_before;
    parser
}

fn statement(mut cursor: Cursor<'_>, parser: &mut ParserRules) -> Result<(), Diagnostic> {
    let attributes = attributes(&mut cursor)?;
    let word = cursor.identifier("a message's name, `skip` or `resync`")?;
    // Ahead of `=` or of fields, a keyword is a name like any other.
    let is_name = cursor.is_at("=") || cursor.is_at("{");
    if word.text == "resync" && !is_name {
        if let Some(attribute) = attributes.first() {
            return Err(attribute.place.error("`resync` takes no attributes", "remove it"));
        }
        return match parser.resync.replace(expression::whole(cursor, 0)?) {
            Some(_) => {
                Err(word.place.error("`resync` is given twice", "join the two words with `|`"))
            }
            None => Ok(()),
        };
    }
    let place = word.place.clone();
    let name = Some(word).filter(|word| word.text != "skip" || is_name);
    let mut rule = MessageRule {
        attributes,
        name,
        place,
        fields: Vec::new(),
        pieces: Vec::new(),
        guard: None,
    };
    // A rule with an error keeps its name, so that the variant exists.
    let outcome = rest_of_rule(&mut rule, cursor).inspect_err(|_| rule.pieces.clear());
    parser.rules.push(rule);
    outcome
}

fn rest_of_rule(rule: &mut MessageRule, mut cursor: Cursor<'_>) -> Result<(), Diagnostic> {
    if rule.name.is_some() {
        if cursor.is_at("(") {
            let remedy = "write `Name { value: Type } = \"…(?<value>…)…\";`";
            return Err(cursor
                .place()
                .error("a message's fields have names, which are those of groups", remedy));
        }
        rule.fields = cursor.group("{").map(field::fields).transpose()?.unwrap_or_default();
        cursor.expect("=", "write `Name { field: Type } = \"pattern\";`")?;
    }
    while rule.pieces.is_empty() || cursor.eat(",") {
        rule.pieces.push(piece(&mut cursor)?);
    }
    let place = cursor.place();
    if !cursor.eat("if") {
        return match cursor.is_empty() {
            true => Ok(()),
            false => Err(cursor.expected(
                "`,`, `if` or `;`",
                "part a rule's patterns with `,`, and end it with `;`",
            )),
        };
    }
    if rule.name.is_none() {
        return Err(place.error(
            "`skip` has no fields for an `if` to look at",
            "remove the `if`, or name the rule",
        ));
    }
    rule.guard = Some(rust::code(&cursor, Syntax::Expression, "a condition")?);
    Ok(())
}

fn piece(cursor: &mut Cursor<'_>) -> Result<Piece, Diagnostic> {
    let mut ahead = cursor.clone();
    let Some(count) = ahead.word().and_then(|_| ahead.group("[")) else {
        return expression::parse(cursor).map(Piece::Pattern);
    };
    let field = variable(cursor, "a field's name")?;
    *cursor = ahead;
    Ok(Piece::Counted { field, count: rust::code(&count, Syntax::Expression, "a count")? })
}
