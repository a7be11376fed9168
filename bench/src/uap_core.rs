//! The patterns and the strings of ua-parser's uap-core, from the folder that `AUTOMATA_BENCH_UAP` names.

/// The quoted values of a key in one of its YAML files, up to the line `end`. They never span lines.
pub fn values(file: &str, key: &str, end: &str) -> Vec<String> {
    let Some(folder) = std::env::var_os("AUTOMATA_BENCH_UAP") else { return Vec::new() };
    let text = std::fs::read_to_string(std::path::Path::new(&folder).join(file)).unwrap();
    let value = |line: &str| {
        let quoted = line.trim_start_matches([' ', '-']).strip_prefix(key)?.strip_prefix(": '")?;
        Some(quoted[..quoted.rfind('\'')?].replace("''", "'"))
    };
    text.lines().take_while(|line| *line != end).filter_map(value).collect()
}
