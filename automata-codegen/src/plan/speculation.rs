//! Speculation: a machine that soon forgets can step several segments at once, each from a state
//! guessed from the bytes before it. A wrong guess costs only a rerun of its segment.

use super::layout::{Class, Layout, State};

pub(crate) const LANES: usize = 8;
pub(crate) const SEGMENT: usize = 256;

const WARM_UPS: [usize; 3] = [16, 32, 64];
const TRIALS: usize = 32;
const TRIAL_LENGTH: usize = 64;
const MOST_WRONG_GUESSES: usize = 3;

pub(crate) struct Speculation {
    /// Where a guess begins, and begins again if it dies.
    pub(crate) seed: State,
    /// How many bytes a guess is made from.
    pub(crate) warm_up: usize,
}

impl Speculation {
    /// Tries the guessing on a fixed pseudo-random walk through the machine.
    pub(crate) fn plan(layout: &Layout, start: State) -> Option<Speculation> {
        let walk = random_walk(layout, start)?;
        let mut visits = vec![0; layout.dead()];
        walk.iter().for_each(|&(_, state)| visits[state] += 1);
        let seed = layout.states().max_by_key(|&state| visits[state])?;
        let guess = |steps: &[(Class, State)]| {
            steps.iter().fold(seed, |state, &(class, _)| {
                Some(layout.next(state, class))
                    .filter(|&next| next != layout.dead())
                    .unwrap_or(seed)
            })
        };
        let is_enough = |&warm_up: &usize| {
            let is_wrong = |trial: &&[(Class, State)]| {
                guess(&trial[TRIAL_LENGTH - warm_up..]) != trial[TRIAL_LENGTH - 1].1
            };
            walk.chunks(TRIAL_LENGTH).filter(is_wrong).count() <= MOST_WRONG_GUESSES
        };
        WARM_UPS.into_iter().find(is_enough).map(|warm_up| Speculation { seed, warm_up })
    }
}

/// Classes read and states reached, avoiding the states from which every input soon ends.
fn random_walk(layout: &Layout, start: State) -> Option<Vec<(Class, State)>> {
    let mut is_avoided = vec![false; layout.dead()];
    is_avoided.push(true);
    let mut walk: Vec<(Class, State)> = Vec::new();
    let mut random = 0x2545_F491_4F6C_DD1D_u64;
    let mut ways = Vec::new();
    while walk.len() < TRIALS * TRIAL_LENGTH {
        let state = walk.last().map_or(start, |step| step.1);
        ways.clear();
        for (class, &target) in layout.row(state).iter().enumerate() {
            if !is_avoided[target] {
                ways.push((class, target));
            }
        }
        random = random.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        if ways.is_empty() {
            is_avoided[state] = true;
            walk.pop()?;
        } else {
            walk.push(ways[(random >> 33) as usize % ways.len()]);
        }
    }
    Some(walk)
}
