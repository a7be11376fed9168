//! Claims about statecharts. The generator's own tests have the oracle for random ones.

use automata_codegen::internal::Compilation;

/// The first error or warning, if there is any.
fn verdict(spec: &str) -> Option<String> {
    let mut compilation = Compilation::default();
    compilation.spec(spec);
    compilation
        .finish()
        .map_or_else(|error| Some(error.to_string()), |done| done.warnings.into_iter().next())
}

#[track_caller]
fn assert_says(spec: &str, expected: &str) {
    let said = verdict(spec).unwrap_or_default();
    assert!(said.contains(expected), "{said}");
}

const LAMP: &str = "mealy Lamp { start Lit; Lit { start Dim; enter / 'n'; exit / 'f'; Dim: 'x' => Dark; } Dark: 'x' => Lit; _: _ => self; }";

#[test]
fn the_first_entries_are_part_of_the_output() {
    assert_eq!(verdict(&format!(r#"{LAMP} assert image(Lamp) == "n(fn)*f?";"#)), None);
    let flat = "mealy Flat { start A; A: 'x' => B / 'f'; B: 'x' => A / 'n'; _: _ => self; }";
    assert_says(
        &format!("{LAMP} {flat} assert Lamp == Flat;"),
        r#"on "", Lamp gives "n" but Flat gives """#,
    );
}

#[test]
fn a_step_that_can_fail_may_give_nothing() {
    let with = |action: &str, claim: &str| {
        format!(
            "mealy Gun {{ error E; start A; A: 'x' => B / 'b' do {{ {action} }}; B: 'x' => A / 'c'; _: _ => self; }} assert {claim};"
        )
    };
    let sure = r#"image(Gun, "xx") == "bc""#;
    assert_eq!(verdict(&with("load()?", r#"image(Gun) <= "(bc)*b?""#)), None);
    assert_eq!(verdict(&with("load(); assert!(true)", sure)), None);
    for action in ["load()?", "return Err(E)", "ensure!(ready())"] {
        assert_says(&with(action, sure), "fails` is true");
        assert_says(&with(action, r#""b" <= image(Gun)"#), "can go either way");
    }
}
