//! A run of the lazy DFA, in legs with a checkpoint between them.
//!
//! Another thread can clear the cache at any time, and all that a run has read since then is void. It
//! learns of that at the end of a leg, and so has only that leg to read again.

use super::cache::{Cache, Key};
use super::lazy::{BACKWARDS, IDLES, LazyRun, header_of};
use super::program::{class_at, class_behind};
use crate::needs::classes_and_end::NO_CLASS;
use crate::needs::lazy_runs::CACHE_CELLS;
use crate::needs::neighbors::{neighbor_ahead, neighbor_behind};
use crate::runtime::slices::{head, tail};

/// In bytes. A checkpoint takes about a hundredth of the time that a leg does.
const LEG_LENGTH: usize = 4_096;

/// How often one leg is read again before the run gives up. A bound keeps the time linear.
const MOST_RETRIES: usize = 4;

/// How a leg has ended.
enum Leg {
    Paused,
    Last,
}

/// The run as it was when it was last known to be sound.
struct Checkpoint {
    run: LazyRun,
    /// A state's row does not outlast a clearing, but its key does. Before the first pause there is
    /// none, since `start_header` says all of the state.
    key: Option<Key>,
    start_header: usize,
    retries: usize,
}

impl Checkpoint {
    #[inline(always)]
    fn at_start(run: LazyRun, start_header: usize) -> Checkpoint {
        Checkpoint { run, key: None, start_header, retries: 0 }
    }

    /// Saves a run that has paused, unless it has gone astray. Gives the run that reads the next leg.
    #[cold]
    #[inline(never)]
    fn advance(&mut self, run: LazyRun) -> Option<LazyRun> {
        let Some(key) = run.cache.key_of(run.taken % CACHE_CELLS) else {
            return self.go_back(run.cache);
        };
        self.run = run;
        self.key = Some(key);
        self.retries = 0;
        Some(run)
    }

    /// Gives the saved run, in place of one that has failed with this use of the cache.
    #[cold]
    #[inline(never)]
    fn go_back(&mut self, failed: Cache) -> Option<LazyRun> {
        // What has stopped a run with no clearing would stop it again.
        if failed.is_current() || self.retries == MOST_RETRIES {
            return None;
        }
        self.retries += 1;
        let mut run = self.run;
        match &self.key {
            Some(key) => run.resume(key)?,
            None => {
                run.cache = Cache::open();
                run.start(self.start_header)?;
            }
        }
        Some(run)
    }
}

/// Reads on until no thread is left, or where threads keep starting, until it is idle from `until`
/// on. Like the run's own methods, it gives `None` if it could not use the cache.
#[inline(always)]
pub(crate) fn run_forwards<const EARLIEST: bool>(
    run: &mut LazyRun,
    mode: usize,
    haystack: &[u8],
    input: &[u8],
    until: usize,
) -> Option<()> {
    let header = header_of(neighbor_behind(haystack, run.at), mode);
    let mut checkpoint = Checkpoint::at_start(*run, header);
    run.start(header)?;
    loop {
        match leg_forwards::<EARLIEST>(run, haystack, input, until) {
            Some(Leg::Last) if run.cache.is_current() => return Some(()),
            Some(Leg::Paused) => *run = checkpoint.advance(*run)?,
            _ => *run = checkpoint.go_back(run.cache)?,
        }
    }
}

#[inline(always)]
fn leg_forwards<const EARLIEST: bool>(
    run: &mut LazyRun,
    haystack: &[u8],
    input: &[u8],
    until: usize,
) -> Option<Leg> {
    let pause = run.at.saturating_add(LEG_LENGTH);
    let leg = head(input, pause);
    let before_until = head(leg, until);
    loop {
        let (stretch, stops) = if run.at < before_until.len() {
            (before_until, 0)
        } else if run.at >= until && run.taken & IDLES != 0 {
            return Some(Leg::Last);
        } else if run.at >= pause {
            return Some(Leg::Paused);
        } else {
            (leg, IDLES)
        };
        while let Some(&byte) = stretch.get(run.at) {
            if !run.take_byte::<EARLIEST>(byte, stops, run.at + 1) {
                break;
            }
        }
        let (mut column, width) = class_at(input, run.at);
        if column == NO_CLASS {
            column += neighbor_ahead(haystack, run.at).trailing_zeros() as usize;
        }
        if !run.take_symbol::<EARLIEST>(column, haystack, input, run.at + width)? {
            return Some(Leg::Last);
        }
    }
}

/// Reads back from a match's end until no thread is left, or down to `floor`.
#[inline(always)]
pub(crate) fn run_backwards<const EARLIEST: bool>(
    run: &mut LazyRun,
    haystack: &[u8],
    floor: usize,
) -> Option<()> {
    let header = header_of(neighbor_ahead(haystack, run.at), BACKWARDS);
    let mut checkpoint = Checkpoint::at_start(*run, header);
    run.start(header)?;
    loop {
        match leg_backwards::<EARLIEST>(run, haystack, floor) {
            Some(Leg::Last) if run.cache.is_current() => return Some(()),
            Some(Leg::Paused) => *run = checkpoint.advance(*run)?,
            _ => *run = checkpoint.go_back(run.cache)?,
        }
    }
}

#[inline(always)]
fn leg_backwards<const EARLIEST: bool>(
    run: &mut LazyRun,
    haystack: &[u8],
    floor: usize,
) -> Option<Leg> {
    let pause = ::core::cmp::max(floor, run.at.saturating_sub(LEG_LENGTH));
    while run.at >= pause {
        let mut unread = tail(head(haystack, run.at), pause);
        while let [before @ .., byte] = unread {
            if !run.take_byte::<EARLIEST>(*byte, 0, run.at - 1) {
                break;
            }
            unread = before;
        }
        let (mut column, width) = class_behind(haystack, run.at);
        if column == NO_CLASS {
            column += neighbor_behind(haystack, run.at).trailing_zeros() as usize;
        }
        if !run.take_symbol::<EARLIEST>(column, haystack, haystack, run.at - width)? {
            return Some(Leg::Last);
        }
    }
    Some(if run.at >= floor { Leg::Paused } else { Leg::Last })
}

#[test]
fn a_run_forwards_finds_the_end_and_one_backwards_the_start() {
    use super::lazy::EVERY_START;
    let _turn = super::take_turn_at_cache();
    let haystack = &["xbé", &"b".repeat(2 * LEG_LENGTH), "aébx"].concat().into_bytes();
    let runs = || {
        let mut ahead = LazyRun::starting_at(0);
        run_forwards::<false>(&mut ahead, EVERY_START, haystack, haystack, usize::MAX)?;
        let mut back = LazyRun::starting_at(ahead.accepted);
        run_backwards::<false>(&mut back, haystack, 0)?;
        Some(back.accepted..ahead.accepted)
    };
    // Other tests may clear the cache under a run.
    assert_eq!((0..10_000).find_map(|_| runs()), Some(1..haystack.len() - 2));
    assert!(!super::lazy::step_nowhere(&Key::EMPTY, &mut { Key::EMPTY }, b"ab", 2));
}

#[test]
fn a_run_goes_on_from_its_checkpoint_after_a_clearing() {
    use super::cache::SPARE_CELL;
    use super::lazy::EVERY_START;
    let _turn = super::take_turn_at_cache();
    let haystack = [&b"x"[..], &b"ab".repeat(LEG_LENGTH - 50), b"x"].concat();
    let leg = |run: &mut LazyRun| leg_forwards::<false>(run, &haystack, &haystack, usize::MAX);
    let runs = || {
        let header = header_of(neighbor_behind(&haystack, 0), EVERY_START);
        let mut run = LazyRun::starting_at(0);
        let mut checkpoint = Checkpoint::at_start(run, header);
        run.start(header)?;
        leg(&mut run)?;
        let saved = checkpoint.advance(run).filter(|saved| saved.at >= LEG_LENGTH)?;

        // Other states come, as from another thread, until the cache has been cleared.
        let mut other = Key::EMPTY;
        while saved.cache.is_current() {
            other.header += 1;
            Cache::open().connect(SPARE_CELL, &other, 0);
        }
        let resumed = checkpoint.advance(LazyRun { at: saved.at + 9, accepted: 3, ..saved })?;
        let mut ended = resumed;
        leg(&mut ended)?;
        ended.cache.is_current().then_some((saved, resumed, ended))
    };
    // Other tests may clear the cache too.
    let (saved, resumed, ended) = (0..100_000).find_map(|_| runs()).unwrap();
    assert_eq!((resumed.at, resumed.accepted), (saved.at, saved.accepted));
    assert_eq!(ended.accepted, haystack.len() - 1);
}
