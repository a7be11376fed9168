//! One flat list of tokens for macros and files alike, so that no nesting can exhaust the stack.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

use crate::diagnostic::Place;

#[derive(Clone)]
pub(crate) struct Token {
    pub(crate) kind: Kind,
    /// As written, so a raw identifier keeps its `r#`.
    pub(crate) text: String,
    pub(crate) place: Place,
}

#[derive(Clone)]
pub(crate) enum Kind {
    Leaf(TokenTree),
    Open(Delimiter),
    Close,
}

pub(crate) const BRACKETS: [(Delimiter, char, char); 3] = [
    (Delimiter::Parenthesis, '(', ')'),
    (Delimiter::Bracket, '[', ']'),
    (Delimiter::Brace, '{', '}'),
];

pub(crate) fn flatten(stream: TokenStream) -> Vec<Token> {
    let mut tokens = Vec::new();
    let mut open = vec![(stream.into_iter(), None)];
    while let Some((trees, _)) = open.last_mut() {
        match trees.next() {
            Some(TokenTree::Group(group)) => {
                let bracket = BRACKETS.iter().find(|bracket| bracket.0 == delimiter(&group));
                let token = |kind, text: char, span| Token {
                    kind,
                    text: text.into(),
                    place: Place::Macro(span),
                };
                tokens.extend(bracket.map(|b| token(Kind::Open(b.0), b.1, group.span_open())));
                open.push((
                    group.stream().into_iter(),
                    bracket.map(|b| token(Kind::Close, b.2, group.span_close())),
                ));
            }
            Some(leaf) => tokens.push(Token {
                text: leaf.to_string(),
                place: Place::Macro(leaf.span()),
                kind: Kind::Leaf(leaf),
            }),
            None => tokens.extend(open.pop().and_then(|(_, closing)| closing)),
        }
    }
    tokens
}

/// The invisible group around a `macro_rules!` fragment counts as parentheses if it holds an
/// operator, and otherwise leaves no token.
fn delimiter(group: &Group) -> Delimiter {
    let is_operator =
        |tree| matches!(tree, TokenTree::Punct(sign) if "|^&-".contains(sign.as_char()));
    match group.delimiter() {
        Delimiter::None if group.stream().into_iter().skip(1).any(is_operator) => {
            Delimiter::Parenthesis
        }
        other => other,
    }
}

/// Balanced tokens as a stream again, to be passed through to the generated code.
pub(crate) fn to_stream(tokens: &[Token]) -> TokenStream {
    let mut current = Vec::new();
    let mut outer = Vec::new();
    for token in tokens {
        match &token.kind {
            Kind::Leaf(tree) => current.push(tree.clone()),
            Kind::Open(delimiter) => {
                outer.push((*delimiter, token.place.span(), std::mem::take(&mut current)))
            }
            Kind::Close => {
                let Some((delimiter, span, around)) = outer.pop() else { continue };
                let mut group = Group::new(
                    delimiter,
                    std::mem::replace(&mut current, around).into_iter().collect(),
                );
                group.set_span(span);
                current.push(group.into());
            }
        }
    }
    current.into_iter().collect()
}
