//! HTML escaping and its inverse, with proofs. Give the text as an argument.

automata_macros::automata! {
    include "specs/html.fsm";
}

fn main() {
    let text = std::env::args().nth(1).unwrap_or(r#"<a href="?a&b">Tom's</a>"#.into());
    let escaped = Escape::apply(&text).to_string();
    println!("{escaped}\n{}", Unescape::apply(&escaped));
}

#[test]
fn unescaping_takes_one_level_off() {
    assert_eq!(Escape::apply("<é&'").to_string(), "&lt;é&amp;&#x27;");
    assert_eq!(Unescape::apply("&amp;lt; &copy; &l").to_string(), "&lt; &copy; &l");
}
