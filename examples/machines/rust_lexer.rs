//! A lexer for a language much like Rust. Give the source as an argument.

automata_macros::automata! {
    include "specs/rust_like.fsm";
}

fn tokens(source: &str) -> Vec<(Token, &str)> {
    Token::lex(source).flatten().map(|(token, span)| (token, &source[span])).collect()
}

fn main() {
    let source = std::env::args().nth(1).unwrap_or("let größe = 1.5; /* in **m** */".into());
    tokens(&source).iter().for_each(|(token, text)| println!("{token:?} {text}"));
}

#[test]
fn takes_the_longest_match_then_the_earliest_rule() {
    use Token::*;
    let expected = [
        (Let, "let"),
        (Name, "letß"),
        (BlockComment, "/* a **/"),
        (Integer, "1"),
        (Range, ".."),
        (Char, "'a'"),
        (Lifetime, "'a"),
        (Operator, "*"),
        (Operator, "/"),
    ];
    assert_eq!(tokens("let letß /* a **/ 1..'a' 'a */"), expected);
}
