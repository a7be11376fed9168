//! The tuned loops hold no path to a panic. The firmware's link check covers bare metal.

use std::process::Command;

use automata_codegen::Builder;

const CALLER: &str = include_str!("../../../examples/firmware/src/every_kind.rs");

/// The functions of `core` that optimized code still refers to in order to panic.
fn panics_in(source: &str) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("lib.rs"), source).unwrap();
    let arguments = [
        "--edition=2024",
        "--crate-type=lib",
        "-O",
        "-Cpanic=abort",
        "-Ccodegen-units=1",
        "--emit=llvm-ir",
        "lib.rs",
    ];
    assert!(
        Command::new("rustc")
            .args(arguments)
            .current_dir(folder.path())
            .status()
            .unwrap()
            .success()
    );
    let code = std::fs::read_to_string(folder.path().join("lib.ll")).unwrap();
    code.lines()
        .filter(|line| {
            line.starts_with("declare") && (line.contains("panic") || line.contains("_fail"))
        })
        .map(String::from)
        .collect()
}

#[test]
fn optimized_code_cannot_panic() {
    assert_eq!(
        panics_in("#[inline(never)] pub fn third(bytes: &[u8]) -> u8 { bytes[2] }").len(),
        1
    );
    let machines = Builder::new().file("editions/every_kind.fsm").to_source().unwrap();
    let invocation = CALLER.lines().find(|line| line.starts_with("automata_macros::")).unwrap();
    let source = CALLER.replace(invocation, &machines.replace("\npub ", "\npub(crate) "));
    assert_eq!(panics_in(&source), [""; 0]);
}
