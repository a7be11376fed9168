//! The haystacks of rebar's definitions, with stand-ins for its two largest where those are missing.

use std::path::{Path, PathBuf};

use toml::Value;

use crate::rebar_definitions::{is_set, text};

const STAND_IN_BYTES: usize = 8_000_000;
/// A larger source file is mostly a generated table.
const LARGEST_SOURCE: usize = 100_000;

pub struct Haystack {
    pub bytes: Vec<u8>,
    /// Whether the definition's own counts hold for it.
    pub is_original: bool,
}

pub fn read(folder: &Path, haystack: &Value) -> Haystack {
    let (mut bytes, is_original) = match text(haystack, "path") {
        Some(path) => match std::fs::read(folder.join("haystacks").join(path)) {
            Ok(bytes) => (bytes, true),
            Err(_) => (stand_in(path), false),
        },
        None => (haystack.get("contents").unwrap_or(haystack).as_str().unwrap().into(), true),
    };
    if is_set(haystack, "utf8-lossy") {
        bytes = String::from_utf8_lossy(&bytes).into_owned().into();
    }
    let trimmed = if is_set(haystack, "trim") { bytes.trim_ascii() } else { &bytes };
    let number = |key| haystack.get(key).map(|value| value.as_integer().unwrap() as usize);
    let lines = trimmed.split_inclusive(|&byte| byte == b'\n');
    let lines = lines.take(number("line-end").unwrap_or(usize::MAX));
    let kept = lines.skip(number("line-start").unwrap_or(0)).collect::<Vec<_>>().concat();
    let [before, after] =
        ["prepend", "append"].map(|key| text(haystack, key).unwrap_or("").as_bytes());
    let bytes = [before, &kept.repeat(number("repeat").unwrap_or(1)), after].concat();
    assert!(!bytes.is_empty(), "{haystack} is empty");
    Haystack { bytes, is_original }
}

/// Python's own library, or the Rust sources that cargo has fetched.
pub fn stand_in(path: &str) -> Vec<u8> {
    let mut bytes = Vec::new();
    if path.ends_with(".py") {
        let is_python = |folder: &PathBuf| folder.to_string_lossy().contains("python3.");
        entries(Path::new("/usr/lib"))
            .into_iter()
            .filter(is_python)
            .for_each(|folder| gather(&folder, "py", &mut bytes));
    } else {
        assert!(path.starts_with("rust-src"), "the haystack {path} is missing");
        let home = std::env::var_os("CARGO_HOME").map(PathBuf::from);
        let home = home.or(std::env::home_dir().map(|home| home.join(".cargo"))).unwrap();
        gather(&home.join("registry/src"), "rs", &mut bytes);
    }
    bytes
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> =
        folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    paths.sort();
    paths
}

fn gather(folder: &Path, ending: &str, bytes: &mut Vec<u8>) {
    for path in entries(folder) {
        if bytes.len() >= STAND_IN_BYTES {
            return;
        }
        if path.is_dir() {
            gather(&path, ending, bytes);
        } else if path.extension().is_some_and(|own| own == ending) {
            let source = std::fs::read_to_string(path).ok();
            bytes.extend(
                source.filter(|source| source.len() <= LARGEST_SOURCE).unwrap_or_default().bytes(),
            );
        }
    }
}
