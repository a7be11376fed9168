//! Repeated longest-match runs over one input, in linear time: Reps's memo of the positions and
//! states from which a run has failed. This is the reference; generated code keeps less of it.

use std::collections::HashSet;

use crate::{Automaton, StateId, Symbol};

/// A shorter failure costs less to repeat than to remember.
const SHORTEST_REMEMBERED: usize = 16;

pub(crate) struct Runs<'a, L> {
    automaton: &'a Automaton<L>,
    input: &'a [Symbol],
    /// The positions and states from which an earlier run found nothing.
    failed: HashSet<(usize, StateId)>,
}

impl<'a, L> Runs<'a, L> {
    pub(crate) fn new(automaton: &'a Automaton<L>, input: &'a [Symbol]) -> Runs<'a, L> {
        Runs { automaton, input, failed: HashSet::new() }
    }

    /// The last position at which `accept` gives a value for the state's label, and that value.
    pub(crate) fn longest<T>(
        &mut self,
        mut state: StateId,
        mut at: usize,
        accept: impl Fn(&L, usize) -> Option<T>,
    ) -> Option<(T, usize)> {
        let (mut found, mut in_vain) = (None, Vec::new());
        while !state.is_dead() && !self.failed.contains(&(at, state)) {
            match accept(self.automaton.label(state), at) {
                Some(value) => {
                    found = Some((value, at));
                    in_vain.clear();
                }
                None => in_vain.push((at, state)),
            }
            state = self
                .input
                .get(at)
                .map_or(StateId::DEAD, |&symbol| self.automaton.step(state, symbol));
            at += 1;
        }
        if in_vain.len() >= SHORTEST_REMEMBERED {
            self.failed.extend(in_vain);
        }
        found
    }
}
