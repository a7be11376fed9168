//! The example lexers against logos, with the same rules and the same tokens.

use std::hint::black_box;
use std::ops::Range;

use logos::Logos;

use crate::inputs;
use crate::race::{Race, header, mix};

automata_macros::automata! {
    include "../examples/specs/json.fsm";
    include "rust_like.fsm";
    lexer Backtracking { Long = "a+b"; Short = "a"; }
}

#[rustfmt::skip]
#[derive(Logos)]
#[logos(skip r"[ \t\r\n]+")]
enum LogosJson {
    #[token("{")] OpenBrace,
    #[token("}")] CloseBrace,
    #[token("[")] OpenBracket,
    #[token("]")] CloseBracket,
    #[token(":")] Colon,
    #[token(",")] Comma,
    #[token("true")] True,
    #[token("false")] False,
    #[token("null")] Null,
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")] Number,
    #[regex(r#""([^"\\\x00-\x1F]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#)] String,
}

#[rustfmt::skip]
#[derive(Logos)]
#[logos(skip r"[ \t\r\n]+")]
enum LogosToken {
    #[regex("//[^\n]*", allow_greedy = true)] LineComment,
    #[regex(r"/\*[^*]*\*+([^/*][^*]*\*+)*/")] BlockComment,
    #[token("as")] As, #[token("const")] Const, #[token("else")] Else, #[token("enum")] Enum,
    #[token("fn")] Fn, #[token("for")] For, #[token("if")] If, #[token("impl")] Impl,
    #[token("in")] In, #[token("let")] Let, #[token("loop")] Loop, #[token("match")] Match,
    #[token("mod")] Mod, #[token("mut")] Mut, #[token("pub")] Pub, #[token("return")] Return,
    #[token("struct")] Struct, #[token("use")] Use, #[token("while")] While,
    #[regex(r"[\p{XID_Start}_]\p{XID_Continue}*")] Name,
    #[regex("'[A-Za-z_][A-Za-z0-9_]*")] Lifetime,
    #[regex("[0-9][0-9_]*|0x[0-9a-fA-F_]+")] Integer,
    #[regex(r"[0-9][0-9_]*\.[0-9][0-9_]*([eE][+-]?[0-9]+)?")] Float,
    #[regex(r"'([^'\\]|\\.)'")] Char,
    #[regex(r#""([^"\\]|\\.)*""#)] String,
    #[regex(r"[(\[{]")] Open,
    #[regex(r"[)\]}]")] Close,
    #[token(",")] Comma,
    #[token(";")] Semicolon,
    #[token(":")] Colon,
    #[token("::")] Path,
    #[token(".")] Dot,
    #[regex(r"\.\.=?")] Range,
    #[regex("->|=>")] Arrow,
    #[regex("[-+*/%^&|]?=")] Assign,
    #[regex("[=!<>]=|[<>]")] Comparison,
    #[regex(r"[-+*/%^&|!?#@$]|&&|\|\|")] Operator,
}

#[inline(always)]
fn add(checksum: u64, token: usize, span: Range<usize>) -> u64 {
    mix(checksum, token + span.start + 2 * span.end)
}

macro_rules! ours {
    ($lexer:ident, $text:expr) => {
        || {
            $lexer::lex(black_box($text))
                .map(Result::unwrap)
                .fold(0, |sum, (token, span)| add(sum, token as usize, span))
        }
    };
}

macro_rules! row {
    ($work:literal, $ours:ident, $theirs:ident, $text:expr) => {
        let text: &str = &$text;
        let logos = || {
            $theirs::lexer(black_box(text))
                .spanned()
                .fold(0, |sum, (token, span)| add(sum, token.unwrap() as usize, span))
        };
        let times = Race::of(ours!($ours, text)).against("logos", logos).run();
        println!("| {} | {} | {:.2} |", $work, times.throughput(text.len()), times.over("logos"));
    };
}

pub fn run() {
    header(&["work", "automata", "× logos"]);
    row!("JSON, indented", Json, LogosJson, inputs::json());
    row!("a Rust-like language", Token, LogosToken, inputs::source_code());
    super::lexer_values::rows();

    let [short, long] = [100_000, 1_000_000].map(|length| {
        let text = "a".repeat(length);
        Race::of(ours!(Backtracking, &text)).run().ours()
    });
    println!(
        "\nWith the rules `a+b` and `a`, ten times as many `a` take {:.1} times as long.",
        long / short
    );
}
