//! Going past a limit gives a short refusal that names it, and no stack overflow.

use automata_codegen::Builder;
use automata_core::files::{Format, MAX_FILE_BYTES, Options, read_table};

fn assert_refused(builder: Builder, expected: &str) {
    let message = builder.to_source().err().map_or("accepted".into(), |error| error.to_string());
    assert!(message.contains(expected) && message.len() < 1_000, "{expected}: {message:.1000}");
}

fn refuses(spec: &str, expected: &str) {
    assert_refused(Builder::new().spec(spec), expected);
}

#[test]
fn states() {
    refuses(r#"dfa A = "(0|1)*1(0|1){30}";"#, "limit of 65536 states");
    refuses(r#"#[max_states(7)] dfa A = "(0|1)*1(0|1){2}";"#, "limit of 7 states");
    refuses(r#"#[max_states(50)] dfa A = "(a{7})*" & "(a{11})*";"#, "limit of 50 states");
    refuses(r#"#[max_states(50)] dfa A = reverse("[01]{9}1[01]*");"#, "limit of 50 states");
    refuses(
        "mealy A { start S; S: _ => S / echo; } moore B = to_moore(A);",
        "limit of 65536 states",
    );
    assert!(
        Builder::new().spec(r#"#[max_states(8)] dfa A = "(0|1)*1(0|1){2}";"#).to_source().is_ok()
    );
    assert!(
        Builder::new()
            .spec(r#"#[max_states(70000)] assert finite("a{66000}");"#)
            .to_source()
            .is_ok()
    );
}

#[test]
fn work() {
    refuses(r#"dfa A = "(a?){30000}";"#, "more work");
}

/// Its image's NFA has states with thousands of moves, whose comparison once had no bound.
#[test]
fn pruning_gives_up_on_a_dense_automaton() {
    let spec = r#"
        rewrite A { b"\xA9c{1,2}" => b""; }
        rewrite B { "éc?[ac]+" => "ca"; "é" => "c"; "c[^a]?" => ""; }
        rewrite C { "[ac]é?" => ""; }
        assert !empty(image(compose(A, B, C)));"#;
    assert_eq!(crate::claims::outcome(spec), "holds");
}

#[test]
fn nfa_size() {
    refuses(r#"dfa A = "((a{1000}){1000}){1000}";"#, "the NFA needs more");
    refuses(r#"dfa A = levenshtein("abc", 4000000000);"#, "the NFA needs more");
    refuses(r#"dfa A = power("a", 4000000000);"#, "the NFA needs more");
}

#[test]
fn fragments_that_double() {
    for (first, expected) in [("a", "the NFA needs more"), ("", "more work")] {
        let levels: String = (0..100)
            .map(|level| format!("let f{} = \"(?&f{level})(?&f{level})\";", level + 1))
            .collect();
        refuses(&format!("let f0 = {first:?}; {levels} dfa A = f100;"), expected);
    }
}

#[test]
fn nesting() {
    let nested = |opening: &str, closing: &str| {
        format!("{}a{}", opening.repeat(100_000), closing.repeat(100_000))
    };
    refuses(&format!("dfa A = {:?};", nested("(", ")")), "nested parentheses");
    refuses(&format!("dfa A = {:?};", nested("", "*")), "nested parentheses");
    refuses(&format!("dfa A = textbook({:?});", nested("(", ")")), "limit of 250 levels");
    refuses(&format!("dfa A = textbook({:?});", nested("", "*")), "limit of 250 levels");
    refuses(&format!("dfa A = {};", nested("(", ")")), "limit of 128 levels");
    refuses(&format!("dfa A = {};", nested("!", "")), "limit of 64 levels");
    let levels: String =
        (0..1_000).map(|level| format!("let f{} = \"(?&f{level})+b\";", level + 1)).collect();
    refuses(&format!("let f0 = \"a\"; {levels}"), "limit of 250 levels");
    for (text, format) in [
        (format!("digraph {}", nested("{", "}")), Format::Dot),
        (nested("<a>", "</a>"), Format::Jflap),
    ] {
        assert!(
            read_table(text.as_bytes(), format, &Options::default())
                .unwrap_err()
                .message
                .contains("limit of 64 levels")
        );
    }
}

#[test]
fn sizes() {
    refuses(&format!("dfa A = {:?};", "a".repeat(2_000_000)), "limit of 1048576 bytes");
    refuses(&format!("dfa A = r\"{}\";", r"\w".repeat(2_000)), "limit of 1000 named classes");
    refuses(
        &format!("dfa A = r\"(?i){}\";", r"[\pL\x00-\x{10FFFF}]".repeat(50)),
        "have their case folded",
    );
    refuses(&format!("dfa A = {};", "a".repeat(1_000_000)), "nothing called");
    refuses(&format!("dfa A = power(\"a\", {});", "9".repeat(1_000_000)), "cannot be used");
}

#[test]
fn files() {
    let folder = tempfile::tempdir().unwrap();
    let file = |name: &str, text: &str| {
        std::fs::write(folder.path().join(name), text).unwrap();
        Builder::new().file(folder.path().join(name))
    };
    _ = file("a.fsm", "include \"b.fsm\";");
    assert_refused(file("b.fsm", "include \"./a.fsm\";"), "includes itself");
    let chain = (0..40)
        .map(|level| file(&format!("{level}.fsm"), &format!("include \"{}.fsm\";", level + 1)))
        .collect::<Vec<_>>();
    assert_refused(chain[0].clone(), "limit of 32 levels");
    assert_refused(file("wide.csv", &",".repeat(3_000_000)), "limit of 2000000 cells");
    let copied = format!(",a\np,{}p/{}", "p ".repeat(3_000), "x".repeat(100_000));
    assert_refused(file("copied.csv", &copied), "limit of 256 MiB");
    assert_refused(file("huge.csv", &" ".repeat(MAX_FILE_BYTES + 1)), "limit of 16 MiB");
}
