//! The plan of a searcher.
//!
//! A search is tries at the starts that cheaper tests leave. A try runs the pattern's anchored DFA
//! (`dfa`), or where that would be too large, its program (`program`). What goes round the tries is
//! the search's `strategy`.

mod byte_dfa;
mod byte_nfa;
mod cut;
mod dfa;
mod encoding;
mod find;
mod from_the_end;
mod frontier;
mod grams;
mod landmark;
mod lazy;
mod lead;
mod literal;
mod prefilter;
mod probes;
mod rarity;
mod retries;
mod strategy;
mod windows;

use std::sync::Arc;

use automata_core::Searcher;
use automata_core::syntax::{Program, Tree};

use self::lead::LONGEST_USEFUL;
use self::strategy::Strategy;
use super::layout::{Layout, Reading};
use super::link::Engine;
use super::module::{Module, Value};
use super::scanner::{Accept, Scanner, Sizes, simplify_neighbors};
use super::{Route, SurfacePlan, for_each_target, program, stepper};
use crate::interface::header::Backend;
use crate::machine::{Forced, Machine, Matcher, SearchBody};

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
        Route::Macro | Route::File => &["STATES", "SHORTEST", "find", "find_next"],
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

    /// Whether the automaton could find an empty match inside a character, which text must not have.
    fn can_match_inside_character(&self) -> bool {
        self.can_be_empty() && self.layout().reading != Reading::Bytes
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
        let must_check =
            self.layout().reading == Reading::Uniform || self.can_match_inside_character();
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
        let strategy = if is_tuned { self.strategy() } else { Strategy::Plain };
        self.define_strategy(module, &strategy);
        self.define_tries(module, &strategy, backend);
        if strategy.is_lazy() {
            lazy::define(module, self, &strategy);
        }
        if let Some((name, allowance)) = self.forced.and_then(Forced::allowance) {
            module.size(name, "", allowance);
        }
    }

    /// Defines `scan`, which makes one try, and `find_linearly`, which makes many in linear time.
    fn define_tries(&self, module: &mut Module, strategy: &Strategy, backend: Backend) {
        match &self.tries {
            Tries::Dfa(_, scanner) => {
                dfa::define_linear_search(module, scanner, self.are_disjoint, backend);
                if strategy.is_lazy() {
                    module.alias("find_linearly", "find_with_memo");
                }
                let sparse = Sizes { most_branches: 0, largest_dense_table: 0 };
                let sizes = if self.forced == Some(Forced::Sparse) { sparse } else { dfa::SIZES };
                // A search from the end makes no try, and needs only the table.
                let makes_tries = !matches!(strategy, Strategy::LazyFromTheEnd);
                scanner.define_scan(
                    module,
                    if makes_tries { backend } else { Backend::Table },
                    sizes,
                );
                if backend == Backend::Small && self.pattern.ends_at_edge {
                    module.alias("scan", "scan_to_the_end");
                }
            }
            Tries::Program(_, layout) => {
                program::define_scan(module, layout, backend);
                if strategy.is_lazy() && !self.prefers_backtracker() {
                    module.alias("scan", "scan_lazily");
                } else if !matches!(strategy, Strategy::Plain | Strategy::LazyFromTheEnd) {
                    module.name_loop("backtrack");
                }
                module.name_loop("pike");
            }
        }
    }
}
