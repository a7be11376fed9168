//! A tagged DFA that never copies a register, as a plain automaton with writes on its edges.

use super::registers::Command;
use super::tagged::{TaggedDfa, Target};
use crate::hash::Map;
use crate::{Alphabet, Automaton, StateId};

/// The settled state, in which no tag will be set again. The rows of the tagged DFA follow it.
const SETTLED: StateId = StateId::new(1);

/// A tagged DFA in the form that can be written as straight code.
pub struct OnePass {
    /// Its starts are by the kind of neighbour behind.
    pub automaton: Automaton<()>,
    /// By source and target, the commands. A loop has none.
    pub writes: Map<(StateId, StateId), Vec<Command>>,
}

impl Target {
    /// The state that stands for this target in an automaton.
    pub fn state(self) -> StateId {
        match self {
            Target::Dead => StateId::DEAD,
            Target::Settled => SETTLED,
            Target::Row(row) => StateId::new(SETTLED.index() + 1 + row),
        }
    }
}

impl TaggedDfa {
    /// The one-pass form, if it has one.
    pub fn one_pass(&self, alphabet: &Alphabet) -> Option<OnePass> {
        let mut next = vec![StateId::DEAD; (SETTLED.index() + 1) * alphabet.class_count()];
        let mut writes = Map::default();
        for (index, row) in self.rows.iter().enumerate() {
            let source = Target::Row(index).state();
            for (target, commands) in &row.transitions {
                let target = target.state();
                let is_copy = |command: &Command| command.from != Command::POSITION;
                if commands.iter().any(is_copy) || (target == source && !commands.is_empty()) {
                    return None;
                }
                if *writes.entry((source, target)).or_insert_with(|| commands.to_vec())
                    != **commands
                {
                    return None;
                }
                next.push(target);
            }
        }
        let automaton = Automaton {
            alphabet: alphabet.clone(),
            labels: vec![(); SETTLED.index() + 1 + self.rows.len()],
            next,
            starts: self.starts.map(Target::state).into(),
        };
        Some(OnePass { automaton, writes })
    }
}
