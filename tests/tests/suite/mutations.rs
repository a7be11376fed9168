//! Cut and mutated inputs give an error or a machine, never a panic.

use automata_codegen::Builder;
use automata_core::files::{Format, Options, read_table, to_csv, to_jflap};
use automata_core::{Budget, workbench};
use fastrand::Rng;

use crate::dialects::{DOT, EVEN, JFLAP};
use crate::support::compile;

/// Every prefix of `text`, and then seeded changes to it.
fn mutations(text: &str, count: usize) -> impl Iterator<Item = Vec<u8>> {
    let (bytes, mut rng) = (text.as_bytes(), Rng::with_seed(1));
    let mutate = move |_| {
        let mut changed = bytes.to_vec();
        for _ in 0..rng.usize(1..4) {
            let (at, from) = (rng.usize(..=changed.len()), rng.usize(..bytes.len()));
            let piece = [
                vec![rng.u8(..)],
                Vec::new(),
                bytes[from..bytes.len().min(from + rng.usize(1..12))].to_vec(),
            ];
            changed
                .splice(at..changed.len().min(at + rng.usize(..4)), piece[rng.usize(..3)].clone());
        }
        changed
    };
    (0..bytes.len()).map(|cut| bytes[..cut].to_vec()).chain((0..count).map(mutate))
}

#[test]
fn table_files() {
    let table =
        compile("mealy M { start A; A: 'a'..='z' => A / [echo, '\"'], _ => A, end / '\\n'; }")
            .remove(0)
            .source
            .table
            .unwrap();
    let seeds = [
        (EVEN.to_owned(), Format::Csv),
        (",Next state,,Output,\n,0,1,0,1\nA,A,\"{A}\",x,y".into(), Format::Csv),
        (to_csv(&table).unwrap(), Format::Csv),
        ("| | a | ε |\n|-|-|-|\n| → p | (p,L) | p, q |\n| *q | ∅ | |".into(), Format::Markdown),
        (DOT.into(), Format::Dot),
        (workbench::to_dot(&table).unwrap(), Format::Dot),
        (JFLAP.into(), Format::Jflap),
        (to_jflap(&table).unwrap(), Format::Jflap),
    ];
    for (seed, format) in seeds {
        let mut counts = [0, 0];
        for bytes in mutations(&seed, 2_000) {
            let loaded = read_table(&bytes, format, &Options::default());
            counts[usize::from(loaded.is_ok())] += 1;
            loaded.iter().for_each(|loaded| _ = loaded.table.minimized(Budget::default()).unwrap());
        }
        assert!(counts[0] > 0 && counts[1] > 0, "{seed}: {counts:?}");
    }
}

#[test]
fn specs() {
    let seeds = [
        r#"let a = r"[a-c]+\b"; /* c */ #[alphabet("ab")] pub(crate) dfa A = !"(?&a)x" - hamming(a, 1); assert A != textbook("a+ε");"#,
        "#[partial] #[keep_states] mealy M { input u8; start A; A: 1..=5 | 9 => B / [echo, 2], end / 3; B: ; _: 7.. => self; } moore N = to_moore(M);",
        "/// Doc\nlexer L { skip b\" +\"; A = \"a|é\"; } search S = \"a$\"; twoway T { start A; accept A; A: X => A / left; }",
    ];
    for seed in seeds {
        let outcomes = mutations(seed, 700)
            .map(|bytes| Builder::new().spec(String::from_utf8_lossy(&bytes)).to_source());
        let refusals: Vec<_> = outcomes.filter_map(Result::err).collect();
        assert!(
            refusals.len() > 100
                && refusals
                    .iter()
                    .flat_map(|error| error.messages())
                    .all(|message| message.contains("\nhelp: "))
        );
    }
}
