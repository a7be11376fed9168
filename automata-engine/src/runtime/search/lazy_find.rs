//! The loops of a searcher that has a lazy DFA. Each `find_…` has the contract of those in `find.rs`.

use core::ops::Range;

use super::lazy::{ANY_MATCH, EVERY_START, IDLES, LazyRun, NOWHERE, ONE_START};
use super::lazy_legs::{run_backwards, run_forwards};
use super::pike::scan_by_threads;
use crate::needs::filtered::{candidates, next_start};
use crate::needs::lazy_runs::MATCHES_BEFORE_TRYING;
use crate::needs::lazy_search::{ARE_CANDIDATES_MANY, KEEPS_CHARACTERS_WHOLE, LAZY_ALLOWANCE};
use crate::needs::pattern::{LONGEST, SHORTEST};
use crate::needs::rules::NO_RULE;
use crate::needs::scanning::scan;
use crate::needs::starts::start_at;
use crate::needs::states::{DEAD, State};
use crate::needs::tries::find_linearly;
use crate::runtime::scan::longest::Scan;
use crate::runtime::slices::head;
use crate::runtime::text::utf8::is_inside_character;

/// What a failed try costs beyond the bytes that it reads, in steps of the lazy DFA.
const STEPS_PER_TRY: usize = 10;

/// A prefilter that passes over this many bytes has well paid for being called.
const USEFUL_SKIP: usize = 64;

/// The account by which a search shares its work between the prefilter, tries and the lazy DFA.
struct Pace {
    /// The position that the lazy DFA would have reached for what the failed tries have cost.
    break_even: usize,
    /// How far the lazy DFA reads at least, before the prefilter has another turn.
    stretch: usize,
}

impl Pace {
    /// The prefilter has passed over so many bytes. The more, the sooner it is worth calling again.
    #[inline(always)]
    fn skipped(&mut self, bytes: usize) {
        self.stretch = if bytes >= USEFUL_SKIP { 0 } else { self.stretch.saturating_sub(bytes) };
    }

    /// How far the lazy DFA is to read for the candidates from `first` to `last`. That doubles for
    /// as long as the prefilter does not pay.
    #[inline(always)]
    fn next_turn(&mut self, first: usize, last: usize) -> usize {
        let until = ::core::cmp::max(last + 1, first.saturating_add(self.stretch));
        self.stretch = self.stretch.saturating_mul(2).saturating_add(USEFUL_SKIP / 2);
        until
    }

    /// Tries are to begin here. The lazy DFA would not have read what the prefilter has passed
    /// over, so that earns them little.
    #[inline(always)]
    fn begin_tries(&mut self, at: usize) {
        self.break_even = ::core::cmp::max(self.break_even, at.saturating_sub(LAZY_ALLOWANCE));
    }

    #[inline(always)]
    fn can_afford_try(&self, at: usize) -> bool {
        self.break_even < at + LAZY_ALLOWANCE
    }

    /// A try has read so many bytes in vain.
    #[inline(always)]
    fn failed(&mut self, bytes: usize) {
        self.break_even = self.break_even.saturating_add(bytes + STEPS_PER_TRY);
    }
}

/// Tries each candidate while that is cheap, and has the lazy DFA search on from it otherwise.
///
/// A try that matches has read the match once, where the lazy DFA would read it both ways. That gains
/// nothing with `EARLIEST`, and a try could read far past an early match, so then none is made. With
/// `MATCHES_BEFORE_TRYING` none is made before the lazy DFA has seen that there is a match.
#[inline(never)]
pub(crate) fn find_lazily<const VALID: bool, const EARLIEST: bool>(
    haystack: &[u8],
    from: usize,
    to: usize,
) -> Option<Range<usize>> {
    let input = head(haystack, to);
    let mut at = from;
    let mut may_try = !EARLIEST && !MATCHES_BEFORE_TRYING;
    let mut pace = Pace { break_even: from, stretch: 0 };
    while input.len().checked_sub(at)? >= SHORTEST {
        let (first, last) = if EARLIEST && ARE_CANDIDATES_MANY {
            (at, input.len())
        } else {
            candidates::<EARLIEST>(input, at)?
        };
        pace.skipped(first - at);
        at = first;
        if !may_try {
            let until = pace.next_turn(first, last);
            match search_lazily::<true>(haystack, input, at, until) {
                Ok(found) if EARLIEST => return Some(found),
                // No match ends before this one, so none starts further back than the longest is long.
                Ok(found) => at = ::core::cmp::max(found.start, found.end.saturating_sub(LONGEST)),
                Err(next) => {
                    at = next;
                    continue;
                }
            }
            may_try = true;
        }
        pace.begin_tries(at);
        while at <= last && pace.can_afford_try(at) {
            let found = scan::<VALID, EARLIEST>(start_at(haystack, at), input, at, haystack);
            if found.rule != NO_RULE {
                return Some(at..found.end);
            }
            pace.failed(found.reached - at);
            at = next_start::<VALID>(input, at, found.reached);
        }
        if at <= last {
            let until = pace.next_turn(first, last);
            match search_lazily::<false>(haystack, input, at, until) {
                Ok(found) => return Some(found),
                Err(next) => at = next,
            }
        }
    }
    None
}

/// Searches from `at` to where no match is under way, from `until` on. With no match it gives where
/// to go on. With `EARLIEST` the span holds a match, and none starts before it.
#[inline(never)]
fn search_lazily<const EARLIEST: bool>(
    haystack: &[u8],
    input: &[u8],
    mut at: usize,
    until: usize,
) -> Result<Range<usize>, usize> {
    let mode = if EARLIEST { ANY_MATCH } else { EVERY_START };
    while at < until && at <= input.len() {
        let mut run = LazyRun::starting_at(at);
        if run_forwards::<EARLIEST>(&mut run, mode, haystack, input, until).is_none() {
            return search_uncached(haystack, input, at, ::core::cmp::max(until, run.at));
        }
        let end = run.accepted;
        if end == NOWHERE {
            // Unless it has come to `until`, it stands before a byte that is no symbol.
            let has_arrived = run.at >= until && run.taken & IDLES != 0;
            at = if has_arrived { run.at } else { run.at + 1 };
            continue;
        }
        if KEEPS_CHARACTERS_WHOLE && is_inside_character(haystack, end) {
            at = end + 1;
            continue;
        }
        if EARLIEST {
            return Ok(run.last_idle..end);
        }
        let mut back = LazyRun::starting_at(end);
        return match run_backwards::<false>(&mut back, haystack, run.last_idle) {
            Some(()) => Ok(back.accepted..end),
            None => search_uncached(haystack, input, at, end + 1),
        };
    }
    Err(at)
}

/// The same without the cache, which is slower, but as linear.
#[cold]
fn search_uncached(
    haystack: &[u8],
    input: &[u8],
    at: usize,
    until: usize,
) -> Result<Range<usize>, usize> {
    find_linearly(haystack, input, at, ::core::cmp::min(until, input.len() + 1))
}

/// For a pattern whose matches all end at the haystack's end: one run back from there.
#[inline(never)]
pub(crate) fn find_lazily_from_the_end<const VALID: bool, const EARLIEST: bool>(
    haystack: &[u8],
    from: usize,
    to: usize,
) -> Option<Range<usize>> {
    let end = haystack.len();
    if to < end || end.checked_sub(from)? < SHORTEST {
        return None;
    }
    let mut run = LazyRun::starting_at(end);
    match run_backwards::<EARLIEST>(&mut run, haystack, from) {
        Some(()) if run.accepted == NOWHERE => None,
        Some(()) => Some(run.accepted..end),
        None => search_uncached(haystack, haystack, from, usize::MAX).ok(),
    }
}

/// One try of a program, by its lazy DFA.
#[inline]
pub(crate) fn scan_lazily<const VALID: bool, const EARLIEST: bool>(
    may_start: State,
    input: &[u8],
    at: usize,
    haystack: &[u8],
) -> Scan {
    let mut run = LazyRun::starting_at(at);
    if may_start != DEAD
        && run_forwards::<EARLIEST>(&mut run, ONE_START, haystack, input, usize::MAX).is_none()
    {
        return scan_by_threads(input, at, haystack, run.at);
    }
    match run.accepted {
        NOWHERE => Scan { rule: NO_RULE, end: at, reached: run.at },
        end => Scan { rule: 0, end, reached: run.at },
    }
}

#[test]
fn the_lazy_loops_find_what_tries_do() {
    use crate::runtime::sample::{START, find, inputs, is_word};
    let _turn = super::take_turn_at_cache();
    for input in inputs() {
        let input = [&b"bbbbbbx".repeat(input.len() % 9), &input[..]].concat();
        let expected = find::<true, false>(&input, 0, input.len());
        assert_eq!(find_lazily::<true, false>(&input, 0, usize::MAX), expected);
        assert_eq!(find_lazily::<true, true>(&input, 0, usize::MAX).is_some(), expected.is_some());

        let ours = scan_lazily::<true, false>(START, &input, 0, &input);
        let dfas = scan::<true, false>(START, &input, 0, &input);
        assert_eq!((ours.rule, ours.end), (dfas.rule, dfas.end));

        if is_word(&input) {
            let found = find_lazily_from_the_end::<true, false>(&input, 0, usize::MAX);
            assert_eq!(found, Some(0..input.len()));
        }
    }
}

/// The sample's cache has room for few rows, so the threads keep clearing it for each other.
#[test]
fn threads_that_share_the_cache_find_what_tries_do() {
    use crate::runtime::sample::{find, inputs};
    let _turn = super::take_turn_at_cache();
    let search_all = || {
        for input in inputs() {
            let expected = find::<true, false>(&input, 0, input.len());
            assert_eq!(search_lazily::<false>(&input, &input, 0, usize::MAX).ok(), expected);
            let any = search_lazily::<true>(&input, &input, 0, usize::MAX);
            assert_eq!(any.is_ok(), expected.is_some());
        }
    };
    let before = super::cache::Cache::open();
    std::thread::scope(|scope| [(); 4].map(|()| scope.spawn(search_all)).len());
    assert!(!before.is_current());
    assert!(matches!(search_lazily::<false>(b"bbxbxab", b"bbxbxab", 0, 2), Err(2..=3)));
}
