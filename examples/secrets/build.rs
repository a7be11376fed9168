//! Makes a set from `rules.txt`, and a list of the rules' names in the same order.

use std::error::Error;
use std::path::Path;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=rules.txt");
    let text = fs::read_to_string("rules.txt")?;
    let (mut names, mut patterns) = (Vec::new(), Vec::new());
    for (number, line) in (1..).zip(text.trim_start_matches('\u{FEFF}').lines().map(str::trim)) {
        if line.is_empty() || line.starts_with('#') {
            continue;
        }
        let Some((name, pattern)) = line.split_once(char::is_whitespace) else {
            return Err(format!("rules.txt:{number}: write a name, a space and a pattern").into());
        };
        names.push(name);
        patterns.push(pattern.trim_start());
    }
    // `{:?}` writes each as a Rust string literal, whatever it holds.
    let source = format!(
        "static RULES: automata_regex::bytes::RegexSet = automata_regex::bytes::regex_set!{patterns:?};
        static NAMES: &[&str] = &{names:?};"
    );
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("rules.rs"), source)?)
}
