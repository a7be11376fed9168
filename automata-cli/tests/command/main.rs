//! The command, run as a user runs it.

mod parsers;
mod statecharts;

use std::fs;
use std::io::{Read, Write};
use std::process::{Command, Stdio};

use serde_json::{Value, json};

const SPEC: &str = r#"
pub search Number = "[0-9]+";
pub lexer Token { skip " "; Word = "[a-zé]+"; }
pub mealy Lamp { start Off; Off: Press => On / Light, Wait => self; On: _ => Off / Dark; Spare: ; }
pub moore Held = to_moore(Lamp);
pub mealy Stuck { start A; A: Press => A / Light, Wait => A; }
"#;

struct Folder(tempfile::TempDir);

struct Ran {
    status: i32,
    out: String,
    err: String,
}

impl Folder {
    fn new() -> Folder {
        let folder = Folder(tempfile::tempdir().unwrap());
        fs::write(folder.0.path().join("m.fsm"), SPEC).unwrap();
        fs::write(folder.0.path().join("even-as.csv"), ",a,b\n*even,odd,even\nodd,even,odd")
            .unwrap();
        folder
    }

    /// Arguments are parted by single spaces.
    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_automata"));
        command.args(arguments.split(' ')).current_dir(self.0.path());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn feed(&self, arguments: &str, input: &str) -> Ran {
        let mut child = self.command(arguments).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        let output = child.wait_with_output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Ran {
            status: output.status.code().unwrap(),
            out: text(output.stdout),
            err: text(output.stderr),
        }
    }

    fn run(&self, arguments: &str) -> Ran {
        self.feed(arguments, "")
    }

    #[track_caller]
    fn expect(&self, arguments: &str, input: &str, status: i32, out: &str) {
        let ran = self.feed(arguments, input);
        assert_eq!((ran.status, &*ran.out), (status, out), "{}", ran.err);
    }

    fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.run(arguments).out).unwrap()
    }
}

#[test]
fn run_answers_for_each_kind() {
    let folder = Folder::new();
    folder.expect("run -e (0|1)*1(0|1)(0|1) 0100", "", 0, "accept\n");
    folder.expect("run even-as.csv", "aa\r\na\n\n", 1, "accept\nreject\naccept\n");
    folder.expect("run -x \"a*\"-\"aa\" --json", "\"a\"\n[\"a\",\"a\"]\n", 1, "true\nfalse\n");
    folder.expect("run m.fsm:Lamp Wait,Press,Wait", "", 0, "Light Dark\n");
    folder.expect("run m.fsm:Lamp --json", "[\"Press\"]\n[\"Kick\"]\n", 1, "[\"Light\"]\nnull\n");
    fs::write(folder.0.path().join("gate.csv"), ",insert coin,push\nL,O,L\n*O,O,L").unwrap();
    folder.expect("run gate.csv", "push, insert coin\n", 0, "accept\n");
    folder.expect("run m.fsm:Number --json", "\"é12 3\"\n", 0, "[[2,4],[5,6]]\n");
    folder.expect(
        "run m.fsm:Token --json",
        "\"é 中a\"\n",
        1,
        "[[\"Word\",0,2],[null,3,6],[\"Word\",6,7]]\n",
    );
    folder.expect(
        "run even-as.csv ab --trace",
        "",
        1,
        "  0: even --a--> odd\n  1: odd --b--> odd\nreject\n",
    );
}

#[test]
fn gen_writes_whole_files_and_only_when_they_change() {
    let folder = Folder::new();
    let path = folder.0.path().join("out.rs");
    folder.expect("gen m.fsm -o out.rs --check", "", 1, "");
    folder.expect("gen m.fsm -o out.rs", "", 0, "");
    let source = fs::read_to_string(&path).unwrap();
    fs::File::options()
        .write(true)
        .open(&path)
        .unwrap()
        .set_modified(std::time::UNIX_EPOCH)
        .unwrap();
    folder.expect("gen m.fsm -o out.rs", "", 0, "");
    folder.expect("gen m.fsm -o out.rs --check", "", 0, "");
    folder.expect("gen -e ( -o out.rs", "", 2, "");
    folder.expect("gen m.fsm -o m.fsm", "", 2, "");
    assert_eq!(
        (fs::read_to_string(&path).unwrap(), fs::metadata(&path).unwrap().modified().unwrap()),
        (source, std::time::UNIX_EPOCH)
    );
    assert!(folder.run("gen even-as.csv").out.contains("pub struct EvenAs;"));

    for arguments in ["gen m.fsm -o out.rs", "gen m.fsm:Held --name Alone -o out.rs"] {
        folder.expect(arguments, "", 0, "");
        let rustc = Command::new("rustc")
            .args(["--edition=2018", "--crate-type=lib", "-Dwarnings", "out.rs"])
            .current_dir(folder.0.path())
            .status();
        assert!(rustc.unwrap().success());
    }
}

#[test]
fn info_describes_the_machine_and_its_plan() {
    let folder = Folder::new();
    let info = folder.json("info -e (0|1)*1(0|1)(0|1) --json");
    let facts =
        ["kind", "states", "loop", "table_bytes", "empty", "finite"].map(|key| info[key].clone());
    assert_eq!(Value::from(facts.to_vec()), json!(["dfa", 8, "class-scan", 2048, false, false]));
    assert_eq!(folder.json("info m.fsm:Lamp --json")["unreachable"], json!(["Spare"]));
}

#[test]
fn compare_keeps_its_sides_in_order() {
    let folder = Folder::new();
    assert_eq!(
        folder.json("compare -e (b*ab*ab*)* even-as.csv --json"),
        json!({ "relation": "subset", "only_left": null, "only_right": "b" })
    );
    folder.expect("compare even-as.csv -e (b*ab*ab*)*", "", 1, "superset\nonly left: \"b\"\n");
    folder.expect("compare m.fsm:Lamp m.fsm:Held", "", 0, "equal\n");
    assert_eq!(
        folder.json("compare m.fsm:Lamp m.fsm:Stuck --json")["input"],
        json!(["Press", "Press"])
    );
}

#[test]
fn compare_lets_a_wildcard_take_the_variants_that_the_other_names() {
    let folder = Folder::new();
    let spec = "dfa NoTab { input Key; start A; accept A; A: Tab => B, _ => self; B: ; }
        dfa NoEsc { input Key; start A; accept A; A: Esc => B, _ => self; B: ; }
        dfa Escs { input Key; start A; accept A; A: Esc => self; }
        mealy Short { input Key; start A; A: Esc => self / 0, _ => self / 1; }
        mealy Long { input Key; start A; A: Esc => self / 0, Tab => self / 1, _ => self / 1; }";
    fs::write(folder.0.path().join("k.fsm"), spec).unwrap();
    folder.expect(
        "compare k.fsm:NoTab k.fsm:NoEsc",
        "",
        1,
        "overlapping\nonly left: [Esc]\nonly right: [Tab]\n",
    );
    folder.expect("compare k.fsm:Short k.fsm:Long", "", 0, "equal\n");
    assert!(folder.run("compare k.fsm:NoTab k.fsm:Escs").err.contains("the type may have none"));
}

#[test]
fn the_workbench_commands() {
    let folder = Folder::new();
    folder.expect("show even-as.csv --as regex", "", 0, "(b|ab*a)*\n");
    folder.expect("show -e a --dead", "", 0, "      a\n→q0   q1\n*q1   dead\ndead  dead\n");
    folder.expect(
        "show -e a* --stage nfa",
        "",
        0,
        "     a   ε\n→n0  -   n1, n2\nn1   n0  -\n*n2  -   -\n",
    );
    folder.expect("show -e a* --stage nfa --no-empty-moves", "", 0, "      a\n→*n0  n0\n");
    assert!(folder.run("show m.fsm:Lamp --to moore --as fsm").out.starts_with("pub moore Lamp {"));
    assert!(folder.run("explain pairs even-as.csv").out.contains("Classes: {even} {odd}"));
    folder.expect("words even-as.csv --limit 3", "", 0, "\nb\naa\n");
    folder.expect(
        "words even-as.csv --count 129",
        "",
        0,
        "340282366920938463463374607431768211456\n",
    );
    folder.expect("pump -e a(bc)*d abcd", "", 0, "x = \"a\"\ny = \"bc\"\nz = \"d\"\n");
    folder.expect("pump -e a(bc)*d ad", "", 1, "");
    assert!(folder.run("completions bash").out.contains("--max-states"));
}

#[test]
fn errors_go_to_stderr_with_a_remedy_and_no_colour() {
    let folder = Folder::new();
    let cases = [
        ("run -e a(?=b)", "<regex>:1:2: look-around"),
        ("run m.fsm", "defines 5 machines"),
        ("run m.fsm:Lump", "no machine called `Lump`"),
        ("info none.csv", "cannot read `none.csv`"),
        ("info -e a{9} --max-states 5", "`--max-states N`"),
        ("words m.fsm:Lamp", "has no language"),
        ("explain pairs -e [01]*1[01]{9}", "too large to read"),
        ("compare -e a", "expected two machines"),
    ];
    for (arguments, expected) in cases {
        let Ran { status, out, err } = folder.run(arguments);
        assert!(
            status == 2
                && out.is_empty()
                && err.contains(expected)
                && err.contains("help: ")
                && !err.contains('\x1B'),
            "{arguments}: {err}"
        );
    }
    let without_dot = folder.command("show -e a --as svg").env("PATH", "").output().unwrap();
    assert!(String::from_utf8_lossy(&without_dot.stderr).contains("needs Graphviz"));
}

#[test]
fn a_closed_pipe_is_no_error() {
    let mut child = Folder::new()
        .command("words -e [a-z]* --limit 100000000")
        .current_dir(".")
        .spawn()
        .unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
#[ignore = "needs Graphviz"]
fn names_stay_text_in_svg() {
    let folder = Folder::new();
    let spec = r#"dfa M { start A; accept name("<b>\"\\N|*/\n&lt;"); A: name("<i>") => name("<b>\"\\N|*/\n&lt;"); }"#;
    fs::write(folder.0.path().join("odd.fsm"), spec).unwrap();
    let svg = folder.run("show odd.fsm --as svg").out;
    assert!(
        svg.contains(r">&quot;&lt;b&gt;\&quot;\\N|*/\n&amp;lt;&quot;</text>")
            && svg.contains(">&lt;i&gt;</text>"),
        "{svg}"
    );
}

#[test]
fn a_searcher_past_the_budget_runs_and_names_its_engine() {
    let folder = Folder::new();
    fs::write(folder.0.path().join("gap.fsm"), r#"search Gap = "a.{0,200}?b.{20}";"#).unwrap();
    folder.expect(&format!("run gap.fsm xaéb{}", "b".repeat(30)), "", 0, "1..25\n");
    let (gap, number) =
        (folder.json("info gap.fsm --json"), folder.json("info m.fsm:Number --json"));
    assert_eq!((&number["engine"], &number["stack_bytes"]), (&json!("dfa"), &json!(0)));
    assert_eq!(gap["engine"], "nfa");
    assert!(gap["stack_bytes"].as_u64().unwrap() > 200 * 16);
    assert_eq!((&number["cache_bytes"], &gap["cache_bytes"]), (&json!(0), &json!(1 << 20)));
}

#[test]
fn run_shows_the_groups_of_a_machine_that_has_them() {
    let folder = Folder::new();
    let spec = r#"
        #[captures] search Date = "(?<year>[0-9]{4})-([0-9]{2})(Z)?";
        #[captures] dfa Pair = "(?<key>[a-zé]+)=(.*)";"#;
    fs::write(folder.0.path().join("g.fsm"), spec).unwrap();
    let both = "3..10 year=\"2026\" 2=\"12\"; 11..19 year=\"2027\" 2=\"01\" 3=\"Z\"\n";
    folder.expect("run g.fsm:Date", "on 2026-12 2027-01Z\n", 0, both);
    folder.expect("run g.fsm:Pair é=1 1", "", 1, "accept 0..4 key=\"é\" 2=\"1\"\nreject\n");
    let year = json!({ "name": "year", "span": [0, 4], "text": "2026" });
    let found = folder.json("run g.fsm:Date 2026-12 --json");
    assert_eq!((&found[0][1], &found[0][3]), (&year, &Value::Null));
}

#[test]
fn run_follows_conditions_and_modes() {
    let folder = Folder::new();
    let spec = r#"lexer Token {
        Int(u8) = "[0-9]+" if !before("[a-z]"); Open = "<" => push(Tag); Odd = r"x\b";
        mode Tag { Close = ">" => pop; skip "[a-z]"; }
    }"#;
    fs::write(folder.0.path().join("l.fsm"), spec).unwrap();
    folder.expect("run l.fsm 1<a>2", "", 0, "Int@0..1 Open@1..2 Close@3..4 Int@4..5\n");
    folder.expect(
        "run l.fsm 1x<",
        "",
        1,
        "<error>@0..1 Odd@1..2 Open@2..3 <error:unclosed>@3..3\n",
    );
    let extended =
        r##"lexer L { context n: u8; A = "a" do { *n += 1 }; Raw = "#" extend f; Root; }"##;
    fs::write(folder.0.path().join("e.fsm"), extended).unwrap();
    folder.expect("run e.fsm aa#?", "", 0, "A@0..1 A@1..2 Raw@2..?\n");
    assert_eq!(folder.json("info l.fsm --json")["modes"], json!(["main", "Tag"]));
    let shown = folder.run("show l.fsm --as dot");
    assert!(
        shown.out.contains("Open => push(Tag)") && shown.err.starts_with("warning: l.fsm:2:"),
        "{}{}",
        shown.out,
        shown.err
    );
    assert!(folder.run("show l.fsm --as csv").err.contains("cannot hold"));
}

#[test]
fn rewrite_rules_run_stream_show_and_compare() {
    let folder = Folder::new();
    let spec = r#"
        rewrite Escape { "<" => "&lt;"; }
        rewrite Mask { "[0-9]{3}" => "N"; }
        rewrite Wide { r"\d{16}" => "N"; "1x" => "!"; }
        mealy Table { start A; A: '<' => A / "&lt;", _ => A / echo; }
        #[partial] mealy Digits { start A; A: b'0'..=b'9' => A / echo; }"#;
    fs::write(folder.0.path().join("r.fsm"), spec).unwrap();
    folder.expect("run r.fsm:Escape é<", "", 0, "é&lt;\n");
    folder.expect("run r.fsm:Mask --stream", "1234\n56", 0, "N4\n56");
    folder.expect("run r.fsm:Wide --stream", "11x12345678901234567", 0, "1!N7");
    folder.expect("run r.fsm:Table --stream", "é<\n", 0, "é&lt;\n");
    folder.expect("run r.fsm:Digits --stream", "12x3", 1, "12");
    folder.expect("run m.fsm:Lamp --stream", "", 2, "");
    folder.expect("compare r.fsm:Escape r.fsm:Table", "", 0, "equal\n");
    assert_eq!(folder.json("compare r.fsm:Escape r.fsm:Mask --json")["input"], json!("<"));
    let info = folder.json("info r.fsm:Mask --json");
    assert_eq!(
        [&info["kind"], &info["states"], &info["delay"]],
        [&json!("rewrite"), &json!(3), &json!(2)]
    );
    assert!(folder.run("show r.fsm:Mask").out.contains("hold"));
    assert!(folder.run("show r.fsm:Mask --as csv").err.contains("cannot hold"));
    fs::write(folder.0.path().join("e.fsm"), folder.run("show r.fsm:Escape --as fsm").out).unwrap();
    folder.expect("compare r.fsm:Escape e.fsm", "", 0, "equal\n");
}

#[test]
fn a_table_with_rust_is_shown_and_run_up_to_a_guard() {
    let folder = Folder::new();
    let spec = "pub mealy Gate { context till: Till; input { Coin(u32), Push }; output { Refund(u32), Alarm };
        start A; A: Coin(n) if n >= 50 => B do { till.add(n) }, Coin(n) => self / Refund(n), Push => self / Alarm;
        B: Push => A, Coin => self; }";
    fs::write(folder.0.path().join("g.fsm"), spec).unwrap();
    folder.expect("run g.fsm Push,Push", "", 0, "Alarm Alarm\n");
    for command in ["run g.fsm Push,Coin(50)", "compare g.fsm g.fsm"] {
        let ran = folder.run(command);
        assert!(ran.status == 2 && ran.err.contains("the guard `n >= 50`"), "{}", ran.err);
    }
    for form in ["table", "dot", "fsm"] {
        let shown = folder.run(&format!("show g.fsm --as {form}")).out;
        assert!(
            ["Coin(n) if n >= 50", "{ till.add(n) }", "Refund(n)"]
                .iter()
                .all(|part| shown.contains(part)),
            "{shown}"
        );
        fs::write(folder.0.path().join(format!("again.{form}")), shown).unwrap();
    }
    assert_eq!(folder.run("show again.fsm --as fsm").out, folder.run("show g.fsm --as fsm").out);
    for command in [
        "show g.fsm --as csv",
        "show g.fsm --as jflap",
        "show g.fsm --to moore",
        "explain pairs g.fsm",
        "info again.dot",
    ] {
        folder.expect(command, "", 2, "");
    }
}

#[test]
fn a_closed_pipe_keeps_a_no() {
    let folder = Folder::new();
    let many_inputs = format!("run -e a{} b", " a".repeat(3_000));
    for (arguments, status) in [
        ("compare -e a -e b", 1),
        ("compare -e a -e a", 0),
        ("compare -e a{9000} -e b", 1),
        ("pump -e a b", 1),
        ("run -e a b", 1),
        (&many_inputs, 1),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let ended = folder.command(arguments).stdout(writer).output().unwrap().status;
        assert_eq!(ended.code(), Some(status), "{arguments:.40}");
    }
}

#[test]
fn show_says_what_another_tool_will_refuse() {
    let folder = Folder::new();
    assert!(folder.run("show -e [01]*1[01]{8} --as mermaid").err.contains("refuses over 500"));
    assert!(folder.run(r"show -e \w --as jflap").err.contains("not run it"));
    for arguments in ["show -e [01]*1[01]{5} --as mermaid", r"show -e \[a --as jflap"] {
        assert_eq!(folder.run(arguments).err, "");
    }
}
