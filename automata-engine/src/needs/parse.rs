//! A parser's loops.

use super::declare::{needs, roles};
use super::*;

roles! {
    /// The first runner of a race.
    HeadStart { no_head_start };
    /// Copies some of the input into a receiver's buffer.
    TakeInput { take_piece, take_one_byte };
}

needs! {
    CandidateLists(runs: DfaRuns, start: Start) in candidate_lists {
        /// Where each list starts. There is one for each accepting state, by its `rule_of`.
        FIRST_CANDIDATE: Table,
        /// In each list, the rules that may fit there.
        CANDIDATE_RULES: Table,
        /// The list of all the rules that have counts.
        COUNTED_RULES: usize,
        /// Whether a rule makes no message.
        is_skip: Function,
    };

    Parsing(lists: CandidateLists, scanning: Scanning) in parsing {} exports { Miss, rule_of_whole };

    Counting(parsing: Parsing) in counting {} exports { part_end };

    ListStates(scanning: Scanning) in list_states {
        /// The accepting state of each list.
        LIST_STATE: Table,
    } gives { head_start_by_scan: HeadStart, };

    Receiving(parsing: Parsing, growth: Growth) in receiving {
        /// The length of the longest message.
        CAPACITY: usize,
        /// It holds a length, and the number of a rule.
        Count: Width,
        /// One for all the rules of one pattern, and one for each other rule.
        RUNNERS: usize,
        RUNNER_STARTS: Table,
        /// The start of the search for a `resync` word, or `DEAD` if there is none.
        RESYNC: StateNumber,
        head_start: HeadStart,
        take_input: TakeInput,
    } exports { Receiver, CAPACITY };
}
