//! From a pattern's text to its tree, by way of regex-syntax.
//!
//! regex-syntax does not know `(?&name)`. Each one is disguised as a capture group of the same
//! length, which keeps every span true, and that group is then swapped for the fragment.

use std::ops::Range;
use std::sync::Arc;

use regex_syntax::ast::{self, Ast};
use regex_syntax::hir::translate::TranslatorBuilder;
use regex_syntax::hir::{Class, Hir, HirKind};

use super::survey::Survey;
use super::tree::{Node, Repeat, Tree};
use super::{MAX_NESTING, Regex, advice};
use crate::hash::Map;
use crate::symbols::class::symbols_of;
use crate::{Error, Limit};

pub(super) fn parse(
    pattern: &str,
    over_bytes: bool,
    fragment: &mut dyn FnMut(&str) -> Option<Regex>,
) -> Result<Regex, Error> {
    let mut references = find_references(pattern);
    let mut syntax = parse_disguised(pattern, &references)?;
    let mut survey = Survey::of(&syntax, pattern)?;
    // What looks like a reference in a class, in a comment or after a backslash is plain text.
    if references.iter().any(|span| !survey.groups.contains_key(&span.start)) {
        references.retain(|span| survey.groups.contains_key(&span.start));
        syntax = parse_disguised(pattern, &references)?;
        survey = Survey::of(&syntax, pattern)?;
    }

    let mut fragments = Map::default();
    let mut has_byte_fragment = false;
    for span in references {
        let Some(found) = fragment(&pattern[span.start + "(?&".len()..span.end - 1]) else {
            let remedy = "define it earlier, as in `let name = \"…\";`";
            return Err(Error::syntax(span, "no fragment has this name", remedy));
        };
        has_byte_fragment |= found.over_bytes;
        fragments.extend(survey.groups.get(&span.start).map(|&group| (group, found.tree)));
    }

    let mut translator = TranslatorBuilder::new().unicode(!over_bytes).utf8(!over_bytes).build();
    let hir =
        translator.translate(pattern, &syntax).map_err(|error| advice::for_meaning(&error))?;
    let tree = convert(&hir, &fragments);
    if tree.depth > MAX_NESTING + 2 {
        return Err(Error::TooLarge(Limit::Nesting(MAX_NESTING)));
    }
    Ok(Regex { tree, over_bytes: over_bytes || has_byte_fragment })
}

fn find_references(pattern: &str) -> Vec<Range<usize>> {
    let reference_at = |(start, opening): (usize, &str)| {
        let rest = &pattern[start + opening.len()..];
        let length = rest.find(|c: char| !c.is_alphanumeric() && c != '_')?;
        (length > 0 && rest[length..].starts_with(')'))
            .then(|| start..start + opening.len() + length + 1)
    };
    pattern.match_indices("(?&").filter_map(reference_at).collect()
}

fn parse_disguised(pattern: &str, references: &[Range<usize>]) -> Result<Ast, Error> {
    let mut disguised = pattern.to_owned();
    for span in references {
        disguised.replace_range(span.start + 1..span.start + 3, "__");
    }
    let mut parser = ast::parse::ParserBuilder::new().nest_limit(MAX_NESTING as u32).build();
    parser.parse(&disguised).map_err(|error| advice::for_syntax(&error))
}

fn convert(hir: &Hir, fragments: &Map<u32, Arc<Tree>>) -> Arc<Tree> {
    let convert_all = |parts: &[Hir]| parts.iter().map(|part| convert(part, fragments)).collect();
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
