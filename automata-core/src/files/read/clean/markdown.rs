//! A cell of Markdown as it is displayed.

use pulldown_cmark::{Event, Options, Parser};

/// The tags that only style their text. Any other, such as `<eof>`, is a name.
const STYLE_TAGS: [&str; 14] = [
    "b", "i", "u", "em", "strong", "code", "tt", "kbd", "sub", "sup", "span", "font", "center",
    "var",
];

/// Longer text is prose, which no reader looks into.
const LONGEST_RENDERED: usize = 4096;

pub(super) fn rendered(cell: &str) -> String {
    if cell.len() > LONGEST_RENDERED || !cell.contains(['*', '_', '`', '<', '&', '\\', '[']) {
        return cell.into();
    }
    // A word in front keeps `* q` from being a list, and `> q` a quotation.
    const LEAD: &str = "x ";
    let paragraph = format!("{LEAD}{cell}");
    let mut text = String::new();
    for event in Parser::new_ext(&paragraph, Options::ENABLE_MATH) {
        match event {
            Event::Text(part) | Event::Code(part) => text.push_str(&part),
            Event::InlineMath(math) | Event::DisplayMath(math) => {
                text.push_str(&format!("${math}$"));
            }
            Event::InlineHtml(tag) => text.push_str(tag_text(&tag)),
            _ => {}
        }
    }
    let shown = text.strip_prefix(LEAD).unwrap_or_default();
    // A lone `<b>` styles nothing.
    if shown.is_empty() && !cell.contains("<br") {
        return cell.into();
    }
    // Markdown does not show `** q **` or `**→**q` in bold, but that is what their writers meant.
    let has_paired_bold = shown.matches("**").count().is_multiple_of(2);
    let shown = if has_paired_bold { shown.replace("**", "") } else { shown.into() };
    shown.replace('\u{A0}', " ")
}

fn tag_text(tag: &str) -> &str {
    let name = tag.trim_start_matches(['<', '/']).split([' ', '/', '>']).next().unwrap_or_default();
    match name.to_lowercase().as_str() {
        "br" => " ",
        name if STYLE_TAGS.contains(&name) => "",
        _ => tag,
    }
}
