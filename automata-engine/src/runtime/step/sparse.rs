//! A sparse transition table, by row displacement (Tarjan and Yao).
//!
//! Most states of a long list of words have one or two live transitions. So all rows share one array,
//! each shifted until its live cells fall into the others' gaps, and each cell names its owner.

use crate::needs::classes::CLASS;
use crate::needs::sparse_steps::{OWNER, PACKED_NEXT, ROW_START};
use crate::needs::states::{DEAD, State, Symbol};
use crate::runtime::slices::{cell, cell_or};

/// The state after `symbol`.
#[inline(always)]
pub(crate) const fn advance(state: State, symbol: Symbol) -> State {
    let index = cell(ROW_START, state as usize) + cell(CLASS, symbol as usize);
    if cell_or(OWNER, index, DEAD as u32) == state as u32 {
        cell_or(PACKED_NEXT, index, DEAD as u32) as State
    } else {
        DEAD
    }
}
