//! The one budget that every growing construction takes.

use crate::{Error, Limit};

/// How large a construction may grow before it is refused.
///
/// The limits on NFA size and on work follow from the number of states, so one figure raises all.
///
/// ```
/// use automata_core::{Budget, Regex};
///
/// let regex = Regex::new("[01]*1[01]{9}")?;
/// assert!(regex.to_dfa(Budget::states(1_000)).is_err());
/// assert_eq!(regex.to_dfa(Budget::default())?.state_count(), 1_024);
/// # Ok::<(), automata_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Budget {
    max_states: usize,
    max_steps: u64,
    max_nodes: usize,
}

impl Budget {
    /// The number of states that [`Budget::default`] allows.
    pub const DEFAULT_STATES: usize = 65_536;
    /// The most states that any budget allows.
    pub const MOST_STATES: usize = 1 << 24;

    const NODES_PER_STATE: usize = 4;
    const STEPS_PER_STATE: u64 = 1_024;

    /// A budget of `max_states` live states, capped at [`Budget::MOST_STATES`].
    pub fn states(max_states: usize) -> Budget {
        let max_states = max_states.min(Self::MOST_STATES);
        // A small state budget is a claim about the result, not about the effort to reach it.
        let scale = max_states.max(Self::DEFAULT_STATES);
        Budget {
            max_states,
            max_steps: scale as u64 * Self::STEPS_PER_STATE,
            max_nodes: scale * Self::NODES_PER_STATE,
        }
    }

    /// A trial that gives up early: within `states` states, and the work that those should take.
    #[doc(hidden)]
    pub fn trial(self, states: usize) -> Budget {
        Budget {
            max_states: self.max_states.min(states),
            max_steps: self.max_steps.min(states as u64 * 2 * Self::STEPS_PER_STATE),
            ..self
        }
    }

    /// Widens the default budget, or a larger one, for a trie of `letters` states. Those take little
    /// work each, so the limit on work grows less.
    pub(crate) fn for_words(self, letters: usize) -> Budget {
        const MOST_LETTERS: usize = 1 << 19;
        const STEPS_PER_LETTER: u64 = 256;
        if self.max_states < Self::DEFAULT_STATES {
            return self;
        }
        let letters = letters.min(MOST_LETTERS);
        Budget {
            max_states: self.max_states.max(letters),
            max_steps: self.max_steps.max(letters as u64 * STEPS_PER_LETTER),
            max_nodes: self.max_nodes.max(2 * letters),
        }
    }

    /// The number of live states allowed.
    pub fn max_states(self) -> usize {
        self.max_states
    }

    /// Widens the budget for work that cannot outgrow an input of `states` states.
    pub(crate) fn at_least(self, states: usize) -> Budget {
        Budget::states(self.max_states.max(states))
    }

    pub(crate) fn check_states(self, live_states: usize) -> Result<(), Error> {
        if live_states > self.max_states {
            return Err(Error::TooLarge(Limit::States(self.max_states)));
        }
        Ok(())
    }

    pub(crate) fn max_nodes(self) -> usize {
        self.max_nodes
    }

    pub(crate) fn meter(self) -> Meter {
        Meter { left: self.max_steps, max_states: self.max_states }
    }
}

impl Default for Budget {
    fn default() -> Budget {
        Budget::states(Self::DEFAULT_STATES)
    }
}

/// Counts steps, because few states can still be costly when each is a huge subset or row.
pub(crate) struct Meter {
    left: u64,
    max_states: usize,
}

impl Meter {
    pub(crate) fn spend(&mut self, steps: usize) -> Result<(), Error> {
        if self.left < steps as u64 {
            return Err(Error::TooLarge(Limit::Work(self.max_states)));
        }
        self.left -= steps as u64;
        Ok(())
    }
}
