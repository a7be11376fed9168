//! The empty moves of a program's threads at one position, followed in order of preference.

use super::{Address, Instruction, Program};
use crate::TagId;
use crate::gather::{Gather, PushAll};
use crate::hash::Set;
use crate::look::{Neighbor, holds};

/// A state of the NFA that a program stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Place {
    pub(super) address: Address,
    /// How many symbols have been taken in a repeat.
    pub(super) count: u32,
}

impl Place {
    pub(super) fn at(address: Address) -> Place {
        Place { address, count: 0 }
    }
}

/// One way through the program, with what its caller keeps for it.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Thread<Notes> {
    pub(super) place: Place,
    pub(super) notes: Notes,
}

pub(super) struct Closure<Notes> {
    /// Each set that may be read next, with the thread that would then be.
    pub(super) readers: Vec<(usize, Thread<Notes>)>,
    /// The notes of the thread that matches here. It has cut off all that are less preferred.
    pub(super) winner: Option<Notes>,
    /// Whether the neighbours were asked about, so that others could give another closure.
    pub(super) has_looked: bool,
}

/// A thread that is to be followed further, or one that has only to read.
enum Task<Notes> {
    Follow(Thread<Notes>),
    Read(usize, Thread<Notes>),
}

impl Program {
    /// A search depth first, in which each state goes to the first thread that reaches it.
    pub(super) fn close<Notes: Clone>(
        &self,
        threads: &[Thread<Notes>],
        [behind, ahead]: [Neighbor; 2],
        save: &dyn Fn(&mut Notes, TagId),
    ) -> Closure<Notes> {
        let mut closure = Closure { readers: Vec::new(), winner: None, has_looked: false };
        let mut seen = Set::default();
        let mut tasks = threads.iter().rev().cloned().map(Task::Follow).collect_vec();
        while let Some(task) = tasks.pop() {
            let Thread { place, mut notes } = match task {
                Task::Follow(thread) if seen.insert(thread.place) => thread,
                Task::Follow(_) => continue,
                Task::Read(set, after) => {
                    closure.readers.push((set, after));
                    continue;
                }
            };
            let to = |address, notes| Thread { place: Place::at(address), notes };
            match self.instructions[place.address] {
                Instruction::Match => {
                    closure.winner = Some(notes);
                    break;
                }
                Instruction::Read { set, next } => closure.readers.push((set, to(next, notes))),
                Instruction::Split { first, second } => {
                    tasks.push(Task::Follow(to(second, notes.clone())));
                    tasks.push(Task::Follow(to(first, notes)));
                }
                Instruction::Look { look, next } => {
                    closure.has_looked = true;
                    if holds(look, behind, ahead) {
                        tasks.push(Task::Follow(to(next, notes)));
                    }
                }
                Instruction::Save { tag, next } => {
                    save(&mut notes, tag);
                    tasks.push(Task::Follow(to(next, notes)));
                }
                Instruction::Repeat { set, min, max, greedy, next } => {
                    // Past `min`, the counts of an open-ended repeat are all alike.
                    let count = (place.count + 1).min(max.unwrap_or(min));
                    let is_full = Some(count) == max;
                    let after = if is_full { Place::at(next) } else { Place { count, ..place } };
                    let more = (max != Some(0))
                        .then(|| Task::Read(set, Thread { place: after, notes: notes.clone() }));
                    let done = (place.count >= min).then(|| Task::Follow(to(next, notes)));
                    let last_first = if greedy { [done, more] } else { [more, done] };
                    tasks.push_all(last_first.into_iter().flatten());
                }
            }
        }
        closure
    }
}
