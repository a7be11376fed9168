//! A written file is fit for a pull request, and its `match` is the machine.

use std::process::Command;

use automata_codegen::Builder;
use automata_codegen::internal::summarize;
use regex::Regex;

use crate::support::{compile, run_program};

const CALLERS_TYPES: &str =
    "#[derive(Clone, Copy)] pub enum Key { Up, Down, Other }\npub enum Lamp { On, Off }\n";

fn source_of(spec: &str) -> String {
    Builder::new().spec(spec).to_source().unwrap()
}

fn every_kind() -> String {
    Builder::new().file("editions/every_kind.fsm").to_source().unwrap()
}

/// What rustc says of a library, with warnings denied.
fn complaints(source: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("lib.rs"), source).unwrap();
    let arguments = ["--edition=2021", "--crate-type=lib", "--emit=metadata", "-Dwarnings"];
    let mut rustc = Command::new("rustc");
    let output = rustc.args(arguments).arg("lib.rs").current_dir(folder.path()).output().unwrap();
    String::from_utf8(output.stderr).unwrap().chars().take(3_000).collect()
}

#[test]
fn no_line_is_over_120_columns() {
    let name = "a long name, with \\\"quotes\\\" and \\u{7f} ".repeat(6);
    let words: Vec<_> = (0..30).map(|count| format!("{}b", "a".repeat(count))).collect();
    let spec = format!(
        r#"/// {}
        dfa Listed = "{}"; lexer Deep {{ A = "{}"; }}
        mealy Named {{ start name("{name}"); name("{name}"): Go => self / "{name}"; }}"#,
        "A user's own words. ".repeat(20),
        "[ace]|".repeat(90),
        words.join("|"),
    );
    let source = source_of(&spec);
    for line in source.lines().chain(every_kind().lines()) {
        assert!(line.chars().count() <= 120, "{line}");
    }
    let main = format!(
        r#"fn main() {{ print!("{{}}", Named::new().step(NamedInput::Go) == "{name}"); }}"#
    );
    assert_eq!(run_program(tempfile::tempdir().unwrap().path(), &(source + &main)), "true");
}

#[test]
fn no_helper_is_dead_on_either_target() {
    let strict =
        every_kind().replace("#[allow(dead_code, non_snake_case", "#[allow(non_snake_case");
    assert_ne!(strict, every_kind());
    // A lexer that never backs up leaves the fields of its memo unread, and one with no `extend` has one ending.
    let strict = Regex::new("pub.crate. (struct (Scan|Position|Context)|enum Ending) ")
        .unwrap()
        .replace_all(&strict, "#[allow(dead_code)] $0")
        .into_owned();
    let as_bare_metal = strict.replace("target_os = \"none\"", "all()");
    for source in [strict, as_bare_metal] {
        assert_eq!(complaints(&format!("{CALLERS_TYPES}{source}")), "");
    }
}

#[test]
fn each_target_has_one_block() {
    assert_eq!(source_of(r#"search A = r"\w+@\w+";"#).matches("#[cfg(").count(), 2);
    assert_eq!(source_of(r#"#[backend(table)] dfa A = "a+";"#).matches("#[cfg(").count(), 0);
}

#[test]
fn an_edited_arm_changes_the_machine_or_stops_the_build() {
    let edited = |spec: &str| {
        let source = source_of(spec);
        assert_eq!(source.matches("(0, b'a'..=b'z') =>").count(), 1);
        source.replace("(0, b'a'..=b'z') =>", "(0, b'a'..=b'l' | b'n'..=b'z') =>")
    };
    for spec in [
        r#"dfa M = "[a-z]0";"#,
        r#"#[backend(table)] dfa M = "[a-z]0";"#,
        r#"search M = "[a-z]0";"#,
        r#"lexer M { A = "[a-z]0"; }"#,
    ] {
        assert!(complaints(&edited(spec)).contains("`step` was edited"), "{spec}");
    }
    let literal = source_of(r#"search M = "ab";"#).replace("(0, b'a') =>", "(0, b'a' | b'c') =>");
    assert!(complaints(&literal).contains("`step` was edited"));
    let by_match = edited(r#"#[backend(match)] dfa M = "[a-z]0";"#);
    let main = r#"fn main() { print!("{} {}", M.accepts("l0"), M.accepts("m0")); }"#;
    assert_eq!(run_program(tempfile::tempdir().unwrap().path(), &(by_match + main)), "true false");
}

#[test]
fn comments_have_the_users_names() {
    let source = source_of(
        r#"dfa Door { start Shut; accept Shut; Shut: 'o' => Ajar, 'w' => Wide; Ajar: 'c' => Shut; Wide: 'c' => Shut; }
        mealy Gate { start Locked; Locked: Coin => Open / Go; Open: Coin => Locked; }
        lexer Token { Number = "[0-9]+"; }"#,
    );
    for comment in ["// 0: Ajar, Wide\n", "// 1: Shut\n", "// 0: Locked\n", "// Number\n"] {
        assert!(source.contains(comment), "{comment}");
    }
}

#[test]
fn the_summary_counts_the_tables_that_are_written() {
    let table = Regex::new(r#"(?s)const \w+: &\[\[u8; \d\]\] = (b".*?")\.as_chunks"#).unwrap();
    for spec in [
        r#"dfa M = "((red|green|blue|yellow) )*";"#,
        r#"dfa M = r"(\w\w)*";"#,
        r#"search M = r"\b[a-z]+ing";"#,
        "#[backend(table)] mealy M { start A; A: true => A / 1, false => A; }",
    ] {
        let source = source_of(spec);
        let hosted = source.split("#[cfg(target_os = \"none\")]").next().unwrap();
        let lengths = table.captures_iter(hosted).map(|found| format!(" + {}.len()", &found[1]));
        let main = format!("fn main() {{ print!(\"{{}}\", 0{}); }}", lengths.collect::<String>());
        let written = run_program(tempfile::tempdir().unwrap().path(), &main);
        assert_eq!(written, summarize(&compile(spec)[0]).table_bytes.to_string(), "{spec}");
    }
}

/// Every word of the generated code is tried, so a new variable cannot be forgotten.
#[test]
fn a_users_constants_capture_no_variable() {
    let keywords = "as break const continue crate else enum false fn for if impl in let loop match \
        mod mut pub ref return self static struct super true type use where while lower_case";
    let word = Regex::new(r"\b[a-z][a-z_]*\b").unwrap();
    let source = every_kind();
    let code: String = source.lines().filter(|line| !line.contains("//")).collect();
    let mut words: Vec<_> = word.find_iter(&code).map(|found| found.as_str()).collect();
    words.sort_unstable();
    words.dedup();
    words.retain(|word| !keywords.split(' ').any(|keyword| keyword == *word));
    // The spec's own Rust binds these, and there a constant of the same name is the user's business.
    words.retain(|word| !word.starts_with("own_"));
    let constants: String =
        words.iter().map(|word| format!("pub const r#{word}: () = ();\n")).collect();
    assert!(constants.contains("r#input:"));
    let header = "#![allow(non_upper_case_globals)]\n";
    assert_eq!(complaints(&format!("{header}{constants}{CALLERS_TYPES}{source}")), "");
}
