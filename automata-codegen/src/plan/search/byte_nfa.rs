//! A coarse NFA over bytes, for the filters. It may allow more than its pattern, never less.
//!
//! It is kept small in two ways. A long counted repeat is relaxed to an open-ended one, and a large
//! class of characters is any of its lead bytes with any continuation bytes, so nothing is decoded.

use std::ops::Range;

use automata_core::syntax::{Look, Node, Repeat, Tree};
use automata_core::{Dfa, Domain, Map};

use super::encoding::{self, Encodings};
use crate::plan::byte_bits::ByteBits;

const MOST_STATES: usize = 6_000;
/// The required copies of a repeat past this many become a loop.
const MOST_REQUIRED_COPIES: u32 = 24;
/// A class with more lead bytes is not spelled out.
const MOST_SPELLED_LEADS: usize = 2;

/// An age that has no bound, or none worth knowing.
const AGELESS: u8 = u8::MAX;
const OLDEST: u8 = 64;

/// How many optional copies of a repeat are counted. More become a loop.
#[derive(Clone, Copy)]
pub(super) enum Counting {
    Coarse = 3,
    Fine = 40,
}

pub(super) type StateNumber = u32;

pub(super) enum State {
    Accept,
    Read(ByteBits, StateNumber),
    Split(StateNumber, StateNumber),
    Look(Look, StateNumber),
}

const ACCEPT: StateNumber = 0;

/// Where a state stands among its twins: the same states in the other copies of a repeat.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Twin {
    /// The twin in the last copy.
    last: StateNumber,
    /// A twin accepts all that those of higher rank do.
    rank: u32,
}

pub(super) struct ByteNfa {
    pub(super) states: Vec<State>,
    pub(super) start: StateNumber,
    /// The ASCII words that it accepts are the pattern's own, if they are shorter than this.
    pub(super) exact_below: usize,
    twins: Map<StateNumber, Twin>,
    /// The states of each repeat's optional copies, and the state that follows them.
    optional_parts: Vec<(Range<StateNumber>, StateNumber)>,
    /// Whether it reads its words from their ends.
    is_reversed: bool,
    counting: Counting,
    encodings: Map<*const Tree, Encodings>,
    /// Empty nodes add no state, yet can be repeated vastly.
    visits: usize,
}

impl ByteNfa {
    /// The NFA, unless even so it would be large. A reversed one ignores assertions.
    pub(super) fn new(tree: &Tree, is_reversed: bool, counting: Counting) -> Option<ByteNfa> {
        let states = vec![State::Accept];
        let mut nfa = ByteNfa {
            states,
            start: 0,
            exact_below: usize::MAX,
            twins: Map::default(),
            optional_parts: Vec::new(),
            is_reversed,
            counting,
            encodings: Map::default(),
            visits: 0,
        };
        nfa.start = nfa.enter(tree, ACCEPT)?;
        Some(nfa)
    }

    /// For each state, the most characters that a path from the start can have read on reaching it.
    pub(super) fn ages(&self) -> Vec<u8> {
        let mut ages: Vec<Option<u8>> = vec![None; self.states.len()];
        let mut pending = vec![(self.start, 0)];
        while let Some((number, age)) = pending.pop() {
            let known = &mut ages[number as usize];
            if known.is_some_and(|known| known >= age) {
                continue;
            }
            // A loop would make a state older at each turn, so it is cut short.
            let age = if age > OLDEST { AGELESS } else { age };
            *known = Some(age);
            match self.states[number as usize] {
                State::Accept => {}
                State::Look(_, next) => pending.push((next, age)),
                State::Split(first, second) => pending.extend([(first, age), (second, age)]),
                State::Read(bytes, next) => {
                    let starts_character =
                        bytes | ByteBits::CONTINUATIONS != ByteBits::CONTINUATIONS;
                    pending.push((next, age.saturating_add(starts_character.into())));
                }
            }
        }
        // A state in an optional copy stands in for its later twins, which are older.
        let mut bounds: Vec<u8> = ages.iter().map(|age| age.unwrap_or(0)).collect();
        for (part, next) in &self.optional_parts {
            let oldest = ages[*next as usize].unwrap_or(0);
            let inside = &mut bounds[part.start as usize..part.end as usize];
            inside.iter_mut().for_each(|bound| *bound = oldest.max(*bound));
        }
        bounds
    }

    fn twin(&self, number: StateNumber) -> Twin {
        self.twins.get(&number).copied().unwrap_or(Twin { last: number, rank: 0 })
    }

    /// Sorts a subset, and keeps only the best of any twins in it.
    /// So `a.{0,30}b` needs 30 subsets, and not 2³⁰.
    pub(super) fn prune(&self, subset: &mut Vec<StateNumber>) {
        if !self.twins.is_empty() {
            subset.sort_by_cached_key(|&number| self.twin(number));
            subset.dedup_by_key(|number| self.twin(*number).last);
        }
        subset.sort();
        subset.dedup();
    }

    fn next_number(&self) -> StateNumber {
        self.states.len() as StateNumber
    }

    fn add(&mut self, state: State) -> StateNumber {
        self.states.push(state);
        self.states.len() as StateNumber - 1
    }

    /// Returns a state from which a match of `tree` leads to `next`.
    fn enter(&mut self, tree: &Tree, next: StateNumber) -> Option<StateNumber> {
        self.visits += 1;
        if self.states.len() > MOST_STATES || self.visits > 4 * MOST_STATES {
            return None;
        }
        match &tree.node {
            Node::Chars(_) | Node::Bytes(_) => {
                let known = self.encodings.remove(&(tree as *const Tree));
                let encodings = known.or_else(|| encoding::of_leaf(&tree.node))?;
                let entry = self.class(&encodings, next);
                self.encodings.insert(tree, encodings);
                Some(entry)
            }
            Node::Tag(_) => Some(next),
            Node::Look(_) if self.is_reversed => Some(next),
            Node::Look(look) => Some(self.add(State::Look(*look, next))),
            Node::Concat(parts) if self.is_reversed => {
                parts.iter().try_fold(next, |next, part| self.enter(part, next))
            }
            Node::Concat(parts) => {
                parts.iter().rev().try_fold(next, |next, part| self.enter(part, next))
            }
            Node::Union(branches) => {
                let entries: Option<Vec<_>> =
                    branches.iter().map(|branch| self.enter(branch, next)).collect();
                Some(self.any_of(entries?))
            }
            Node::Repeat(repeat) => self.repeat(repeat, next),
            Node::Machine(dfa) => self.machine(dfa, next),
        }
    }

    fn any_of(&mut self, entries: Vec<StateNumber>) -> StateNumber {
        let joined = entries.into_iter().reduce(|a, b| self.add(State::Split(a, b)));
        joined.unwrap_or_else(|| self.add(State::Read(ByteBits::NONE, 0)))
    }

    fn class(&mut self, encodings: &Encodings, next: StateNumber) -> StateNumber {
        let wide = encodings.iter().filter(|positions| positions.len() > 1);
        let leads = wide.fold(ByteBits::NONE, |all, positions| all | positions[0]);
        let is_spelled_out =
            leads.len() <= MOST_SPELLED_LEADS + usize::from(encodings[0].len() > 1) * 8;
        let mut entries = Vec::new();
        for positions in encodings.iter().filter(|positions| is_spelled_out || positions.len() == 1)
        {
            let mut entry = next;
            for index in 0..positions.len() {
                let offset = if self.is_reversed { index } else { positions.len() - 1 - index };
                entry = self.add(State::Read(positions[offset], entry));
            }
            entries.push(entry);
        }
        if !is_spelled_out {
            entries.push(match self.is_reversed {
                true => {
                    let lead = self.add(State::Read(leads, next));
                    self.continuations(lead)
                }
                false => {
                    let rest = self.continuations(next);
                    self.add(State::Read(leads, rest))
                }
            });
        }
        self.any_of(entries)
    }

    /// One or more continuation bytes.
    fn continuations(&mut self, next: StateNumber) -> StateNumber {
        let read = self.states.len() as StateNumber;
        self.add(State::Read(ByteBits::CONTINUATIONS, read + 1));
        self.add(State::Split(read, next));
        read
    }

    fn repeat(&mut self, repeat: &Repeat, next: StateNumber) -> Option<StateNumber> {
        let &Repeat { ref body, min, max, .. } = repeat;
        let required = min.min(MOST_REQUIRED_COPIES / if body.expanded > 1 { 2 } else { 1 });
        if required < min {
            self.exact_below = 0;
        }
        // The unanchored filter stops at the first acceptance, so of a last repeat it needs no more.
        if next == ACCEPT && !self.is_reversed {
            return self.final_copies(body, required);
        }
        match max.map(|max| max - required).filter(|&optional| optional <= self.counting as u32) {
            Some(optional) => {
                let entry = self.optional_copies(body, optional, next)?;
                (0..required).try_fold(entry, |next, _| self.enter(body, next))
            }
            None => {
                // A loop differs from a count only on a word that is longer than the count.
                self.exact_below = self.exact_below.min(max.map_or(usize::MAX, |max| max as usize));
                self.copies_and_loop(body, required, next)
            }
        }
    }

    /// The earlier a copy, the more may follow it.
    fn optional_copies(
        &mut self,
        body: &Tree,
        count: u32,
        next: StateNumber,
    ) -> Option<StateNumber> {
        let last_copy = self.next_number();
        let mut entry = next;
        for done in 0..count {
            let copy = self.next_number();
            let once = self.enter(body, entry)?;
            entry = self.add(State::Split(once, next));
            self.note_twins(copy, last_copy, count - done);
        }
        self.optional_parts.push((last_copy..self.next_number(), next));
        Some(entry)
    }

    /// The loop's own body is the last of the required copies.
    fn copies_and_loop(
        &mut self,
        body: &Tree,
        required: u32,
        next: StateNumber,
    ) -> Option<StateNumber> {
        let again = self.add(State::Accept);
        let last_copy = self.next_number();
        let once = self.enter(body, again)?;
        self.states[again as usize] = State::Split(once, next);
        match required {
            0 => Some(again),
            _ => self.earlier_copies(body, required - 1, last_copy, once),
        }
    }

    /// Copies after which the filter accepts.
    fn final_copies(&mut self, body: &Tree, count: u32) -> Option<StateNumber> {
        let Some(earlier) = count.checked_sub(1) else { return Some(ACCEPT) };
        // Twins must have the same shape, so the last copy must not know that it is at the end.
        let end = self.add(State::Split(ACCEPT, ACCEPT));
        let last_copy = self.next_number();
        let entry = self.enter(body, end)?;
        self.earlier_copies(body, earlier, last_copy, entry)
    }

    /// Puts required copies before the one just made, after which more copies can do no harm. So the
    /// later a copy, the more it accepts.
    fn earlier_copies(
        &mut self,
        body: &Tree,
        count: u32,
        last_copy: StateNumber,
        mut entry: StateNumber,
    ) -> Option<StateNumber> {
        if count > 0 {
            self.note_twins(last_copy, last_copy, 0);
        }
        for rank in 1..=count {
            let copy = self.next_number();
            entry = self.enter(body, entry)?;
            self.note_twins(copy, last_copy, rank);
        }
        Some(entry)
    }

    /// Makes the states from `copy` on the twins of those from `last_copy` on.
    fn note_twins(&mut self, copy: StateNumber, last_copy: StateNumber, rank: u32) {
        for number in copy..self.next_number() {
            // A state in nested repeats keeps the twins of the innermost.
            self.twins.entry(number).or_insert(Twin { last: last_copy + (number - copy), rank });
        }
    }

    fn machine(&mut self, dfa: &Dfa, next: StateNumber) -> Option<StateNumber> {
        if dfa.state_count() * dfa.alphabet().class_count() > 10 * MOST_STATES {
            return None;
        }
        let first = self.states.len();
        self.states.resize_with(first + dfa.state_count() + 1, || State::Accept);
        let number = |state: automata_core::StateId| (first + state.index()) as StateNumber;
        let mut ways = vec![Vec::new(); dfa.state_count() + 1];
        let mut ends = Vec::new();
        for state in dfa.states() {
            for (symbols, target) in dfa.edges(state) {
                let is_text = *dfa.domain() == Domain::Text;
                let encodings = if is_text {
                    encoding::of_chars(&symbols)
                } else {
                    encoding::of_bytes(&symbols)
                };
                let (from, to) = if self.is_reversed { (target, state) } else { (state, target) };
                ways[from.index()].push(self.class(&encodings, number(to)));
            }
            ends.extend(dfa.label(state).then_some(state));
        }
        let (entries, exits) =
            if self.is_reversed { (ends, vec![dfa.start()]) } else { (vec![dfa.start()], ends) };
        exits.into_iter().for_each(|exit| ways[exit.index()].push(next));
        for (index, ways) in ways.into_iter().enumerate() {
            let entry = self.any_of(ways);
            self.states[first + index] = State::Split(entry, entry);
        }
        Some(self.any_of(entries.into_iter().map(number).collect()))
    }
}
