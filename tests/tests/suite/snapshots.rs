//! The generated code of each kind of machine, kept so that a change to the generator is a diff.
//!
//! Each `snapshots/name.fsm` has its output in `snapshots/name.generated.rs`. Run the test with
//! `AUTOMATA_BLESS=1` to write them anew.

use std::fs;

use automata_codegen::Builder;

#[test]
fn generated_code_is_as_recorded() {
    let files = fs::read_dir("snapshots").unwrap().map(|entry| entry.unwrap().path());
    let specs: Vec<_> = files.filter(|path| path.extension().unwrap() == "fsm").collect();
    assert!(!specs.is_empty());
    for spec in specs {
        let source = Builder::new().file(&spec).to_source().unwrap();
        let snapshot = spec.with_extension("generated.rs");
        if std::env::var_os("AUTOMATA_BLESS").is_some() {
            fs::write(&snapshot, &source).unwrap();
        }
        let recorded = fs::read_to_string(&snapshot).unwrap().replace("\r\n", "\n");
        assert!(source == recorded, "{} is out of date: set AUTOMATA_BLESS=1", snapshot.display());
    }
}
