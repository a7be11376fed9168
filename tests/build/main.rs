//! Compiles seeded random machines, and lists each with its definition for the tests to check.
//!
//! Set `AUTOMATA_SEED` to try others, and `AUTOMATA_ALL_MACHINES` for more of them.

mod contexts;
mod guarded;
mod parsers;
mod patterns;
mod rewrites;
mod statecharts;
mod tables;

use std::fmt::Write;

use automata_codegen::internal::{Compilation, Forced, Machine, summarize, to_source};
use fastrand::Rng;

const BACKENDS: [&str; 4] = ["auto", "match", "table", "small"];
const RECOGNIZERS: usize = 240;
const SEARCHERS: usize = 150;
const SHORTCUT_SEARCHERS: usize = 72;
const WITH_GROUPS: usize = 90;
const SETS: usize = 3;
const MEMBERS: usize = 14;
const LEXERS: usize = 40;
const CONTEXTUAL_LEXERS: usize = 48;
const REWRITES: usize = 60;
const TABLES: usize = 150;
const GUARDED_TABLES: usize = 120;
const STATECHARTS: usize = 240;
const PARSERS: usize = 160;

fn wants_all_machines() -> bool {
    std::env::var_os("AUTOMATA_ALL_MACHINES").is_some()
}

/// The kinds that come from patterns make 90 MB of source, which takes rustc minutes. So a build has
/// an eighth of them, unless it asks for all.
fn sampled(count: usize) -> usize {
    if wants_all_machines() { count } else { count / 8 }
}

/// One generated file: its machines, and the entries of its list of cases.
#[derive(Default)]
struct Module {
    machines: Vec<Machine>,
    cases: String,
}

impl Module {
    /// Adds the spec's last machine and returns its loops, unless the spec is refused.
    fn add(&mut self, spec: &str) -> Option<Vec<&'static str>> {
        Some(self.push(compile(spec)?))
    }

    fn push(&mut self, machine: Machine) -> Vec<&'static str> {
        let loops = summarize(&machine).loops;
        self.machines.push(machine.standalone(None));
        loops
    }

    fn write(self, name: &str, case: &str) {
        let source = to_source(&self.machines).unwrap();
        let list = format!("pub const CASES: &[{case}] = &[\n{}];", self.cases);
        std::fs::write(format!("{}/{name}.rs", std::env::var("OUT_DIR").unwrap()), source).unwrap();
        std::fs::write(format!("{}/{name}_cases.rs", std::env::var("OUT_DIR").unwrap()), list)
            .unwrap();
    }
}

fn compile(spec: &str) -> Option<Machine> {
    let mut compilation = Compilation::default();
    compilation.spec(spec);
    compilation.finish().ok()?.machines.pop()
}

fn main() {
    println!("cargo::rerun-if-env-changed=AUTOMATA_SEED");
    println!("cargo::rerun-if-env-changed=AUTOMATA_ALL_MACHINES");
    println!("cargo::rustc-check-cfg=cfg(trybuild, all_machines)");
    if wants_all_machines() {
        println!("cargo::rustc-cfg=all_machines");
    }
    if std::env::var_os("CARGO_CFG_TRYBUILD").is_some() {
        return;
    }
    let mut rng =
        Rng::with_seed(std::env::var("AUTOMATA_SEED").map_or(1, |seed| seed.parse().unwrap()));
    recognizers(&mut rng).write("recognizers", "Recognizer");
    searchers(&mut rng).write("searchers", "Searcher");
    lexers(&mut rng).write("lexers", "Lexer");
    let mut module = Module::default();
    for index in 0..TABLES {
        let (spec, case) = tables::random(&mut rng, index, BACKENDS[index / 5 % 4]);
        module.add(&spec).unwrap_or_else(|| panic!("refused:\n{spec}"));
        module.cases += &case;
    }
    module.write("tables", "Table");
    with_groups(&mut rng).write("captures", "Capturer");
    contextual_lexers(&mut rng).write("contexts", "Lexer");
    rewriters(&mut rng).write("rewrites", "Rewriter");
    guarded_tables(&mut rng).write("guarded", "Table");
    parsers(&mut rng).write("parsers", "Parser");
    statecharts(&mut rng).write("statecharts", "Statechart");
    std::fs::write(format!("{}/sets.rs", std::env::var("OUT_DIR").unwrap()), sets(&mut rng))
        .unwrap();
}

fn literal(pattern: &str, over_bytes: bool) -> String {
    format!("{}{pattern:?}", if over_bytes { "b" } else { "" })
}

fn recognizers(rng: &mut Rng) -> Module {
    let mut module = Module::default();
    let mut index = 0;
    while index < sampled(RECOGNIZERS) {
        let over_bytes = index % 5 == 4;
        let pattern = patterns::any(rng, over_bytes, index);
        let before = module.machines.len();
        for backend in BACKENDS {
            let name = format!("M{}", module.machines.len());
            let spec = format!(
                "#[backend({backend})] #[max_states(400)] pub dfa {name} = {};",
                literal(&pattern, over_bytes)
            );
            let Some(loops) = module.add(&spec) else { break };
            writeln!(module.cases, "dfa_case!({name}, {pattern:?}, {over_bytes}, {loops:?}),")
                .unwrap();
        }
        index += usize::from(module.machines.len() > before);
    }
    module
}

/// Each pattern as the planner has it, with a plain backend, and with the engines forced in turn.
fn searchers(rng: &mut Rng) -> Module {
    let mut module = Module::default();
    let mut index = 0;
    while index < sampled(SEARCHERS) + sampled(SHORTCUT_SEARCHERS) {
        let over_bytes = index % 5 == 4;
        let is_for_shortcuts = index >= sampled(SEARCHERS);
        let shape = if is_for_shortcuts { patterns::for_search } else { patterns::any };
        let pattern = shape(rng, over_bytes, index);
        let item = |backend: &str, name: &str| {
            let pattern = literal(&pattern, over_bytes);
            compile(&format!(
                "#[backend({backend})] #[max_states(400)] pub search {name} = {pattern};"
            ))
        };
        if item("table", "M").is_none() {
            continue;
        }
        let chosen = ["auto", BACKENDS[1 + index % 3]].map(|backend| (backend, None));
        let turn = (index + index / 4) % Forced::ALL.len();
        let engines = Forced::ALL.into_iter().cycle().skip(turn);
        let count = if is_for_shortcuts { 4 } else { 1 };
        let forced = engines.take(count).map(|engine| ("auto", Some(engine)));
        for (backend, engine) in chosen.into_iter().chain(forced) {
            let name = format!("M{}", module.machines.len());
            let machine = item(backend, &name).unwrap();
            let loops = module.push(match engine {
                Some(engine) => machine.forced(engine).unwrap(),
                None => machine,
            });
            writeln!(module.cases, "search_case!({name}, {pattern:?}, {over_bytes}, {loops:?}),")
                .unwrap();
        }
        index += 1;
    }
    module
}

/// Each pattern as the planner has it, under one forced engine, and now and then as a recognizer.
fn with_groups(rng: &mut Rng) -> Module {
    let mut module = Module::default();
    let mut index = 0;
    while index < sampled(WITH_GROUPS) {
        let over_bytes = index % 5 == 4;
        let pattern = patterns::with_groups(rng, over_bytes, index);
        let item = |kind: &str, backend: &str, name: &str| {
            let pattern = literal(&pattern, over_bytes);
            let attributes = format!("#[captures] #[backend({backend})] #[max_states(400)]");
            compile(&format!("{attributes} pub {kind} {name} = {pattern};"))
        };
        if item("search", "table", "M").is_none() || item("dfa", "auto", "M").is_none() {
            continue;
        }
        let forced = [Forced::Backtracker, Forced::Threads][index / 3 % 2];
        let third =
            [("dfa", "auto", None), ("search", "small", None), ("dfa", "auto", Some(forced))];
        let variants =
            [("search", "auto", None), ("search", "auto", Some(forced)), third[index % 3]];
        for (kind, backend, engine) in variants {
            let name = format!("M{}", module.machines.len());
            let machine = item(kind, backend, &name).unwrap();
            let loops = module.push(match engine {
                Some(engine) => machine.forced(engine).unwrap(),
                None => machine,
            });
            writeln!(module.cases, "{kind}_case!({name}, {pattern:?}, {over_bytes}, {loops:?}),")
                .unwrap();
        }
        index += 1;
    }
    module
}

/// Calls of `regex_set!`, for text and for bytes.
fn sets(rng: &mut Rng) -> String {
    let mut calls = |path: &str, flags: &str| {
        let mut set = || {
            let member =
                |index| format!("{flags}{}", patterns::member(rng, !flags.is_empty(), index));
            format!("{path}::regex_set!{:?},", (0..MEMBERS).map(member).collect::<Vec<_>>())
        };
        (0..sampled(SETS).max(1)).map(|_| set()).collect::<String>()
    };
    let (text, bytes) = (calls("automata_regex", ""), calls("bytes", "(?-u)"));
    format!("static TEXT: &[RegexSet] = &[{text}]; static BYTES: &[bytes::RegexSet] = &[{bytes}];")
}

fn lexers(rng: &mut Rng) -> Module {
    let mut module = Module::default();
    while module.machines.len() < 2 * LEXERS {
        let index = module.machines.len() / 2;
        let over_bytes = index % 5 == 4;
        let rules: Vec<_> =
            (0..rng.usize(2..7)).map(|_| patterns::rule(rng, over_bytes, index)).collect();
        let skipped = rng.usize(..2 * rules.len());
        let rule = |(at, pattern): (usize, &String)| {
            let head = if at == skipped { "skip".into() } else { format!("R{at} =") };
            format!("{head} {};", literal(pattern, over_bytes))
        };
        let body: String = rules.iter().enumerate().map(rule).collect();
        for backend in ["auto", BACKENDS[1 + index % 3]] {
            let name = format!("M{}", module.machines.len());
            let Some(loops) = module.add(&format!(
                "#[backend({backend})] #[max_states(400)] pub lexer {name} {{ {body} }}"
            )) else {
                break;
            };
            writeln!(
                module.cases,
                "lexer_case!({name}, {rules:?}, {skipped}, {over_bytes}, {loops:?}),"
            )
            .unwrap();
        }
    }
    module
}

fn contextual_lexers(rng: &mut Rng) -> Module {
    let mut module = Module::default();
    while module.machines.len() < CONTEXTUAL_LEXERS {
        let index = module.machines.len();
        let (over_bytes, mode_count, has_values) =
            (index % 5 == 4, [1, 2, 1, 3][index % 4], index % 3 == 0);
        let backend = if index % 7 < 4 { "auto" } else { BACKENDS[index % 7 - 3] };
        let depth = if mode_count > 1 { "#[max_depth(3)]" } else { "" };
        let contexts::Twins { spec, data } =
            contexts::rules(rng, over_bytes, mode_count, has_values);
        let spec = format!("#[backend({backend})] {depth} pub lexer M{index} {{ {spec} }}");
        if module.add(&spec).is_some() {
            writeln!(module.cases, "lexer_case!(M{index}, {spec:?}, &[{data}], {over_bytes}),")
                .unwrap();
        }
    }
    module
}

/// Rule sets, of which every third is a composition of two or three.
fn rewriters(rng: &mut Rng) -> Module {
    let mut module = Module::default();
    while module.machines.len() < REWRITES {
        let index = module.machines.len();
        let (over_bytes, part_count) = (index % 5 == 4, [1, 1, 2, 1, 1, 3][index % 6]);
        let parts: Vec<_> =
            (0..part_count).map(|_| rewrites::rules(rng, over_bytes, index % 6 == 1)).collect();
        let backend = if index % 7 < 5 { "auto" } else { BACKENDS[index % 7 - 3] };
        let mut spec = String::new();
        for (number, rules) in parts.iter().enumerate() {
            let rule = |(pattern, text): &(String, String)| {
                format!("{} => {text:?};", literal(pattern, over_bytes))
            };
            let name = if part_count == 1 { format!("M{index}") } else { format!("P{number}") };
            writeln!(
                spec,
                "#[backend({backend})] pub rewrite {name} {{ {} }}",
                rules.iter().map(rule).collect::<String>()
            )
            .unwrap();
        }
        if part_count > 1 {
            let names = ["P0", "P1", "P2"][..part_count].join(", ");
            write!(
                spec,
                "#[backend({backend})] #[max_states(300)] pub rewrite M{index} = compose({names});"
            )
            .unwrap();
        }
        if let Some(loops) = module.add(&spec) {
            let parts: String = parts.iter().map(|rules| format!("&{rules:?},")).collect();
            writeln!(
                module.cases,
                "rewrite_case!(M{index}, {spec:?}, &[{parts}], {over_bytes}, {loops:?}),"
            )
            .unwrap();
        }
    }
    module
}

fn guarded_tables(rng: &mut Rng) -> Module {
    let mut module = Module::default();
    for index in 0..GUARDED_TABLES {
        let (spec, case) = guarded::random(rng, index);
        module.add(&spec).unwrap_or_else(|| panic!("refused:\n{spec}"));
        module.cases += &case;
    }
    module
}

fn parsers(rng: &mut Rng) -> Module {
    let mut module = Module::default();
    while module.machines.len() < sampled(PARSERS) {
        let index = module.machines.len();
        let (spec, case) = parsers::random(rng, index, BACKENDS[index % 4]);
        if module.add(&spec).is_some() {
            module.cases += &case;
        }
    }
    module
}

fn statecharts(rng: &mut Rng) -> Module {
    let mut module = Module::default();
    for index in 0..sampled(STATECHARTS) {
        let (spec, case) = statecharts::random(rng.u64(..), index);
        module.add(&spec).unwrap_or_else(|| panic!("refused:\n{spec}"));
        module.cases += &case;
    }
    module
}
