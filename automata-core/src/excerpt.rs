//! Showing a user's text in a message.

use std::fmt::Write;
use std::ops::Range;

/// How much of a pattern is shown on each side of a fault, in characters.
const CONTEXT: usize = 36;

/// Two indented lines, each after a line break: that of `pattern` which holds `span`, and carets under it.
pub fn with_caret(pattern: &str, span: &Range<usize>) -> String {
    let before =
        pattern.get(..span.start).unwrap_or_default().rsplit('\n').next().unwrap_or_default();
    let after =
        pattern.get(span.start..).unwrap_or_default().split('\n').next().unwrap_or_default();
    let first = before.char_indices().rev().nth(CONTEXT).map_or(0, |(at, _)| at);
    let last = after.char_indices().nth(CONTEXT).map_or(after.len(), |(at, _)| at);
    let ellipsis = |is_cut: bool| if is_cut { "…" } else { "" };
    let lead = format!("{}{}", ellipsis(first > 0), printable(&before[first..]));
    let marked = printable(after.get(..span.len().min(last)).unwrap_or_default());

    let rest = format!("{}{}", printable(&after[..last]), ellipsis(last < after.len()));
    let carets = " ".repeat(width(&lead)) + &"^".repeat(width(&marked).max(1));
    format!("\n    {lead}{rest}\n    {carets}")
}

/// Text with what cannot be seen, or could reorder the line, written as escapes.
pub fn printable(text: &str) -> String {
    let mut shown = String::new();
    for c in text.chars() {
        let _ = if c.is_ascii_graphic() {
            shown.write_char(c)
        } else {
            write!(shown, "{}", c.escape_debug())
        };
    }
    shown
}

/// Terminal columns, near enough: a table of widths is not worth a macro user's build time.
fn width(text: &str) -> usize {
    let is_wide = |c| matches!(c, '\u{2E80}'..='\u{D7A3}' | '\u{F900}'..='\u{FAFF}' | '\u{FF01}'..='\u{FF60}' | '\u{1F300}'..);
    text.chars().map(|c| 1 + usize::from(is_wide(c))).sum()
}
