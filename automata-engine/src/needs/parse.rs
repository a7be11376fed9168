//! A parser's loops.

use super::declare::{needs, roles};
use super::*;

roles! {
    /// Runs from a state until the machine dies, and carries out the commands on its way.
    MarkingScan;
}

needs! {
    CandidateLists(runs: DfaRuns, start: Start) in candidate_lists {
        /// Where each list starts. There is one for each accepting state, by its `rule_of`.
        FIRST_CANDIDATE: Table,
        /// In each list, the rules that may fit there.
        CANDIDATE_RULES: Table,
        /// The list of the rules with counts that the shared start leaves out.
        OVERLAPPING_RULES: usize,
        /// Whether one rule can win where another has not: by a guard, or by overlapping counts.
        HAS_RIVALS: bool,
        /// Whether a rule makes no message.
        is_skip: Function,
        /// Whether a rule has counted fields.
        has_counts: Function,
    };

    MarkCommands(lists: CandidateLists) in mark_commands {
        /// The marks of all rules. Those that cannot both match share theirs.
        REGISTERS: usize,
        /// Lists of copies between registers. The first is empty.
        MARK_COMMANDS: Table,
        /// By state, the list to carry out on entering it.
        ON_ENTRY: Table,
        /// By `rule_of`, the list to carry out where a pattern ends.
        ON_FINISH: Table,
    } gives { mark_by_steps: MarkingScan, };

    NestedMarks(commands: MarkCommands) in nested_marks {
        /// Runs from `at` until the machine dies, with a place in the code for each state.
        scan_and_mark: Nested,
    } gives { scan_and_mark: MarkingScan, };

    Parsing(commands: MarkCommands) in parsing {
        marking_scan: MarkingScan,
    } exports { Miss, Marker, rule_of_whole };

    Counting(parsing: Parsing) in counting {} exports { part_end };

    Receiving(parsing: Parsing, growth: Growth) in receiving {
        /// The length of the longest message.
        CAPACITY: usize,
        /// It holds a length, and the number of a rule.
        Count: Width,
        /// One from the shared start, and one for each rule that it leaves out.
        RUNNERS: usize,
        RUNNER_STARTS: Table,
        /// The start of the search for a `resync` word, or `DEAD` if there is none.
        RESYNC: StateNumber,
        /// The accepting state of each list.
        LIST_STATE: Table,
        /// Whether to read many bytes at a time, which is quicker and takes more code.
        WORKS_AHEAD: bool,
    } exports { Receiver, CAPACITY };
}
