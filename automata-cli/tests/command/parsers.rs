//! The command on parsers.

use std::fs;

use serde_json::json;

use super::Folder;

const SPEC: &str = r#"
#[max_length(16)]
parser Reply {
    skip "\n";
    Done = "OK;";
    Seen { ids: [Option<u8>; 2] } = "S(,(?<ids>[0-9]+))*;";
    Data { size: u8, body: &[u8] } = "D(?<size>[0-9]+):", body[size];
}
parser Checked { Even { n: u8 } = "(?<n>[0-9]+)" if n % 2 == 0; }
parser Doubled { Words { n: u8, body: &[u8] } = "(?<n>[0-9]):", body[2 * n]; }
"#;

fn folder() -> Folder {
    let folder = Folder::new();
    fs::write(folder.0.path().join("p.fsm"), SPEC).unwrap();
    folder
}

#[test]
fn run_gives_each_messages_name_and_fields() {
    let folder = folder();
    let answers = "Done\nSeen ids=[\"4\", none]\nData size=\"2\" body=\"ab\"\n";
    folder.expect("run p.fsm:Reply OK; S,4; D2:ab", "", 0, answers);
    folder.expect("run p.fsm:Reply D2:a", "", 1, "<error>\n");
    let seen = json!({"message": "Seen", "fields": {"ids": ["4", "7"]}});
    assert_eq!(folder.json("run p.fsm:Reply S,4,7; --json"), seen);
}

#[test]
fn a_stream_gives_its_items_with_their_offsets() {
    let folder = folder();
    let ran = folder.feed("run p.fsm:Reply --stream", "xx\nD3:OK;D99:OK;S,");
    let items = "0: <error>\n3: Data size=\"3\" body=\"OK;\"\n9: <error:too-long>\n13: Done\n";
    assert_eq!((ran.status, &*ran.out), (1, items));
    assert!(ran.err.contains("ends inside a message"));
    let done = "{\"fields\":{},\"message\":\"Done\",\"offset\":1}\n";
    folder.expect("run p.fsm:Reply --stream --json", "\nOK;", 0, done);
    assert!(folder.run("run p.fsm:Checked --stream").err.contains("max_length"));
}

#[test]
fn run_says_what_it_cannot_evaluate() {
    let folder = folder();
    let guarded = folder.run("run p.fsm:Checked 7");
    assert!(guarded.out == "Even n=\"7\"\n" && guarded.err.contains("takes each `if` to hold"));
    let counted = folder.run("run p.fsm:Doubled 1:ab");
    assert!(counted.status == 2 && counted.err.contains("`2 * n`"));
}

#[test]
fn a_parser_can_be_described_and_drawn() {
    let folder = folder();
    let info = folder.json("info p.fsm:Reply --json");
    assert_eq!(info["messages"], json!(["Done", "Seen", "Data"]));
    for form in ["table", "dot", "mermaid"] {
        let ran = folder.run(&format!("show p.fsm:Reply --as {form}"));
        assert!(ran.status == 0 && ran.out.contains("Data"), "{}", ran.err);
    }
    assert!(folder.run("show p.fsm:Reply --as csv").err.contains("cannot hold"));
}
