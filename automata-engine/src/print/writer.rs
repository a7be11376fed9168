//! Lines of code: indented, wrapped and commented for a file, and bare for a macro.

use automata_core::excerpt::printable;

use crate::plan::Route;

pub const WIDEST_LINE: usize = 120;
const INDENT: usize = 4;
/// Nested code can go deeper than a line is wide, so indentation stops here.
const DEEPEST_INDENT: usize = 56;

pub(super) struct Writer {
    text: String,
    pub(super) route: Route,
    depth: usize,
}

impl Writer {
    /// A writer for the inside of a module.
    pub(super) fn new(route: Route) -> Writer {
        Writer { text: String::new(), route, depth: 1 }
    }

    pub(super) fn finish(self) -> String {
        self.text
    }

    pub(super) fn is_for_people(&self) -> bool {
        self.route == Route::File
    }

    fn indent(&self) -> usize {
        (INDENT * self.depth).min(DEEPEST_INDENT)
    }

    /// How many columns a line at this depth may take.
    pub(super) fn room(&self) -> usize {
        WIDEST_LINE - self.indent()
    }

    pub(super) fn append(&mut self, text: &str) {
        self.text.push_str(text);
    }

    /// A line that is never broken.
    pub(super) fn verbatim_line(&mut self, line: &str) {
        if self.is_for_people() && !line.is_empty() {
            self.text.push_str(&" ".repeat(self.indent()));
        }
        self.text.push_str(line);
        self.text.push('\n');
    }

    /// A line of ASCII, which is broken at its operators or commas if it is too long.
    pub(super) fn line(&mut self, line: &str) {
        if !self.is_for_people() {
            return self.verbatim_line(line);
        }
        let room = self.room() - INDENT;
        let mut rest = line;
        let mut continuation = "";
        while rest.len() > room + INDENT - continuation.len() {
            let fitting = &rest[..room];
            let before_operator = fitting.rfind(" | ").max(fitting.rfind(" & "));
            let Some(cut) = before_operator.or(fitting.rfind(", ").map(|comma| comma + 1)) else {
                break;
            };
            self.verbatim_line(&format!("{continuation}{}", &rest[..cut]));
            rest = &rest[cut + 1..];
            continuation = "    ";
        }
        self.verbatim_line(&format!("{continuation}{rest}"));
    }

    /// A line that opens a block.
    pub(super) fn open(&mut self, line: &str) {
        self.line(line);
        self.depth += 1;
    }

    pub(super) fn close(&mut self, line: &str) {
        self.depth -= 1;
        self.line(line);
    }

    /// Parts what follows from what came before, unless a block has just opened.
    pub(super) fn blank_line(&mut self) {
        let is_parted =
            self.text.is_empty() || self.text.ends_with("\n\n") || self.text.ends_with("{\n");
        if self.is_for_people() && !is_parted {
            self.text.push('\n');
        }
    }

    /// Our own words about the next item.
    pub(super) fn doc(&mut self, text: &str) {
        if !self.is_for_people() {
            return;
        }
        let room = self.room() - "/// ".len();
        let mut rest = text.trim_start();
        while rest.len() > room {
            let Some(space) = rest[..room].rfind(' ') else { break };
            self.verbatim_line(&format!("/// {}", &rest[..space]));
            rest = &rest[space + 1..];
        }
        if !rest.is_empty() {
            self.verbatim_line(&format!("/// {rest}"));
        }
    }

    /// A comment, which may hold a user's text.
    pub(super) fn comment(&mut self, text: &str) {
        if self.is_for_people() {
            let line = comment_line(&" ".repeat(self.indent()), text);
            self.text.extend([&line, "\n"]);
        }
    }
}

/// Any text as a comment of one line, cut short if it must be.
pub fn comment_line(indent: &str, text: &str) -> String {
    let line = format!("{indent}// {}", printable(text));
    if line.chars().count() <= WIDEST_LINE {
        return line;
    }
    line.chars().take(WIDEST_LINE - 1).chain(['…']).collect()
}
