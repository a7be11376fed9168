//! A table as a spec that compiles again.

use automata_core::gather::{Gather, PushAll};
use automata_core::guarded::{Annotation, Effect};
use automata_core::{Arm, Domain, Emit, Head, Row, RowId, Symbol, SymbolSet, Table, TableKind};

use crate::interface::symbols::OTHER_VARIANTS;
use crate::names;

/// Words that a table gives a meaning of its own.
const RESERVED: [&str; 13] = [
    "start", "accept", "input", "output", "end", "epsilon", "echo", "self", "name", "true",
    "false", "left", "right",
];

/// The spec of `table`, as a public machine called `name`.
pub fn to_spec(name: &str, table: &Table) -> String {
    let table = &table.clone().merged_arms();
    let others = table.inputs.symbol(OTHER_VARIANTS).filter(|_| table.holds_rust());
    let required = table.inputs.all().minus(&others.into_iter().collect());
    let covers_all = |row: &Row| required.minus(&row.covered()).is_empty();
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
    let declarations = match &table.annotation {
        Some(Annotation::Rust { declarations }) => declarations.clone(),
        _ => {
            let output = declaration("output", &table.outputs).filter(|_| emits);
            declaration("input", &table.inputs).into_iter().chain(output).collect_vec()
        }
    };
    let starts = list("start", table.starts.iter().map(|&start| state(table, start)).collect_vec());
    let accepting = table.rows.iter().filter(|row| row.accepting);
    let accepting = list("accept", accepting.map(|row| name(&row.name)).collect_vec());
    let rows = table.rows.iter().flat_map(|row| row_lines(table, row));
    declarations.into_iter().chain(starts).chain(accepting).chain(rows)
}

fn row_lines(table: &Table, row: &Row) -> Vec<String> {
    let text = row.text.as_deref().cloned().unwrap_or_default();
    let mut arms = row.arms.iter().map(|one| arm(table, one)).collect_vec();
    let at_end = effect(table, &row.at_end, &text.at_end);
    arms.push_all((!at_end.is_empty()).then(|| format!("end{at_end}")));
    let output = if table.kind == TableKind::Moore && row.output.is_empty() {
        " / []".into()
    } else {
        effect(table, &row.output, &text.own)
    };
    let head = format!("{}{output}:", name(&row.name));
    if !table.holds_rust() || arms.len() < 2 {
        return vec![format!("{head} {};", arms.join(", "))];
    }
    // Rust makes arms long, so each has a line.
    let ending = |index: usize| if index + 1 == arms.len() { ';' } else { ',' };
    let lines = arms.iter().enumerate().map(|(index, arm)| format!("    {arm}{}", ending(index)));
    [head].into_iter().chain(lines).collect_vec()
}

fn declaration(side: &str, domain: &Domain) -> Option<String> {
    match domain {
        Domain::Names(names) if !names.is_empty() => Some(format!(
            "{side} {{ {} }};",
            names.iter().map(|text| name(text)).collect_vec().join(", ")
        )),
        Domain::Integers(_) | Domain::Bool => Some(format!("{side} {domain};")),
        _ => None,
    }
}

pub(crate) fn name(text: &str) -> String {
    let is_bare = text.is_ascii() && names::can_be_raw(text) && !RESERVED.contains(&text);
    if is_bare { text.into() } else { format!("name({text:?})") }
}

fn state(table: &Table, row: RowId) -> String {
    table.rows.get(row.index()).map_or(String::new(), |row| name(&row.name))
}

fn arm(table: &Table, arm: &Arm) -> String {
    let text = arm.text.as_deref().cloned().unwrap_or_default();
    let others = table.inputs.symbol(OTHER_VARIANTS).filter(|_| table.holds_rust());
    let symbols = match &arm.on {
        None => "epsilon".into(),
        Some(on) if others.is_some_and(|others| on.contains(others)) => "_".into(),
        Some(on) => pattern(&table.inputs, on),
    };
    let result = match (table.kind, arm.head) {
        (TableKind::TwoWay, Head::Left) => " / left".into(),
        (TableKind::TwoWay, Head::Right) => " / right".into(),
        _ => effect(table, &arm.output, &text.effect),
    };
    format!("{} => {}{result}", text.trigger(&symbols), state(table, arm.to))
}

/// The outputs and the action.
fn effect(table: &Table, output: &[Emit], text: &Effect) -> String {
    let written = text.output.as_ref().map(|output| format!(" / {output}"));
    written.unwrap_or_else(|| outputs(table, output)) + &text.suffix()
}

fn pattern(domain: &Domain, set: &SymbolSet) -> String {
    let mut parts = Vec::new();
    for &(first, last) in set.ranges() {
        if last - first > 1 && !matches!(domain, Domain::Names(_)) {
            parts.push(format!("{}..={}", literal(domain, first), literal(domain, last)));
        } else {
            parts.push_all((first..=last).map(|symbol| literal(domain, symbol)));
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
        _ => format!(" / [{}]", output.iter().map(one).collect_vec().join(", ")),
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
