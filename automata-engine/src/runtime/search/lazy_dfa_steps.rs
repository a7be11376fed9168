//! The lazy DFA's steps where the pattern has an anchored DFA. A thread is then one of its states.

use super::cache::{Key, add_member, has_member};
use super::lazy::StepRules;
use crate::needs::always::{advance, read};
use crate::needs::dfa_runs::accepts_at;
use crate::needs::start_states::start_state;
use crate::needs::states::{DEAD, State};
use crate::runtime::scan::neighbors::read_behind;

/// Steps each thread over the symbol at `at`, and says whether one accepts before it.
pub(crate) fn step_states_forward(
    old: &Key,
    new: &mut Key,
    rules: StepRules,
    haystack: &[u8],
    input: &[u8],
    at: usize,
) -> bool {
    let ahead = read(input, at);
    let mut seen = Key::EMPTY;
    // A new start is the least preferred, and a match cuts off every thread after its own.
    for index in 0..old.length + rules.may_start as usize {
        let is_old = index < old.length;
        let state = if is_old { old.get(index) as State } else { start_state(haystack, at) };
        if state == DEAD {
            continue;
        }
        if let Some((symbol, _)) = ahead {
            let next = advance(state, symbol);
            if next != DEAD && !has_member(&seen, next as usize) {
                add_member(&mut seen, next as usize);
                new.push(next as usize);
            }
        }
        if accepts_at(state, haystack, at) {
            return true;
        }
    }
    if !rules.keeps_order {
        // The set has the same states, and lists them in one order however they came about.
        new.length = 0;
        for state in 0..32 * seen.length {
            if has_member(&seen, state) {
                new.push(state);
            }
        }
    }
    false
}

/// Finds the states that the symbol before `at` leads into the old set, and says whether a match can
/// start at `at`. The set is empty only at the match's end, and there stands for all that accept.
pub(crate) fn step_states_backward(old: &Key, new: &mut Key, haystack: &[u8], at: usize) -> bool {
    let comes_to_the_end = |state: State| match old.length {
        0 => state != DEAD && accepts_at(state, haystack, at),
        _ => has_member(old, state as usize),
    };
    if let Some((symbol, _)) = read_behind(haystack, at) {
        let mut state = 0;
        while state != DEAD {
            if comes_to_the_end(advance(state, symbol)) {
                add_member(new, state as usize);
            }
            state += 1;
        }
    }
    comes_to_the_end(start_state(haystack, at))
}

#[test]
fn steps_merge_threads_and_find_their_sources() {
    let (mut old, mut new) = (Key::EMPTY, Key::EMPTY);
    [1, 0].into_iter().for_each(|state| old.push(state));
    assert!(!step_states_forward(
        &old,
        &mut new,
        StepRules { may_start: true, keeps_order: true },
        b"a",
        b"a",
        0
    ));
    assert_eq!((new.length, new.get(0), new.get(1)), (2, 2, 1));

    let mut sources = Key::EMPTY;
    assert!(!step_states_backward(&Key::EMPTY, &mut sources, b"b", 1));
    assert_eq!([0, 1, 2, 3].map(|state| has_member(&sources, state)), [false, true, true, false]);
}
