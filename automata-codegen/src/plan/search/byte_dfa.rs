//! The filters' automata: the subset construction over a [`ByteNfa`], cut off at a fixed size.
//!
//! States are expanded in order of how likely a haystack is to reach them. Those left over are
//! merged into one that says "a match could be here", so the construction never fails, and its cost
//! is bounded. It is the part of a lazy DFA that real input would fill in, built ahead of time.

use std::collections::BinaryHeap;

use automata_core::syntax::{Look, LookSet, Tree, holds};
use automata_core::{Map, Neighbor};

use super::byte_nfa::{ByteNfa, Counting, State, StateNumber};
use super::rarity;
use crate::plan::byte_bits::ByteBits;
use crate::plan::module::Module;
use crate::plan::table::Table;

/// The states that may be expanded: a fixed number, and more for a long pattern.
const FREE_STATES: usize = 64;
const MOST_CELLS: usize = 12_000;
/// An unanchored filter that loses track at more than this share of positions is of no use.
const MOST_LOST: f32 = 0.03;

const WORD: ByteBits = ByteBits { ascii: 0x07FF_FFFE_87FF_FFFE_03FF_0000_0000_0000, high: 0 };
const LINE_FEED: ByteBits = ByteBits::range(b'\n', b'\n');
const CARRIAGE_RETURN: ByteBits = ByteBits::range(b'\r', b'\r');
const HIGH: ByteBits = ByteBits::range(0x80, 0xFF);

/// Which words a reversed automaton accepts.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reversal {
    OfWords,
    /// It may start anywhere inside the pattern.
    OfPrefixes,
}

/// The NFA states before their empty moves, and the byte before them if that is known and matters.
type Subset = (Option<Neighbor>, Vec<StateNumber>);

/// Where a transition goes.
#[derive(Clone, Copy, PartialEq)]
enum Target {
    /// A match may have ended here, or the automaton has lost track.
    Hit,
    Subset(usize),
}

struct Class {
    bytes: ByteBits,
    /// One of its bytes.
    example: u8,
    kind: Option<Neighbor>,
    share: f32,
}

struct Row {
    subset: Subset,
    /// One target for each class, and none if the state was not expanded.
    targets: Vec<Target>,
    /// Whether it could accept at the end of what may be read.
    accepts: bool,
    /// The most characters that any match under way has read.
    age: u8,
}

pub(super) struct ByteDfa {
    classes: Vec<Class>,
    /// The start comes first.
    rows: Vec<Row>,
}

impl ByteDfa {
    /// The automaton that follows every start at once, unless it would rule out too little.
    pub(super) fn unanchored(tree: &Tree, counting: Counting) -> Option<ByteDfa> {
        let nfa = ByteNfa::new(tree, false, counting)?;
        let (mut dfa, lost) = Builder::new(&nfa, tree.looks, true).build(Vec::new());
        if lost > MOST_LOST {
            return None;
        }
        let ages = nfa.ages();
        for row in &mut dfa.rows {
            row.age = row.subset.1.iter().map(|&member| ages[member as usize]).max().unwrap_or(0);
        }
        Some(dfa)
    }

    pub(super) fn reversed(tree: &Tree, reversal: Reversal) -> Option<ByteDfa> {
        // From every place in a pattern at once, counts would make too many subsets.
        let counting =
            if reversal == Reversal::OfWords { Counting::Fine } else { Counting::Coarse };
        let nfa = ByteNfa::new(tree, true, counting)?;
        let start = match reversal {
            Reversal::OfWords => vec![nfa.start],
            Reversal::OfPrefixes => (0..nfa.states.len() as StateNumber).collect(),
        };
        Some(Builder::new(&nfa, LookSet::empty(), false).build(start).0)
    }

    /// Defines `filter`. Its states are the hit, the idle ones, and the busy ones.
    pub(super) fn define_unanchored(&self, module: &mut Module) {
        let is_idle = |row: &Row| row.subset.1.is_empty();
        let (numbers, count) = self.number_rows(1, 0, &|row| Some(!is_idle(row)));
        let mut cells = self.columns(&numbers, count, 0);
        let end_column = cells.len();
        cells.resize(end_column + count, 0);
        let mut ages = vec![0; count];
        for (row, &number) in self.rows.iter().zip(&numbers) {
            ages[number] = row.age;
            cells[end_column + number] = if row.accepts { 0 } else { number };
        }
        let idle = self.rows.iter().filter(|row| is_idle(row) && !row.targets.is_empty()).count();
        module.size(
            "FILTER_BUSY",
            "The filter's first state in which a match is under way.",
            1 + idle,
        );
        module.size(
            "FILTER_END_COLUMN",
            "The filter's column for the end of the input.",
            end_column,
        );
        module.table("FILTER_NEXT", "The unanchored filter, by columns.", Table::of(&cells));
        module.table("FILTER_COLUMN", "Where each byte's column starts.", self.offsets(count));
        let doc = "For each state, how far back its matches can have started, or 255.";
        module.table("FILTER_AGE", doc, Table::of_bytes(ages));
        module.alias("filter", "filter_unanchored");
    }

    /// Defines what `leftmost_start` needs. Its states are the dead one, the lost one, those that
    /// reject and those that accept.
    pub(super) fn define_reversed(&self, module: &mut Module) {
        let is_live = |row: &Row| !row.subset.1.is_empty();
        let (numbers, count) = self.number_rows(2, 1, &|row| is_live(row).then_some(row.accepts));
        let accepting =
            self.rows.iter().filter(|row| row.accepts && !row.targets.is_empty()).count();
        module.size("REVERSE_START", "", numbers[0]);
        module.size(
            "REVERSE_ACCEPTING",
            "The reversed automaton's first accepting state.",
            count - accepting,
        );
        let cells = self.columns(&numbers, count, 1);
        module.table("REVERSE_NEXT", "The reversed automaton, by columns.", Table::of(&cells));
        module.table("REVERSE_COLUMN", "Where each byte's column starts.", self.offsets(count));
    }

    /// Numbers the expanded rows from `first`, those for which `is_late` holds last. A row that it
    /// has no answer for is 0, and any other that was not expanded is `lost`. Also gives the count.
    fn number_rows(
        &self,
        first: usize,
        lost: usize,
        is_late: &dyn Fn(&Row) -> Option<bool>,
    ) -> (Vec<usize>, usize) {
        let mut numbers: Vec<usize> =
            self.rows.iter().map(|row| is_late(row).map_or(0, |_| lost)).collect();
        let mut count = first;
        for late in [false, true] {
            for (row, number) in self.rows.iter().zip(&mut numbers) {
                if !row.targets.is_empty() && is_late(row) == Some(late) {
                    *number = count;
                    count += 1;
                }
            }
        }
        (numbers, count)
    }

    fn columns(&self, numbers: &[usize], count: usize, hit: usize) -> Vec<usize> {
        let mut cells = vec![0; self.classes.len() * count];
        for (row, &number) in self.rows.iter().zip(numbers) {
            for (class, &target) in row.targets.iter().enumerate() {
                cells[class * count + number] = match target {
                    Target::Hit => hit,
                    Target::Subset(index) => numbers[index],
                };
            }
        }
        cells
    }

    fn offsets(&self, count: usize) -> Table {
        let mut offsets = [0; 256];
        for (index, class) in self.classes.iter().enumerate() {
            for (first, last) in class.bytes.ranges() {
                offsets[first as usize..=last as usize].fill(index * count);
            }
        }
        Table::of(&offsets)
    }
}

struct Builder<'a> {
    nfa: &'a ByteNfa,
    is_unanchored: bool,
    has_looks: bool,
    dfa: ByteDfa,
    indices: Map<Subset, usize>,
    /// The unexpanded rows, by the bits of their likelihood, which order as the numbers do.
    waiting: BinaryHeap<(u32, usize)>,
    /// The reads of the closure in hand.
    reads: Vec<(ByteBits, StateNumber)>,
    /// A state is seen when it bears the current stamp, which saves clearing.
    seen: Vec<usize>,
    stamp: usize,
}

impl<'a> Builder<'a> {
    fn new(nfa: &'a ByteNfa, looks: LookSet, is_unanchored: bool) -> Builder<'a> {
        Builder {
            nfa,
            is_unanchored,
            has_looks: !looks.is_empty(),
            dfa: ByteDfa { classes: classes_of(nfa, looks), rows: Vec::new() },
            indices: Map::default(),
            waiting: BinaryHeap::new(),
            reads: Vec::new(),
            seen: vec![0; nfa.states.len()],
            stamp: 0,
        }
    }

    /// The automaton, and how likely it is to lose track at any one position.
    fn build(mut self, start: Vec<StateNumber>) -> (ByteDfa, f32) {
        let most_rows =
            (FREE_STATES + self.nfa.states.len()).min(MOST_CELLS / self.dfa.classes.len());
        self.find_row((None, start), 1.0);
        for _ in 0..most_rows {
            let Some((likelihood, index)) = self.waiting.pop() else { break };
            self.expand(index, f32::from_bits(likelihood));
        }
        let lost = self.waiting.iter().map(|&(likelihood, _)| f32::from_bits(likelihood)).sum();
        (self.dfa, lost)
    }

    fn find_row(&mut self, subset: Subset, likelihood: f32) -> usize {
        if let Some(&index) = self.indices.get(&subset) {
            return index;
        }
        let index = self.dfa.rows.len();
        self.indices.insert(subset.clone(), index);
        // An idle state must not be lost, and a reversed automaton's dead one needs no row.
        match (subset.1.is_empty(), self.is_unanchored) {
            (true, true) => self.waiting.push((1.0_f32.to_bits(), index)),
            (true, false) => {}
            (false, _) => self.waiting.push((likelihood.to_bits(), index)),
        }
        self.dfa.rows.push(Row { subset, targets: Vec::new(), accepts: false, age: 0 });
        index
    }

    fn expand(&mut self, index: usize, likelihood: f32) {
        let (behind, members) = self.dfa.rows[index].subset.clone();
        self.dfa.rows[index].accepts = self.close(&members, behind, None);
        let mut closed_before = None;
        let mut accepts = self.dfa.rows[index].accepts;
        let mut targets = Vec::with_capacity(self.dfa.classes.len());
        for class in 0..self.dfa.classes.len() {
            let Class { example, kind, share, .. } = self.dfa.classes[class];
            if kind != closed_before {
                accepts = self.close(&members, behind, kind);
                closed_before = kind;
            }
            if accepts && self.is_unanchored {
                targets.push(Target::Hit);
                continue;
            }
            let mut next = Vec::new();
            for &(bytes, target) in &self.reads {
                if bytes.contains(example) {
                    next.push(target);
                }
            }
            next.sort();
            next.dedup();
            let behind = kind.filter(|_| self.has_looks);
            targets.push(Target::Subset(self.find_row((behind, next), likelihood * share)));
        }
        self.dfa.rows[index].targets = targets;
    }

    /// Follows empty moves, fills `reads`, and says whether the closure accepts.
    fn close(
        &mut self,
        members: &[StateNumber],
        behind: Option<Neighbor>,
        ahead: Option<Neighbor>,
    ) -> bool {
        self.stamp += 1;
        self.reads.clear();
        let mut accepts = false;
        let mut pending = members.to_vec();
        pending.extend(self.is_unanchored.then_some(self.nfa.start));
        let (states, seen) = (self.nfa.states.as_slice(), self.seen.as_mut_slice());
        while let Some(number) = pending.pop() {
            if seen[number as usize] == self.stamp {
                continue;
            }
            seen[number as usize] = self.stamp;
            match states[number as usize] {
                State::Accept => accepts = true,
                State::Read(bytes, next) => self.reads.push((bytes, next)),
                State::Split(first, second) => {
                    pending.push(first);
                    pending.push(second);
                }
                State::Look(look, next) if may_hold(look, behind, ahead) => pending.push(next),
                State::Look(..) => {}
            }
        }
        accepts
    }
}

/// A neighbour that is not known could be of any kind. A byte beyond ASCII goes as `UnicodeWord`, and
/// could be part of any character or of none.
fn may_hold(look: Look, behind: Option<Neighbor>, ahead: Option<Neighbor>) -> bool {
    let kinds = |known: Option<Neighbor>| match known {
        None => &Neighbor::ALL[..],
        Some(Neighbor::UnicodeWord) => &[Neighbor::UnicodeWord, Neighbor::Other, Neighbor::Invalid],
        Some(kind) => &Neighbor::ALL[kind as usize..=kind as usize],
    };
    kinds(behind).iter().any(|&behind| kinds(ahead).iter().any(|&ahead| holds(look, behind, ahead)))
}

/// The coarsest classes that no set and no assertion cuts through, those of one kind together.
fn classes_of(nfa: &ByteNfa, looks: LookSet) -> Vec<Class> {
    let told_apart = [
        (looks.contains_word(), WORD, Neighbor::AsciiWord),
        (looks.contains_word_unicode(), HIGH, Neighbor::UnicodeWord),
        (looks.contains_anchor_line(), LINE_FEED, Neighbor::LineFeed),
        (looks.contains_anchor_crlf(), CARRIAGE_RETURN, Neighbor::CarriageReturn),
    ];
    let mut kinds: Vec<_> =
        told_apart.iter().filter(|kind| kind.0).map(|kind| (kind.1, Some(kind.2))).collect();
    let others = !kinds.iter().fold(ByteBits::NONE, |all, kind| all | kind.0);
    kinds.push((others, (!looks.is_empty()).then_some(Neighbor::Other)));

    let mut sets = automata_core::Set::default();
    for state in &nfa.states {
        let &State::Read(set, _) = state else { continue };
        if !sets.insert(set) {
            continue;
        }
        for index in (0..kinds.len()).rev() {
            let (bytes, kind) = kinds[index];
            let inside = bytes.intersection(set);
            if !inside.is_empty() && inside != bytes {
                kinds[index].0 = inside;
                kinds.insert(index, (bytes.intersection(!set), kind));
            }
        }
    }
    // Unless the pattern itself names a script, the haystack is taken to be mostly ASCII.
    let names_script =
        sets.iter().any(|set| set.ascii == 0 && set.len() < 16 && set.high as u64 != 0)
            && sets.iter().filter(|set| set.ascii == 0).count() > sets.len() / 2;
    let class = |(bytes, kind): (ByteBits, Option<Neighbor>)| {
        let share =
            rarity::share(bytes) * if bytes.ascii == 0 && !names_script { 0.02 } else { 1.0 };
        Class { bytes, example: bytes.bounds().0, kind, share }
    };
    kinds.into_iter().map(class).collect()
}

#[test]
fn word_bytes_are_those_of_the_regex_crate() {
    let is_word = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_';
    assert!((0..=255).all(|byte| WORD.contains(byte) == is_word(byte)));
}
