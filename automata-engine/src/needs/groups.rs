//! The pass that finds the capture groups of a match.

use super::declare::{needs, roles};
use super::*;

roles! {
    /// From a match's span to its marks.
    Mark;
}

needs! {
    MarkCount in mark_count {
        /// How many marks a match has: its start, its end, and its tags.
        MARKS: usize,
    } gives { mark_ends: Mark, };

    Marking in marking { mark: Mark, };

    /// For automata-regex, which has the groups' bounds itself.
    MarksAlone(marking: Marking) in marks_alone {} exports { mark_into };

    /// For the fields of a parser's or a lexer's rule.
    PartMarks(marking: Marking) in part_marks {
        /// How many bytes at the pattern's front need not be read.
        SKIPPED: usize,
    } exports { mark_part };

    /// For a machine's own types.
    Spans(marking: Marking) in spans {
        GROUPS: usize,
        /// For the start and the end of each group, a mark and the distance from it.
        BOUNDS: Table,
    } exports { GROUPS, Marks, mark, group_span };

    /// For groups that can start or end inside a character.
    SplitCharacters(spans: Spans) in split_characters {} exports { is_text };

    /// What a tagged DFA does when it has stopped.
    Finishes(count: MarkCount, neighbors: Neighbors) in finishes {
        /// The marks, and then more versions of the tags.
        REGISTERS: usize,
        /// How many actions skip a run.
        SKIPS: usize,
        /// The action of each transition, and then of each finish.
        ACTIONS: Table,
        /// Where the column of finishes starts, by the kind of neighbour ahead.
        FINISH_COLUMN: Table,
        /// Lists of copies between registers.
        COMMANDS: Table,
    };

    TaggedTable(finishes: Finishes, skips: SetSkips) in tagged_table {
        /// The first state, by the kind of neighbour behind.
        STARTS: Table,
        /// Where each symbol's column starts.
        TAGGED_COLUMN: Table,
        /// The tagged DFA, by columns.
        TAGGED_NEXT: Table,
    } gives { mark_by_dfa: Mark, };

    OnePass(finishes: Finishes, rules: Rules) in one_pass {
        /// Runs from `at` until the machine dies, with a place in the code for each state.
        scan_and_mark: Nested,
        /// The first state, by the kind of neighbour behind.
        ENTRIES: Table,
    } gives { mark_in_one_pass: Mark, };

    TaggedProgram(count: MarkCount, instructions: Instructions) in tagged_program {} gives {
        mark_by_backtracking: Mark,
        mark_by_threads: Mark,
    };
}
