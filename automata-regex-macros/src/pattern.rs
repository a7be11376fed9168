//! A pattern as `regex!` and `regex_set!` take it: a string literal, or `concat!` of several.

use automata_core::shorten;
use proc_macro::{Delimiter, Span, TokenStream, TokenTree};

use crate::fault::Fault;

const MAX_NESTING: usize = 64;
const REMEDY: &str = "the pattern is compiled by a macro, so write it in place: `regex!(r\"…\")`";

pub(crate) struct Pattern {
    pub(crate) text: String,
    /// That of its first literal.
    pub(crate) span: Span,
}

pub(crate) fn read(argument: TokenStream) -> Result<Pattern, Fault> {
    read_one(&visible_trees(argument), "write flags into it, as in `(?i)`")
}

fn read_one(trees: &[TokenTree], remedy_for_more: &str) -> Result<Pattern, Fault> {
    let mut pattern = None;
    let rest = add_piece(trees, &mut pattern, 0)?;
    let rest = without_comma(rest).unwrap_or(rest);
    if !rest.is_empty() {
        return Err(expected("nothing after the pattern", rest, remedy_for_more));
    }
    pattern.ok_or_else(|| expected("a pattern", &[], REMEDY))
}

/// The arguments of `regex_set!`.
pub(crate) fn read_list(arguments: TokenStream) -> Vec<Result<Pattern, Fault>> {
    let trees = visible_trees(arguments);
    let trees = match trees.split_last() {
        None => return Vec::new(),
        Some((last, others)) if is_sign(last, ',') => others,
        Some(_) => &trees,
    };
    trees
        .split(|tree| is_sign(tree, ','))
        .map(|one| read_one(one, "put a `,` between two patterns"))
        .collect()
}

/// Adds the literal or the `concat!` at the front of `trees`, and gives what follows it.
fn add_piece<'a>(
    trees: &'a [TokenTree],
    pattern: &mut Option<Pattern>,
    depth: usize,
) -> Result<&'a [TokenTree], Fault> {
    if let [name, bang, TokenTree::Group(pieces), rest @ ..] = trees
        && name.to_string() == "concat"
        && is_sign(bang, '!')
        && depth < MAX_NESTING
    {
        let pieces = visible_trees(pieces.stream());
        let mut unread = &pieces[..];
        while !unread.is_empty() {
            let after = add_piece(unread, pattern, depth + 1)?;
            unread = match without_comma(after) {
                Some(next) => next,
                None if after.is_empty() => after,
                None => return Err(expected("`,` or nothing more", after, "remove it")),
            };
        }
        return Ok(rest);
    }
    let (sign, unsigned) = match trees {
        [minus, rest @ ..] if is_sign(minus, '-') => ("-", rest),
        _ => ("", trees),
    };
    let unusable = || expected("a string literal", trees, REMEDY);
    let [TokenTree::Literal(literal), rest @ ..] = unsigned else { return Err(unusable()) };
    let text = match litrs::Literal::parse(literal.to_string()).map_err(|_| unusable())? {
        litrs::Literal::Integer(number) if depth > 0 => {
            format!("{sign}{}", number.value::<u128>().ok_or_else(unusable)?)
        }
        other if !sign.is_empty() || !other.suffix().is_empty() => return Err(unusable()),
        litrs::Literal::String(text) => text.value().to_owned(),
        litrs::Literal::Char(c) if depth > 0 => c.value().to_string(),
        litrs::Literal::ByteString(_) => {
            let remedy = "for bytes, write `bytes::regex!(r\"(?-u)…\")`";
            return Err(Fault::new(
                literal.span(),
                "a pattern is a string, even for bytes",
                remedy,
            ));
        }
        _ => return Err(unusable()),
    };
    pattern.get_or_insert(Pattern { text: String::new(), span: literal.span() }).text += &text;
    Ok(rest)
}

/// The trees, without the invisible groups that stand around a `macro_rules!` fragment.
fn visible_trees(stream: TokenStream) -> Vec<TokenTree> {
    let mut trees = Vec::new();
    for tree in stream {
        match tree {
            TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                trees.append(&mut visible_trees(group.stream()));
            }
            other => trees.push(other),
        }
    }
    trees
}

fn is_sign(tree: &TokenTree, wanted: char) -> bool {
    matches!(tree, TokenTree::Punct(sign) if sign.as_char() == wanted)
}

fn without_comma(trees: &[TokenTree]) -> Option<&[TokenTree]> {
    trees.split_first().filter(|(first, _)| is_sign(first, ',')).map(|(_, rest)| rest)
}

fn expected(wanted: &str, found: &[TokenTree], remedy: &str) -> Fault {
    let (span, found) = match found.first() {
        Some(tree) => (tree.span(), format!("`{}`", shorten(&tree.to_string()))),
        None => (Span::call_site(), "nothing".into()),
    };
    Fault::new(span, format!("expected {wanted}, found {found}"), remedy)
}
