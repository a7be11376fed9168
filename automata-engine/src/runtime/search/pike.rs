//! The Pike VM: every way through the program at once, in order of preference.
//!
//! At each position a state is entered once, by the most preferred thread that reaches it. So the
//! time is linear in the input, and the threads fit in an array whose size the planner knows.

use core::ops::Range;

use super::program::{
    GREEDY, LAST_SPLIT, LAZY, LOOK, POSSESSIVE, READ, SAVE, SPLIT, SWITCH, class_at, has,
    instruction,
};
use crate::needs::instructions::{
    ENTRY, FIRST_STATE, PENDING, SEEN_WORDS, TAGS, TAGS_PER_PASS, THREADS, holds,
};
use crate::needs::rules::NO_RULE;
use crate::needs::starts::start_at;
use crate::needs::states::DEAD;
use crate::runtime::bits::set_bit;
use crate::runtime::scan::longest::Scan;
use crate::runtime::slices::{cell, head};

/// One way through the program.
#[derive(::core::clone::Clone, ::core::marker::Copy)]
pub(crate) struct Thread {
    pub(crate) address: u32,
    /// How many symbols it has taken in a repeat.
    pub(crate) count: u32,
    /// Where it started.
    pub(crate) start: usize,
}

/// A count that marks a waiting thread as having read already, as a lazy repeat's last choice has.
const HAS_READ: u32 = 1 << 31;

/// A count that marks a waiting entry as no thread, but the old position of a tag. That is put back once
/// all ways on from the tag have been followed.
const RESTORES_TAG: u32 = u32::MAX;

/// Where a thread has last passed each of the tags that this pass is for.
pub(crate) type Tags = [usize; TAGS_PER_PASS];

/// A list in an array. What does not fit is dropped.
pub(crate) struct Threads<'a> {
    pub(crate) slots: &'a mut [Thread],
    pub(crate) length: usize,
}

impl Threads<'_> {
    #[inline(always)]
    fn push(&mut self, address: usize, count: u32, start: usize) {
        if let Some(slot) = self.slots.get_mut(self.length) {
            *slot = Thread { address: address as u32, count, start };
            self.length += 1;
        }
    }
}

/// What one step over a symbol works with.
pub(crate) struct Step<'a> {
    pub(crate) haystack: &'a [u8],
    pub(crate) at: usize,
    pub(crate) class: usize,
    /// The number of the first tag that is wanted.
    pub(crate) first_tag: usize,
    /// Those of the thread in hand.
    pub(crate) tags: Tags,
    /// Those of each survivor.
    pub(crate) surviving_tags: &'a mut [Tags],
    /// The threads that have read the symbol.
    pub(crate) survivors: Threads<'a>,
    /// The less preferred ways of the thread in hand, the next on top.
    pub(crate) pending: Threads<'a>,
    /// A bit for each state that has been entered at this position.
    pub(crate) seen: &'a mut [u32; SEEN_WORDS],
}

impl Step<'_> {
    /// Follows a thread's empty moves depth first, and gives its `start` if it comes to a match.
    pub(crate) fn follow(&mut self, thread: Thread) -> Option<usize> {
        self.pending.length = 0;
        self.pending.push(thread.address as usize, thread.count, thread.start);
        while let Some(&next) = self.pending.slots.get(self.pending.length.wrapping_sub(1)) {
            self.pending.length -= 1;
            if TAGS > 0 && next.count == RESTORES_TAG {
                *self.tags.get_mut(next.address as usize)? = next.start;
            } else if next.count & HAS_READ != 0 {
                self.survive(next.address as usize, next.count & !HAS_READ, next.start);
            } else if self.is_first_in(next) && self.enter(next) {
                return Some(next.start);
            }
        }
        None
    }

    #[inline(always)]
    fn survive(&mut self, address: usize, count: u32, start: usize) {
        if let Some(tags) = self.surviving_tags.get_mut(self.survivors.length) {
            *tags = self.tags;
        }
        self.survivors.push(address, count, start);
    }

    #[inline(always)]
    pub(crate) fn is_first_in(&mut self, thread: Thread) -> bool {
        let state = cell(FIRST_STATE, thread.address as usize) + thread.count as usize;
        set_bit(self.seen, state)
    }

    /// Carries out one instruction, and says whether it is the match.
    #[inline(always)]
    fn enter(&mut self, Thread { address, count, start }: Thread) -> bool {
        let step = instruction(address as usize);
        match step.kind {
            READ if has(step.set, self.class) => self.survive(step.next, 0, start),
            SPLIT | LAST_SPLIT => {
                if has(step.guard, self.class) {
                    self.pending.push(step.other, 0, start);
                }
                if has(step.set, self.class) {
                    self.pending.push(step.next, 0, start);
                }
            }
            GREEDY | POSSESSIVE | LAZY => {
                let least = step.other;
                if (count as usize) < step.most && has(step.set, self.class) {
                    // Past the least, the counts of an open-ended repeat are all alike.
                    let is_settled = step.most == usize::MAX && count as usize >= least;
                    let count = if is_settled { count } else { count + 1 };
                    if step.kind == LAZY {
                        self.pending.push(address as usize, count | HAS_READ, start);
                    } else {
                        self.survive(address as usize, count, start);
                    }
                }
                if count as usize >= least && has(step.guard, self.class) {
                    self.pending.push(step.next, 0, start);
                }
            }
            SWITCH => self.pending.push(step.next, 0, start),
            LOOK if holds(step.set, self.haystack, self.at) => {
                self.pending.push(step.next, 0, start)
            }
            SAVE if TAGS > 0 => {
                let tag = step.set.wrapping_sub(self.first_tag);
                if let Some(position) = self.tags.get_mut(tag) {
                    self.pending.push(tag, RESTORES_TAG, ::core::mem::replace(position, self.at));
                }
                self.pending.push(step.next, 0, start);
            }
            READ | LOOK => {}
            _ => return true,
        }
        false
    }
}

/// Searches from `from`, and with no match gives where it stopped.
///
/// With no `until`, a match must start at `from`. Otherwise a thread starts at every position, up to
/// the first from `until` on at which all have died. The match's tags from `first_tag` on are written to
/// `wanted`, with `usize::MAX` for one that it did not pass.
#[inline(never)]
pub(crate) fn run_threads(
    haystack: &[u8],
    input: &[u8],
    from: usize,
    until: Option<usize>,
    (first_tag, wanted): (usize, &mut [usize]),
) -> Result<Range<usize>, usize> {
    let mut space = [Thread { address: 0, count: 0, start: 0 }; 2 * THREADS + PENDING];
    let (mut current, rest) = space.split_at_mut(THREADS);
    let (mut next, pending) = rest.split_at_mut(THREADS);
    let mut room_for_tags = [[usize::MAX; TAGS_PER_PASS]; 2 * THREADS];
    let (mut current_tags, mut next_tags) = room_for_tags.split_at_mut(THREADS);
    let mut alive = 0;
    let mut found = None;
    let mut at = from;
    while at <= input.len() {
        let (class, width) = class_at(input, at);
        let mut step = Step {
            haystack,
            at,
            class,
            first_tag,
            tags: [usize::MAX; TAGS_PER_PASS],
            surviving_tags: &mut *next_tags,
            survivors: Threads { slots: &mut *next, length: 0 },
            pending: Threads { slots: &mut *pending, length: 0 },
            seen: &mut [0; SEEN_WORDS],
        };
        // A new start is the least preferred, and a match cuts off every thread after its own.
        let may_start = found.is_none() && (at == from || until.is_some());
        let mut index = 0;
        while index <= alive {
            let (thread, tags) = match (current.get(index), current_tags.get(index)) {
                (Some(&thread), Some(&tags)) if index < alive => (thread, tags),
                _ if may_start && start_at(haystack, at) != DEAD => (
                    Thread { address: ENTRY as u32, count: 0, start: at },
                    [usize::MAX; TAGS_PER_PASS],
                ),
                _ => break,
            };
            step.tags = tags;
            if let Some(start) = step.follow(thread) {
                for (mark, &position) in ::core::iter::zip(&mut *wanted, &step.tags) {
                    *mark = position;
                }
                found = Some(start..at);
                break;
            }
            index += 1;
        }
        alive = step.survivors.length;
        ::core::mem::swap(&mut current, &mut next);
        ::core::mem::swap(&mut current_tags, &mut next_tags);
        at += width;
        if alive == 0 && (found.is_some() || at >= until.unwrap_or(0)) {
            break;
        }
    }
    found.ok_or(at)
}

/// Makes a try again that another engine gave up at `reached`. That much counts as read.
#[cold]
pub(crate) fn scan_by_threads(input: &[u8], at: usize, haystack: &[u8], reached: usize) -> Scan {
    match run_threads(haystack, input, at, None, (0, &mut [])) {
        Ok(found) => Scan { rule: 0, end: found.end, reached },
        Err(end) => Scan { rule: NO_RULE, end: at, reached: ::core::cmp::max(end, reached) },
    }
}

/// Searches the stretch up to `until` in linear time. With no match it gives where to go on.
#[cold]
pub(crate) fn find_with_threads(
    haystack: &[u8],
    input: &[u8],
    at: usize,
    until: usize,
) -> Result<Range<usize>, usize> {
    run_threads(haystack, input, at, Some(until), (0, &mut []))
}

/// The whole search by the Pike VM alone, which is the least code.
pub(crate) fn find_by_threads<const VALID: bool, const EARLIEST: bool>(
    haystack: &[u8],
    from: usize,
    to: usize,
) -> Option<Range<usize>> {
    run_threads(haystack, head(haystack, to), from, Some(usize::MAX), (0, &mut [])).ok()
}

#[test]
fn the_threads_find_what_the_dfa_does() {
    use crate::runtime::sample::{find, inputs};
    for input in inputs() {
        let expected = find::<true, false>(&input, 0, input.len());
        assert_eq!(find_by_threads::<true, false>(&input, 0, input.len()), expected);
    }
    assert_eq!(find_with_threads(b"bbxbxab", b"bbxbxab", 0, 2), Err(3));
}
