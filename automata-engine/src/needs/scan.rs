//! A run from one position, by a DFA or by a program.

use super::declare::{by_function, needs, roles};
use super::*;

roles! {
    /// One run, which gives the longest or the preferred match.
    Scan;
    /// Whether a state accepts at a position.
    AcceptsAt;
    /// The kind of neighbour that starts at a position.
    Ahead;
    /// The kind of neighbour that ends there.
    Behind;
    /// From a state and a position to the end of a run on which the state loops.
    SkipLoop { skip_nothing };
    /// Whether an assertion holds at a position.
    Holds { holds_nowhere };
}
by_function!(SkipLoop);

impl From<Nested> for Scan {
    fn from(code: Nested) -> Scan {
        Scan(Value::Nested(code))
    }
}

needs! {
    Rules in rules { Rule: Width, NO_RULE: RuleNumber, };

    Rereading in rereading {
        /// How far a run may read in vain before its failure is remembered.
        BACKTRACK_LIMIT: usize,
    };

    Edges in edges {
        /// The start or the end of the haystack.
        EDGE: u8,
        /// A byte that is part of no character.
        INVALID: u8,
    } gives { edge_ahead: Ahead, edge_behind: Behind, };

    SymbolKinds(edges: Edges) in symbol_kinds {
        /// What each symbol is to an anchor or a word boundary, as a bit.
        NEIGHBOR: Table,
    } gives { symbol_kind_ahead: Ahead, symbol_kind_behind: Behind, };

    Neighbors in neighbors { neighbor_ahead: Ahead, neighbor_behind: Behind, };

    Accepting in accepting { FIRST_ACCEPTING: StateNumber, } gives { accepts_anywhere: AcceptsAt, };

    AcceptingBefore(accepting: Accepting, neighbors: Neighbors) in accepting_before {
        /// For each accepting state, the kinds of neighbour that it accepts before.
        ACCEPTS_BEFORE: Table,
    } gives { accepts_before: AcceptsAt, };

    /// The runs of a DFA, with the failure memo or without.
    DfaRuns(rules: Rules, rereading: Rereading) in dfa_runs {
        accepts_at: AcceptsAt,
        /// The rule that an accepting state stands for.
        rule_of: Function,
        /// The size of a set of states in the failure memo.
        MEMO_WORDS: usize,
    } gives {
        scan_plainly: Scan,
        scan_to_the_end: Scan,
        find_with_memo: FindLinearly,
        step_states_forward: StepForward,
        step_states_backward: StepBackward,
    };

    LoopSkips(runs: DfaRuns) in loop_skips {
        /// Where the run of bytes ends on which the state only loops.
        skip_loop: SkipLoop,
    } gives { scan_by_steps: Scan, };

    Apart in apart { inlined_scan: Scan, } gives { scan_apart: Scan, };

    Scanning in scanning {
        /// Runs from `at` until the machine dies, with a place in the code for each state.
        scan: Scan,
    };

    ClassesAndEnd(classes: Classes) in classes_and_end {
        /// The class of the input's end, and of invalid UTF-8.
        NO_CLASS: usize,
    };

    Assertions(neighbors: Neighbors) in assertions {
        /// For each assertion and each kind of neighbour behind, the kinds that may be ahead.
        LOOKS: Table,
    } gives { holds_between: Holds, };

    SetSkips in set_skips {
        /// The end of a run of one-byte symbols, by the number of their set.
        skip_set: Function,
    };

    /// The backtracker and the Pike VM.
    Instructions(rules: Rules, classes: ClassesAndEnd, starts: Starts, skips: SetSkips) in instructions {
        /// The pattern's instructions, of six cells each.
        PROGRAM: Table,
        /// The instruction at which a match begins.
        ENTRY: usize,
        /// Where each instruction's states start.
        FIRST_STATE: Table,
        /// For each switch, where each class enters its chain.
        SWITCHES: Table,
        /// For each set, whether it holds each class.
        SETS: Table,
        holds: Holds,
        /// How many tags the program sets.
        TAGS: usize,
        /// How many of them a thread of the Pike VM carries.
        TAGS_PER_PASS: usize,
        /// For how many instructions the backtracker remembers a run: all, or none.
        REMEMBERED_RUNS: usize,
        /// The steps that the backtracker may take, however little it has seen.
        FREE_STEPS: usize,
        /// How many choices the backtracker can keep open.
        CHOICES: usize,
        /// The most threads of the Pike VM that can be alive at once.
        THREADS: usize,
        /// The most ways of one thread that can be waiting.
        PENDING: usize,
        /// The size of a set of the program's states.
        SEEN_WORDS: usize,
    } gives {
        scan_by_program: Scan,
        find_by_threads: Find,
        find_with_threads: FindLinearly,
        step_threads_forward: StepForward,
        step_threads_backward: StepBackward,
    };
}
