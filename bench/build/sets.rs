//! Writes the sets, and the alternation of a scanner's rules.

#[path = "../src/uap_core.rs"]
mod uap_core;

use std::path::Path;

use crate::set_patterns::{routes, scanner_alternation, scanner_rules};

pub fn write(out: &Path) {
    println!("cargo::rerun-if-env-changed=AUTOMATA_BENCH_UAP");
    let browsers = uap_core::values("regexes.yaml", "regex", "os_parsers:");
    let mut source = String::new();
    for (name, patterns) in
        [("SCANNER", scanner_rules()), ("BROWSERS", browsers), ("ROUTES", routes())]
    {
        // Clippy learns nothing from hundreds of members, and takes a minute over them.
        let patterns = &patterns[..if cfg!(clippy) { 0 } else { patterns.len() }];
        source += &format!("static {name}: RegexSet = automata_regex::regex_set!{patterns:?};\n");
    }
    let alternation = scanner_alternation();
    source += &format!("static ALTERNATION: Regex = automata_regex::regex!({alternation:?});\n");
    std::fs::write(out.join("sets.rs"), source).unwrap();
}
