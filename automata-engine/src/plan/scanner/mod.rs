//! What lexers and searchers share. Both run from one position, and keep the last acceptance.

pub(super) mod nested;
mod states;

use automata_core::gather::{Gather, sort_by_key};
use automata_core::runnable::Backend;
use automata_core::syntax::{Look, LookSet};
use automata_core::{ClassId, Neighbor, StateId, SymbolSet, group};

pub(super) use self::states::{Accept, Scanner};
use super::code::{Answer, Arm, Function, Notation, Signature};
use super::layout::Layout;
use super::module::Module;
use super::stepper::{self, Stepper};
use super::table::{Table, Width};
use super::{graph, wide};
use crate::needs::{self, AcceptsAt, Given, RuleNumber, Scan, SkipLoop, StateNumber, helper};

/// A failure this short costs less to repeat than to remember.
const LEAST_BACKTRACK_LIMIT: usize = 32;
/// Each run that a table's loop skips is code, and a test in every step.
const MOST_SKIPPED_LOOPS: usize = 4;

/// Where one form of scanner gives way to the next.
#[derive(Clone, Copy)]
pub(super) struct Sizes {
    /// Nested code is the quickest, but LLVM's time grows faster than its size.
    pub(super) most_branches: usize,
    /// In bytes.
    pub(super) largest_dense_table: usize,
}

/// A function from a state and a position to a later position.
static SKIP_LOOP: Signature = Signature {
    knows_validity: true,
    ..Signature::new(&[("state", "State"), ("input", "&[u8]"), ("at", "usize")], "usize")
};
static SKIP_RUN: Signature = Signature {
    knows_validity: true,
    ..Signature::new(&[("input", "&[u8]"), ("at", "usize")], "usize")
};

/// A function from the input and a position to the end of a run of `bytes`.
pub(super) fn skip_run(module: &mut Module, bytes: &SymbolSet) -> Function {
    let otherwise = Answer::RunEnd(module.run(bytes, false));
    Function { signature: &SKIP_RUN, notation: Notation::Decimal, arms: Vec::new(), otherwise }
}

/// Defines what tells the assertions in `looks` about the symbols beside them, from each class's kind.
pub(super) fn define_neighbors(
    module: &mut Module,
    layout: &Layout,
    kinds: &[Neighbor],
    looks: LookSet,
) -> Given<needs::Neighbors> {
    let edges =
        needs::Edges { EDGE: Neighbor::Edge.bit(), INVALID: Neighbor::Invalid.bit() }.give(module);
    // Where only `^` and `$` ask, a neighbour need not be read.
    let (neighbor_ahead, neighbor_behind) =
        if looks.remove(Look::Start).remove(Look::End).is_empty() {
            (edges.edge_ahead(), edges.edge_behind())
        } else {
            let bit =
                |class: ClassId| kinds.get(class.index()).unwrap_or(&Neighbor::Other).bit().into();
            let kinds = needs::SymbolKinds { edges, NEIGHBOR: layout.by_symbol(&bit) }.give(module);
            (kinds.symbol_kind_ahead(), kinds.symbol_kind_behind())
        };
    needs::Neighbors { neighbor_ahead, neighbor_behind }.give(module)
}

impl Scanner {
    /// Defines what is the same on every target. Only a searcher has `neighbors`.
    pub(super) fn define_runs(
        &self,
        module: &mut Module,
        neighbors: Option<Given<needs::Neighbors>>,
    ) -> Given<needs::DfaRuns> {
        let layout = &self.layout;
        stepper::define_types(module, layout);
        let no_rule = self.rule_names.len();
        // Any limit gives the same answers. This one lets a run reach every state by its shortest way.
        let widest_symbol = if layout.reads_wide_text() { 4 } else { 1 };
        let limit = LEAST_BACKTRACK_LIMIT + graph::depth(layout, &self.starts) * widest_symbol;
        let rule_type = Width::of(no_rule + self.numbered_errors);
        needs::DfaRuns {
            rules: needs::Rules { Rule: rule_type, NO_RULE: RuleNumber(no_rule) }.give(module),
            rereading: needs::Rereading { BACKTRACK_LIMIT: limit }.give(module),
            accepts_at: self.define_acceptance(module, neighbors),
            rule_of: self.rule_of(),
            MEMO_WORDS: if self.backtracks_far { layout.state_count().div_ceil(32) } else { 0 },
        }
        .give(module)
    }

    fn rule_of(&self) -> Function {
        static RULE_OF: Signature = Signature::new(&[("state", "State")], "Rule");
        let accepting =
            self.layout.states().filter_map(|state| Some((self.accept(state).rule()?, state)));
        let arm = |(rule, states): (usize, Vec<StateId>)| Arm {
            on: self.layout.numbers(&states),
            answer: Answer::Number(rule),
            note: self.rule_names[rule].clone(),
        };
        let (arms, otherwise) = match self.rule_names.len() {
            1 => (Vec::new(), Answer::Number(0)),
            _ => (
                group(accepting).into_iter().map(arm).collect_vec(),
                Answer::Named(helper!(NO_RULE)),
            ),
        };
        Function { signature: &RULE_OF, notation: Notation::Decimal, arms, otherwise }
    }

    fn define_acceptance(
        &self,
        module: &mut Module,
        neighbors: Option<Given<needs::Neighbors>>,
    ) -> AcceptsAt {
        let kinds_before = |state| match self.accept(state) {
            Accept::Never => None,
            Accept::Always(_) => Some(u8::MAX),
            Accept::Before(kinds) => Some(kinds),
        };
        let kinds = self.layout.states().filter_map(kinds_before).collect_vec();
        let rejecting = self.layout.state_count() - kinds.len();
        let accepting = needs::Accepting { FIRST_ACCEPTING: StateNumber(rejecting) }.give(module);
        let looks_ahead = self.accepts.iter().any(|accept| matches!(accept, Accept::Before(_)));
        let Some(neighbors) = neighbors.filter(|_| looks_ahead) else {
            return accepting.accepts_anywhere();
        };
        let before =
            needs::AcceptingBefore { accepting, neighbors, ACCEPTS_BEFORE: Table::of_bytes(kinds) };
        before.give(module).accepts_before()
    }

    /// Defines the steps, and gives the loop over them.
    pub(super) fn define_scan(
        &self,
        module: &mut Module,
        runs: Given<needs::DfaRuns>,
        backend: Backend,
        sizes: Sizes,
    ) -> Scan {
        let layout = &self.layout;
        wide::define(module, layout, backend, wide::Tables::Short);
        let scan = if backend == Backend::Small {
            runs.scan_plainly()
        } else if backend == Backend::Auto
            && let Some(code) = nested::plan(module, self, sizes.most_branches)
        {
            module.name_loop("nested");
            code.into()
        } else {
            let skip_loop = self.skip_loop(module, backend);
            needs::LoopSkips { runs, skip_loop }.give(module).scan_by_steps()
        };
        self.define_steps(module, backend, sizes.largest_dense_table);
        scan
    }

    pub(super) fn define_steps(
        &self,
        module: &mut Module,
        backend: Backend,
        largest_dense_table: usize,
    ) {
        // A shift DFA gains only where one step follows another with nothing between them.
        let backend = if backend == Backend::Auto { Backend::Table } else { backend };
        let stepper = Stepper::choose(&self.layout, backend, largest_dense_table);
        stepper.define(module, &self.layout, &self.names, false);
    }

    /// Lets a table's loop take the widest of the states' own loops by blocks.
    fn skip_loop(&self, module: &mut Module, backend: Backend) -> SkipLoop {
        let looping = self.layout.states().filter(|_| backend == Backend::Auto);
        let mut loops =
            group(looping.filter_map(|state| Some((self.long_loop(state)?.clone(), state))));
        sort_by_key(&mut loops, |(bytes, _)| std::cmp::Reverse(bytes.len()));
        loops.truncate(MOST_SKIPPED_LOOPS);
        if loops.is_empty() {
            return SkipLoop::skip_nothing();
        }
        let arm = |(bytes, states): (SymbolSet, Vec<StateId>)| {
            let run = module.run(&bytes, self.layout.reads_wide_text());
            Arm::new(self.layout.numbers(&states), Answer::RunEnd(run))
        };
        let arms = loops.into_iter().map(arm).collect_vec();
        let otherwise = Answer::Parameter("at");
        module.name_loop("skipped-loop");
        Function { signature: &SKIP_LOOP, notation: Notation::Decimal, arms, otherwise }.into()
    }
}

#[cfg(feature = "machines")]
pub(super) fn define_growth(
    module: &mut Module,
    Scanner { layout, .. }: &Scanner,
    runs: Given<needs::DfaRuns>,
) -> Given<needs::Growth> {
    static CAN_GROW: Signature = Signature::new(&[("state", "State")], "bool");
    let mut finished = layout.states_by_number();
    finished.retain(|&state| layout.own_row(state).iter().all(|target| target.is_dead()));
    let can_grow = Function {
        signature: &CAN_GROW,
        notation: Notation::Decimal,
        arms: vec![Arm::new(layout.numbers(&finished), Answer::Flag(false))],
        otherwise: Answer::Flag(true),
    };
    needs::Growth { runs, can_grow }.give(module)
}
