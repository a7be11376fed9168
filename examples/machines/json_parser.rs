//! A JSON parser on a lexer whose tokens carry their values. Give the text as an argument.

use std::borrow::Cow;
use std::error::Error;

automata_macros::automata! {
    lexer Token {
        skip r"[ \t\r\n]+";
        OpenBrace = r"\{";
        CloseBrace = r"\}";
        OpenBracket = r"\[";
        CloseBracket = r"\]";
        Colon = ":";
        Comma = ",";
        Null = "null";
        Bool(bool) = "true|false";
        Number(f64) = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
        // A string without escapes matches both rules, so the first wins and it is only borrowed.
        Text(Cow<'_, str>) = r#""[^"\\\x00-\x1F]*""# with |text| text[1..text.len() - 1].into();
        Text(Cow<'_, str>) = r#""([^"\\\x00-\x1F]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""# try_with unescape;
    }
}

/// The parser is recursive, so it must bound its own depth.
const MAX_DEPTH: usize = 128;

type Parsed<T> = Result<T, Box<dyn Error>>;

#[derive(Debug, PartialEq)]
enum Value<'a> {
    Null,
    Bool(bool),
    Number(f64),
    Text(Cow<'a, str>),
    Array(Vec<Value<'a>>),
    Object(Vec<(Cow<'a, str>, Value<'a>)>),
}

/// It goes by way of UTF-16, since two `\u` escapes can make one character.
fn unescape(quoted: &str) -> Parsed<Cow<'_, str>> {
    let mut units = Vec::new();
    let mut rest = &quoted[1..quoted.len() - 1];
    while let Some((plain, escape)) = rest.split_once('\\') {
        units.extend(plain.encode_utf16());
        let (unit, length) = match escape.as_bytes()[0] {
            b'u' => (u16::from_str_radix(&escape[1..5], 16)?, 5),
            b'b' => (0x08, 1),
            b'f' => (0x0C, 1),
            b'n' => (0x0A, 1),
            b'r' => (0x0D, 1),
            b't' => (0x09, 1),
            itself => (itself.into(), 1),
        };
        units.push(unit);
        rest = &escape[length..];
    }
    units.extend(rest.encode_utf16());
    Ok(String::from_utf16(&units)?.into())
}

struct Parser<'a> {
    tokens: TokenLexer<'a>,
}

impl<'a> Parser<'a> {
    fn next(&mut self) -> Parsed<Token<'a>> {
        Ok(self.tokens.next().ok_or("the text ends too soon")??.0)
    }

    fn unexpected<T>(&self, token: &Token<'_>) -> Parsed<T> {
        Err(format!("unexpected {token:?} before byte {}", self.tokens.offset()).into())
    }

    fn value(&mut self, first: Token<'a>, depth: usize) -> Parsed<Value<'a>> {
        Ok(match first {
            _ if depth > MAX_DEPTH => return Err("the text nests too deep".into()),
            Token::Null => Value::Null,
            Token::Bool(value) => Value::Bool(value),
            Token::Number(value) => Value::Number(value),
            Token::Text(value) => Value::Text(value),
            Token::OpenBracket => {
                Value::Array(self.list(Token::CloseBracket, depth, Parser::value)?)
            }
            Token::OpenBrace => {
                Value::Object(self.list(Token::CloseBrace, depth, Parser::member)?)
            }
            other => return self.unexpected(&other),
        })
    }

    fn member(&mut self, first: Token<'a>, depth: usize) -> Parsed<(Cow<'a, str>, Value<'a>)> {
        let Token::Text(key) = first else { return self.unexpected(&first) };
        match (self.next()?, self.next()?) {
            (Token::Colon, value) => Ok((key, self.value(value, depth)?)),
            (other, _) => self.unexpected(&other),
        }
    }

    /// Items with commas between them, up to `closer`.
    fn list<T>(
        &mut self,
        closer: Token<'a>,
        depth: usize,
        item: fn(&mut Self, Token<'a>, usize) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        let mut token = self.next()?;
        while token != closer {
            let first = match token {
                first if items.is_empty() => first,
                Token::Comma => self.next()?,
                other => return self.unexpected(&other),
            };
            items.push(item(self, first, depth + 1)?);
            token = self.next()?;
        }
        Ok(items)
    }
}

fn parse(text: &str) -> Parsed<Value<'_>> {
    let mut parser = Parser { tokens: Token::lex(text) };
    let first = parser.next()?;
    let value = parser.value(first, 0)?;
    match parser.tokens.next() {
        Some(more) => parser.unexpected(&more?.0),
        None => Ok(value),
    }
}

fn main() {
    let text = std::env::args().nth(1).unwrap_or(r#"{"π": [3.14, null, "a\nb"]}"#.into());
    match parse(&text) {
        Ok(value) => println!("{value:?}"),
        Err(error) => println!("{error}"),
    }
}

#[test]
fn parses_values_and_refuses_what_is_no_json() {
    let items = vec![Value::Number(-150.0), Value::Bool(true), Value::Text("😀\n".into())];
    let expected = Value::Object(vec![("π".into(), Value::Array(items))]);
    assert_eq!(parse(r#"{"π": [-1.5e2, true, "\ud83d\ude00\n"]}"#).unwrap(), expected);
    for bad in ["[1,]", "[1 2]", "{1: 2}", "1 1", "[", r#""\ud83d""#, &"[".repeat(9_999)] {
        assert!(parse(bad).is_err(), "{bad}");
    }
}
