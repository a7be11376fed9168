//! What lexers and searchers share. Both run from one position, and keep the last acceptance.

pub(super) mod nested;
mod states;

use automata_core::gather::{Gather, sort_by_key};
use automata_core::syntax::{Look, LookSet};
use automata_core::{ClassId, Neighbor, StateId, SymbolSet, group};

pub(super) use self::states::{Accept, Scanner};
use super::code::{Answer, Arm, Function, Notation, Signature};
use super::layout::Layout;
use super::module::{Module, Value};
use super::stepper::{self, Stepper};
use super::table::{Table, Width};
use super::{Route, graph, wide};
use crate::interface::header::Backend;
use crate::plan::name::{Name, helper, supplied};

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

/// Defines a function `name(input, at)` that gives the end of a run of `bytes`, if there are any.
pub(super) fn define_skip(
    module: &mut Module,
    name: Name,
    doc: &'static str,
    bytes: Option<&SymbolSet>,
) {
    let Some(bytes) = bytes else { return module.alias(name, helper!(stay)) };
    let otherwise = Answer::RunEnd(module.run(bytes, false));
    let notation = Notation::Decimal;
    module.function(
        name,
        doc,
        Function { signature: &SKIP_RUN, notation, arms: Vec::new(), otherwise },
    );
}

/// Defines what `neighbor_ahead` and `neighbor_behind` need, from each class's kind.
pub(super) fn define_neighbor_kinds(module: &mut Module, layout: &Layout, kinds: &[Neighbor]) {
    let bit = |class: ClassId| kinds.get(class.index()).unwrap_or(&Neighbor::Other).bit().into();
    let doc = "What each symbol is to an anchor or a word boundary, as a bit.";
    module.table(supplied!(NEIGHBOR), doc, layout.by_symbol(&bit));
    module.define(
        supplied!(EDGE),
        "The start or the end of the haystack.",
        Value::Number("u8", Neighbor::Edge.bit().into()),
    );
    module.define(
        supplied!(INVALID),
        "A byte that is part of no character.",
        Value::Number("u8", Neighbor::Invalid.bit().into()),
    );
}

/// Where only `^` and `$` ask, a neighbour need not be read.
pub(super) fn simplify_neighbors(module: &mut Module, looks: LookSet) {
    if looks.remove(Look::Start).remove(Look::End).is_empty() {
        module.alias(helper!(neighbor_ahead), helper!(edge_ahead));
        module.alias(helper!(neighbor_behind), helper!(edge_behind));
    }
}

impl Scanner {
    /// What is the same on every target.
    pub(super) fn shared_module(&self, route: Route) -> Module {
        let layout = &self.layout;
        let mut module = Module::default();
        stepper::define_machine(&mut module, layout, &self.names, route);
        let rejecting =
            layout.states().filter(|&state| self.accept(state) == Accept::Never).count();
        module.state(supplied!(FIRST_ACCEPTING), "", rejecting);
        self.define_rules(&mut module);
        self.define_neighbors(&mut module);

        // Any limit gives the same answers. This one lets a run reach every state by its shortest way.
        let widest_symbol = if layout.reads_wide_text() { 4 } else { 1 };
        let limit = LEAST_BACKTRACK_LIMIT + graph::depth(layout, &self.starts) * widest_symbol;
        let doc = "How far a run may read in vain before its failure is remembered.";
        module.size(supplied!(BACKTRACK_LIMIT), doc, limit);
        let words = if self.backtracks_far { layout.state_count().div_ceil(32) } else { 0 };
        module.size(
            supplied!(MEMO_WORDS),
            "The size of a set of states in the failure memo.",
            words,
        );
        module
    }

    fn define_rules(&self, module: &mut Module) {
        static RULE_OF: Signature = Signature::new(&[("state", "State")], "Rule");
        let no_rule = self.rule_names.len();
        module.define(supplied!(Rule), "", Value::Type(Width::of(no_rule)));
        module.define(supplied!(NO_RULE), "", Value::Number("Rule", no_rule));
        let accepting =
            self.layout.states().filter_map(|state| Some((self.accept(state).rule()?, state)));
        let arm = |(rule, states): (usize, Vec<StateId>)| Arm {
            on: self.layout.numbers(&states),
            answer: Answer::Number(rule),
            note: self.rule_names[rule].clone(),
        };
        let (arms, otherwise) = match no_rule {
            1 => (Vec::new(), Answer::Number(0)),
            _ => (
                group(accepting).into_iter().map(arm).collect_vec(),
                Answer::Named(supplied!(NO_RULE)),
            ),
        };
        let rule_of =
            Function { signature: &RULE_OF, notation: Notation::Decimal, arms, otherwise };
        module.function(
            supplied!(rule_of),
            "The rule that an accepting state stands for.",
            rule_of,
        );
    }

    fn define_neighbors(&self, module: &mut Module) {
        let looks_ahead = self.accepts.iter().any(|accept| matches!(accept, Accept::Before(_)));
        module.alias(
            supplied!(accepts_at),
            if looks_ahead { helper!(accepts_before) } else { helper!(accepts_anywhere) },
        );
        let Some(kinds) = &self.neighbors else { return };
        define_neighbor_kinds(module, &self.layout, kinds);
        let kinds_before = |state| match self.accept(state) {
            Accept::Never => None,
            Accept::Always(_) => Some(u8::MAX),
            Accept::Before(kinds) => Some(kinds),
        };
        let doc = "For each accepting state, the kinds of neighbour that it accepts before.";
        module.table(
            supplied!(ACCEPTS_BEFORE),
            doc,
            Table::of_bytes(self.layout.states().filter_map(kinds_before).collect_vec()),
        );
    }

    /// Defines `scan` and the steps beneath it.
    pub(super) fn define_scan(&self, module: &mut Module, backend: Backend, sizes: Sizes) {
        let layout = &self.layout;
        wide::define(module, layout, backend, wide::Tables::Short);
        if backend == Backend::Small {
            module.alias(supplied!(scan), helper!(scan_plainly));
        } else if backend != Backend::Auto || !nested::define(module, self, sizes.most_branches) {
            module.alias(supplied!(scan), helper!(scan_by_steps));
            self.define_skipped_loops(module, backend);
        }
        // A shift DFA gains only where one step follows another with nothing between them.
        let backend = if backend == Backend::Auto { Backend::Table } else { backend };
        let stepper = Stepper::choose(layout, backend, sizes.largest_dense_table);
        stepper.define(module, layout, false);
    }

    /// Lets a table's loop take the widest of the states' own loops by blocks.
    fn define_skipped_loops(&self, module: &mut Module, backend: Backend) {
        let looping = self.layout.states().filter(|_| backend == Backend::Auto);
        let mut loops =
            group(looping.filter_map(|state| Some((self.long_loop(state)?.clone(), state))));
        sort_by_key(&mut loops, |(bytes, _)| std::cmp::Reverse(bytes.len()));
        loops.truncate(MOST_SKIPPED_LOOPS);
        if loops.is_empty() {
            return module.alias(supplied!(skip_loop), helper!(skip_nothing));
        }
        let arm = |(bytes, states): (SymbolSet, Vec<StateId>)| {
            let run = module.run(&bytes, self.layout.reads_wide_text());
            Arm::new(self.layout.numbers(&states), Answer::RunEnd(run))
        };
        let arms = loops.into_iter().map(arm).collect_vec();
        let otherwise = Answer::Parameter("at");
        let skip_loop =
            Function { signature: &SKIP_LOOP, notation: Notation::Decimal, arms, otherwise };
        module.function(
            supplied!(skip_loop),
            "Where the run of bytes ends on which the state only loops.",
            skip_loop,
        );
        module.name_loop("skipped-loop");
    }
}

pub(super) fn define_can_grow(module: &mut Module, Scanner { layout, .. }: &Scanner) {
    static CAN_GROW: Signature = Signature::new(&[("state", "State")], "bool");
    let mut finished = layout.states_by_number();
    finished.retain(|&state| layout.own_row(state).iter().all(|target| target.is_dead()));
    let can_grow = Function {
        signature: &CAN_GROW,
        notation: Notation::Decimal,
        arms: vec![Arm::new(layout.numbers(&finished), Answer::Flag(false))],
        otherwise: Answer::Flag(true),
    };
    module.function(supplied!(can_grow), "Whether any symbol keeps the state alive.", can_grow);
}
