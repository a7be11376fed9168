//! A coarse NFA over bytes, for the filters. It may allow more than its pattern, never less.
//!
//! It is kept small in two ways. A long counted repeat is relaxed to an open-ended one, and a large
//! class of characters is any of its lead bytes with any continuation bytes, so nothing is decoded.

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

pub(super) struct ByteNfa {
    pub(super) states: Vec<State>,
    pub(super) start: StateNumber,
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
            is_reversed,
            counting,
            encodings: Map::default(),
            visits: 0,
        };
        nfa.start = nfa.enter(tree, 0)?;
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
        ages.into_iter().map(|age| age.unwrap_or(0)).collect()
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

    fn repeat(
        &mut self,
        &Repeat { ref body, min, max, .. }: &Repeat,
        next: StateNumber,
    ) -> Option<StateNumber> {
        let required = min.min(MOST_REQUIRED_COPIES / if body.expanded > 1 { 2 } else { 1 });
        let mut entry = next;
        match max.map(|max| max - required).filter(|&optional| optional <= self.counting as u32) {
            Some(optional) => {
                for _ in 0..optional {
                    let once = self.enter(body, entry)?;
                    entry = self.add(State::Split(once, next));
                }
            }
            None => {
                let again = self.add(State::Accept);
                let once = self.enter(body, again)?;
                self.states[again as usize] = State::Split(once, next);
                // The loop's own body is the last of the required copies.
                return match required {
                    0 => Some(again),
                    _ => (1..required).try_fold(once, |next, _| self.enter(body, next)),
                };
            }
        }
        (0..required).try_fold(entry, |next, _| self.enter(body, next))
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
