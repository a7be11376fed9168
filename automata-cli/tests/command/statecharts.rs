//! The command on statecharts.

use std::fs;

use serde_json::json;

use super::Folder;

const SPEC: &str = r#"
mealy Pump {
    context tank: Tank;
    error Dry;
    start On;
    Off: 'p' => On do { tank.check()? };
    On {
        start Slow(1);
        enter / '+';
        exit / '-' do { tank.note("<b>\"off\"</b> & \\l") };
        Slow(speed: u8): 'u' => Fast;
        Fast: enter / '!', 'g' if tank.is_full() => Off;
        _: 'p' => Off, 'r' => On;
    }
    _: _ => self;
}
"#;

fn folder() -> Folder {
    let folder = Folder::new();
    fs::write(folder.0.path().join("s.fsm"), SPEC).unwrap();
    folder
}

#[test]
fn run_gives_the_outputs_of_the_hooks_and_takes_actions_to_succeed() {
    let folder = folder();
    folder.expect("run s.fsm upp", "", 0, "+!-+\n");
    folder.expect("run s.fsm --stream", "upp", 0, "+!-+");
    assert!(folder.run("run s.fsm ug").err.contains("the guard `tank.is_full()`"));
    assert_eq!(folder.json("info s.fsm --json")["groups"], json!(["On"]));
}

#[test]
fn the_spec_that_show_prints_gives_the_same_code() {
    let folder = folder();
    fs::write(folder.0.path().join("again.fsm"), folder.run("show s.fsm --as fsm").out).unwrap();
    fs::write(folder.0.path().join("s.fsm"), SPEC.replace("mealy", "pub mealy")).unwrap();
    let source = folder.run("gen s.fsm").out;
    assert!(source.contains("fn __exit_On") && source == folder.run("gen again.fsm").out);
}

#[test]
fn a_group_is_a_box_with_its_states_and_its_hooks_inside() {
    let folder = folder();
    let chart = folder.run("show s.fsm --as mermaid").out;
    let inside = chart.split_once("subgraph").unwrap().1.split_once("\n    end\n").unwrap().0;
    assert!(
        inside.contains("Fast<br>enter") && inside.contains("exit /") && !inside.contains("Off")
    );
    assert!(!chart.contains("<b>"), "{chart}");

    let dot = folder.run("show s.fsm --as dot").out;
    let inside = dot.split_once("subgraph cluster").unwrap().1.split_once("\n    }\n").unwrap().0;
    assert!(
        inside.contains("Slow(speed: u8)")
            && inside.contains("any state")
            && !inside.contains("Off")
    );
    fs::write(folder.0.path().join("s.dot"), dot).unwrap();
    assert!(folder.run("info s.dot").err.contains("picture"));
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_draws_it_without_a_warning_and_keeps_the_rust_as_text() {
    let drawn = folder().run("show s.fsm --as svg");
    assert_eq!((drawn.status, &*drawn.err), (0, ""));
    assert!(
        drawn.out.contains(r#"&lt;b&gt;\&quot;off\&quot;&lt;/b&gt; &amp; \\l"#),
        "{}",
        drawn.out
    );
}
