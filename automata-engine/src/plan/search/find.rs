//! Defines `find`, the loop over the starts, with all that the search's strategy needs.

use automata_core::runnable::Backend;

use super::cut::Cut;
use super::lazy::{Directions, LazyDfa};
use super::literal::Literal;
use super::prefilter::Prefilter;
use super::strategy::Strategy;
use super::{Common, Runs, Search, lead, leading_run};
use crate::needs::{self, Candidates, Find, FindLinearly, Given, Length, NextStart, Scan};
use crate::plan::module::Module;
use crate::plan::{stepper, wide};

/// In cycles a byte, about half of what the lazy DFA takes, since guesses at tries run low.
const COSTLY_CUT: f32 = 2.5;

/// A search's module for one target.
struct Parts<'a> {
    module: &'a mut Module,
    search: &'a Search<'a>,
    common: Common<'a>,
    pattern: Given<needs::Pattern>,
}

/// Where tries are made: the candidates, and where to go on after one has failed.
type Filter = (Candidates, NextStart);

pub(super) fn define(
    module: &mut Module,
    search: &Search<'_>,
    common: Common<'_>,
    strategy: &Strategy,
    backend: Backend,
) -> Find {
    let tree = search.pattern;
    module.is_seldom_run = search.lends_tries;
    // The least code does not look at lengths.
    let is_tuned = backend == Backend::Auto;
    let pattern = needs::Pattern {
        SHORTEST: if is_tuned { tree.shortest.min(Length::LONGEST_USEFUL) } else { 0 },
        LONGEST: Length(tree.longest.filter(|_| is_tuned)),
        CAN_BE_EMPTY: search.can_be_empty(),
        STARTS_AT_EDGE: tree.starts_at_edge,
        ENDS_AT_EDGE: tree.ends_at_edge,
        ARE_TRIES_DISJOINT: search.are_disjoint,
    };
    let mut parts = Parts { pattern: pattern.give(module), module, search, common };
    match strategy {
        Strategy::Plain => parts.plain(backend),
        Strategy::Literal(literal) => parts.literal(literal),
        Strategy::AtStart(cut, lazy) => parts.at_start(cut.as_ref(), lazy.as_ref()),
        Strategy::Reversed(automaton) => {
            parts.module.name_loop("from-end");
            let candidates = lead::define_from_the_end(parts.module, tree, automaton);
            parts.by_tries((candidates, parts.pattern.past_the_try()))
        }
        Strategy::FromTheEnd(lazy) => {
            parts.module.name_loop("from-end");
            // It makes no try, and so needs only the DFA's table.
            let (lazy, tries) = parts.tries_beside(lazy, Directions::Both, Backend::Table);
            needs::LazyEnd { lazy, tries }.give(parts.module).find_lazily_from_the_end()
        }
        Strategy::Tries(cut) => {
            if tree.ends_at_edge {
                parts.module.name_loop("from-end");
            }
            let filter = parts.filter(cut.as_ref());
            parts.by_tries(filter)
        }
        Strategy::Lazy(cut, lazy) => parts.lazily(cut.as_ref(), lazy),
    }
}

impl Parts<'_> {
    fn program(&self) -> Option<Given<needs::Instructions>> {
        if let Runs::Program(instructions) = self.common.runs { Some(instructions) } else { None }
    }

    fn plain(&mut self, backend: Backend) -> Find {
        let (scanner, runs) = match self.common.runs {
            Runs::Dfa(scanner, runs) => (scanner, runs),
            Runs::Program(instructions) => {
                wide::define(self.module, self.search.layout(), backend, wide::Tables::Short);
                self.module.name_loop("pike");
                return instructions.find_by_threads();
            }
        };
        let mut scan = scanner.define_scan(self.module, runs, backend, self.search.sizes);
        if backend == Backend::Small && self.search.pattern.ends_at_edge {
            scan = runs.scan_to_the_end();
        }
        let find_linearly = match (scanner.backtracks_far, self.search.are_disjoint) {
            (true, false) => runs.find_with_memo(),
            (true, true) => FindLinearly::go_past(),
            (false, _) => FindLinearly::go_on(),
        };
        self.tries(scan, find_linearly).find_plainly()
    }

    fn literal(&mut self, literal: &Literal) -> Find {
        let (candidates, scan) = literal.define(self.module);
        if let Runs::Dfa(scanner, _) = self.common.runs {
            stepper::define_check_alone(self.module, &scanner.layout, &scanner.names);
        }
        let tries = self.tries(scan, FindLinearly::go_on());
        let next_start = self.pattern.past_the_try();
        let filtered = needs::Filtered { tries, candidates, next_start, CAN_TRIES_PILE_UP: false };
        filtered.give(self.module).find_by_tries()
    }

    fn at_start(&mut self, cut: Option<&Cut>, lazy: Option<&LazyDfa>) -> Find {
        let windows = cut.map(|cut| {
            self.module.name_loop(cut.prefilter.loop_name(false));
            cut.prefilter.define(self.module, None, self.program())
        });
        let tries = match lazy {
            Some(lazy) => self.tries_beside(lazy, Directions::Forwards, Backend::Auto).1,
            None => self.tries_alone(),
        };
        match windows {
            Some(windows) => {
                needs::WindowFirst { tries, windows }.give(self.module).find_at_start_if_window()
            }
            None => tries.find_at_start(),
        }
    }

    fn by_tries(&mut self, filter: Filter) -> Find {
        let tries = self.tries_alone();
        self.filtered(tries, filter).find_by_tries()
    }

    fn lazily(&mut self, cut: Option<&Cut>, lazy: &LazyDfa) -> Find {
        let filter = self.filter(cut);
        let (runs, tries) = self.tries_beside(lazy, Directions::Both, Backend::Auto);
        let search = needs::LazySearch {
            lazy: runs,
            filtered: self.filtered(tries, filter),
            ARE_CANDIDATES_MANY: cut.is_none_or(|cut| {
                cut.cost > COSTLY_CUT && !matches!(cut.prefilter, Prefilter::Sieve(_))
            }),
            KEEPS_CHARACTERS_WHOLE: self.search.can_match_inside_character(),
            LAZY_ALLOWANCE: lazy.allowance,
        };
        search.give(self.module).find_lazily()
    }

    /// `scan` makes one try, and `find_linearly` makes many in linear time.
    fn tries(&mut self, scan: Scan, find_linearly: FindLinearly) -> Given<needs::Tries> {
        let scanning = needs::Scanning { scan }.give(self.module);
        let tries = needs::Tries {
            pattern: self.pattern,
            starts: self.common.starts,
            scanning,
            find_linearly,
        }
        .give(self.module);
        if self.search.lends_tries {
            needs::Member { tries }.give(self.module);
        }
        tries
    }

    fn tries_alone(&mut self) -> Given<needs::Tries> {
        match self.common.runs {
            Runs::Dfa(scanner, runs) => {
                let has_memo = self.names_memo(scanner.backtracks_far);
                let scan = scanner.define_scan(self.module, runs, Backend::Auto, self.search.sizes);
                self.tries(
                    scan,
                    if has_memo { runs.find_with_memo() } else { FindLinearly::go_on() },
                )
            }
            Runs::Program(instructions) => {
                self.module.name_loop("backtrack");
                self.tries_of_program(instructions, instructions.scan_by_program())
            }
        }
    }

    /// The same beside a lazy DFA, for which `find_linearly` stands in when it has no cache.
    fn tries_beside(
        &mut self,
        lazy: &LazyDfa,
        directions: Directions,
        backend: Backend,
    ) -> (Given<needs::LazyRuns>, Given<needs::Tries>) {
        self.module.name_loop("lazy-dfa");
        let lazy_runs = lazy.define(self.module, self.search, self.common, directions);
        let tries = match self.common.runs {
            Runs::Dfa(scanner, runs) => {
                self.names_memo(scanner.backtracks_far);
                let scan = scanner.define_scan(self.module, runs, backend, self.search.sizes);
                self.tries(scan, runs.find_with_memo())
            }
            Runs::Program(instructions) if lazy.has_backtracker => {
                if !self.search.pattern.ends_at_edge {
                    self.module.name_loop("backtrack");
                }
                self.tries_of_program(instructions, instructions.scan_by_program())
            }
            Runs::Program(instructions) => {
                let lazy_tries =
                    needs::LazyTries { lazy: lazy_runs, instructions }.give(self.module);
                self.tries_of_program(instructions, lazy_tries.scan_lazily())
            }
        };
        (lazy_runs, tries)
    }

    /// Says whether the memo has work to do. A tuned search passes over a disjoint try by itself.
    fn names_memo(&mut self, backtracks_far: bool) -> bool {
        let has_memo = backtracks_far && !self.search.are_disjoint;
        if has_memo {
            self.module.name_loop("memo");
        }
        has_memo
    }

    fn tries_of_program(
        &mut self,
        instructions: Given<needs::Instructions>,
        scan: Scan,
    ) -> Given<needs::Tries> {
        wide::define(self.module, self.search.layout(), Backend::Auto, wide::Tables::Short);
        self.module.name_loop("pike");
        self.tries(scan, instructions.find_with_threads())
    }

    fn filter(&mut self, cut: Option<&Cut>) -> Filter {
        let candidates = cut
            .map_or(Candidates::every_start(), |cut| cut.define(self.module, None, self.program()));
        let next_byte_to_try = leading_run::define(self.module, self.search, self.pattern);
        if self.search.is_tried_at_wide_characters(cut) && !self.search.can_be_empty() {
            let whole = needs::WholeCharacters { next_byte_to_try }.give(self.module);
            return (candidates, whole.past_the_character());
        }
        (candidates, next_byte_to_try)
    }

    fn filtered(
        &mut self,
        tries: Given<needs::Tries>,
        (candidates, next_start): Filter,
    ) -> Given<needs::Filtered> {
        let can_pile_up = !self.search.are_disjoint;
        needs::Filtered { tries, candidates, next_start, CAN_TRIES_PILE_UP: can_pile_up }
            .give(self.module)
    }
}
