//! A pattern as a program for a backtracker or a Pike VM, for when its DFA would be too large.
//!
//! It is Thompson's NFA with one change: a repeat of one class, such as `.{0,200}`, stays a single
//! instruction with a counter.

mod build;
mod closure;
mod interpret;
pub(crate) mod one_pass;
mod outlook;
pub(crate) mod registers;
pub(crate) mod tagged;

use regex_syntax::hir::Look;

use crate::look::{Neighbor, Neighbors};
use crate::{Alphabet, Automaton, Budget, ClassId, Dfa, Error, Regex, StateId, TagId};

pub use self::interpret::Found;

/// The position of an instruction in its program.
pub type Address = usize;

/// One step of a [`Program`]. A `set` is a position in [`Program::sets`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs)]
pub enum Instruction {
    Match,
    /// Takes one symbol of the set.
    Read {
        set: usize,
        next: Address,
    },
    /// Takes from `min` to `max` symbols of the set.
    Repeat {
        set: usize,
        min: u32,
        max: Option<u32>,
        greedy: bool,
        next: Address,
    },
    /// Goes both ways, and prefers the first.
    Split {
        first: Address,
        second: Address,
    },
    /// Goes on only if the assertion holds.
    Look {
        look: Look,
        next: Address,
    },
    /// Notes the position under a tag.
    Save {
        tag: TagId,
        next: Address,
    },
}

impl Instruction {
    /// How many NFA states it stands for: a repeat has one for each count that it tells apart.
    pub fn states(self) -> usize {
        match self {
            Instruction::Repeat { min, max, .. } => max.unwrap_or(min) as usize + 1,
            _ => 1,
        }
    }
}

/// The instructions for one pattern.
#[derive(Clone, Debug)]
pub struct Program {
    /// Each comes after those that it leads to, but where a loop closes.
    pub instructions: Vec<Instruction>,
    /// Where a match begins.
    pub start: Address,
    /// Where each branch of the pattern's [main alternation](crate::syntax::Tree::main_alternation) begins.
    pub branches: Vec<Address>,
    /// The classes of each set.
    pub sets: Vec<Vec<ClassId>>,
    /// The most alternatives that can be waiting while the empty moves of one thread are followed.
    pub most_pending: usize,
    /// How many tags it saves.
    pub tag_count: usize,
    alphabet: Alphabet,
    neighbors: Neighbors,
}

impl Program {
    /// Compiles a pattern.
    pub fn new(regex: &Regex, budget: Budget) -> Result<Program, Error> {
        build::build(regex.tree(), regex.reading()?, regex.allowance(budget))
    }

    /// The classes that the program reads.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// The number of states of the NFA that it stands for.
    pub fn state_count(&self) -> usize {
        self.instructions.iter().map(|instruction| instruction.states()).sum()
    }

    /// The most threads that can be alive at once. All of them have just read the same symbol.
    pub fn most_threads(&self) -> usize {
        let mut readers = vec![0; self.sets.len()];
        for &instruction in &self.instructions {
            if let Instruction::Read { set, .. } | Instruction::Repeat { set, .. } = instruction {
                readers[set] += instruction.states();
            }
        }
        let mut by_class = vec![0; self.alphabet.class_count()];
        for (classes, readers) in self.sets.iter().zip(readers) {
            classes.iter().for_each(|class| by_class[class.index()] += readers);
        }
        by_class.into_iter().max().unwrap_or(0)
    }

    /// What a class is to an anchor or a word boundary.
    pub fn neighbor(&self, class: ClassId) -> Neighbor {
        self.neighbors.of(self.alphabet.members(class).first().unwrap_or_default())
    }

    /// A machine of one state over the same classes, which loops on those that the program reads.
    pub fn outline(&self) -> Dfa {
        let (width, only) = (self.alphabet.class_count(), StateId::new(1));
        let mut next = vec![StateId::DEAD; 2 * width];
        self.sets.iter().flatten().for_each(|class| next[width + class.index()] = only);
        Automaton {
            alphabet: self.alphabet.clone(),
            next,
            labels: vec![false, true],
            starts: vec![only],
        }
    }
}
