//! What a program can read first from each instruction, as a parser's FIRST sets say.
//!
//! With them a backtracker notes a choice only where the next symbol allows both ways.

use automata_core::gather::Gather;
use automata_core::syntax::{Address, Instruction, Look, Program};
use automata_core::{Neighbor, Symbol, SymbolSet};

/// Sets of classes by their numbers. One more number stands for no symbol at all.
pub(super) struct Guards {
    /// By the program's sets.
    sets: Vec<SymbolSet>,
    /// By address.
    first: Vec<SymbolSet>,
    is_sure: Vec<bool>,
}

impl Guards {
    /// A least fixed point. An instruction mostly comes after those that it leads to, so few passes
    /// are needed.
    pub(super) fn new(program: &Program, class_count: usize) -> Guards {
        let numbers = |classes: &Vec<automata_core::ClassId>| {
            classes.iter().map(|class| class.index() as Symbol).collect()
        };
        let mut guards = Guards {
            sets: program.sets.iter().map(numbers).collect_vec(),
            first: vec![SymbolSet::default(); program.instructions.len()],
            is_sure: vec![false; program.instructions.len()],
        };
        let no_symbol = SymbolSet::single(class_count as Symbol);
        let line_feeds = program
            .alphabet()
            .classes()
            .filter(|&class| program.neighbor(class) == Neighbor::LineFeed);
        let line_ends = no_symbol.union(&line_feeds.map(|class| class.index() as Symbol).collect());
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for (address, &instruction) in program.instructions.iter().enumerate() {
                let (first, is_sure) = match instruction {
                    Instruction::Match => (SymbolSet::range(0, class_count as Symbol), true),
                    Instruction::Read { set, .. } | Instruction::Repeat { set, min: 1.., .. } => {
                        (guards.sets[set].clone(), false)
                    }
                    Instruction::Repeat { set, next, .. } => {
                        (guards.sets[set].union(&guards.first[next]), guards.is_sure[next])
                    }
                    Instruction::Split { first, second } => (
                        guards.first[first].union(&guards.first[second]),
                        guards.is_sure[first] || guards.is_sure[second],
                    ),
                    Instruction::Look { look: Look::End, next } => {
                        (guards.first[next].intersection(&no_symbol), false)
                    }
                    Instruction::Look { look: Look::EndLF, next } => {
                        (guards.first[next].intersection(&line_ends), false)
                    }
                    Instruction::Save { next, .. } => {
                        (guards.first[next].clone(), guards.is_sure[next])
                    }
                    Instruction::Look { next, .. } => (guards.first[next].clone(), false),
                };
                has_changed |= first != guards.first[address] || is_sure != guards.is_sure[address];
                guards.first[address] = first;
                guards.is_sure[address] = is_sure;
            }
        }
        guards
    }

    pub(super) fn of_set(&self, set: usize) -> &SymbolSet {
        &self.sets[set]
    }

    /// What can stand next, if a match is to go on from `address`.
    pub(super) fn first(&self, address: Address) -> &SymbolSet {
        &self.first[address]
    }

    /// Whether a match follows from `address` whatever the input.
    pub(super) fn is_sure_to_match(&self, address: Address) -> bool {
        self.is_sure[address]
    }
}
