//! What every machine has: states, a way to read a symbol, and a way to step over it.

use super::declare::{by_function, needs, roles};
use super::*;

/// What the fixed code may use unasked. Each [`Variant`](crate::plan::library::Variant) defines some of
/// these, and `is_in` is written once all the sets are known.
#[cfg(any(test, feature = "checked"))]
pub(crate) mod always {
    pub(crate) use crate::runtime::sample::{
        advance, can_continue, enter, has_died, is_in, is_moved_by, leave, read, step_cursor,
        stride_cursor,
    };
}

roles! {
    /// From a code point beyond ASCII to its symbol.
    WideSymbol;
    /// From such a code point to the last of those after it that have the same symbol.
    LastOfRun;
    /// One step.
    Advance;
}
by_function!(WideSymbol, LastOfRun);

needs! {
    States in states {
        State: Width,
        Symbol: Described,
        /// The state that no input leaves.
        DEAD: StateNumber,
    };

    Start in start { START: StateNumber, } gives { start_anywhere: StartAt, };

    Symbols in symbols {
        /// Whether a symbol can be several bytes.
        IS_TEXT: bool,
    };

    Characters in characters {
        /// The symbol of a character beyond ASCII.
        wide_symbol: WideSymbol,
        /// How far on the code points have the same symbol.
        last_of_run: LastOfRun,
    };

    WideRuns in wide_runs {
        /// What to add to a symbol in the tables of wide characters.
        SYMBOL_BIAS: usize,
        /// The last code point of each run of like characters.
        RUN_END: Table,
        /// The symbol of each run.
        RUN_SYMBOL: Table,
    } gives { symbol_by_search: WideSymbol, run_end_by_search: LastOfRun, };

    WideTrie(runs: WideRuns) in wide_trie {
        /// The leaf of each block of 64 code points, up to U+FFFF.
        LEAF_OF_BLOCK: Table,
        /// The symbols of each distinct block.
        LEAVES: Table,
    } gives { symbol_by_trie: WideSymbol, run_end_by_trie: LastOfRun, };

    Classes in classes {
        /// Each symbol's class.
        CLASS: Table,
    };

    Definition in definition {
        /// The machine's definition. It is what runs, or else rustc checks the tables against it.
        step: Transitions,
    } gives { step: Advance, };

    /// For the check that a written file's `step` has not been edited.
    Check(definition: Definition) in check {
        /// Where each run of symbols ends that the tables treat alike.
        RUN_ENDS: List,
    };

    MatchSteps in match_steps { advance: Advance, };

    TableSteps in table_steps {
        /// For each class of symbols, a column with the target of every state.
        NEXT: Table,
        /// Where each symbol's column starts.
        COLUMN: Table,
    };

    CompactSteps in compact_steps {
        /// For each class of symbols, a column with the target of every state.
        NEXT: Table,
        /// Where a symbol's column starts, if it has one.
        column_of: Function,
    };

    ListedSteps in listed_steps {
        /// Where each state's edges start.
        FIRST_EDGE: Table,
        /// For each edge its first symbol, its last one, and its target.
        EDGES: Table,
    };

    SparseSteps(classes: Classes) in sparse_steps {
        /// Where each state's row starts among the packed cells.
        ROW_START: Table,
        /// The state that each packed cell belongs to.
        OWNER: Table,
        /// The target in each packed cell.
        PACKED_NEXT: Table,
    };

    ShiftSteps in shift_steps {
        /// A shift DFA: for each symbol, a word whose field `n` of six bits holds six times the target of
        /// state `n`.
        SHIFT: Table,
    };
}
