//! The states that a subset construction has yet to expand, when it may not expand them all.

use std::collections::BinaryHeap;

/// A queue of states by how likely input is to reach them, summed over the ways in that are known.
#[derive(Default)]
pub(super) struct Frontier {
    /// By state. One that has been taken out has none.
    likelihoods: Vec<Option<f32>>,
    /// By the bits of a likelihood, which order as the numbers do. A state can stand here many times.
    queue: BinaryHeap<(u32, usize)>,
}

impl Frontier {
    /// Notes one more way into a state.
    pub(super) fn reach(&mut self, state: usize, likelihood: f32) {
        if self.likelihoods.len() <= state {
            self.likelihoods.resize(state + 1, Some(0.0));
        }
        if let Some(sum) = &mut self.likelihoods[state] {
            *sum += likelihood;
            self.queue.push((sum.to_bits(), state));
        }
    }

    /// Takes out the likeliest state.
    pub(super) fn pop(&mut self) -> Option<(usize, f32)> {
        loop {
            let (_, state) = self.queue.pop()?;
            if let Some(likelihood) = self.likelihoods[state].take() {
                return Some((state, likelihood.min(1.0)));
            }
        }
    }

    /// How likely input is to reach any state that is left.
    pub(super) fn remainder(&self) -> f32 {
        self.likelihoods.iter().flatten().sum()
    }
}

#[test]
fn two_unlikely_ways_in_outweigh_one_likelier() {
    let mut frontier = Frontier::default();
    for (state, likelihood) in [(0, 0.25), (1, 0.375), (0, 0.25), (2, 0.125)] {
        frontier.reach(state, likelihood);
    }
    assert_eq!([frontier.pop(), frontier.pop()], [Some((0, 0.5)), Some((1, 0.375))]);
    frontier.reach(0, 1.0);
    assert_eq!(
        (frontier.remainder(), frontier.pop(), frontier.pop()),
        (0.125, Some((2, 0.125)), None)
    );
}
