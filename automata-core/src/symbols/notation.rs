//! Exact, readable text for names and sets of symbols, as tables and diagrams show them.

use std::fmt::Write;
use std::sync::OnceLock;

use super::class::parse_class;
use super::{Domain, Symbol, SymbolSet, character, is_visible};
use crate::gather::{Gather, PushAll};

/// Words with a meaning of their own in a label or a cell.
const RESERVED: [&str; 9] = ["ε", "λ", "∅", "any", "echo", "end", "output", "accept", "→"];

/// The longest label that a person is asked to read, in characters.
const LONGEST_LABEL: usize = 48;

/// A name as it stands, or quoted if it could be taken for a mark, a keyword or a formula.
pub(crate) fn token(name: &str) -> String {
    let is_plain = name.starts_with(|c: char| !"=+-@*>'→⟶–∗".contains(c))
        && name.chars().all(|c| is_visible(c) && !",;/\"\\[]{}()|".contains(c))
        && !RESERVED.contains(&name);
    if is_plain { name.to_owned() } else { format!("{name:?}") }
}

impl Domain {
    /// A set of symbols for people to read, such as `a`, `[0-9]`, `\w` or `Coin, Push`.
    /// A long one is cut short.
    pub fn describe(&self, set: &SymbolSet) -> String {
        let exact = self.notation(set);
        match exact.char_indices().nth(LONGEST_LABEL).filter(|_| self.is_string()) {
            Some((cut, _)) => format!("{}…] ({} symbols)", &exact[..cut], set.len()),
            None => exact,
        }
    }

    /// A set of symbols, exactly.
    pub(crate) fn notation(&self, set: &SymbolSet) -> String {
        if self.is_string() {
            let only = set.only().filter(|&symbol| symbol < 0x80 || *self == Domain::Text);
            return match only.map(|symbol| self.name(symbol)) {
                Some(name) if token(&name) == name => name,
                Some(name) if matches!(&*name, "\n" | "\r" | "\t") => {
                    name.escape_default().to_string()
                }
                _ if *set == self.all() => "any".into(),
                _ => self.class_syntax(set),
            };
        }
        let mut parts = Vec::new();
        for &(first, last) in set.ranges() {
            if matches!(self, Domain::Integers(_)) && last - first > 1 {
                parts.push(token(&format!("{}..{}", self.name(first), self.name(last))));
            } else {
                parts.push_all((first..=last).map(|symbol| token(&self.name(symbol))));
            }
        }
        parts.join(", ")
    }

    /// A set of characters or bytes as the shortest class found, in the regex crate's syntax.
    pub(crate) fn class_syntax(&self, set: &SymbolSet) -> String {
        let rest = self.all().minus(set);
        let mut candidates = Vec::new();
        for (negation, members) in
            [("", set), ("^", &rest)].into_iter().filter(|(_, set)| !set.is_empty())
        {
            candidates.push(format!("[{negation}{}]", self.ranges_syntax(members)));
            let is_large = *self == Domain::Text && members.ranges().len() > 6;
            for (name, named) in if is_large { named_classes() } else { &[] } {
                let (added, removed) = (members.minus(named), named.minus(members));
                let (added, removed) = (self.ranges_syntax(&added), self.ranges_syntax(&removed));
                candidates.push(match (negation, &*added, &*removed) {
                    ("", "", "") => (*name).into(),
                    (_, _, "") => format!("[{negation}{name}{added}]"),
                    _ => format!("[{negation}{name}{added}--{removed}]"),
                });
            }
        }
        candidates.into_iter().min_by_key(String::len).unwrap_or_default()
    }

    fn ranges_syntax(&self, set: &SymbolSet) -> String {
        let mut text = String::new();
        for &(first, last) in set.ranges() {
            self.escape(first, "\\[]^-&~", &mut text);
            if last > first {
                text.push_str(if last > first + 1 { "-" } else { "" });
                self.escape(last, "\\[]^-&~", &mut text);
            }
        }
        text
    }

    /// Writes one character or byte for a regex, with a backslash if it is `special`.
    pub(crate) fn escape(&self, symbol: Symbol, special: &str, text: &mut String) {
        let _ = match character(symbol) {
            c if special.contains(c) => write!(text, "\\{c}"),
            c @ ('\n' | '\r' | '\t') => write!(text, "{}", c.escape_default()),
            c if c == ' ' || (is_visible(c) && (c.is_ascii() || *self == Domain::Text)) => {
                text.write_char(c)
            }
            _ if symbol <= 0xFF => write!(text, "\\x{symbol:02X}"),
            _ => write!(text, "\\u{{{symbol:X}}}"),
        };
    }
}

fn named_classes() -> &'static [(&'static str, SymbolSet)] {
    const NAMES: [&str; 9] = [
        r"\w",
        r"\d",
        r"\s",
        r"\pL",
        r"\pN",
        r"\p{Lu}",
        r"\p{Ll}",
        r"\p{XID_Start}",
        r"\p{XID_Continue}",
    ];
    static CLASSES: OnceLock<Vec<(&str, SymbolSet)>> = OnceLock::new();
    CLASSES.get_or_init(|| {
        NAMES.iter().filter_map(|&name| Some((name, parse_class(name, true)?))).collect_vec()
    })
}
