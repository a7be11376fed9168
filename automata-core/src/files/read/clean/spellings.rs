//! The ways that people spell the empty word, no target, yes and no.

use super::words;

/// How surely a label stands for the empty word.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum EmptyWord {
    /// `ε`, or markup for it.
    Sign,
    /// A word such as `eps`, or a character that looks like `ε`. Either could be a symbol.
    Likeness,
}

pub(crate) fn empty_word(label: &str) -> Option<EmptyWord> {
    const SIGNS: [&str; 16] = [
        "",
        "ε",
        "ϵ",
        "λ",
        "Λ",
        "𝜀",
        "𝜖",
        "𝜆",
        "&epsilon;",
        "&epsi;",
        "&lambda;",
        "&#949;",
        "&#955;",
        "\\epsilon",
        "\\varepsilon",
        "\\lambda",
    ];
    const LIKENESSES: [&str; 8] = ["ɛ", "Ɛ", "∈", "eps", "epsilon", "lambda", "<eps>", "<epsilon>"];
    if SIGNS.contains(&label) {
        return Some(EmptyWord::Sign);
    }
    let is_like = LIKENESSES.iter().any(|likeness| likeness.eq_ignore_ascii_case(label));
    is_like.then_some(EmptyWord::Likeness)
}

pub(crate) fn is_empty_word(label: &str) -> bool {
    empty_word(label) == Some(EmptyWord::Sign)
}

pub(crate) fn is_no_output(label: &str) -> bool {
    is_empty_word(label) || matches!(label, "-" | "–" | "—")
}

pub(crate) fn is_empty_set(cell: &str) -> bool {
    matches!(cell, "∅" | "Ø" | "ø" | "⌀" | "φ" | "Φ" | "ϕ" | "{}" | "{ }" | "{∅}")
}

/// Whether a cell is a sign for no target.
pub(crate) fn is_gap(cell: &str) -> bool {
    is_empty_set(cell) || cell.chars().all(|c| "-–—−".contains(c))
}

/// Whether a cell is a word for no target, unless a state has that name.
pub(crate) fn is_gap_word(cell: &str) -> bool {
    let words = ["x", "×", "✗", "none", "null", "nil", "n/a", "phi", "empty", "undefined"];
    words.iter().any(|word| word.eq_ignore_ascii_case(cell))
}

pub(crate) fn flag(cell: &str) -> Option<bool> {
    match cell.to_lowercase().as_str() {
        "1" | "1.0" | "yes" | "y" | "x" | "true" | "*" | "✓" | "✔" | "✅" => Some(true),
        "0" | "0.0" | "no" | "n" | "false" | "✗" | "❌" => Some(false),
        other => is_gap(other).then_some(false),
    }
}

/// Whether a text is one of `keywords`, with no more than filler around it, as in `Is final state?`.
fn says(text: &str, keywords: &[&str]) -> bool {
    let mut words = words(text);
    words
        .retain(|word| !matches!(&**word, "is" | "a" | "an" | "the" | "state" | "states" | "here"));
    !words.is_empty() && words.iter().all(|word| keywords.contains(&&**word))
}

pub(crate) fn says_start(text: &str) -> bool {
    says(text, &["start", "starting", "initial", "init", "entry", "begin"])
}

pub(crate) fn says_accepting(text: &str) -> bool {
    says(text, &["accept", "accepts", "accepting", "accepted", "acceptance", "final"])
}
