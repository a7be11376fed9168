//! The planner picks each loop for the property that calls for it.

use automata_codegen::internal::summarize;

use crate::support::compile;

#[test]
fn each_loop_is_picked() {
    let cases: &[(&str, &[&str])] = &[
        (r#"dfa M = "[xy]*x[xy][xy]";"#, &["class-scan", "shift"]),
        (r#"dfa M = "id:[acgt]*a[acgt]{6}";"#, &["class-scan", "table"]),
        (r#"dfa M = "<[^>]*>";"#, &["class-scan", "shift"]),
        (r#"dfa M = "(b*ab*ab*a)*";"#, &["stride", "shift"]),
        (r#"dfa M = "([ab]{30})*";"#, &["stride", "table"]),
        (r#"dfa M = "(ab|cd|ef|g)*";"#, &["pairs", "shift"]),
        (r#"dfa M = "((red|green|blue|yellow) )*";"#, &["speculation", "table"]),
        (r#"dfa M = "((ab|cd|e){9})*";"#, &["pairs", "table"]),
        (r#"dfa M = "[A-Z]{2}[0-9]{12}";"#, &["lanes", "table"]),
        (r#"dfa M = "0x[0-9a-f]+";"#, &["short-run", "class-scan", "shift"]),
        (r#"dfa M = r"[\pL ]+";"#, &["wide-scan", "shift"]),
        (r#"dfa M = "yes|no";"#, &["shift"]),
        (r#"#[backend(match)] dfa M = "a*";"#, &["match"]),
        (r#"#[backend(match)] dfa M = "[01]*1[01]{12}";"#, &["table"]),
        (r#"#[backend(table)] dfa M = "a*";"#, &["table"]),
        (r#"#[backend(small)] dfa M = "[01]*1[01][01]";"#, &["compact"]),
        (r#"#[backend(small)] dfa M = "the quick brown fox jumps over a lazy dog";"#, &["listed"]),
        (r#"search M = "needle";"#, &["window", "literal"]),
        (r#"search M = "[a-z]+@[a-z]+";"#, &["inner-window", "nested", "table"]),
        (r#"search M = "[a-z][0-9]?";"#, &["first-byte", "nested", "table"]),
        (r#"search M = "[a-z]$";"#, &["from-end", "nested", "table"]),
        (r#"search M = "[a-z]+$";"#, &["from-end", "reversed", "nested", "table"]),
        (r#"search M = "[a-z]{12}";"#, &["long-run", "nested", "table"]),
        (r#"search M = "[^,]{2,30}(?m:$)";"#, &["first-byte", "lazy-dfa", "table"]),
        (r#"search M = r"=[A-Z]+[a-z]-http";"#, &["inner-window", "reversed", "nested", "table"]),
        (r#"search M = r"\s\b[a-z]*$";"#, &["from-end", "lazy-dfa", "table"]),
        (r#"search M = "key.{0,200}=.{20}";"#, &["window", "lazy-dfa", "backtrack", "pike"]),
        (
            r#"search M = "(k[a-z]{0,9})+=.{20}x";"#,
            &["inner-window", "reversed", "lazy-dfa", "pike"],
        ),
        (r#"search M = "^.{0,200}Safari/.{20}";"#, &["window", "lazy-dfa", "pike"]),
        (r#"#[backend(small)] search M = "key.{0,200}=.{20}";"#, &["pike"]),
        (r#"lexer M { skip " +"; A = "a"; }"#, &["skipped-run", "nested", "table"]),
        ("mealy M { start A; A: b'a' => A, _ => A / echo; }", &["echo-run", "match"]),
    ];
    let picked =
        cases.iter().map(|(spec, wanted)| (spec, wanted, summarize(&compile(spec)[0]).loops));
    let wrong: Vec<_> = picked.filter(|(_, wanted, loops)| *wanted != loops).collect();
    assert!(wrong.is_empty(), "{wrong:?}");
}
