//! The filters' automata: the subset construction over a [`ByteNfa`], cut off at a fixed size.
//!
//! States are expanded in order of how likely a haystack is to reach them. Those left over are
//! merged into one that says "a match could be here", so the construction never fails, and its cost
//! is bounded.

use automata_core::syntax::{Look, LookSet, Tree, holds};
use automata_core::{Map, Neighbor};

use super::byte_nfa::{ByteNfa, Counting, State, StateNumber};
use super::frontier::Frontier;
use super::lead::LONGEST_USEFUL;
use super::rarity;
use crate::plan::byte_bits::ByteBits;
use crate::plan::module::{Module, Value};
use crate::plan::table::Table;

/// What a small automaton may have beyond the states of its NFA.
const FREE_STATES: usize = 64;
const MOST_CELLS: usize = 12_000;
/// An unanchored filter that loses track of more than this share of starts is of no use.
const MOST_LOST: f32 = 0.4;

/// Bytes of one class come in runs, such as digits, indentation and rules.
const LEAST_SHARE_IN_RUN: f32 = 0.5;

/// The first states of the unanchored filter, as `runtime/search/filter.rs` knows them.
const LOST: usize = 0;
const HIT: usize = 1;
const FIRST_IDLE: usize = 2;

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

/// How many states may be expanded.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Size {
    /// About as many as the NFA has, which keeps the build quick.
    Small,
    /// As many as fit the table, for where nothing else is quick.
    Large,
}

/// The NFA states before their empty moves, and the byte before them if that is known and matters.
type Subset = (Option<Neighbor>, Vec<StateNumber>);

/// Where a transition goes.
#[derive(Clone, Copy, PartialEq)]
enum Target {
    /// A match has ended here.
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
    /// Whether it does if that is the haystack's end.
    accepts_at_edge: bool,
    /// The class by which it was first reached.
    last_class: Option<usize>,
    /// The most characters that any match under way has read.
    age: u8,
}

pub(super) struct ByteDfa {
    classes: Vec<Class>,
    /// The start comes first.
    rows: Vec<Row>,
    exact_below: usize,
}

impl ByteDfa {
    /// The automaton that follows every start at once, unless it would rule out too little.
    pub(super) fn unanchored(tree: &Tree, counting: Counting, size: Size) -> Option<ByteDfa> {
        let nfa = ByteNfa::new(tree, false, counting)?;
        let (mut dfa, lost) = Builder::new(&nfa, tree.looks, true).build(Vec::new(), size);
        if lost > MOST_LOST {
            return None;
        }
        let ages = nfa.ages();
        for row in &mut dfa.rows {
            row.age = row.subset.1.iter().map(|&member| ages[member as usize]).max().unwrap_or(0);
        }
        Some(dfa)
    }

    pub(super) fn reversed(tree: &Tree, reversal: Reversal, counting: Counting) -> Option<ByteDfa> {
        let nfa = ByteNfa::new(tree, true, counting)?;
        let start = match reversal {
            Reversal::OfWords => vec![nfa.start],
            Reversal::OfPrefixes => (0..nfa.states.len() as StateNumber).collect(),
        };
        // Once lost on the way back from the end, a search must try the whole haystack.
        let size = if reversal == Reversal::OfWords { Size::Large } else { Size::Small };
        Some(Builder::new(&nfa, LookSet::empty(), false).build(start, size).0)
    }

    /// Whether it never loses track.
    pub(super) fn is_complete(&self) -> bool {
        self.rows.iter().all(|row| !row.targets.is_empty() || row.subset.1.is_empty())
    }

    /// Whether no count was relaxed.
    pub(super) fn is_exact(&self) -> bool {
        self.exact_below == usize::MAX
    }

    /// Defines `filter`. Its states are the lost one, the hit, the idle ones, and the busy ones.
    pub(super) fn define_unanchored(&self, module: &mut Module) {
        let is_idle = |row: &Row| row.subset.1.is_empty();
        let (numbers, count) = self.number_rows(FIRST_IDLE, LOST, &|row| Some(!is_idle(row)));
        let mut cells = self.columns(&numbers, count);
        let end_column = cells.len();
        cells.resize(end_column + count, 0);
        let mut ages = vec![0; count];
        for (row, &number) in self.rows.iter().zip(&numbers) {
            ages[number] = row.age;
            cells[end_column + number] = match row {
                Row { accepts_at_edge: true, .. } => HIT,
                Row { accepts: true, .. } => LOST,
                _ => number,
            };
        }
        let idle = self.rows.iter().filter(|row| is_idle(row) && !row.targets.is_empty()).count();
        module.size(
            "FILTER_BUSY",
            "The filter's first state in which a match is under way.",
            FIRST_IDLE + idle,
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
        let doc = "The idle state after each byte, where that matters.";
        module.table("FILTER_IDLE_AFTER", doc, self.idle_states(&numbers));
        let doc = "A hit on fewer ASCII bytes than this is sure to be a match.";
        match self.exact_below {
            usize::MAX => module.define("FILTER_EXACT_BELOW", doc, Value::Unbounded),
            length => module.size("FILTER_EXACT_BELOW", doc, length.min(LONGEST_USEFUL)),
        }
        module.alias("filter", "filter_unanchored");
    }

    /// For each byte, the state in which the filter starts after it. Without assertions that is
    /// always the first, and the table is empty.
    fn idle_states(&self, numbers: &[usize]) -> Table {
        if self.classes.iter().all(|class| class.kind.is_none()) {
            return Table::of_bytes(Vec::new());
        }
        self.by_byte(&|index| {
            let idle = (self.classes[index].kind, Vec::new());
            self.rows.iter().position(|row| row.subset == idle).map_or(LOST, |row| numbers[row])
        })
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
        let cells = self.columns(&numbers, count);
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

    fn columns(&self, numbers: &[usize], count: usize) -> Vec<usize> {
        let mut cells = vec![0; self.classes.len() * count];
        for (row, &number) in self.rows.iter().zip(numbers) {
            for (class, &target) in row.targets.iter().enumerate() {
                cells[class * count + number] = match target {
                    Target::Hit => HIT,
                    Target::Subset(index) => numbers[index],
                };
            }
        }
        cells
    }

    fn offsets(&self, count: usize) -> Table {
        self.by_byte(&|class| class * count)
    }

    fn by_byte(&self, of_class: &dyn Fn(usize) -> usize) -> Table {
        let mut cells = [0; 256];
        for (index, class) in self.classes.iter().enumerate() {
            for (first, last) in class.bytes.ranges() {
                cells[first as usize..=last as usize].fill(of_class(index));
            }
        }
        Table::of(&cells)
    }
}

struct Builder<'a> {
    nfa: &'a ByteNfa,
    is_unanchored: bool,
    has_looks: bool,
    dfa: ByteDfa,
    indices: Map<Subset, usize>,
    waiting: Frontier,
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
            dfa: ByteDfa {
                classes: classes_of(nfa, looks),
                rows: Vec::new(),
                exact_below: nfa.exact_below,
            },
            indices: Map::default(),
            waiting: Frontier::default(),
            reads: Vec::new(),
            seen: vec![0; nfa.states.len()],
            stamp: 0,
        }
    }

    /// The automaton, and how likely it is to lose track of any one start.
    fn build(mut self, start: Vec<StateNumber>, size: Size) -> (ByteDfa, f32) {
        let mut most_rows = MOST_CELLS / self.dfa.classes.len();
        if size == Size::Small {
            most_rows = most_rows.min(FREE_STATES + self.nfa.states.len());
        }
        self.find_row((self.has_looks.then_some(Neighbor::Edge), start), 1.0, None);
        // The filter can be started after any byte.
        if self.is_unanchored {
            for class in 0..self.dfa.classes.len() {
                self.find_row((self.dfa.classes[class].kind, Vec::new()), 1.0, None);
            }
        }
        for _ in 0..most_rows {
            let Some((index, likelihood)) = self.waiting.pop() else { break };
            self.expand(index, likelihood);
        }
        (self.dfa, self.waiting.remainder())
    }

    fn find_row(&mut self, subset: Subset, likelihood: f32, last_class: Option<usize>) -> usize {
        let is_empty = subset.1.is_empty();
        let index = self.indices.get(&subset).copied().unwrap_or(self.dfa.rows.len());
        if index == self.dfa.rows.len() {
            self.indices.insert(subset.clone(), index);
            let targets = Vec::new();
            let row =
                Row { subset, targets, accepts: false, accepts_at_edge: false, last_class, age: 0 };
            self.dfa.rows.push(row);
        }
        // An idle state must not be lost, and a reversed automaton's dead one needs no row.
        match (is_empty, self.is_unanchored) {
            (true, true) => self.waiting.reach(index, f32::INFINITY),
            (true, false) => {}
            (false, _) => self.waiting.reach(index, likelihood),
        }
        index
    }

    fn expand(&mut self, index: usize, likelihood: f32) {
        let (behind, members) = self.dfa.rows[index].subset.clone();
        let accepts_at_edge = self.has_looks && self.close(&members, behind, Some(Neighbor::Edge));
        let mut accepts = self.close(&members, behind, None);
        let mut closed_before = None;
        let row = &mut self.dfa.rows[index];
        row.accepts = accepts;
        row.accepts_at_edge = if self.has_looks { accepts_at_edge } else { accepts };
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
            self.nfa.prune(&mut next);
            let is_repeated = self.dfa.rows[index].last_class == Some(class);
            let share = if is_repeated { share.max(LEAST_SHARE_IN_RUN) } else { share };
            targets.push(Target::Subset(self.find_row(
                (kind, next),
                likelihood * share,
                Some(class),
            )));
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
