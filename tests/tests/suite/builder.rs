//! `Builder`, spec files, and the text that is generated.

use std::fs;

use automata_codegen::Builder;

use crate::support::run_program;

#[test]
fn paths_start_at_the_including_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    fs::create_dir(path("parts")).unwrap();
    let utf16: Vec<u8> =
        "\u{FEFF}let letter = \"é\r\n\";\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    fs::write(path("parts/letter.fsm"), utf16).unwrap();
    fs::write(path("parts/lamp.CSV"), ",10,type\nA,A/x y,-").unwrap();
    fs::write(
        path("parts/lamp.fsm"),
        b"include \"letter.fsm\"; // \xE9\npub mealy Lamp = load(\"lamp.CSV\");",
    )
    .unwrap();
    fs::write(
        path("main.fsm"),
        "include \"parts/lamp.fsm\"; include \"parts/letter.fsm\"; pub dfa Letter = letter;",
    )
    .unwrap();

    Builder::new().file(path("main.fsm")).out_file(path("out.rs")).build().unwrap();
    let main = r#"include!("out.rs");
        fn main() { print!("{} {:?}", Letter.accepts("é\n"), [LampInput::_10, LampInput::r#type].map(|input| Lamp::new().step(input).map(LampOutput::name))); }"#;
    assert_eq!(run_program(folder.path(), main), "true [Ok(\"x y\"), Err(LampError)]");
}

#[test]
fn errors_in_files_give_line_and_column() {
    let folder = tempfile::tempdir().unwrap();
    let cases = [
        ("// é\n  dfa A = r\"é(?=b)\";", "a.fsm:2:14: look-around"),
        ("dfa A = \"\\d\";", "a.fsm:1:9: `\"\\d\"` is not a valid literal"),
        ("dfa A = \"a;", "a.fsm:1:9: this literal is not closed"),
        ("dfa A {\n start B; ", "a.fsm:1:7: this bracket is not closed"),
        ("dfa A = (\"a\"];", "a.fsm:1:13: unexpected character ']'"),
        ("/* /* */", "a.fsm:1:1: this comment is not closed"),
        ("\ninclude \"none.fsm\"; dfa A = lost;", "a.fsm:2:9: cannot read"),
        ("dfa A = load(\"t.csv\");", "t.csv:2:2: the target `q2` has no row"),
        (
            "dfa A = load(\"t.csv\", sinks = true); mealy B = load(\"t.csv\", sinks = true);",
            "a.fsm:1:48: the file holds a `dfa` machine",
        ),
        ("dfa A = load(\"m.csv\");", "a.fsm:1:9: the file holds a `mealy` machine"),
    ];
    fs::write(folder.path().join("t.csv"), ",a\nq1,q2").unwrap();
    fs::write(folder.path().join("m.csv"), ",a\nq1,q1/x").unwrap();
    for (spec, expected) in cases {
        fs::write(folder.path().join("a.fsm"), spec).unwrap();
        let error = Builder::new().file(folder.path().join("a.fsm")).to_source().unwrap_err();
        assert!(error.messages().len() == 1 && error.to_string().contains(expected), "{error}");
    }
}

#[test]
fn the_same_spec_gives_the_same_text() {
    let source = || Builder::new().file("editions/every_kind.fsm").to_source().unwrap();
    let text = source();
    assert_eq!(text, source());
    assert!(!text.contains("unsafe") && !text.contains(env!("CARGO_MANIFEST_DIR")));
    assert!(
        text.contains("/// Locked: Coin => Open / Unlock, Push => Locked / Alarm;\n")
            && text.contains("/// \"(0|1)*1(0|1)(0|1)\"\n")
    );
    assert!(text.contains("(0, b'1') => 1,"));
}

/// Machines this large have wide states and symbols, and tables in place of a `match`.
#[test]
#[cfg_attr(not(all_machines), ignore = "needs AUTOMATA_ALL_MACHINES")]
fn large_machines_compile_and_run() {
    let rows: String = (0..1_500)
        .map(|row| format!("S{row}: true => S{} / {row}, false => S0;", (row + 1) % 1_500))
        .collect();
    let words: Vec<String> = ('一'..).take(300).map(|c| format!("{c}{c}")).collect();
    let spec = format!(
        r#"dfa Bits = "[01]*1[01]{{12}}"; mealy Count {{ start S0; {rows} }} dfa Pairs = "({0})+"; search Find = "{0}"; lexer Long {{ A = "a{{1200}}"; B = "a"; }}"#,
        words.join("|")
    );
    let main = r#"fn main() {
        let bits = "0".repeat(5000) + "1000000000000";
        print!("{} {} ", Bits.accepts(&bits), Bits.accepts(&(bits.clone() + "0")));
        print!("{:?} ", Count::new().transduce(vec![true; 1_502]).skip(1_499).collect::<Vec<_>>());
        print!("{} {} {:?} ", Pairs.accepts("一一伫伫"), Pairs.accepts("一伫"), Find.find("一伫伫"));
        print!("{}", Long::lex(&"a".repeat(2_399)).count());
    }"#;
    let printed = run_program(
        tempfile::tempdir().unwrap().path(),
        &(Builder::new().spec(spec).to_source().unwrap() + main),
    );
    assert_eq!(printed, "true false [1499, 0, 1] true false Some(3..9) 1200");
}
