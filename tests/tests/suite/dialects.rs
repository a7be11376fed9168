//! Table files as people and their tools write them.

use automata_core::files::{FileError, Format, Labels, Options, read_table};
use automata_core::{Budget, Dfa, Table, TableKind};

use crate::support::dfa;

pub const EVEN: &str = "state,a,b\n->*même,odd,même\nodd,même,odd\n";
pub const JFLAP: &str = r#"<?xml version="1.0"?><!--by hand--><structure>&#13;<type>fa</type><automaton>
<state id="0" name="q"><initial/></state><state id="7" name="q"><final/></state><note><text>hi</text></note>
<transition><from>0</from><to>7</to><read>READ</read></transition></automaton></structure>"#;
pub const DOT: &str = "/* two */ digraph { node [shape=doublecircle] e; node [shape=circle]\n e -> o [label=a] o -> e [label=\"a\"]; // back\n {e} -> e [label=b]; o -> o [label=<b>] __start0 -> e }";

fn read(text: &str, format: Format, change: impl Fn(&mut Options)) -> Result<Table, FileError> {
    let mut options = Options::default();
    change(&mut options);
    read_table(text.as_bytes(), format, &options).map(|loaded| loaded.table)
}

fn language(text: &str, format: Format, change: impl Fn(&mut Options)) -> Dfa {
    read(text, format, change)
        .unwrap_or_else(|error| panic!("{error}\n{text}"))
        .to_dfa(Budget::default())
        .unwrap()
}

fn outputs(text: &str, format: Format, inputs: &[&str]) -> String {
    let table = read(text, format, |_| {}).unwrap_or_else(|error| panic!("{error}\n{text}"));
    let word: Vec<_> = inputs.iter().map(|name| table.inputs.symbol(name).unwrap()).collect();
    let emitted = table.to_transducer(Budget::default()).unwrap().transduce(&word).unwrap();
    emitted.iter().map(|&symbol| table.outputs.name(symbol)).collect::<Vec<_>>().join(" ")
}

#[test]
fn every_way_of_saving_a_grid_gives_one_machine() {
    let even = dfa("b*(ab*ab*)*");
    let texts = [
        EVEN.into(),
        EVEN.replace(',', ";"),
        EVEN.replace(',', "\t"),
        EVEN.replace(',', " , ").replace('\n', ",,\r\n,,\r"),
        EVEN.replace("->", "'->").replace("state", "STATE"),
        format!("sep=;\nParity of a\n\n{}", EVEN.replace(',', ";")),
        format!("Parity, second draft\n{EVEN}"),
        "q,a,b,Remarks\n*e,o,e,none left over\no,e,o,one left over".into(),
        ",a,b,Accepting\neven,odd,even,YES\nodd,even,odd,no".into(),
        "q,a,b,\n0,1,0,x\n1,0,1,".into(),
        ",q,a,b\n,odd,even,odd\n→*,even,odd,even".into(),
        "q,a,b,start,final\nodd,even,odd,,false\neven,odd,even,x,true".into(),
        "q,a,b,λ\ns,-,∅,{e,f}\n*e,o, \"e, f\",\no,e f,o\nf".into(),
    ];
    for text in texts {
        assert_eq!(language(&text, Format::Csv, |_| {}), even, "{text}");
    }
    let utf16 = |bytes: fn(u16) -> [u8; 2]| {
        format!("\u{FEFF}{EVEN}").encode_utf16().flat_map(bytes).collect::<Vec<_>>()
    };
    let encoded = [
        format!("\u{FEFF}{EVEN}").into_bytes(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        EVEN.chars().map(|c| c as u8).collect(),
    ];
    for (bytes, notes) in encoded.iter().zip([0, 0, 0, 1]) {
        let loaded = read_table(bytes, Format::Csv, &Options::default()).unwrap();
        assert_eq!(
            (loaded.table, loaded.notes.len()),
            (read(EVEN, Format::Csv, |_| {}).unwrap(), notes)
        );
    }
    let markdown = "# Parity\n\n| term | meaning |\n|-|-|\n| even | no a left over |\n\nstate | `a` | `b`\n:-|:-:|-\n→ \\***e** | o | e\no | e | o\n\nSo a | b is read.";
    assert_eq!(language(markdown, Format::Markdown, |_| {}), even);
    assert_eq!(language(DOT, Format::Dot, |_| {}), even);
    assert_eq!(Format::of("T.CSV".as_ref()), Some(Format::Csv));
}

#[test]
fn transducers_in_each_dialect() {
    let mealy = [
        ("digraph { __start0 -> A; A -> A [label=\"go/on\\nstop/off, x/y\"] }", Format::Dot),
        (
            "digraph { __start0 -> A; B -> A [label=\"go/on\" dir=back] B -> A [label=\"stop/off\"] }",
            Format::Dot,
        ),
        (",go,stop\nA,B/on,A\nB,B/-,A/off", Format::Csv),
        ("Lamp\n,NEXT STATE,,OUTPUT,\nState,go,stop,go,stop\nA,B,A,on,\nB,B,A,-,off", Format::Csv),
        (
            "digraph { B -> A [label=\" stop / off \"] A -> B [label=\"go/on\"] __start0 -> A [label=\"\"] }",
            Format::Dot,
        ),
        (
            "digraph { i [shape=point] i -> A; A -> B [label=<go | run<br />on>] B -> A [label=<stop<BR/>off>] }",
            Format::Dot,
        ),
    ];
    for (text, format) in mealy {
        assert_eq!(outputs(text, format, &["go", "stop"]), "on off", "{text}");
    }
    assert_eq!(
        outputs(",Next state,,Output,\n,0,1,0,1\nA,A,A,0,1", Format::Csv, &["1", "0"]),
        "1 0"
    );
    for labels in
        [["A|off", "B|on"], ["{ A | off }", "{ B | on }"], ["0 / off", "1 / on"], ["off", "on"]]
    {
        let text = format!(
            "digraph {{ A [label={:?}] B [label={:?}] C [label={0:?}] __start0 -> A; A -> B [label=go] }}",
            labels[0], labels[1]
        );
        assert_eq!(outputs(&text, Format::Dot, &["go"]), "off on");
    }
    assert_eq!(outputs("s,go,Output\nA,B,off\nB,A,on", Format::Csv, &["go"]), "off on");
    let jflap = JFLAP.replace("READ</read>", "ACK+PSH(V,V,1)</read><transout>x &lt; y</transout>");
    assert_eq!(
        outputs(&jflap.replace(">fa<", ">mealy<"), Format::Jflap, &["ACK+PSH(V,V,1)"]),
        "x < y"
    );
    assert_eq!(
        outputs(
            &JFLAP.replace(">fa<", ">moore<").replace("<final/>", "<output>1</output>"),
            Format::Jflap,
            &["READ"]
        ),
        "1"
    );
}

#[test]
fn labels_and_the_options_that_settle_them() {
    let jflap = |label: &str, labels| {
        language(&JFLAP.replace("READ", label), Format::Jflap, |options| options.labels = labels)
    };
    assert_eq!(
        [jflap("", None), jflap("λ", None), jflap("a ", None), jflap(" ", None)],
        ["", "", "a", " "].map(dfa)
    );
    assert_eq!(
        [jflap("a, b", Some(Labels::Lists)), jflap("a,b", Some(Labels::Strings))],
        ["a|b", "a,b"].map(dfa)
    );
    assert_eq!(jflap("a,b", Some(Labels::Names)).domain().name(0), "a,b");
    assert_eq!(language(",a,b\n*p,(p,R),(q,L)\nq,-,-", Format::Csv, |_| {}), dfa("a*"));
    assert_eq!(
        language(EVEN, Format::Csv, |options| options.start = Some("odd".into())),
        dfa("b*ab*(ab*ab*)*")
    );
    assert_eq!(language(",a\n*q1,q2", Format::Csv, |options| options.sinks = true), dfa(""));
    assert_eq!(language(",\";\"\n\"*a;b\",\"a;b\"", Format::Csv, |_| {}), dfa(";*"));
    assert_eq!(read(JFLAP, Format::Jflap, |_| {}).unwrap().rows[1].name, "q_1");
    let slash = "digraph { __start0 -> p; p -> p [label=\"a/b\"] p -> p [label=c] }";
    assert_eq!(
        read(slash, Format::Dot, |options| options.kind = Some(TableKind::Dfa))
            .unwrap()
            .inputs
            .name(0),
        "a/b"
    );
}

#[test]
fn refusals_name_the_cause_and_the_place() {
    let twice = "|s|a|\n|-|-|\n|p|p|\n\n|s|b|\n|-|-|\n|p|p|";
    let entity = JFLAP
        .replace("<!--by hand-->", "<!DOCTYPE s [<!ENTITY e SYSTEM \"other.txt\">]>")
        .replace("READ", "&e;");
    let cases = [
        (",a\n\nidle,idel", Format::Csv, "3:2: the target `idel` has no row; did you mean `idle`?"),
        (",a\np,p\np,p", Format::Csv, "3:1: the row `p` is repeated"),
        (",a,a\np,p,p", Format::Csv, "1:3: the column `a` is repeated"),
        (",a\np,p,p", Format::Csv, "2:3: `p` stands in a column with no header"),
        (",a\n*p,p/x", Format::Csv, "2:1: `p` accepts, but a machine with outputs"),
        (",a\np,p q/x\nq", Format::Csv, "2:2: the `mealy` machine is nondeterministic"),
        (",a,b\np,(p,L),p", Format::Csv, "2:3: this cell of a two-way machine has no direction"),
        (
            "who,verb,whom\nIdle,start,Run\nRun,stop,Idle",
            Format::Csv,
            "1:2: no cell of the column `verb`",
        ),
        (",a\n1,1.0", Format::Csv, "2:2: the target `1.0` has no row; did you mean `1`?"),
        (
            "digraph { __start0 -> p; p -> p [label=\"a\\nb\"] }",
            Format::Dot,
            "1:26: the label `a, b` could be",
        ),
        (
            "digraph { p -> q [label=a dir=both] }",
            Format::Dot,
            "1:11: this edge has no one direction",
        ),
        ("", Format::Csv, "1:1: the file holds no table"),
        ("PK\x03\x04\0", Format::Csv, "1:5: this is not a text file"),
        (twice, Format::Markdown, "5:1: tables 1 and 2 of the document are both machines"),
        ("digraph {\n p -> p [label=a] }", Format::Dot, "2:2: no state is marked as the start"),
        ("digraph { __start0 -> p; p -> p }", Format::Dot, "1:26: this edge has no label"),
        (
            "digraph { p -> p [label=\"( / push(x)\"] p -> p [label=a] }",
            Format::Dot,
            "1:11: `( / push(x)` works a stack: this is a pushdown",
        ),
        (
            "digraph { p [label=on] __start0 -> p }",
            Format::Dot,
            "1:11: no state accepts, and the label `on` could be",
        ),
        ("graph { p -- q }", Format::Dot, "1:1: expected `digraph`"),
        (
            &JFLAP.replace("READ", "a,b"),
            Format::Jflap,
            "3:1: the label `a,b` could be one event or a list",
        ),
        (
            &JFLAP.replace("READ", "ab*"),
            Format::Jflap,
            "3:1: the label `ab*` could be one event or a regular expression",
        ),
        (&JFLAP.replace(">fa<", ">pda<"), Format::Jflap, "1:52: this is a pushdown automaton"),
        (&JFLAP.replace("<initial/>", ""), Format::Jflap, "2:1: no state is marked as the start"),
        (&entity, Format::Jflap, "3:43: the entity `e` is not expanded"),
    ];
    for (text, format, expected) in cases {
        let error = read(text, format, |_| {}).unwrap_err().to_string();
        assert!(error.starts_with(expected), "{error}\n{text}");
    }
    assert_eq!(
        read(twice, Format::Markdown, |options| options.table = Some(2)).unwrap().symbols().only(),
        Some('b'.into())
    );
}

#[test]
fn a_table_larger_than_the_state_budget_loads() {
    let rows: String =
        (0..100_000).map(|row| format!("s{row},s{},s0\n", (row + 1) % 100_000)).collect();
    assert_eq!(language(&format!(",a,b\n*{rows}"), Format::Csv, |_| {}).state_count(), 100_000);
}
