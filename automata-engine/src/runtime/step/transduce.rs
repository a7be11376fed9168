//! A step of a transducer that is too large for a `match`.

use crate::needs::lookup::{ACTION, CLASSES, TARGET};
use crate::runtime::slices::cell;

/// The next state, and the number of the output.
#[inline]
pub(crate) const fn look_up(state: usize, class: usize) -> (usize, usize) {
    let index = state * CLASSES + class;
    (cell(TARGET, index), cell(ACTION, index))
}

#[test]
fn rows_are_states() {
    assert_eq!([look_up(0, 1), look_up(1, 0)], [(1, 6), (1, 7)]);
}
