//! A backtracker with a fixed stack and a budget of steps.
//!
//! On most input it is the quickest way to run a program: it follows one way at a time, takes a
//! repeat as a run, and notes a choice only if the next symbol allows both ways. It can also take
//! exponential time, so it gives up once it has done more than a few steps for each byte that it
//! has seen, and the Pike VM makes the try instead.

use super::pike::scan_by_threads;
use super::program::{
    GREEDY, Instruction, LAST_SPLIT, LAZY, LOOK, POSSESSIVE, READ, SAVE, SPLIT, SWITCH, class_at,
    has, instruction,
};
use crate::needs::instructions::{
    CHOICES, ENTRY, FREE_STEPS, REMEMBERED_RUNS, SWITCHES, TAGS, holds,
};
use crate::needs::rules::NO_RULE;
use crate::needs::set_skips::skip_set;
use crate::needs::states::{DEAD, State};
use crate::needs::symbols::IS_TEXT;
use crate::runtime::scan::longest::Scan;
use crate::runtime::slices::{cell, head};
use crate::runtime::text::utf8::is_continuation;

/// How many steps the backtracker may take for each byte that it has seen. The Pike VM, which would take
/// over, is slower the more tags it must carry.
const STEPS_PER_BYTE: usize = 24 + 2 * TAGS;

/// Further bytes earn no steps, so that no count can overflow.
const MOST_BYTES_COUNTED: usize = usize::MAX / 4 / STEPS_PER_BYTE;

/// A way that has yet to be tried, or the old position of a tag, to be put back on the way to one.
#[derive(::core::clone::Clone, ::core::marker::Copy)]
struct Choice {
    at: usize,
    address: u32,
    /// For a repeat, how many more symbols it may give back or take. It is 0 for a split.
    spare: u32,
}

/// The last run that an open-ended greedy repeat has taken. In a program with no other loop, the repeat
/// is entered again only once every way on from that run has failed. So those need no second try, which
/// keeps `(.*),(.*),(.*)` from taking cubic time.
#[derive(::core::clone::Clone, ::core::marker::Copy)]
struct Run {
    start: usize,
    end: usize,
}

/// How the backtracker ended.
pub(crate) enum Outcome {
    /// The match ends here.
    Matched(usize),
    Failed,
    GaveUp,
}

/// One try of the backtracker.
struct Backtracker<'a> {
    input: &'a [u8],
    address: usize,
    at: usize,
    furthest: usize,
    steps: usize,
    depth: usize,
    choices: &'a mut [Choice; CHOICES],
    tags: &'a mut [usize; TAGS],
    /// By address.
    runs: &'a mut [Run; REMEMBERED_RUNS],
}

impl Backtracker<'_> {
    #[inline(always)]
    fn run(&mut self, haystack: &[u8]) -> Outcome {
        let start = self.at;
        loop {
            let mut step = instruction(self.address);
            while step.kind == READ && self.take_one(step.set) {
                self.address = step.next;
                step = instruction(self.address);
            }
            self.furthest = ::core::cmp::max(self.furthest, self.at);
            let address = self.address;
            self.address = step.next;
            let mut goes_on = match step.kind {
                READ => false,
                SPLIT | LAST_SPLIT => self.split(&step),
                SWITCH => {
                    self.address = cell(SWITCHES, step.set + class_at(self.input, self.at).0);
                    true
                }
                GREEDY | POSSESSIVE | LAZY => self.repeat(address, &step),
                LOOK => holds(step.set, haystack, self.at),
                SAVE if TAGS > 0 => self.save(address, step.set),
                _ => return Outcome::Matched(self.at),
            };
            // A choice that did not fit on the stack is lost, so nothing after it can be trusted.
            if self.depth > CHOICES {
                return Outcome::GaveUp;
            }
            while !goes_on {
                let Some(&choice) = self.choices.get(self.depth.wrapping_sub(1)) else {
                    return Outcome::Failed;
                };
                self.depth -= 1;
                goes_on = self.resume(choice);
            }
            self.steps += 4;
            let seen = ::core::cmp::min(self.furthest - start, MOST_BYTES_COUNTED);
            if self.steps > seen * STEPS_PER_BYTE + FREE_STEPS {
                return Outcome::GaveUp;
            }
        }
    }

    #[inline(always)]
    fn note(&mut self, address: usize, spare: usize) {
        if let Some(slot) = self.choices.get_mut(self.depth) {
            *slot = Choice { at: self.at, address: address as u32, spare: spare as u32 };
        }
        // A count that does not fit is lost like a choice that does not.
        self.depth += if spare as u32 as usize == spare { 1 } else { CHOICES + 1 };
    }

    #[inline(always)]
    fn save(&mut self, address: usize, tag: usize) -> bool {
        let Some(position) = self.tags.get_mut(tag) else { return false };
        let old = ::core::mem::replace(position, self.at);
        if self.depth > 0 {
            if let Some(slot) = self.choices.get_mut(self.depth) {
                *slot = Choice { at: old, address: address as u32, spare: 1 };
            }
            self.depth += 1;
        }
        true
    }

    #[inline(always)]
    fn take_one(&mut self, set: usize) -> bool {
        let (class, width) = class_at(self.input, self.at);
        let is_member = has(set, class);
        if is_member {
            self.at += width;
            self.steps += 1;
        }
        is_member
    }

    #[inline(always)]
    fn split(&mut self, step: &Instruction) -> bool {
        let (class, _) = class_at(self.input, self.at);
        let (first_fits, second_fits) = (has(step.set, class), has(step.guard, class));
        if !first_fits {
            self.address = step.other;
            return second_fits;
        }
        if step.kind == LAST_SPLIT {
            self.depth = 0;
        }
        if second_fits {
            self.note(step.other, 0);
        }
        true
    }

    #[inline(always)]
    fn repeat(&mut self, address: usize, step: &Instruction) -> bool {
        let least = step.other;
        let wanted = if step.kind == LAZY { least } else { step.most };
        let count = match self.runs.get(address) {
            Some(&failed) if step.kind == GREEDY && wanted == usize::MAX && least <= 1 => {
                let Some(count) = self.take_new_part_of_run(address, step.set, failed) else {
                    return false;
                };
                count
            }
            _ => self.take_up_to(self.input, step.set, wanted),
        };
        self.furthest = ::core::cmp::max(self.furthest, self.at);
        if count < least || step.kind == POSSESSIVE {
            return count >= least;
        }
        let spare = if step.kind == LAZY { step.most - least } else { count - least };
        self.settle(address, step, ::core::cmp::min(spare, self.input.len()))
    }

    /// Takes a run only as far as it is not known to fail, and gives its length. None if all of it is.
    fn take_new_part_of_run(&mut self, address: usize, set: usize, failed: Run) -> Option<usize> {
        let start = self.at;
        if failed.start <= start && start <= failed.end {
            return None;
        }
        let limit = if start < failed.start { failed.start } else { usize::MAX };
        let count = self.take_up_to(head(self.input, limit), set, usize::MAX);
        *self.runs.get_mut(address)? =
            Run { start, end: if self.at == limit { failed.end } else { self.at } };
        Some(count)
    }

    /// Takes symbols of the set from `input`, runs of ASCII by blocks where it can, and gives their number.
    #[inline(always)]
    fn take_up_to(&mut self, input: &[u8], set: usize, most: usize) -> usize {
        let mut count = 0;
        let mut may_skip = true;
        while count < most {
            let before = self.at;
            if may_skip {
                let allowed = head(input, before.saturating_add(most - count));
                self.at = skip_set::<false>(set, allowed, before);
                self.steps += (self.at - before) / 4;
                count += self.at - before;
                may_skip = false;
            } else if self.at < input.len() && self.take_one(set) {
                count += 1;
                may_skip = self.at - before > 1;
            } else {
                break;
            }
        }
        count
    }

    /// Moves a repeat's end until what follows it could start there, and notes that it may move on.
    fn settle(&mut self, address: usize, step: &Instruction, mut spare: usize) -> bool {
        while !has(step.guard, class_at(self.input, self.at).0) {
            if spare == 0 || !self.move_end(step) {
                return false;
            }
            spare -= 1;
        }
        if spare > 0 {
            self.note(address, spare);
        }
        true
    }

    /// Takes one more symbol for a lazy repeat, and gives one back for a greedy one.
    #[inline(always)]
    fn move_end(&mut self, step: &Instruction) -> bool {
        if step.kind == LAZY {
            let has_moved = self.take_one(step.set);
            self.furthest = ::core::cmp::max(self.furthest, self.at);
            return has_moved;
        }
        self.steps += 1;
        self.at -= 1;
        while IS_TEXT && self.at < self.input.len() && is_continuation(self.input[self.at]) {
            self.at -= 1;
        }
        true
    }

    #[inline(always)]
    fn resume(&mut self, choice: Choice) -> bool {
        let address = choice.address as usize;
        self.at = choice.at;
        self.address = address;
        if choice.spare == 0 {
            return true;
        }
        let step = instruction(address);
        if let (SAVE, Some(position)) = (step.kind, self.tags.get_mut(step.set)) {
            *position = choice.at;
            return false;
        }
        self.address = step.next;
        self.move_end(&step) && self.settle(address, &step, choice.spare as usize - 1)
    }
}

/// Runs the backtracker from `address` and `at`, and also gives how far it read. Its steps count as
/// distance, so that a search can weigh what a try has cost.
#[inline(always)]
pub(crate) fn backtrack(
    haystack: &[u8],
    input: &[u8],
    address: usize,
    at: usize,
    tags: &mut [usize; TAGS],
) -> (Outcome, usize) {
    let choices = &mut [Choice { at: 0, address: 0, spare: 0 }; CHOICES];
    let runs = &mut [Run { start: usize::MAX, end: 0 }; REMEMBERED_RUNS];
    let mut backtracker =
        Backtracker { input, address, at, furthest: at, steps: 0, depth: 0, choices, tags, runs };
    let outcome = backtracker.run(haystack);
    (outcome, ::core::cmp::max(backtracker.furthest, at.saturating_add(backtracker.steps / 2)))
}

/// One try of the program. It is the same for all parameters, and so is built only once.
#[inline(always)]
pub(crate) fn scan_by_program<const VALID: bool, const EARLIEST: bool>(
    state: State,
    input: &[u8],
    at: usize,
    haystack: &[u8],
) -> Scan {
    try_program(state, input, at, haystack)
}

fn try_program(state: State, input: &[u8], at: usize, haystack: &[u8]) -> Scan {
    if state == DEAD {
        return Scan { rule: NO_RULE, end: at, reached: at };
    }
    let (outcome, reached) = backtrack(haystack, input, ENTRY, at, &mut [0; TAGS]);
    match outcome {
        Outcome::Matched(end) => Scan { rule: 0, end, reached },
        Outcome::Failed => Scan { rule: NO_RULE, end: at, reached },
        Outcome::GaveUp => scan_by_threads(input, at, haystack, reached),
    }
}

#[test]
fn a_try_ends_where_the_dfas_does() {
    use crate::runtime::sample::{START, inputs, scan};
    for input in inputs() {
        let input = String::from_utf8_lossy(&input).replace("bb", "bé").into_bytes();
        let ours = scan_by_program::<true, false>(START, &input, 0, &input);
        let dfas = scan::<true, false>(START, &input, 0, &input);
        assert_eq!((ours.rule, ours.end), (dfas.rule, dfas.end));
    }
}
