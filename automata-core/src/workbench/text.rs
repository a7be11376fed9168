//! A table as aligned text.

use unicode_width::UnicodeWidthStr;

use crate::symbols::notation::token;
use crate::table::Effect;
use crate::{Domain, Emit, Error, Table, TableKind};

/// A row per state and a column per class. `→` marks the start, `*` acceptance and `-` a gap.
pub fn to_text(table: &Table) -> Result<String, Error> {
    if table.holds_rust() {
        table.check()?;
        return Ok(align(&by_arms(table)));
    }
    let mut grid = table.to_grid(Domain::describe, "→")?;
    grid.iter_mut()
        .skip(1)
        .flatten()
        .filter(|cell| cell.is_empty())
        .for_each(|cell| cell.push('-'));
    Ok(align(&grid))
}

/// Guards can give a state several arms for one input, so there each arm has a line.
fn by_arms(table: &Table) -> Vec<Vec<String>> {
    let cells = |effect: &Effect, output: &[Emit]| {
        let plain = || if output.is_empty() { String::new() } else { table.output_label(output) };
        [effect.output.clone().unwrap_or_else(plain), effect.action.clone().unwrap_or_default()]
    };
    let mut grid = vec![["", "input", "next", "output", "action"].map(String::from).to_vec()];
    for (id, row) in table.row_ids().zip(&table.rows) {
        let own = row.text.as_deref().cloned().unwrap_or_default();
        let mut lines = Vec::new();
        if table.kind == TableKind::Moore || row.arms.is_empty() {
            lines.push((String::new(), String::new(), cells(&own.own, &row.output)));
        }
        for arm in &row.arms {
            let text = arm.text.as_deref().cloned().unwrap_or_default();
            let read = arm.on.as_ref().map_or(String::new(), |on| table.inputs.describe(on));
            let next = token(&table.rows[arm.to.index()].name);
            let next = next + text.arguments.as_deref().unwrap_or_default();
            let [output, action] = cells(&text.effect, &arm.output);
            let actions = [action].into_iter().filter(|action| !action.is_empty());
            let actions: Vec<String> = actions.chain(text.hooks.iter().cloned()).collect();
            lines.push((text.trigger(&read), next, [output, actions.join(", ")]));
        }
        if !row.at_end.is_empty() || own.at_end.action.is_some() {
            lines.push(("end".into(), String::new(), cells(&own.at_end, &row.at_end)));
        }
        let mut name = table.marked_name(id, "→") + own.data.as_deref().unwrap_or_default();
        for (input, next, [output, action]) in lines {
            grid.push(vec![std::mem::take(&mut name), input, next, output, action]);
        }
    }
    grid
}

pub(super) fn align(grid: &[Vec<String>]) -> String {
    let mut widths = vec![0; grid.iter().map(Vec::len).max().unwrap_or(0)];
    for row in grid {
        widths.iter_mut().zip(row).for_each(|(width, cell)| *width = cell.width().max(*width));
    }
    let mut text = String::new();
    for row in grid {
        let padded = row
            .iter()
            .zip(&widths)
            .map(|(cell, width)| format!("{cell}{}", " ".repeat(width + 2 - cell.width())));
        text.push_str(padded.collect::<String>().trim_end());
        text.push('\n');
    }
    text
}
