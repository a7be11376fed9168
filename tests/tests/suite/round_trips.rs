//! What is written reads back as the same machine, and users' text stays text.

use automata_codegen::Builder;
use automata_codegen::internal::to_spec;
use automata_core::files::{self, Format, Options};
use automata_core::{Arm, Budget, Domain, Emit, Relation, SymbolSet, Table, TableKind, workbench};

use crate::support::{compile, dfa, run_program};

const HOSTILE: [&str; 26] = [
    "a\"b",
    "a\\",
    "<b>&amp;",
    "x|y",
    "two\nlines",
    "*/ /*",
    "=1+1",
    "-",
    "+x",
    "@sum",
    "",
    " ",
    "ε",
    "end",
    "echo",
    "a, b",
    "->",
    "```",
    "]]>-->",
    "type",
    "10",
    "\u{202E}",
    "__start0",
    "→0",
    "∗x",
    "any",
];

/// A ring of states in which every name, input and output is awkward.
fn hostile(kind: TableKind) -> Table {
    let mut table = Table::new(kind, Domain::names(HOSTILE));
    let rows = HOSTILE.map(|name| table.add_row(name));
    table.starts.push(rows[0]);
    for (at, row) in table.rows.iter_mut().enumerate() {
        let (mut arm, output) = (
            Arm::new(SymbolSet::single(at as u64), rows[(at + 1) % rows.len()]),
            vec![Emit::Symbol(at as u64)],
        );
        match kind {
            TableKind::Mealy => arm.output = output,
            TableKind::Moore => row.output = output,
            _ => row.accepting = at % 2 == 0,
        }
        row.arms.push(arm);
    }
    table
}

fn samples() -> Vec<Table> {
    let random = automata_tests::tables::CASES
        .iter()
        .map(|case| Table::clone(compile(case.spec)[0].source.table.as_ref().unwrap()));
    let patterns = [
        r#"[^"]*"\\,/"#,
        r"\w+ \p{Greek}\s",
        "=-+@*>'.*",
        "ελ∅Λϵ→ \t\n\0",
        "a^",
        "",
        r"[(){}\[\]|;]x[(]\)\{\}\[\]\|;",
    ];
    let of_patterns = patterns
        .into_iter()
        .map(|pattern| Table::from_dfa(&dfa(&pattern.replace("-+@*", r"-\+@\*"))));
    random
        .chain(of_patterns)
        .chain([TableKind::Dfa, TableKind::Mealy, TableKind::Moore].map(hostile))
        .collect()
}

fn assert_same(written: &Table, read: &Table, text: &str) {
    let budget = Budget::default();
    if written.kind.is_transducer() {
        assert_eq!(written.kind, read.kind);
        assert_eq!(
            written
                .to_transducer(budget)
                .unwrap()
                .divergence(&read.to_transducer(budget).unwrap(), budget),
            Ok(None),
            "{text}"
        );
    } else {
        assert_eq!(
            written
                .to_dfa(budget)
                .unwrap()
                .compare(&read.to_dfa(budget).unwrap(), budget)
                .unwrap()
                .relation,
            Relation::Equal,
            "{text}"
        );
    }
}

#[test]
fn saved_tables_read_back() {
    for written in samples() {
        for table in [written.clone(), written.minimized(Budget::default()).unwrap()] {
            let saved = [
                (Format::Csv, files::to_csv(&table)),
                (Format::Dot, workbench::to_dot(&table)),
                (Format::Jflap, files::to_jflap(&table)),
            ];
            for (format, text) in saved.map(|(format, text)| (format, text.unwrap())) {
                let read = files::read_table(text.as_bytes(), format, &Options::default())
                    .unwrap_or_else(|error| panic!("{error}\n{text}"))
                    .table;
                assert_same(&written, &read, &text);
                let names = |table: &Table| {
                    table.rows.iter().map(|row| row.name.clone()).collect::<Vec<_>>()
                };
                assert!(table.kind == TableKind::TwoWay || names(&read) == names(&table), "{text}");
            }
            let spec = to_spec("Again", &table);
            assert_same(&written, compile(&spec)[0].source.table.as_ref().unwrap(), &spec);
        }
    }
}

#[test]
fn no_cell_opens_as_a_formula() {
    for table in samples() {
        let text = files::to_csv(&table).unwrap();
        let mut is_quoted = false;
        let cells = text.split(|c| {
            is_quoted ^= c == '"';
            !is_quoted && (c == ',' || c == '\n')
        });
        for cell in cells {
            assert!(
                !cell
                    .strip_prefix('"')
                    .unwrap_or(cell)
                    .starts_with(['=', '+', '-', '@', '\t', '\r']),
                "{cell}"
            );
        }
    }
}

#[test]
fn mermaid_labels_hold_no_markup() {
    let chart = workbench::to_mermaid(&hostile(TableKind::Mealy)).unwrap();
    assert_eq!(chart.lines().count(), 2 * HOSTILE.len() + 3);
    for line in chart.lines().filter(|line| line.contains('"')) {
        let [_, label, _] = line.split('"').collect::<Vec<_>>()[..] else { panic!("{line}") };
        assert!(!label.contains(['<', '|', '\\', '`', '*', '&']), "{label}");
    }
}

#[test]
fn names_stay_text_in_rust() {
    let builder = Builder::new()
        .table("Ring", &hostile(TableKind::Mealy))
        .regex("Pattern", "\\*/ ```\n\u{202E}\"");
    let main = r#"fn main() { print!("{:?}", Ring::new().transduce(RingInput::VALUES).map(|output| output.unwrap().name()).collect::<Vec<_>>()); }"#;
    let printed = run_program(
        tempfile::tempdir().unwrap().path(),
        &format!("#![allow(mixed_script_confusables)] {} {main}", builder.to_source().unwrap()),
    );
    assert_eq!(printed, format!("{HOSTILE:?}"));
}
