//! A run of a table as written, step by step.

use std::collections::{BTreeSet, HashSet};

use crate::{Arm, Error, Head, RowId, Symbol, SymbolSet, Table, TableKind, shorten};

/// A line for each step on `word`, in the table's own state names.
pub fn trace(table: &Table, word: &[Symbol]) -> Result<Vec<String>, Error> {
    table.check()?;
    let show = |rows: &BTreeSet<RowId>| {
        let names: Vec<_> = rows.iter().map(|row| shorten(&table.rows[row.index()].name)).collect();
        match table.kind {
            _ if names.is_empty() => "∅".into(),
            TableKind::Nfa => format!("{{{}}}", names.join(",")),
            _ => names.concat(),
        }
    };
    let mut rows = table.closure(table.starts.iter().copied());
    let (mut lines, mut visited, mut at) = (Vec::new(), HashSet::new(), 0);
    while let Some(&symbol) = word.get(at).filter(|_| !rows.is_empty()) {
        if table.kind == TableKind::TwoWay && !visited.insert((at, rows.first().copied())) {
            lines.push("the head is in a loop".into());
            break;
        }
        let fitting = rows
            .iter()
            .flat_map(|row| &table.rows[row.index()].arms)
            .filter(|arm| arm.on.as_ref().is_some_and(|on| on.contains(symbol)));
        let arms: Vec<&Arm> =
            fitting.take(if table.kind == TableKind::Nfa { usize::MAX } else { 1 }).collect();
        let action = arms.first().and_then(|arm| match table.kind {
            TableKind::Moore => Some(table.output_label(&table.rows[arm.to.index()].output)),
            _ => table.action_label(arm),
        });
        let read = if table.inputs.all().contains(symbol) {
            table.inputs.describe(&SymbolSet::single(symbol))
        } else {
            "?".into()
        };
        let next = table.closure(arms.iter().map(|arm| arm.to));
        lines.push(format!(
            "{at}: {} --{read}--> {}{}",
            show(&rows),
            show(&next),
            action.map_or(String::new(), |action| format!(" / {action}"))
        ));
        rows = next;
        at = match arms.first().map(|arm| arm.head) {
            Some(Head::Left) if at == 0 => {
                return Ok([lines, vec!["the head leaves the left end".into()]].concat());
            }
            Some(Head::Left) => at - 1,
            _ => at + 1,
        };
    }
    Ok(lines)
}
