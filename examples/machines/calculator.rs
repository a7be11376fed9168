//! A calculator, by precedence climbing. Give the expression as an argument.

use std::error::Error;
use std::iter::Peekable;

automata_macros::automata! {
    #[derive(Copy)]
    lexer Token {
        skip r"\s+";
        Number(f64) = r"[0-9]+(\.[0-9]+)?" if !before(r"\w");
        Function(&str) = "[a-z]+" if before(r"\s*\(");
        Constant(&str) = "[a-z]+";
        Operator(char) = "[-+*/^]";
        Open = r"\(";
        Close = r"\)";
    }
}

type Tokens<'a> = Peekable<TokenLexer<'a>>;
type Answer = Result<f64, Box<dyn Error>>;

/// A minus in front binds more loosely than `^` does, so `-2^2` is -4.
const POWER: u8 = 3;

fn operand(tokens: &mut Tokens<'_>) -> Answer {
    match tokens.next().ok_or("an operand is missing")?? {
        (Token::Number(number), _) => Ok(number),
        (Token::Constant("pi"), _) => Ok(std::f64::consts::PI),
        (Token::Function("sqrt"), _) => Ok(operand(tokens)?.sqrt()),
        (Token::Function("cos"), _) => Ok(operand(tokens)?.cos()),
        (Token::Operator('-'), _) => Ok(-expression(tokens, POWER)?),
        (Token::Open, span) => match (expression(tokens, 0)?, tokens.next().transpose()?) {
            (inner, Some((Token::Close, _))) => Ok(inner),
            _ => Err(format!("the `(` at byte {} is not closed", span.start).into()),
        },
        (other, span) => Err(format!("unexpected {other:?} at byte {}", span.start).into()),
    }
}

/// Takes operands for as long as the operators between them bind at least as tightly as `least`.
fn expression(tokens: &mut Tokens<'_>, least: u8) -> Answer {
    let mut value = operand(tokens)?;
    while let Some(&Ok((Token::Operator(sign), _))) = tokens.peek() {
        let (binding, apply): (u8, fn(f64, f64) -> f64) = match sign {
            '+' => (1, |a, b| a + b),
            '-' => (1, |a, b| a - b),
            '*' => (2, |a, b| a * b),
            '/' => (2, |a, b| a / b),
            _ => (POWER, f64::powf),
        };
        if binding < least {
            break;
        }
        tokens.next();
        // Only `^` groups from the right.
        value = apply(value, expression(tokens, (binding + 1).min(POWER))?);
    }
    Ok(value)
}

fn calculate(text: &str) -> Answer {
    let mut tokens = Token::lex(text).peekable();
    let value = expression(&mut tokens, 0)?;
    match tokens.next().transpose()? {
        Some((other, span)) => Err(format!("unexpected {other:?} at byte {}", span.start).into()),
        None => Ok(value),
    }
}

fn main() {
    match calculate(&std::env::args().nth(1).unwrap_or("sqrt(3^2 + 4^2) * cos(pi)".into())) {
        Ok(value) => println!("{value}"),
        Err(error) => println!("{error}"),
    }
}

#[test]
fn operators_bind_as_in_arithmetic() {
    let answers = ["1 - 2 - 3 * 4", "-2^3^2", "sqrt (3^2 + 4^2) * cos(pi)"]
        .map(|text| calculate(text).unwrap());
    assert_eq!(answers, [-13.0, -512.0, -5.0]);
    assert_eq!(calculate("2pi").unwrap_err().to_string(), "no token matches at byte 0");
    assert!(calculate("(1").is_err() && calculate("sqrt 4").is_err());
}
