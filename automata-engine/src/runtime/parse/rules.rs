//! Finding the rule of a message.
//!
//! The automaton names the rules that may fit. A `judge`, which holds the user's Rust, then finds a rule's
//! fields, follows its counts and asks its guard.

use super::marks::{Marker, scan_again};
use crate::needs::candidate_lists::{
    CANDIDATE_RULES, FIRST_CANDIDATE, OVERLAPPING_RULES, has_counts, is_skip,
};
use crate::needs::mark_commands::REGISTERS;
use crate::needs::rules::NO_RULE;
use crate::needs::states::State;
use crate::runtime::slices::cell;

/// Why some input is not a rule's message. Few parsers can give them all.
#[allow(dead_code)]
#[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
pub(crate) enum Miss {
    NoMatch,
    TooLong,
    Rejected,
    /// With the name of the field.
    Value(&'static str),
    /// It does not yet have the whole of the pattern that starts at `at`, in `state`.
    Unfinished {
        at: usize,
        state: State,
    },
}

/// Stands for no rule, and comes after all.
pub(crate) const NO_CANDIDATE: usize = usize::MAX;

/// The first rule from `least` on in a list. Each accepting state has a list.
#[inline]
pub(crate) fn first_candidate(list: usize, least: usize) -> usize {
    let mut index = cell(FIRST_CANDIDATE, list);
    while index < cell(FIRST_CANDIDATE, list + 1) {
        let rule = cell(CANDIDATE_RULES, index);
        if rule >= least {
            return rule;
        }
        index += 1;
    }
    NO_CANDIDATE
}

/// The earliest rule that fits the whole input.
#[inline(always)]
pub(crate) fn rule_of_whole<const VALID: bool>(
    input: &[u8],
    marker: &mut Marker,
    mut judge: impl ::core::ops::FnMut(usize, &mut [usize; REGISTERS]) -> Result<(), Miss>,
) -> Result<usize, Miss> {
    let found = marker.scan::<VALID, false>(input);
    let mut failure = Miss::NoMatch;
    let mut least = 0;
    loop {
        let mut rule = first_candidate(OVERLAPPING_RULES, least);
        if found.rule != NO_RULE {
            let scanned = first_candidate(found.rule as usize, least);
            if scanned < rule && (found.end == input.len() || has_counts(scanned)) {
                rule = scanned;
            }
        }
        if rule == NO_CANDIDATE || is_skip(rule) {
            return Err(failure);
        }
        match judge(rule, marker.marks_of(rule, input)) {
            Ok(()) => return Ok(rule),
            Err(Miss::Value(field)) => return Err(Miss::Value(field)),
            Err(Miss::Rejected) => failure = Miss::Rejected,
            Err(_) => {}
        }
        least = rule + 1;
    }
}

/// Where a pattern of a rule with counts ends. A rule's last pattern must take all the rest of the input.
#[inline]
pub(crate) fn part_end(
    start: State,
    input: &[u8],
    from: usize,
    is_last: bool,
    marks: &mut [usize; REGISTERS],
) -> Result<usize, Miss> {
    let found = scan_again(start, input, from, marks);
    let is_in_place = if is_last { found.end == input.len() } else { found.end <= input.len() };
    if found.rule == NO_RULE || !is_in_place {
        return Err(Miss::Unfinished { at: from, state: start });
    }
    Ok(found.end)
}

/// In the sample, the automaton's one list has the rules 0 and 2, and rule 1 has a count.
#[test]
fn the_earliest_rule_that_fits_wins() {
    let rule = |input: &[u8], verdicts: [Result<(), Miss>; 3]| {
        format!(
            "{:?}",
            rule_of_whole::<true>(input, &mut { Marker::BLANK }, |rule, _| verdicts[rule])
        )
    };
    let (rejected, no_match) = (Err(Miss::Rejected), Err(Miss::NoMatch));
    assert_eq!(rule(b"bab", [rejected, no_match, Ok(())]), "Ok(2)");
    assert_eq!(rule(b"bab", [rejected, no_match, no_match]), "Err(Rejected)");
    assert_eq!(rule(b"babx", [Ok(()); 3]), "Ok(1)");
    assert_eq!(rule(b"ab", [Err(Miss::Value("x")), Ok(()), Ok(())]), "Err(Value(\"x\"))");
    let start = crate::needs::start::START;
    let end = |is_last| part_end(start, b"xabx", 1, is_last, &mut [0; REGISTERS]).ok();
    assert_eq!([end(false), end(true)], [Some(3), None]);
}
