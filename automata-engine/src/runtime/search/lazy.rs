//! A lazy DFA: the subset construction, done at run time for just the states that input reaches.
//!
//! It serves where the whole construction would be too large. Going forwards, a state is the list of
//! threads that are alive, in order of preference, and the run ends where the leftmost match does.
//! Going backwards from there, a state is the set of threads that would come to that end, and the
//! last place where one of them can begin is the match's start. Each transition is worked out once,
//! by `step_forward` or `step_backward`, and kept in the cache.
//!
//! `input` is the part of `haystack` that may be matched; assertions see all of it. While another
//! thread clears the cache, a run can take any bits for a transition. It must still end, and not panic.

use super::cache::{Cache, Key, SPARE_CELL, START_CELLS, load_cell};
use crate::needs::classes::CLASS;
use crate::needs::classes_and_end::NO_CLASS;
use crate::needs::lazy_runs::{CACHE_CELLS, MATCHES_BEFORE_TRYING, step_backward, step_forward};
use crate::needs::neighbors::{neighbor_ahead, neighbor_behind};
use crate::needs::symbols::IS_TEXT;
use crate::runtime::slices::cell;

/// A key's header is the kind of neighbour that the run has come past, and one of these modes. In
/// the first, a thread starts at every position.
pub(crate) const EVERY_START: usize = 0;

/// A thread starts here, and no later.
pub(crate) const ONE_START: usize = 1;

/// No more threads start, since they could not beat one that is alive or has matched.
const NO_START: usize = 2;

/// As `EVERY_START`, but the run ends at the first match of any thread. Their order is then of no
/// account, which gives a program far fewer states.
pub(crate) const ANY_MATCH: usize = 3;

pub(crate) const BACKWARDS: usize = 4;

const MODES: usize = 5;

/// A transition is its target's row with flags above it, or 0 if it is not yet known. This flag says
/// that a match ends before its symbol, or going backwards that one starts after it.
const ACCEPTS: usize = 1 << 24;

/// Another: no thread is alive after the symbol, but more will start.
pub(crate) const IDLES: usize = 1 << 25;

/// Another: the run can go on after the symbol, if there is one.
const GOES_ON: usize = 1 << 26;

#[inline(always)]
pub(crate) fn header_of(neighbor: u8, mode: usize) -> usize {
    neighbor.trailing_zeros() as usize * MODES + mode
}

/// A run's `accepted` before any match.
pub(crate) const NOWHERE: usize = usize::MAX;

/// How a step forwards treats its threads.
pub(crate) struct StepRules {
    pub(crate) may_start: bool,
    pub(crate) keeps_order: bool,
}

/// One run of the lazy DFA.
#[derive(::core::clone::Clone, ::core::marker::Copy)]
pub(crate) struct LazyRun {
    pub(crate) cache: Cache,
    /// The transition that it took last. `load_cell` drops the flags, so it serves as the row.
    pub(crate) taken: usize,
    /// Where it stands.
    pub(crate) at: usize,
    /// Where it last accepted.
    pub(crate) accepted: usize,
    /// No match starts before this. Only with `MATCHES_BEFORE_TRYING` does it follow the run.
    pub(crate) last_idle: usize,
}

impl LazyRun {
    #[inline(always)]
    pub(crate) fn starting_at(at: usize) -> LazyRun {
        LazyRun { cache: Cache::open(), taken: 0, at, accepted: NOWHERE, last_idle: at }
    }

    #[inline(always)]
    pub(crate) fn start(&mut self, header: usize) -> Option<()> {
        self.taken = load_cell(START_CELLS + header);
        if self.taken == 0 {
            (self.cache, self.taken) = learn_start(self.cache, header)?;
        }
        Some(())
    }

    /// Moves into the cache's present generation, in the state with this key.
    pub(crate) fn resume(&mut self, key: &Key) -> Option<()> {
        let flags = self.taken & (ACCEPTS | IDLES | GOES_ON);
        self.cache = Cache::open();
        self.taken = self.cache.connect(SPARE_CELL, key, flags)?;
        Some(())
    }

    /// The usual step: over a symbol of one byte, by a known transition that has none of the flags in
    /// `stops` and goes on. It says whether the step was such a one, and otherwise does not take it.
    #[inline(always)]
    pub(crate) fn take_byte<const EARLIEST: bool>(
        &mut self,
        byte: u8,
        stops: usize,
        beyond: usize,
    ) -> bool {
        let transition = load_cell(self.taken.wrapping_add(cell(CLASS, byte as usize)));
        let stops = if EARLIEST { stops | ACCEPTS } else { stops };
        let is_usual = (!IS_TEXT || byte < 0x80) && transition & (GOES_ON | stops) == GOES_ON;
        if is_usual {
            // A select, since a branch here would be as hard to predict as the text.
            let accepts = !EARLIEST && transition & ACCEPTS != 0;
            self.accepted = ::core::hint::select_unpredictable(accepts, self.at, self.accepted);
            self.move_on(transition, beyond);
        }
        is_usual
    }

    /// Any step, over the symbol between where the run stands and `beyond`. It says whether the run
    /// goes on.
    #[inline(always)]
    pub(crate) fn take_symbol<const EARLIEST: bool>(
        &mut self,
        column: usize,
        haystack: &[u8],
        input: &[u8],
        beyond: usize,
    ) -> Option<bool> {
        let mut transition = load_cell(self.taken.wrapping_add(column));
        if transition == 0 {
            let (row, symbol) = (self.taken % CACHE_CELLS, [self.at, beyond]);
            (self.cache, transition) =
                learn_transition(self.cache, row, column, haystack, input, symbol)?;
        }
        let accepts = transition & ACCEPTS != 0;
        if accepts {
            self.accepted = self.at;
        }
        let goes_on = column < NO_CLASS && transition & GOES_ON != 0 && !(EARLIEST && accepts);
        if goes_on {
            self.move_on(transition, beyond);
        }
        Some(goes_on)
    }

    #[inline(always)]
    fn move_on(&mut self, transition: usize, beyond: usize) {
        self.taken = transition;
        self.at = beyond;
        let is_idle = MATCHES_BEFORE_TRYING && transition & IDLES != 0;
        self.last_idle = ::core::hint::select_unpredictable(is_idle, beyond, self.last_idle);
    }
}

/// The cache goes in and out by value, so that a run can stay in registers.
#[cold]
#[inline(never)]
fn learn_start(mut cache: Cache, header: usize) -> Option<(Cache, usize)> {
    let mut key = Key::EMPTY;
    key.header = header;
    let row = cache.connect(START_CELLS + header, &key, 0)?;
    Some((cache, row))
}

/// Works out a transition by one step at a real position. The state's header and the column fix both
/// neighbours, so the step would come out the same at any other.
#[cold]
#[inline(never)]
fn learn_transition(
    mut cache: Cache,
    row: usize,
    column: usize,
    haystack: &[u8],
    input: &[u8],
    [at, beyond]: [usize; 2],
) -> Option<(Cache, usize)> {
    let old = cache.key_of(row)?;
    let mut new = Key::EMPTY;
    let mut mode = old.header % MODES;
    let accepts;
    if mode == BACKWARDS {
        accepts = step_backward(&old, &mut new, haystack, at);
        new.header = header_of(neighbor_ahead(haystack, beyond), mode);
    } else {
        let rules = StepRules { may_start: mode != NO_START, keeps_order: mode != ANY_MATCH };
        accepts = step_forward(&old, &mut new, rules, haystack, input, at);
        mode = if accepts || mode == ONE_START { NO_START } else { mode };
        new.header = header_of(neighbor_behind(haystack, beyond), mode);
    }
    let idles = new.length == 0 && ::core::matches!(mode, EVERY_START | ANY_MATCH);
    let goes_on = new.length > 0 || idles;
    let flags = accepts as usize * ACCEPTS + idles as usize * IDLES + goes_on as usize * GOES_ON;
    let transition = cache.connect(row + column, &new, flags)?;
    Some((cache, transition))
}

/// For a searcher that never reads backwards.
#[inline(always)]
pub(crate) fn step_nowhere(_old: &Key, _new: &mut Key, _haystack: &[u8], _at: usize) -> bool {
    false
}
