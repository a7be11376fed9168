//! The registers of a tagged DFA, and the copies that keep them in order.
//!
//! Threads of one state may have passed a tag at different positions. Each such value is a version of
//! the tag, and has a register. Versions are numbered in the order of the threads, so that states
//! which differ only in the names of their registers are equal.

use std::rc::Rc;

use crate::hash::Map;

/// For each tag, the version that a thread holds.
pub(super) type Versions = Rc<Vec<u16>>;

/// In place of a version: the tag has just been passed, and is in no register yet.
pub(super) const FRESH: u16 = u16::MAX;
/// In place of a version: the tag will be set again before any match.
pub(super) const UNUSED: u16 = u16::MAX - 1;

/// Copies one register to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub struct Command {
    pub to: usize,
    pub from: usize,
}

impl Command {
    /// The register that holds the current position.
    pub const POSITION: usize = 0;
    /// The register that breaks a cycle of copies.
    const SPARE: usize = 1;
    /// From here on each tag has a register for its first version, which holds it after a match.
    pub const FIRST_TAG: usize = 2;
}

pub(super) struct Registers {
    tag_count: usize,
    /// Those of the later versions, by tag and version.
    later: Map<(usize, u16), usize>,
}

impl Registers {
    pub(super) fn new(tag_count: usize) -> Registers {
        Registers { tag_count, later: Map::default() }
    }

    pub(super) fn count(&self) -> usize {
        Command::FIRST_TAG + self.tag_count + self.later.len()
    }

    fn of(&mut self, tag: usize, version: u16) -> usize {
        let unused = self.count();
        match version {
            FRESH => Command::POSITION,
            0 => Command::FIRST_TAG + tag,
            _ => *self.later.entry((tag, version)).or_insert(unused),
        }
    }

    /// Numbers the threads' versions anew, and gives the commands that move their values to match.
    pub(super) fn renumber(&mut self, threads: &mut [&mut Versions]) -> Vec<Command> {
        let mut moves = Vec::new();
        let mut old_versions: Vec<u16> = Vec::new();
        for tag in 0..self.tag_count {
            old_versions.clear();
            for versions in threads.iter_mut() {
                let old = versions[tag];
                if old == UNUSED {
                    continue;
                }
                let known = old_versions.iter().position(|&known| known == old);
                let new = known.unwrap_or(old_versions.len()) as u16;
                if known.is_none() {
                    old_versions.push(old);
                }
                if new == old {
                    continue;
                }
                Rc::make_mut(versions)[tag] = new;
                if known.is_none() {
                    moves.push(Command { to: self.of(tag, new), from: self.of(tag, old) });
                }
            }
        }
        in_sequence(moves)
    }
}

/// Orders moves that are meant to happen at once, so that none spoils what another has yet to read.
fn in_sequence(mut moves: Vec<Command>) -> Vec<Command> {
    let mut commands = Vec::new();
    while let Some(first) = moves.first().copied() {
        let is_safe = |one: &Command| moves.iter().all(|other| other.from != one.to);
        if let Some(index) = moves.iter().position(is_safe) {
            commands.push(moves.remove(index));
        } else {
            commands.push(Command { to: Command::SPARE, from: first.from });
            moves[0].from = Command::SPARE;
        }
    }
    commands
}

#[test]
fn a_cycle_of_moves_goes_through_the_spare_register() {
    let moves = [(2, 3), (3, 4), (4, 2), (5, 0)].map(|(to, from)| Command { to, from });
    let mut registers = [10, 11, 12, 13, 14, 15];
    for Command { to, from } in in_sequence(moves.to_vec()) {
        registers[to] = registers[from];
    }
    assert_eq!(registers[2..], [13, 14, 12, 10]);
}
