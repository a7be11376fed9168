//! One step over one symbol. `table`, `compact`, `listed`, `sparse` and `shift` are ways to define `advance`.

pub(super) mod check;
pub(super) mod compact;
pub(super) mod cursor;
pub(super) mod listed;
pub(super) mod shift;
pub(super) mod sparse;
pub(super) mod table;
pub(super) mod transduce;

#[test]
fn every_stepper_is_the_definition() {
    use super::sample::{DEAD, step};
    for state in 0..=DEAD {
        for symbol in 0..=0xFF {
            let target = step(state, symbol);
            assert_eq!(table::advance(state, symbol), target);
            assert_eq!(compact::advance(state, symbol), target);
            assert_eq!(listed::advance(state, symbol), target);
            assert_eq!(sparse::advance(state, symbol), target);
            assert_eq!(shift::advance(state, symbol), target);
            assert_eq!(shift::is_moved_by(shift::enter(state), symbol), target != state);
            assert_eq!(cursor::is_moved_by(cursor::enter(state), symbol), target != state);
            let shifted = shift::step_cursor(shift::enter(state), symbol);
            assert_eq!(shift::has_died(shifted), target == DEAD);
        }
    }
    assert!(check::tables_agree_with_step());
}
