//! Random tables of every kind, each as a spec and as plain data.

use std::fmt::Write;

use fastrand::Rng;

const KINDS: [&str; 5] = ["dfa", "nfa", "twoway", "mealy", "moore"];
/// How each kind of symbol is written, and how the case turns a number into one.
const SYMBOLS: [([&str; 3], &str); 4] = [
    (["'a'", "'b'", "'c'"], "['a', 'b', 'c']"),
    (["b'a'", "b'b'", "b'c'"], "*b\"abc\""),
    (["X", "Y", "Z"], "NAMEInput::VALUES"),
    (["-7", "0", "300"], "[-7, 0, 300]"),
];
const ECHO: usize = 3;

struct Generator<'a> {
    rng: &'a mut Rng,
    symbols: [&'static str; 3],
    output_counts: std::ops::RangeInclusive<usize>,
}

impl Generator<'_> {
    /// Outputs as numbers, and as a spec writes them.
    fn outputs(&mut self, can_echo: bool) -> (Vec<usize>, String) {
        let count = self.rng.usize(self.output_counts.clone());
        let choices = if can_echo { &[0, 1, ECHO][..] } else { &[0, 1] };
        let numbers: Vec<_> =
            (0..count).map(|_| choices[self.rng.usize(..choices.len())]).collect();
        let written: Vec<_> =
            numbers.iter().map(|&at| *self.symbols.get(at).unwrap_or(&"echo")).collect();
        (numbers, format!(" / [{}]", written.join(", ")))
    }
}

/// A spec whose last machine is the case's, and the entry for the list of cases.
pub fn random(rng: &mut Rng, index: usize, backend: &str) -> (String, String) {
    let (name, kind, style) = (format!("M{index}"), KINDS[index % 5], rng.usize(..SYMBOLS.len()));
    let is_transducer = matches!(kind, "mealy" | "moore");
    let (states, is_partial) = (rng.usize(1..7), is_transducer && rng.bool());
    let output_counts = [1..=1, 0..=1, 0..=3][rng.usize(..3)].clone();
    let mut generator = Generator { rng, symbols: SYMBOLS[style].0, output_counts };
    let mut body = ["", "", "input { X, Y, Z };", "input i32;"][style].to_owned();
    if is_transducer {
        body += &body.replace("input", "output");
    }
    let mut rows = String::new();
    for state in 0..states {
        let accepting = !is_transducer && generator.rng.usize(..3) == 0;
        let (own, own_text) =
            if kind == "moore" { generator.outputs(false) } else { Default::default() };
        let (mut arms, mut arms_text) = (String::new(), String::new());
        let reads = if kind == "nfa" {
            (0..4).map(|_| generator.rng.usize(..4)).collect()
        } else {
            vec![0, 1, 2]
        };
        for read in reads {
            // The first state has every symbol, so that each table has all three.
            if (state > 0 && (is_partial || !is_transducer)) && generator.rng.usize(..8) == 0 {
                continue;
            }
            let (to, is_left) =
                (generator.rng.usize(..states), kind == "twoway" && generator.rng.usize(..4) == 0);
            let (output, action) = match kind {
                "mealy" => generator.outputs(true),
                "twoway" => (Vec::new(), if is_left { " / left" } else { " / right" }.into()),
                _ => Default::default(),
            };
            let is_catch_all = is_transducer && !is_partial && read == 2;
            let pattern = if is_catch_all && style == 2 {
                "_"
            } else {
                *generator.symbols.get(read).unwrap_or(&"epsilon")
            };
            write!(arms_text, "{pattern} => S{to}{action}, ").unwrap();
            let read = Some(read).filter(|&read| read < 3);
            write!(
                arms,
                "Arm {{ read: {read:?}, to: {to}, output: &{output:?}, is_left: {is_left} }},"
            )
            .unwrap();
        }
        if is_transducer && !is_partial && style != 2 {
            write!(
                arms_text,
                "_ => S0{}, ",
                if kind == "mealy" {
                    format!(" / {}", generator.symbols[0])
                } else {
                    String::new()
                }
            )
            .unwrap();
        }
        let (end, end_text) = if is_transducer && generator.rng.usize(..4) == 0 {
            generator.outputs(false)
        } else {
            Default::default()
        };
        let end_text = if end_text.is_empty() { end_text } else { format!("end{end_text}") };
        write!(
            body,
            "{} S{state}{own_text}: {arms_text}{end_text};",
            if accepting { format!("accept S{state};") } else { String::new() }
        )
        .unwrap();
        write!(
            rows,
            "Row {{ accepting: {accepting}, output: &{own:?}, at_end: &{end:?}, arms: &[{arms}] }},"
        )
        .unwrap();
    }

    let attributes =
        format!("#[backend({backend})] {}", if is_partial { "#[partial]" } else { "" });
    let converted =
        is_transducer && index.is_multiple_of(3) && (is_partial || style == 1 || style == 2);
    let other = if kind == "mealy" { "moore" } else { "mealy" };
    let spec = match converted {
        true => format!(
            "{attributes} {kind} Source {{ start S0; {body} }} {attributes} pub {other} {name} = to_{other}(Source);"
        ),
        false => format!("{attributes} pub {kind} {name} {{ start S0; {body} }}"),
    };
    let values = SYMBOLS[style].1.replace("NAME", &name);
    let runner = match (is_transducer, style) {
        (false, 0 | 1) => "recognizes_text",
        (false, _) => "recognizes_events",
        (true, _) if is_partial => "transduces_partially",
        (true, _) => "transduces",
    };
    let emits = body.contains("echo")
        || ["/ ['", "/ [b", "/ [-", "/ [0", "/ b'"].iter().any(|mark| body.contains(mark));
    let into = if is_transducer && style == 1 && emits {
        format!("Some(into!({name}, {is_partial}))")
    } else {
        "None".into()
    };
    let case = format!(
        "Table {{ spec: {spec:?}, kind: {kind:?}, is_converted: {converted}, rows: &[{rows}], states: {name}::STATES, run: {runner}!({name}, {values}), into: {into} }},\n"
    );
    (spec, case)
}
