//! Images, preimages and claims about transducers, against brute force on short words.

use std::collections::BTreeSet;
use std::rc::Rc;

use automata_codegen::internal::{Body, Compilation};
use automata_core::{Budget, Dfa, Domain, Emit, Symbol, Table, TableKind, Transducer, word};
use automata_tests::rewrites::CASES;
use fastrand::Rng;

use crate::rewrites::Interpreter;
use crate::support::{all_words, compile, whole_oracle};

const LETTERS: [char; 6] = ['a', 'b', 'c', '0', 'é', '-'];

fn language(spec: &str, expression: &str) -> Rc<Dfa> {
    let Body::Recognizer(body) =
        compile(&format!("{spec} dfa Language = {expression};")).pop().unwrap().body
    else {
        panic!()
    };
    body.dfa
}

/// The message of a false claim.
fn refutation(spec: &str, claim: &str) -> Option<String> {
    let mut compilation = Compilation::default();
    compilation.spec(&format!("{spec} assert {claim};"));
    let message = compilation.finish().err()?.faults()[0].message().to_owned();
    assert!(message.starts_with("assertion failed: "), "{message}");
    Some(message)
}

/// The input and the first output that a message quotes.
fn quoted(message: &str) -> [String; 2] {
    let parts: Vec<_> = message.split('"').collect();
    [parts[1], parts[3]].map(|text| text.replace(r"\n", "\n"))
}

#[test]
fn languages_and_counterexamples_are_those_of_brute_force() {
    let inputs: Vec<String> = all_words(&LETTERS, 4).into_iter().map(String::from_iter).collect();
    let mut refuted = 0;
    let cases = CASES
        .iter()
        .enumerate()
        .filter(|(_, case)| !case.over_bytes && !case.loops.contains(&"rescan"));
    for (index, case) in cases.step_by(2) {
        let interpreter = Interpreter::new(case);
        let apply = |input: &str| String::from_utf8(interpreter.apply(input.as_bytes())).unwrap();
        let outputs: Vec<_> = inputs.iter().map(|input| apply(input)).collect();

        // With the inputs bounded, the image is a finite set that must be just these.
        let image = language(case.spec, &format!(r#"image(M{index}, "[abc0é-]{{0,4}}")"#));
        let distinct: BTreeSet<_> = outputs.iter().collect();
        assert!(distinct.iter().all(|output| image.accepts(&word(output))), "{}", case.spec);
        assert_eq!(count_words(&image, image.start()), distinct.len(), "{}", case.spec);

        let pattern = ["(?s).*ab.*", "[^<]*b?", "(?s)(..)*"][index % 3];
        let wanted = whole_oracle(pattern, false);
        let preimage = language(case.spec, &format!("preimage(M{index}, {pattern:?})"));
        for (input, output) in inputs.iter().zip(&outputs) {
            assert_eq!(
                preimage.accepts(&word(input)),
                wanted.is_match(output.as_bytes()),
                "{} on {input:?}",
                case.spec
            );
        }

        // Says whether an input and its output refute the claim.
        type Refutes<'a> = &'a dyn Fn(&str, &str) -> bool;
        let claims: [(String, Refutes<'_>); 3] = [
            (format!("image(M{index}) <= !{pattern:?}"), &|_, output| {
                wanted.is_match(output.as_bytes())
            }),
            (format!("M{index} == identity"), &|input, output| input != output),
            (format!("M{index} == compose(M{index}, M{index})"), &|_, output| {
                apply(output) != output
            }),
        ];
        for (claim, is_counterexample) in claims {
            let shortest = inputs
                .iter()
                .zip(&outputs)
                .find(|(input, output)| is_counterexample(input, output));
            let Some(message) = refutation(case.spec, &claim) else {
                assert_eq!(shortest, None, "{} {claim}", case.spec);
                continue;
            };
            let [input, output] = quoted(&message);
            assert!(
                apply(&input) == output && is_counterexample(&input, &output),
                "{} {message}",
                case.spec
            );
            assert!(
                shortest.is_none_or(|shortest| input.chars().count() <= shortest.0.chars().count()),
                "{} {message}",
                case.spec
            );
            refuted += 1;
        }
    }
    assert!(refuted > 20);
}

fn count_words(finite: &Dfa, state: automata_core::StateId) -> usize {
    let longer =
        finite.edges(state).into_iter().map(|(on, to)| on.len() as usize * count_words(finite, to));
    usize::from(*finite.label(state)) + longer.sum::<usize>()
}

/// A table over `a`, `b` and `c`, with echoes, end outputs and now and then a gap.
fn random_table(rng: &mut Rng, kind: TableKind) -> Table {
    let mut table = Table::new(kind, Domain::Text);
    let rows = [0, 1, 2].map(|index| table.add_row(format!("Q{index}")));
    table.starts.push(rows[rng.usize(..3)]);
    let outputs = |rng: &mut Rng, kinds: usize| -> Vec<Emit> {
        (0..rng.usize(..3))
            .map(|_| {
                [Emit::Symbol(97), Emit::Symbol(98), Emit::Symbol(99), Emit::Echo]
                    [rng.usize(..kinds)]
            })
            .collect()
    };
    for row in &mut table.rows {
        row.at_end = outputs(rng, 3);
        row.output = if kind == TableKind::Moore { outputs(rng, 3) } else { Vec::new() };
        for (first, last) in [(97, 97), (98, 99)] {
            let mut arm = automata_core::Arm::new(
                automata_core::SymbolSet::range(first, last),
                rows[rng.usize(..3)],
            );
            arm.output = if kind == TableKind::Mealy { outputs(rng, 4) } else { Vec::new() };
            row.arms.extend((rng.usize(..12) > 0).then_some(arm));
        }
    }
    table
}

#[test]
fn tables_compose_as_they_run_in_turn() {
    use automata_core::sequential::Sequential;
    let (mut rng, budget) = (Rng::with_seed(1), Budget::default());
    let inputs = all_words(&word("abc"), 4);
    let short = crate::support::dfa("[abc]{0,4}");
    for round in 0..80 {
        let tables = [round & 1, round & 2].map(|bit| {
            random_table(&mut rng, if bit == 0 { TableKind::Mealy } else { TableKind::Moore })
        });
        let [first, second]: [Transducer; 2] =
            tables.each_ref().map(|table| table.to_transducer(budget).unwrap());
        let in_turn = |input: &Vec<Symbol>| second.transduce(&first.transduce(input)?);
        let [left, right] =
            tables.each_ref().map(|table| Sequential::of_table(table, budget).unwrap());
        let whole = left.then(&right, budget).unwrap();

        let outputs: BTreeSet<_> = inputs.iter().filter_map(in_turn).collect();
        let image = Sequential::filter(&short, budget)
            .unwrap()
            .then(&whole, budget)
            .unwrap()
            .image(budget)
            .unwrap();
        assert!(
            outputs.iter().all(|output| image.accepts(output))
                && count_words(&image, image.start()) == outputs.len()
        );
        let preimage = whole.preimage(&short, budget).unwrap();
        assert!(inputs.iter().all(|input| preimage.accepts(input)
            == in_turn(input).is_some_and(|output| output.len() <= 4)));
        if let Ok(table) = whole.with_first_deferred().to_table() {
            let composed = table.to_transducer(budget).unwrap();
            assert!(
                inputs.iter().all(|input| composed.transduce(input) == in_turn(input)),
                "{tables:?}"
            );
        }
    }
}

#[test]
fn the_moment_of_an_output_does_not_count() {
    let spec = r#"
        rewrite Escape { "&" => "&amp;"; "<" => "&lt;"; }
        rewrite Unescape { "&amp;" => "&"; "&lt;" => "<"; }
        rewrite Mask { "[0-9]{16}" => "<card>"; }
        rewrite Unix { r"\r\n" => "\n"; }
        mealy Early { start A; A: 'a' => self / "xy", _ => self / echo; }
        mealy Late { start A; A: 'a' => B / 'x', _ => self / echo; B: 'a' => self / "yx", _ => A / ['y', echo], end / 'y'; }
        mealy UnixTable {
            start Text;
            Text: b'\r' => Cr, _ => self / echo;
            Cr: b'\n' => Text / echo, b'\r' => self / echo, _ => Text / [b'\r', echo], end / b'\r';
        }"#;
    let true_claims = [
        "Early == Late",
        "Unix == UnixTable",
        "compose(Escape, Unescape) == identity",
        "compose(Mask, Mask) == Mask",
        r#"empty(image(Mask) & "(?s).*[0-9]{16}.*")"#,
        r#"image(Escape) <= "[^<]*""#,
        r#"preimage(Unescape, "<") == "<|&lt;""#,
    ];
    true_claims.iter().for_each(|claim| assert_eq!(refutation(spec, claim), None, "{claim}"));
    let wrong = refutation(spec, "compose(Unescape, Escape) == identity").unwrap();
    assert_eq!(quoted(&wrong), ["&", "&amp;"]);
    let wrong = refutation(spec, r#"empty(image(compose(Escape, Mask)) & ".*<.*")"#).unwrap();
    assert_eq!(quoted(&wrong), ["0000000000000000", "<card>"]);
}
