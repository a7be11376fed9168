//! The groups that fill a message's fields.
//!
//! A group in a repeat gives only its last turn. So a repeat whose turns are all wanted is unrolled, and
//! each copy gets groups of its own. All other groups are dropped, and so need no tags.

use std::sync::Arc;

use regex_syntax::hir::{Capture, Hir, HirKind, Look, Repetition};

use super::Regex;
use super::groups::Groups;
use super::parse::Parsed;
use super::tree::{Node, Tree};
use crate::gather::Gather;
use crate::hash::Map;

/// A group that is looked for.
pub struct Wanted<'a> {
    /// Its name.
    pub name: &'a str,
    /// How many turns there is room for, if each is wanted.
    pub places: Option<usize>,
}

/// Where a wanted group has come to be.
#[derive(Clone, Default)]
pub struct Located {
    /// The number of its copy in each turn of a repeat that has been unrolled, or else its own.
    pub copies: Vec<usize>,
    /// The number of a group that a match has just if it has more turns than there are places.
    pub excess: Option<usize>,
    /// Whether every match has it.
    pub is_required: bool,
    /// The fewest bytes that it can take.
    pub shortest: usize,
    /// The most.
    pub longest: Option<usize>,
    /// Whether its pattern is one over bytes.
    pub is_over_bytes: bool,
    /// What it matches.
    pub inside: Option<Arc<Tree>>,
}

/// Why a group cannot fill its field.
#[derive(Clone, Copy)]
pub enum Misfit {
    /// Two patterns have a group of its name.
    Twice,
    /// Its turns are wanted, but it stands in no repeat.
    NoRepeat,
    /// They are wanted, and its repeat stands in another.
    NestedRepeats,
    /// They are wanted, and cannot be counted, since one can be empty.
    EmptyTurn,
    /// Every match has this many turns or more, and there are fewer places.
    TooFewPlaces(usize),
}

/// Some patterns in a row, for a second pass over input that is known to match them whole.
pub struct Fields {
    /// Their pattern leaves out the first `skipped` bytes of the input, but their bounds count those.
    pub groups: Groups,
    /// How many bytes come before the first choice, and so need not be read again.
    pub skipped: usize,
    /// For each wanted group, unless no pattern has it.
    pub located: Vec<Option<Located>>,
}

impl Fields {
    /// It fails with the position of a group among the wanted ones.
    pub fn new(patterns: &[Regex], wanted: &[Wanted<'_>]) -> Result<Fields, (usize, Misfit)> {
        let mut unroller = Unroller {
            wanted,
            located: vec![None; wanted.len()],
            fragments: Map::default(),
            last_index: 0,
        };
        let mut parts = Vec::new();
        for pattern in patterns {
            parts.push(unroller.pattern(pattern)?);
        }
        let Unroller { mut located, fragments, last_index, .. } = unroller;
        let parsed = Parsed { fragments, last_index, ..Parsed::of(Hir::concat(parts)) };
        for (found, wanted) in located.iter_mut().zip(wanted) {
            let Some(found) = found else { continue };
            found.copies.truncate(wanted.places.unwrap_or(usize::MAX));
            for index in found.copies.iter_mut().chain(&mut found.excess) {
                *index = parsed.number_of(*index as u32);
            }
        }
        let mut groups = Groups::of(&Regex::concat(patterns), &parsed);
        let (skipped, rest) = without_fixed_front(&groups.tagged.tree);
        groups.tagged.tree = Tree::new(Node::Concat(vec![rest, Tree::new(Node::Look(Look::End))]));
        Ok(Fields { groups, skipped, located })
    }
}

/// The length of the parts at the front that have one length and no tag, and all that follows them.
fn without_fixed_front(tree: &Arc<Tree>) -> (usize, Arc<Tree>) {
    let Node::Concat(parts) = &tree.node else { return (0, Arc::clone(tree)) };
    let is_fixed = |part: &&Arc<Tree>| part.longest == Some(part.shortest) && !part.has_tags;
    let (front, rest) = parts.split_at(parts.iter().take_while(is_fixed).count());
    (front.iter().map(|part| part.shortest).sum(), Tree::new(Node::Concat(rest.to_vec())))
}

/// Writes patterns anew, with groups by regex-syntax's indices.
struct Unroller<'a> {
    wanted: &'a [Wanted<'a>],
    located: Vec<Option<Located>>,
    fragments: Map<u32, Arc<Tree>>,
    last_index: u32,
}

/// Where a part of a pattern stands.
#[derive(Clone, Copy)]
struct Setting<'a> {
    pattern: &'a Parsed,
    is_over_bytes: bool,
    is_required: bool,
    is_in_repeat: bool,
    /// Whether it lies past the last turn that is wanted, so that its groups only group.
    is_excess: bool,
}

type Unrolled = Result<Hir, (usize, Misfit)>;

impl Unroller<'_> {
    fn pattern(&mut self, regex: &Regex) -> Unrolled {
        let Some(pattern) = &regex.parsed else { return Ok(self.fragment(&regex.tree)) };
        for (position, wanted) in self.wanted.iter().enumerate() {
            let is_here = pattern.names.iter().any(|(_, name)| name == wanted.name);
            if is_here && self.located[position].is_some() {
                return Err((position, Misfit::Twice));
            }
        }
        let is_over_bytes = regex.over_bytes;
        self.part(
            &pattern.hir,
            Setting {
                pattern,
                is_over_bytes,
                is_required: true,
                is_in_repeat: false,
                is_excess: false,
            },
        )
    }

    fn group(&mut self, inside: Hir) -> Hir {
        self.last_index += 1;
        Hir::capture(Capture { index: self.last_index, name: None, sub: Box::new(inside) })
    }

    /// A tree stands in a pattern as a group, whose inside means nothing.
    fn fragment(&mut self, tree: &Arc<Tree>) -> Hir {
        let disguise = self.group(Hir::literal(*b"_"));
        self.fragments.insert(self.last_index, Arc::clone(tree));
        disguise
    }

    fn position_of(&self, group: &Capture) -> Option<usize> {
        self.wanted.iter().position(|wanted| group.name.as_deref() == Some(wanted.name))
    }

    fn part(&mut self, hir: &Hir, setting: Setting<'_>) -> Unrolled {
        match hir.kind() {
            _ if hir.properties().explicit_captures_len() == 0 => Ok(hir.clone()),
            HirKind::Concat(parts) => self.parts(parts, setting).map(Hir::concat),
            HirKind::Alternation(branches) => self
                .parts(branches, Setting { is_required: false, ..setting })
                .map(Hir::alternation),
            HirKind::Capture(group) => self.capture(group, setting),
            HirKind::Repetition(repeat) => self.repeat(repeat, setting),
            _ => Ok(hir.clone()),
        }
    }

    fn parts(&mut self, parts: &[Hir], setting: Setting<'_>) -> Result<Vec<Hir>, (usize, Misfit)> {
        let mut written = Vec::new();
        for part in parts {
            written.push(self.part(part, setting)?);
        }
        Ok(written)
    }

    fn capture(&mut self, group: &Capture, setting: Setting<'_>) -> Unrolled {
        if let Some(tree) = setting.pattern.fragments.get(&group.index) {
            return Ok(self.fragment(tree));
        }
        let inside = self.part(&group.sub, setting)?;
        let Some(position) = self.position_of(group).filter(|_| !setting.is_excess) else {
            return Ok(inside);
        };
        if self.wanted[position].places.is_some() && !setting.is_in_repeat {
            return Err((position, Misfit::NoRepeat));
        }
        let copy = self.group(inside);
        let located = self.located[position].get_or_insert_with(|| {
            let inside = setting.pattern.tree_of(&group.sub);
            Located {
                shortest: inside.shortest,
                longest: inside.longest,
                inside: Some(inside),
                is_over_bytes: setting.is_over_bytes,
                ..Located::default()
            }
        });
        located.copies.push(self.last_index as usize);
        located.is_required |= setting.is_required;
        Ok(copy)
    }

    /// The groups in `hir` whose turns are all wanted, each with its number of places.
    fn add_arrays(&self, hir: &Hir, arrays: &mut Vec<(usize, usize)>) {
        if let HirKind::Capture(group) = hir.kind()
            && let Some(position) = self.position_of(group)
            && let Some(places) = self.wanted[position].places
        {
            arrays.push((position, places));
        }
        for part in hir.kind().subs() {
            self.add_arrays(part, arrays);
        }
    }

    fn repeat(&mut self, repeat: &Repetition, setting: Setting<'_>) -> Unrolled {
        let is_optional_part = repeat.max == Some(1);
        let mut arrays = Vec::new();
        if !is_optional_part && !setting.is_excess {
            self.add_arrays(&repeat.sub, &mut arrays);
        }
        let Some(&(first, _)) = arrays.first() else {
            let is_required = setting.is_required && repeat.min > 0;
            let body = self.part(&repeat.sub, Setting { is_required, ..setting })?;
            return Ok(Hir::repetition(repeat.with(body)));
        };
        if setting.is_in_repeat {
            return Err((first, Misfit::NestedRepeats));
        }
        if setting.pattern.tree_of(&repeat.sub).can_be_empty() {
            return Err((first, Misfit::EmptyTurn));
        }
        let least = repeat.min as usize;
        if let Some(&(position, _)) = arrays.iter().find(|&&(_, places)| places < least) {
            return Err((position, Misfit::TooFewPlaces(least)));
        }
        self.unrolled(repeat, &arrays, Setting { is_in_repeat: true, ..setting })
    }

    /// `x{1,}` with two places becomes `x(x(x+)?)?`, in which the last `x+` has no groups of its own.
    fn unrolled(
        &mut self,
        repeat: &Repetition,
        arrays: &[(usize, usize)],
        setting: Setting<'_>,
    ) -> Unrolled {
        let least = repeat.min as usize;
        let most = repeat.max.map_or(usize::MAX, |most| most as usize);
        let places = arrays.iter().map(|&(_, places)| places).fold(0, usize::max);
        let mut turns = Vec::new();
        for turn in 0..most.min(places + 1) {
            let is_required = setting.is_required && turn < least;
            let is_excess = turn == places;
            let mut body = self.part(&repeat.sub, Setting { is_required, is_excess, ..setting })?;
            if is_excess {
                let max = repeat.max.map(|most| most - turn as u32);
                body = Hir::repetition(Repetition { min: 1, max, ..repeat.with(body) });
            }
            let outgrown = arrays.iter().filter(|&&(_, places)| places == turn).collect_vec();
            if !outgrown.is_empty() {
                body = Hir::concat(vec![body, self.group(Hir::empty())]);
            }
            for &(position, _) in outgrown {
                self.located[position].get_or_insert_default().excess =
                    Some(self.last_index as usize);
            }
            turns.push(body);
        }
        let mut rest = Hir::empty();
        while let Some(turn) = turns.pop() {
            rest = Hir::concat(vec![turn, rest]);
            if turns.len() >= least {
                rest = Hir::repetition(Repetition { min: 0, max: Some(1), ..repeat.with(rest) });
            }
        }
        Ok(rest)
    }
}
