//! The lines of text that a label shows.

use super::syntax::Value;
use crate::files::read::clean::{Markup, clean};

/// The lines of a label, without markup.
pub(super) fn lines(label: &Value) -> Vec<String> {
    if label.text == " " {
        return vec![" ".into()];
    }
    let text = without_tags(label);
    text.trim().split('\n').map(|line| clean(line.trim(), Markup::Entities)).collect()
}

/// The lines of a label that this crate wrote, which has no markup but XML's entities.
pub(super) fn exact_lines(label: &Value) -> Vec<String> {
    let unescape = |line: &str| match quick_xml::escape::unescape(line) {
        Ok(text) => text.into_owned(),
        Err(_) => line.into(),
    };
    without_tags(label).trim().split('\n').map(|line| unescape(line.trim())).collect()
}

/// In an HTML label, only a `<br/>` or the end of a cell ends a line.
fn without_tags(label: &Value) -> String {
    if !label.is_html {
        return label.text.clone();
    }
    let mut pieces = label.text.split('<');
    let mut text = pieces.next().unwrap_or_default().replace('\n', " ");
    for (tag, after) in pieces.filter_map(|piece| piece.split_once('>')) {
        let name = tag.trim().to_lowercase();
        text.push_str(if name.starts_with("br") || name == "/td" { "\n" } else { "" });
        text.push_str(&after.replace('\n', " "));
    }
    text
}
