//! Languages: patterns, names, operators and functions.

use super::Cursor;
use crate::diagnostic::Diagnostic;
use crate::spec::ast::{Argument, Expression, Operator};

pub(super) const MAX_NESTING: usize = 64;

pub(super) fn parse(cursor: &mut Cursor<'_>) -> Result<Expression, Diagnostic> {
    chain(cursor, &Operator::ALL, 0)
}

fn chain(
    cursor: &mut Cursor<'_>,
    operators: &[Operator],
    depth: usize,
) -> Result<Expression, Diagnostic> {
    let Some((&operator, tighter)) = operators.split_first() else { return operand(cursor, depth) };
    let mut operands = vec![chain(cursor, tighter, depth)?];
    while cursor.eat(operator.sign()) {
        operands.push(chain(cursor, tighter, depth)?);
    }
    Ok(if operands.len() == 1 { operands.remove(0) } else { Expression::Chain(operator, operands) })
}

fn operand(cursor: &mut Cursor<'_>, depth: usize) -> Result<Expression, Diagnostic> {
    let place = cursor.place();
    if depth > MAX_NESTING {
        return Err(place.error(
            format!("the expression nests deeper than the limit of {MAX_NESTING} levels"),
            "name the inner parts with `let`",
        ));
    }
    if cursor.eat("!") {
        return Ok(Expression::Not(place, Box::new(operand(cursor, depth + 1)?)));
    }
    if let Some(inside) = cursor.group("(") {
        return whole(inside, depth + 1);
    }
    let mut ahead = cursor.clone();
    let call = ahead.word().filter(|word| word.text != "name").zip(ahead.group("("));
    let Some((function, mut inside)) = call else {
        return cursor.literal("a pattern in quotes, or a name").map(Expression::Literal);
    };
    *cursor = ahead;
    let mut arguments = Vec::new();
    while !inside.is_empty() {
        let mut value = inside.until(",");
        let mut ahead = value.clone();
        let key = ahead.word().filter(|_| ahead.eat("="));
        if key.is_some() {
            value = ahead;
        }
        arguments.push(Argument { key, value: whole(value, depth + 1)? });
    }
    Ok(Expression::Call(function, arguments))
}

pub(super) fn whole(mut cursor: Cursor<'_>, depth: usize) -> Result<Expression, Diagnostic> {
    let expression = chain(&mut cursor, &Operator::ALL, depth)?;
    cursor.expect_end("an operator")?;
    Ok(expression)
}
