//! Textbook machines, from their table files and from our own specs, against a reference's values.

use automata_codegen::Builder;
use automata_core::files::{Format, Options, read_table};
use automata_core::workbench::explain;
use automata_core::{Budget, Table};
use toml::Value;

use super::{folder, read_toml};
use crate::support::{dfa, run_program};

fn load(name: &str) -> Table {
    let path = folder("cases/textbook").join(name);
    read_table(&std::fs::read(&path).unwrap(), Format::of(&path).unwrap(), &Options::default())
        .unwrap()
        .table
}

fn strings(list: &Value) -> Vec<&str> {
    list.as_array().unwrap().iter().map(|item| item.as_str().unwrap()).collect()
}

/// Assertions on the generated machine for one file.
fn checks(file: &str, expected: &Value) -> String {
    let words = file.split('.').next().unwrap().split('-');
    let name: String = words.map(|word| word[..1].to_uppercase() + &word[1..]).collect();
    let mut checks = format!("assert_eq!({name}::STATES, {}, {file:?});", expected["states"]);
    for (key, answer) in [("accepts", true), ("rejects", false)] {
        for word in expected.get(key).map(strings).unwrap_or_default() {
            checks +=
                &format!("assert_eq!({name}.accepts({word:?}), {answer}, \"{file} on {word}\");");
        }
    }
    for run in expected.get("runs").and_then(Value::as_array).into_iter().flatten() {
        let (inputs, outputs) = (strings(&run[0]), strings(&run[1]).join(" "));
        checks += &format!(
            "assert_eq!(show({name}::new().transduce({inputs:?}.map(Named::read))), {outputs:?}, {file:?});"
        );
    }
    checks
}

const PRELUDE: &str = r#"
trait Named: Sized { fn read(name: &str) -> Self; fn show(self) -> String; }
macro_rules! parsed { ($($type:ty)*) => { $(impl Named for $type {
    fn read(name: &str) -> Self { name.parse().unwrap() }
    fn show(self) -> String { self.to_string() } })* } }
macro_rules! named { ($($type:ty)*) => { $(impl Named for $type {
    fn read(name: &str) -> Self { Self::from_name(name).unwrap() }
    fn show(self) -> String { self.name().into() } })* } }
parsed!(char u8);
impl<T: Named, E: std::fmt::Debug> Named for Result<T, E> { fn read(name: &str) -> Self { Ok(T::read(name)) } fn show(self) -> String { self.unwrap().show() } }
impl Named for &str { fn read(_: &str) -> Self { "" } fn show(self) -> String { self.into() } }
fn show(outputs: impl Iterator<Item = impl Named>) -> String { outputs.map(Named::show).collect::<Vec<_>>().join(" ") }
"#;

#[test]
#[ignore = "needs AUTOMATA_TEST_DATA"]
fn generated_code_gives_the_expected_values() {
    let expected = read_toml(&folder("cases/textbook/expected.toml"));
    let main: String = expected.iter().map(|(file, values)| checks(file, values)).collect();
    let from_files = expected
        .keys()
        .fold(Builder::new(), |builder, file| builder.file(folder("cases/textbook").join(file)));
    let routes = [
        (from_files, "MealyAdderInput MealyVendingInput MealyVendingOutput"),
        (Builder::new().file("specs/textbook.fsm"), "MealyVendingInput"),
    ];
    for (builder, enums) in routes {
        let program = format!(
            "{}{PRELUDE}named!({enums}); fn main() {{ {main} print!(\"done\"); }}",
            builder.to_source().unwrap()
        );
        assert_eq!(run_program(tempfile::tempdir().unwrap().path(), &program), "done");
    }
    println!("textbook: {} machines agree, from files and from specs", expected.len());
}

#[test]
#[ignore = "needs AUTOMATA_TEST_DATA"]
fn regexes_subsets_and_partitions() {
    for (file, expected) in read_toml(&folder("cases/textbook/expected.toml")) {
        if let Some(pattern) = expected.get("regex") {
            assert_eq!(
                load(&file).to_dfa(Budget::default()).unwrap(),
                dfa(pattern.as_str().unwrap()),
                "{file}"
            );
        }
        if let Some(count) = expected.get("subsets") {
            assert!(
                explain::subsets(&load(&file))
                    .unwrap()
                    .ends_with(&format!("\n{count} subsets are reached.\n")),
                "{file}"
            );
        }
    }
    let lesson = explain::partitions(&load("dfa-eight-to-five.csv")).unwrap();
    let rounds: Vec<_> = lesson
        .lines()
        .filter_map(|line| line.split_once("-equivalence, "))
        .map(|(_, classes)| classes)
        .collect();
    assert_eq!(rounds.iter().map(|classes| &classes[..1]).collect::<String>(), "245");
    assert_eq!(rounds[2], "5 classes: {q0,q4} {q1,q7} {q2} {q3,q5} {q6}");
    assert!(lesson.contains("q3 is unreachable"));
}
