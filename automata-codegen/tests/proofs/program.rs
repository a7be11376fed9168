//! The generated code of some families, compiled into a program that runs it on request.

use std::cell::RefCell;
use std::collections::HashMap;
use std::fmt::Write as _;
use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};

use automata_codegen::Builder;

use crate::family::{Family, NAMES, RecognizerKind, Symbols, Transducer, TransducerKind, Word};

/// How the guards answer. For each of the two, a bit for each time that one machine asks it in one run.
pub type Way = [u32; 2];

/// Each line asks for a run: the family, the machine, the way, and the input in hexadecimal.
const MAIN: &str = r#"
#![allow(warnings)]
pub struct Way { answers: [u32; 2] }
impl Way {
    fn ask(&mut self, guard: usize) -> bool {
        let answer = self.answers[guard] & 1 == 1;
        self.answers[guard] = self.answers[guard].rotate_right(1);
        answer
    }
    fn attempt(&mut self, guard: usize) -> Result<(), Fault> {
        if self.ask(guard) { Err(Fault::Failed) } else { Ok(()) }
    }
    fn try_to_ask(&mut self, guard: usize) -> Result<bool, Fault> {
        self.attempt(guard).map(|()| self.ask(guard))
    }
}
pub enum Fault { Failed, Gap }
impl<Gap: std::error::Error> From<Gap> for Fault {
    fn from(_: Gap) -> Fault { Fault::Gap }
}
fn main() {
    for line in std::io::stdin().lines() {
        let line = line.unwrap();
        let fields: Vec<&str> = line.split(' ').collect();
        let way = &mut Way { answers: [fields[2].parse().unwrap(), fields[3].parse().unwrap()] };
        let byte = |at: usize| u8::from_str_radix(&fields[4][at..at + 2], 16).unwrap();
        let word: Vec<u8> = (0..fields[4].len()).step_by(2).map(byte).collect();
        match FAMILIES[fields[0].parse::<usize>().unwrap()](fields[1], way, &word) {
            Some(output) => println!("{}", output.iter().map(|byte| format!("{byte:02x}")).collect::<String>()),
            None => println!("-"),
        }
    }
}
"#;

pub struct Program {
    child: RefCell<(Child, BufReader<ChildStdout>)>,
    folder: tempfile::TempDir,
}

/// One family's machines in a program.
pub struct Machines<'a> {
    program: &'a Program,
    number: usize,
    known: RefCell<HashMap<String, Option<Word>>>,
}

impl Program {
    pub fn compile(families: &[Family]) -> Program {
        let mut source = String::from(MAIN);
        for (number, family) in families.iter().enumerate() {
            writeln!(
                source,
                "mod family{number} {{ use super::{{Fault, Way}}; {} }}",
                module(family)
            )
            .unwrap();
        }
        let all: String =
            (0..families.len()).map(|number| format!("family{number}::run,")).collect();
        writeln!(
            source,
            "const FAMILIES: &[fn(&str, &mut Way, &[u8]) -> Option<Vec<u8>>] = &[{all}];"
        )
        .unwrap();
        let folder = tempfile::tempdir().unwrap();
        rustc(folder.path(), "main", &source, "--emit=link")
            .unwrap_or_else(|error| panic!("{error:.4000}"));
        let mut child = Command::new(folder.path().join("main"))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let replies = BufReader::new(child.stdout.take().unwrap());
        Program { child: RefCell::new((child, replies)), folder }
    }

    pub fn part(&self, number: usize) -> Machines<'_> {
        Machines { program: self, number, known: RefCell::default() }
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        // Waiting closes its input, which ends it.
        _ = self.child.get_mut().0.wait();
    }
}

impl Machines<'_> {
    /// A transducer's whole output, or for a recognizer whether it accepts, as one byte. There is
    /// nothing at a gap, or if the machine cannot be given the word.
    pub fn run(&self, name: &str, way: Way, word: &[u8]) -> Option<Word> {
        let digits: String = word.iter().map(|byte| format!("{byte:02x}")).collect();
        let request = format!("{} {name} {} {} {digits}\n", self.number, way[0], way[1]);
        let mut known = self.known.borrow_mut();
        let reply = known.entry(request).or_insert_with_key(|request| {
            let (child, replies) = &mut *self.program.child.borrow_mut();
            child.stdin.as_mut().unwrap().write_all(request.as_bytes()).unwrap();
            let mut reply = String::new();
            assert!(replies.read_line(&mut reply).unwrap() > 0, "the program died on {request}");
            let digits = reply.trim_end();
            (0..digits.len())
                .step_by(2)
                .map(|at| u8::from_str_radix(digits.get(at..at + 2)?, 16).ok())
                .collect()
        });
        reply.clone()
    }

    /// What rustc says against a spec's code, among the family's own items.
    pub fn rustc_error(&self, family: &Family, spec: &str) -> Option<String> {
        let generated = Builder::new().spec(spec).to_source().unwrap();
        let source = format!(
            "{MAIN} const FAMILIES: &[fn(&str, &mut Way, &[u8]) -> Option<Vec<u8>>] = &[]; {} {generated}",
            users_items(family)
        );
        rustc(self.program.folder.path(), "check", &source, "--emit=metadata").err()
    }
}

fn rustc(folder: &Path, name: &str, source: &str, emit: &str) -> Result<(), String> {
    let file = folder.join(format!("{name}.rs"));
    std::fs::write(&file, source).unwrap();
    let built = Command::new("rustc")
        .args(["--edition=2021", emit, "--out-dir"])
        .args([folder, &file])
        .output()
        .unwrap();
    if built.status.success() { Ok(()) } else { Err(String::from_utf8_lossy(&built.stderr).into()) }
}

fn users_items(family: &Family) -> String {
    let enumeration = |name: &str, variants: &str| {
        let list: String = variants.chars().map(|variant| format!("{variant},")).collect();
        let arms: String = variants
            .chars()
            .map(|variant| format!("b'{variant}' => Some(Self::{variant}),"))
            .collect();
        format!(
            "#[derive(Clone, Copy, Debug, PartialEq)] pub enum {name} {{ {list} }}
             impl {name} {{ fn named(letter: u8) -> Option<Self> {{ match letter {{ {arms} _ => None }} }} }}"
        )
    };
    format!(
        "{} {} const limit: u8 = 3;",
        enumeration("Ev", &family.variants),
        enumeration("Name", NAMES)
    )
}

fn module(family: &Family) -> String {
    let mut spec = family.spec();
    let mut arms = String::new();
    for recognizer in &family.recognizers {
        let name = &recognizer.name;
        let accepts = match recognizer.reads.symbols {
            Symbols::Text | Symbols::Bytes => format!("{name}.accepts_bytes(word)"),
            symbols => format!("{name}.accepts({})", inputs(name, symbols)),
        };
        writeln!(arms, "{name:?} => vec![u8::from({accepts})],").unwrap();
        // Beside an image, a table's `_` takes names that its own enum lacks. A copy over all names can run those.
        if let RecognizerKind::Table(rows) = &recognizer.kind {
            write!(spec, "\npub dfa Open{name} {{ input Name; {rows} }}").unwrap();
            let names = "word.iter().map(|&letter| Name::named(letter).unwrap())";
            writeln!(arms, "\"Open{name}\" => vec![u8::from(Open{name}.accepts({names}))],")
                .unwrap();
        }
    }
    for transducer in &family.transducers {
        writeln!(arms, "{:?} => {{ {} }}", transducer.name, transduction(transducer)).unwrap();
    }
    // A recognizer's tuned loops have tests of their own, and would take rustc most of the time.
    let spec = spec.replace("pub dfa", "#[backend(small)] pub dfa");
    let generated = Builder::new().spec(spec).to_source().unwrap();
    format!(
        "{} {generated} pub fn run(name: &str, way: &mut Way, word: &[u8]) -> Option<Vec<u8>> {{ Some(match name {{ {arms} _ => panic!() }}) }}",
        users_items(family)
    )
}

/// An expression for `word` as a machine's inputs.
fn inputs(machine: &str, symbols: Symbols) -> String {
    let each = |one: &str| format!("word.iter().map(|&letter| {one}).collect::<Option<Vec<_>>>()?");
    match symbols {
        Symbols::Variants => each("Ev::named(letter)"),
        Symbols::Names => {
            each(&format!("{machine}Input::from_name(&char::from(letter).to_string())"))
        }
        Symbols::Text => "std::str::from_utf8(word).ok()?.chars()".into(),
        Symbols::Bytes => "word.iter().copied()".into(),
    }
}

fn transduction(transducer: &Transducer) -> String {
    let name = &transducer.name;
    let inputs = match transducer.kind {
        TransducerKind::Rules => {
            return format!("{name}::new().transduce(word.iter().copied()).collect()");
        }
        // The data of `A` is the constant's value, or not, as the first guard would answer.
        TransducerKind::WithConstant => {
            let others = transducer
                .reads
                .names
                .iter()
                .map(|&letter| char::from(letter))
                .filter(|&letter| letter != 'A');
            let arms: String = others
                .map(|letter| format!("b'{letter}' => Some({name}Input::{letter}),"))
                .collect();
            let data = "if way.answers[0] & 1 == 1 { 3 } else { 0 }";
            format!(
                "word.iter().map(|letter| match letter {{ b'A' => Some({name}Input::A({data})), {arms} _ => None }}).collect::<Option<Vec<_>>>()?"
            )
        }
        _ => inputs(name, transducer.reads.symbols),
    };
    let context = if transducer.guard.is_some() { "way," } else { "" };
    let unwrap = match (transducer.can_fail, transducer.is_partial) {
        (true, _) => "if let Err(Fault::Failed) = output { continue } let output = output.ok()?;",
        (false, true) => "let output = output.ok()?;",
        (false, false) => "",
    };
    let bytes = match transducer.emits.symbols {
        Symbols::Variants | Symbols::Names => r#"format!("{output:?}").bytes()"#,
        Symbols::Text => "output.to_string().bytes()",
        Symbols::Bytes => "[output]",
    };
    let start = match transducer.has_start {
        true => format!(
            "let (machine, first) = {name}::start({context}); for output in first {{ all.extend({bytes}); }}"
        ),
        false => format!("let machine = {name}::new();"),
    };
    format!(
        "let (inputs, mut all) = ({inputs}, Vec::new());
         {start}
         for output in machine.transduce({context} inputs) {{ {unwrap} all.extend({bytes}); }}
         all"
    )
}
