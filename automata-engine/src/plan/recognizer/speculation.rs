//! Speculation: a synchronizing machine, one that soon forgets where it began, can step several
//! segments at once, each from a state guessed from the bytes before it. A wrong guess costs only a
//! rerun of its segment.

use automata_core::{ClassId, StateId};

use crate::needs::{self, StepBlock};
use crate::plan::layout::Layout;
use crate::plan::module::Module;

const SEGMENTS: usize = 8;
const SEGMENT: usize = 256;

const WARM_UPS: [usize; 3] = [16, 32, 64];
const TRIALS: usize = 32;
const TRIAL_LENGTH: usize = 64;
const MOST_WRONG_GUESSES: usize = 3;

pub(super) struct Speculation {
    /// Where a guess begins, and begins again if it dies.
    seed: StateId,
    /// How many bytes a guess is made from.
    warm_up: usize,
}

/// A class that was read, and the state after it.
type Step = (ClassId, StateId);

impl Speculation {
    /// Tries the guessing on a fixed pseudo-random walk through the machine.
    pub(super) fn find(layout: &Layout, start: StateId) -> Option<Speculation> {
        let walk = random_walk(layout, start)?;
        let mut visits = vec![0; layout.state_count() + 1];
        walk.iter().for_each(|(_, state)| visits[state.index()] += 1);
        let seed = layout.states().max_by_key(|state| visits[state.index()])?;
        let guess = |steps: &[Step]| {
            let mut state = seed;
            for &(class, _) in steps {
                let next = layout.next(state, class);
                state = if next.is_dead() { seed } else { next };
            }
            state
        };
        let is_enough = |&warm_up: &usize| {
            let is_wrong = |trial: &&[Step]| {
                guess(&trial[TRIAL_LENGTH - warm_up..]) != trial[TRIAL_LENGTH - 1].1
            };
            walk.chunks(TRIAL_LENGTH).filter(is_wrong).count() <= MOST_WRONG_GUESSES
        };
        WARM_UPS.into_iter().find(is_enough).map(|warm_up| Speculation { seed, warm_up })
    }

    /// Defines `step_block`, and gives the length of a block.
    pub(super) fn define(&self, module: &mut Module, layout: &Layout) -> (usize, StepBlock) {
        module.name_loop("speculation");
        let guesses = needs::Speculating {
            SEGMENTS,
            GUESS_SEED: layout.number(self.seed),
            WARM_UP: self.warm_up,
        };
        (SEGMENTS * SEGMENT, guesses.give(module).speculate())
    }
}

/// A long walk. It backs out of the states from which every input soon ends, and then avoids them.
fn random_walk(layout: &Layout, start: StateId) -> Option<Vec<Step>> {
    /// Knuth's multiplier for a linear congruential generator, whose high bits are the good ones.
    const MULTIPLIER: u64 = 6_364_136_223_846_793_005;
    const ANY_SEED: u64 = 0x2545_F491_4F6C_DD1D;
    let mut is_avoided = vec![false; layout.state_count() + 1];
    is_avoided[StateId::DEAD.index()] = true;
    let mut walk: Vec<Step> = Vec::new();
    let mut random = ANY_SEED;
    let mut ways = Vec::new();
    while walk.len() < TRIALS * TRIAL_LENGTH {
        let state = walk.last().map_or(start, |step| step.1);
        ways.clear();
        for (class, &target) in layout.row(state).iter().enumerate() {
            if !is_avoided[target.index()] {
                ways.push((ClassId::new(class), target));
            }
        }
        random = random.wrapping_mul(MULTIPLIER).wrapping_add(1);
        if ways.is_empty() {
            is_avoided[state.index()] = true;
            walk.pop()?;
        } else {
            walk.push(ways[(random >> 33) as usize % ways.len()]);
        }
    }
    Some(walk)
}
