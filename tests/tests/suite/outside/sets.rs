//! `regex_set!` on the set cases of the regex crate's corpus, and on uap-core.

use std::fmt::Write;
use std::path::Path;
use std::process::Command;

use super::{regex_corpus, user_agents};

/// Builds a crate that uses automata-regex without its default features, and gives what that prints.
fn run_crate(name: &str, main: &str) -> String {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let folder = tempfile::tempdir().unwrap();
    let manifest = format!(
        "[package]\nname = {name:?}\nedition = '2024'\n[[bin]]\nname = {name:?}\npath = 'main.rs'\n\
         [dependencies]\nautomata-regex = {{ path = {:?}, default-features = false }}\n\
         [profile.dev]\ndebug = false\nincremental = false\n",
        root.join("automata-regex"),
    );
    std::fs::write(folder.path().join("Cargo.toml"), manifest).unwrap();
    std::fs::write(folder.path().join("main.rs"), main).unwrap();
    std::fs::copy(root.join("Cargo.lock"), folder.path().join("Cargo.lock")).unwrap();
    let ran = Command::new(env!("CARGO"))
        .args(["run", "--quiet", "--offline", "--target-dir", env!("CARGO_TARGET_TMPDIR")])
        .current_dir(folder.path())
        .output()
        .unwrap();
    assert!(ran.status.success(), "{}", String::from_utf8_lossy(&ran.stderr));
    String::from_utf8(ran.stdout).unwrap()
}

#[test]
#[ignore = "needs AUTOMATA_TEST_DATA"]
fn the_corpus_sets_match_as_the_regex_crate_does() {
    let (mut main, mut expected) = (String::new(), Vec::new());
    for (patterns, haystack) in regex_corpus::set_cases() {
        let mut ask = |module: &str, matching: Vec<usize>| {
            let found = format!(
                "automata_regex{module}::regex_set!{patterns:?}.matches({haystack:?}.as_ref())"
            );
            writeln!(main, "println!(\"{{:?}}\", Vec::from_iter({found}));").unwrap();
            expected.push((format!("{matching:?}"), found));
        };
        let over_bytes = regex::bytes::RegexSet::new(&patterns).unwrap();
        ask("::bytes", Vec::from_iter(over_bytes.matches(haystack.as_bytes())));
        if let Ok(over_text) = regex::RegexSet::new(&patterns) {
            ask("", Vec::from_iter(over_text.matches(&haystack)));
        }
    }
    // The suite has the default features, so this is where a far literal is found without them.
    main += r#"assert_eq!(automata_regex::regex!("ab").find(&("a".repeat(9_000) + &"b".repeat(999))).unwrap().start(), 8_999);"#;
    let printed = run_crate("corpus-sets", &format!("fn main() {{ {main} }}"));
    assert_eq!(printed.lines().count(), expected.len());
    for (line, (matching, call)) in printed.lines().zip(&expected) {
        assert_eq!(line, matching, "{call}");
    }
    println!("regex corpus: {} sets passed", expected.len());
    assert!(expected.len() > 100);
}

/// All its patterns take minutes to build, so it has a sample unless `AUTOMATA_WHOLE_SET` is set.
#[test]
#[ignore = "needs AUTOMATA_TEST_DATA"]
fn uap_core_as_one_set_matches_as_the_regex_crate_does() {
    let stride = if std::env::var_os("AUTOMATA_WHOLE_SET").is_some() { 1 } else { 20 };
    let patterns: Vec<_> = user_agents::patterns().into_iter().step_by(stride).collect();
    let agents = user_agents::agents();
    let main = format!(
        "static SET: automata_regex::RegexSet = automata_regex::regex_set!{patterns:?};
        fn main() {{ for agent in {agents:?} {{ println!(\"{{:?}}\", Vec::from_iter(SET.matches(agent))); }} }}"
    );
    let printed = run_crate("uap-core-set", &main);
    assert_eq!(printed.lines().count(), agents.len());
    let oracles: Vec<_> = patterns.iter().map(|one| regex::Regex::new(one).unwrap()).collect();
    for (agent, line) in agents.iter().zip(printed.lines()) {
        let matching = (0..oracles.len()).filter(|&index| oracles[index].is_match(agent));
        assert_eq!(line, format!("{:?}", matching.collect::<Vec<_>>()), "{agent}");
    }
}
