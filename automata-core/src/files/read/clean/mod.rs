//! Cleaning a cell or a label: from what a file stores to what its reader sees.
//!
//! Every format passes its text through [`clean`], and asks [`spellings`] and [`marks`] what is
//! left, so a habit that is understood in one format is understood in all. The files that this
//! crate writes are exact, and are never cleaned.

mod markdown;
pub(super) mod marks;
pub(super) mod spellings;
mod tex;

/// The markup that a format has. People write TeX in all of them.
#[derive(Clone, Copy)]
pub(super) enum Markup {
    None,
    /// `&lt;` and `&alpha;`.
    Entities,
    /// Emphasis, code, links, escapes, entities and inline HTML.
    Markdown,
}

/// The text without its markup: `**q**`, `$q$` and `&#113;` all give `q`.
pub(super) fn clean(text: &str, markup: Markup) -> String {
    let text = match markup {
        Markup::None => text.into(),
        Markup::Entities => html_escape::decode_html_entities(text).into_owned(),
        Markup::Markdown => markdown::rendered(text),
    };
    tex::rendered(text)
}

/// The words of a heading in lower case: `Output (z)` gives `output` and `z`, and `NextState`
/// gives `next` and `state`.
pub(super) fn words(heading: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut follows_lower_case = false;
    for character in heading.chars() {
        if follows_lower_case && character.is_uppercase() {
            spaced.push(' ');
        }
        follows_lower_case = character.is_lowercase();
        spaced.extend(character.to_lowercase());
    }
    let words = spaced.split(|c: char| !c.is_alphanumeric());
    words.filter(|word| !word.is_empty()).map(String::from).collect()
}
