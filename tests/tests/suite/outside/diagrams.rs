//! Real DOT and JFLAP files. Each is refused for a stated reason, or agrees with a direct walk of
//! its edges, which are picked out here by plain regexes.

use std::collections::{BTreeSet, HashMap};
use std::path::Path;

use automata_codegen::Builder;
use automata_core::files::{Format, Options, read_table};
use automata_core::{Budget, Table, TableKind};
use fastrand::Rng;
use regex::Regex;

use super::{files_under, folder};
use crate::support::run_program;

/// The start of a file's name, and what its refusal must say.
const REFUSED: [(&str, &str); 10] = [
    ("arithmetics", "pushdown"),
    ("empty", "no states"),
    ("faulty_automaton", "expected `digraph`"),
    ("graph", "no state is marked as the start"),
    ("nfa2", "no state is marked as the start"),
    ("Logger", "no state is marked as the start"),
    ("DFA_withTrapState", "a list of symbols"),
    ("DFAIntersection2CON", "a list of symbols"),
    ("RegExCon2", "a regular expression"),
    ("RegExCon3", "a regular expression"),
];

#[derive(Default)]
struct Drawing {
    start: String,
    accepting: BTreeSet<String>,
    state_outputs: HashMap<String, String>,
    /// Source, input, target and output.
    edges: Vec<[String; 4]>,
}

fn capture(pattern: &str, text: &str) -> Option<String> {
    Some(
        Regex::new(pattern)
            .unwrap()
            .captures(text)?
            .iter()
            .skip(1)
            .flatten()
            .next()?
            .as_str()
            .trim()
            .into(),
    )
}

fn from_dot(text: &str) -> Drawing {
    let mut drawing = Drawing::default();
    let statement = Regex::new(
        r#"(?m)^\s*(\w+)\s*(?:->\s*(\w+))?\s*(?:\[.*?label=(?:"([^"]*)"|(\w+)).*)?;?\s*$"#,
    )
    .unwrap();
    for found in statement.captures_iter(text) {
        let (from, label) =
            (found[1].to_owned(), found.get(3).or(found.get(4)).map_or("", |label| label.as_str()));
        match found.get(2).map(|to| to.as_str().to_owned()) {
            Some(to) if from == "__start0" => drawing.start = to,
            Some(to) => {
                let (input, output) = label.split_once('/').unwrap_or((label, ""));
                drawing.edges.push([from, input.trim().into(), to, output.trim().into()]);
            }
            None => {
                drawing.accepting.extend(found[0].contains("doublecircle").then(|| from.clone()));
                drawing.state_outputs.insert(
                    from,
                    label.rsplit(['|', '/']).next().unwrap().trim_matches([' ', '}']).into(),
                );
            }
        }
    }
    drawing
}

fn from_jflap(text: &str) -> Drawing {
    let mut drawing = Drawing::default();
    for state in Regex::new(r#"(?s)<state id="(\d+)".*?</state>"#).unwrap().captures_iter(text) {
        drawing.accepting.extend(state[0].contains("<final").then(|| state[1].to_owned()));
        if state[0].contains("<initial") {
            drawing.start = state[1].into();
        }
    }
    for edge in Regex::new("(?s)<transition>.*?</transition>").unwrap().find_iter(text) {
        let field = |name| {
            capture(&format!("<{name}>([^<]*)<"), edge.as_str())
                .unwrap_or_default()
                .replace("&#955;", "")
                .replace('λ', "")
        };
        drawing.edges.push(["from", "read", "to", "transout"].map(field));
    }
    drawing
}

impl Drawing {
    fn leaving<'a>(
        &'a self,
        states: &'a BTreeSet<String>,
    ) -> impl Iterator<Item = &'a [String; 4]> {
        self.edges.iter().filter(|edge| states.contains(&edge[0]))
    }

    fn has_a_choice_of_outputs(&self) -> bool {
        let mut first_seen = HashMap::new();
        let mut with_outputs = self.edges.iter().filter(|edge| !edge[3].is_empty());
        with_outputs.any(|edge| *first_seen.entry(&edge[..2]).or_insert(edge) != edge)
    }

    fn close(&self, mut states: BTreeSet<String>) -> BTreeSet<String> {
        while let Some(more) = self
            .leaving(&states.clone())
            .find(|edge| edge[1].is_empty() && !states.contains(&edge[2]))
        {
            states.insert(more[2].clone());
        }
        states
    }

    /// Mostly follows edges, and checks the table's answer after each input.
    fn check(&self, table: &Table, rng: &mut Rng, path: &Path) {
        let inputs: Vec<&str> =
            self.edges.iter().map(|edge| &*edge[1]).filter(|input| !input.is_empty()).collect();
        let (dfa, transducer) = (
            table.to_dfa(Budget::default()),
            table.to_transducer(Budget::default()).map(|machine| machine.minimize()),
        );
        for _ in 0..100 {
            let (mut states, mut word) = (self.close([self.start.clone()].into()), Vec::new());
            let mut outputs: Vec<String> = self
                .state_outputs
                .get(&self.start)
                .filter(|_| table.kind == TableKind::Moore)
                .cloned()
                .into_iter()
                .collect();
            for _ in 0..20 {
                match &transducer {
                    Ok(machine) => {
                        let names = machine.transduce(&word).map(|symbols| {
                            symbols.iter().map(|&symbol| table.outputs.name(symbol)).collect()
                        });
                        assert_eq!(
                            names,
                            (!states.is_empty()).then(|| outputs.clone()),
                            "{path:?} on {word:?}"
                        );
                    }
                    Err(_) => assert_eq!(
                        dfa.as_ref().unwrap().accepts(&word),
                        !states.is_disjoint(&self.accepting),
                        "{path:?} on {word:?}"
                    ),
                }
                let open: Vec<&str> = self
                    .leaving(&states)
                    .map(|edge| &*edge[1])
                    .filter(|input| !input.is_empty() && rng.usize(..20) > 0)
                    .collect();
                let Some(input) =
                    rng.choice(open).or(rng.choice(inputs.iter().copied())).map(String::from)
                else {
                    break;
                };
                let taken: Vec<_> = self.leaving(&states).filter(|edge| edge[1] == input).collect();
                outputs.extend(
                    taken
                        .first()
                        .map(|edge| {
                            if table.kind == TableKind::Moore {
                                &self.state_outputs[&edge[2]]
                            } else {
                                &edge[3]
                            }
                        })
                        .cloned(),
                );
                states = self.close(taken.iter().map(|edge| edge[2].clone()).collect());
                word.push(table.inputs.symbol(&input).unwrap());
            }
        }
    }
}

#[test]
#[ignore = "needs AUTOMATA_TEST_DATA"]
fn each_file_loads_or_is_refused_for_its_reason() {
    let (mut rng, mut builder, mut loaded, mut refused) = (Rng::with_seed(1), Builder::new(), 0, 0);
    for path in [files_under(&folder("data"), "dot"), files_under(&folder("data"), "jff")].concat()
    {
        let (text, format) = (std::fs::read_to_string(&path).unwrap(), Format::of(&path).unwrap());
        let stem = path.file_stem().unwrap().to_string_lossy();
        let reason =
            REFUSED.iter().find(|(start, _)| stem.starts_with(start)).map(|(_, reason)| *reason);
        let drawing = if format == Format::Dot { from_dot(&text) } else { from_jflap(&text) };
        let reason = reason.or(drawing.has_a_choice_of_outputs().then_some("nondeterministic"));
        match (read_table(text.as_bytes(), format, &Options::default()), reason) {
            (Ok(file), None) => {
                drawing.check(&file.table, &mut rng, &path);
                builder = builder.table(format!("M{loaded}"), &file.table);
                loaded += 1;
            }
            (Err(error), Some(reason)) if error.message.contains(reason) => refused += 1,
            (outcome, _) => panic!("{path:?}: {:?}", outcome.err()),
        }
    }
    let program = builder.to_source().unwrap() + "fn main() { print!(\"compiled\"); }";
    assert_eq!(run_program(tempfile::tempdir().unwrap().path(), &program), "compiled");
    println!("diagrams: {loaded} loaded, walked and compiled; {refused} refused");
    assert!(loaded > 0);
}
