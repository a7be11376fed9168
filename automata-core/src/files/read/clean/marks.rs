//! The marks of the start and of acceptance around a state's name.

use super::spellings::{says_accepting, says_start};

/// The marks that may stand in front of a name, by what they say.
struct Prefixes {
    both: &'static [&'static str],
    start: &'static [&'static str],
    accepting: &'static [&'static str],
}

const BY_PEOPLE: Prefixes = Prefixes {
    both: &["<->", "↔", "⇄", "⇆"],
    start: &["-->", "->", "=>", "–>", "—>", "→", "⟶", "⇒", "➔", "➜", "▶", ">"],
    accepting: &["*", "∗", "⋆", "★", "←", "<-"],
};

/// This crate's writer quotes a name only if it starts like one of these, so no others can be
/// taken off.
const EXACT: Prefixes = Prefixes {
    both: &[],
    start: &["-->", "->", "=>", "–>", "→", "⟶", ">"],
    accepting: &["*", "∗"],
};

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

/// The name in a file that this crate wrote, without its marks.
pub(crate) fn split_exact_marks(cell: &str) -> Marked<'_> {
    split_prefixes(cell, &EXACT)
}

fn split_prefixes<'a>(cell: &'a str, prefixes: &Prefixes) -> Marked<'a> {
    // A spreadsheet guards `->` with an apostrophe, so as not to take it for a formula.
    let name = cell.strip_prefix('\'').filter(|rest| rest.starts_with(['-', '='])).unwrap_or(cell);
    let mut marked = Marked { name: name.trim(), is_start: false, accepting: false };
    loop {
        if marked.take_prefix(prefixes.both) {
            marked.is_start = true;
            marked.accepting = true;
        } else if marked.take_prefix(prefixes.start) {
            marked.is_start = true;
        } else if marked.take_prefix(prefixes.accepting) {
            marked.accepting = true;
        } else {
            return marked;
        }
    }
}

/// The name without its marks, wherever they stand: `→q`, `q*`, `q (final)`.
pub(crate) fn split_marks(cell: &str) -> Marked<'_> {
    let mut marked = split_prefixes(cell, &BY_PEOPLE);
    marked.take_remark();
    if let Some(name) = marked.name.strip_suffix(['*', '∗']) {
        marked.name = name.trim();
        marked.accepting = true;
    }
    marked
}
