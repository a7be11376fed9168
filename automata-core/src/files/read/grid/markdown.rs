//! The pipe tables of a Markdown document.

use super::Line;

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
                .for_each(|table| table.extend(Line::new(index + 1, cells(line))));
        } else if previous.contains('|')
            && line.contains('-')
            && line.chars().all(|c| "|-: \t".contains(c))
        {
            in_table = true;
            tables.push(Line::new(index, cells(previous)).into_iter().collect());
        }
        previous = line;
    }
    tables.retain(|table| !table.is_empty());
    tables
}

fn cells(line: &str) -> Vec<String> {
    let mut cells = vec![String::new()];
    let mut characters = line.strip_prefix('|').unwrap_or(line).chars().peekable();
    while let Some(c) = characters.next() {
        let escaped = characters.next_if(|next| c == '\\' && next.is_ascii_punctuation());
        match cells.last_mut() {
            Some(cell) if c != '|' => cell.push(escaped.unwrap_or(c)),
            _ => cells.push(String::new()),
        }
    }
    cells.iter().map(|cell| without_markup(cell.trim())).collect()
}

/// Drops paired marks for bold text and code. A lone `*` marks acceptance, so it stays.
fn without_markup(cell: &str) -> String {
    let mut text = cell.replace("&rarr;", "→").replace("&gt;", ">");
    for mark in ["**", "`"] {
        if text.matches(mark).count() % 2 == 0 {
            text = text.replace(mark, "");
        }
    }
    text.trim().into()
}
