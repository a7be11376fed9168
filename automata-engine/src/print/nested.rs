//! Prints [`Nested`] code.

use automata_core::syntax::Command;

use super::literals::pattern;
use super::writer::Writer;
use crate::plan::code::{Block, Branch, Exit, Nested, Notation, Run};

pub(super) fn print(writer: &mut Writer, name: &str, nested: &Nested) {
    let mutable = if nested.dispatches { "mut " } else { "" };
    let unused = if nested.looks_ahead { "" } else { "_" };
    let run = format!("{mutable}state: State, input: &[u8], mut at: usize");
    let signature = if nested.has_registers {
        let unused = if nested.writes { "" } else { "_" };
        let registers = format!("{unused}registers: &mut [usize; REGISTERS]");
        format!("{name}<const VALID: bool, const EARLIEST: bool>({run}, {registers})")
    } else {
        format!("{name}<const VALID: bool, const EARLIEST: bool>({run}, {unused}haystack: &[u8])")
    };
    writer.line("#[inline(always)]");
    writer.open(&format!("pub(crate) fn {signature} -> Scan {{"));
    if nested.backtracks {
        writer.comment("The last acceptance, to fall back to.");
        writer.line("let last = &mut (NO_RULE, at);");
    } else if nested.can_fail {
        writer.line("let start = at;");
    }
    if nested.dispatches {
        writer.open("'dispatch: loop {");
    }
    Printer { writer, nested }.hubs();
    if nested.dispatches {
        writer.close("}");
    }
    writer.close("}");
}

struct Printer<'a> {
    writer: &'a mut Writer,
    nested: &'a Nested,
}

impl Printer<'_> {
    fn hubs(&mut self) {
        let [first, later @ ..] = &self.nested.hubs[..] else { return };
        if !later.is_empty() {
            self.writer.comment("Each block ends where its state's code begins, so `break` is a jump to that state.");
        }
        for hub in later.iter().rev() {
            self.writer.line(&format!("'state_{}: {{", hub.block.state));
        }
        self.writer.open("match state {");
        self.writer.line(&format!("{} => {{}}", first.block.state));
        for hub in later.iter().filter(|hub| hub.is_entry) {
            self.writer.line(&format!("{0} => break 'state_{0},", hub.block.state));
        }
        self.writer.line("_ => return Scan { rule: NO_RULE, end: at, reached: at },");
        self.writer.close("}");

        for (position, hub) in self.nested.hubs.iter().enumerate() {
            if position > 0 {
                self.writer.line("}");
            }
            self.writer.blank_line();
            let note = hub.block.note.as_ref().map_or(String::new(), |note| format!(": {note}"));
            self.writer.comment(&format!("State {}{note}", hub.block.state));
            if hub.repeats {
                self.writer.open(&format!("'again_{}: loop {{", hub.block.state));
            }
            self.block(&hub.block);
            if hub.repeats {
                self.writer.close("}");
            }
        }
    }

    /// Statements that never run to their end.
    fn block(&mut self, block: &Block) {
        if let Some(rule) = block.accepts_early {
            self.stop_if_earliest(rule);
        }
        if let Some(run) = block.run {
            self.writer.line(&format!("at = {};", run_end(run)));
        }
        if let Some(kinds) = block.accepts_before {
            self.writer.open(&format!("if neighbor_ahead(haystack, at) & {kinds:#b} != 0 {{"));
            if self.nested.may_stop_early {
                self.stop_if_earliest(0);
            }
            self.writer.line("*last = (0, at);");
            self.writer.close("}");
        }
        match (&block.on_bytes[..], &block.on_wide[..]) {
            ([], []) => self.exit(&block.otherwise),
            // A chain of single ways on, as through a keyword, stays flat.
            ([only], []) => {
                let bytes = pattern(&only.on, Notation::Bytes);
                self.writer.open(&format!("let Some({bytes}) = input.get(at) else {{"));
                self.exit(&block.otherwise);
                self.writer.close("};");
                self.branch(only, "1");
            }
            _ => self.choice(block),
        }
    }

    fn stop_if_earliest(&mut self, rule: usize) {
        self.writer.open("if EARLIEST {");
        self.exit(&Exit::Accept(rule, None));
        self.writer.close("}");
    }

    fn choice(&mut self, block: &Block) {
        self.writer.open("match input.get(at) {");
        for branch in &block.on_bytes {
            self.writer.open(&format!("Some({}) => {{", pattern(&branch.on, Notation::Bytes)));
            self.branch(branch, "1");
            self.writer.close("}");
        }
        if !block.on_wide.is_empty() {
            self.writer.open("Some(0x80..) => match read_wide(input, at) {");
            for branch in &block.on_wide {
                let symbols = pattern(&branch.on, self.nested.notation);
                self.writer.open(&format!("Some(({symbols}, width)) => {{"));
                self.branch(branch, "width");
                self.writer.close("}");
            }
            self.writer.line("_ => {}");
            self.writer.close("},");
        }
        self.writer.line("_ => {}");
        self.writer.close("}");
        self.exit(&block.otherwise);
    }

    fn branch(&mut self, branch: &Branch, width: &str) {
        if let Some(rule) = branch.fallback {
            self.writer.line(&format!("*last = ({rule}, at);"));
        }
        for Command { to, from } in &branch.writes {
            self.writer.line(&match *from {
                Command::POSITION => format!("registers[{to}] = at;"),
                _ => format!("registers[{to}] = registers[{from}];"),
            });
        }
        if branch.takes_wide_run {
            self.writer.line(&format!("at = wide_run_end(input, at, {width});"));
        } else {
            self.writer.line(&format!("at += {width};"));
        }
        self.exit(&branch.exit);
    }

    fn exit(&mut self, exit: &Exit) {
        match exit {
            Exit::Inline(block) => self.block(block),
            Exit::Forward(state) => self.writer.line(&format!("break 'state_{state};")),
            Exit::Repeat(state) => self.writer.line(&format!("continue 'again_{state};")),
            Exit::Dispatch(state) => {
                self.writer.line(&format!("state = {state};"));
                self.writer.line("continue 'dispatch;");
            }
            Exit::Accept(rule, name) => {
                name.iter().for_each(|name| self.writer.comment(name));
                self.writer.line(&format!("return Scan {{ rule: {rule}, end: at, reached: at }};"));
            }
            Exit::Fail if self.nested.backtracks => {
                self.writer.line("return Scan { rule: last.0, end: last.1, reached: at };");
            }
            Exit::Fail => {
                self.writer.line("return Scan { rule: NO_RULE, end: start, reached: at };")
            }
        }
    }
}

/// The end of a run, from the variables `input` and `at`.
pub(super) fn run_end(run: Run) -> String {
    let takes_wide = if run.needs_validity { "VALID" } else { "true" };
    let length = run.block_length.map_or(String::new(), |length| format!(", {length}"));
    format!("{}::<{}, {takes_wide}{length}>(input, at)", run.helper(), run.set.0)
}
