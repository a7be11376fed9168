//! The files of `runtime/`, cut into items that can be copied into a machine's module one by one.

use std::sync::OnceLock;

use automata_core::Map;
use automata_core::gather::{Gather, sort_by};

use super::outline::{self, Kind, Piece};
use crate::needs::{self, Given};

macro_rules! runtime {
    ($($path:literal),* $(,)?) => { [$(include_str!(concat!("../runtime/", $path, ".rs"))),*] };
}

/// The files whose names are all distinct. A new file of fixed code is listed here.
const COMMON: &[&str] = &runtime![
    "slices",
    "bits",
    "blocks",
    "text/utf8",
    "text/wide",
    "step/check",
    "echo",
    "step/transduce",
    "recognize/accept",
    "recognize/run",
    "recognize/walk",
    "recognize/class_scan",
    "recognize/wide_scan",
    "recognize/stride",
    "recognize/speculation",
    "recognize/lanes",
    "recognize/stream",
    "scan/neighbors",
    "scan/longest",
    "scan/memo",
    "lex/behind",
    "lex/modes",
    "lex/runs",
    "lex/verdicts",
    "lex/checked_run",
    "lex/whole",
    "lex/chunks",
    "lex/shortcuts",
    "lex/values",
    "lex/extend",
    "parse/marks",
    "parse/rules",
    "parse/race",
    "parse/receiver",
    "parse/numbers",
    "rewrite/steps",
    "rewrite/quick",
    "rewrite/rescan",
    "rewrite/display",
    "search/find",
    "search/starts",
    "search/lead",
    "search/window",
    "search/grams",
    "search/sieve",
    "search/literal",
    "search/long_run",
    "search/program",
    "search/backtrack",
    "search/branches",
    "search/pike",
    "search/cache",
    "search/lazy",
    "search/lazy_legs",
    "search/lazy_dfa_steps",
    "search/lazy_program_steps",
    "search/lazy_find",
    "groups/marks",
    "groups/tagged",
    "groups/program",
];

/// A file that defines the same names as another, so that a plan must choose between them.
#[derive(Clone, Copy)]
#[allow(dead_code, reason = "a receipt is only shown, and never read")]
pub(crate) enum Variant {
    TableSteps(Given<needs::TableSteps>),
    CompactSteps(Given<needs::CompactSteps>),
    ListedSteps(Given<needs::ListedSteps>),
    SparseSteps(Given<needs::SparseSteps>),
    ShiftSteps(Given<needs::ShiftSteps>),
    StateCursor,
    ReadBytes,
    ReadCharacters(Given<needs::Characters>),
}

const VARIANTS: &[&str] = &runtime![
    "step/table",
    "step/compact",
    "step/sparse",
    "step/shift",
    "step/cursor",
    "text/bytes",
    "text/characters",
    "step/listed",
];

impl Variant {
    /// Its place in `VARIANTS`.
    fn number(self) -> usize {
        match self {
            Variant::TableSteps(_) => 0,
            Variant::CompactSteps(_) => 1,
            Variant::SparseSteps(_) => 2,
            Variant::ShiftSteps(_) => 3,
            Variant::StateCursor => 4,
            Variant::ReadBytes => 5,
            Variant::ReadCharacters(_) => 6,
            Variant::ListedSteps(_) => 7,
        }
    }
}

/// What the fixed code takes from the prelude, which a user may have turned off.
const IMPORTS: [(&str, &str); 7] = [
    ("Range", "use ::core::ops::Range;"),
    ("Option", "use ::core::option::Option;"),
    ("None", "use ::core::option::Option::None;"),
    ("Some", "use ::core::option::Option::Some;"),
    ("Result", "use ::core::result::Result;"),
    ("Err", "use ::core::result::Result::Err;"),
    ("Ok", "use ::core::result::Result::Ok;"),
];

/// One item of fixed code. A struct's `impl` is part of it.
pub(crate) struct Helper {
    pub(crate) name: &'static str,
    /// As it stands in its file.
    pub(crate) text: String,
    /// Without comments or indentation, for a macro.
    pub(crate) bare: String,
    /// The words in its code that the file defines or imports.
    pub(super) mentions: Vec<&'static str>,
    /// Its place among all the helpers, which is their order in a module.
    pub(super) position: usize,
    /// Whether it uses nothing that is made for one machine.
    pub(super) is_shared: bool,
    variant: Option<usize>,
}

impl Helper {
    pub(crate) fn is_import(&self) -> bool {
        self.position < IMPORTS.len()
    }
}

/// rustc keeps a macro's library loaded, so the files are cut up once for a whole crate.
struct Library {
    helpers: Vec<Helper>,
    by_name: Map<&'static str, Vec<usize>>,
}

fn library() -> &'static Library {
    static LIBRARY: OnceLock<Library> = OnceLock::new();
    LIBRARY.get_or_init(Library::new)
}

/// The helper of that name, among the common files and the chosen variants.
pub(super) fn find(name: &str, chosen: &[Variant]) -> Option<&'static Helper> {
    let Library { helpers, by_name } = library();
    let is_chosen = |number| chosen.iter().any(|variant| variant.number() == number);
    let mut namesakes = by_name.get(name)?.iter().map(|&position| &helpers[position]);
    namesakes.find(|helper| helper.variant.is_none_or(is_chosen))
}

/// The helpers that serve every machine alike.
pub(crate) fn shared() -> impl Iterator<Item = &'static Helper> {
    library().helpers.iter().filter(|helper| helper.is_shared)
}

impl Library {
    fn new() -> Library {
        let import = |&(name, text)| Helper { is_shared: true, ..helper(name, text) };
        let mut helpers = IMPORTS.iter().map(import).collect_vec();
        for (number, file) in VARIANTS.iter().enumerate() {
            for one in cut(file) {
                helpers.push(Helper { variant: Some(number), ..one });
            }
        }
        for file in COMMON {
            helpers.append(&mut cut(file));
        }
        let mut by_name: Map<&str, Vec<usize>> = Map::default();
        for (position, helper) in helpers.iter_mut().enumerate() {
            helper.position = position;
            by_name.entry(helper.name).or_default().push(position);
        }
        Library { helpers, by_name }
    }
}

fn helper(name: &'static str, text: &str) -> Helper {
    let bare = without_comments(text);
    Helper {
        name,
        text: format!("{text}\n"),
        bare,
        mentions: Vec::new(),
        position: 0,
        is_shared: false,
        variant: None,
    }
}

/// The items of one file.
fn cut(file: &'static str) -> Vec<Helper> {
    let mut helpers: Vec<Helper> = Vec::new();
    let mut known: Vec<&str> = IMPORTS.iter().map(|import| import.0).collect_vec();
    for Piece { kind, name, text, words, is_public } in outline::pieces(file) {
        let owner = helpers.iter_mut().find(|helper| helper.name == name);
        match (kind, owner) {
            (Kind::Use, _) => known.extend(&words[1..]),
            (Kind::Impl, Some(owner)) => {
                owner.text.extend(["\n", text, "\n"]);
                owner.bare += &without_comments(text);
                owner.mentions.extend(words);
            }
            _ => {
                known.push(name);
                // A copy is no part of its crate's API.
                let text = if is_public { &text.replacen("pub ", "pub(crate) ", 1) } else { text };
                helpers.push(Helper {
                    mentions: words,
                    is_shared: is_public,
                    ..helper(name, text)
                });
            }
        }
    }
    sort_by(&mut known, Ord::cmp);
    for helper in &mut helpers {
        helper.mentions.retain(|word| known.binary_search(word).is_ok());
        sort_by(&mut helper.mentions, Ord::cmp);
        helper.mentions.dedup();
    }
    helpers
}

/// Less text is quicker for rustc to read.
fn without_comments(text: &str) -> String {
    let mut bare = String::new();
    for line in text.lines().map(str::trim_start).filter(|line| !line.starts_with("//")) {
        bare.extend([line, "\n"]);
    }
    bare
}

#[test]
fn every_file_of_fixed_code_is_listed() {
    let mut pending = vec![std::path::PathBuf::from("src/runtime")];
    while let Some(path) = pending.pop() {
        // Those are templates for a machine's public types, and parts of the sample.
        if path.ends_with("surface") || path.ends_with("sample") {
            continue;
        }
        if let Ok(folder) = path.read_dir() {
            pending.extend(folder.map(|entry| entry.unwrap().path()));
            continue;
        }
        let is_copied =
            !["mod", "helpers", "sample"].map(Some).contains(&path.file_stem().unwrap().to_str());
        let text = std::fs::read_to_string(&path).unwrap();
        assert_eq!([COMMON, VARIANTS].concat().contains(&&*text), is_copied, "{}", path.display());
    }
}

#[test]
fn names_are_distinct_but_for_variants() {
    let Library { helpers, by_name } = library();
    for (name, positions) in by_name {
        let are_variants = positions.iter().all(|&position| helpers[position].variant.is_some());
        assert!(positions.len() == 1 || are_variants, "`{name}` is defined twice");
    }
}

#[test]
fn what_is_shared_uses_only_what_is_shared() {
    for helper in shared() {
        for word in &helper.mentions {
            assert!(shared().any(|other| other.name == *word), "`{}` uses `{word}`", helper.name);
        }
    }
}

#[test]
fn an_item_mentions_what_its_code_uses() {
    let file = "//! About.\n\nuse super::far::{away, unused};\n\n/// Not `unused`.\n\
        pub(crate) const fn near(far: u8) -> Option<u8> {\n    away(far)\n}\n\n#[test]\nfn t() {}\n";
    let [only] = &cut(file)[..] else { panic!("the file has one item") };
    assert_eq!((only.name, &only.mentions[..]), ("near", &["Option", "away", "near"][..]));
    assert!(only.text.starts_with("/// Not") && only.bare.starts_with("pub(crate)"));
}
