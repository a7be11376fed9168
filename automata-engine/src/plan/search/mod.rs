//! The plan of a searcher.
//!
//! A search is tries at the starts that cheaper tests leave. A try runs the pattern's anchored DFA
//! (`dfa`), or where that would be too large, its program (`program`). What goes round the tries is
//! the search's `strategy`.

mod branches;
mod cut;
mod dfa;
mod encoding;
mod find;
#[cfg(feature = "test-hooks")]
mod forced;
mod grams;
mod lazy;
mod lead;
mod leading_run;
mod literal;
mod parts;
mod prefilter;
mod probe_choice;
mod probes;
mod rarity;
mod retries;
mod reversed;
pub mod set;
mod sieve;
mod strategy;
mod windows;

use std::sync::Arc;

use automata_core::runnable::{Backend, Matcher};
use automata_core::syntax::{LookSet, Program, Tree};
use automata_core::{Regex, Searcher};

use self::cut::Cut;
pub use self::literal::Needle;
use self::strategy::Strategy;
use super::layout::{Layout, Reading};
use super::link::{Engine, for_each_target};
use super::module::Module;
use super::scanner::{Accept, Scanner, Sizes, define_neighbors};
use super::{Options, Route, program};
use crate::needs::{self, Given, StartAt};

/// In bytes. To read a match this short to its end costs next to nothing.
const SHORT_MATCH: usize = 64;

pub struct SearchPlan {
    pub engine: Engine,
    /// Whether it gains by stopping at the first sign of a match, which takes a second copy of its loops.
    pub gains_by_stopping_early: bool,
    /// A guess at what it takes, in cycles a byte.
    pub cost: f32,
    /// The pattern, if it is one short literal.
    pub needle: Option<Needle>,
}

/// What makes a try.
enum Tries<'a> {
    Dfa(&'a Searcher, Box<Scanner>),
    Program(&'a Program, Box<Layout>),
}

struct Search<'a> {
    pattern: &'a Arc<Tree>,
    tries: Tries<'a>,
    /// Where a DFA changes from code to a table, and from that to a packed one.
    sizes: Sizes,
    /// Whether every try that starts inside a failed one fails too.
    are_disjoint: bool,
    /// Whether it is a member of a set, which makes tries of its own.
    lends_tries: bool,
}

/// What has been given on every target.
#[derive(Clone, Copy)]
struct Common<'a> {
    neighbors: Given<needs::Neighbors>,
    starts: Given<needs::Starts>,
    runs: Runs<'a>,
}

#[derive(Clone, Copy)]
enum Runs<'a> {
    Dfa(&'a Scanner, Given<needs::DfaRuns>),
    Program(Given<needs::Instructions>),
}

pub fn plan(regex: &Regex, matcher: &Matcher, options: Options) -> SearchPlan {
    plan_as(regex, matcher, options, false)
}

/// For a member of a set.
pub fn plan_member(regex: &Regex, matcher: &Matcher, options: Options) -> SearchPlan {
    plan_as(
        regex,
        matcher,
        options,
        options.backend == Backend::Auto && set::is_tried(regex.tree()),
    )
}

fn plan_as(regex: &Regex, matcher: &Matcher, options: Options, lends_tries: bool) -> SearchPlan {
    let tries = match matcher {
        Matcher::Dfa(searcher) => {
            Tries::Dfa(searcher, Box::new(dfa::scanner_of(searcher, options.route)))
        }
        Matcher::Program(program) => Tries::Program(program, Box::new(program::layout_of(program))),
    };
    let pattern = regex.tree();
    // An anchored search makes only one try.
    let are_disjoint = pattern.starts_at_edge
        || matches!(&tries, Tries::Dfa(searcher, scanner) if dfa::are_tries_disjoint(searcher, scanner));
    let mut search = Search { pattern, tries, sizes: dfa::SIZES, are_disjoint, lends_tries };
    let tuned = search.strategy_for(options);
    let mut shared = Module::default();
    let common = search.define_common(&mut shared);
    let complete = |module: &mut Module, backend| {
        let strategy = if backend == Backend::Auto { &tuned } else { &Strategy::Plain };
        let find = find::define(module, &search, common, strategy, backend);
        let finder = needs::Finder { find }.give(module);
        if options.route != Route::Library {
            needs::Searcher { finder, STATES: matcher.state_count() }.give(module);
        }
    };
    let ends_soon =
        pattern.ends_at_edge || pattern.longest.is_some_and(|bytes| bytes <= SHORT_MATCH);
    SearchPlan {
        engine: for_each_target(shared, options, &complete),
        cost: tuned.cost(pattern),
        needle: if let Strategy::Literal(literal) = &tuned { Some(literal.needle()) } else { None },
        gains_by_stopping_early: !ends_soon
            || matches!(
                tuned,
                Strategy::Lazy(..) | Strategy::FromTheEnd(_) | Strategy::Reversed(_)
            ),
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

    /// Whether the automaton could find an empty match inside a character, which text must not have.
    fn can_match_inside_character(&self) -> bool {
        self.can_be_empty() && self.layout().reading != Reading::Bytes
    }

    /// Whether its automaton decodes characters, and the cut rules out next to none of the wide ones.
    fn is_tried_at_wide_characters(&self, cut: Option<&Cut>) -> bool {
        matches!(self.layout().reading, Reading::Decoded(_))
            && cut.is_none_or(|cut| cut.prefilter.passes_wide_text())
    }

    /// The strategy on a hosted target.
    fn strategy_for(&mut self, options: Options) -> Strategy {
        #[cfg(feature = "test-hooks")]
        if let Some(engine) = options.forced {
            return self.forced_strategy(engine);
        }
        if options.backend == Backend::Auto { self.strategy() } else { Strategy::Plain }
    }

    fn define_common(&self, module: &mut Module) -> Common<'_> {
        let looks = self.pattern.looks;
        match &self.tries {
            Tries::Dfa(_, scanner) => {
                let neighbors = match &scanner.neighbors {
                    Some(kinds) => define_neighbors(module, &scanner.layout, kinds, looks),
                    None => define_neighbors(module, &scanner.layout, &[], LookSet::empty()),
                };
                let runs = Runs::Dfa(scanner, scanner.define_runs(module, Some(neighbors)));
                let start =
                    dfa::define_start(module, scanner, neighbors, self.pattern.starts_at_edge);
                Common { neighbors, starts: self.define_starts(module, start), runs }
            }
            Tries::Program(program, layout) => {
                let neighbors = program::define_symbols(module, program, layout, looks);
                let start = program::define_start(module).start_anywhere();
                let starts = self.define_starts(module, start);
                let runs =
                    Runs::Program(program::define(module, program, layout, neighbors, starts));
                Common { neighbors, starts, runs }
            }
        }
    }

    fn define_starts(&self, module: &mut Module, start_state: StartAt) -> Given<needs::Starts> {
        let states = needs::StartStates { start_state }.give(module);
        // Otherwise a try that starts inside a character dies on its first byte.
        let must_check =
            self.layout().reading == Reading::Uniform || self.can_match_inside_character();
        let start_at =
            if must_check { states.start_between_characters() } else { states.start_state() };
        needs::Starts { start_at }.give(module)
    }
}
