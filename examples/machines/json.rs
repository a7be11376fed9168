//! A JSON tokenizer. Give the text as an argument.

automata_macros::automata! {
    include "specs/json.fsm";
}

fn main() {
    let text = std::env::args().nth(1).unwrap_or(r#"{"π": [3.14, null]}"#.into());
    for token in Json::lex(&text) {
        match token {
            Ok((token, span)) => println!("{token:?} {}", &text[span]),
            Err(error) => println!("{error}"),
        }
    }
}

#[test]
fn splits_values_and_goes_on_after_an_error() {
    let tokens: Vec<_> = Json::lex(r#"["\u00e9", -1.5e3 é true]"#).collect();
    let expected = [
        Ok((Json::OpenBracket, 0..1)),
        Ok((Json::String, 1..9)),
        Ok((Json::Comma, 9..10)),
        Ok((Json::Number, 11..17)),
        Err(JsonError { span: 18..20 }),
        Ok((Json::True, 21..25)),
        Ok((Json::CloseBracket, 25..26)),
    ];
    assert_eq!(tokens, expected);
}
