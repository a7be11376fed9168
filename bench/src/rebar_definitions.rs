//! Reads the curated definitions of rebar, Andrew Gallant's suite of regex benchmarks.
//!
//! `AUTOMATA_BENCH_REBAR` names its folder `benchmarks`, for the build script and for the run.

use std::path::{Path, PathBuf};

use toml::Value;

/// What is counted.
#[derive(Clone, Copy, PartialEq)]
pub enum Model {
    Matches,
    MatchedBytes,
    MatchingLines,
    /// The groups that took part in all matches.
    Groups,
    /// The same, searching line by line.
    GroupsByLine,
}

impl Model {
    pub fn counts_groups(self) -> bool {
        matches!(self, Model::Groups | Model::GroupsByLine)
    }
}

pub struct Definition {
    pub name: String,
    pub model: Model,
    pub patterns: Vec<String>,
    pub is_unicode: bool,
    pub ignores_case: bool,
    /// The whole entry, for its haystack, counts and engines.
    pub entry: Value,
}

pub fn folder() -> Option<PathBuf> {
    std::env::var_os("AUTOMATA_BENCH_REBAR").map(PathBuf::from)
}

/// The searches that count groups, or all the others. Those that time a compilation are left out.
pub fn read_all(folder: &Path, with_groups: bool) -> Vec<Definition> {
    let files = folder.join("definitions/curated").read_dir().expect("rebar's definitions");
    let mut files: Vec<_> = files.map(|file| file.unwrap().path()).collect();
    files.sort();
    let mut definitions = Vec::new();
    for file in files {
        let table: toml::Table = std::fs::read_to_string(&file).unwrap().parse().unwrap();
        let stem = file.file_stem().unwrap().to_str().unwrap();
        let group = stem.split_once('-').map_or(stem, |(_number, group)| group);
        let entries = table["bench"].as_array().unwrap();
        definitions.extend(entries.iter().filter_map(|entry| read(folder, group, entry)));
    }
    definitions.retain(|definition| definition.model.counts_groups() == with_groups);
    definitions
}

fn read(folder: &Path, group: &str, entry: &Value) -> Option<Definition> {
    let model = match entry["model"].as_str()? {
        "count" => Model::Matches,
        "count-spans" => Model::MatchedBytes,
        "grep" => Model::MatchingLines,
        "count-captures" => Model::Groups,
        "grep-captures" => Model::GroupsByLine,
        _ => return None,
    };
    Some(Definition {
        name: format!("{group}/{}", entry["name"].as_str()?),
        model,
        patterns: patterns(folder, &entry["regex"]),
        is_unicode: is_set(entry, "unicode"),
        ignores_case: is_set(entry, "case-insensitive"),
        entry: entry.clone(),
    })
}

pub fn is_set(table: &Value, key: &str) -> bool {
    table.get(key).and_then(Value::as_bool) == Some(true)
}

pub fn text<'a>(table: &'a Value, key: &str) -> Option<&'a str> {
    table.get(key).and_then(Value::as_str)
}

fn patterns(folder: &Path, regex: &Value) -> Vec<String> {
    let listed = match (regex.get("patterns").unwrap_or(regex), text(regex, "path")) {
        (Value::String(only), _) => vec![only.clone()],
        (Value::Array(all), _) => all.iter().map(|one| one.as_str().unwrap().into()).collect(),
        (_, path) => {
            let file = std::fs::read_to_string(folder.join("regexes").join(path.unwrap())).unwrap();
            match text(regex, "per-line") {
                Some(_) => file.lines().map(String::from).collect(),
                None => vec![file.trim().into()],
            }
        }
    };
    let complete = |pattern: String| {
        let pattern =
            if is_set(regex, "literal") { regex_syntax::escape(&pattern) } else { pattern };
        let [before, after] = ["prepend", "append"].map(|key| text(regex, key).unwrap_or(""));
        format!("{before}{pattern}{after}")
    };
    let patterns: Vec<String> = listed.into_iter().map(complete).collect();
    if text(regex, "per-line") == Some("alternate") { vec![patterns.join("|")] } else { patterns }
}
