//! A table as a Graphviz or Mermaid diagram.

use std::fmt::Write;

use crate::symbols::notation::token;
use crate::table::labels::Notation;
use crate::{Arm, Domain, Error, Row, Table, TableKind, group};

/// Graphviz source, which also reads back as the same machine.
pub fn to_dot(table: &Table) -> Result<String, Error> {
    table.check()?;
    let table = table.clone().merged_arms();
    let mut dot = format!(
        "digraph machine {{\n    automata={};\n    rankdir=LR;\n",
        dot_string(&table.declaration())
    );
    for (index, row) in table.rows.iter().enumerate() {
        let label = state_label(&table, row);
        let shape = match (row.accepting, label.chars().count()) {
            (true, _) => "doublecircle",
            (false, ..=6) => "circle",
            (false, _) => "ellipse",
        };
        let _ = writeln!(dot, "    s{index} [label={}, shape={shape}];", dot_string(&label));
    }
    for (index, start) in table.starts.iter().enumerate() {
        let _ = writeln!(dot, "    __start{index} [label=\"\", shape=none, width=0];");
        let _ = writeln!(dot, "    __start{index} -> s{};", start.index());
    }
    for ((from, to, short), (.., exact)) in
        edges(&table, Domain::describe).zip(edges(&table, Domain::notation))
    {
        let whole = if short == exact {
            String::new()
        } else {
            format!(", symbols={}", dot_string(&exact))
        };
        let _ = writeln!(dot, "    s{from} -> s{to} [label={}{whole}];", dot_string(&short));
    }
    Ok(dot + "}\n")
}

/// A Mermaid flowchart.
pub fn to_mermaid(table: &Table) -> Result<String, Error> {
    table.check()?;
    let table = table.clone().merged_arms();
    let mut chart = String::from("flowchart LR\n");
    for (index, row) in table.rows.iter().enumerate() {
        let (open, close) = if row.accepting { ("(((", ")))") } else { ("((", "))") };
        let _ = writeln!(
            chart,
            "    s{index}{open}\"{}\"{close}",
            mermaid_text(&state_label(&table, row))
        );
    }
    for start in &table.starts {
        let _ = writeln!(chart, "    start[\" \"] --> s{}", start.index());
    }
    for (from, to, label) in edges(&table, Domain::describe) {
        let _ = writeln!(
            chart,
            "    s{from} -->|\"{}\"| s{to}",
            mermaid_text(&label).replace("#10;", "<br>")
        );
    }
    Ok(chart + "    style start fill:none,stroke:none\n")
}

/// Text as a string of DOT, with its quotes.
pub fn dot_string(text: &str) -> String {
    let escaped = text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    format!("\"{}\"", escaped.replace('\n', "\\n"))
}

/// Mermaid reads Markdown and HTML in a label, so all but the plainest characters are entities.
pub fn mermaid_text(text: &str) -> String {
    let is_plain = |c: char| c.is_alphanumeric() || " ,/".contains(c);
    text.chars()
        .map(|c| if is_plain(c) { c.into() } else { format!("#{};", u32::from(c)) })
        .collect()
}

fn state_label(table: &Table, row: &Row) -> String {
    match table.kind {
        TableKind::Moore => {
            let written = row.text.as_ref().and_then(|text| text.own.output.clone());
            let output = written.unwrap_or_else(|| table.output_label(&row.output));
            format!("{} / {output}", token(&row.name))
        }
        _ => token(&row.name),
    }
}

/// Each edge's source, target and label. The arms between two states share an edge, a line each,
/// and an end output is drawn as a loop.
fn edges(table: &Table, notation: Notation) -> impl Iterator<Item = (usize, usize, String)> {
    table.rows.iter().enumerate().flat_map(move |(from, row)| {
        let arms = row.arms.iter().map(move |arm| (arm.to.index(), arm_line(table, arm, notation)));
        let lines = group(arms.chain(end_line(table, row).map(|line| (from, line))));
        lines.into_iter().map(move |(to, lines)| (from, to, lines.join("\n")))
    })
}

fn arm_line(table: &Table, arm: &Arm, notation: Notation) -> String {
    let text = arm.text.as_deref().cloned().unwrap_or_default();
    let read = arm.on.as_ref().map_or("ε".into(), |on| notation(&table.inputs, on));
    let output = text.effect.output.clone().or_else(|| table.action_label(arm));
    let output = output.map_or(String::new(), |output| format!(" / {output}"));
    format!("{}{output}{}", text.trigger(&read), text.effect.suffix())
}

fn end_line(table: &Table, row: &Row) -> Option<String> {
    let effect = row.text.as_ref().map(|text| text.at_end.clone()).unwrap_or_default();
    let output = effect.output.clone().unwrap_or_else(|| table.output_label(&row.at_end));
    let does_something = !row.at_end.is_empty() || effect.action.is_some();
    does_something.then(|| format!("end / {output}{}", effect.suffix()))
}
