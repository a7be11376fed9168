//! Scans a folder for secrets. One pass over a file tells which rules match, and only those run again,
//! to find where.
//!
//! `cargo run --release --example secrets -- FOLDER`

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs, io};

include!(concat!(env!("OUT_DIR"), "/rules.rs"));

/// The line and the rule of each secret.
fn secrets_in(contents: &[u8]) -> Vec<(usize, &'static str)> {
    let mut secrets = Vec::new();
    for rule in RULES.matches(contents) {
        let (mut line, mut counted) = (1, 0);
        for found in RULES.regex(rule).find_iter(contents) {
            line += contents[counted..found.start()].iter().filter(|&&byte| byte == b'\n').count();
            counted = found.start();
            secrets.push((line, NAMES[rule]));
        }
    }
    secrets.sort_unstable();
    secrets
}

/// Prints the secrets under `path`, and counts them. It follows no links inside a folder.
fn scan(path: &Path) -> io::Result<usize> {
    let with_path = |error: io::Error| io::Error::other(format!("{}: {error}", path.display()));
    if !path.is_dir() {
        let secrets = secrets_in(&fs::read(path).map_err(with_path)?);
        for (line, rule) in &secrets {
            println!("{}:{line}: {rule}", path.display());
        }
        return Ok(secrets.len());
    }
    let mut count = 0;
    for entry in path.read_dir().map_err(with_path)? {
        let entry = entry?;
        let kind = entry.file_type()?;
        if kind.is_dir() || kind.is_file() {
            count += scan(&entry.path())?;
        }
    }
    Ok(count)
}

fn main() -> ExitCode {
    let folder = env::args_os().nth(1).map_or(PathBuf::from("."), PathBuf::from);
    match scan(&folder) {
        Ok(0) => ExitCode::SUCCESS,
        Ok(_) => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}

#[test]
fn each_secret_is_given_with_its_line() {
    let key = "0f".repeat(16);
    let contents = format!(
        "user = 'ada'\nkey = shop_test_{key}\n\nPASSWORD: 'not-a-real-one'\nshop_live_{key}"
    );
    let expected = [(2, "shop-key"), (4, "assigned-password"), (5, "shop-key")];
    assert_eq!(secrets_in(contents.as_bytes()), expected);
    assert_eq!(secrets_in(b"password = read_password()\xFF"), []);
}
