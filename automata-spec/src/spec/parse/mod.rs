//! A recursive-descent parser that goes on after an error, so that one run reports them all.

mod arm;
mod bindings;
mod cursor;
mod data;
mod expression;
mod field;
mod lexer;
mod lexer_rust;
mod parser;
mod restrictions;
mod rust;
mod table;

use std::rc::Rc;

use automata_core::TableKind;

use super::ast::{Attribute, Claim, Comparison, Expression, Property};
use super::item::{Definition, Item, ItemKind, Replacement};
use super::table::TableBody;
use crate::diagnostic::{Diagnostic, Place, quoted, suggestion};
use crate::report::Report;
pub use cursor::Cursor;
pub(crate) use rust::derives;
use rust::{attributes, visibility};

const KEYWORDS: [&str; 12] = [
    "dfa", "nfa", "twoway", "mealy", "moore", "search", "lexer", "parser", "rewrite", "let",
    "assert", "include",
];

pub fn items(mut cursor: Cursor<'_>, report: &mut Report) -> Vec<Item> {
    let mut items = Vec::new();
    while !cursor.is_empty() {
        if cursor.eat(";") {
            continue;
        }
        match item(&mut cursor, report) {
            Ok(item) => items.push(item),
            Err(fault) => {
                report.add(fault);
                cursor.skip_statement();
            }
        }
    }
    items
}

/// Attributes and then a language, as `dfa!` takes them.
pub fn lone_expression(
    mut cursor: Cursor<'_>,
    report: &mut Report,
) -> (Vec<Attribute>, Expression) {
    let place = cursor.place();
    let parsed = attributes(&mut cursor).and_then(|attributes| {
        let language = expression::parse(&mut cursor)?;
        cursor.eat(",");
        cursor.expect_end("an operator")?;
        Ok((attributes, language))
    });
    report.ok(parsed).unwrap_or((Vec::new(), Expression::Broken(place)))
}

fn item(cursor: &mut Cursor<'_>, report: &mut Report) -> Result<Item, Diagnostic> {
    let attributes = attributes(cursor)?;
    let visibility = visibility(cursor)?;
    let remedy = "an item starts with dfa, nfa, twoway, mealy, moore, search, lexer, parser, rewrite, let, assert or include";
    let place = cursor.place();
    let asyncness = cursor.eat("async").then_some(place);
    let keyword = cursor.word().ok_or_else(|| cursor.expected("an item", remedy))?;
    if let Some(place) = asyncness.as_ref().filter(|_| !matches!(&*keyword.text, "mealy" | "moore"))
    {
        report.add(misplaced_async(place));
    }
    let kind = match &*keyword.text {
        "include" => {
            let path = cursor.literal("a path in quotes")?;
            end_statement(cursor, report);
            ItemKind::Include(path)
        }
        "assert" => {
            let claim = claim(cursor)?;
            end_statement(cursor, report);
            ItemKind::Assert(keyword.place, claim)
        }
        "let" => ItemKind::Let(cursor.identifier("a name")?, assigned(cursor, report)),
        known if KEYWORDS.contains(&known) => ItemKind::Machine(
            cursor.identifier("the machine's name")?,
            definition(known, asyncness, cursor, report)?,
        ),
        other => {
            return Err(keyword.place.error(
                format!("{} is no kind of item", quoted(other)),
                suggestion(other, KEYWORDS, remedy),
            ));
        }
    };
    Ok(Item { attributes, visibility, kind })
}

fn misplaced_async(place: &Place) -> Diagnostic {
    place.error("only a `mealy` or `moore` table can be `async`", "remove `async`")
}

fn definition(
    keyword: &str,
    asyncness: Option<Place>,
    cursor: &mut Cursor<'_>,
    report: &mut Report,
) -> Result<Definition, Diagnostic> {
    let Some(kind) = TableKind::named(keyword) else {
        if keyword == "search" {
            return Ok(Definition::Search(assigned(cursor, report)));
        }
        if keyword == "rewrite" {
            return Ok(match cursor.group("{") {
                Some(body) => Definition::RewriteRules(replacements(body, report)),
                None => Definition::Rewrite(assigned(cursor, report)),
            });
        }
        if cursor.is_at("<") {
            let remedy = "remove them: the enum gets a lifetime if a value borrows";
            report.add(cursor.place().error(format!("a {keyword} takes no parameters"), remedy));
            data::generics(cursor)?;
        }
        if keyword == "parser" {
            let body = cursor.group("{").ok_or_else(|| {
                cursor.expected("`{`", "write `parser Message { Name = \"…\"; }`")
            })?;
            return Ok(Definition::Parser(parser::parse(body, report)));
        }
        let body = cursor
            .group("{")
            .ok_or_else(|| cursor.expected("`{`", "write `lexer Token { Name = \"…\"; }`"))?;
        return Ok(Definition::Lexer(lexer::parse(body, report)));
    };
    let asyncness = asyncness.filter(|_| kind.is_transducer());
    let generics = data::generics(cursor)?;
    if let Some(rows) = cursor.group("{") {
        let head = TableBody { asyncness, generics, ..TableBody::default() };
        return Ok(Definition::Table(kind, Rc::new(table::parse(rows, head, report))));
    }
    if let Some(place) = &asyncness {
        report.add(misplaced_async(place));
    }
    if let Some(parameter) = generics.parameters.first() {
        let remedy = "remove them, or write the table in braces";
        report.add(parameter.name.place.error("only a table can have parameters", remedy));
    }
    Ok(match kind.is_transducer() {
        true => Definition::Transducer(kind, assigned(cursor, report)),
        false => Definition::Recognizer(recognizer(kind, cursor, report)),
    })
}

/// Only `dfa` takes any language. `nfa` and `twoway` name a kind of table, written out or loaded.
fn recognizer(kind: TableKind, cursor: &mut Cursor<'_>, report: &mut Report) -> Expression {
    let place = cursor.place();
    match assigned(cursor, report) {
        language if kind == TableKind::Dfa => language,
        broken @ Expression::Broken(_) => broken,
        Expression::Call(function, arguments) if function.text == "load" => {
            Expression::Call(function, arguments)
        }
        _ => {
            let remedy = "write its table in braces, or `dfa Name = language;`";
            report.add(place.error(format!("`{kind}` takes a table, not a language"), remedy));
            Expression::Broken(place)
        }
    }
}

fn assigned(cursor: &mut Cursor<'_>, report: &mut Report) -> Expression {
    let equals = cursor.expect("=", "write `Name = \"pattern\";`");
    terminated(equals, cursor, report)
}

fn terminated(
    so_far: Result<(), Diagnostic>,
    cursor: &mut Cursor<'_>,
    report: &mut Report,
) -> Expression {
    let place = cursor.place();
    let Some(language) = report.ok(so_far.and_then(|()| expression::parse(cursor))) else {
        cursor.skip_statement();
        return Expression::Broken(place);
    };
    end_statement(cursor, report);
    language
}

fn end_statement(cursor: &mut Cursor<'_>, report: &mut Report) {
    if !cursor.eat(";") && !cursor.is_empty() {
        report.add(cursor.expected("`;` or an operator", "end each statement with `;`"));
        // After a forgotten `;` the next statement is whole, and worth keeping.
        if !cursor.is_at_word() && !cursor.is_at("#") {
            cursor.skip_statement();
        }
    }
}

fn claim(cursor: &mut Cursor<'_>) -> Result<Claim, Diagnostic> {
    let mut ahead = cursor.clone();
    let holds = !ahead.eat("!");
    let property = [("empty", Property::Empty), ("finite", Property::Finite)]
        .into_iter()
        .find(|(word, _)| ahead.eat(word));
    if let (Some((_, property)), Some(mut inside)) = (property, ahead.group("(")) {
        let of = expression::parse(&mut inside)?;
        inside.expect_end("an operator")?;
        *cursor = ahead;
        return Ok(Claim::Is { property, holds, of });
    }
    if is_macro_call(cursor) {
        let remedy = "write `assert claim;`, with no `!` and no parentheses";
        return Err(cursor.place().error("in a spec, `assert` is no macro", remedy));
    }
    let left = expression::parse(cursor)?;
    let signs = [
        ("==", Comparison::Equal),
        ("!=", Comparison::Unequal),
        ("<=", Comparison::Subset),
        (">=", Comparison::Superset),
    ];
    let Some((_, comparison)) = signs.into_iter().find(|(sign, _)| cursor.eat(sign)) else {
        return Err(cursor.expected(
            "`==`, `!=`, `<=` or `>=`",
            "compare two languages, or write `empty(…)` or `finite(…)`",
        ));
    };
    Ok(Claim::Compare(left, comparison, expression::parse(cursor)?))
}

/// Whether all that follows `assert` is `!(…)`. A complement would be compared with something.
fn is_macro_call(cursor: &Cursor<'_>) -> bool {
    let mut ahead = cursor.clone();
    ahead.eat("!") && ahead.group("(").is_some() && (ahead.is_empty() || ahead.is_at(";"))
}

fn replacements(mut cursor: Cursor<'_>, report: &mut Report) -> Vec<Replacement> {
    let parse =
        |mut rule: Cursor<'_>| {
            let attributes = attributes(&mut rule)?;
            let language = expression::parse(&mut rule)?;
            rule.expect("=>", "write a rule as `\"pattern\" => \"text\";`")?;
            let text = rule.literal("the replacement, in quotes")?;
            match rule.is_empty() {
                true => Ok(Replacement { attributes, language, text: Some(text) }),
                false => Err(rule
                    .expected("`;`", "the replacement is one literal, and each rule ends in `;`")),
            }
        };
    let mut rules = Vec::new();
    while !cursor.is_empty() {
        let broken = Replacement {
            attributes: Vec::new(),
            language: Expression::Broken(cursor.place()),
            text: None,
        };
        rules.push(report.ok(parse(cursor.until(";"))).unwrap_or(broken));
    }
    rules
}
