//! In a written file, rustc checks the tables against the `match` that defines the machine.

use crate::needs::always::advance;
use crate::needs::check::RUN_ENDS;
use crate::needs::definition::step;
use crate::needs::states::{DEAD, State, Symbol};

/// Whether the tables give what `step` gives, for every state and symbol.
pub(crate) const fn tables_agree_with_step() -> bool {
    let mut state: State = 0;
    while state < DEAD {
        let mut symbol = 0;
        let mut ends = RUN_ENDS;
        // The tables treat a run of symbols alike, so they are asked once for each.
        while let [end, later @ ..] = ends {
            let target = advance(state, symbol as Symbol);
            while symbol < *end {
                if step(state, symbol as Symbol) != target {
                    return false;
                }
                symbol += 1;
            }
            ends = later;
        }
        state += 1;
    }
    true
}
