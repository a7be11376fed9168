//! The plan of a searcher.
//!
//! A search is tries at the starts that cheaper tests leave. A try runs the pattern's anchored DFA
//! (`dfa`), or where that would be too large, its program (`program`). What goes round the tries is
//! the search's `strategy`.

mod blocks;
mod cut;
mod dfa;
mod encoding;
mod find;
#[cfg(feature = "test-hooks")]
mod forced;
mod grams;
mod lazy;
mod lead;
mod literal;
mod parts;
mod prefilter;
mod probes;
mod rarity;
mod retries;
mod reversed;
mod strategy;
mod windows;

use std::sync::Arc;

use automata_core::Searcher;
use automata_core::syntax::{LookSet, Program, Tree};

use self::cut::Cut;
use self::strategy::Strategy;
use super::layout::{Layout, Reading};
use super::link::Engine;
use super::module::{Module, Value};
use super::scanner::{Accept, Scanner, Sizes, simplify_neighbors};
use super::{Route, SurfacePlan, for_each_target, program};
use crate::interface::header::Backend;
use crate::machine::{Machine, Matcher, SearchBody};
use crate::plan::name::{Name, helper, supplied};

/// Beyond this a length is no use, and might not fit a small target's `usize`.
const LONGEST_USEFUL: usize = 0xFFFF;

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
    let mut search = Search { pattern, tries, sizes: dfa::SIZES, are_disjoint };
    let tuned = search.strategy_for(machine);
    let mut shared = search.shared_module(route);
    shared.size(supplied!(STATES), "", machine.dimensions().0);
    let complete = |module: &mut Module, backend| {
        let strategy = if backend == Backend::Auto { &tuned } else { &Strategy::Plain };
        search.define_find(module, strategy, backend);
    };
    let exports: &[Name] = match route {
        Route::Library => &[supplied!(find)],
        Route::Macro | Route::File => {
            &[supplied!(STATES), supplied!(SHORTEST), supplied!(find), helper!(find_next)]
        }
    };
    let engine = for_each_target(shared, machine.header.backend, exports, &complete);
    (SurfacePlan::Search, engine)
}

/// Defines a length that may have no bound.
fn define_length(module: &mut Module, name: Name, doc: &'static str, length: Option<usize>) {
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

    /// Whether its automaton decodes characters, and the cut rules out next to none of the wide ones.
    fn is_tried_at_wide_characters(&self, cut: Option<&Cut>) -> bool {
        matches!(self.layout().reading, Reading::Decoded(_))
            && cut.is_none_or(|cut| cut.prefilter.passes_wide_text())
    }

    /// The strategy on a hosted target.
    fn strategy_for(&mut self, machine: &Machine) -> Strategy {
        #[cfg(feature = "test-hooks")]
        if let Some(engine) = machine.forced {
            return self.forced_strategy(engine);
        }
        if machine.header.backend == Backend::Auto { self.strategy() } else { Strategy::Plain }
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
                (program::shared_module(program, layout), helper!(start_anywhere))
            }
        };
        let looks = match &self.tries {
            Tries::Dfa(_, scanner) if scanner.neighbors.is_none() => LookSet::empty(),
            _ => self.pattern.looks,
        };
        simplify_neighbors(&mut module, looks);
        module.define(supplied!(CAN_BE_EMPTY), "", Value::Flag(self.can_be_empty()));
        // Otherwise a try that starts inside a character dies on its first byte.
        let must_check =
            self.layout().reading == Reading::Uniform || self.can_match_inside_character();
        module.alias(supplied!(start_state), start_state);
        module.alias(
            supplied!(start_at),
            if must_check { helper!(start_between_characters) } else { start_state },
        );
        module
    }

    fn define_find(&self, module: &mut Module, strategy: &Strategy, backend: Backend) {
        let pattern = self.pattern;
        // The least code does not look at lengths.
        let is_tuned = backend == Backend::Auto;
        let shortest = if is_tuned { pattern.shortest.min(LONGEST_USEFUL) } else { 0 };
        module.size(supplied!(SHORTEST), "No match is shorter.", shortest);
        let longest = pattern.longest.filter(|_| is_tuned);
        define_length(module, supplied!(LONGEST), "No match is longer.", longest);
        let doc = "Whether every match ends at the haystack's end.";
        module.define(supplied!(ENDS_AT_EDGE), doc, Value::Flag(pattern.ends_at_edge));
        let doc = "Whether every match starts at the haystack's start.";
        module.define(supplied!(STARTS_AT_EDGE), doc, Value::Flag(pattern.starts_at_edge));
        let find = self.define_strategy(module, strategy, backend);
        module.alias(supplied!(find), find);
    }
}
