//! Choosing what a search does around its tries.
//!
//! A prefilter looks for some window that every match holds (`cut`, `prefilter`), and the way back from
//! it gives the starts that are worth a try (`lead`). When tries stop paying, something that follows all
//! starts at once takes over at run time. Where a small automaton can do that well, it is built ahead,
//! as the unanchored filter (`byte_dfa`). Otherwise it is the `lazy` DFA.

use automata_core::syntax::Node;

use super::byte_dfa::{ByteDfa, Size};
use super::byte_nfa::Counting;
use super::cut::{self, Cut};
use super::from_the_end::FromTheEnd;
use super::prefilter::{TRY, TRY_BY_PROGRAM};
use super::{Search, Tries, lazy};
use crate::machine::Forced;
use crate::plan::layout::Reading;

/// About half the cycles that the unanchored filter takes for a byte, since guesses at tries run low.
const FILTER_COST: f32 = 2.5;

pub(super) enum Strategy {
    /// A try at every start, in the least code.
    Plain,
    /// One try at the haystack's start, perhaps only if a window is there.
    AtStart(Option<Cut>),
    /// The same by a program's lazy DFA.
    LazyAtStart(Option<Cut>),
    /// Tries at the candidates.
    Tries(Box<Filters>),
    /// Tries at the candidates, and the lazy DFA once they cost too much.
    Lazy(Option<Cut>),
    /// One run of the lazy DFA, back from the haystack's end.
    LazyFromTheEnd,
}

/// What rules starts out.
pub(super) struct Filters {
    pub(super) from_the_end: Option<FromTheEnd>,
    pub(super) cut: Option<Cut>,
    pub(super) unanchored: Option<ByteDfa>,
}

impl Strategy {
    pub(super) fn is_lazy(&self) -> bool {
        matches!(self, Strategy::LazyAtStart(_) | Strategy::Lazy(_) | Strategy::LazyFromTheEnd)
    }
}

pub(super) fn is_selective(cut: &Option<Cut>) -> bool {
    cut.as_ref().is_some_and(|cut| cut.prefilter.is_selective())
}

pub(super) fn passes_wide_text(cut: &Option<Cut>) -> bool {
    cut.as_ref().is_none_or(|cut| cut.prefilter.passes_wide_text())
}

/// Whether trying the candidates is likely to cost more than a pass of the filter.
pub(super) fn are_candidates_many(cut: &Option<Cut>) -> bool {
    cut.as_ref().is_none_or(|cut| cut.cost > FILTER_COST)
}

impl Search<'_> {
    pub(super) fn strategy(&self) -> Strategy {
        let pattern = self.pattern;
        if pattern.starts_at_edge {
            return self.anchored_strategy();
        }
        let may_be_lazy = self.may_be_lazy();
        let is_program = matches!(self.tries, Tries::Program(..));
        let must_be_lazy = may_be_lazy && (self.forced.is_some() || is_program);

        let mut from_the_end = None;
        if pattern.ends_at_edge && !must_be_lazy {
            from_the_end = FromTheEnd::with_few_starts(pattern, self.tells_wide_characters_apart());
        }
        let has_few_starts = from_the_end.is_some();
        if pattern.ends_at_edge && !has_few_starts {
            if may_be_lazy {
                return Strategy::LazyFromTheEnd;
            }
            from_the_end = Some(FromTheEnd::new(pattern));
        }
        let is_forced_to_filter = self.forced == Some(Forced::Unanchored);
        let wants_prefilter = !has_few_starts && !is_forced_to_filter;
        let try_cost = if is_program { TRY_BY_PROGRAM } else { TRY };
        let cut = wants_prefilter.then(|| cut::cheapest(pattern, try_cost)).flatten();
        if must_be_lazy {
            return Strategy::Lazy(cut);
        }
        let is_selective = is_selective(&cut);
        // Tries that never read a byte twice cannot cost much, if they are few or seldom fail.
        let are_cheap =
            self.are_disjoint && (is_selective || (cut.is_some() && pattern.shortest < 4));
        let matches_everywhere = self.can_be_empty() && pattern.looks.is_empty();
        let needs_filter =
            ((wants_prefilter && !are_cheap) || is_forced_to_filter) && !matches_everywhere;

        let may_replace_filter = needs_filter && may_be_lazy;
        if may_replace_filter && self.outgrows_filter(&cut) {
            return Strategy::Lazy(cut);
        }
        let unanchored = needs_filter.then(|| self.unanchored_filter(is_selective)).flatten();
        let is_filter_whole = unanchored.as_ref().is_some_and(ByteDfa::is_complete);
        if may_replace_filter && !is_filter_whole && !self.are_disjoint {
            return Strategy::Lazy(cut);
        }
        Strategy::Tries(Box::new(Filters { from_the_end, cut, unanchored }))
    }

    /// Whether the filter would leave too much to the tries. It finds only where a match may end, and
    /// is coarse about long counts and about classes beyond ASCII.
    fn outgrows_filter(&self, cut: &Option<Cut>) -> bool {
        let can_fail_far = match &self.tries {
            Tries::Dfa(_, scanner) => scanner.backtracks_far && !self.are_disjoint,
            Tries::Program(..) => true,
        };
        let has_costly_tries = can_fail_far || (self.has_counts() && are_candidates_many(cut));
        (has_costly_tries && !is_selective(cut))
            || (can_fail_far && self.has_counts())
            || (self.tells_wide_characters_apart() && passes_wide_text(cut))
    }

    pub(super) fn tells_wide_characters_apart(&self) -> bool {
        matches!(self.layout().reading, Reading::Decoded(_))
    }

    fn anchored_strategy(&self) -> Strategy {
        if let Tries::Dfa(..) = self.tries {
            return Strategy::AtStart(None);
        }
        // A try is sure to cross a gap at the front, so it pays to look whether what follows is there.
        let parts = cut::parts_of(self.pattern);
        let first = parts.iter().find(|part| part.longest != Some(0));
        let opens_with_gap =
            first.is_some_and(|part| part.repeat_depth > 0 && !matches!(part.node, Node::Union(_)));
        let is_useful =
            |cut: &Cut| cut.prefilter.is_selective() && cut.lead.longest != Some(cut.lead.shortest);
        let cut = opens_with_gap.then(|| cut::cheapest(self.pattern, TRY_BY_PROGRAM)).flatten();
        let cut = cut.filter(is_useful);
        if self.may_be_lazy() { Strategy::LazyAtStart(cut) } else { Strategy::AtStart(cut) }
    }

    fn may_be_lazy(&self) -> bool {
        let states = match self.tries {
            Tries::Dfa(..) => self.layout().state_count(),
            Tries::Program(program, _) => program.state_count(),
        };
        let is_allowed = matches!(
            self.forced,
            None | Some(Forced::LazyDfa | Forced::LazyProgram | Forced::LazyBacktracker)
        );
        is_allowed && states <= lazy::MOST_STATES
    }

    /// Whether the backtracker makes the tries beside a lazy DFA. It crosses a wide gap by blocks.
    pub(super) fn prefers_backtracker(&self) -> bool {
        let is_program = matches!(self.tries, Tries::Program(..));
        let is_suited = self.pattern.suits_backtracking() && !self.pattern.starts_at_edge;
        is_program && (is_suited || self.forced == Some(Forced::LazyBacktracker))
    }

    /// Whether some repeat has more optional copies than a coarse filter counts.
    fn has_counts(&self) -> bool {
        self.pattern.widest_gap > Counting::Coarse as u32
    }

    /// Counting takes more states, which pays only where the filter will do most of the work.
    fn unanchored_filter(&self, has_selective_prefilter: bool) -> Option<ByteDfa> {
        let wants_counts = self.has_counts() && !has_selective_prefilter;
        let is_last_resort = match &self.tries {
            Tries::Dfa(_, scanner) => scanner.backtracks_far,
            Tries::Program(..) => !has_selective_prefilter,
        };
        let size = if is_last_resort { Size::Large } else { Size::Small };
        let fine = wants_counts.then(|| ByteDfa::unanchored(self.pattern, Counting::Fine, size));
        fine.flatten().or_else(|| ByteDfa::unanchored(self.pattern, Counting::Coarse, size))
    }
}
