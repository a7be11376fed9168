//! Other people's test data. `AUTOMATA_TEST_DATA` names the folder that holds `data/` and `cases/`.

mod diagrams;
mod gnss;
mod regex_corpus;
mod rust_sources;
mod sets;
mod textbook;
mod user_agents;

use std::path::{Path, PathBuf};

fn folder(inside: &str) -> PathBuf {
    Path::new(&std::env::var_os("AUTOMATA_TEST_DATA").expect("AUTOMATA_TEST_DATA is not set"))
        .join(inside)
}

fn files_under(folder: &Path, ending: &str) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            files.extend(files_under(&path, ending));
        } else if path.extension().is_some_and(|own| own == ending) {
            files.push(path);
        }
    }
    files.sort();
    files
}

fn read_toml(path: &Path) -> toml::Table {
    std::fs::read_to_string(path).unwrap().parse().unwrap()
}
