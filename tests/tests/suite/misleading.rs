//! Specs that compile and are unlikely to mean what they say, and the ordinary ones that look like them.

use automata_codegen::Builder;

use crate::claims::outcome;

#[track_caller]
fn warns(spec: &str, part: &str) {
    let found = outcome(spec);
    assert!(found.starts_with("warning") && found.contains(part), "{found}");
}

#[track_caller]
fn is_silent(spec: &str) {
    assert_eq!(outcome(spec), "holds");
}

#[test]
fn a_bare_name_on_an_arm() {
    let table = |rows: &str| {
        format!(r#"let vowel = "[aeiou]"; mealy M {{ context n: u32; start A; A: {rows}; }}"#)
    };
    warns(&table("' ' => self, vowel => self do { *n += 1 }"), "not the pattern of that name");
    warns(&table("' ' => self, vowel => self do { log(vowel) }"), "not the pattern of that name");
    warns(
        &table("' ' => self, letter => self do { *n += 1 }"),
        "takes every input, and is never used",
    );
    warns(&table("vowel => self, space => self"), "is an event here");
    warns(&table("Tick => self, rest => self / Skip do { *n += 1 }"), "`rest @ _`");
    warns(&table("Tick => self, rest => self"), "an event of its own");
    is_silent(&table("' ' => self, letter => self do { log(letter) }"));
    is_silent(&table("' ' => self, vowel @ _ => self do { log(vowel) }"));
    is_silent(&table("Tick => self, type => self"));
    is_silent(&table("tick => self, tock => self do { *n += 1 }"));
    is_silent("mealy M { input { Tick, rest }; start A; A: Tick => self, rest => self; }");
}

#[test]
fn a_keyword_below_a_general_rule() {
    warns(
        r#"lexer T { Word = "[a-z]+"; Null = "(?i)null"; }"#,
        r#"`Null` matches "null", but `Word` takes that"#,
    );
    warns(r#"lexer T { Word = r"\w{1,9}"; And = "and|&&"; }"#, r#""and""#);
    warns(r#"lexer T { Word = b"[a-z]+"; And = "and" | "&&"; }"#, r#"b"and""#);
    is_silent(r#"lexer T { Null = "(?i)null"; Word = "[a-z]+"; Other = "(?s)."; }"#);
    is_silent(r#"lexer T { Command = r"\\[a-z]+"; Escape = r"\\."; }"#);
    is_silent(r#"lexer T { Call = "[a-z]+" if before(r"\("); Null = "(?i)null"; }"#);
    is_silent(r#"lexer T { Word = "[a-z]+"; #[allow(deprecated)] Null = "(?i)null"; }"#);
}

#[test]
fn a_dot_that_reads_as_a_sign() {
    for rule in [r#"Until = "..""#, r#"Through = b"..=""#, r#"Dot = ".""#, r#"Rest = "…" | "...""#]
    {
        warns(&format!(r#"lexer T {{ Int = "[0-9]+"; {rule}; }}"#), "write `literal(");
    }
    warns(r#"lexer T { Real = r"\d+.\d+"; }"#, "write `[.]`");
    is_silent(
        r#"lexer T { Until = r"\.\."; Char = "'.'"; Format = "%."; Note = "//.*"; Other = "."; }"#,
    );
}

#[test]
fn a_gap_behind_a_guard_says_so() {
    automata_macros::automata! {
        #[partial] mealy Picky { start A; A: n @ 0..=99 if n > 9 => self / true; }
        #[partial] mealy Plain { start A; A: 0..=99 => self / true; }
    }
    assert!(Picky::new().step(1).unwrap_err().to_string().ends_with("or none whose guard holds"));
    assert!(Plain::new().step(100).unwrap_err().to_string().ends_with("no arm for this input"));
}

#[test]
fn a_lexer_of_chunks_starts_afresh_on_a_shorter_buffer() {
    automata_macros::automata! {
        lexer Plain { Word = "[a-z]+"; Int = "[0-9]+"; }
        lexer InContext { Word = "[a-z]+" if !before("!"); Int = "[0-9]+"; }
    }
    let (mut plain, mut in_context) = (Plain::chunks(), InContext::chunks());
    assert!(
        plain.next_token(b"word", false).is_none()
            && in_context.next_token(b"word", false).is_none()
    );
    assert_eq!(plain.next_token(b"12", true), Some(Ok((Plain::Int, 0..2))));
    assert_eq!(in_context.next_token(b"12", true), Some(Ok((InContext::Int, 0..2))));
}

#[test]
fn rust_that_is_not_valid_has_a_place_in_its_file() {
    for spec in [
        r#"pub(in in) dfa A = "a";"#,
        r#"pub(in a::fn) dfa A = "a";"#,
        r#"#[derive(struct)] dfa A = "a";"#,
        r#"#[doc = = 1] dfa A = "a";"#,
        r#"lexer A { #[in] B = "b"; }"#,
        "mealy A { input in::Key; start S; S: _ => S / 1; }",
        "mealy A { output &dyn; start S; S: 1 => S; }",
    ] {
        let error = Builder::new().spec(spec).to_source().unwrap_err();
        assert!(error.faults()[0].column().is_some_and(|column| column > 0), "{spec}: {error}");
    }
}

#[test]
fn a_binary_rule_that_would_lose_frames() {
    let parser =
        |field: &str, pattern: &str| format!("parser P {{ F {{ {field} }} = {pattern}; }}");
    warns(&parser("#[le] n: u16", r#"br"\xAA(?<n>..)""#), "0x0A");
    warns(&parser("#[le] n: u8", r#"b"(?s)\xAA\x2E(?<n>.)""#), "operator");
    warns(&parser("#[le] n: u32", r#"r"(?s)\xAA(?<n>.)""#), "reads characters");
    warns(&parser("n: u8", r#"br"(?s)\xAA(?<n>.)""#), "`#[le]`");
    warns(&parser("n: bool", r#""(?<n>[01])""#), "`true` or `false`");
    is_silent(&parser("#[le] n: u16", r#"br"(?s)\xAA\x2E(?<n>..)""#));
    is_silent(&parser("#[be] n: u16", r#"b"\\x2E\xAA(?<n>[A-Z]{2})""#));
    is_silent(&parser("n: u8", r#"br"(?s)(?<n>.+)""#));
    is_silent(r#"parser P { #[allow(deprecated)] F { #[le] n: u8 } = b"(?<n>.)"; }"#);
}

#[test]
fn an_output_that_reads_as_an_action() {
    let table =
        |rest: &str| format!("mealy M {{ context c: C; start A; A: Go => self / {rest}; }}");
    warns(&table("open_valve"), "do { c.open_valve() }");
    is_silent(&table("Open"));
    is_silent(&table("open_valve do { c.note() }"));
}

#[test]
fn a_rule_about_other_names() {
    let machine = "mealy M { start A; A: Go => self / Fire; }";
    let rule = |name: &str| {
        format!("dfa R {{ start X; accept X, Y; X: {name} => Y, _ => self; Y: _ => X; }}")
    };
    warns(
        &format!("{machine} {} assert image(M) <= R;", rule("Ignite")),
        "none of this rule's names",
    );
    is_silent(&format!("{machine} {} assert image(M) <= R;", rule("Fire")));
}
