//! Windows: short sequences of byte sets, one of which every match of a part of a pattern opens with.
//!
//! `colou?r` opens with `colour` or `color`, and `(?i)ab[0-9]+` with `[Aa][Bb][0-9]`. It is the regex
//! crate's literal extraction, but with a set at each position, so that cases do not multiply.

use std::sync::Arc;

use automata_core::gather::{Gather, PushAll};
use automata_core::syntax::{Node, Repeat, Tree};
use automata_core::{Dfa, Domain, Map, StateId};

use super::encoding::{self, Encodings};
use super::rarity;
use crate::plan::byte_bits::ByteBits;

pub(super) const LONGEST_WINDOW: usize = 32;
/// Only one window at a time may branch into more than this.
const MOST_FORKS: usize = 64;
/// A window that is this rare gains too little by branching further.
const RARE_ENOUGH: f32 = 2e-4;

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Position {
    pub(super) bytes: ByteBits,
    /// How much of a haystack it is likely to pass.
    pub(super) share: f32,
}

impl Position {
    pub(super) fn new(bytes: ByteBits) -> Position {
        Position { bytes, share: rarity::share(bytes) }
    }
}

#[derive(Clone, PartialEq)]
pub(super) struct Window {
    pub(super) positions: Vec<Position>,
    /// How many of a haystack's positions it is likely to fit at.
    pub(super) share: f32,
    /// So many of its first positions each stand for a character, which may take more than one byte.
    pub(super) characters: usize,
}

impl Window {
    pub(super) const EMPTY: Window = Window { positions: Vec::new(), share: 1.0, characters: 0 };

    /// One window that fits wherever any of them does. None of them is shorter than `length`.
    pub(super) fn merged(windows: &[Window], length: usize) -> Window {
        if let [only] = windows {
            return only.clone();
        }
        let mut merged = Window::EMPTY;
        for offset in 0..length {
            let at_offset = windows.iter().map(|window| window.positions[offset].bytes);
            merged.push(Position::new(at_offset.fold(ByteBits::NONE, |all, bytes| all | bytes)));
        }
        merged.characters = windows.iter().map(|window| window.characters).fold(length, usize::min);
        merged
    }

    pub(super) fn push(&mut self, position: Position) {
        self.share *= match self.positions.last() {
            Some(last) => rarity::share_beside(position.bytes, position.share, last.bytes),
            None => position.share,
        };
        self.positions.push(position);
    }
}

/// What one symbol adds to a window.
#[derive(Clone)]
struct Class {
    /// As many bytes as its shortest encoding has.
    front: Vec<Position>,
    /// If its encodings differ in length, all their bytes. Nothing after it is then at a fixed place.
    any_byte: Option<Position>,
    /// If it is ASCII but for a wide character or two, as `(?i)k` is: its encodings, each by itself.
    spellings: Vec<Vec<Position>>,
}

impl Class {
    fn new(encodings: &Encodings) -> Class {
        let at =
            |offset: usize| encodings.iter().fold(ByteBits::NONE, |all, one| all | one[offset]);
        let is_few = |one: &Vec<ByteBits>| one.iter().all(|bytes| bytes.len() == 1);
        let is_nearly_ascii = matches!(&encodings[..], [ascii, wide @ ..] if ascii.len() == 1 && !wide.is_empty() && wide.iter().all(is_few));
        let spelled = |one: &Vec<ByteBits>| one.iter().copied().map(Position::new).collect_vec();
        Class {
            spellings: encodings.iter().filter(|_| is_nearly_ascii).map(spelled).collect_vec(),
            front: (0..encodings[0].len()).map(|offset| Position::new(at(offset))).collect_vec(),
            any_byte: (encodings.len() > 1).then(|| Position::new(encoding::all_bytes(encodings))),
        }
    }
}

/// Finds windows. It keeps what it learns of each leaf, since many parts of a pattern are asked about.
pub(super) struct Extractor {
    classes: Map<*const Tree, Class>,
    /// The windows that can grow no further.
    finished: Vec<Window>,
    /// How many more nodes may be visited for the part in hand.
    fuel: usize,
    /// Whether a letter that has a wide twin makes a window for each, and so does not end them.
    forks_at_twins: bool,
}

impl Extractor {
    pub(super) fn new() -> Extractor {
        Extractor { classes: Map::default(), finished: Vec::new(), fuel: 0, forks_at_twins: false }
    }

    /// For a sieve, to which more windows cost little, and short ones much.
    pub(super) fn for_sieve() -> Extractor {
        Extractor { forks_at_twins: true, ..Extractor::new() }
    }

    /// The windows of `parts` in a row. If they can be empty, one of the windows is.
    pub(super) fn windows(&mut self, parts: &[Arc<Tree>]) -> Vec<Window> {
        let written = parts.iter().fold(0, |sum, part| part.written.saturating_add(sum));
        self.fuel = 400 + 2 * written.min(1 << 20);
        let growing = self.grow_by_all(vec![Window::EMPTY], parts);
        let mut windows = std::mem::take(&mut self.finished);
        windows.push_all(growing);
        if windows.len() <= MOST_FORKS {
            drop_redundant(&mut windows);
        }
        windows
    }

    fn finish(&mut self, windows: Vec<Window>) -> Vec<Window> {
        self.finished.push_all(windows);
        Vec::new()
    }

    fn grow_by_all(&mut self, mut growing: Vec<Window>, parts: &[Arc<Tree>]) -> Vec<Window> {
        for part in parts {
            if growing.is_empty() {
                break;
            }
            growing = self.grow(growing, part);
        }
        growing
    }

    /// Appends `tree` to each window, and gives those that can grow further.
    fn grow(&mut self, growing: Vec<Window>, tree: &Arc<Tree>) -> Vec<Window> {
        if self.fuel == 0 {
            return self.finish(growing);
        }
        self.fuel -= 1;
        match &tree.node {
            Node::Chars(_) | Node::Bytes(_) => self.grow_by_leaf(growing, tree, 1),
            Node::Look(_) | Node::Tag(_) => growing,
            Node::Concat(parts) => self.grow_by_all(growing, parts),
            Node::Union(branches) if may_fork(&growing, branches.len()) => {
                branches.iter().flat_map(|branch| self.grow(growing.clone(), branch)).collect_vec()
            }
            Node::Union(_) => self.finish(growing),
            Node::Repeat(repeat) => self.grow_by_repeat(growing, repeat),
            Node::Machine(dfa) => self.grow_by_state(growing, dfa, dfa.start()),
        }
    }

    fn grow_by_leaf(
        &mut self,
        growing: Vec<Window>,
        leaf: &Arc<Tree>,
        count: usize,
    ) -> Vec<Window> {
        let describe = || Class::new(&encoding::of_leaf(&leaf.node).unwrap_or_default());
        let class = self.classes.entry(Arc::as_ptr(leaf)).or_insert_with(describe);
        if self.forks_at_twins && !class.spellings.is_empty() {
            return append_with_twins(growing, &class.spellings, count, &mut self.finished);
        }
        append(growing, class, count, &mut self.finished)
    }

    fn grow_by_repeat(&mut self, mut growing: Vec<Window>, repeat: &Repeat) -> Vec<Window> {
        let Repeat { body, min, max, .. } = repeat;
        let copies = LONGEST_WINDOW.min(*min as usize);
        if copies > 0 && matches!(body.node, Node::Chars(_) | Node::Bytes(_)) {
            growing = self.grow_by_leaf(growing, body, copies);
        } else {
            growing = self.grow_by_all(growing, &vec![Arc::clone(body); copies]);
        }
        if copies == *min as usize && *max == Some(*min) {
            return growing;
        }
        // What follows `x+` is at no fixed place, and `xx` or `xy` says little more than `x`.
        if *min > 0 || !may_fork(&growing, 2) {
            return self.finish(growing);
        }
        let mut taken = self.grow(growing.clone(), body);
        if *max != Some(1) {
            taken = self.finish(taken);
        }
        growing.push_all(taken);
        growing
    }

    fn grow_by_state(&mut self, growing: Vec<Window>, dfa: &Dfa, state: StateId) -> Vec<Window> {
        let edges = dfa.edges(state);
        let ways = edges.len() + usize::from(*dfa.label(state));
        if growing.is_empty() || self.fuel == 0 || (ways > 1 && !may_fork(&growing, ways)) {
            return self.finish(growing);
        }
        self.fuel -= 1;
        let mut grown = if *dfa.label(state) { growing.clone() } else { Vec::new() };
        for (symbols, target) in edges {
            let is_text = *dfa.domain() == Domain::Text;
            let encodings =
                if is_text { encoding::of_chars(&symbols) } else { encoding::of_bytes(&symbols) };
            let longer = append(growing.clone(), &Class::new(&encodings), 1, &mut self.finished);
            grown.push_all(if target == state {
                self.finish(longer)
            } else {
                self.grow_by_state(longer, dfa, target)
            });
        }
        grown
    }
}

/// Adds `count` symbols of a class to each window, and gives those that can grow further.
fn append(
    mut growing: Vec<Window>,
    class: &Class,
    count: usize,
    finished: &mut Vec<Window>,
) -> Vec<Window> {
    let width = class.front.len();
    let counts_characters =
        width == 1 && (class.any_byte.is_some() || class.front[0].bytes.high == 0);
    for window in &mut growing {
        let is_all_characters = counts_characters && window.characters == window.positions.len();
        for offset in 0..(count * width).min(LONGEST_WINDOW - window.positions.len()) {
            window.push(match class.any_byte {
                Some(any_byte) if offset >= width => any_byte,
                _ => class.front[offset % width],
            });
        }
        if is_all_characters {
            window.characters = window.positions.len();
        }
    }
    finished.push_all(growing.extract_if(.., |window| {
        class.any_byte.is_some() || window.positions.len() == LONGEST_WINDOW
    }));
    growing
}

/// The same for a class that is ASCII but for a few twins. The window with a twin is rare enough as it
/// is, and grows no further. So that there are few of those, only a short window forks.
fn append_with_twins(
    mut growing: Vec<Window>,
    spellings: &[Vec<Position>],
    count: usize,
    finished: &mut Vec<Window>,
) -> Vec<Window> {
    const LONGEST_TO_FORK: usize = 7;
    /// A pattern that has a twin's bytes does not name its script.
    const TWIN_SHARE: f32 = 1e-3;
    for _ in 0..count {
        finished
            .push_all(growing.extract_if(.., |window| window.positions.len() > LONGEST_TO_FORK));
        for window in &mut growing {
            for twin in &spellings[1..] {
                let mut fork = window.clone();
                twin.iter()
                    .for_each(|&position| fork.push(Position { share: TWIN_SHARE, ..position }));
                finished.push(fork);
            }
            window.push(spellings[0][0]);
        }
    }
    growing
}

fn may_fork(growing: &[Window], ways: usize) -> bool {
    let is_affordable = growing.len() == 1 || growing.len() * ways <= MOST_FORKS;
    is_affordable && growing.iter().any(|window| window.share > RARE_ENOUGH)
}

/// Drops each window that can only fit where a shorter or equal one does.
fn drop_redundant(windows: &mut Vec<Window>) {
    let implies = |narrow: &Window, wide: &Window| {
        let is_within =
            |(ours, theirs): (&Position, &Position)| ours.bytes | theirs.bytes == theirs.bytes;
        // A window that counts characters asks for more than its bytes say.
        wide.characters <= narrow.characters
            && wide.positions.len() <= narrow.positions.len()
            && narrow.positions.iter().zip(&wide.positions).all(is_within)
    };
    for index in (0..windows.len()).rev() {
        if (0..windows.len())
            .any(|other| other != index && implies(&windows[index], &windows[other]))
        {
            windows.remove(index);
        }
    }
}
