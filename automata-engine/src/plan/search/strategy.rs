//! Choosing what a search does around its tries.
//!
//! A prefilter looks for some window that every match holds (`cut`, `prefilter`), and the way back from
//! it gives the starts that are worth a try (`lead`). Tries can fail, and then read the same bytes again
//! and again. Where that could cost much, a `lazy` DFA stands by, which follows all starts at once.
//!
//! Whether a try runs a DFA or a program has been settled before, by size, in the core's `runnable/matcher.rs`.

use automata_core::Dfa;
use automata_core::syntax::{Node, Tree};

use super::branches::Branches;
use super::cut::{self, Cut};
use super::lazy::LazyDfa;
use super::literal::Literal;
use super::parts::parts_of;
use super::prefilter::{Prefilter, TRY, TRY_BY_PROGRAM};
use super::reversed::{self, Origin};
use super::{Search, Tries};
use crate::plan::layout::Reading;

/// In bytes. So many tries at the haystack's end cost little, however far each reads.
const SHORT_AT_END: usize = 16;
/// In bytes. At a candidate for a match this short, a try seldom fails.
const SHORT_MATCH: usize = 3;
/// A repeat with more optional copies than this lets a try read far before it fails.
const SHORT_COUNT: u32 = 3;

pub(super) enum Strategy {
    /// A try at every start, in the least code.
    Plain,
    /// A comparison at each candidate.
    Literal(Literal),
    /// One try at the haystack's start, perhaps only if a window is there, and perhaps by a lazy DFA.
    AtStart(Option<Cut>, Option<LazyDfa>),
    /// A try from where this reversed automaton leads, back from the haystack's end.
    Reversed(Dfa),
    /// One run of the lazy DFA, back from the haystack's end.
    FromTheEnd(LazyDfa),
    /// A try at each candidate. With no cut, every start is one.
    Tries(Option<Cut>),
    /// The same, and the lazy DFA once they cost too much.
    Lazy(Option<Cut>, LazyDfa),
}

impl Strategy {
    /// A guess, in cycles a byte.
    pub(super) fn cost(&self, pattern: &Tree) -> f32 {
        /// A step of a DFA for each byte.
        const STEPPING: f32 = 5.0;
        match self {
            _ if pattern.starts_at_edge || pattern.ends_at_edge => 0.0,
            Strategy::Literal(Literal { cut, .. })
            | Strategy::Tries(Some(cut))
            | Strategy::Lazy(Some(cut), _) => cut.cost.min(STEPPING),
            _ => STEPPING,
        }
    }
}

impl Search<'_> {
    /// The first case that applies decides.
    pub(super) fn strategy(&self) -> Strategy {
        let pattern = self.pattern;
        // One word needs no automaton.
        if let Some(literal) = Literal::of(pattern) {
            return Strategy::Literal(literal);
        }
        // Only one start can match. A DFA is the quickest way to try it, so a program gets a lazy one.
        if pattern.starts_at_edge {
            return match self.tries {
                Tries::Dfa(..) => Strategy::AtStart(None, None),
                Tries::Program(..) => Strategy::AtStart(self.cut_past_gap(), LazyDfa::of(self)),
            };
        }
        // Only the last few starts can match, and a prefilter would save nothing.
        if pattern.ends_at_edge && pattern.longest.is_some_and(|bytes| bytes <= SHORT_AT_END) {
            return Strategy::Tries(None);
        }
        // A small automaton finds the very start, and needs no cache.
        if let Some(automaton) = self.way_back_from_the_end() {
            return Strategy::Reversed(automaton);
        }
        // A lazy DFA of a huge pattern would take too long over each new state.
        let Some(lazy) = LazyDfa::of(self) else { return Strategy::Tries(self.cheapest_cut()) };
        // The match's end is known, so only its start is to be found.
        if pattern.ends_at_edge {
            return Strategy::FromTheEnd(lazy);
        }
        let cut = self.cheapest_cut();
        // A lazy DFA takes a static cache and time to build, so it is left out where it can be.
        if self.do_tries_suffice(cut.as_ref()) {
            Strategy::Tries(cut)
        } else {
            Strategy::Lazy(cut, lazy)
        }
    }

    /// Whether tries alone will be quick. Again the first case that applies decides.
    fn do_tries_suffice(&self, cut: Option<&Cut>) -> bool {
        let pattern = self.pattern;
        // A program's tries are slow even where they match. But a sieve may leave hardly any but those.
        let Tries::Dfa(_, scanner) = &self.tries else {
            return cut.is_some_and(Cut::finds_starts);
        };
        // The first try always matches.
        if self.can_be_empty() && pattern.looks.is_empty() {
            return true;
        }
        // Failed tries do not overlap, and they are few or seldom fail.
        let are_few = cut.is_some_and(|cut| cut.prefilter.is_selective());
        let seldom_fail = cut.is_some() && pattern.shortest <= SHORT_MATCH;
        if self.are_disjoint && (are_few || seldom_fail) {
            return true;
        }
        // In a text such as Russian, every character would be tried, and decoded for each try.
        if self.is_tried_at_wide_characters(cut) {
            return false;
        }
        // Across a long count, as in `.{0,30}`, a failed try has read far. That is bearable only if tries
        // are few, and no loop lets them read further still.
        if pattern.widest_gap > SHORT_COUNT {
            return are_few && !scanner.backtracks_far;
        }
        // Failed tries do not overlap, or there are too few for it to matter.
        self.are_disjoint || are_few
    }

    /// The reversed automaton ignores other assertions than the `$`, long counts and wide classes.
    fn way_back_from_the_end(&self) -> Option<Dfa> {
        let pattern = self.pattern;
        let is_exact = pattern.looks.len() == 1
            && pattern.widest_gap <= SHORT_COUNT
            && !matches!(self.layout().reading, Reading::Decoded(_));
        let is_suited = pattern.ends_at_edge && is_exact && matches!(self.tries, Tries::Dfa(..));
        is_suited.then(|| reversed::automaton(pattern, Origin::End))?
    }

    pub(super) fn cheapest_cut(&self) -> Option<Cut> {
        let (try_cost, entries) = match self.tries {
            Tries::Dfa(..) => (TRY, &[][..]),
            Tries::Program(program, _) => (TRY_BY_PROGRAM, &program.branches[..]),
        };
        let cut = cut::cheapest(self.pattern, try_cost);
        let to_beat = match (&cut, &self.tries) {
            (None, _) => f32::INFINITY,
            (Some(cut), Tries::Program(..)) => cut.cost,
            // A sieve is slow to start again after each match, and a list of words has many.
            (Some(Cut { prefilter: Prefilter::Grams(_), .. }), _) => 0.0,
            (Some(cut), Tries::Dfa(..)) => cut.cost / 2.0,
        };
        Branches::cut(self.pattern, entries, to_beat).or(cut)
    }

    /// A try is sure to cross a gap at the pattern's front, so it pays to look whether what follows is there.
    pub(super) fn cut_past_gap(&self) -> Option<Cut> {
        let parts = parts_of(self.pattern);
        let first = parts.iter().find(|part| part.longest != Some(0))?;
        if first.repeat_depth == 0 || matches!(first.node, Node::Union(_)) {
            return None;
        }
        self.cheapest_cut().filter(|cut| cut.prefilter.is_selective() && cut.is_inner())
    }
}
