use std::collections::VecDeque;
use std::fmt::Write;

use quick_xml::escape::escape;

use crate::symbols::notation::token;
use crate::symbols::{character, is_visible};
use crate::{Arm, Budget, Domain, Emit, Error, Row, SymbolSet, Table, TableKind};

/// JFLAP has no classes, so a set up to this size becomes one transition per symbol.
const MOST_SPELLED_OUT: u128 = 128;

/// The table as a JFLAP file, with its states in columns by their distance from the start.
/// JFLAP has no two-way machines, so one of those is saved as its DFA.
pub fn to_jflap(table: &Table) -> Result<String, Error> {
    table.check()?;
    table.refuse_rust()?;
    let mut table = match table.kind {
        TableKind::TwoWay => table.minimized(Budget::default())?,
        _ => table.clone().merged_arms(),
    };
    if table.starts.len() > 1 {
        let start = table.add_row("start");
        table.rows[start.index()].arms =
            table.starts.drain(..).map(|to| Arm::new(None, to)).collect();
        table.starts.push(start);
    }
    let kind = if table.kind.is_transducer() { table.kind.to_string() } else { "fa".into() };
    let mut xml = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"no\"?>\n<!--automata: {}-->\n<structure>\n\t<type>{kind}</type>\n\t<automaton>\n",
        table.declaration()
    );
    for (id, (row, (x, y))) in table.rows.iter().zip(layout(&table)).enumerate() {
        let _ = write!(
            xml,
            "\t\t<state id=\"{id}\" name=\"{}\"><x>{x}.0</x><y>{y}.0</y>",
            escape(token(&row.name))
        );
        xml.push_str(if table.starts[0].index() == id { "<initial/>" } else { "" });
        xml.push_str(if row.accepting { "<final/>" } else { "" });
        if table.kind == TableKind::Moore {
            xml.push_str(&element("output", &output_text(&table, &row.output)));
        }
        xml.push_str("</state>\n");
    }
    table
        .rows
        .iter()
        .enumerate()
        .for_each(|(from, row)| write_transitions(&mut xml, &table, from, row));
    Ok(xml + "\t</automaton>\n</structure>\n")
}

fn write_transitions(xml: &mut String, table: &Table, from: usize, row: &Row) {
    let mut write = |to: usize, read: &str, output: &[Emit]| {
        let output = if table.kind.is_transducer() {
            element("transout", &output_text(table, output))
        } else {
            String::new()
        };
        let _ = writeln!(
            xml,
            "\t\t<transition><from>{from}</from><to>{to}</to>{}{output}</transition>",
            element("read", read)
        );
    };
    for arm in &row.arms {
        let reads = match &arm.on {
            None => vec![String::new()],
            Some(on) if on.len() > MOST_SPELLED_OUT => vec![table.inputs.notation(on)],
            Some(on) => on.iter().map(|symbol| read_text(table, symbol)).collect(),
        };
        let output = if table.kind == TableKind::Moore {
            &table.rows[arm.to.index()].output
        } else {
            &arm.output
        };
        reads.iter().for_each(|read| write(arm.to.index(), read, output));
    }
    if !row.at_end.is_empty() {
        write(from, "end", &row.at_end);
    }
}

/// What keeps JFLAP from running the file that [`to_jflap`] writes, though this crate reads it back.
pub fn jflap_obstacle(table: &Table) -> Option<String> {
    let table = table.clone().merged_arms();
    let sets = || table.rows.iter().flat_map(|row| &row.arms).filter_map(|arm| arm.on.as_ref());
    if sets().any(|set| set.len() > MOST_SPELLED_OUT) {
        return Some(format!("a transition on over {MOST_SPELLED_OUT} symbols"));
    }
    let is_foreign = |&symbol: &u64| match table.inputs.is_string() {
        true => jflap_character(&table, symbol).is_none(),
        false => table.inputs.name(symbol).contains('['),
    };
    let foreign = sets().flat_map(SymbolSet::iter).find(is_foreign)?;
    Some(format!("the input {}", table.inputs.notation(&SymbolSet::single(foreign))))
}

fn read_text(table: &Table, symbol: u64) -> String {
    jflap_character(table, symbol)
        .unwrap_or_else(|| table.inputs.notation(&SymbolSet::single(symbol)))
}

/// A label that both JFLAP and this crate read as the one character.
fn jflap_character(table: &Table, symbol: u64) -> Option<String> {
    let is_character =
        table.inputs == Domain::Text || (table.inputs == Domain::Bytes && symbol < 0x80);
    let has_ranges = !table.kind.is_transducer();
    match is_character.then(|| character(symbol))? {
        // JFLAP takes any `[` for the start of a range, and we take `ε` for an empty move.
        c @ ('[' | 'ε' | 'λ') if has_ranges => Some(format!("[{c}-{c}]")),
        'ε' | 'λ' | '\u{FFFE}' | '\u{FFFF}' => None,
        c if c.is_control() && !"\t\n\r".contains(c) => None,
        c => Some(c.into()),
    }
}

fn output_text(table: &Table, output: &[Emit]) -> String {
    if output.is_empty() { String::new() } else { table.output_label(output) }
}

fn element(name: &str, text: &str) -> String {
    let mut characters = text.chars();
    match (characters.next(), characters.next()) {
        (None, _) => format!("<{name}/>"),
        // As a reference, a tab or a line end survives editors and XML's own normalization.
        (Some(c), None) if c != ' ' && !is_visible(c) => {
            format!("<{name}>&#{};</{name}>", u32::from(c))
        }
        _ => format!("<{name}>{}</{name}>", escape(text)),
    }
}

fn layout(table: &Table) -> Vec<(usize, usize)> {
    let mut columns = vec![None; table.rows.len()];
    let mut pending = VecDeque::from([(table.starts[0], 0)]);
    while let Some((row, column)) = pending.pop_front() {
        if columns[row.index()].is_none() {
            columns[row.index()] = Some(column);
            pending.extend(table.rows[row.index()].arms.iter().map(|arm| (arm.to, column + 1)));
        }
    }
    let mut heights = vec![0; table.rows.len()];
    let place = |column: Option<usize>| {
        let column = column.unwrap_or(0);
        heights[column] += 1;
        // Columns are staggered, so that an edge which skips one does not cross its state.
        (80 + 160 * column, 130 * heights[column] - 50 + 55 * (column % 2))
    };
    columns.into_iter().map(place).collect()
}
