//! The plan of a lexer or a searcher. Both run from one position and keep the last acceptance.

use automata_core::{Automaton, ClassId, Neighbor, Searcher, StateId, SymbolSet};

use super::byte_test::Run;
use super::layout::{Layout, State, ascii};
use super::nested::Nested;
use super::prefilter::Prefilter;
use super::stepper::Stepper;
use super::wide::Trie;
use super::{ByTarget, leading_run};
use crate::machine::{Backend, LexerBody};

const LEAST_PATIENCE: usize = 32;

/// What a state accepts as: a token's number, then `skip`, then nothing.
pub(crate) type Rule = usize;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Accept {
    Never,
    Always(Rule),
    /// Only before these neighbours, as bits.
    Before(u8),
}

pub(crate) struct Scanner {
    pub(crate) layout: Layout,
    pub(crate) accepts: Vec<Accept>,
    /// The start after each kind of neighbour.
    pub(crate) starts: Vec<State>,
    /// Each class's kind of neighbour, if the machine looks around it at all.
    pub(crate) neighbors: Option<Vec<Neighbor>>,
    /// The rule that stands for no match.
    pub(crate) no_rule: Rule,
    /// Whether a run can read any distance and then fail, which would make retrying quadratic.
    pub(crate) can_waste: bool,
    /// How far a run may read in vain before the slower, linear way takes over.
    pub(crate) patience: usize,
    pub(crate) loops: ByTarget<Loops>,
}

pub(crate) struct Loops {
    pub(crate) stepper: Stepper,
    pub(crate) trie: Option<Trie>,
    pub(crate) nested: Option<Nested>,
    pub(crate) prefilter: Option<Prefilter>,
    /// A searcher's bytes after which no match can start if none started on them.
    pub(crate) leading_run: Option<Run>,
    /// A lexer's bytes that are only ever skipped between tokens.
    pub(crate) skipped_run: Option<Run>,
}

impl Scanner {
    pub(crate) fn of_lexer(body: &LexerBody, backend: Backend) -> Scanner {
        let automaton = body.lexer.automaton();
        let skip = body.tokens.len();
        let accept = |state| {
            automaton.label(state).map_or(Accept::Never, |rule| {
                Accept::Always(body.token_of[rule.index()].unwrap_or(skip))
            })
        };
        let mut scanner =
            Scanner::new(automaton, accept, &[automaton.start()], None, skip + 1, backend);
        if backend == Backend::Auto {
            scanner.loops.hosted.skipped_run = scanner.skipped_run(skip).map(Run::new);
        }
        scanner
    }

    /// The bytes of a `skip` rule that is just a run, which can be taken before a token's own code.
    fn skipped_run(&self, skip: Rule) -> Option<SymbolSet> {
        let (layout, start) = (&self.layout, self.starts[0]);
        let is_run = |&state: &State| {
            let goes_only_there = |class| {
                layout.next(state, class)
                    == if layout.next(start, class) == state { state } else { layout.dead() }
            };
            self.accepts[state] == Accept::Always(skip)
                && (0..layout.own_classes()).all(goes_only_there)
        };
        let state = layout.states().find(is_run)?;
        Some(ascii(&layout.symbols_between(start, state))).filter(|bytes| !bytes.is_empty())
    }

    pub(crate) fn of_searcher(searcher: &Searcher, backend: Backend) -> Scanner {
        let automaton = searcher.automaton();
        let accept = |state| match *automaton.label(state) {
            0 => Accept::Never,
            before if before.count_ones() as usize == Neighbor::ALL.len() => Accept::Always(0),
            before => Accept::Before(before),
        };
        let starts = Neighbor::ALL.map(|behind| searcher.start_after(behind));
        let looks_around = starts.iter().any(|&start| start != starts[0])
            || automaton.states().any(|state| matches!(accept(state), Accept::Before(_)));
        let neighbors = looks_around.then(|| {
            automaton.alphabet().classes().map(|class: ClassId| searcher.neighbor(class)).collect()
        });
        let mut scanner = Scanner::new(automaton, accept, &starts, neighbors, 1, backend);
        if backend == Backend::Auto {
            scanner.loops.hosted.prefilter = Prefilter::plan(searcher);
            scanner.loops.hosted.leading_run =
                leading_run::plan(searcher, &scanner.layout).map(Run::new);
        }
        scanner
    }

    fn new<L>(
        automaton: &Automaton<L>,
        accept: impl Fn(StateId) -> Accept,
        starts: &[StateId],
        neighbors: Option<Vec<Neighbor>>,
        no_rule: Rule,
        backend: Backend,
    ) -> Scanner {
        let layout = Layout::new(automaton, &|state| {
            if let Accept::Always(rule) = accept(state) { 1 + rule } else { 0 }
        });
        let accepts: Vec<_> = layout.origin.iter().map(|&state| accept(state)).collect();
        let starts: Vec<_> = starts.iter().map(|&start| layout.number(start)).collect();
        let can_waste = automaton.has_cycle(|state| !matches!(accept(state), Accept::Always(_)));
        let loops = ByTarget::new(backend, |backend| Loops {
            stepper: Stepper::choose(
                &layout,
                if backend == Backend::Auto { Backend::Table } else { backend },
            ),
            trie: Trie::plan(&layout, backend),
            nested: (backend == Backend::Auto)
                .then(|| Nested::plan(&layout, &accepts, &starts, neighbors.as_deref()))
                .flatten(),
            prefilter: None,
            leading_run: None,
            skipped_run: None,
        });
        let patience =
            LEAST_PATIENCE + depth(&layout, &starts) * if layout.reads_wide_text() { 4 } else { 1 };
        Scanner { layout, accepts, starts, neighbors, no_rule, can_waste, patience, loops }
    }

    /// Whether a match can start only at the haystack's edge.
    pub(crate) fn is_anchored(&self) -> bool {
        Neighbor::ALL
            .iter()
            .zip(&self.starts)
            .all(|(&kind, &start)| kind == Neighbor::Edge || start == self.layout.dead())
    }

    /// Whether a match can be empty.
    pub(crate) fn can_be_empty(&self) -> bool {
        self.starts
            .iter()
            .any(|&start| self.accepts.get(start).is_some_and(|&accept| accept != Accept::Never))
    }
}

/// The most symbols that it takes to reach any state.
fn depth(layout: &Layout, starts: &[State]) -> usize {
    let mut is_seen = vec![false; layout.dead() + 1];
    let (mut layer, mut depth) = (starts.to_vec(), 0);
    while !layer.is_empty() {
        layer.retain(|&state| !std::mem::replace(&mut is_seen[state], true));
        (layer, depth) =
            (layer.iter().flat_map(|&state| layout.row(state)).copied().collect(), depth + 1);
    }
    depth
}
