//! What means less in a whole word than in a search: assertions at a pattern's edges, which see only
//! the word, and lazy repeats, which have no shorter match to prefer.

use std::ops::Range;

use regex_syntax::ast::Ast;
use regex_syntax::hir::LookSet;

use super::tree::{Node, Tree};
use super::{Regex, advice, parse};
use crate::gather::{Gather, PushAll};

/// Fragments can double a tree at each level, so a larger one is not walked.
const MOST_LEAVES: usize = 100_000;

/// What a pattern has of those.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Edges {
    /// The assertions that can come first.
    pub leading: LookSet,
    /// Those that can come last.
    pub trailing: LookSet,
    /// Whether some repeat is lazy.
    pub is_lazy: bool,
}

#[derive(Clone, Copy)]
enum Side {
    Front,
    Back,
}

impl Side {
    /// The parts of a concatenation, from this side inwards.
    fn inwards<T>(self, parts: &[T]) -> Vec<&T> {
        match self {
            Side::Front => parts.iter().collect_vec(),
            Side::Back => parts.iter().rev().collect_vec(),
        }
    }
}

impl Regex {
    #[doc(hidden)]
    pub fn edges(&self) -> Edges {
        let tree = self.tree();
        if tree.written > MOST_LEAVES {
            return Edges::default();
        }
        Edges {
            leading: looks_at(tree, Side::Front),
            trailing: looks_at(tree, Side::Back),
            is_lazy: is_lazy(tree),
        }
    }
}

fn looks_at(tree: &Tree, side: Side) -> LookSet {
    let mut looks = LookSet::empty();
    match &tree.node {
        _ if tree.looks.is_empty() => {}
        Node::Look(look) => looks.set_insert(*look),
        Node::Repeat(repeat) => looks = looks_at(&repeat.body, side),
        Node::Union(branches) => {
            branches.iter().for_each(|branch| looks.set_union(looks_at(branch, side)))
        }
        Node::Concat(parts) => {
            for part in side.inwards(parts) {
                looks.set_union(looks_at(part, side));
                if part.longest != Some(0) {
                    break;
                }
            }
        }
        Node::Chars(_) | Node::Bytes(_) | Node::Machine(_) | Node::Tag(_) => {}
    }
    looks
}

fn is_lazy(tree: &Tree) -> bool {
    match &tree.node {
        _ if tree.written == 0 => false,
        Node::Repeat(repeat) => {
            (!repeat.greedy && repeat.max != Some(repeat.min)) || is_lazy(&repeat.body)
        }
        Node::Concat(parts) | Node::Union(parts) => parts.iter().any(|part| is_lazy(part)),
        _ => false,
    }
}

/// A spec's pattern without the assertions at its edges, and with its repeats greedy.
pub fn without_edges(pattern: &str) -> Option<String> {
    let syntax = parse::syntax_of(pattern)?;
    let mut cuts = Vec::new();
    assertions_at(&syntax, Side::Front, &mut cuts);
    assertions_at(&syntax, Side::Back, &mut cuts);
    lazy_marks(&syntax, &mut cuts);
    let kept = pattern.char_indices().filter(|(at, _)| !cuts.iter().any(|cut| cut.contains(at)));
    Some(kept.map(|(_, character)| character).collect())
}

/// Adds the spans of the assertions on one side, and says whether the syntax holds nothing else.
fn assertions_at(syntax: &Ast, side: Side, spans: &mut Vec<Range<usize>>) -> bool {
    match syntax {
        Ast::Assertion(assertion) => {
            spans.push(advice::range(&assertion.span));
            true
        }
        Ast::Flags(_) | Ast::Empty(_) => true,
        Ast::Group(group) => assertions_at(&group.ast, side, spans),
        Ast::Concat(concat) => {
            side.inwards(&concat.asts).into_iter().all(|part| assertions_at(part, side, spans))
        }
        Ast::Alternation(union) => {
            union.asts.iter().for_each(|branch| _ = assertions_at(branch, side, spans));
            false
        }
        _ => false,
    }
}

/// Adds the span of each `?` that makes a repeat lazy.
fn lazy_marks(syntax: &Ast, spans: &mut Vec<Range<usize>>) {
    match syntax {
        Ast::Repetition(repeat) => {
            let end = repeat.span.end.offset;
            spans.push_all((!repeat.greedy).then(|| end - 1..end));
            lazy_marks(&repeat.ast, spans);
        }
        Ast::Group(group) => lazy_marks(&group.ast, spans),
        Ast::Concat(concat) => concat.asts.iter().for_each(|part| lazy_marks(part, spans)),
        Ast::Alternation(union) => union.asts.iter().for_each(|branch| lazy_marks(branch, spans)),
        _ => {}
    }
}
