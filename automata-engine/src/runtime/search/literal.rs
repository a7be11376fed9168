//! A try for a pattern that is one short literal, which needs no automaton.

use crate::needs::one_word::LITERAL;
use crate::needs::rules::NO_RULE;
use crate::needs::states::State;
use crate::runtime::scan::longest::Scan;
use crate::runtime::slices::tail;

#[inline(always)]
pub(crate) fn scan_literal<const VALID: bool, const EARLIEST: bool>(
    _state: State,
    input: &[u8],
    at: usize,
    _haystack: &[u8],
) -> Scan {
    let is_there = tail(input, at).starts_with(LITERAL.as_flattened());
    Scan { rule: if is_there { 0 } else { NO_RULE }, end: at + LITERAL.len(), reached: at }
}

/// Confirms a hit of the probes, unless the block ends too soon to tell.
#[inline(always)]
pub(crate) fn may_be_literal(rest: &[u8]) -> bool {
    rest.len() < LITERAL.len() || rest.starts_with(LITERAL.as_flattened())
}

#[test]
fn a_literal_is_there_whole_or_not_at_all() {
    let end = |input: &[u8]| {
        Some(scan_literal::<true, false>(0, input, 1, input)).filter(|scan| scan.rule == 0)
    };
    assert_eq!(
        [b"xab".as_slice(), b"xa", b"abb"].map(|input| end(input).map(|scan| scan.end)),
        [Some(3), None, None]
    );
    assert!(may_be_literal(b"x") && may_be_literal(b"abx") && !may_be_literal(b"xab"));
}
