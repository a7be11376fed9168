//! What `regex_set!` makes, and the search for its members.
//!
//! One pass of the sieve finds the windows of all members. At each, its member is tried from the few starts
//! that could lead to it. Tries can add up to more than a search would cost, so once they have, the member
//! in hand is searched for in full and so settled. That bounds the time by the members' own searches.

mod anchored;
mod indices;

pub use self::anchored::Anchored;
use self::anchored::Verdict;
pub(crate) use self::indices::{Indices, MOST_MEMBERS};
use crate::__private::shared::{Sieve, head};
use crate::machine::Machine;

/// What a try costs beside the bytes that it reads, counted in those.
const TRY_COST: usize = 16;
/// The same for a search, which may have a lazy DFA to build.
const SEARCH_COST: usize = 2_048;

/// A compiled set.
pub struct Set {
    /// In the order written.
    pub members: &'static [Member],
    /// Their patterns.
    pub patterns: &'static [&'static str],
    /// The members that the sieve looks for.
    pub sifted: &'static [u16],
    /// Those that are neither sifted nor anchored.
    pub unsifted: &'static [u16],
    /// In a longer haystack, the members' own searches are quicker than the sieve.
    pub longest_sifted: usize,
    /// It takes the place of the sieve for most members that start with `^`.
    pub anchored: Anchored,
    /// Each of its windows belongs to a member, every match of which holds one.
    pub sieve: Sieve<'static>,
}

/// One pattern of a set.
pub struct Member {
    /// Its own search.
    pub machine: &'static Machine,
    /// None if it is never tried near a window, but only searched for.
    pub tries: Option<Tries>,
}

/// How to try a member near one of its windows. Its lead is what it has before the window.
pub struct Tries {
    /// Whether a match starts at a position. If not, it gives how far it read.
    pub attempt: fn(&[u8], usize) -> Result<(), usize>,
    /// In bytes.
    pub shortest_lead: usize,
    /// If there is a match, then there is one whose lead is no longer.
    pub longest_lead: usize,
    /// The number in the sieve of the set of the lead's bytes.
    pub lead_bytes: usize,
    /// If there is one, a try is only of what the member has after it.
    pub opening: Option<Opening>,
}

/// A gap after a member's anchor, as in `^.{0,200}`.
pub struct Opening {
    /// In bytes.
    pub longest: usize,
    /// A bit for each ASCII byte that it can have.
    pub bytes: u128,
}

impl Opening {
    fn surely_takes(&self, front: &[u8]) -> bool {
        front.len() <= self.longest
            && front.iter().all(|&byte| byte.is_ascii() && self.bytes >> byte & 1 == 1)
    }
}

/// Is told of each member that matches, and says how many members, from the first, still matter.
type Report<'a> = &'a mut dyn FnMut(usize) -> usize;

/// One search of a set.
struct Search<'a> {
    set: &'a Set,
    haystack: &'a [u8],
    from: usize,
    report: Report<'a>,
    /// The members of which it is known whether they match.
    settled: Indices,
    /// No member from this one on matters.
    wanted: usize,
    /// What the tries have cost since a member was last searched for.
    spent: usize,
}

impl Set {
    /// Reports the members that have a match from `from` on, in no order.
    pub(crate) fn search(&self, haystack: &[u8], from: usize, report: Report<'_>) {
        let wanted = self.members.len();
        let mut search =
            Search { set: self, haystack, from, report, settled: Indices::NONE, wanted, spent: 0 };
        if from == 0 {
            self.anchored.run(haystack, |index, verdict| match verdict {
                Verdict::Matches => search.matched(index),
                Verdict::Unknown => search.settle(index),
            });
        }
        if haystack.len() - from < self.longest_sifted && search.wanted > 0 {
            search.sift();
        } else {
            self.sifted.iter().for_each(|&index| search.settle(index.into()));
        }
        self.unsifted.iter().for_each(|&index| search.settle(index.into()));
    }
}

impl Search<'_> {
    #[inline]
    fn is_open(&self, index: usize) -> bool {
        index < self.wanted && !self.settled.contains(index)
    }

    fn matched(&mut self, index: usize) {
        self.settled.insert(index);
        if index < self.wanted {
            self.wanted = self.wanted.min((self.report)(index));
        }
    }

    #[inline(never)]
    fn sift(&mut self) {
        let (sieve, haystack) = (&self.set.sieve, self.haystack);
        sieve.sift(haystack, self.from, |row, start| {
            if self.is_open(row.owner) && sieve.fits(row, haystack, start) {
                self.look_near(row.owner, start);
            }
            if self.wanted == 0 { 0 } else { usize::MAX }
        });
    }

    /// Runs the member's own search.
    fn settle(&mut self, index: usize) {
        let Some(member) = self.set.members.get(index).filter(|_| index < self.wanted) else {
            return;
        };
        self.settled.insert(index);
        if (member.machine.find_any)(self.haystack, self.from, self.haystack.len()).is_some() {
            self.matched(index);
        }
    }

    /// Looks for a match of the member that holds the window at `window`.
    fn look_near(&mut self, index: usize, window: usize) {
        let Some(Member { tries: Some(tries), .. }) = self.set.members.get(index) else {
            return self.settle(index);
        };
        let earliest = window.saturating_sub(tries.longest_lead).max(self.from);
        let price_of_search = (self.haystack.len() - self.from).saturating_add(SEARCH_COST);
        let mut start = window;
        // The nearest start comes first, since the lead may be too long to go through.
        loop {
            if window - start >= tries.shortest_lead {
                let Err(reached) = (tries.attempt)(self.haystack, start) else {
                    let is_in_doubt = |opening: &Opening| {
                        self.from > 0 || !opening.surely_takes(head(self.haystack, start))
                    };
                    return if tries.opening.as_ref().is_some_and(is_in_doubt) {
                        self.settle(index)
                    } else {
                        self.matched(index)
                    };
                };
                self.spent = self.spent.saturating_add(TRY_COST + reached.saturating_sub(start));
            }
            self.spent = self.spent.saturating_add(1);
            if self.spent > price_of_search {
                self.spent = 0;
                return self.settle(index);
            }
            let is_in_lead = |&byte: &u8| self.set.sieve.has(tries.lead_bytes, byte);
            if start == earliest || !self.haystack.get(start - 1).is_some_and(is_in_lead) {
                return;
            }
            start -= 1;
        }
    }
}
