//! Writes the searchers whose patterns are read or made at build time.

#[path = "../src/rebar_definitions.rs"]
#[allow(dead_code, reason = "haystacks and counts are read only at run time")]
mod rebar_definitions;

use std::fmt::Write;
use std::path::Path;

use automata_codegen::internal::{Compilation, Forced, to_source};

use crate::{cliff_patterns, random_patterns};

const RANDOM_PATTERNS: usize = 150;

pub fn write(out: &Path) {
    println!("cargo::rerun-if-env-changed=AUTOMATA_BENCH_REBAR");
    println!("cargo::rerun-if-env-changed=AUTOMATA_BENCH_SEED");
    let definitions =
        rebar_definitions::folder().map(|folder| rebar_definitions::read_all(&folder, false));
    let rebar = definitions.iter().flatten().map(|definition| {
        let flags = if definition.ignores_case { "(?i)" } else { "" };
        let pattern = format!("{flags}{}", definition.patterns.join("|"));
        let with_mode = format!("{}{pattern}", if definition.is_unicode { "" } else { "(?-u)" });
        format!("[library_searcher!({with_mode:?}), {}]", searcher(&pattern, definition.is_unicode))
    });
    write_list(&out.join("rebar.rs"), rebar);

    let definitions =
        rebar_definitions::folder().map(|folder| rebar_definitions::read_all(&folder, true));
    let rebar = definitions.iter().flatten().map(|definition| {
        let flags = if definition.ignores_case { "(?i)" } else { "" };
        capturer(&format!("{flags}{}", definition.patterns.join("|")), definition.is_unicode)
    });
    write_list(&out.join("rebar_captures.rs"), rebar);
    write_list(
        &out.join("tokens.rs"),
        [capturer(&cliff_patterns::token_groups(), false)].into_iter(),
    );

    let seed = std::env::var("AUTOMATA_BENCH_SEED").map(|seed| seed.parse().expect("a number"));
    let random = seed.iter().flat_map(|&seed| random_patterns::some(seed, RANDOM_PATTERNS));
    write_list(&out.join("random.rs"), random.map(|pattern| searcher(&pattern, true)));

    // A scanner's rule is read as ASCII, in which the regex crate is at its best.
    let long = [(cliff_patterns::url(), true), (cliff_patterns::secret_rule(), false)];
    write_list(
        &out.join("long.rs"),
        long.iter().map(|(pattern, is_unicode)| searcher(pattern, *is_unicode)),
    );
    write_engines(out);
}

fn searcher(pattern: &str, is_unicode: bool) -> String {
    match is_unicode {
        true => format!("searcher!({pattern:?})"),
        false => format!("searcher!(b\"{}\")", pattern.as_bytes().escape_ascii()),
    }
}

fn capturer(pattern: &str, is_unicode: bool) -> String {
    match is_unicode {
        true => format!("capturer!({pattern:?}, {pattern:?})"),
        false => format!(
            "capturer!(b\"{}\", {:?})",
            pattern.as_bytes().escape_ascii(),
            format!("(?-u){pattern}")
        ),
    }
}

fn write_list(file: &Path, entries: impl Iterator<Item = String>) {
    std::fs::write(file, format!("[{}]", entries.collect::<Vec<_>>().join(",\n"))).unwrap();
}

/// The patterns that invite quadratic time, as the planner has them and with each engine forced.
fn write_engines(out: &Path) {
    let mut machines = Vec::new();
    let mut list = String::new();
    for (pattern, unit) in cliff_patterns::QUADRATIC {
        for engine in [None].into_iter().chain(Forced::ALL.map(Some)) {
            let name = format!("M{}", machines.len());
            let mut compilation = Compilation::default();
            compilation.spec(&format!("pub search {name} = {pattern:?};"));
            let machine = compilation.finish().unwrap().machines.remove(0);
            machines.push(match engine {
                Some(engine) => machine.forced(engine).unwrap(),
                None => machine,
            });
            let engine = engine.map_or("Planned".into(), |engine| format!("{engine:?}"));
            let run = format!("|haystack| {name}.find_bytes(haystack).is_some()");
            writeln!(
                list,
                "Case {{ pattern: {pattern:?}, unit: {unit:?}, engine: {engine:?}, finds: {run} }},"
            )
            .unwrap();
        }
    }
    let source = format!("{}\nconst CASES: &[Case] = &[{list}];", to_source(&machines).unwrap());
    std::fs::write(out.join("engines.rs"), source).unwrap();
}
