//! A transition table, stored by columns.
//!
//! A symbol's column does not depend on the state, so the processor finds it ahead of time, and only
//! one lookup lies between one state and the next.

use crate::needs::states::{DEAD, State, Symbol};
use crate::needs::table_steps::{COLUMN, NEXT};
use crate::runtime::slices::{cell, cell_or};

/// The state after `symbol`.
#[inline(always)]
pub(crate) const fn advance(state: State, symbol: Symbol) -> State {
    let column = cell(COLUMN, symbol as usize);
    cell_or(NEXT, column + state as usize, DEAD as u32) as State
}
