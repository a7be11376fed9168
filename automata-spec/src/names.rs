//! Users' names as Rust identifiers.

use std::collections::{HashMap, HashSet};

use automata_core::gather::Gather;
use proc_macro2::{Ident, Span};
use unicode_ident::{is_xid_continue, is_xid_start};

/// The keywords of every edition, but for those that cannot be raw.
const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum extern false final fn \
    for gen if impl in let loop macro match mod move mut override priv pub ref return static struct trait true try \
    type typeof unsafe unsized use virtual where while yield";

/// Whether `text` is an identifier, given an `r#` if it is a keyword.
pub fn can_be_raw(text: &str) -> bool {
    text.starts_with(|c| c == '_' || is_xid_start(c))
        && text.chars().all(is_xid_continue)
        && !matches!(text, "_" | "self" | "Self" | "super" | "crate")
}

/// Whether `text` is an identifier as it stands.
pub fn is_plain_identifier(text: &str) -> bool {
    can_be_raw(text) && !KEYWORDS.split(' ').any(|word| word == text)
}

/// `text` if it can be an identifier, and otherwise the nearest thing that can.
fn sanitize(text: &str) -> String {
    if can_be_raw(text) {
        return text.into();
    }
    let words = text.split(|c| !is_xid_continue(c)).filter(|word| !word.is_empty()).collect_vec();
    match words.join("_") {
        joined if can_be_raw(&joined) => joined,
        joined if joined.is_empty() => {
            text.chars().take(8).fold("U".into(), |name, c| format!("{name}{:X}", u32::from(c)))
        }
        joined if joined.starts_with(is_xid_start) => joined + "_",
        joined => format!("_{joined}"),
    }
}

pub fn identifier(text: &str) -> Ident {
    let text = sanitize(text);
    let is_keyword = text.starts_with(|c: char| c.is_ascii_lowercase())
        && KEYWORDS.split(' ').any(|word| word == text);
    if is_keyword {
        Ident::new_raw(&text, Span::call_site())
    } else {
        Ident::new(&text, Span::call_site())
    }
}

/// A distinct identifier for each of the distinct `names`. One that is valid already stays as it is.
pub fn identifiers(names: &[String]) -> Vec<Ident> {
    let mut taken: HashSet<String> =
        names.iter().filter(|name| can_be_raw(name)).cloned().collect();
    let mut uses: HashMap<String, usize> = HashMap::new();
    let distinct = |name: &String| {
        let base = sanitize(name);
        let mut candidate = base.clone();
        while base != *name && !taken.insert(candidate.clone()) {
            let count = uses.entry(base.clone()).or_insert(1);
            *count += 1;
            candidate = format!("{base}_{count}");
        }
        identifier(&candidate)
    };
    names.iter().map(distinct).collect_vec()
}

/// A type's name for a file's stem: `mealy-vending` gives `MealyVending`.
#[cfg(feature = "builder")]
pub fn type_name(stem: &str) -> String {
    let mut name = String::new();
    for mut word in
        stem.split(|c: char| !c.is_alphanumeric() || !is_xid_continue(c)).map(str::chars)
    {
        name.extend(word.next().into_iter().flat_map(char::to_uppercase).chain(word));
    }
    sanitize(&if can_be_raw(&name) { name } else { format!("Machine{name}") })
}

/// Whether rustc or clippy would object to `ident` as the name of a type or variant.
pub fn is_unconventional(ident: &Ident) -> bool {
    let text = ident.to_string();
    !text.starts_with(char::is_uppercase)
        || text.contains('_')
        || (text.len() > 2 && !text.contains(char::is_lowercase))
}
