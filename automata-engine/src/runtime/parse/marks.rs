//! The marks of a message's fields, which the parser's automaton notes as it finds the rule.

use crate::needs::always::{advance, read};
use crate::needs::candidate_lists::has_counts;
use crate::needs::dfa_runs::{accepts_at, rule_of};
use crate::needs::mark_commands::{MARK_COMMANDS, ON_ENTRY, ON_FINISH, REGISTERS};
use crate::needs::parsing::marking_scan;
use crate::needs::rules::NO_RULE;
use crate::needs::start::START;
use crate::needs::states::{DEAD, State};
use crate::runtime::groups::marks::UNSET;
use crate::runtime::groups::tagged::carry_out_commands;
use crate::runtime::scan::longest::Scan;
use crate::runtime::slices::cell;

/// The marks, and the message that they are for.
pub(crate) struct Marker {
    /// Most calls of a receiver need none.
    marks: Option<[usize; REGISTERS]>,
    /// The message's length, or `UNSET` once a rule may have written over them.
    length: usize,
}

impl Marker {
    pub(crate) const BLANK: Marker = Marker { marks: None, length: UNSET };

    /// Those of the rule that was judged last.
    #[inline(always)]
    pub(crate) fn marks(&self) -> &[usize; REGISTERS] {
        self.marks.as_ref().unwrap_or(&[UNSET; REGISTERS])
    }

    /// Runs from the shared start.
    #[inline(always)]
    pub(crate) fn scan<const VALID: bool, const EARLIEST: bool>(&mut self, input: &[u8]) -> Scan {
        let marks = self.marks.insert(unset_marks());
        let found = scan_part::<VALID, EARLIEST>(START, input, 0, marks);
        self.length = if found.rule == NO_RULE { UNSET } else { found.end };
        found
    }

    /// The marks for a rule that is about to be judged. One with counts finds its own.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(crate) fn marks_of(&mut self, rule: usize, message: &[u8]) -> &mut [usize; REGISTERS] {
        let is_marked = ::core::mem::replace(&mut self.length, UNSET) == message.len();
        if is_marked && !has_counts(rule) {
            return self.marks.get_or_insert_with(unset_marks);
        }
        let marks = self.marks.insert(unset_marks());
        if !has_counts(rule) {
            scan_again(START, message, 0, marks);
        }
        marks
    }
}

#[inline(always)]
fn unset_marks() -> [usize; REGISTERS] {
    // LLVM would make a call of `memset` of the plain form, and that is large.
    if ::core::cfg!(target_os = "none") {
        return ::core::array::from_fn(|_| ::core::hint::black_box(UNSET));
    }
    [UNSET; REGISTERS]
}

#[inline(always)]
fn scan_part<const VALID: bool, const EARLIEST: bool>(
    start: State,
    input: &[u8],
    from: usize,
    marks: &mut [usize; REGISTERS],
) -> Scan {
    let found = marking_scan::<VALID, EARLIEST>(start, input, from, marks);
    if !ON_FINISH.is_empty() {
        carry_out_commands(marks, MARK_COMMANDS, cell(ON_FINISH, found.rule as usize), found.end);
    }
    found
}

/// One copy of the scan, for all but the usual case.
#[inline(never)]
pub(crate) fn scan_again(
    start: State,
    input: &[u8],
    from: usize,
    marks: &mut [usize; REGISTERS],
) -> Scan {
    scan_part::<false, false>(start, input, from, marks)
}

#[inline(always)]
pub(crate) fn mark_by_steps<const VALID: bool, const EARLIEST: bool>(
    mut state: State,
    input: &[u8],
    mut at: usize,
    marks: &mut [usize; REGISTERS],
) -> Scan {
    let mut accepting = DEAD;
    let mut end = at;
    while state != DEAD {
        if accepts_at(state, input, at) {
            accepting = state;
            end = at;
            if EARLIEST {
                break;
            }
        }
        let Some((symbol, width)) = read(input, at) else { break };
        state = advance(state, symbol);
        if let list @ 1.. = cell(ON_ENTRY, state as usize) {
            carry_out_commands(marks, MARK_COMMANDS, list, at);
        }
        at += width;
    }
    Scan { rule: if accepting == DEAD { NO_RULE } else { rule_of(accepting) }, end, reached: end }
}

/// The sample notes the position of each symbol that leads to its state 1.
#[test]
fn marks_are_found_anew_for_another_message() {
    let mut marker = Marker::BLANK;
    assert_eq!(marker.scan::<true, true>(b"bbabbab").end, 4);
    assert_eq!(marker.marks_of(0, b"bbab")[2], 2);
    assert_eq!(marker.marks_of(0, b"bbabbab")[2], 5);
    assert_eq!(marker.marks_of(1, b"bbab")[2], UNSET);
}
