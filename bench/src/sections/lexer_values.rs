//! Lexers with values, conditions and modes, against logos with its callbacks.

use std::hint::black_box;

use logos::{Lexer, Logos, Skip};

use crate::race::{Race, mix};
use crate::{inputs, rebar_haystacks};

automata_macros::automata! {
    include "../examples/specs/rust.fsm";

    lexer Json {
        skip r"[ \t\r\n]+";
        OpenBrace = r"\{"; CloseBrace = r"\}"; OpenBracket = r"\["; CloseBracket = r"\]";
        Colon = ":"; Comma = ","; Null = "null";
        Bool(bool) = "true" with |_| true;
        Bool(bool) = "false" with |_| false;
        Number(f64) = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
        String(&str) = r#""([^"\\\x00-\x1F]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#;
    }
}

#[rustfmt::skip]
#[derive(Logos)]
#[logos(skip r"[ \t\r\n]+")]
enum LogosJson<'a> {
    #[token("{")] OpenBrace, #[token("}")] CloseBrace, #[token("[")] OpenBracket, #[token("]")] CloseBracket,
    #[token(":")] Colon, #[token(",")] Comma, #[token("null")] Null,
    #[token("true", |_| true)] #[token("false", |_| false)] Bool(bool),
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?", |lexer| lexer.slice().parse().ok())] Number(f64),
    #[regex(r#""([^"\\\x00-\x1F]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#)] String(&'a str),
}

#[rustfmt::skip]
#[derive(Logos)]
#[logos(subpattern name = r"[\p{XID_Start}_]\p{XID_Continue}*")]
#[logos(subpattern decimal = "[0-9][0-9_]*")]
#[logos(subpattern exponent = "[eE][+-]?[0-9_]+")]
#[logos(skip r"\p{Pattern_White_Space}+")]
#[logos(skip("//[^\n]*", allow_greedy = true))]
#[logos(skip(r"/\*", nested_comment))]
enum LogosToken<'a> {
    #[token("as")] As, #[token("const")] Const, #[token("else")] Else, #[token("enum")] Enum,
    #[token("fn")] Fn, #[token("for")] For, #[token("if")] If, #[token("impl")] Impl,
    #[token("in")] In, #[token("let")] Let, #[token("loop")] Loop, #[token("match")] Match,
    #[token("mod")] Mod, #[token("mut")] Mut, #[token("pub")] Pub, #[token("return")] Return,
    #[token("struct")] Struct, #[token("use")] Use, #[token("while")] While,
    #[regex("(r#)?(?&name)", priority = 1)] Name(&'a str),
    #[regex("'(r#)?(?&name)")] Lifetime(&'a str),
    #[regex(r"(?&decimal)(\.(?&decimal)(?&exponent)?|(?&exponent))(?&name)?", priority = 9)] Float(&'a str),
    #[regex("(?&decimal)(?&name)?", integer_or_bare_point)] Digits,
    Integer(&'a str),
    #[regex(r"b?'([^'\\\n]|\\.[^'\n]*)'")] Char(&'a str),
    #[regex(r#"(?s)[bc]?"([^"\\]|\\.)*""#)] #[regex(r##"[bc]?r#*""##, raw_string)] String(&'a str),
    #[regex(r"[(\[{]")] Open,
    #[regex(r"[)\]}]")] Close,
    #[regex("[-+*/%^&|!?#@$~=<>.,;:]")] Sign,
}

fn nested_comment<'a>(lexer: &mut Lexer<'a, LogosToken<'a>>) -> Skip {
    let rest = lexer.remainder().as_bytes();
    let (mut at, mut depth) = (0, 1);
    while depth > 0 && at < rest.len() {
        match rest[at..] {
            [b'/', b'*', ..] => (at, depth) = (at + 2, depth + 1),
            [b'*', b'/', ..] => (at, depth) = (at + 2, depth - 1),
            _ => at += 1,
        }
    }
    lexer.bump(at);
    Skip
}

fn raw_string<'a>(lexer: &mut Lexer<'a, LogosToken<'a>>) -> Option<&'a str> {
    let hashes = lexer.slice().trim_start_matches(['b', 'c', 'r']).trim_end_matches('"');
    let rest = lexer.remainder();
    let (quote, _) = rest.match_indices('"').find(|(at, _)| rest[at + 1..].starts_with(hashes))?;
    lexer.bump(quote + 1 + hashes.len());
    Some(lexer.slice())
}

/// logos cannot look ahead, so this takes the point of `1.` by hand.
fn integer_or_bare_point<'a>(lexer: &mut Lexer<'a, LogosToken<'a>>) -> LogosToken<'a> {
    if let Some(after) = lexer.remainder().strip_prefix('.')
        && !after.starts_with(|c: char| c == '.' || c == '_' || c.is_alphabetic())
        && lexer.slice().bytes().all(|byte| byte.is_ascii_digit() || byte == b'_')
    {
        lexer.bump(1);
        return LogosToken::Float(lexer.slice());
    }
    LogosToken::Integer(lexer.slice())
}

/// A number for a token of either JSON lexer, which depends on its value.
macro_rules! json_digest {
    ($enum:ident, $token:expr) => {
        match $token {
            $enum::OpenBrace => 0,
            $enum::CloseBrace => 1,
            $enum::OpenBracket => 2,
            $enum::CloseBracket => 3,
            $enum::Colon => 4,
            $enum::Comma => 5,
            $enum::Null => 6,
            $enum::Bool(value) => 7 + usize::from(value),
            $enum::Number(value) => value.to_bits() as usize >> 8,
            $enum::String(text) => text.len(),
        }
    };
}

macro_rules! rust_digest {
    ($enum:ident, $token:expr) => {
        match $token {
            $enum::Name(text) | $enum::Lifetime(text) | $enum::Char(text) | $enum::String(text) => {
                text.len()
            }
            $enum::Float(text) => 100 + text.len(),
            $enum::Integer(text) => 200 + text.len(),
            $enum::Open => 1,
            $enum::Close => 2,
            $enum::Sign => 3,
            _ => 0,
        }
    };
}

macro_rules! row {
    ($work:literal, $ours:ident, $theirs:ident, $digest:ident, $text:expr) => {
        let text: &str = &$text;
        let ours = || {
            let items = $ours::lex(black_box(text)).flatten();
            items.fold(0, |sum, (token, span)| {
                mix(sum, $digest!($ours, token) + span.start + 2 * span.end)
            })
        };
        let logos = || {
            let items = $theirs::lexer(black_box(text))
                .spanned()
                .filter_map(|(token, span)| Some((token.ok()?, span)));
            items.fold(0, |sum, (token, span)| {
                mix(sum, $digest!($theirs, token) + span.start + 2 * span.end)
            })
        };
        let times = Race::of(ours).against("logos", logos).run();
        println!("| {} | {} | {:.2} |", $work, times.throughput(text.len()), times.over("logos"));
    };
}

pub fn rows() {
    row!("JSON, with values", Json, LogosJson, json_digest, inputs::json());
    let sources = String::from_utf8(rebar_haystacks::stand_in("rust-src")).unwrap();
    row!("Rust, on the sources that cargo has fetched", Token, LogosToken, rust_digest, sources);
}
