//! The files of `runtime/`, cut into items that can be copied into a machine's module one by one.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use automata_core::gather::{Gather, PushAll, sort_by};

use super::outline::{self, Kind, Piece};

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
    "scan/lex",
    "scan/chunks",
    "scan/shortcuts",
    "scan/values",
    "context/behind",
    "context/modes",
    "context/verdicts",
    "context/munch",
    "context/lex",
    "context/chunks",
    "rewrite/steps",
    "rewrite/quick",
    "rewrite/rescan",
    "rewrite/display",
    "search/find",
    "search/starts",
    "search/lead",
    "search/window",
    "search/grams",
    "search/literal",
    "search/program",
    "search/backtrack",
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
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Variant {
    TableSteps,
    CompactSteps,
    SparseSteps,
    ShiftSteps,
    StateCursor,
    ReadBytes,
    ReadCharacters,
}

/// In the order of [`Variant`].
const VARIANTS: &[&str] = &runtime![
    "step/table",
    "step/compact",
    "step/sparse",
    "step/shift",
    "step/cursor",
    "text/bytes",
    "text/characters",
];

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
    variant: Option<usize>,
}

impl Helper {
    pub(crate) fn is_import(&self) -> bool {
        self.position < IMPORTS.len()
    }
}

type Library = BTreeMap<&'static str, Vec<Helper>>;

/// The helper of that name, among the common files and the chosen variants.
pub(super) fn find(name: &str, chosen: &[Variant]) -> Option<&'static Helper> {
    // rustc keeps a macro's library loaded, so this is cut up once for a whole crate.
    static LIBRARY: OnceLock<Library> = OnceLock::new();
    let is_chosen = |number| chosen.iter().any(|&variant| variant as usize == number);
    let helpers = LIBRARY.get_or_init(library).get(name)?;
    helpers.iter().find(|helper| helper.variant.is_none_or(is_chosen))
}

fn library() -> Library {
    let mut helpers: Vec<Helper> =
        IMPORTS.iter().map(|&(name, text)| helper(name, text)).collect_vec();
    for (number, file) in VARIANTS.iter().enumerate() {
        helpers.push_all(cut(file).into_iter().map(|one| Helper { variant: Some(number), ..one }));
    }
    helpers.push_all(COMMON.iter().flat_map(|file| cut(file)));
    let mut library = Library::new();
    for (position, helper) in helpers.into_iter().enumerate() {
        library.entry(helper.name).or_default().push(Helper { position, ..helper });
    }
    library
}

fn helper(name: &'static str, text: &str) -> Helper {
    let bare = without_comments(text);
    Helper {
        name,
        text: format!("{text}\n"),
        bare,
        mentions: Vec::new(),
        position: 0,
        variant: None,
    }
}

/// The items of one file.
fn cut(file: &'static str) -> Vec<Helper> {
    let mut helpers: Vec<Helper> = Vec::new();
    let mut known: Vec<&str> = IMPORTS.iter().map(|import| import.0).collect_vec();
    for Piece { kind, name, text, words } in outline::pieces(file) {
        match (kind, helpers.last_mut()) {
            (Kind::Use, _) => known.extend(&words[1..]),
            (Kind::Impl, Some(owner)) => {
                owner.text.extend(["\n", text, "\n"]);
                owner.bare += &without_comments(text);
                owner.mentions.extend(words);
            }
            _ => {
                known.push(name);
                helpers.push(Helper { mentions: words, ..helper(name, text) });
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
fn names_are_distinct_but_for_variants() {
    for (name, helpers) in library() {
        let are_variants = helpers.iter().all(|helper| helper.variant.is_some());
        assert!(helpers.len() == 1 || are_variants, "`{name}` is defined twice");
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
