//! The cursor of every stepper but the shift DFA: the state itself.

use crate::needs::always::advance;
use crate::needs::states::{DEAD, State, Symbol};
use crate::needs::table_strides::STRIDE;
use crate::runtime::slices::cell_or;

/// The form in which a loop holds its state.
pub(crate) type Cursor = State;

#[inline(always)]
pub(crate) const fn enter(state: State) -> Cursor {
    state
}

#[inline(always)]
pub(crate) const fn leave(cursor: Cursor) -> State {
    cursor
}

#[inline(always)]
pub(crate) const fn step_cursor(cursor: Cursor, symbol: Symbol) -> Cursor {
    advance(cursor, symbol)
}

/// One step over several bytes, whose classes are packed into one number.
#[inline(always)]
pub(crate) const fn stride_cursor(cursor: Cursor, packed: usize) -> Cursor {
    let column = packed * (DEAD as usize + 1);
    cell_or(STRIDE, column + cursor as usize, DEAD as u32) as Cursor
}

#[inline(always)]
pub(crate) const fn has_died(cursor: Cursor) -> bool {
    cursor == DEAD
}

/// Whether `symbol` would change the state.
#[inline(always)]
pub(crate) const fn is_moved_by(cursor: Cursor, symbol: Symbol) -> bool {
    advance(cursor, symbol) != cursor
}
