//! A program's tagged DFA (Laurikari), in Trofimovich's form with one symbol of lookahead.
//!
//! A state is the Pike VM's list of threads. Instead of positions, each thread names the registers
//! that hold them, and a transition carries commands that set those registers. A state holds its
//! threads before their empty moves, so a tag is set only if its thread can read the next symbol.
//! A pattern that never has two ways to go on then needs no copy at all.

use std::rc::Rc;

use super::closure::{Closure, Place, Thread};
use super::outlook::{MOST_TAGS, Outlook, outlooks};
use super::registers::{Command, FRESH, Registers, UNUSED, Versions};
use super::{Instruction, Program};
use crate::gather::Gather;
use crate::hash::{Map, Set};
use crate::look::Neighbor;

/// How many threads may be followed for each cell that the table is allowed.
const THREADS_PER_CELL: usize = 12;

/// Where a transition goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    /// No thread is left.
    Dead,
    /// Whatever follows, the tags will stay as they are.
    Settled,
    /// A position in [`TaggedDfa::rows`].
    Row(usize),
}

/// One state's transitions.
#[derive(Clone, Debug)]
pub struct TaggedRow {
    /// For each class, the target, and the commands to run before the symbol is read.
    pub transitions: Vec<(Target, Rc<[Command]>)>,
    /// For each kind of neighbour before which a match can end here, the commands that complete it.
    pub finishes: [Option<Rc<[Command]>>; Neighbor::ALL.len()],
}

/// The automaton.
#[derive(Clone, Debug)]
pub struct TaggedDfa {
    /// By the kind of neighbour behind.
    pub starts: [Target; Neighbor::ALL.len()],
    /// By state.
    pub rows: Vec<TaggedRow>,
    /// How many registers the commands use.
    pub register_count: usize,
}

/// What a tagged DFA is wanted for, and what it may cost.
pub struct Request {
    /// The most states that it may have.
    pub most_rows: usize,
    /// Whether it is run only on known matches, so that it can stop once the tags are settled.
    pub may_settle: bool,
}

impl TaggedDfa {
    /// The automaton, unless it has too many tags, or is larger than the request allows.
    pub fn new(program: &Program, request: &Request) -> Option<TaggedDfa> {
        if program.tag_count > MOST_TAGS {
            return None;
        }
        Builder::new(program, request).build()
    }
}

/// A state: the neighbour behind, if that matters, and the threads in order of preference.
type Kernel = (Neighbor, Vec<Thread<Versions>>);

struct Builder<'a> {
    program: &'a Program,
    request: &'a Request,
    outlooks: Vec<Outlook>,
    /// By class.
    kinds: Vec<Neighbor>,
    registers: Registers,
    kernels: Vec<Rc<Kernel>>,
    numbers: Map<Rc<Kernel>, usize>,
    threads_followed: usize,
}

impl<'a> Builder<'a> {
    fn new(program: &'a Program, request: &'a Request) -> Builder<'a> {
        Builder {
            program,
            request,
            outlooks: outlooks(program),
            kinds: program.alphabet.classes().map(|class| program.neighbor(class)).collect_vec(),
            registers: Registers::new(program.tag_count),
            kernels: Vec::new(),
            numbers: Map::default(),
            threads_followed: 0,
        }
    }

    fn build(mut self) -> Option<TaggedDfa> {
        let notes = Rc::new(vec![0; self.program.tag_count]);
        let first = Thread { place: Place::at(self.program.start), notes };
        let starts = Neighbor::ALL.map(|behind| self.enter(behind, vec![first.clone()]).0);
        let most_threads = self.request.most_rows * self.kinds.len() * THREADS_PER_CELL;
        let mut rows = Vec::new();
        while rows.len() < self.kernels.len() {
            if self.kernels.len() > self.request.most_rows || self.threads_followed > most_threads {
                return None;
            }
            rows.push(self.expand(rows.len()));
        }
        Some(TaggedDfa { starts, rows, register_count: self.registers.count() })
    }

    fn expand(&mut self, number: usize) -> TaggedRow {
        let closures = self.closures(&Rc::clone(&self.kernels[number]));
        let finishes = std::array::from_fn(|kind| {
            let mut winner = closures[kind].winner.clone()?;
            Some(self.registers.renumber(&mut [&mut winner]).into())
        });

        // For each class, which of its closure's readers can take it.
        let mut takers = vec![Vec::new(); self.kinds.len()];
        for (kind, closure) in closures.iter().enumerate() {
            if !self.kinds.contains(&Neighbor::ALL[kind]) {
                continue;
            }
            for (index, &(set, _)) in closure.readers.iter().enumerate() {
                let classes = self.program.sets[set].iter().map(|class| class.index());
                let own = classes.filter(|&class| self.kinds[class] as usize == kind);
                own.for_each(|class| takers[class].push(index));
            }
        }

        // Classes that the same readers take are one transition.
        let mut transitions = vec![(Target::Dead, Rc::from([])); self.kinds.len()];
        let keys = self.kinds.iter().map(|&kind| kind as usize).zip(takers);
        let alike = crate::group(keys.zip(0..).filter(|((_, takers), _)| !takers.is_empty()));
        for ((kind, takers), classes) in alike {
            let readers = &closures[kind].readers;
            let threads = takers.iter().map(|&index| readers[index].1.clone()).collect_vec();
            let transition = self.enter(Neighbor::ALL[kind], threads);
            classes.iter().for_each(|&class: &usize| transitions[class] = transition.clone());
        }
        TaggedRow { transitions, finishes }
    }

    /// A state's closure before each kind of neighbour.
    fn closures(&mut self, (behind, threads): &Kernel) -> [Rc<Closure<Versions>>; 7] {
        let save = |versions: &mut Versions, tag: crate::TagId| {
            Rc::make_mut(versions)[tag.index()] = FRESH;
        };
        let mut for_all: Option<Rc<Closure<Versions>>> = None;
        Neighbor::ALL.map(|ahead| {
            for_all.clone().unwrap_or_else(|| {
                let closure = Rc::new(self.program.close(threads, [*behind, ahead], &save));
                self.threads_followed += threads.len() + closure.readers.len();
                for_all = (!closure.has_looked).then(|| Rc::clone(&closure));
                closure
            })
        })
    }

    /// The state of these threads, and the commands that lead into it.
    fn enter(
        &mut self,
        behind: Neighbor,
        mut threads: Vec<Thread<Versions>>,
    ) -> (Target, Rc<[Command]>) {
        self.threads_followed += threads.len();
        self.drop_hopeless(&mut threads);
        threads.iter_mut().for_each(|thread| self.forget_dead_tags(thread));
        let mut versions = threads.iter_mut().map(|thread| &mut thread.notes).collect_vec();
        let commands = self.registers.renumber(&mut versions).into();

        let outlook = |thread: &Thread<Versions>| self.outlooks[thread.place.address];
        let is_settled = |thread: &Thread<Versions>| {
            !outlook(thread).saves && thread.notes.iter().all(|&version| version == 0)
        };
        if self.request.may_settle && threads.iter().all(is_settled) {
            return (Target::Settled, commands);
        }
        let looks_behind = threads.iter().any(|thread| outlook(thread).looks_behind);
        let kernel = Rc::new((if looks_behind { behind } else { Neighbor::Other }, threads));
        let number = *self.numbers.entry(Rc::clone(&kernel)).or_insert(self.kernels.len());
        if number == self.kernels.len() {
            self.kernels.push(kernel);
        }
        (Target::Row(number), commands)
    }

    /// Drops each thread that can only match where a more preferred one does: one in the same place,
    /// or in the same repeat with a count that leaves it as much freedom.
    fn drop_hopeless(&self, threads: &mut Vec<Thread<Versions>>) {
        if threads.len() < 2 {
            return;
        }
        let mut seen = Set::default();
        // For each repeat, the least count so far that is enough to leave it.
        let mut least_counts: Map<usize, u32> = Map::default();
        threads.retain(|&Thread { place, .. }| match self.program.instructions[place.address] {
            Instruction::Repeat { min, .. } if place.count >= min => {
                let least = least_counts.entry(place.address).or_insert(u32::MAX);
                let is_freer = place.count < *least;
                *least = place.count.min(*least);
                is_freer
            }
            Instruction::Repeat { max: None, .. } if least_counts.contains_key(&place.address) => {
                false
            }
            _ => seen.insert(place),
        });
    }

    fn forget_dead_tags(&self, thread: &mut Thread<Versions>) {
        let live_tags = self.outlooks[thread.place.address].live_tags;
        for tag in 0..thread.notes.len() {
            if live_tags >> tag & 1 == 0 && thread.notes[tag] != UNUSED {
                Rc::make_mut(&mut thread.notes)[tag] = UNUSED;
            }
        }
    }
}
