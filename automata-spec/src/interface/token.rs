//! One flat list of tokens for macros and files alike, so that no nesting can exhaust the stack.

use automata_core::gather::Gather;
use proc_macro2::{Delimiter, Group, Spacing, TokenStream, TokenTree};

use crate::diagnostic::Place;

#[derive(Clone)]
pub struct Name {
    /// Without any `r#`.
    pub text: String,
    pub place: Place,
}

#[derive(Clone)]
pub struct Token {
    pub kind: Kind,
    /// As written, so a raw identifier keeps its `r#`.
    pub text: String,
    pub place: Place,
}

#[derive(Clone)]
pub enum Kind {
    Leaf(TokenTree),
    Open(Delimiter),
    Close,
}

impl Token {
    /// Another token at this one's place.
    pub fn replaced_by(&self, tree: TokenTree) -> Token {
        Token { text: tree.to_string(), kind: Kind::Leaf(tree), place: self.place.clone() }
    }

    /// Whether this is a sign that the next one touches, as the first `=` of `==` is.
    pub fn is_joint(&self) -> bool {
        matches!(&self.kind, Kind::Leaf(TokenTree::Punct(sign)) if sign.spacing() == Spacing::Joint)
    }
}

pub const BRACKETS: [(Delimiter, char, char); 3] = [
    (Delimiter::Parenthesis, '(', ')'),
    (Delimiter::Bracket, '[', ']'),
    (Delimiter::Brace, '{', '}'),
];

pub fn flatten(stream: TokenStream) -> Vec<Token> {
    let mut tokens = Vec::new();
    // The trees that remain of each open group, and the bracket that will close it.
    let mut open = vec![(stream.into_iter(), None)];
    while let Some((trees, _)) = open.last_mut() {
        let (kind, text, span) = match trees.next() {
            Some(TokenTree::Group(group)) => {
                let bracket = BRACKETS.iter().find(|bracket| bracket.0 == delimiter(&group));
                let closing = bracket.map(|&(_, _, closing)| (closing, group.span_close()));
                open.push((group.stream().into_iter(), closing));
                let Some(&(delimiter, opening, _)) = bracket else { continue };
                (Kind::Open(delimiter), opening.to_string(), group.span_open())
            }
            Some(leaf) => (Kind::Leaf(leaf.clone()), leaf.to_string(), leaf.span()),
            None => match open.pop() {
                Some((_, Some((closing, span)))) => (Kind::Close, closing.to_string(), span),
                _ => continue,
            },
        };
        tokens.push(Token { kind, text, place: Place::Macro(span, tokens.len()) });
    }
    tokens
}

/// The invisible group around a `macro_rules!` fragment counts as parentheses if it holds an
/// operator, and otherwise leaves no token.
fn delimiter(group: &Group) -> Delimiter {
    match group.delimiter() {
        Delimiter::None if holds_operator(group) => Delimiter::Parenthesis,
        other => other,
    }
}

fn holds_operator(group: &Group) -> bool {
    let trees: Vec<TokenTree> = group.stream().into_iter().collect_vec();
    let is_sign = |tree: &TokenTree, signs: &str| matches!(tree, TokenTree::Punct(sign) if signs.contains(sign.as_char()));
    let is_statement = matches!(trees.first(), Some(TokenTree::Ident(word)) if word == "let");
    // Angle brackets compare, unless they hold a type's parameters.
    let is_type = trees.last().is_some_and(|last| is_sign(last, ">"));
    let is_operator = |pair: &[TokenTree]| {
        is_sign(&pair[1], "|^&-+*/%<>") || (is_sign(&pair[0], "=!") && is_sign(&pair[1], "="))
    };
    !is_statement && !is_type && trees.windows(2).any(is_operator)
}

/// Balanced tokens as a stream again, to be passed through to the generated code.
pub fn to_stream(tokens: &[Token]) -> TokenStream {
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

/// Reads a literal as rustc does, to which the end of a line is always a line feed.
pub(crate) fn read_literal(text: &str) -> Option<litrs::Literal<String>> {
    litrs::Literal::parse(text.replace("\r\n", "\n")).ok()
}
