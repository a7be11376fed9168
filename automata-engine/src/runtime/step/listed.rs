//! Each state's transitions as a list of ranges. It is the smallest form for long literals, whose states
//! have just one.

use crate::needs::listed_steps::{EDGES, FIRST_EDGE};
use crate::needs::states::{DEAD, State, Symbol};
use crate::runtime::slices::cell;

/// The state after `symbol`.
pub(crate) const fn advance(state: State, symbol: Symbol) -> State {
    let mut edge = cell(FIRST_EDGE, state as usize);
    while edge < cell(FIRST_EDGE, state as usize + 1) && edge + 2 < EDGES.len() {
        if cell(EDGES, edge) <= symbol as usize && symbol as usize <= cell(EDGES, edge + 1) {
            return cell(EDGES, edge + 2) as State;
        }
        edge += 3;
    }
    DEAD
}
