//! A pattern's tree. Fragments are shared, so doubling them at each level costs nothing here.

use std::sync::Arc;

use regex_syntax::hir::{Look, LookSet};

use super::single;
use crate::look::{Neighbor, holds};
use crate::{Dfa, Domain, SymbolSet};

#[derive(Debug)]
pub(super) enum Node {
    Chars(SymbolSet),
    Bytes(SymbolSet),
    Look(Look),
    Concat(Vec<Arc<Tree>>),
    /// The earlier branch is preferred.
    Union(Vec<Arc<Tree>>),
    Repeat {
        body: Arc<Tree>,
        min: u32,
        max: Option<u32>,
        greedy: bool,
    },
    Machine(Box<Dfa>),
}

/// A node with the facts that would otherwise need a walk through every use of a fragment.
#[derive(Debug)]
pub(super) struct Tree {
    pub(super) node: Node,
    pub(super) depth: usize,
    pub(super) can_be_empty: bool,
    pub(super) is_empty_inside_character: bool,
    pub(super) has_unicode_boundary: bool,
    pub(super) reads_raw_bytes: bool,
}

impl Tree {
    pub(super) fn new(node: Node) -> Arc<Tree> {
        let children = match &node {
            Node::Concat(children) | Node::Union(children) => &children[..],
            Node::Repeat { body, .. } => std::slice::from_ref(body),
            _ => &[],
        };
        let is_empty = |of_child: fn(&Arc<Tree>) -> bool, of_look: fn(Look) -> bool| match &node {
            Node::Chars(_) | Node::Bytes(_) => false,
            Node::Look(look) => of_look(*look),
            Node::Concat(parts) => parts.iter().all(of_child),
            Node::Union(branches) => branches.iter().any(of_child),
            Node::Repeat { body, min, .. } => *min == 0 || of_child(body),
            Node::Machine(dfa) => dfa.accepts(&[]),
        };
        let is_raw = |bytes: &SymbolSet| bytes.ranges().iter().any(|range| range.1 > 0x7F);
        Arc::new(Tree {
            depth: 1 + children.iter().map(|child| child.depth).max().unwrap_or(0),
            can_be_empty: is_empty(|child| child.can_be_empty, |_| true),
            is_empty_inside_character: is_empty(
                |child| child.is_empty_inside_character,
                |look| holds(look, Neighbor::Invalid, Neighbor::Invalid),
            ),
            has_unicode_boundary: match &node {
                Node::Look(look) => LookSet::singleton(*look).contains_word_unicode(),
                _ => children.iter().any(|child| child.has_unicode_boundary),
            },
            reads_raw_bytes: match &node {
                Node::Bytes(bytes) => is_raw(bytes),
                Node::Machine(dfa) => *dfa.domain() == Domain::Bytes && is_raw(&dfa.used_symbols()),
                _ => children.iter().any(|child| child.reads_raw_bytes),
            },
            node,
        })
    }

    pub(super) fn text(text: &str) -> Arc<Tree> {
        Tree::new(Node::Concat(text.chars().map(|c| Tree::new(Node::Chars(single(c)))).collect()))
    }

    pub(super) fn bytes(bytes: &[u8]) -> Arc<Tree> {
        Tree::new(Node::Concat(bytes.iter().map(|&b| Tree::new(Node::Bytes(single(b)))).collect()))
    }
}
