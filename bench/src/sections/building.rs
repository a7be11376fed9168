//! The time to build a machine, and to build a crate that uses one.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use automata_core::{Budget, Regex};
use regex_automata::dfa::{StartKind, dense};

use crate::race::{Race, header, median};

fn states_of(pattern: &str) -> usize {
    Regex::new(pattern).unwrap().to_dfa(Budget::states(1 << 20)).unwrap().state_count()
}

pub fn construction() {
    let pattern = "(0|1)*1(0|1){13}";
    assert_eq!(states_of(pattern), 16_384);
    let configuration = dense::Config::new().start_kind(StartKind::Anchored).minimize(true);
    let theirs = || {
        dense::Builder::new()
            .configure(configuration.clone())
            .build(&format!("{pattern}$"))
            .is_ok()
            .into()
    };
    let times = Race::default()
        .against("automata", || (states_of(pattern) > 0).into())
        .against("regex-automata", theirs)
        .run_rounds(3);
    println!(
        "Determinizing and minimizing 16,384 states takes {:.1} ms: {:.0}× regex-automata.",
        times.ours() * 1e3,
        times.over("regex-automata")
    );

    let (smaller, larger) = ("2(0|1)*1(0|1){13}", "(2(0|1)*1(0|1){13}){10}");
    let build = |pattern: &'static str| move || (states_of(pattern) > 0).into();
    let times = Race::default()
        .against("small", build(smaller))
        .against("large", build(larger))
        .run_rounds(7);
    println!(
        "{} states take {:.1} times as long as {}.",
        states_of(larger),
        times.over("large"),
        states_of(smaller)
    );
}

/// A throwaway crate outside the workspace, so that macros run unoptimized, as they do for users.
struct Crate {
    folder: PathBuf,
    source: String,
}

impl Crate {
    fn new(folder: PathBuf, dependency: &str, source: String) -> Crate {
        fs::create_dir_all(folder.join("src")).unwrap();
        let manifest = format!(
            "[package]\nname = \"user\"\nedition = \"2024\"\n[dependencies]\n{dependency}\n[workspace]\n"
        );
        fs::write(folder.join("Cargo.toml"), manifest).unwrap();
        let user = Crate { folder, source };
        user.cargo("fetch", false);
        user
    }

    /// Rewrites the source, as an edit would, and times the command.
    fn cargo(&self, command: &str, is_incremental: bool) -> f64 {
        fs::write(self.folder.join("src/main.rs"), &self.source).unwrap();
        let start = Instant::now();
        let status = Command::new("cargo")
            .args([command, "--quiet"])
            .current_dir(&self.folder)
            .env_remove("CARGO_TARGET_DIR")
            .env_remove("RUSTFLAGS")
            .env("CARGO_INCREMENTAL", if is_incremental { "1" } else { "0" })
            .status();
        assert!(status.unwrap().success());
        start.elapsed().as_secs_f64()
    }

    /// Not incremental, since cargo builds no dependency from git or a registry that way.
    fn cold_build(&self) -> f64 {
        let once = |_| {
            self.cargo("clean", false);
            self.cargo("build", false)
        };
        median((0..3).map(once).collect())
    }

    /// A rebuild after an edit, and one that finds nothing in the incremental cache.
    fn rebuilds(&self) -> [f64; 2] {
        self.cargo("build", true);
        [false, true].map(|is_cleared| {
            let once = |_| {
                if is_cleared {
                    fs::remove_dir_all(self.folder.join("target/debug/incremental")).unwrap();
                }
                self.cargo("build", true)
            };
            median((0..5).map(once).collect())
        })
    }
}

fn everyday_patterns(count: usize) -> Vec<String> {
    let shapes = [
        "[A-Za-z_][A-Za-z0-9_]*",
        r"[a-z0-9._]+@[a-z0-9]+\.[a-z]{2,6}",
        "[0-9]{4}-[0-9]{2}-[0-9]{2}",
        r"-?[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?",
        "#[0-9a-f]{6}",
        "GET|POST|PUT|DELETE",
        r"([0-9]{1,3}\.){3}[0-9]{1,3}",
        "([01][0-9]|2[0-3]):[0-5][0-9]",
        r"v[0-9]+\.[0-9]+\.[0-9]+(-[a-z]+)?",
        "'[^']*'",
    ];
    (0..count).map(|index| format!("({})|={index}", shapes[index % shapes.len()])).collect()
}

fn users(root: &Path, patterns: &[String]) -> [Crate; 2] {
    let program = |check: &dyn Fn(&String) -> String| {
        let checks: String = patterns
            .iter()
            .map(|pattern| format!("count += usize::from({});\n", check(pattern)))
            .collect();
        format!(
            "fn main() {{ let text = std::env::args().collect::<String>(); let mut count = 0;\n{checks}println!(\"{{count}}\"); }}"
        )
    };
    let ours = program(&|pattern| format!("automata_macros::dfa!({pattern:?}).accepts(&text)"));
    let logos = program(&|pattern| {
        format!(
            "{{ #[derive(logos::Logos)] enum T {{ #[regex({pattern:?})] A }} <T as logos::Logos>::lexer(&text).next().is_some() }}"
        )
    });
    let macros = format!(
        "automata-macros = {{ path = {:?} }}",
        concat!(env!("CARGO_MANIFEST_DIR"), "/../automata-macros")
    );
    [
        Crate::new(root.join("ours"), &macros, ours),
        Crate::new(root.join("logos"), "logos = \"0.16\"", logos),
    ]
}

pub fn builds() {
    let root = tempfile::tempdir().unwrap();
    header(&["debug build", "automata", "× logos"]);
    let row = |work: &str, [ours, theirs]: [f64; 2]| {
        println!("| {work} | {ours:.2} s | {:.2} |", theirs / ours)
    };
    row(
        "one pattern, cold",
        users(root.path(), &everyday_patterns(1)).map(|user| user.cold_build()),
    );
    let [ours, theirs] = users(root.path(), &everyday_patterns(100)).map(|user| user.rebuilds());
    row("100 patterns, after an edit", [ours[0], theirs[0]]);
    row("100 patterns, with no incremental cache", [ours[1], theirs[1]]);
    let [wide, _] = users(root.path(), &[r"\w{50}".into()]);
    println!(
        "\nA crate with `\\w{{50}}` rebuilds in {:.2} s, the macro's expansion included.",
        wide.rebuilds()[0]
    );
}
