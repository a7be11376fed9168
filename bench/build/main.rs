//! Writes the machines that the benchmark runs: ours, and those of the peers that compile ahead of time.

mod cliff_patterns;
mod patterns;
mod peers;
mod random_patterns;
mod searchers;
mod set_patterns;
mod sets;

use std::fmt::Write;
use std::path::{Path, PathBuf};

fn main() {
    println!("cargo::rerun-if-changed=build");
    let out = PathBuf::from(std::env::var("OUT_DIR").unwrap());
    peers::look_for_hyperscan(&out);
    peers::ragel_parsers(&out);
    searchers::write(&out);
    sets::write(&out);
    write_recognizers(&out);
}

fn write_recognizers(out: &Path) {
    let mut code = String::new();
    for (name, pattern) in patterns::all() {
        let is_ascii = !pattern.contains(r"\w") && !pattern.contains("[^");
        let mut items = String::new();
        let mut ours = String::new();
        for backend in ["auto", "match", "table"] {
            let machine = format!("automata_macros::dfa!(#[backend({backend})] {pattern:?})");
            write!(ours, "|inputs| inputs.count(|input| {machine}.accepts(input.text())),")
                .unwrap();
        }
        let streamed = format!(
            "|inputs| inputs.count(|input| {{ let mut stream = automata_macros::dfa!({pattern:?}).stream(); input.text().as_bytes().chunks(4096).for_each(|chunk| stream.feed(chunk)); stream.is_accepting() }})"
        );
        let mut rivals = String::new();
        if is_ascii {
            writeln!(items, "proc_macro_regex::regex!(by_macro {:?});", format!("^({pattern})$"))
                .unwrap();
            rivals +=
                "(\"proc-macro-regex\", |inputs| inputs.count(|input| by_macro(input.text()))),";
            if let Some(function) = peers::re2rust(out, name, &pattern) {
                items += &function;
                rivals += "(\"re2rust\", |inputs| inputs.count(|input| by_re2rust(input.with_sentinel()))),";
            }
            if let Some(function) = peers::ragel(out, name, &pattern) {
                items += &function;
                rivals += "(\"ragel\", |inputs| inputs.count(|input| by_ragel(input.text().as_bytes()))),";
            }
        }
        writeln!(
            code,
            "pub fn {name}() -> Compiled {{ {items} Compiled {{ pattern: {pattern:?}, is_ascii: {is_ascii}, ours: [{ours}], streamed: {streamed}, peers: vec![{rivals}] }} }}"
        )
        .unwrap();
    }
    std::fs::write(out.join("compiled.rs"), code).unwrap();
}
