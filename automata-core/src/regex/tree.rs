//! A pattern's tree. Fragments are shared, so doubling them at each level costs nothing here.

use std::sync::Arc;

use regex_syntax::hir::{Look, LookSet};

use crate::gather::Gather;
use crate::look::{Neighbor, holds};
use crate::{Dfa, Domain, Symbol, SymbolSet, TagId};

/// One operator of a pattern, or one leaf.
#[derive(Debug)]
pub enum Node {
    /// One character of a set.
    Chars(SymbolSet),
    /// One byte of a set.
    Bytes(SymbolSet),
    /// An anchor or a word boundary.
    Look(Look),
    /// One after another.
    Concat(Vec<Arc<Tree>>),
    /// The earlier branch is preferred.
    Union(Vec<Arc<Tree>>),
    /// A part that is repeated.
    Repeat(Repeat),
    /// The words of a machine, of which the longest is preferred.
    Machine(Box<Dfa>),
    /// Matches the empty word, and notes the position. Only a program does more than pass it.
    Tag(TagId),
}

/// `body{min,max}`, with no `max` if it is open-ended.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct Repeat {
    pub body: Arc<Tree>,
    pub min: u32,
    pub max: Option<u32>,
    pub greedy: bool,
}

/// A node with the facts that would otherwise need a walk through every use of a fragment.
#[derive(Debug)]
pub struct Tree {
    /// The operator at its root.
    pub node: Node,
    /// No match has fewer bytes.
    pub shortest: usize,
    /// No match has more bytes.
    pub longest: Option<usize>,
    /// No match has more characters, or bytes that are part of none.
    pub most_symbols: Option<usize>,
    /// The number of leaves.
    pub written: usize,
    /// The number of leaves once counted repeats are written out, which is about the NFA's size.
    pub expanded: usize,
    /// Whether every match starts at the haystack's start.
    pub starts_at_edge: bool,
    /// Whether every match ends at the haystack's end.
    pub ends_at_edge: bool,
    /// The assertions in it.
    pub looks: LookSet,
    /// How deep repeats of more than once lie in each other.
    pub repeat_depth: usize,
    /// The most optional copies of any counted repeat: 190 for `.{10,200}`.
    pub widest_gap: u32,
    pub(crate) depth: usize,
    pub(crate) has_tags: bool,
    pub(crate) is_empty_inside_character: bool,
    pub(crate) reads_raw_bytes: bool,
}

impl Tree {
    /// Works out the facts of `node` from those of its children.
    pub fn new(node: Node) -> Arc<Tree> {
        let mut tree = Tree {
            node: Node::Concat(Vec::new()),
            shortest: 0,
            longest: Some(0),
            most_symbols: Some(0),
            written: 0,
            expanded: 0,
            starts_at_edge: false,
            ends_at_edge: false,
            looks: LookSet::empty(),
            repeat_depth: 0,
            widest_gap: 0,
            depth: 1,
            has_tags: matches!(node, Node::Tag(_)),
            is_empty_inside_character: false,
            reads_raw_bytes: false,
        };
        match &node {
            Node::Chars(set) => tree.describe_leaf(set, utf8_length),
            Node::Bytes(set) => {
                tree.describe_leaf(set, |_| 1);
                tree.reads_raw_bytes = is_raw(set);
            }
            Node::Look(look) => {
                tree.starts_at_edge = *look == Look::Start;
                tree.ends_at_edge = *look == Look::End;
                tree.looks = LookSet::singleton(*look);
                tree.is_empty_inside_character = holds(*look, Neighbor::Invalid, Neighbor::Invalid);
            }
            Node::Concat(parts) => tree.describe_concat(parts),
            Node::Union(branches) => tree.describe_union(branches),
            Node::Repeat(repeat) => tree.describe_repeat(repeat),
            Node::Machine(dfa) => tree.describe_machine(dfa),
            Node::Tag(_) => tree.is_empty_inside_character = true,
        }
        Arc::new(Tree { node, ..tree })
    }

    fn describe_leaf(&mut self, set: &SymbolSet, length: fn(Symbol) -> usize) {
        self.shortest = length(set.first().unwrap_or(0));
        self.longest = Some(length(set.ranges().last().map_or(0, |range| range.1)));
        self.most_symbols = Some(1);
        self.written = 1;
        self.expanded = 1;
    }

    /// Takes on the facts that hold of a node if they hold of any child.
    fn absorb(&mut self, child: &Tree) {
        self.written = self.written.saturating_add(child.written);
        self.expanded = self.expanded.saturating_add(child.expanded);
        self.looks = self.looks.union(child.looks);
        self.repeat_depth = self.repeat_depth.max(child.repeat_depth);
        self.widest_gap = self.widest_gap.max(child.widest_gap);
        self.depth = self.depth.max(child.depth + 1);
        self.has_tags |= child.has_tags;
        self.reads_raw_bytes |= child.reads_raw_bytes;
    }

    fn describe_concat(&mut self, parts: &[Arc<Tree>]) {
        self.is_empty_inside_character = true;
        for part in parts {
            self.absorb(part);
            self.shortest = self.shortest.saturating_add(part.shortest);
            self.longest = self.longest.zip(part.longest).and_then(|(a, b)| a.checked_add(b));
            self.most_symbols =
                self.most_symbols.zip(part.most_symbols).and_then(|(a, b)| a.checked_add(b));
            // Whatever stands outside an anchor can only be empty.
            self.starts_at_edge |= part.starts_at_edge;
            self.ends_at_edge |= part.ends_at_edge;
            self.is_empty_inside_character &= part.is_empty_inside_character;
        }
    }

    fn describe_union(&mut self, branches: &[Arc<Tree>]) {
        self.shortest = branches.iter().map(|branch| branch.shortest).min().unwrap_or(1);
        self.longest = Some(self.shortest);
        self.starts_at_edge = true;
        self.ends_at_edge = true;
        for branch in branches {
            self.absorb(branch);
            self.longest = self.longest.zip(branch.longest).map(|(a, b)| a.max(b));
            self.most_symbols = self.most_symbols.zip(branch.most_symbols).map(|(a, b)| a.max(b));
            self.starts_at_edge &= branch.starts_at_edge;
            self.ends_at_edge &= branch.ends_at_edge;
            self.is_empty_inside_character |= branch.is_empty_inside_character;
        }
    }

    fn describe_repeat(&mut self, &Repeat { ref body, min, max, .. }: &Repeat) {
        self.absorb(body);
        self.shortest = body.shortest.saturating_mul(min as usize);
        let repeated = |each: Option<usize>| each?.checked_mul(max? as usize);
        self.longest = repeated(body.longest);
        self.most_symbols = repeated(body.most_symbols);
        self.expanded = body.expanded.saturating_mul(max.unwrap_or(min.max(1)) as usize);
        self.starts_at_edge = min > 0 && body.starts_at_edge;
        self.ends_at_edge = min > 0 && body.ends_at_edge;
        self.repeat_depth += usize::from(max.is_none_or(|max| max > 1));
        self.widest_gap = self.widest_gap.max(max.map_or(0, |max| max - min));
        self.is_empty_inside_character = min == 0 || body.is_empty_inside_character;
    }

    fn describe_machine(&mut self, dfa: &Dfa) {
        self.shortest = dfa.shortest_word().map_or(1, |word| word.len());
        self.longest = None;
        self.most_symbols = None;
        self.written = dfa.state_count();
        self.expanded = dfa.state_count();
        self.repeat_depth = 1;
        self.is_empty_inside_character = self.shortest == 0;
        self.reads_raw_bytes = *dfa.domain() == Domain::Bytes && is_raw(&dfa.used_symbols());
    }

    /// Whether a match can be empty, if its assertions hold.
    pub fn can_be_empty(&self) -> bool {
        self.shortest == 0
    }

    /// Its parts in a row, which may be just itself.
    pub fn parts(self: &Arc<Tree>) -> &[Arc<Tree>] {
        if let Node::Concat(parts) = &self.node { parts } else { std::slice::from_ref(self) }
    }

    /// Among those, the alternation with the most branches: its place, and the branches.
    pub fn main_alternation(self: &Arc<Tree>) -> Option<(usize, &[Arc<Tree>])> {
        let mut widest: Option<(usize, &[Arc<Tree>])> = None;
        for (place, part) in self.parts().iter().enumerate() {
            if let Node::Union(branches) = &part.node
                && widest.is_none_or(|widest| branches.len() > widest.1.len())
            {
                widest = Some((place, branches));
            }
        }
        widest
    }

    /// A gap is what a backtracker does best, and a repeat within a repeat what it does worst.
    pub fn suits_backtracking(&self) -> bool {
        /// A counted repeat with this many optional copies multiplies the states of what follows.
        const WIDE_GAP: u32 = 48;
        self.widest_gap >= WIDE_GAP && self.repeat_depth < 2
    }

    pub(super) fn text(text: &str) -> Arc<Tree> {
        let leaf = |c: char| Tree::new(Node::Chars(SymbolSet::single(c.into())));
        Tree::new(Node::Concat(text.chars().map(leaf).collect_vec()))
    }

    pub(super) fn bytes(bytes: &[u8]) -> Arc<Tree> {
        let leaf = |&byte: &u8| Tree::new(Node::Bytes(SymbolSet::single(byte.into())));
        Tree::new(Node::Concat(bytes.iter().map(leaf).collect_vec()))
    }
}

fn utf8_length(code: Symbol) -> usize {
    match code {
        ..0x80 => 1,
        0x80..0x800 => 2,
        0x800..0x1_0000 => 3,
        _ => 4,
    }
}

fn is_raw(bytes: &SymbolSet) -> bool {
    bytes.ranges().last().is_some_and(|range| range.1 > 0x7F)
}
