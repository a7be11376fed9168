//! Prints the items that are made for one machine.

use automata_core::gather::Gather;

use super::literals::{byte, byte_string, hex, pattern};
use super::nested::{self, run_end};
use super::writer::Writer;
use crate::plan::byte_test::{ByteTest, Range};
use crate::plan::code::{Answer, ByteSet, Function, Membership, Notation, Probes, Transitions};
use crate::plan::module::{Item, Value};
use crate::plan::table::{Table, Width};

pub(super) fn print(writer: &mut Writer, Item { name, doc, value }: &Item) {
    let is_one_line = matches!(
        value,
        Value::Type(_) | Value::Number(..) | Value::Unbounded | Value::Flag(_) | Value::Alias(_)
    );
    if !is_one_line {
        writer.blank_line();
    }
    writer.doc(doc);
    match value {
        Value::Type(width) => {
            writer.line(&format!("pub(crate) type {name} = {};", width.rust_type()))
        }
        Value::Number(rust_type, number) => {
            writer.line(&format!("pub(crate) const {name}: {} = {number};", rust_type.name()));
        }
        Value::Unbounded => writer.line(&format!("pub(crate) const {name}: usize = usize::MAX;")),
        Value::Flag(flag) => writer.line(&format!("pub(crate) const {name}: bool = {flag};")),
        // It stands among the imports.
        Value::Alias(_) => {}
        Value::List(width, numbers) => list(writer, name, *width, numbers),
        Value::Table(cells) => table(writer, name, cells),
        Value::ByteSets(sets) => byte_sets(writer, sets),
        Value::Function(body) => function(writer, name, body),
        Value::Transitions(rows) => transitions(writer, rows),
        Value::Nested(code) => nested::print(writer, name, code),
        Value::Probes(tests) => probes(writer, name, tests),
        Value::Check => {
            writer.line("#[allow(long_running_const_eval)]");
            writer.line("const _: () = ::core::assert!(tables_agree_with_step(), \"`step` was edited: edit the spec\");");
        }
    }
    if !is_one_line {
        writer.blank_line();
    }
}

fn list(writer: &mut Writer, name: &str, width: Width, numbers: &[u64]) {
    let literal =
        |&number: &u64| if width == Width::U64 { hex(number) } else { number.to_string() };
    let numbers = numbers.iter().map(literal).collect_vec().join(", ");
    writer.line(&format!("pub(crate) const {name}: &[{}] = &[{numbers}];", width.rust_type()));
}

fn table(writer: &mut Writer, name: &str, table: &Table) {
    let opening = format!("pub(crate) const {name}: &[[u8; {}]] = b\"", table.width.bytes());
    let closing = "\".as_chunks().0;";
    if !writer.is_for_people() {
        writer.append(&opening);
        byte_string(&table.bytes, usize::MAX).iter().for_each(|all| writer.append(all));
        return writer.verbatim_line(closing);
    }
    writer.open(&format!("{opening}\\"));
    for line in byte_string(&table.bytes, writer.room() - 1) {
        writer.verbatim_line(&format!("{line}\\"));
    }
    writer.close(closing);
}

fn transitions(writer: &mut Writer, Transitions { notation, rows }: &Transitions) {
    writer.line("#[inline]");
    writer.open("pub(crate) const fn step(state: State, symbol: Symbol) -> State {");
    writer.open("match (state, symbol) {");
    for (state, row) in rows.iter().enumerate() {
        if let Some(note) = &row.note {
            writer.comment(&format!("{state}: {note}"));
        }
        for (symbols, target) in &row.edges {
            writer.line(&format!("({state}, {}) => {target},", pattern(symbols, *notation)));
        }
    }
    writer.line("_ => DEAD,");
    writer.close("}");
    writer.close("}");
}

fn function(writer: &mut Writer, name: &str, function: &Function) {
    let Function { signature, notation, arms, otherwise } = function;
    let scrutinee = signature.parameters[0].0;
    let is_used = |parameter: &str| {
        (parameter == scrutinee && !arms.is_empty())
            || arms.iter().map(|arm| &arm.answer).chain([otherwise]).any(|one| uses(one, parameter))
    };
    let declare = |(name, rust_type): &(&str, &str)| {
        format!("{}{name}: {rust_type}", if is_used(name) { "" } else { "_" })
    };
    let parameters = signature.parameters.iter().map(declare).collect_vec().join(", ");
    let constness = if signature.is_const { "const " } else { "" };
    let generics = if signature.knows_validity { "<const VALID: bool>" } else { "" };
    writer.line("#[inline(always)]");
    writer.open(&format!(
        "pub(crate) {constness}fn {name}{generics}({parameters}) -> {} {{",
        signature.result
    ));
    if arms.is_empty() {
        writer.line(&answer(otherwise));
    } else {
        writer.open(&format!("match {scrutinee} {{"));
        for arm in arms {
            arm.note.iter().for_each(|note| writer.comment(note));
            writer.line(&format!("{} => {},", pattern(&arm.on, *notation), answer(&arm.answer)));
        }
        writer.line(&format!("_ => {},", answer(otherwise)));
        writer.close("}");
    }
    writer.close("}");
}

fn uses(answer: &Answer, parameter: &str) -> bool {
    match answer {
        Answer::Parameter(name) => *name == parameter,
        Answer::Call { arguments, .. } => arguments.contains(&parameter),
        Answer::RunEnd(_) => parameter == "input" || parameter == "at",
        _ => false,
    }
}

fn answer(answer: &Answer) -> String {
    match answer {
        Answer::Number(number) => number.to_string(),
        Answer::CodePoint(code) => hex(u64::from(*code)),
        Answer::Flag(flag) => flag.to_string(),
        Answer::Maybe(Some(number)) => format!("Some({number})"),
        Answer::Maybe(None) => "None".into(),
        Answer::Named(name) => name.to_string(),
        Answer::Parameter(name) => (*name).into(),
        Answer::Call { helper, set, arguments } => {
            format!("{helper}::<{}>({})", set.0, arguments.join(", "))
        }
        Answer::RunEnd(run) => run_end(*run),
    }
}

fn byte_sets(writer: &mut Writer, sets: &[ByteSet]) {
    let is_constant = |set: &ByteSet| matches!(&set.membership, Membership::Compared(test) if test.ranges.is_empty());
    let parameter = if sets.iter().all(is_constant) { "_byte" } else { "byte" };
    writer.line("#[inline(always)]");
    writer
        .open(&format!("pub(crate) const fn is_in<const SET: usize>({parameter}: u8) -> bool {{"));
    writer.open("match SET {");
    for (number, set) in sets.iter().enumerate() {
        if writer.is_for_people() && set.bytes.len() > 1 {
            writer.comment(&pattern(&set.bytes, Notation::Bytes));
        }
        let test = match &set.membership {
            Membership::Compared(test) => comparisons(test),
            Membership::LookedUp { table, mask } => {
                format!("{table}[byte as usize][0] & {mask} != 0")
            }
        };
        writer.line(&format!("{number} => {test},"));
    }
    writer.line("_ => false,");
    writer.close("}");
    writer.close("}");
}

/// Joined by `|`, since `||` would be a branch.
fn comparisons(test: &ByteTest) -> String {
    let not = if test.is_negated { "!" } else { "" };
    let each = test.ranges.iter().map(comparison).collect_vec();
    match &each[..] {
        [] => test.is_negated.to_string(),
        [only] if !test.is_negated => only.clone(),
        [only] => format!("!({only})"),
        _ if test.is_negated => format!("{not}(({}))", each.join(") | (")),
        _ => format!("({})", each.join(") | (")),
    }
}

fn comparison(&Range { first, last, folds_case }: &Range) -> String {
    let value = if folds_case { "(byte | 0x20)" } else { "byte" };
    let low = byte(first.into());
    match (first, last) {
        _ if first == last => format!("{value} == {low}"),
        (0, _) => format!("{value} <= {}", byte(last.into())),
        (_, 0xFF) => format!("{value} >= {low}"),
        // Below the range the difference wraps to a large number, so one comparison tests both ends.
        _ => format!("{value}.wrapping_sub({low}) <= {}", last - first),
    }
}

fn probes(writer: &mut Writer, name: &str, Probes(tests): &Probes) {
    let test = |(offset, set): &(usize, crate::plan::code::SetId)| match offset {
        0 => format!("is_in::<{}>(views[0][index])", set.0),
        _ => format!("is_in::<{}>(views[{}][index + {offset}])", set.0, offset % 2),
    };
    writer.line("#[inline(always)]");
    writer.open(&format!(
        "pub(crate) const fn {name}<const N: usize>(views: [&[u8; N]; 2], index: usize) -> bool {{"
    ));
    // `&` binds more tightly than `|`, and neither is a branch.
    for (position, group) in tests.iter().enumerate() {
        let or = if position > 0 { "    | " } else { "" };
        writer.line(&format!("{or}{}", group.iter().map(test).collect_vec().join(" & ")));
    }
    writer.close("}");
}
