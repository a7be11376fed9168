//! The marks of the start and of acceptance around a state's name.

use super::spellings::{says_accepting, says_start};

const BOTH_MARKS: [&str; 4] = ["<->", "↔", "⇄", "⇆"];
const START_MARKS: [&str; 12] = ["-->", "->", "=>", "–>", "—>", "→", "⟶", "⇒", "➔", "➜", "▶", ">"];
const ACCEPTING_MARKS: [&str; 6] = ["*", "∗", "⋆", "★", "←", "<-"];

pub(crate) struct Marked<'a> {
    pub(crate) name: &'a str,
    pub(crate) is_start: bool,
    pub(crate) accepting: bool,
}

impl<'a> Marked<'a> {
    pub(crate) fn is_marked(&self) -> bool {
        self.is_start || self.accepting
    }

    /// Takes one of `marks` off the front of the name, and says whether there was one.
    fn take_prefix(&mut self, marks: &[&str]) -> bool {
        let rest = marks.iter().find_map(|mark| self.name.strip_prefix(mark));
        self.name = rest.unwrap_or(self.name).trim();
        rest.is_some()
    }

    /// Takes a remark such as `(start, final)` off the end of the name.
    fn take_remark(&mut self) {
        let opened = self.name.strip_suffix([')', ']']);
        let Some((name, remark)) = opened.and_then(|text| text.rsplit_once(['(', '['])) else {
            return;
        };
        let parts = || remark.split([',', '/', '&']).flat_map(|part| part.split(" and "));
        if !name.is_empty() && parts().all(|part| says_start(part) || says_accepting(part)) {
            self.name = name.trim();
            self.is_start |= parts().any(says_start);
            self.accepting |= parts().any(says_accepting);
        }
    }
}

/// The name in a file that this crate wrote. Its writer quotes a name only if it starts like one
/// of these marks, so no others can be taken off.
pub(crate) fn split_exact_marks(cell: &str) -> Marked<'_> {
    let mut marked = Marked { name: without_guard(cell), is_start: false, accepting: false };
    loop {
        if marked.take_prefix(&["-->", "->", "=>", "–>", "→", "⟶", ">"]) {
            marked.is_start = true;
        } else if marked.take_prefix(&["*", "∗"]) {
            marked.accepting = true;
        } else {
            return marked;
        }
    }
}

/// A spreadsheet guards `->` with an apostrophe, so as not to take it for a formula.
fn without_guard(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|rest| rest.starts_with(['-', '='])).unwrap_or(cell).trim()
}

fn split_leading_marks(cell: &str) -> Marked<'_> {
    let mut marked = Marked { name: without_guard(cell), is_start: false, accepting: false };
    loop {
        if marked.take_prefix(&BOTH_MARKS) {
            marked.is_start = true;
            marked.accepting = true;
        } else if marked.take_prefix(&START_MARKS) {
            marked.is_start = true;
        } else if marked.take_prefix(&ACCEPTING_MARKS) {
            marked.accepting = true;
        } else {
            return marked;
        }
    }
}

/// The name without its marks, wherever they stand: `→q`, `q*`, `q (final)`.
pub(crate) fn split_marks(cell: &str) -> Marked<'_> {
    let mut marked = split_leading_marks(cell);
    marked.take_remark();
    if let Some(name) = marked.name.strip_suffix(['*', '∗']) {
        marked.name = name.trim();
        marked.accepting = true;
    }
    marked
}
