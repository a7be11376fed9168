//! The lazy DFA's steps where the pattern is a program. A thread is then an instruction and a count.

use super::cache::{Key, add_member, has_member};
use super::lazy::StepRules;
use super::pike::{Step, Thread, Threads};
use super::program::{
    GREEDY, Instruction, LAST_SPLIT, LAZY, LOOK, POSSESSIVE, READ, SAVE, SPLIT, SWITCH, class_at,
    class_behind, has, instruction,
};
use crate::needs::instructions::{ENTRY, FIRST_STATE, PENDING, SEEN_WORDS, TAGS_PER_PASS, holds};
use crate::needs::lazy_runs::KEY_CELLS;
use crate::runtime::slices::cell;

const INSTRUCTIONS: usize = FIRST_STATE.len();

/// One step of the Pike VM. A key lists a thread as one number, of which the address is the last digit
/// to the base `INSTRUCTIONS`.
pub(crate) fn step_threads_forward(
    old: &Key,
    new: &mut Key,
    rules: StepRules,
    haystack: &[u8],
    input: &[u8],
    at: usize,
) -> bool {
    let blank = Thread { address: 0, count: 0, start: 0 };
    let mut step = Step {
        haystack,
        at,
        class: class_at(input, at).0,
        first_tag: 0,
        tags: [0; TAGS_PER_PASS],
        surviving_tags: &mut [],
        survivors: Threads { slots: &mut [blank; KEY_CELLS + 1], length: 0 },
        pending: Threads { slots: &mut [blank; PENDING], length: 0 },
        seen: &mut [0; SEEN_WORDS],
    };
    let mut accepts = false;
    let mut index = 0;
    while !accepts && index < old.length + rules.may_start as usize {
        let number = if index < old.length { old.get(index) } else { ENTRY };
        let (address, count) = ((number % INSTRUCTIONS) as u32, (number / INSTRUCTIONS) as u32);
        accepts = step.follow(Thread { address, count, start: 0 }).is_some();
        index += 1;
    }
    if step.survivors.length > KEY_CELLS {
        new.length = step.survivors.length;
        return accepts;
    }
    if !rules.keeps_order {
        sort_threads(&mut step.survivors);
    }
    list_survivors(&mut step, new);
    accepts
}

/// An insertion sort, by address and then by count. The library's sorts can panic, and recurse.
fn sort_threads(threads: &mut Threads<'_>) {
    for sorted in 1..threads.length {
        let mut place = sorted;
        while let Some([before, thread]) = threads.slots.get_mut(place.wrapping_sub(1)..place + 1) {
            if (before.address, before.count) <= (thread.address, thread.count) {
                break;
            }
            ::core::mem::swap(before, thread);
            place -= 1;
        }
    }
}

/// Lists each thread unless it can only match where an earlier one does: one that is the same, or in
/// the same repeat with a lower count that is enough. Once sorted, `a.{0,30}b` so has 30 states,
/// and not 2³⁰.
fn list_survivors(step: &mut Step<'_>, key: &mut Key) {
    *step.seen = [0; SEEN_WORDS];
    for index in 0..step.survivors.length {
        let Some(&thread) = step.survivors.slots.get(index) else { break };
        if !step.is_first_in(thread) {
            continue;
        }
        let (address, count) = (thread.address as usize, thread.count as usize);
        key.push(count * INSTRUCTIONS + address);
        // Only a repeat with a bound has a `most`.
        let Instruction { other: least, most, .. } = instruction(address);
        if count >= least && most != usize::MAX {
            // Above a count that has been seen, all have.
            let mut higher = Thread { count: thread.count + 1, ..thread };
            while higher.count as usize <= most && step.is_first_in(higher) {
                higher.count += 1;
            }
        }
    }
}

/// Finds the threads that can read the symbol before `at` and then come to the match's end, and says
/// whether a match can start at `at`. The old set is empty only at that end.
pub(crate) fn step_threads_backward(old: &Key, new: &mut Key, haystack: &[u8], at: usize) -> bool {
    let good = good_addresses(old, haystack, at);
    let (class, _) = class_behind(haystack, at);
    for address in 0..INSTRUCTIONS {
        let Instruction { kind, set, next, other: least, most, .. } = instruction(address);
        let first = cell(FIRST_STATE, address);
        if kind == READ && has(set, class) && has_member(&good, next) {
            add_member(new, first);
        }
        if !::core::matches!(kind, GREEDY | POSSESSIVE | LAZY) || !has(set, class) {
            continue;
        }
        // Past the least, the counts of an open-ended repeat are all alike.
        let (counts, greatest) = if most == usize::MAX { (least + 1, least) } else { (most, most) };
        for count in 0..counts {
            let after = ::core::cmp::min(count + 1, greatest);
            if has_member(old, first + after) || (after >= least && has_member(&good, next)) {
                add_member(new, first + count);
            }
        }
    }
    has_member(&good, ENTRY)
}

/// The addresses from which empty moves lead to one of `readers`, or with none to the match.
///
/// It is a least fixed point. An instruction mostly comes after those that it leads to, so few passes
/// are needed.
fn good_addresses(readers: &Key, haystack: &[u8], at: usize) -> Key {
    let mut good = Key::EMPTY;
    let mut has_grown = true;
    while has_grown {
        has_grown = false;
        for address in 0..INSTRUCTIONS {
            let step = instruction(address);
            let reads = has_member(readers, cell(FIRST_STATE, address));
            let is_good = match step.kind {
                READ => reads,
                SPLIT | LAST_SPLIT => has_member(&good, step.next) || has_member(&good, step.other),
                GREEDY | POSSESSIVE | LAZY => {
                    reads || (step.other == 0 && has_member(&good, step.next))
                }
                LOOK => has_member(&good, step.next) && holds(step.set, haystack, at),
                SWITCH | SAVE => has_member(&good, step.next),
                _ => readers.length == 0,
            };
            if is_good && !has_member(&good, address) {
                add_member(&mut good, address);
                has_grown = true;
            }
        }
    }
    good
}

#[test]
fn steps_accept_where_the_sample_does() {
    use crate::runtime::sample::{inputs, is_word};
    for input in inputs().take(40) {
        let (mut ahead, mut behind) = (Key::EMPTY, Key::EMPTY);
        let (mut ends_last, mut starts_first) = (false, false);
        for at in 0..=input.len() {
            let (mut next_ahead, mut next_behind) = (Key::EMPTY, Key::EMPTY);
            ends_last = step_threads_forward(
                &ahead,
                &mut next_ahead,
                StepRules { may_start: at == 0, keeps_order: true },
                &input,
                &input,
                at,
            );
            let is_alive = at == 0 || behind.length > 0;
            starts_first = is_alive
                && step_threads_backward(&behind, &mut next_behind, &input, input.len() - at);
            (ahead, behind) = (next_ahead, next_behind);
        }
        assert_eq!([ends_last, starts_first], [is_word(&input); 2]);
    }
}

#[test]
fn without_an_order_threads_are_sorted() {
    let mut old = Key::EMPTY;
    [ENTRY, 1].into_iter().for_each(|address| old.push(address));
    let step = |keeps_order| {
        let mut new = Key::EMPTY;
        step_threads_forward(
            &old,
            &mut new,
            StepRules { may_start: true, keeps_order },
            b"a",
            b"a",
            0,
        );
        (0..new.length).map(|index| new.get(index)).collect::<Vec<_>>()
    };
    assert_eq!([step(true), step(false)], [[ENTRY, 2, 0], [0, 2, ENTRY]]);
}
