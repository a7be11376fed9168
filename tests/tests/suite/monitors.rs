//! A table's `_` beside an image takes the names that the table does not mention.

use automata_codegen::Builder;
use automata_codegen::internal::Compilation;

const SPEC: &str = "
    mealy Gun { start A; A: Go => B / Beep; B: Go => C / Fire; C: Go => D / Fire; D: Go => self / Arm; }
    mealy Careful { start A; A: Go => B / Beep; B: Go => C / Fire; C: Go => A / Arm; }
    dfa Bad { start S; accept U; S: Fire => T, _ => self; T: Fire => U, Arm => S; U: _ => self; }
    nfa Guess { start S; accept U; S: Fire => T, _ => self; T: Fire => U; U: _ => self; }
    dfa Typed { input Out; start S; accept U; S: Fire => T, _ => self; T: Fire => U, Arm => S; U: _ => self; }
    dfa Safe { start S; accept S, T; S: Fire => T, _ => self; T: Arm => S; }
    let good = !Bad;
";

fn outcome(claim: &str) -> String {
    let source = Builder::new().spec(format!("{SPEC} assert {claim};")).to_source();
    source.err().map_or("holds".into(), |error| error.to_string())
}

#[test]
fn each_way_to_state_a_safety_rule_finds_the_same_fault() {
    for claim in [
        "empty(image(M) & Bad)",
        "empty(Guess & image(M))",
        "empty(image(M) & Typed)",
        "empty(image(M) - Safe)",
        "image(M) <= Safe",
        "Safe >= image(M)",
        "image(M) <= good",
        "image(M) <= Safe - Guess",
    ] {
        let refutation = outcome(&claim.replace('M', "Gun"));
        assert!(refutation.contains("gives [Beep, Fire, Fire]"), "{claim}: {refutation}");
        assert_eq!(outcome(&claim.replace('M', "Careful")), "holds", "{claim}");
    }
    assert!(outcome("empty(preimage(Gun, Bad))").contains("[Go, Go, Go]"));
    assert_eq!(outcome("empty(preimage(Careful, Bad))"), "holds");
}

#[test]
fn without_an_image_a_table_keeps_to_its_own_names() {
    let beeps = "dfa Beeps { start S; accept S; S: Beep => self; }";
    let spec = format!("{SPEC} {beeps} assert finite(Beeps & Safe);");
    assert!(Builder::new().spec(spec).to_source().is_ok());
}

#[test]
fn a_wildcard_may_stand_only_for_names_that_the_table_lacks() {
    let with_rule = |arms: &str| {
        outcome(&format!(
            "!empty(Safe); dfa Rule {{ start S; accept S; S: {arms}; T: ; }} assert image(Gun) <= Rule"
        ))
    };
    assert!(with_rule("Arm => T, _ => self").contains("gives [Beep, Fire, Fire, Arm]"));
    assert!(with_rule("Arm => T, _ => self, _ => T").contains("can never fire"));
}

#[test]
fn slips_that_would_pass_get_a_warning() {
    let warnings = |spec: &str| {
        let mut compilation = Compilation::default();
        compilation.spec(spec);
        compilation.finish().unwrap_or_else(|error| panic!("{error}")).warnings.concat()
    };
    let monitor = "dfa Slip { start S; accept T; S: Fier => T, _ => self; }";
    for claim in ["empty(image(Gun) & Slip)", "image(Gun) <= !Slip"] {
        let found = warnings(&format!("{SPEC} {monitor} assert {claim};"));
        assert!(found.contains("did you mean `Fire`?"), "{found}");
    }
    assert_eq!(warnings(&format!("{SPEC} assert image(Careful) <= Safe;")), "");
    assert!(warnings(r#"rewrite R { "(a)(b)" => "$2$1"; }"#).contains("plain text"));
    assert!(warnings(r#"rewrite R { "one dollar" => "$1"; }"#).is_empty());
}
