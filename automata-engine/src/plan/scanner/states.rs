//! The states of a lexer or a searcher, and how each accepts.

use automata_core::gather::Gather;
use automata_core::syntax::Command;
use automata_core::{Automaton, Map, Neighbor, StateId, SymbolSet};

use crate::plan::byte_test::ByteTest;
use crate::plan::layout::Layout;
use crate::plan::state_names::StateNames;

/// A loop on fewer bytes, such as digits or spaces, mostly ends too soon for a block to pay.
const FEWEST_BYTES_OF_LONG_LOOP: u128 = 16;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Accept {
    Never,
    /// With the number of a lexer's token. A searcher has only rule 0.
    Always(usize),
    /// Only before these neighbours, as bits.
    Before(u8),
}

impl Accept {
    pub(crate) fn rule(self) -> Option<usize> {
        match self {
            Accept::Never => None,
            Accept::Always(rule) => Some(rule),
            Accept::Before(_) => Some(0),
        }
    }
}

type Writes = Map<(StateId, StateId), Vec<Command>>;

pub(crate) struct Scanner {
    pub(in crate::plan) layout: Layout,
    /// By state, the dead one included.
    pub(in crate::plan) accepts: Vec<Accept>,
    /// The start after each kind of neighbour, or a lexer's one start.
    pub(in crate::plan) starts: Vec<StateId>,
    /// Each class's kind of neighbour, if the machine looks around it at all.
    pub(in crate::plan) neighbors: Option<Vec<Neighbor>>,
    /// Whether a run can read any distance and then fail, which would make retrying quadratic.
    pub(in crate::plan) backtracks_far: bool,
    /// Whether a caller may want no more than the first acceptance.
    pub(in crate::plan) may_stop_early: bool,
    pub(in crate::plan) names: StateNames,
    /// One entry for each rule, with its name if there are comments to put it in.
    pub(in crate::plan) rule_names: Vec<Option<String>>,
    /// How many numbers after that of no rule stand for other errors.
    pub(in crate::plan) numbered_errors: usize,
    /// For a machine with registers: by the automaton's source and target, the commands.
    pub(super) writes: Option<Writes>,
    /// By state: the bytes on which it loops, and that can be skipped without a look at each.
    loops: Vec<SymbolSet>,
}

impl Scanner {
    pub(in crate::plan) fn new<L>(
        automaton: &Automaton<L>,
        accept: &dyn Fn(StateId) -> Accept,
        starts: &[StateId],
        neighbors: Option<Vec<Neighbor>>,
        names: StateNames,
        rule_names: Vec<Option<String>>,
    ) -> Scanner {
        // The accepting states come last, and the ones with loops lie on both sides of that border.
        // Either kind is then one range.
        let rank = |state| match (accept(state), automaton.row(state).contains(&state)) {
            (Accept::Never, false) => 0,
            (Accept::Never, true) => 1,
            (_, true) => 2,
            (other, false) => 3 + other.rule().unwrap_or_default(),
        };
        let layout = Layout::new(automaton, &automaton.states().map(rank).collect_vec());
        let of_live = layout.states().map(|state| accept(layout.origin(state)));
        let mut scanner = Scanner {
            accepts: [Accept::Never].into_iter().chain(of_live).collect_vec(),
            starts: starts.iter().map(|&start| layout.place_of(start)).collect_vec(),
            backtracks_far: automaton
                .has_cycle(|state| !matches!(accept(state), Accept::Always(_))),
            loops: vec![SymbolSet::default(); layout.state_count() + 1],
            may_stop_early: false,
            numbered_errors: 0,
            writes: None,
            layout,
            neighbors,
            names,
            rule_names,
        };
        for state in scanner.layout.states() {
            if scanner.layout.own_row(state).contains(&state) {
                scanner.loops[state.index()] =
                    scanner.layout.bytes_within(&scanner.skippable(state));
            }
        }
        scanner
    }

    /// A loop that has commands must then be taken a step at a time.
    pub(in crate::plan) fn add_registers(&mut self, writes: Writes) {
        for state in self.layout.states() {
            let origin = self.layout.origin(state);
            if writes.get(&(origin, origin)).is_some_and(|commands| !commands.is_empty()) {
                self.loops[state.index()] = SymbolSet::default();
            }
        }
        self.writes = Some(writes);
    }

    /// The symbols on which the state loops. A run cannot skip a position at which the state might accept,
    /// unless it always does.
    pub(super) fn skippable(&self, state: StateId) -> SymbolSet {
        let might_accept_before = |class: usize| match (self.accept(state), &self.neighbors) {
            (Accept::Before(kinds), Some(neighbors)) => {
                neighbors.get(class).is_some_and(|kind| kinds & kind.bit() != 0)
            }
            _ => false,
        };
        let row = self.layout.row(state);
        self.layout.symbols_where(&|class| {
            row[class.index()] == state && !might_accept_before(class.index())
        })
    }

    pub(in crate::plan) fn accept(&self, state: StateId) -> Accept {
        self.accepts[state.index()]
    }

    pub(in crate::plan) fn own_loop(&self, state: StateId) -> &SymbolSet {
        &self.loops[state.index()]
    }

    /// The state's loop, if it is worth taking by blocks.
    pub(in crate::plan) fn long_loop(&self, state: StateId) -> Option<&SymbolSet> {
        let bytes = self.own_loop(state);
        (bytes.len() >= FEWEST_BYTES_OF_LONG_LOOP && ByteTest::new(bytes).is_affordable())
            .then_some(bytes)
    }
}
