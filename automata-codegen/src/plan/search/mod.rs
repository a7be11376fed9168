//! The plan of a searcher.
//!
//! A search is tries at the starts that cheaper tests leave. A try runs the pattern's anchored DFA
//! (`dfa`), or where that would be too large, its program (`program`). The tests are a prefilter for
//! some window that every match holds (`cut`, `prefilter`), the way back from it (`lead`), and an
//! unanchored filter that takes over at run time when tries stop paying (`byte_dfa`). They are made
//! from the pattern's tree, and may let too much through: only a try decides.

mod byte_dfa;
mod byte_nfa;
mod cut;
mod dfa;
mod encoding;
mod grams;
mod lead;
mod literal;
mod partial;
mod prefilter;
mod probes;
mod rarity;
mod retries;
mod windows;

use std::sync::Arc;

use automata_core::syntax::{Node, Program, Repeat, Tree};
use automata_core::{Searcher, SymbolSet};

use self::byte_dfa::{ByteDfa, Reversal, Size};
use self::byte_nfa::Counting;
use self::cut::Cut;
use self::lead::{FEW_STARTS, LONGEST_USEFUL};
use self::prefilter::{TRY, TRY_BY_PROGRAM};
use super::byte_bits::ByteBits;
use super::layout::{Layout, Reading};
use super::link::Engine;
use super::module::{Module, Value};
use super::scanner::{Accept, Scanner, Sizes, simplify_neighbors};
use super::{Route, SurfacePlan, for_each_target, program, stepper};
use crate::machine::{Backend, Forced, Machine, Matcher, SearchBody};

/// About half the cycles that the unanchored filter takes for a byte, since guesses at tries run low.
const FILTER_COST: f32 = 2.5;

/// So many tries near the haystack's end cost little, however far each reads.
const FEW_TRIES: usize = 64;

/// What makes a try.
enum Tries<'a> {
    Dfa(&'a Searcher, Box<Scanner>),
    Program(&'a Program, Box<Layout>),
}

struct Search<'a> {
    pattern: &'a Arc<Tree>,
    tries: Tries<'a>,
    forced: Option<Forced>,
    /// Whether every try that starts inside a failed one fails too.
    are_disjoint: bool,
}

pub(super) fn plan<'a>(
    machine: &Machine,
    body: &SearchBody,
    route: Route,
) -> (SurfacePlan<'a>, Engine) {
    let tries = match &body.matcher {
        Matcher::Dfa(searcher) => Tries::Dfa(searcher, Box::new(dfa::scanner_of(searcher, route))),
        Matcher::Program(program) => Tries::Program(program, Box::new(program::layout_of(program))),
    };
    let pattern = body.regex.tree();
    // An anchored search makes only one try.
    let are_disjoint = pattern.starts_at_edge
        || matches!(&tries, Tries::Dfa(searcher, scanner) if dfa::are_tries_disjoint(searcher, scanner));
    let search = Search { pattern, tries, forced: machine.forced, are_disjoint };
    let mut shared = search.shared_module(route);
    shared.size("STATES", "", machine.dimensions().0);
    let complete = |module: &mut Module, backend| search.define_find(module, backend);
    let exports: &[&str] = match route {
        Route::Library => &["find"],
        Route::Macro | Route::File => &["STATES", "find", "find_next"],
    };
    let engine = for_each_target(shared, machine.header.backend, exports, &complete);
    (SurfacePlan::Search, engine)
}

/// Defines a length that may have no bound.
fn define_length(module: &mut Module, name: &str, doc: &'static str, length: Option<usize>) {
    match length.filter(|&length| length <= LONGEST_USEFUL) {
        Some(length) => module.size(name, doc, length),
        None => module.define(name, doc, Value::Unbounded),
    }
}

impl Search<'_> {
    fn layout(&self) -> &Layout {
        match &self.tries {
            Tries::Dfa(_, scanner) => &scanner.layout,
            Tries::Program(_, layout) => layout,
        }
    }

    fn can_be_empty(&self) -> bool {
        match &self.tries {
            Tries::Dfa(_, scanner) => {
                scanner.starts.iter().any(|&start| scanner.accept(start) != Accept::Never)
            }
            Tries::Program(..) => self.pattern.can_be_empty(),
        }
    }

    fn shared_module(&self, route: Route) -> Module {
        let (mut module, start_state) = match &self.tries {
            Tries::Dfa(_, scanner) => {
                let mut module = scanner.shared_module(route);
                let start_state =
                    dfa::define_start_state(&mut module, scanner, self.pattern.starts_at_edge);
                (module, start_state)
            }
            Tries::Program(program, layout) => {
                (program::shared_module(program, layout), "start_anywhere")
            }
        };
        simplify_neighbors(&mut module, self.pattern.looks);
        module.define("CAN_BE_EMPTY", "", Value::Flag(self.can_be_empty()));
        // Otherwise a try that starts inside a character dies on its first byte.
        let reading = &self.layout().reading;
        let must_check =
            *reading == Reading::Uniform || (self.can_be_empty() && *reading != Reading::Bytes);
        module.alias("start_state", start_state);
        module.alias("start_at", if must_check { "start_between_characters" } else { start_state });
        module
    }

    fn define_find(&self, module: &mut Module, backend: Backend) {
        let pattern = self.pattern;
        let is_tuned = backend == Backend::Auto && self.forced != Some(Forced::Threads);
        let shortest = if is_tuned { pattern.shortest.min(LONGEST_USEFUL) } else { 0 };
        module.size("SHORTEST", "No match is shorter.", shortest);
        define_length(
            module,
            "LONGEST",
            "No match is longer.",
            pattern.longest.filter(|_| is_tuned),
        );
        module.define(
            "ENDS_AT_EDGE",
            "Whether every match ends at the haystack's end.",
            Value::Flag(pattern.ends_at_edge),
        );

        if is_tuned && self.forced.is_none() && literal::define(module, pattern) {
            return stepper::define_check_alone(module, self.layout());
        }
        let doc = "Whether every match starts at the haystack's start.";
        module.define("STARTS_AT_EDGE", doc, Value::Flag(pattern.starts_at_edge));
        match (is_tuned, &self.tries) {
            (true, _) if pattern.starts_at_edge => self.define_anchored_search(module),
            (true, _) => self.define_tuned_search(module),
            (false, Tries::Dfa(..)) => module.alias("find", "find_plainly"),
            (false, Tries::Program(..)) => module.alias("find", "find_by_threads"),
        }

        match &self.tries {
            Tries::Dfa(_, scanner) => {
                dfa::define_linear_search(module, scanner, self.are_disjoint, backend);
                let sparse = Sizes { most_branches: 0, largest_dense_table: 0 };
                let sizes = if self.forced == Some(Forced::Sparse) { sparse } else { dfa::SIZES };
                scanner.define_scan(module, backend, sizes);
                if backend == Backend::Small && pattern.ends_at_edge {
                    module.alias("scan", "scan_to_the_end");
                }
            }
            Tries::Program(instructions, layout) => {
                program::define_scan(module, layout, backend);
                if is_tuned && self.forced != Some(Forced::Backtracker) {
                    partial::define(module, instructions, pattern, layout.class_count() + 1);
                }
                if is_tuned {
                    module.name_loop("backtrack");
                }
                module.name_loop("pike");
            }
        }
        if let Some(allowance) = self.forced.and_then(Forced::allowance) {
            module.size("TRY_ALLOWANCE", "", allowance);
        }
    }

    /// A program is slow to cross a gap, so it first looks whether what follows the gap is there.
    fn define_anchored_search(&self, module: &mut Module) {
        let is_program = matches!(self.tries, Tries::Program(..));
        let cut = is_program.then(|| cut::cheapest(self.pattern, TRY_BY_PROGRAM)).flatten();
        let is_useful =
            |cut: &Cut| cut.prefilter.is_selective() && cut.lead.longest != Some(cut.lead.shortest);
        let Some(cut) = cut.filter(is_useful) else { return module.alias("find", "find_at_start") };
        let name = cut.prefilter.define(module);
        module.name_loop(name);
        module.alias("find", "find_at_start_if_window");
    }

    /// Chooses the filters.
    fn define_tuned_search(&self, module: &mut Module) {
        let are_disjoint = self.are_disjoint;
        let needs_few_tries = self.define_first_start(module);
        let wants_prefilter = !needs_few_tries && self.forced != Some(Forced::Unanchored);
        let cut = self.define_candidates(module, wants_prefilter);
        let is_selective = cut.as_ref().is_some_and(|cut| cut.prefilter.is_selective());
        match &self.tries {
            Tries::Dfa(searcher, scanner) => {
                dfa::define_retries(module, searcher, scanner, are_disjoint)
            }
            Tries::Program(_, layout) => {
                let leading = leading_bytes(self.pattern, layout);
                dfa::define_next_start(module, false, &leading, layout.reads_wide_text());
            }
        }

        // Tries that never read a byte twice cannot cost much, if they are few or seldom fail.
        let are_cheap = are_disjoint && (is_selective || self.pattern.shortest < 4);
        let needs_filter = wants_prefilter && !are_cheap;
        let matches_everywhere = self.can_be_empty() && self.pattern.looks.is_empty();
        let may_filter =
            (needs_filter || self.forced == Some(Forced::Unanchored)) && !matches_everywhere;
        let filter = may_filter.then(|| self.unanchored_filter(is_selective)).flatten();
        module.define(
            "CAN_FILTER",
            "Whether there is an unanchored filter.",
            Value::Flag(filter.is_some()),
        );
        match &filter {
            Some(filter) => {
                filter.define_unanchored(module);
                module.name_loop("unanchored");
            }
            None => module.alias("filter", "filter_nothing"),
        }
        // Tries at a long pattern mostly fail, so where they would be many the filter goes first.
        let tries_are_many = cut.is_none_or(|cut| cut.cost > FILTER_COST) && !are_disjoint;
        let filters_first = filter.is_some() && tries_are_many && self.pattern.shortest >= 6;
        let doc = "Whether the filter reads a first stretch before any try is made.";
        module.define("FILTERS_FIRST", doc, Value::Flag(filters_first));
        let is_try_slow = matches!(self.tries, Tries::Program(..)) && !is_selective;
        let prefers_filter = filter.is_some() && (tries_are_many || is_try_slow);
        let doc = "Whether `is_match` gives each candidate to the filter before it makes a try.";
        module.define("PREFERS_FILTER", doc, Value::Flag(prefers_filter));
        let are_few = needs_few_tries && self.pattern.longest.is_some_and(|most| most <= FEW_TRIES);
        let is_simple = filter.is_none() && (are_disjoint || are_few);
        module.alias("find", if is_simple { "find_by_tries" } else { "find_adaptively" });
    }

    /// Counting takes more states, which pays only where the filter will do most of the work.
    fn unanchored_filter(&self, has_selective_prefilter: bool) -> Option<ByteDfa> {
        let has_counts = self.pattern.widest_gap > Counting::Coarse as u32;
        let wants_counts = has_counts && !has_selective_prefilter;
        let is_last_resort = match &self.tries {
            Tries::Dfa(_, scanner) => scanner.backtracks_far,
            Tries::Program(..) => !has_selective_prefilter,
        };
        let size = if is_last_resort { Size::Large } else { Size::Small };
        let fine = wants_counts.then(|| ByteDfa::unanchored(self.pattern, Counting::Fine, size));
        fine.flatten().or_else(|| ByteDfa::unanchored(self.pattern, Counting::Coarse, size))
    }

    /// Defines `first_start`, and says whether it leaves so few starts that no filter is needed.
    fn define_first_start(&self, module: &mut Module) -> bool {
        let pattern = self.pattern;
        if !pattern.ends_at_edge {
            module.alias("first_start", "from_the_front");
            return false;
        }
        let doc = "If there is a match, then there is one no longer than this.";
        define_length(module, "LONGEST_NEEDED", doc, lead::longest_needed(pattern));
        let is_short = pattern.longest.is_some_and(|longest| longest <= 2 * FEW_STARTS);
        let reversed = (!is_short).then(|| reversed_words(pattern)).flatten();
        module.name_loop("from-end");
        match &reversed {
            Some(reversed) => {
                reversed.define_reversed(module);
                module.alias("first_start", "back_from_the_end");
                module.name_loop("reversed");
            }
            None => module.alias("first_start", "near_the_end"),
        }
        let is_exact = |reversed: ByteDfa| {
            reversed.is_complete() && reversed.is_exact() && pattern.looks.len() == 1
        };
        pattern.longest.is_some_and(|longest| longest <= FEW_TRIES)
            || reversed.is_some_and(is_exact)
    }

    /// Defines `candidates`, and gives the cut that finds them.
    fn define_candidates(&self, module: &mut Module, wants_prefilter: bool) -> Option<Cut> {
        let try_cost = if let Tries::Dfa(..) = self.tries { TRY } else { TRY_BY_PROGRAM };
        let Some(cut) = wants_prefilter.then(|| cut::cheapest(self.pattern, try_cost)).flatten()
        else {
            module.alias("candidates", "every_start");
            return None;
        };
        cut.define(module);
        Some(cut)
    }
}

/// A reversed automaton that loses track is of no help, so a whole one is better though coarser.
fn reversed_words(pattern: &Tree) -> Option<ByteDfa> {
    let build = |counting| ByteDfa::reversed(pattern, Reversal::OfWords, counting);
    match build(Counting::Fine) {
        Some(fine) if fine.is_complete() => Some(fine),
        fine => build(Counting::Coarse).filter(ByteDfa::is_complete).or(fine),
    }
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
