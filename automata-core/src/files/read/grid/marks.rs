//! The marks in a grid's cells: of the start, of acceptance, of yes and no, and of no target.

pub(super) struct Marked<'a> {
    pub(super) name: &'a str,
    pub(super) is_start: bool,
    pub(super) accepting: bool,
}

impl Marked<'_> {
    pub(super) fn is_marked(&self) -> bool {
        self.is_start || self.accepting
    }
}

pub(super) fn split_marks(cell: &str) -> Marked<'_> {
    // A spreadsheet guards `->` with an apostrophe, so as not to take it for a formula.
    let name = cell.strip_prefix('\'').filter(|rest| rest.starts_with(['-', '='])).unwrap_or(cell);
    let mut marked = Marked { name, is_start: false, accepting: false };
    loop {
        marked.name = marked.name.trim();
        if let Some(rest) = ["-->", "->", "=>", "–>", "→", "⟶", ">"]
            .iter()
            .find_map(|arrow| marked.name.strip_prefix(arrow))
        {
            marked.name = rest;
            marked.is_start = true;
        } else if let Some(rest) = marked.name.strip_prefix(['*', '∗']) {
            marked.name = rest;
            marked.accepting = true;
        } else {
            return marked;
        }
    }
}

pub(super) fn flag(cell: &str) -> Option<bool> {
    match cell.to_lowercase().as_str() {
        "1" | "yes" | "y" | "x" | "true" | "*" | "✓" | "✔" => Some(true),
        "0" | "no" | "n" | "false" => Some(false),
        other => is_gap(other).then_some(false),
    }
}

pub(super) fn is_gap(cell: &str) -> bool {
    matches!(cell, "" | "-" | "–" | "—" | "∅" | "Ø" | "{}")
}
