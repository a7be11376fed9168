//! A table as a spec that compiles again.

use std::fmt::Write;

use automata_core::{Arm, Domain, Emit, Head, RowId, Symbol, SymbolSet, Table, TableKind};

use crate::names;

/// Words that a table gives a meaning of its own.
const RESERVED: [&str; 13] = [
    "start", "accept", "input", "output", "end", "epsilon", "echo", "self", "name", "true",
    "false", "left", "right",
];

/// The spec of `table`, as a public machine called `name`.
pub fn to_spec(name: &str, table: &Table) -> String {
    let table = &table.clone().merged_arms();
    let covers_all = |row: &automata_core::Row| row.symbols() == table.inputs.all();
    let is_partial = table.kind.is_transducer() && !table.rows.iter().all(covers_all);
    let partial = if is_partial { "#[partial]\n" } else { "" };
    let body: String = body(table).map(|line| format!("    {line}\n")).collect();
    format!("{partial}pub {} {} {{\n{body}}}\n", table.kind, names::identifier(name))
}

/// The lines between a table's braces.
pub(crate) fn body(table: &Table) -> impl Iterator<Item = String> {
    let list = |keyword: &str, names: Vec<String>| {
        (!names.is_empty()).then(|| format!("{keyword} {};", names.join(", ")))
    };
    let emits = table.rows.iter().any(|row| {
        !row.output.is_empty()
            || !row.at_end.is_empty()
            || row.arms.iter().any(|arm| !arm.output.is_empty())
    });
    let head = [
        declaration("input", &table.inputs),
        declaration("output", &table.outputs).filter(|_| emits),
        list("start", table.starts.iter().map(|&start| state(table, start)).collect()),
        list(
            "accept",
            table.rows.iter().filter(|row| row.accepting).map(|row| name(&row.name)).collect(),
        ),
    ];
    let rows = table.rows.iter().map(|row| {
        let mut arms: Vec<_> = row.arms.iter().map(|one| arm(table, one)).collect();
        arms.extend(
            (!row.at_end.is_empty()).then(|| format!("end{}", outputs(table, &row.at_end))),
        );
        let output = if table.kind == TableKind::Moore && row.output.is_empty() {
            " / []".into()
        } else {
            outputs(table, &row.output)
        };
        format!("{}{output}: {};", name(&row.name), arms.join(", "))
    });
    head.into_iter().flatten().chain(rows)
}

fn declaration(side: &str, domain: &Domain) -> Option<String> {
    match domain {
        Domain::Names(names) if !names.is_empty() => Some(format!(
            "{side} {{ {} }};",
            names.iter().map(|text| name(text)).collect::<Vec<_>>().join(", ")
        )),
        Domain::Integers(_) | Domain::Bool => Some(format!("{side} {domain};")),
        _ => None,
    }
}

fn name(text: &str) -> String {
    let is_bare = text.is_ascii() && names::can_be_raw(text) && !RESERVED.contains(&text);
    if is_bare { text.into() } else { format!("name({text:?})") }
}

fn state(table: &Table, row: RowId) -> String {
    table.rows.get(row.index()).map_or(String::new(), |row| name(&row.name))
}

fn arm(table: &Table, arm: &Arm) -> String {
    let mut text = arm.on.as_ref().map_or("epsilon".into(), |on| pattern(&table.inputs, on));
    let _ = write!(text, " => {}", state(table, arm.to));
    match (table.kind, arm.head) {
        (TableKind::TwoWay, Head::Left) => text + " / left",
        (TableKind::TwoWay, Head::Right) => text + " / right",
        _ => text + &outputs(table, &arm.output),
    }
}

fn pattern(domain: &Domain, set: &SymbolSet) -> String {
    let mut parts = Vec::new();
    for &(first, last) in set.ranges() {
        if last - first > 1 && !matches!(domain, Domain::Names(_)) {
            parts.push(format!("{}..={}", literal(domain, first), literal(domain, last)));
        } else {
            parts.extend((first..=last).map(|symbol| literal(domain, symbol)));
        }
    }
    parts.join(" | ")
}

fn outputs(table: &Table, output: &[Emit]) -> String {
    let one = |emit: &Emit| {
        if let Emit::Symbol(symbol) = emit {
            literal(&table.outputs, *symbol)
        } else {
            "echo".into()
        }
    };
    match output {
        [] => String::new(),
        [only] => format!(" / {}", one(only)),
        _ => format!(" / [{}]", output.iter().map(one).collect::<Vec<_>>().join(", ")),
    }
}

fn literal(domain: &Domain, symbol: Symbol) -> String {
    match domain {
        Domain::Text => format!("{:?}", char::from_u32(symbol as u32).unwrap_or_default()),
        Domain::Bytes => format!("b'{}'", (symbol as u8).escape_ascii()),
        Domain::Names(_) => name(&domain.name(symbol)),
        _ => domain.name(symbol),
    }
}

/// The symbols of a set, for a message.
pub(crate) fn describe(domain: &Domain, set: &SymbolSet) -> String {
    automata_core::shorten(&pattern(domain, set))
}
