//! Running a program without generating code: a plain Pike VM, for the command.

use std::ops::Range;

use super::{Address, Instruction, Program};
use crate::Symbol;
use crate::hash::Set;
use crate::look::{Neighbor, holds};

/// One way through the program.
#[derive(Clone)]
struct Thread {
    address: Address,
    /// How many symbols it has taken in a repeat.
    count: u32,
    start: usize,
}

/// A thread that is to be followed further, or one that has only to read.
enum Task {
    Follow(Thread),
    Read(usize, Thread),
}

impl Program {
    /// The matches that do not overlap, by symbol. A symbol outside the domain stands for invalid
    /// UTF-8.
    pub fn matches(&self, haystack: &[Symbol]) -> Vec<Range<usize>> {
        let mut matches: Vec<Range<usize>> = Vec::new();
        let mut from = 0;
        while let Some(found) = self.find(haystack, from) {
            from = found.end.max(found.start + 1);
            // An empty match where the last one ended does not count.
            if matches.last().is_none_or(|last| last.end != found.end) {
                matches.push(found);
            }
        }
        matches
    }

    /// All threads move in step, in order of preference, and a new one starts at each position.
    fn find(&self, haystack: &[Symbol], from: usize) -> Option<Range<usize>> {
        let mut threads = Vec::new();
        let mut found = None;
        for at in from..=haystack.len() {
            if found.is_none() {
                threads.push(Thread { address: self.start, count: 0, start: at });
            } else if threads.is_empty() {
                break;
            }
            let mut survivors = Vec::new();
            if let Some(winner) = self.step(threads, haystack, at, &mut survivors) {
                found = Some(winner.start..at);
            }
            threads = survivors;
        }
        found
    }

    /// Moves the threads over one symbol. The first that matches here cuts off all after it.
    fn step(
        &self,
        threads: Vec<Thread>,
        haystack: &[Symbol],
        at: usize,
        survivors: &mut Vec<Thread>,
    ) -> Option<Thread> {
        let class_at = |at: usize| haystack.get(at).map(|&symbol| self.alphabet.class_of(symbol));
        let neighbor = |at: Option<usize>| match at.and_then(class_at) {
            None => Neighbor::Edge,
            Some(class) => class.map_or(Neighbor::Invalid, |class| self.neighbor(class)),
        };
        let class = class_at(at).flatten();
        let mut seen = Set::default();
        let mut tasks: Vec<Task> = threads.into_iter().rev().map(Task::Follow).collect();
        while let Some(task) = tasks.pop() {
            let thread = match task {
                Task::Follow(thread) if seen.insert((thread.address, thread.count)) => thread,
                Task::Follow(_) => continue,
                Task::Read(set, after) => {
                    survivors.extend(
                        class.filter(|class| self.sets[set].contains(class)).map(|_| after),
                    );
                    continue;
                }
            };
            let to = |address| Thread { address, count: 0, ..thread.clone() };
            match self.instructions[thread.address] {
                Instruction::Match => return Some(thread),
                Instruction::Read { set, next } => tasks.push(Task::Read(set, to(next))),
                Instruction::Split { first, second } => {
                    tasks.extend([second, first].map(to).map(Task::Follow))
                }
                Instruction::Look { look, next } => {
                    if holds(look, neighbor(at.checked_sub(1)), neighbor(Some(at))) {
                        tasks.push(Task::Follow(to(next)));
                    }
                }
                Instruction::Repeat { set, min, max, greedy, next } => {
                    // Past `min`, the counts of an open-ended repeat are all alike.
                    let count = (thread.count + 1).min(max.unwrap_or(min));
                    let more = (Some(thread.count) != max)
                        .then(|| Task::Read(set, Thread { count, ..thread.clone() }));
                    let done = (thread.count >= min).then(|| Task::Follow(to(next)));
                    tasks.extend(
                        if greedy { [done, more] } else { [more, done] }.into_iter().flatten(),
                    );
                }
            }
        }
        None
    }
}
