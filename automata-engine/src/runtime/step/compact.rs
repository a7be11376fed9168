//! A transition table with columns only for the symbols that keep some state alive.

use crate::needs::compact_steps::{NEXT, column_of};
use crate::needs::states::{DEAD, State, Symbol};
use crate::runtime::slices::cell_or;

/// The state after `symbol`.
#[inline(always)]
pub(crate) const fn advance(state: State, symbol: Symbol) -> State {
    let Some(column) = column_of(symbol) else { return DEAD };
    cell_or(NEXT, column + state as usize, DEAD as u32) as State
}
