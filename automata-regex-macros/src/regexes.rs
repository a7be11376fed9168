//! What `regexes!` expands to: a `static` or a `const` for each pattern, and nothing for a fragment.

use automata_core::runnable::Backend;
use automata_core::{Map, Regex};
use proc_macro::{Delimiter, Ident, Span, TokenStream, TokenTree};

use crate::expand::{Call, Purpose, USUAL_GROUPS, joined, tokens};
use crate::fault::Fault;
use crate::pattern::{self, Pattern, expected, is_sign};

const FORMS: &str =
    "write `let name = \"…\";` for a fragment, or `static NAME = \"…\";` for a `Regex`";

/// All that stands before a `;`.
struct Item<'a> {
    /// Each is a `#` and its brackets.
    attributes: &'a [TokenTree],
    /// All up to the `=`: the attributes, the visibility, the keyword and the name.
    head: &'a [TokenTree],
    is_fragment: bool,
    name: &'a Ident,
    pattern: Result<Pattern, Fault>,
}

pub(crate) fn regexes(input: TokenStream, backend: Backend) -> TokenStream {
    let (mut call, items) = Call::new(input, backend);
    call.fragments = Some(Map::default());
    let trees = pattern::visible_trees(items);
    let written = trees.split(|tree| is_sign(tree, ';')).filter(|trees| !trees.is_empty());
    let expand = |trees| match Item::read(trees) {
        Ok(item) if item.is_fragment => define_fragment(&mut call, item),
        Ok(item) => define_regex(&call, item),
        Err(fault) => fault.to_compile_error(),
    };
    written.map(expand).collect()
}

impl Item<'_> {
    fn read(trees: &[TokenTree]) -> Result<Item<'_>, Fault> {
        let attribute_count =
            trees.chunks_exact(2).take_while(|pair| is_sign(&pair[0], '#')).count();
        let (attributes, rest) = trees.split_at(2 * attribute_count);
        let rest = without_visibility(rest);
        let keyword = rest.first().map(ToString::to_string).unwrap_or_default();
        if !["let", "static", "const"].contains(&keyword.as_str()) {
            return Err(expected("`let`, `static` or `const`", rest, FORMS));
        }
        let [TokenTree::Ident(name), rest @ ..] = &rest[1..] else {
            return Err(expected("a name", &rest[1..], FORMS));
        };
        let head = &trees[..trees.len() - rest.len()];
        let pattern = match rest {
            [sign, pattern @ ..] if is_sign(sign, '=') => {
                pattern::read_one(pattern, "end each item with `;`")
            }
            _ => Err(expected("`=`", rest, "write no type, since that follows from the pattern")),
        };
        Ok(Item { attributes, head, is_fragment: keyword == "let", name, pattern })
    }
}

fn without_visibility(trees: &[TokenTree]) -> &[TokenTree] {
    match trees {
        [word, ..] if word.to_string() != "pub" => trees,
        [_, TokenTree::Group(scope), rest @ ..] if scope.delimiter() == Delimiter::Parenthesis => {
            rest
        }
        [_, rest @ ..] => rest,
        [] => trees,
    }
}

fn define_regex(call: &Call, item: Item<'_>) -> TokenStream {
    let span = item.pattern.as_ref().map_or_else(Fault::span, |pattern| pattern.span);
    let mut statements = TokenStream::new();
    let compiled = call.compile_or_report(item.pattern, Purpose::Alone, &mut statements);
    statements.extend(lost_group(&compiled.as_member.pattern, span));
    let room = compiled.group_count.max(USUAL_GROUPS);
    let declaration = joined([
        item.head.iter().cloned().collect(),
        tokens(":"),
        call.type_named(&format!("Regex<{room}>")),
    ]);
    let value = call.expression(statements, &compiled.items, call.value(compiled.group_count));
    joined([declaration, tokens("="), value, tokens(";")])
}

/// After a fault the empty pattern stands in, so that the fragment's uses raise no further errors.
fn define_fragment(call: &mut Call, item: Item<'_>) -> TokenStream {
    let name = item.name.to_string();
    let (regex, output) = fragment(call, item).unwrap_or_else(|fault| {
        (call.parse("").expect("the empty pattern parses"), fault.to_compile_error())
    });
    call.fragments.get_or_insert_default().entry(name).or_insert(regex);
    output
}

/// It gives the fragment's reminders and its warning too.
fn fragment(call: &Call, item: Item<'_>) -> Result<(Regex, TokenStream), Fault> {
    if call.fragments.as_ref().is_some_and(|known| known.contains_key(&item.name.to_string())) {
        return Err(Fault::new(
            item.name.span(),
            format!("the fragment `{}` is defined twice", item.name),
            "rename one",
        ));
    }
    let mut lends_groups = false;
    for attribute in item.attributes {
        let TokenTree::Group(inside) = attribute else { continue };
        match inside.stream().into_iter().next().map(|word| word.to_string()).as_deref() {
            Some("captures") => lends_groups = true,
            Some("doc") => {}
            _ => {
                return Err(Fault::new(
                    attribute.span(),
                    "a fragment takes no attribute but `captures`",
                    "remove it",
                ));
            }
        }
    }
    let pattern = item.pattern?;
    let regex =
        call.parse(&pattern.text).map_err(|error| Fault::of_refusal(&pattern, &error.into()))?;
    Ok(match regex.lending_groups().filter(|_| lends_groups) {
        Some(lender) => (
            lender,
            joined([pattern.reminders, lost_group(&regex, pattern.span).unwrap_or_default()]),
        ),
        None => (regex, pattern.reminders),
    })
}

fn lost_group(regex: &Regex, span: Span) -> Option<TokenStream> {
    let (message, remedy) = regex.lost_group()?.warning();
    Some(Fault::new(span, message, remedy).to_compile_warning())
}
