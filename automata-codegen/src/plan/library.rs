//! The files of `runtime/`, cut into items that can be copied into a machine's module one by one.

use std::collections::BTreeMap;
use std::sync::OnceLock;

macro_rules! runtime {
    ($($path:literal),* $(,)?) => { [$(include_str!(concat!("../runtime/", $path, ".rs"))),*] };
}

/// The files whose names are all distinct. A new file of fixed code is listed here.
const COMMON: &[&str] = &runtime![
    "slices",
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
    "search/filter",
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
    let mut helpers: Vec<Helper> = IMPORTS.iter().map(|&(name, text)| helper(name, text)).collect();
    for (number, file) in VARIANTS.iter().enumerate() {
        helpers.extend(cut(file).into_iter().map(|one| Helper { variant: Some(number), ..one }));
    }
    helpers.extend(COMMON.iter().flat_map(|file| cut(file)));
    let mut library = Library::new();
    for (position, helper) in helpers.into_iter().enumerate() {
        library.entry(helper.name).or_default().push(Helper { position, ..helper });
    }
    library
}

fn helper(name: &'static str, text: &str) -> Helper {
    let bare = format!("{text}\n");
    Helper { name, text: bare.clone(), bare, mentions: Vec::new(), position: 0, variant: None }
}

/// The items of one file. rustfmt has laid it out, so an item ends at a line that has no indentation
/// and ends in `}` or `;`.
fn cut(file: &'static str) -> Vec<Helper> {
    let mut helpers: Vec<Helper> = Vec::new();
    let mut known: Vec<&str> = IMPORTS.iter().map(|import| import.0).collect();
    let mut lines: Vec<&'static str> = Vec::new();
    for line in file.lines().take_while(|line| *line != "#[test]") {
        if line.starts_with("//!") || (line.is_empty() && lines.is_empty()) {
            continue;
        }
        lines.push(line);
        let is_short_item =
            matches!(lines[..], [.., head, _] if head.ends_with('=') && !head.starts_with(' '));
        let is_outermost = !line.starts_with([' ', '/']) || is_short_item;
        if !is_outermost || !line.ends_with(['}', ';']) {
            continue;
        }
        let code =
            || lines.iter().map(|line| line.trim_start()).filter(|line| !line.starts_with("//"));
        let is_opening = |line: &&str| line.starts_with(|c: char| c.is_ascii_lowercase());
        let opening = lines.iter().copied().find(is_opening).unwrap_or_default();
        if opening.starts_with("use ") {
            // The path's own modules are no items, though one may share an item's name.
            known.extend(code().flat_map(|line| words(line.rsplit("::").next().unwrap_or(line))));
        } else {
            if opening.starts_with("impl ") {
                helpers.last_mut().into_iter().for_each(|owner| owner.text.push('\n'));
            } else {
                let name = words(opening).find(|word| !KEYWORDS.contains(word)).unwrap_or_default();
                helpers.push(Helper {
                    text: String::new(),
                    bare: String::new(),
                    ..helper(name, "")
                });
                known.push(name);
            }
            if let Some(helper) = helpers.last_mut() {
                lines.iter().for_each(|line| helper.text.extend([line, "\n"]));
                code().for_each(|line| helper.bare.extend([line, "\n"]));
                // `fmt::Result` needs no import of `Result`.
                let pieces = code().flat_map(|line| line.split("fmt::Result"));
                helper.mentions.extend(pieces.flat_map(words));
            }
        }
        lines.clear();
    }
    known.sort_unstable();
    for helper in &mut helpers {
        helper.mentions.retain(|word| known.binary_search(word).is_ok());
        helper.mentions.sort_unstable();
        helper.mentions.dedup();
    }
    helpers
}

/// What can stand before an item's name.
const KEYWORDS: [&str; 8] = ["pub", "crate", "const", "static", "fn", "struct", "enum", "type"];

/// The identifiers and numbers in a line of code.
fn words(line: &'static str) -> impl Iterator<Item = &'static str> {
    let bytes = line.as_bytes();
    let mut at = 0;
    std::iter::from_fn(move || {
        let mut start = at;
        while at < bytes.len() {
            if !matches!(bytes[at], b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_') {
                if start < at {
                    break;
                }
                start = at + 1;
            }
            at += 1;
        }
        line.get(start..at).filter(|word| !word.is_empty())
    })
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
