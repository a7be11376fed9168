//! From a tree to a program. Like `regex/thompson.rs` it works backwards, and gives repeats the same
//! shapes, so that both prefer the same matches.

use std::sync::Arc;

use regex_syntax::utf8::Utf8Sequences;

use super::{Address, Instruction, Program};
use crate::budget::Meter;
use crate::gather::Gather;
use crate::hash::Map;
use crate::look::Neighbors;
use crate::regex::tree::{Node, Repeat, Tree};
use crate::symbols::character;
use crate::{Alphabet, Budget, Dfa, Domain, Error, Limit, SymbolSet};

/// What visiting a node costs on the meter. Empty nodes add nothing, yet can be repeated vastly.
const STEPS_PER_NODE: usize = 16;
const MATCH: Address = 0;

pub(super) fn build(tree: &Arc<Tree>, domain: Domain, budget: Budget) -> Result<Program, Error> {
    let mut builder = Builder {
        instructions: vec![Instruction::Match],
        sets: Vec::new(),
        numbers: Map::default(),
        splits: 0,
        tag_count: 0,
        domain,
        budget,
        meter: budget.meter(),
    };
    let (mut start, mut branches) = (MATCH, Vec::new());
    let main_alternation = tree.main_alternation();
    for (place, part) in tree.parts().iter().enumerate().rev() {
        start = match main_alternation.filter(|main| main.0 == place) {
            Some((_, own)) => {
                branches = builder.enter_each(own, start)?;
                builder.any_of(branches.clone())?
            }
            None => builder.enter(part, start)?,
        };
    }
    let Builder { instructions, sets, domain, splits, tag_count, mut meter, .. } = builder;
    let neighbors = Neighbors::new(tree.looks);
    let all = sets.iter().chain(neighbors.sets()).collect_vec();
    let (alphabet, mut classes) = Alphabet::split(&domain, &all, &mut meter)?;
    classes.truncate(sets.len());
    let most_pending = splits.min(most_pending(tree));
    Ok(Program {
        instructions,
        start,
        branches,
        sets: classes,
        most_pending,
        tag_count,
        alphabet,
        neighbors,
    })
}

/// How many preferred ways one path of empty moves can take, each leaving another waiting.
fn most_pending(tree: &Tree) -> usize {
    match &tree.node {
        Node::Look(_) | Node::Tag(_) | Node::Bytes(_) => 0,
        // Over bytes, a character is a choice among encodings.
        Node::Chars(_) => 1,
        Node::Concat(parts) => {
            parts.iter().fold(0, |sum, part| sum.saturating_add(most_pending(part)))
        }
        Node::Union(branches) => {
            branches.iter().map(|branch| most_pending(branch)).max().unwrap_or(0).saturating_add(1)
        }
        // A path can leave through the end of a loop's body, and enter it again at its start.
        Node::Repeat(Repeat { body, min, max, .. }) => {
            let passes = max.unwrap_or(min.saturating_add(2));
            most_pending(body).saturating_add(1).saturating_mul(passes as usize)
        }
        Node::Machine(_) => 4,
    }
}

struct Builder {
    instructions: Vec<Instruction>,
    sets: Vec<SymbolSet>,
    numbers: Map<SymbolSet, usize>,
    /// How many instructions have two ways on.
    splits: usize,
    tag_count: usize,
    domain: Domain,
    budget: Budget,
    meter: Meter,
}

impl Builder {
    fn add(&mut self, instruction: Instruction) -> Result<Address, Error> {
        if self.instructions.len() >= self.budget.max_nodes() {
            return Err(Error::TooLarge(Limit::NfaStates(self.budget.max_nodes())));
        }
        self.splits += usize::from(matches!(
            instruction,
            Instruction::Split { .. } | Instruction::Repeat { .. }
        ));
        self.instructions.push(instruction);
        Ok(self.instructions.len() - 1)
    }

    fn set(&mut self, symbols: &SymbolSet) -> Result<usize, Error> {
        self.meter.spend(symbols.ranges().len())?;
        if let Some(&number) = self.numbers.get(symbols) {
            return Ok(number);
        }
        self.numbers.insert(symbols.clone(), self.sets.len());
        self.sets.push(symbols.clone());
        Ok(self.sets.len() - 1)
    }

    fn read(&mut self, symbols: &SymbolSet, next: Address) -> Result<Address, Error> {
        let set = self.set(symbols)?;
        self.add(Instruction::Read { set, next })
    }

    /// The symbols of a tree that is exactly one of this program's.
    fn as_class<'a>(&self, tree: &'a Tree) -> Option<&'a SymbolSet> {
        match &tree.node {
            Node::Chars(set) if self.domain == Domain::Text || tree.longest == Some(1) => Some(set),
            Node::Bytes(set) => Some(set),
            Node::Concat(parts) if parts.len() == 1 => self.as_class(&parts[0]),
            _ => None,
        }
    }

    /// Returns an address from which a match of `tree` leads to `next`.
    fn enter(&mut self, tree: &Tree, next: Address) -> Result<Address, Error> {
        self.meter.spend(STEPS_PER_NODE)?;
        match &tree.node {
            Node::Chars(chars) if self.domain == Domain::Bytes => self.read_utf8(chars, next),
            Node::Chars(symbols) | Node::Bytes(symbols) => self.read(symbols, next),
            Node::Look(look) => self.add(Instruction::Look { look: *look, next }),
            Node::Tag(tag) => {
                self.tag_count = self.tag_count.max(tag.index() + 1);
                self.add(Instruction::Save { tag: *tag, next })
            }
            Node::Concat(parts) => {
                parts.iter().rev().try_fold(next, |next, part| self.enter(part, next))
            }
            Node::Union(branches) => {
                let entries = self.enter_each(branches, next)?;
                self.any_of(entries)
            }
            Node::Repeat(repeat) => self.repeat(repeat, next),
            Node::Machine(dfa) => self.machine(dfa, next),
        }
    }

    fn enter_each(&mut self, branches: &[Arc<Tree>], next: Address) -> Result<Vec<Address>, Error> {
        branches.iter().map(|branch| self.enter(branch, next)).collect()
    }

    /// A chain of splits, the earliest entry first.
    fn any_of(&mut self, mut entries: Vec<Address>) -> Result<Address, Error> {
        let Some(last) = entries.pop() else { return self.read(&SymbolSet::default(), MATCH) };
        entries
            .into_iter()
            .rev()
            .try_fold(last, |second, first| self.add(Instruction::Split { first, second }))
    }

    fn read_utf8(&mut self, chars: &SymbolSet, next: Address) -> Result<Address, Error> {
        let mut entries = Vec::new();
        for &(first, last) in chars.ranges() {
            for sequence in Utf8Sequences::new(character(first), character(last)) {
                let mut entry = next;
                for range in sequence.as_slice().iter().rev() {
                    entry =
                        self.read(&SymbolSet::range(range.start.into(), range.end.into()), entry)?;
                }
                entries.push(entry);
            }
        }
        self.any_of(entries)
    }

    fn repeat(&mut self, repeat: &Repeat, next: Address) -> Result<Address, Error> {
        let &Repeat { ref body, min, max, greedy } = repeat;
        if let Some(symbols) = self.as_class(body) {
            let set = self.set(symbols)?;
            return self.add(Instruction::Repeat { set, min, max, greedy, next });
        }
        let choice = |more| match greedy {
            true => Instruction::Split { first: more, second: next },
            false => Instruction::Split { first: next, second: more },
        };
        let mut entry = next;
        let mut copies = min;
        if let Some(max) = max {
            for _ in min..max {
                let once = self.enter(body, entry)?;
                entry = self.add(choice(once))?;
            }
        } else {
            // The loop's split comes first, and learns its target once the body is built.
            let again = self.add(choice(MATCH))?;
            entry = self.enter(body, again)?;
            self.instructions[again] = choice(entry);
            if min > 0 {
                copies -= 1;
            } else if body.can_be_empty() {
                entry = self.add(choice(entry))?;
            } else {
                entry = again;
            }
        }
        (0..copies).try_fold(entry, |next, _| self.enter(body, next))
    }

    /// Each state prefers reading on to leaving, so that the longest word is taken.
    fn machine(&mut self, dfa: &Dfa, next: Address) -> Result<Address, Error> {
        let nowhere = self.any_of(Vec::new())?;
        let mut addresses = vec![nowhere];
        for _ in dfa.states() {
            addresses.push(self.add(Instruction::Split { first: nowhere, second: nowhere })?);
        }
        let as_utf8 = *dfa.domain() == Domain::Text && self.domain == Domain::Bytes;
        for state in dfa.states() {
            let mut entries = Vec::new();
            for (symbols, target) in dfa.edges(state) {
                let target = addresses[target.index()];
                entries.push(if as_utf8 {
                    self.read_utf8(&symbols, target)?
                } else {
                    self.read(&symbols, target)?
                });
            }
            let first = self.any_of(entries)?;
            let second = if *dfa.label(state) { next } else { nowhere };
            self.instructions[addresses[state.index()]] = Instruction::Split { first, second };
        }
        Ok(addresses[dfa.start().index()])
    }
}
