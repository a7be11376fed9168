//! A pattern as `regex!` and `regex_set!` take it: a string literal, or a call of one of the standard
//! macros that give one. No macro sees another's result, so those are worked out here.

use automata_core::shorten;
use proc_macro::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};

use crate::expand::{joined, tokens};
use crate::fault::Fault;

const MAX_NESTING: usize = 64;
const REMEDY: &str = "the pattern is compiled by a macro, so write it in place, or share it as a `let` in `regexes!`";

pub(crate) struct Pattern {
    pub(crate) text: String,
    /// That of its first literal.
    pub(crate) span: Span,
    /// Items that have rustc read the same files and variables, and so build again when those change.
    pub(crate) reminders: TokenStream,
}

impl Pattern {
    pub(crate) fn empty(span: Span) -> Pattern {
        Pattern { text: String::new(), span, reminders: TokenStream::new() }
    }
}

pub(crate) fn read(argument: TokenStream) -> Result<Pattern, Fault> {
    read_one(&visible_trees(argument), "write flags into it, as in `(?i)`")
}

pub(crate) fn read_one(trees: &[TokenTree], remedy_for_more: &str) -> Result<Pattern, Fault> {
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
    // `RegexSet::new` took an array, and its brackets may stay.
    let unreferenced =
        if trees.first().is_some_and(|first| is_sign(first, '&')) { &trees[1..] } else { &trees };
    if let [TokenTree::Group(array)] = unreferenced
        && array.delimiter() == Delimiter::Bracket
    {
        return read_list(array.stream());
    }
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

/// Adds the literal or the call at the front of `trees`, and gives what follows it.
fn add_piece<'a>(
    trees: &'a [TokenTree],
    pattern: &mut Option<Pattern>,
    depth: usize,
) -> Result<&'a [TokenTree], Fault> {
    if let [TokenTree::Ident(name), bang, TokenTree::Group(arguments), rest @ ..] =
        without_standard_path(trees)
        && is_sign(bang, '!')
        && depth < MAX_NESTING
    {
        let call = &trees[..trees.len() - rest.len()];
        add_call(call, name, arguments, pattern, depth + 1)?;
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
            let remedy = "for bytes, take this macro from `bytes::`, and write `r\"(?-u)…\"`";
            return Err(Fault::new(
                literal.span(),
                "a pattern is a string, even for bytes",
                remedy,
            ));
        }
        _ => return Err(unusable()),
    };
    pattern.get_or_insert(Pattern::empty(literal.span())).text += &text;
    Ok(rest)
}

fn add_call(
    call: &[TokenTree],
    name: &Ident,
    arguments: &Group,
    pattern: &mut Option<Pattern>,
    depth: usize,
) -> Result<(), Fault> {
    let trees = visible_trees(arguments.stream());
    let first_argument = || {
        let mut argument = None;
        add_piece(&trees, &mut argument, depth)?;
        argument
            .map(|argument| argument.text)
            .ok_or_else(|| expected("a string literal", &trees, REMEDY))
    };
    let text = match name.to_string().as_str() {
        "concat" => return add_pieces(&trees, pattern, depth),
        "stringify" => arguments.stream().to_string(),
        "include_str" => read_file(&first_argument()?, name.span())?,
        "env" => read_variable(&first_argument()?, name.span())?,
        other => {
            let message = format!(
                "`{}!` cannot be part of a pattern, since one macro cannot run another",
                shorten(other)
            );
            return Err(Fault::new(name.span(), message, REMEDY));
        }
    };
    let pattern = pattern.get_or_insert(Pattern::empty(name.span()));
    pattern.text += &text;
    // The type holds rustc to the length of what has been read here.
    let declaration = tokens(&format!("const _: [(); {}] =", text.len()));
    let length = joined([tokens("();"), call.iter().cloned().collect(), tokens(".len()")]);
    let array = TokenTree::from(Group::new(Delimiter::Bracket, length));
    pattern.reminders.extend([declaration, array.into(), tokens(";")]);
    Ok(())
}

/// The arguments of `concat!`.
fn add_pieces(
    mut unread: &[TokenTree],
    pattern: &mut Option<Pattern>,
    depth: usize,
) -> Result<(), Fault> {
    while !unread.is_empty() {
        let after = add_piece(unread, pattern, depth)?;
        unread = match without_comma(after) {
            Some(next) => next,
            None if after.is_empty() => after,
            None => return Err(expected("`,` or nothing more", after, "remove it")),
        };
    }
    Ok(())
}

/// The path is relative to the source file in which the call stands.
fn read_file(path: &str, call: Span) -> Result<String, Fault> {
    let path = call.local_file().unwrap_or_default().with_file_name("").join(path);
    std::fs::read_to_string(&path).map_err(|error| {
        let message = format!("cannot read `{}`: {error}", path.display());
        Fault::new(call, message, "name a file of UTF-8 text, by its path from this source file")
    })
}

fn read_variable(name: &str, call: Span) -> Result<String, Fault> {
    std::env::var(name).map_err(|error| {
        let message = format!("cannot read `{}`: {error}", shorten(name));
        Fault::new(
            call,
            message,
            "set it for the build, or have `build.rs` print `cargo::rustc-env=NAME=value`",
        )
    })
}

/// What follows `std::` or `core::`, or else all.
fn without_standard_path(trees: &[TokenTree]) -> &[TokenTree] {
    fn past_colons(trees: &[TokenTree]) -> Option<&[TokenTree]> {
        let (colons, rest) = trees.split_at_checked(2)?;
        colons.iter().all(|colon| is_sign(colon, ':')).then_some(rest)
    }
    match past_colons(trees).unwrap_or(trees) {
        [library, rest @ ..] if ["std", "core"].contains(&&*library.to_string()) => {
            past_colons(rest).unwrap_or(trees)
        }
        _ => trees,
    }
}

/// The trees, without the invisible groups that stand around a `macro_rules!` fragment.
pub(crate) fn visible_trees(stream: TokenStream) -> Vec<TokenTree> {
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

pub(crate) fn is_sign(tree: &TokenTree, wanted: char) -> bool {
    matches!(tree, TokenTree::Punct(sign) if sign.as_char() == wanted)
}

fn without_comma(trees: &[TokenTree]) -> Option<&[TokenTree]> {
    trees.split_first().filter(|(first, _)| is_sign(first, ',')).map(|(_, rest)| rest)
}

pub(crate) fn expected(wanted: &str, found: &[TokenTree], remedy: &str) -> Fault {
    let (span, found) = match found.first() {
        Some(tree) => (tree.span(), format!("`{}`", shorten(&tree.to_string()))),
        None => (Span::call_site(), "nothing".into()),
    };
    Fault::new(span, format!("expected {wanted}, found {found}"), remedy)
}
