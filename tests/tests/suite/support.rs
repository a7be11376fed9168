//! Oracles, inputs and shortcuts that several topics share.

use std::path::Path;
use std::process::Command;

use automata_codegen::internal::{Compilation, Machine};
use automata_core::{Budget, Dfa, Domain, Regex};
use fastrand::Rng;

const PIECES: &[&str] = &[
    "a", "b", "c", "0", "1", " ", "\n", "\r", "Q", "B", "z", "é", "Ж", "ж", "中", "😀", "\u{212A}",
    "_", "\0", "\x7F",
];
const INVALID: &[&[u8]] = &[
    b"\xFF",
    b"\x80",
    b"\xC3",
    b"\xC0\x80",
    b"\xE4\xB8",
    b"\xED\xA0\x80",
    b"\xF0\x9F\x98",
    b"\xF4\x90\x80\x80",
    b"\xE0\x80\x80",
];

pub fn regex(pattern: &str, over_bytes: bool) -> Regex {
    if over_bytes { Regex::bytes(pattern) } else { Regex::new(pattern) }.unwrap()
}

pub fn dfa(pattern: &str) -> Dfa {
    regex(pattern, false).to_dfa(Budget::default()).unwrap()
}

pub fn compile(spec: &str) -> Vec<Machine> {
    let mut compilation = Compilation::default();
    compilation.spec(spec);
    compilation.finish().unwrap_or_else(|error| panic!("{spec}\n{error}")).machines
}

pub fn oracle(pattern: &str, over_bytes: bool) -> regex::bytes::Regex {
    regex::bytes::RegexBuilder::new(pattern)
        .unicode(!over_bytes)
        .size_limit(1 << 30)
        .build()
        .unwrap()
}

pub fn whole_oracle(pattern: &str, over_bytes: bool) -> regex::bytes::Regex {
    oracle(&format!(r"\A(?:{pattern})\z"), over_bytes)
}

/// Every word of up to `longest` of the symbols, shortest first.
pub fn all_words<T: Clone>(symbols: &[T], longest: usize) -> Vec<Vec<T>> {
    let mut words = vec![Vec::new()];
    let mut next = 0;
    while words[next].len() < longest {
        let longer: Vec<_> = symbols
            .iter()
            .map(|symbol| [&words[next][..], std::slice::from_ref(symbol)].concat())
            .collect();
        words.extend(longer);
        next += 1;
    }
    words
}

pub fn noise(rng: &mut Rng, pieces: usize) -> Vec<u8> {
    (0..pieces).flat_map(|_| PIECES[rng.usize(..PIECES.len())].bytes()).collect()
}

/// Puts a stray character, or invalid UTF-8, somewhere in `input`.
pub fn spoil(rng: &mut Rng, input: &mut Vec<u8>) {
    let stray =
        if rng.bool() { noise(rng, 1) } else { INVALID[rng.usize(..INVALID.len())].to_vec() };
    let at = rng.usize(..=input.len());
    input.splice(at..input.len().min(at + rng.usize(..2)), stray);
}

/// Makes inputs that keep a machine alive. It only steers: the answers come from the oracles.
pub struct Walker {
    dfa: Dfa,
    /// For each state, whether input of any length can follow.
    is_endless: Vec<bool>,
}

impl Walker {
    pub fn new(pattern: &str, over_bytes: bool) -> Walker {
        let dfa = regex(pattern, over_bytes).to_dfa(Budget::default()).unwrap();
        let mut is_endless: Vec<bool> = (0..=dfa.state_count()).map(|state| state > 0).collect();
        while let Some(stuck) = dfa.states().find(|&state| {
            is_endless[state.index()] && !dfa.row(state).iter().any(|to| is_endless[to.index()])
        }) {
            is_endless[stuck.index()] = false;
        }
        Walker { dfa, is_endless }
    }

    /// About `length` bytes, then a few more if those reach acceptance.
    pub fn walk(&self, rng: &mut Rng, length: usize) -> Vec<u8> {
        let (dfa, mut input) = (&self.dfa, Vec::new());
        let (mut state, lingers, is_ascii) = (dfa.start(), rng.bool(), rng.bool());
        while input.len() < length || (!dfa.label(state) && input.len() < length + 24) {
            let ways = |wanted: &dyn Fn(automata_core::StateId) -> bool| {
                dfa.alphabet()
                    .classes()
                    .filter(|&class| wanted(dfa.next(state, class)))
                    .collect::<Vec<_>>()
            };
            let mut classes = match input.len() < length {
                true if lingers && rng.usize(..60) > 0 => ways(&|to| to == state && !to.is_dead()),
                true => Vec::new(),
                false => ways(&|to| *dfa.label(to)),
            };
            if classes.is_empty() && input.len() < length {
                classes = ways(&|to| self.is_endless[to.index()]);
            }
            let Some(class) = rng.choice(classes).or_else(|| rng.choice(ways(&|to| !to.is_dead())))
            else {
                break;
            };
            let ranges = dfa.alphabet().members(class).ranges();
            let (first, last) = ranges[if is_ascii || rng.bool() {
                rng.usize(..ranges.len().min(2))
            } else {
                rng.usize(..ranges.len())
            }];
            let symbol = [
                first,
                if is_ascii { last.min(0x7F).max(first) } else { last },
                rng.u64(first..=last.min(first + 25)),
            ][rng.usize(..3)];
            match dfa.domain() {
                Domain::Bytes => input.push(symbol as u8),
                _ => input.extend(char::from_u32(symbol as u32).unwrap().to_string().bytes()),
            }
            state = dfa.next(state, class);
        }
        input
    }
}

/// Compiles a program with rustc alone, warnings denied, and gives what rustc prints.
pub fn rustc_errors(folder: &Path, source: &str) -> String {
    let file = folder.join("main.rs");
    std::fs::write(&file, source).unwrap();
    let built = Command::new("rustc")
        .args(["--edition=2021", "-Dwarnings", "-o"])
        .args([folder.join("main"), file])
        .output()
        .unwrap();
    String::from_utf8_lossy(&built.stderr).into()
}

/// Compiles a program, and gives what it prints.
pub fn run_program(folder: &Path, source: &str) -> String {
    let errors = rustc_errors(folder, source);
    assert!(errors.is_empty(), "{errors:.4000}");
    let ran = Command::new(folder.join("main")).output().unwrap();
    assert!(ran.status.success(), "{}", String::from_utf8_lossy(&ran.stderr));
    String::from_utf8(ran.stdout).unwrap()
}

/// The number of classes of equivalent states, by the slow method of marking pairs.
/// `steps` gives each state's targets, and `look` all that it shows without moving.
pub fn count_by_table_filling<L: PartialEq>(
    steps: &[Vec<usize>],
    look: impl Fn(usize) -> L,
) -> usize {
    let states = 0..steps.len();
    let looks: Vec<L> = states.clone().map(look).collect();
    let mut marked: Vec<Vec<bool>> =
        looks.iter().map(|p| looks.iter().map(|q| p != q).collect()).collect();
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for p in states.clone() {
            for q in 0..p {
                if !marked[p][q] && steps[p].iter().zip(&steps[q]).any(|(&a, &b)| marked[a][b]) {
                    (marked[p][q], marked[q][p], has_changed) = (true, true, true);
                }
            }
        }
    }
    states.filter(|&p| (0..p).all(|q| marked[p][q])).count()
}

/// The live states of the minimal form of a machine whose states are all reachable.
pub fn slow_state_count(dfa: &Dfa) -> usize {
    let state = automata_core::StateId::new;
    let steps: Vec<Vec<usize>> = (0..=dfa.state_count())
        .map(|at| dfa.row(state(at)).iter().map(|to| to.index()).collect())
        .collect();
    count_by_table_filling(&steps, |at| *dfa.label(state(at))) - 1
}

pub fn random_pattern(rng: &mut Rng, atoms: &[&str], depth: usize) -> String {
    let shape = if depth == 0 { 0 } else { rng.usize(..8) };
    let mut inner = || random_pattern(rng, atoms, depth - 1);
    match shape {
        0 => atoms[rng.usize(..atoms.len())].into(),
        1..=3 => inner() + &inner(),
        4 | 5 => format!("({}|{})", inner(), inner()),
        _ => format!("({}){}", inner(), ["*", "+", "?"][rng.usize(..3)]),
    }
}
