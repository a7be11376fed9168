//! From a pattern's text to its tree, by way of regex-syntax.
//!
//! regex-syntax does not know `(?&name)`. Each one is disguised as a capture group of the same
//! length, which keeps every span true, and that group is then swapped for the fragment.

use std::ops::Range;
use std::sync::Arc;

use regex_syntax::ast::{self, Ast};
use regex_syntax::hir::translate::TranslatorBuilder;
use regex_syntax::hir::{Class, Hir, HirKind};

use super::splice::{Lender, splice};
use super::survey::Survey;
use super::tree::{Node, Repeat, Tree};
use super::{MAX_NESTING, Regex, advice};
use crate::gather::Gather;
use crate::hash::Map;
use crate::symbols::class::symbols_of;
use crate::{Error, Limit};

/// What a pattern's text came to. Groups are known here by regex-syntax's indices, in which the
/// fragments count.
#[derive(Clone, Debug)]
pub(super) struct Parsed {
    pub(super) hir: Hir,
    pub(super) fragments: Map<u32, Arc<Tree>>,
    pub(super) names: Vec<(u32, String)>,
    pub(super) last_index: u32,
    /// Whether, as a fragment, it brings its named groups.
    pub(super) lends_groups: bool,
    pub(super) lost_groups: Vec<LostGroup>,
}

/// A named group of a fragment that does not bring it.
#[derive(Clone, Debug)]
pub struct LostGroup {
    fragment: String,
    pub(super) group: String,
}

impl LostGroup {
    /// The message and the remedy of a warning.
    pub fn warning(&self) -> (String, String) {
        let LostGroup { fragment, group } = self;
        let message = format!("the group `{group}` of the fragment `{fragment}` is not captured");
        (
            message,
            format!(
                "to keep it, define `{fragment}` by `#[captures] let`; otherwise remove the group's name"
            ),
        )
    }
}

/// The flags that a pattern starts with.
#[derive(Clone, Copy)]
pub(super) struct Flags {
    pub(super) is_unicode: bool,
    /// Whether it may match invalid UTF-8.
    pub(super) over_bytes: bool,
    /// Whether the remedies of its errors may speak of a spec's features.
    pub(super) is_in_spec: bool,
}

/// What each fragment's name stands for.
pub type Fragments<'a> = &'a mut dyn FnMut(&str) -> Option<Regex>;

pub(super) fn parse(
    pattern: &str,
    Flags { is_unicode, over_bytes, is_in_spec }: Flags,
    mut fragment: Option<Fragments<'_>>,
) -> Result<Regex, Error> {
    let mut references = if fragment.is_some() { find_references(pattern) } else { Vec::new() };
    let mut syntax = parse_disguised(pattern, &references, is_in_spec)?;
    let mut survey = Survey::of(&syntax, pattern)?;
    // What looks like a reference in a class, in a comment or after a backslash is plain text.
    if references.iter().any(|span| !survey.groups.contains_key(&span.start)) {
        // But one who has built a class by `format!` means the fragment.
        let is_in_class = |span: &&Range<usize>| {
            let line = pattern[..span.start].rsplit('\n').next().unwrap_or_default();
            !survey.groups.contains_key(&span.start)
                && !line.ends_with('\\')
                && !line.contains(" #")
        };
        for span in references.iter().filter(|_| !is_in_spec).filter(is_in_class) {
            if fragment.as_mut().and_then(|lookup| lookup(name_in(pattern, span))).is_some() {
                let remedy = "make the fragment a whole class, and join the two by `|`";
                return Err(Error::syntax(
                    span.clone(),
                    "a fragment cannot stand in a class",
                    remedy,
                ));
            }
        }
        references.retain(|span| survey.groups.contains_key(&span.start));
        syntax = parse_disguised(pattern, &references, is_in_spec)?;
        survey = Survey::of(&syntax, pattern)?;
    }

    let mut fragments = Map::default();
    let (mut lenders, mut lost_groups) = (Map::default(), Vec::new());
    let mut has_byte_fragment = false;
    for span in references {
        let name = name_in(pattern, &span);
        let Some(found) = fragment.as_mut().and_then(|lookup| lookup(name)) else {
            let remedy = "define it earlier, as in `let name = \"…\";`";
            return Err(Error::syntax(span, "no fragment has this name", remedy));
        };
        has_byte_fragment |= found.over_bytes;
        let Some(&disguise) = survey.groups.get(&span.start) else { continue };
        fragments.insert(disguise, found.tree);
        let Some(parsed) = found.parsed.filter(|parsed| !parsed.names.is_empty()) else { continue };
        if parsed.lends_groups {
            lenders.insert(disguise, Lender { parsed, span });
        } else {
            let lost = |(_, group): &(u32, String)| LostGroup {
                fragment: name.into(),
                group: group.clone(),
            };
            lost_groups.extend(parsed.names.iter().map(lost));
        }
    }

    let mut translator = TranslatorBuilder::new().unicode(is_unicode).utf8(!over_bytes).build();
    let hir = translator
        .translate(pattern, &syntax)
        .map_err(|error| advice::for_meaning(&error, is_in_spec))?;
    let (names, last_index) = (survey.names, survey.last_index);
    let mut parsed = Parsed { fragments, names, last_index, lost_groups, ..Parsed::of(hir) };
    if !lenders.is_empty() {
        parsed = splice(parsed, &lenders)?;
    }
    let tree = parsed.tree_of(&parsed.hir);
    if tree.depth > MAX_NESTING + 2 {
        return Err(Error::TooLarge(Limit::Nesting(MAX_NESTING)));
    }
    Ok(Regex { tree, over_bytes: over_bytes || has_byte_fragment, parsed: Some(Arc::new(parsed)) })
}

impl Parsed {
    /// It knows of no group yet.
    pub(super) fn of(hir: Hir) -> Parsed {
        Parsed {
            hir,
            fragments: Map::default(),
            names: Vec::new(),
            last_index: 0,
            lends_groups: false,
            lost_groups: Vec::new(),
        }
    }

    /// The tree of a part of the pattern, in which groups only group.
    pub(super) fn tree_of(&self, hir: &Hir) -> Arc<Tree> {
        convert(hir, &self.fragments)
    }

    pub(super) fn is_fragment(&self, index: u32) -> bool {
        self.fragments.contains_key(&index)
    }

    /// The number by which users know a group.
    pub(super) fn number_of(&self, index: u32) -> usize {
        index as usize - self.fragments.keys().filter(|&&fragment| fragment < index).count()
    }

    /// The whole match counts as one.
    pub(super) fn group_count(&self) -> usize {
        1 + self.last_index as usize - self.fragments.len()
    }
}

fn find_references(pattern: &str) -> Vec<Range<usize>> {
    let reference_at = |(start, opening): (usize, &str)| {
        let rest = &pattern[start + opening.len()..];
        let length = rest.find(|c: char| !c.is_alphanumeric() && c != '_')?;
        (length > 0 && rest[length..].starts_with(')'))
            .then(|| start..start + opening.len() + length + 1)
    };
    pattern.match_indices("(?&").filter_map(reference_at).collect_vec()
}

fn name_in<'a>(pattern: &'a str, reference: &Range<usize>) -> &'a str {
    &pattern[reference.start + "(?&".len()..reference.end - 1]
}

/// The syntax of a spec's pattern, in which each fragment is a group.
pub(super) fn syntax_of(pattern: &str) -> Option<Ast> {
    parse_disguised(pattern, &find_references(pattern), true).ok()
}

fn parse_disguised(
    pattern: &str,
    references: &[Range<usize>],
    is_in_spec: bool,
) -> Result<Ast, Error> {
    let mut disguised = pattern.to_owned();
    for span in references {
        disguised.replace_range(span.start + 1..span.start + 3, "__");
    }
    let mut parser = ast::parse::ParserBuilder::new().nest_limit(MAX_NESTING as u32).build();
    parser.parse(&disguised).map_err(|error| advice::for_syntax(&error, is_in_spec))
}

fn convert(hir: &Hir, fragments: &Map<u32, Arc<Tree>>) -> Arc<Tree> {
    let convert_all =
        |parts: &[Hir]| parts.iter().map(|part| convert(part, fragments)).collect_vec();
    Tree::new(match hir.kind() {
        HirKind::Empty => Node::Concat(Vec::new()),
        HirKind::Literal(literal) => {
            return str::from_utf8(&literal.0).map_or_else(|_| Tree::bytes(&literal.0), Tree::text);
        }
        HirKind::Class(class @ Class::Unicode(_)) => Node::Chars(symbols_of(class)),
        HirKind::Class(class @ Class::Bytes(_)) => Node::Bytes(symbols_of(class)),
        HirKind::Look(look) => Node::Look(*look),
        HirKind::Repetition(repeat) => Node::Repeat(Repeat {
            body: convert(&repeat.sub, fragments),
            min: repeat.min,
            max: repeat.max,
            greedy: repeat.greedy,
        }),
        HirKind::Capture(group) => {
            return fragments
                .get(&group.index)
                .cloned()
                .unwrap_or_else(|| convert(&group.sub, fragments));
        }
        HirKind::Concat(parts) => Node::Concat(convert_all(parts)),
        HirKind::Alternation(branches) => Node::Union(convert_all(branches)),
    })
}
