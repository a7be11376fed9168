//! The pipe tables of a Markdown document.

use super::Line;
use crate::files::read::clean::{Markup, clean};

pub(super) fn tables(text: &str) -> Vec<Vec<Line>> {
    let mut tables: Vec<Vec<Line>> = Vec::new();
    let (mut in_fence, mut in_table) = (false, false);
    let mut previous = "";
    for (index, line) in text.lines().map(str::trim).enumerate() {
        in_fence ^= line.starts_with("```") || line.starts_with("~~~");
        if in_fence || !line.contains('|') {
            in_table = false;
        } else if in_table {
            tables
                .last_mut()
                .into_iter()
                .for_each(|table| table.extend(Line::new(index + 1, &cells(line))));
        } else if previous.contains('|')
            && line.contains('-')
            && line.chars().all(|c| "|-: \t".contains(c))
        {
            in_table = true;
            tables.push(Line::new(index, &cells(previous)).into_iter().collect());
        }
        previous = line;
    }
    tables.retain(|table| !table.is_empty());
    tables
}

/// The cells between the bars that no backslash escapes.
fn cells(line: &str) -> Vec<String> {
    let mut cells = Vec::new();
    let mut cell = String::new();
    let mut characters = line.strip_prefix('|').unwrap_or(line).chars().peekable();
    while let Some(character) = characters.next() {
        match character {
            '|' => cells.push(std::mem::take(&mut cell)),
            '\\' => match characters.next_if(|next| matches!(next, '|' | '\\')) {
                Some('|') => cell.push('|'),
                escaped => cell.extend(std::iter::once('\\').chain(escaped)),
            },
            other => cell.push(other),
        }
    }
    cells.push(cell);
    cells.iter().map(|cell| clean(cell.trim(), Markup::Markdown)).collect()
}
