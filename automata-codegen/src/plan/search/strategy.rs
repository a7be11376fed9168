//! What a search does around its tries.
//!
//! A prefilter looks for some window that every match holds (`cut`, `prefilter`), and the way back from
//! it gives the starts that are worth a try (`lead`). When tries stop paying, something that follows all
//! starts at once takes over at run time. Where a small automaton can do that well, it is built ahead,
//! as the unanchored filter (`byte_dfa`). Otherwise it is the `lazy` DFA.

use std::sync::Arc;

use automata_core::SymbolSet;
use automata_core::syntax::{Look, Node, Repeat, Tree};

use super::byte_dfa::{ByteDfa, Size};
use super::byte_nfa::Counting;
use super::cut::{self, Cut};
use super::from_the_end::FromTheEnd;
use super::prefilter::{TRY, TRY_BY_PROGRAM};
use super::{Search, Tries, dfa, lazy};
use crate::machine::Forced;
use crate::plan::byte_bits::ByteBits;
use crate::plan::layout::{Layout, Reading};
use crate::plan::module::{Module, Value};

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
    from_the_end: Option<FromTheEnd>,
    cut: Option<Cut>,
    unanchored: Option<ByteDfa>,
}

impl Strategy {
    pub(super) fn is_lazy(&self) -> bool {
        matches!(self, Strategy::LazyAtStart(_) | Strategy::Lazy(_) | Strategy::LazyFromTheEnd)
    }
}

fn is_selective(cut: &Option<Cut>) -> bool {
    cut.as_ref().is_some_and(|cut| cut.prefilter.is_selective())
}

fn passes_wide_text(cut: &Option<Cut>) -> bool {
    cut.as_ref().is_none_or(|cut| cut.prefilter.passes_wide_text())
}

/// Whether trying the candidates is likely to cost more than a pass of the filter.
fn are_candidates_many(cut: &Option<Cut>) -> bool {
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

        let from_the_end = (pattern.ends_at_edge && !must_be_lazy)
            .then(|| FromTheEnd::new(pattern, self.tells_wide_characters_apart()));
        let has_few_starts = from_the_end.as_ref().is_some_and(FromTheEnd::leaves_few_starts);
        if pattern.ends_at_edge && may_be_lazy && !has_few_starts {
            return Strategy::LazyFromTheEnd;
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

    fn tells_wide_characters_apart(&self) -> bool {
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

    /// Defines `find`, and all that it needs but the tries and the lazy DFA.
    pub(super) fn define_strategy(&self, module: &mut Module, strategy: &Strategy) {
        match strategy {
            Strategy::Plain => match self.tries {
                Tries::Dfa(..) => module.alias("find", "find_plainly"),
                Tries::Program(..) => module.alias("find", "find_by_threads"),
            },
            Strategy::AtStart(None) | Strategy::LazyAtStart(None) => {
                module.alias("find", "find_at_start")
            }
            Strategy::AtStart(Some(cut)) | Strategy::LazyAtStart(Some(cut)) => {
                let name = cut.prefilter.define(module);
                module.name_loop(name);
                module.alias("find", "find_at_start_if_window");
            }
            Strategy::Tries(filters) => self.define_filters(module, filters),
            Strategy::Lazy(cut) => {
                self.define_candidates(module, cut);
                let doc = "Whether the prefilter leaves so much that `is_match` does without it.";
                module.define("ARE_CANDIDATES_MANY", doc, Value::Flag(are_candidates_many(cut)));
                module.alias("find", "find_lazily");
            }
            Strategy::LazyFromTheEnd => {
                module.name_loop("from-end");
                module.alias("find", "find_lazily_from_the_end");
            }
        }
        if strategy.is_lazy() {
            module.name_loop("lazy-dfa");
        }
    }

    /// Defines `candidates`, and `next_start` for after a try has failed.
    fn define_candidates(&self, module: &mut Module, cut: &Option<Cut>) {
        match cut {
            Some(cut) => cut.define(module),
            None => module.alias("candidates", "every_start"),
        }
        match &self.tries {
            // After a try has failed, the next that could match is on the next line.
            _ if starts_at_line(self.pattern) => {
                let rest_of_line = (!ByteBits::range(b'\n', b'\n')).to_symbols();
                dfa::define_next_start(module, self.are_disjoint, &rest_of_line, false);
            }
            Tries::Dfa(searcher, scanner) => {
                dfa::define_retries(module, searcher, scanner, self.are_disjoint)
            }
            Tries::Program(_, layout) => {
                let leading = leading_bytes(self.pattern, layout);
                dfa::define_next_start(module, false, &leading, layout.reads_wide_text());
            }
        }
        if self.tells_wide_characters_apart() && passes_wide_text(cut) && !self.can_be_empty() {
            module.wrap("next_start", "past_the_character", "next_byte_to_try");
        }
    }

    fn define_filters(&self, module: &mut Module, filters: &Filters) {
        let Filters { from_the_end, cut, unanchored } = filters;
        match from_the_end {
            Some(from_the_end) => from_the_end.define(module),
            None => module.alias("first_start", "from_the_front"),
        }
        self.define_candidates(module, cut);
        let can_filter = unanchored.is_some();
        let doc = "Whether there is an unanchored filter.";
        module.define("CAN_FILTER", doc, Value::Flag(can_filter));
        match unanchored {
            Some(filter) => {
                filter.define_unanchored(module);
                module.name_loop("unanchored");
            }
            None => module.alias("filter", "filter_nothing"),
        }

        // Tries at a long pattern mostly fail, so where they would be many the filter goes first.
        let tries_are_many = cut.is_none() || (are_candidates_many(cut) && !self.are_disjoint);
        let filters_first = can_filter && tries_are_many && self.pattern.shortest >= 6;
        let doc = "Whether the filter reads a first stretch before any try is made.";
        module.define("FILTERS_FIRST", doc, Value::Flag(filters_first));

        let is_try_slow = matches!(self.tries, Tries::Program(..)) && !is_selective(cut);
        let prefers_filter = can_filter && (tries_are_many || is_try_slow);
        let doc = "Whether `is_match` gives each candidate to the filter before it makes a try.";
        module.define("PREFERS_FILTER", doc, Value::Flag(prefers_filter));

        let are_few = from_the_end.as_ref().is_some_and(|from_the_end| from_the_end.is_short);
        let is_simple = !can_filter && (self.are_disjoint || are_few);
        module.alias("find", if is_simple { "find_by_tries" } else { "find_adaptively" });
    }
}

fn starts_at_line(pattern: &Arc<Tree>) -> bool {
    cut::parts_of(pattern)
        .first()
        .is_some_and(|first| matches!(first.node, Node::Look(Look::StartLF)))
}

/// For a program: the bytes of an open-ended repeat at the pattern's very front, each of which can
/// be put before any match to give another.
fn leading_bytes(pattern: &Arc<Tree>, layout: &Layout) -> SymbolSet {
    let parts = cut::parts_of(pattern);
    let Some(Node::Repeat(Repeat { body, max: None, .. })) = parts.first().map(|first| &first.node)
    else {
        return SymbolSet::default();
    };
    match &body.node {
        Node::Bytes(bytes) if layout.reading == Reading::Bytes => bytes.clone(),
        Node::Bytes(symbols) | Node::Chars(symbols) => ByteBits::of(symbols, 0x80).to_symbols(),
        _ => SymbolSet::default(),
    }
}
