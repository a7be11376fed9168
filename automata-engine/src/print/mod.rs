//! Prints a machine's private module as text.

mod items;
mod literals;
mod nested;
mod writer;

use self::writer::Writer;
pub use self::writer::{WIDEST_LINE, comment_line};
use crate::plan::Route;
use crate::plan::library::{self, Helper};
use crate::plan::link::{Engine, Inner, Section};
use crate::plan::module::{Item, Value};

/// What stands between the module's braces.
///
/// For [`Route::Library`] the caller puts an import of [`shared_code`] before it, under the name `shared`.
pub fn print(engine: &Engine, route: Route) -> String {
    let mut writer = Writer::new(route);
    if route == Route::Library {
        writer.line("pub(crate) use self::shared::*;");
    }
    module(&mut writer, engine);
    writer.finish()
}

/// An expression for a table whose cells have the width that its place asks for.
pub fn cells(bytes: &[u8]) -> String {
    format!("b\"{}\".as_chunks().0", literals::byte_string(bytes, usize::MAX).concat())
}

/// The fixed code that serves every machine alike, as public items.
pub fn shared_code() -> String {
    let mut code = String::new();
    for helper in library::shared() {
        let public = if helper.is_import() { "pub " } else { "" };
        code.extend([public, &helper.bare.replacen("pub(crate) ", "pub ", 1)]);
    }
    code
}

fn module(writer: &mut Writer, engine: &Engine) {
    borrowed(writer, &engine.shared, "super");
    let has_targets = !engine.hosted.is_empty() || !engine.bare_metal.is_empty();
    if has_targets {
        writer.line("pub(crate) use self::target::*;");
    }
    section(writer, &engine.shared, "self");
    if has_targets {
        let targets = [
            ("Tuned for speed.", "not(target_os = \"none\")", &engine.hosted),
            (
                "The least code and data, for bare metal.",
                "target_os = \"none\"",
                &engine.bare_metal,
            ),
        ];
        for (doc, condition, own) in targets {
            writer.blank_line();
            writer.doc(doc);
            writer.line(&format!("#[cfg({condition})]"));
            writer.open("mod target {");
            if own.uses_shared {
                writer.line("use super::*;");
            }
            borrowed(writer, own, "super::super");
            section(writer, own, "super");
            writer.close("}");
        }
    }
    for Inner { name, about, engine } in &engine.inner {
        writer.blank_line();
        writer.comment(about);
        writer.open(&format!("pub(crate) mod {name} {{"));
        if writer.route == Route::Library {
            writer.line("pub(crate) use super::shared::*;");
        }
        module(writer, engine);
        writer.close("}");
    }
}

fn borrowed(writer: &mut Writer, section: &Section, lender: &str) {
    if !section.borrowed.is_empty() {
        writer.line(&format!("use {lender}::{{{}}};", section.borrowed.join(", ")));
    }
}

/// First what is particular to this machine, then the fixed code, and last the tables.
fn section(writer: &mut Writer, section: &Section, others_are_in: &str) {
    let is_alias = |item: &Item| matches!(item.value, Value::Alias(_));
    let is_data = |item: &Item| matches!(item.value, Value::Table(_) | Value::List(..));
    let items = || section.items.iter().map(|item| &**item);

    section.helpers.iter().filter(|helper| helper.is_import()).for_each(|one| helper(writer, one));
    for item in items() {
        let Value::Alias(original) = item.value else { continue };
        let is_here = section.helpers.iter().any(|helper| helper.name == original.text())
            || items().any(|item| item.name == original.text());
        let module = if is_here { "self" } else { others_are_in };
        writer.line(&format!("pub(crate) use {module}::{original} as {};", item.name));
    }
    writer.blank_line();
    items()
        .filter(|item| !is_alias(item) && !is_data(item))
        .for_each(|item| items::print(writer, item));
    for one in section.helpers.iter().filter(|helper| !helper.is_import()) {
        writer.blank_line();
        helper(writer, one);
    }
    items().filter(|item| is_data(item)).for_each(|item| items::print(writer, item));
}

fn helper(writer: &mut Writer, helper: &Helper) {
    if writer.is_for_people() {
        helper.text.lines().for_each(|line| writer.verbatim_line(line));
    } else {
        writer.append(&helper.bare);
    }
}
