//! The body of a lexer: rules, modes, variants with no rule, its context and the type of its errors.

use super::expression::{self, MAX_NESTING};
use super::rust::{self, attributes};
use super::{Cursor, end_statement, field, lexer_rust};
use crate::diagnostic::{Diagnostic, Place, quoted, suggestion};
use crate::interface::code::Payload;
use crate::interface::field::Field;
use crate::interface::lexer::{Conversion, RuleRust};
use crate::interface::token::Name;
use crate::report::Report;
use crate::spec::ast::{Attribute, Expression};
use crate::spec::rules::{Action, BareVariant, Condition, LexerRules, Mode, Rule};

const TESTS: [&str; 5] = ["before", "after", "line_start", "line_end", "at_end"];

pub(super) fn parse(cursor: Cursor<'_>, report: &mut Report) -> LexerRules {
    let faults_before = report.count();
    let mut lexer = LexerRules::default();
    statements(cursor, None, &mut lexer, report);
    lexer_rust::check_questions(&mut lexer, report);
    lexer.is_damaged = report.count() > faults_before;
    lexer
}

fn statements(
    mut cursor: Cursor<'_>,
    mode: Option<usize>,
    lexer: &mut LexerRules,
    report: &mut Report,
) {
    while !cursor.is_empty() {
        let outcome = statement(&mut cursor, mode, lexer, report);
        if report.ok(outcome).is_none() {
            cursor.skip_statement();
        }
    }
}

fn statement(
    cursor: &mut Cursor<'_>,
    mode: Option<usize>,
    lexer: &mut LexerRules,
    report: &mut Report,
) -> Result<(), Diagnostic> {
    let attributes = attributes(cursor)?;
    let word = cursor.identifier("a token's name, or `skip`")?;
    // Ahead of `=`, `(Type) =` or `{ fields } =`, a keyword is a name like any other.
    let mut ahead = cursor.clone();
    ahead.group("(").or_else(|| ahead.group("{"));
    let is_name = ahead.is_at("=") && !ahead.is_at("=>");
    match &*word.text {
        "context" if cursor.is_at_word() => {
            let declared = lexer_rust::context(cursor.until(";"));
            if let Some(declared) = report.ok(declared)
                && lexer.context.replace(Box::new(declared)).is_some()
            {
                report
                    .add(word.place.error("`context` is given twice", "join the two in a struct"));
            }
        }
        "mode" if !is_name && cursor.is_at_word() => {
            let name = cursor.identifier("the mode's name")?;
            if mode.is_some() {
                return Err(name.place.error(
                    "a mode cannot stand inside another",
                    "move it out: `push` enters a mode from any other",
                ));
            }
            let body = cursor
                .group("{")
                .ok_or_else(|| cursor.expected("`{`", "write `mode Name { rules }`"))?;
            cursor.eat(";");
            lexer.modes.push(Mode { attributes, name });
            statements(body, Some(lexer.modes.len() - 1), lexer, report);
        }
        "error" if !is_name => {
            let declared = rust::payload(&cursor.until(";"));
            if let Some(declared) = report.ok(declared)
                && lexer.error.replace(declared).is_some()
            {
                report.add(word.place.error("`error` is given twice", "remove one"));
            }
        }
        "skip" if !is_name => lexer.rules.push(rule(attributes, None, mode, cursor, report)),
        "extras" if cursor.is_at_word() => {
            return Err(word.place.error("a lexer has no `extras`", "write `context name: Type;`"));
        }
        _ if ahead.is_at(";") || ahead.is_at(",") || ahead.is_empty() => {
            let (value, fields) = contents(cursor)?;
            _ = cursor.eat(";") || cursor.eat(",");
            let rules_above = lexer.rules.len();
            lexer.bare_variants.push(BareVariant {
                attributes,
                name: word,
                value,
                fields,
                rules_above,
            });
        }
        _ => lexer.rules.push(rule(attributes, Some(word), mode, cursor, report)),
    }
    Ok(())
}

/// A rule with an error keeps its name, so that the token exists.
fn rule(
    attributes: Vec<Attribute>,
    name: Option<Name>,
    mode: Option<usize>,
    cursor: &mut Cursor<'_>,
    report: &mut Report,
) -> Rule {
    let language = Expression::Broken(cursor.place());
    let mut rule = Rule {
        attributes,
        name,
        value: None,
        fields: Vec::new(),
        language,
        condition: None,
        action: None,
        rust: RuleRust::default(),
        mode,
    };
    match parts(&mut rule, cursor) {
        Ok(()) => end_statement(cursor, report),
        Err(fault) => {
            report.add(fault);
            rule.language = Expression::Broken(rule.language.place().clone());
            cursor.until(";");
        }
    }
    rule
}

fn parts(rule: &mut Rule, cursor: &mut Cursor<'_>) -> Result<(), Diagnostic> {
    if rule.name.is_some() {
        (rule.value, rule.fields) = contents(cursor)?;
        cursor.expect("=", "write `Name = \"pattern\";`")?;
    }
    rule.language = expression::parse(cursor)?;
    rule.condition = cursor.eat("if").then(|| any(cursor, 0)).transpose()?;
    // The clauses may stand in any order, so long as each stands once.
    loop {
        let place = cursor.place();
        let is_repeated = if cursor.eat("=>") {
            rule.action.replace(action(cursor)?).is_some()
        } else if cursor.eat("extend") {
            if !rule.fields.is_empty() {
                let remedy = "give the token one value, and make that `with` a function";
                return Err(place.error("the fields of an extended token have no pattern", remedy));
            }
            rule.rust.extension.replace(lexer_rust::function(cursor)?).is_some()
        } else if cursor.eat("do") {
            rule.rust.effect.replace(lexer_rust::effect(cursor)?).is_some()
        } else if let Some(keyword) = ["with", "try_with"].into_iter().find(|word| cursor.eat(word))
        {
            check_has_one_value(rule, keyword, &place)?;
            let function = lexer_rust::function(cursor)?;
            let conversion = Conversion { function, can_fail: keyword == "try_with" };
            rule.rust.conversion.replace(conversion).is_some()
        } else if cursor.is_at("if") {
            return Err(place.error(
                "the condition is out of place",
                "write `Name = language if condition => action with function;`",
            ));
        } else {
            return Ok(());
        };
        if is_repeated {
            return Err(place.error("the rule has such a clause already", "join the two"));
        }
    }
}

fn check_has_one_value(rule: &Rule, keyword: &str, place: &Place) -> Result<(), Diagnostic> {
    if rule.name.is_none() {
        let remedy = format!("remove `{keyword}`, or name the rule");
        return Err(place.error("`skip` makes no token, and so no value", remedy));
    }
    if !rule.fields.is_empty() {
        let remedy = format!("put `#[{keyword}(function)]` on the field");
        return Err(place.error("a token with fields has no one value to make", remedy));
    }
    Ok(())
}

/// What a variant holds: a value, fields or neither.
fn contents(cursor: &mut Cursor<'_>) -> Result<(Option<Payload>, Vec<Field>), Diagnostic> {
    if let Some(inside) = cursor.group("(") {
        return Ok((Some(value(&inside)?), Vec::new()));
    }
    Ok((None, cursor.group("{").map(field::fields).transpose()?.unwrap_or_default()))
}

fn value(inside: &Cursor<'_>) -> Result<Payload, Diagnostic> {
    let mut after = inside.clone();
    let first = after.until_outside_angles(",");
    if !after.is_empty() {
        return Err(after
            .place()
            .error("a token holds one value", "make a tuple of them: `Name((A, B))`"));
    }
    rust::payload(&first)
}

fn action(cursor: &mut Cursor<'_>) -> Result<Action, Diagnostic> {
    const REMEDY: &str = "write `push(Mode)`, `pop` or `goto(Mode)`";
    let action = match ["pop", "push", "goto"].into_iter().find(|word| cursor.eat(word)) {
        Some("pop") => return Ok(Action::Pop),
        Some("push") => Action::Push,
        Some(_) => Action::Goto,
        None => return Err(cursor.expected("an action", REMEDY)),
    };
    let mut inside = cursor.group("(").ok_or_else(|| cursor.expected("`(`", REMEDY))?;
    let mode = inside.identifier("a mode")?;
    inside.expect_end("`)`")?;
    Ok(action(mode))
}

fn any(cursor: &mut Cursor<'_>, depth: usize) -> Result<Condition, Diagnostic> {
    let mut parts = vec![all(cursor, depth)?];
    while cursor.eat("||") {
        parts.push(all(cursor, depth)?);
    }
    Ok(if parts.len() == 1 { parts.remove(0) } else { Condition::Any(parts) })
}

fn all(cursor: &mut Cursor<'_>, depth: usize) -> Result<Condition, Diagnostic> {
    let mut parts = vec![test(cursor, depth)?];
    while cursor.eat("&&") {
        parts.push(test(cursor, depth)?);
    }
    Ok(if parts.len() == 1 { parts.remove(0) } else { Condition::All(parts) })
}

fn test(cursor: &mut Cursor<'_>, depth: usize) -> Result<Condition, Diagnostic> {
    const REMEDY: &str =
        "the conditions are before(language), after(character), line_start, line_end and at_end";
    if depth > MAX_NESTING {
        let message = format!("the condition nests deeper than the limit of {MAX_NESTING} levels");
        return Err(cursor.place().error(message, "join the languages inside one `before`"));
    }
    if cursor.eat("!") {
        return Ok(Condition::Not(Box::new(test(cursor, depth + 1)?)));
    }
    if let Some(mut inside) = cursor.group("(") {
        let condition = any(&mut inside, depth + 1)?;
        return inside.expect_end("`&&`, `||`").map(|()| condition);
    }
    let Name { text, place } =
        cursor.word().ok_or_else(|| cursor.expected("a condition", REMEDY))?;
    let mut language = || {
        let inside = cursor
            .group("(")
            .ok_or_else(|| cursor.expected("`(`", &format!("write `{text}(\"pattern\")`")))?;
        expression::whole(inside, depth + 1)
    };
    match &*text {
        "before" => language().map(Condition::Before),
        "after" => language().map(Condition::After),
        "line_start" => Ok(Condition::LineStart),
        "line_end" => Ok(Condition::LineEnd(place)),
        "at_end" => Ok(Condition::AtEnd),
        other => Err(place.error(
            format!("unknown condition {}", quoted(other)),
            suggestion(other, TESTS, REMEDY),
        )),
    }
}
