//! A pattern's capture groups, and the few tags from which their spans follow.
//!
//! Two places that are a fixed number of bytes apart need only one tag, and those at a fixed distance
//! from the match's start or end need none. So `([0-9]{4})-([0-9]{2})` has no tag, and
//! `([a-z]+)@([a-z]+)` has one, after the `@`. A tag goes as late as it can, since by then more of
//! the threads that would disagree about it have died.

use std::ops::Range;
use std::sync::Arc;

use regex_syntax::hir::{Hir, HirKind, Look};

use super::Regex;
use super::parse::Parsed;
use super::tree::{Node, Repeat, Tree};
use crate::TagId;
use crate::gather::{Gather, PushAll};

/// A position that a match gives.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mark {
    /// The match's start.
    Start,
    /// The match's end.
    End,
    /// Where the match last passed a tag, if it did.
    Tag(TagId),
}

/// One end of a group.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bound {
    /// What it is measured from.
    pub mark: Mark,
    /// In bytes: after the match's start, and before any other mark.
    pub distance: usize,
}

/// One capture group.
#[derive(Clone, Debug, Default)]
pub struct Group {
    /// Its name, if it has one.
    pub name: Option<String>,
    /// Whether every match has it.
    pub is_required: bool,
    /// Its start and its end. A group that is repeated no times, as in `(a){0}`, has none.
    pub bounds: Option<[Bound; 2]>,
}

/// The groups of a pattern.
#[derive(Clone, Debug)]
pub struct Groups {
    /// By number. The first is the whole match.
    pub list: Vec<Group>,
    /// The pattern with its tags.
    pub tagged: Regex,
    /// How many tags that has.
    pub tag_count: usize,
    /// How many groups each match has, if that is the same for all.
    pub fixed_count: Option<usize>,
}

impl Groups {
    pub(super) fn of(regex: &Regex, parsed: &Parsed) -> Groups {
        let mut list = vec![Group::default(); parsed.group_count()];
        for (index, name) in &parsed.names {
            list[parsed.number_of(*index)].name = Some(name.clone());
        }
        let whole = [Mark::Start, Mark::End].map(|mark| Bound { mark, distance: 0 });
        list[0] = Group { name: None, is_required: true, bounds: Some(whole) };
        let mut tagger = Tagger { parsed, list, tag_count: 0 };
        let context = Context { is_whole: true, is_required: true, from_start: Some(0) };
        let tree = tagger.sequence(&parsed.hir, context);
        Groups {
            list: tagger.list,
            tagged: Regex { tree, over_bytes: regex.over_bytes, parsed: None },
            tag_count: tagger.tag_count,
            fixed_count: parsed.fixed_group_count().map(|count| count + 1),
        }
    }

    /// The same groups, for a pattern that must match the whole input.
    #[must_use]
    pub fn anchored(mut self) -> Groups {
        let [start, end] = [Look::Start, Look::End].map(|look| Tree::new(Node::Look(look)));
        self.tagged.tree = Tree::new(Node::Concat(vec![start, self.tagged.tree, end]));
        self
    }

    /// Whether a match can only be the whole input.
    pub fn span_whole_input(&self) -> bool {
        self.tagged.tree.starts_at_edge && self.tagged.tree.ends_at_edge
    }

    /// How many groups the regex crate counts. It leaves out those at the end that have no bounds.
    pub fn count(&self) -> usize {
        self.list.iter().rposition(|group| group.bounds.is_some()).map_or(1, |last| last + 1)
    }

    /// Each group's span, from those of a match and its tags. All are in bytes.
    pub fn spans(&self, whole: &Range<usize>, tags: &[Option<usize>]) -> Vec<Option<Range<usize>>> {
        let position = |Bound { mark, distance }| match mark {
            Mark::Start => Some(whole.start + distance),
            Mark::End => Some(whole.end - distance),
            Mark::Tag(tag) => Some(tags[tag.index()]? - distance),
        };
        let span = |group: &Group| {
            let [start, end] = group.bounds?;
            Some(position(start)?..position(end)?)
        };
        self.list[..self.count()].iter().map(span).collect_vec()
    }
}

/// What is known of where a part of the pattern stands.
#[derive(Clone, Copy)]
struct Context {
    is_whole: bool,
    is_required: bool,
    /// How far after the match's start it begins, if that is fixed.
    from_start: Option<usize>,
}

/// One item of a sequence, all of which a match passes together or not at all.
enum Item<'a> {
    /// The number of a group, and which of its bounds this is.
    Bound(usize, usize),
    Part(&'a Hir),
}

/// Parts of fixed length in a row, with the bounds that lie among them.
#[derive(Default)]
struct Stretch {
    length: usize,
    /// Each with its group, its side and its offset in the stretch.
    bounds: Vec<(usize, usize, usize)>,
}

const OPENING: usize = 0;
const CLOSING: usize = 1;

struct Tagger<'a> {
    parsed: &'a Parsed,
    list: Vec<Group>,
    tag_count: usize,
}

impl<'a> Tagger<'a> {
    /// The tree of a sequence, with a tag after each of its stretches that needs one.
    fn sequence(&mut self, hir: &'a Hir, mut context: Context) -> Arc<Tree> {
        let mut items = Vec::new();
        self.flatten(hir, &mut items);
        let mut parts = Vec::new();
        let mut stretch = Stretch::default();
        for item in items {
            let part = match item {
                Item::Bound(group, side) => {
                    stretch.bounds.push((group, side, stretch.length));
                    continue;
                }
                Item::Part(part) => part,
            };
            let from_start = context.from_start.map(|before| before.saturating_add(stretch.length));
            let part = self.part(part, Context { is_whole: false, from_start, ..context });
            if part.longest == Some(part.shortest) {
                stretch.length = stretch.length.saturating_add(part.shortest);
            } else {
                parts.push_all(self.place(std::mem::take(&mut stretch), context, false));
                context.from_start = None;
            }
            parts.push(part);
        }
        parts.push_all(self.place(stretch, context, context.is_whole));
        Tree::new(Node::Concat(parts))
    }

    fn flatten(&self, hir: &'a Hir, items: &mut Vec<Item<'a>>) {
        match hir.kind() {
            HirKind::Concat(parts) => parts.iter().for_each(|part| self.flatten(part, items)),
            HirKind::Capture(group) if !self.parsed.is_fragment(group.index) => {
                let number = self.parsed.number_of(group.index);
                items.push(Item::Bound(number, OPENING));
                self.flatten(&group.sub, items);
                items.push(Item::Bound(number, CLOSING));
            }
            _ => items.push(Item::Part(hir)),
        }
    }

    /// Each branch, and a repeat's body, is a sequence of its own.
    fn part(&mut self, hir: &'a Hir, context: Context) -> Arc<Tree> {
        match hir.kind() {
            _ if hir.properties().explicit_captures_len() == 0 => self.parsed.tree_of(hir),
            HirKind::Alternation(branches) => {
                let context = Context { is_required: false, ..context };
                let branches = branches.iter().map(|branch| self.sequence(branch, context));
                Tree::new(Node::Union(branches.collect_vec()))
            }
            HirKind::Repetition(repeat) => {
                let is_required = context.is_required && repeat.min > 0;
                let from_start = context.from_start.filter(|_| repeat.max == Some(1));
                let body =
                    self.sequence(&repeat.sub, Context { is_required, from_start, ..context });
                let (min, max, greedy) = (repeat.min, repeat.max, repeat.greedy);
                Tree::new(Node::Repeat(Repeat { body, min, max, greedy }))
            }
            _ => self.parsed.tree_of(hir),
        }
    }

    /// Decides what the bounds in a stretch are measured from, and gives the tag if that takes one.
    fn place(&mut self, stretch: Stretch, context: Context, is_at_end: bool) -> Option<Arc<Tree>> {
        // A group that can be absent needs a tag for its end, which tells whether it is there.
        let shows_presence = |&(_, side, _): &_| side == CLOSING && !context.is_required;
        let from_start = context.from_start.filter(|_| !stretch.bounds.iter().any(shows_presence));
        let tag = TagId::new(self.tag_count);
        for &(number, side, offset) in &stretch.bounds {
            let to_end = stretch.length - offset;
            let bound = match from_start {
                Some(before) => {
                    Bound { mark: Mark::Start, distance: before.saturating_add(offset) }
                }
                None if is_at_end => Bound { mark: Mark::End, distance: to_end },
                None => Bound { mark: Mark::Tag(tag), distance: to_end },
            };
            let group = &mut self.list[number];
            group.is_required = context.is_required;
            group.bounds.get_or_insert([bound; 2])[side] = bound;
        }
        let needs_tag = from_start.is_none() && !is_at_end && !stretch.bounds.is_empty();
        self.tag_count += usize::from(needs_tag);
        needs_tag.then(|| Tree::new(Node::Tag(tag)))
    }
}

#[test]
fn only_places_that_can_move_get_tags() {
    let tags = |pattern| Regex::new(pattern).unwrap().groups().unwrap().tag_count;
    assert_eq!(tags("([0-9]{4})-([0-9]{2})"), 0);
    assert_eq!(tags("<([a-z]+)>"), 0);
    assert_eq!(tags("([a-z]+)@([a-z]+)"), 1);
    assert_eq!(tags("(if)|([a-z]+)|([0-9]+)"), 3);
    assert_eq!(tags(r"(\d{4})-(\d{2})"), 1);
}
