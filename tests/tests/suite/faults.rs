//! Errors as data, and the pieces of Rust that a spec passes on.

use std::fs;
use std::path::Path;

use automata_codegen::{Builder, Fault};

#[test]
fn faults_come_in_source_order_with_their_places() {
    let folder = tempfile::tempdir().unwrap();
    let (main, part) = (folder.path().join("main.fsm"), folder.path().join("part.fsm"));
    fs::write(&part, "\n\n\n\n\n  dfa B = lost;").unwrap();
    fs::write(&main, "dfa A = \"(\"; lexer L { }\ninclude \"part.fsm\";\ndfa = ;").unwrap();
    let error = Builder::new().file(&main).regex("C", "[").to_source().unwrap_err();
    fn place(fault: &Fault) -> (&Path, usize, usize) {
        (fault.file().unwrap(), fault.line().unwrap(), fault.column().unwrap())
    }
    let places: Vec<_> = error.faults().iter().map(place).collect();
    let in_text = Path::new("<regex>");
    assert_eq!(
        places,
        [(&*main, 1, 10), (&main, 1, 20), (&part, 6, 11), (&main, 3, 5), (in_text, 1, 1)]
    );
    assert_eq!(error.faults()[1].message(), "the lexer has no tokens");
    assert!(error.messages()[1].ends_with(error.faults()[1].remedy()));
}

#[test]
fn the_first_fifty_faults_are_kept_whichever_stage_finds_them() {
    let error = Builder::new().spec(format!("dfa A = lost;\n{}", "junk;".repeat(60))).to_source();
    let faults = error.unwrap_err().faults().to_vec();
    assert_eq!((faults.len(), faults[0].line()), (50, Some(1)));
}

#[test]
fn another_crates_derive_takes_the_place_of_ours() {
    let source = |spec: &str| Builder::new().spec(spec).to_source().unwrap();
    let derives_of = |spec: &str| {
        let source = source(spec);
        let (before, _) = source.split_once("struct A;").or(source.split_once("enum A ")).unwrap();
        before.rsplit("#[derive(").next().unwrap().to_owned()
    };
    let own = derives_of(
        r#"#[derive(ConstDefault, derive_more::Debug, std::clone::Clone)] dfa A = "a";"#,
    );
    assert!(own.contains("ConstDefault") && own.contains("derive_more::Debug"), "{own}");
    assert!(!own.contains("::core::fmt::Debug") && !own.contains("std::"), "{own}");
    let of_enum = derives_of(r#"#[derive(other::PartialEq)] lexer A { B = "b"; }"#);
    assert_eq!(of_enum.matches("PartialEq").count(), 1, "{of_enum}");
    let transducer = source("#[derive(other::Default)] mealy A { start S; S: _ => S / echo; }");
    assert!(transducer.contains("other::Default") && !transducer.contains("Default for A"));
}

#[test]
fn any_type_can_be_read_by_a_wildcard() {
    for input in ["(u8, u8)", "[u8; 4]", "&'static Event", "::events::Event", "fn() -> u8"] {
        let spec = format!("pub(in crate::a) mealy A {{ input {input}; start S; S: _ => S / 1; }}");
        assert!(Builder::new().spec(spec).to_source().is_ok(), "{input}");
    }
}
