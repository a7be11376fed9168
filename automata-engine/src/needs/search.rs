//! A searcher's loops, from the outermost inwards.

use super::declare::{needs, roles};
use super::*;

roles! {
    /// The whole search.
    Find;
    /// The search of a stretch in linear time.
    FindLinearly { go_on, go_past };
    /// The first and last of the next starts that are worth a try.
    Candidates { every_start };
    /// Where to try after a try has failed.
    NextStart;
    /// The state in which a try begins.
    StartAt;
    /// The first and last of the next positions at which a window may begin.
    NextWindow { the_end };
    /// The first window in the whole blocks of the input.
    FirstWindow;
    /// A closer test of a position that has passed the probes.
    Confirms { needs_no_outline };
    /// Whether one branch of an alternation may match at a position.
    TryBranch { may_be_any_branch };
    /// One transition of a lazy DFA.
    StepForward;
    /// The same from a match's end to its start.
    StepBackward { step_nowhere };
}

needs! {
    /// All that automata-regex uses.
    Finder in finder { find: Find, } exports { find };

    /// For a searcher's own types.
    Searcher(finder: Finder) in searcher { STATES: usize, } exports { STATES, SHORTEST, find_next };

    /// For a member of a set.
    Member(tries: Tries) in member {} exports { try_for_set };

    Pattern in pattern {
        /// No match is shorter.
        SHORTEST: usize,
        /// No match is longer.
        LONGEST: Length,
        CAN_BE_EMPTY: bool,
        /// Whether every match starts at the haystack's start.
        STARTS_AT_EDGE: bool,
        /// Whether every match ends at the haystack's end.
        ENDS_AT_EDGE: bool,
        /// Whether every try that starts inside a failed one fails too.
        ARE_TRIES_DISJOINT: bool,
    } gives { past_the_try: NextStart, };

    Tries(pattern: Pattern, starts: Starts, scanning: Scanning) in tries {
        find_linearly: FindLinearly,
    } gives { find_plainly: Find, find_at_start: Find, };

    WindowFirst(tries: Tries, windows: Windows) in window_first {} gives { find_at_start_if_window: Find, };

    Filtered(tries: Tries) in filtered {
        candidates: Candidates,
        next_start: NextStart,
        /// Whether a try can start inside a failed one, and read its bytes again.
        CAN_TRIES_PILE_UP: bool,
    } gives { find_by_tries: Find, };

    LazyRuns(classes: ClassesAndEnd, neighbors: Neighbors) in lazy_runs {
        step_forward: StepForward,
        step_backward: StepBackward,
        /// The most cells that the key of a lazy DFA's state takes.
        KEY_CELLS: usize,
        /// The size of the lazy DFA's cache.
        CACHE_CELLS: usize,
        /// Whether a try is made only once it is known that there is a match.
        MATCHES_BEFORE_TRYING: bool,
    };

    LazyTries(lazy: LazyRuns, instructions: Instructions) in lazy_tries {} gives { scan_lazily: Scan, };

    LazyEnd(lazy: LazyRuns, tries: Tries) in lazy_end {} gives { find_lazily_from_the_end: Find, };

    LazySearch(lazy: LazyRuns, filtered: Filtered) in lazy_search {
        /// Whether the prefilter leaves so much that `is_match` does without it.
        ARE_CANDIDATES_MANY: bool,
        /// Whether an empty match inside a character must be passed over.
        KEEPS_CHARACTERS_WHOLE: bool,
        /// How far failed tries may outrun the search before the lazy DFA is called in.
        LAZY_ALLOWANCE: usize,
    } gives { find_lazily: Find, };

    OneWord in one_word {
        /// The one word that matches.
        LITERAL: Table,
    } gives { scan_literal: Scan, may_be_literal: Confirms, };

    StartsByNeighbor(start: Start, neighbors: Neighbors) in starts_by_neighbor {
        /// The start state, by the kind of neighbour behind.
        start_after: Function,
    } gives { start_by_neighbor: StartAt, };

    StartStates in start_states { start_state: StartAt, } gives {
        start_state: StartAt,
        start_between_characters: StartAt,
    };

    Starts in starts { start_at: StartAt, };

    LeadingRun(pattern: Pattern) in leading_runs {
        /// The end of a run in which no match starts, if none started on its first byte.
        leading_run: Function,
        LEADS_MUST_BE_READ: bool,
    } gives { past_leading_run: NextStart, };

    WholeCharacters in whole_characters { next_byte_to_try: NextStart, } gives { past_the_character: NextStart, };

    Lead(windows: Windows) in lead {
        /// How few bytes a match can have before its window.
        SHORTEST_LEAD: usize,
        /// How many it can have.
        LONGEST_LEAD: Length,
        /// How many, if all are ASCII.
        LONGEST_ASCII_LEAD: Length,
        /// If there is a match, then there is one with no more than this.
        LONGEST_LEAD_NEEDED: Length,
    } gives { by_fixed_lead: Candidates, };

    RunLead(lead: Lead) in run_lead {
        /// The set of bytes that can come before a window.
        LEAD_BYTES: SetId,
    } gives { by_run_lead: Candidates, };

    ReversedLead(lead: Lead) in reversed_lead {
        REVERSE_START: usize,
        /// The reversed automaton's first accepting state.
        REVERSE_ACCEPTING: usize,
        /// The reversed automaton, by columns.
        REVERSE_NEXT: Table,
        /// Where each byte's column starts.
        REVERSE_COLUMN: Table,
    } gives { by_reversed_lead: Candidates, };

    Windows in windows { next_window: NextWindow, };

    Stretches in stretches {
        next_single_window: NextWindow,
        /// Whether it passes a word beyond ASCII, however short.
        PASSES_SHORT_WORDS: bool,
    } gives { next_by_stretches: NextWindow, };

    FirstBytes in first_bytes {
        /// The set of bytes that can start a match.
        FIRST_BYTES: SetId,
    } gives { next_by_first_byte: NextWindow, };

    Blocks in blocks {
        first_window: FirstWindow,
        /// How many positions are tested at once.
        WINDOW_BLOCK: usize,
        /// How far past a position its tests read.
        WINDOW_REACH: usize,
        /// How far past a hit its window can begin.
        WINDOW_SLACK: usize,
        SHORTEST_WINDOW: usize,
    } gives { next_by_blocks: NextWindow, };

    Probed in probed {
        /// Whether the rarest bytes of a window stand at `index`. Every match holds a window.
        fits_probes: Probes,
        confirms: Confirms,
        ARE_PROBES_ADJACENT: bool,
        COUNTS_HITS: bool,
    } gives { first_by_probes: FirstWindow, };

    Outlines in outlines {
        OUTLINE_LENGTH: usize,
        /// For each window, one range of bytes at each position.
        OUTLINES: Table,
    } gives { fits_an_outline: Confirms, };

    Rarest(probed: Probed) in rarest {
        /// The set of all bytes but the window's rarest.
        ALL_BUT_RAREST: SetId,
        /// Where that one lies in the window.
        RAREST_OFFSET: usize,
    } gives { first_by_probes_and_skips: FirstWindow, };

    Lines(blocks: Blocks, rarest: Rarest) in lines {
        ALL_BUT_SECOND_RAREST: SetId,
    } gives { next_by_lines_and_blocks: NextWindow, };

    LongRun in long_run {
        /// The set of bytes of which every match has a run.
        RUN_BYTES: SetId,
        RUN_LENGTH: usize,
        /// Whether that length is in characters, and not in bytes.
        COUNTS_CHARACTERS: bool,
    } gives { first_by_run: FirstWindow, };

    Branches in branches {
        /// The sieve's tables.
        SIEVE_PAIRS: Table,
        SIEVE_KEYS: Table,
        SIEVE_SLOTS: Table,
        SIEVE_ROWS: Table,
        SIEVE_POSITIONS: Table,
        SIEVE_SETS: Table,
        /// For each branch, what it has before its window: the least length, the most that a match
        /// needs, the most, and the number of the set of its bytes.
        BRANCH_LEADS: Table,
        /// No length there is greater. One that is this great stands for any greater one too.
        SIEVE_REACH: usize,
        /// The number of the set of the bytes in those leads.
        LONG_LEAD_BYTES: usize,
        LONGEST_WINDOW: usize,
        try_branch: TryBranch,
    } gives { next_by_sieve: NextWindow, };

    BranchEntries(instructions: Instructions) in branch_entries {
        /// Where each branch begins in the program.
        BRANCH_ENTRIES: Table,
    } gives { try_branch_of_program: TryBranch, };

    Grams in grams {
        /// A bit for the hash of each gram.
        GRAMS: Table,
        ARE_GRAMS_FEW: bool,
        /// How far apart the hashed positions are.
        GRAM_STRIDE: usize,
        /// The bits that are set in a gram, and what it is then multiplied by. That drops the bytes past its end.
        GRAM_CONSTANTS: List,
    } gives { first_by_grams: FirstWindow, };
}
