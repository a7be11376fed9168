//! A shift DFA, for up to ten live states.
//!
//! A symbol's whole column is one word, with a field of six bits for each state. State `n` goes by
//! the offset of its field, `6 * n`, and the field holds the offset of its target. So shifting the
//! word right by one state leaves the next in the low six bits: a step takes one cycle, where a
//! lookup takes five.
//!
//! With ten live states the dead one has only the top four bits. They are all set, and an arithmetic
//! shift copies the sign, so from there on the low six bits read 63, which also counts as dead.

use crate::needs::shift_steps::SHIFT;
use crate::needs::shift_strides::SHIFT_STRIDE;
use crate::needs::states::{DEAD, State, Symbol};

/// A state of the shift DFA: six times its number in the low six bits, and leftovers above them.
pub(crate) type Cursor = i64;

/// The width of a state's field in a column of the shift DFA.
const FIELD_BITS: i64 = 6;

const FIELD_MASK: i64 = 63;

#[inline(always)]
pub(crate) const fn enter(state: State) -> Cursor {
    state as i64 * FIELD_BITS
}

#[inline(always)]
pub(crate) const fn leave(cursor: Cursor) -> State {
    (cursor & FIELD_MASK) as State / FIELD_BITS as State
}

/// Shifts the symbol's column down to the current state's field. Processors mask a shift's count
/// themselves, so the `&` costs nothing.
#[inline(always)]
pub(crate) const fn step_cursor(cursor: Cursor, symbol: Symbol) -> Cursor {
    i64::from_le_bytes(SHIFT[symbol as usize]) >> (cursor & FIELD_MASK)
}

/// One step over several bytes, whose classes are packed into one number.
#[inline(always)]
pub(crate) const fn stride_cursor(cursor: Cursor, packed: usize) -> Cursor {
    i64::from_le_bytes(SHIFT_STRIDE[packed % SHIFT_STRIDE.len()]) >> (cursor & FIELD_MASK)
}

#[inline(always)]
pub(crate) const fn has_died(cursor: Cursor) -> bool {
    cursor & FIELD_MASK >= enter(DEAD)
}

/// Whether `symbol` would change the state, for a cursor that has just been entered. The field is
/// compared where it lies, so that a loop can keep both shifts outside.
#[inline(always)]
pub(crate) const fn is_moved_by(cursor: Cursor, symbol: Symbol) -> bool {
    let field = i64::from_le_bytes(SHIFT[symbol as usize]) & (FIELD_MASK << cursor);
    field != cursor << cursor
}

/// The state after `symbol`.
#[inline(always)]
pub(crate) const fn advance(state: State, symbol: Symbol) -> State {
    leave(step_cursor(enter(state), symbol))
}
