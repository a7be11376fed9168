//! One lexer under a lalrpop grammar and under a chumsky parser. Each needs one `.map`.

use chumsky::input::{Stream, ValueInput};
use chumsky::prelude::*;
use lalrpop_util::{ParseError, lalrpop_mod};

lalrpop_mod!(sums);

automata_macros::automata! {
    pub lexer Token {
        skip r"\s+";
        Number(i64) = "[0-9]+";
        Plus = literal("+");
        Open = literal("(");
        Close = literal(")");
        /// chumsky takes no errors from a lexer, so this stands in for one.
        Invalid;
    }
}

fn by_lalrpop(source: &str) -> Result<i64, ParseError<usize, Token, TokenError>> {
    let tokens =
        Token::lex(source).map(|item| item.map(|(token, span)| (span.start, token, span.end)));
    sums::SumParser::new().parse(tokens)
}

fn by_chumsky(source: &str) -> Result<i64, Vec<Rich<'_, Token>>> {
    let tokens = Token::lex(source).map(|item| match item {
        Ok((token, span)) => (token, SimpleSpan::from(span)),
        Err(error) => (Token::Invalid, SimpleSpan::from(error.span)),
    });
    let end = SimpleSpan::from(source.len()..source.len());
    sum().parse(Stream::from_iter(tokens).map(end, |spanned| spanned)).into_result()
}

fn sum<'a, Tokens>() -> impl Parser<'a, Tokens, i64, extra::Err<Rich<'a, Token>>>
where
    Tokens: ValueInput<'a, Token = Token, Span = SimpleSpan>,
{
    recursive(|sum| {
        let number = select! { Token::Number(value) => value };
        let term = number.or(sum.delimited_by(just(Token::Open), just(Token::Close)));
        term.clone().foldl(just(Token::Plus).ignore_then(term).repeated(), i64::saturating_add)
    })
}

fn main() {
    let source = std::env::args().nth(1).unwrap_or("1 + (2 + 3)".into());
    println!("lalrpop: {:?}", by_lalrpop(&source));
    println!("chumsky: {:?}", by_chumsky(&source));
}

#[test]
fn both_parsers_add() {
    assert_eq!(by_lalrpop("1 + (2 + 3)"), Ok(6));
    assert_eq!(by_chumsky("1 + (2 + 3)"), Ok(6));
}

#[test]
fn both_point_at_what_is_no_token() {
    assert!(matches!(by_lalrpop("1 + ?"), Err(ParseError::User { error }) if error.span == (4..5)));
    assert_eq!(by_chumsky("1 + ?").unwrap_err()[0].span().into_range(), 4..5);
}
