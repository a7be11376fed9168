//! A table as aligned text.

use unicode_width::UnicodeWidthStr;

use crate::{Domain, Error, Table};

/// A row per state and a column per class. `→` marks the start, `*` acceptance and `-` a gap.
pub fn to_text(table: &Table) -> Result<String, Error> {
    let mut grid = table.to_grid(Domain::describe, "→")?;
    grid.iter_mut()
        .skip(1)
        .flatten()
        .filter(|cell| cell.is_empty())
        .for_each(|cell| cell.push('-'));
    Ok(align(&grid))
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
