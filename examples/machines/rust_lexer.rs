//! A lexer for Rust. Give the source as an argument.

automata_macros::automata! {
    include "specs/rust.fsm";
}

fn main() {
    let source = std::env::args().nth(1).unwrap_or("let größe = 1.max(2); /* in /* m */ */".into());
    for item in Token::lex(&source) {
        match item {
            Ok((token, span)) => println!("{span:?} {token:?}"),
            Err(error) => println!("{error}"),
        }
    }
}

#[test]
fn context_and_modes_settle_the_hard_cases() {
    use Token::*;
    let tokens = |source| Token::lex(source).map(|item| item.unwrap().0).collect::<Vec<_>>();
    assert_eq!(tokens("1..2"), [Integer("1"), Sign, Sign, Integer("2")]);
    assert_eq!(
        tokens("1.max 1. 1e-3f32"),
        [Integer("1"), Sign, Name("max"), Float("1."), Float("1e-3f32")]
    );
    assert_eq!(
        tokens("'a' 'a /*/**/*/ let letß"),
        [Char("'a'"), Lifetime("'a"), Let, Name("letß")]
    );
    assert_eq!(tokens(r##"r#"a"b"# r"\""##), [String(r##"r#"a"b"#"##), String(r#"r"\""#)]);
}

#[test]
fn a_raw_string_takes_any_number_of_hashes() {
    let hashes = "#".repeat(200);
    let raw = format!("br{hashes}\"a\"{}\"{hashes}", &hashes[1..]);
    assert!(Token::lex(&raw).eq([Ok((Token::String(&raw), 0..raw.len()))]));
}
