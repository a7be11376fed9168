//! Stands in for what the planner supplies, so that the fixed code can be compiled and tested.
//!
//! The machine is `[abé]*a[abé]`: the last character but one is an `a`.

mod transducers;

pub(crate) use self::transducers::*;
pub(crate) use super::groups::tagged::mark_by_dfa as mark;
pub(crate) use super::lex::behind::{
    kind_of_character as kind_behind, start_in_context as token_start,
};
pub(crate) use super::lex::checked_run::{
    CheckedRun as Run, decide_by_checks as decide, starts_no_character as is_invalid,
};
pub(crate) use super::lex::chunks::is_part_of_character as is_cut_short;
pub(crate) use super::lex::modes::ModeStack as Modes;
pub(crate) use super::lex::shortcuts::no_shortcut as shortcut;
pub(crate) use super::lex::verdicts::Verdicts as Memo;
pub(crate) use super::lex::whole::{
    character_width as error_width, munch_linearly as munch, stay as skip_ahead,
};
pub(crate) use super::recognize::accept::{
    accepts_by_run as accepts, longest_prefix_by_steps as longest_prefix,
};
pub(crate) use super::recognize::lanes::fits_lanes as fits_positions;
pub(crate) use super::recognize::run::{run_by_scans as run_long, take_whole_block as take_block};
pub(crate) use super::recognize::stream::feed_bytes as feed;
pub(crate) use super::recognize::stride::stride_by_eight as step_block;
pub(crate) use super::recognize::walk::{
    walk_by_word as walk_short, walk_text as run, walk_text as walk,
};
pub(crate) use super::rewrite::quick::rewrite_by_blocks as rewrite_quickly;
pub(crate) use super::rewrite::rescan::{
    Backlog as Rewriter, NO_BACKLOG as AT_START, finish_by_rescans as finish,
    rewrite_by_rescans as rewrite,
};
pub(crate) use super::scan::longest::{
    accepts_anywhere as accepts_at, scan_apart as scan, scan_by_steps as inlined_scan,
    skip_nothing as skip_loop,
};
pub(crate) use super::scan::neighbors::{
    symbol_kind_ahead as neighbor_ahead, symbol_kind_behind as neighbor_behind,
};
pub(crate) use super::search::find::{find_by_tries as find, find_with_memo as find_linearly};
pub(crate) use super::search::lazy_dfa_steps::{
    step_states_backward as step_backward, step_states_forward as step_forward,
};
pub(crate) use super::search::program::holds_between as holds;
pub(crate) use super::search::starts::{
    every_start as candidates, past_the_try as next_start, past_the_try as next_byte_to_try,
    start_anywhere as start_at, start_anywhere as start_state,
};
pub(crate) use super::search::window::{
    first_by_probes as first_window, fits_an_outline as confirms, next_by_blocks as next_window,
    next_by_blocks as next_single_window,
};
pub(crate) use super::step::cursor::{
    enter, has_died, is_moved_by, leave, step_cursor, stride_cursor,
};
pub(crate) use super::step::table::advance;
pub(crate) use super::text::characters::{can_continue, read};

/// A constant table, from an expression in each cell's index.
macro_rules! table {
    ($length:expr, |$index:ident| $cell:expr) => {
        &{
            let mut cells = [[0; _]; $length];
            let mut $index = 0;
            while $index < $length {
                cells[$index] = $cell.to_le_bytes();
                $index += 1;
            }
            cells
        }
    };
}

// The machine.

pub(crate) type State = u8;
pub(crate) type Symbol = u8;
pub(crate) const START: State = 0;
pub(crate) const FIRST_ACCEPTING: State = 2;
pub(crate) const ACCEPTING_STATES: State = 2;
pub(crate) const LIVE_STATES: State = 4;
pub(crate) const DEAD: State = 4;
pub(crate) const SHORTEST: usize = 2;

pub(crate) const fn step(state: State, symbol: Symbol) -> State {
    match (state, symbol) {
        (0 | 3, b'a') => 1,
        (0 | 3, b'b' | E_ACUTE) => 0,
        (1 | 2, b'a') => 2,
        (1 | 2, b'b' | E_ACUTE) => 3,
        _ => DEAD,
    }
}

// Oracles, for ASCII input.

pub(crate) fn state_after(input: &[u8]) -> State {
    input.iter().fold(START, |state, &byte| step(state, byte))
}

pub(crate) fn is_word(input: &[u8]) -> bool {
    matches!(input, [.., b'a', _]) && !input.contains(&b'x')
}

/// Inputs of `a` and `b` of many lengths, each also with an `x` somewhere.
pub(crate) fn inputs() -> impl Iterator<Item = Vec<u8>> {
    (0..300_usize).flat_map(|length| {
        let letter = |at: usize| b"ab"[(at * at / 7 + length / 3) % 2];
        let plain: Vec<u8> = (0..length).map(letter).collect();
        let mut spoiled = plain.clone();
        spoiled.insert(length * 5 / 7, b'x');
        [plain, spoiled]
    })
}

// Text.

pub(crate) const IS_TEXT: bool = true;
pub(crate) const SYMBOL_IS_BYTE: bool = false;
pub(crate) const E_ACUTE: Symbol = 129;
pub(crate) const SYMBOL_BIAS: usize = 0;
pub(crate) const RUN_END: &[[u8; 4]] = &[[0xE8, 0, 0, 0], [0xE9, 0, 0, 0], [0xFF, 0xFF, 0x10, 0]];
pub(crate) const RUN_SYMBOL: &[[u8; 1]] = &[[128], [E_ACUTE], [128]];
pub(crate) const LEAF_OF_BLOCK: &[[u8; 1]] = table!(1024, |block| ((block == 3) as u8));
pub(crate) const LEAVES: &[[u8; 1]] = table!(128, |at| wide_symbol(at as u32 + 128));

pub(crate) const fn wide_symbol(code: u32) -> Symbol {
    if code == 0xE9 { E_ACUTE } else { 128 }
}

pub(crate) const fn last_of_run(code: u32) -> u32 {
    match code {
        ..0xE9 => 0xE8,
        0xE9 => 0xE9,
        _ => 0x10_FFFF,
    }
}

// Steppers. The columns are those of `b`, `a` and `x`.

pub(crate) const RUN_ENDS: &[u32] = &[97, 98, 99, 129, 130, 256];
pub(crate) const NEXT: &[[u8; 1]] = table!(16, |at| step(at as u8 % 5, b"baxx"[at / 5]));
pub(crate) const CLASS: &[[u8; 1]] = table!(256, |symbol| class_of(symbol as u8));
pub(crate) const COLUMN: &[[u8; 1]] = table!(256, |symbol| (class_of(symbol as u8) * 5));
pub(crate) const SHIFT: &[[u8; 8]] = table!(256, |symbol| shift_column(&[symbol as u8]));
pub(crate) const SHIFT_STRIDE: &[[u8; 8]] = table!(256, |packed| shift_column(&unpack(packed)));
pub(crate) const STRIDE: &[[u8; 1]] = table!(256 * 5, |at| steps((at % 5) as u8, &unpack(at / 5)));

pub(crate) const ROW_START: &[[u8; 1]] = table!(5, |state| (2 * state as u8));
pub(crate) const FIRST_EDGE: &[[u8; 1]] = &[[0], [9], [18], [27], [36]];
pub(crate) const EDGES: &[[u8; 1]] = table!(36, |at| {
    let symbol = [b'a', b'b', E_ACUTE][at / 3 % 3];
    if at % 3 < 2 { symbol } else { step(at as u8 / 9, symbol) }
});
pub(crate) const OWNER: &[[u8; 1]] = table!(8, |at| (at as u8 / 2));
pub(crate) const PACKED_NEXT: &[[u8; 1]] = table!(8, |at| step(at as u8 / 2, b"ba"[at % 2]));

const fn class_of(symbol: Symbol) -> u8 {
    match symbol {
        b'b' | E_ACUTE => 0,
        b'a' => 1,
        _ => 2,
    }
}

pub(crate) const fn column_of(symbol: Symbol) -> Option<usize> {
    if class_of(symbol) < 2 { Some(class_of(symbol) as usize * 5) } else { None }
}

const fn steps(state: State, symbols: &[Symbol]) -> State {
    match symbols {
        [] => state,
        [first, rest @ ..] => steps(step(state, *first), rest),
    }
}

const fn shift_column(symbols: &[Symbol]) -> u64 {
    let mut column = 0;
    let mut state = 0;
    while state <= DEAD {
        column |= (6 * steps(state, symbols) as u64) << (6 * state);
        state += 1;
    }
    column
}

const fn unpack(packed: usize) -> [Symbol; 8] {
    let mut symbols = [0; 8];
    let mut bit = 0;
    while bit < 8 {
        symbols[bit] = b"ba"[packed >> bit & 1];
        bit += 1;
    }
    symbols
}

// Sets of bytes.

pub(crate) const COUNTS_STRAYS: bool = true;
pub(crate) const A_OR_B: usize = 0;
pub(crate) const ONLY_A: usize = 1;
pub(crate) const ONLY_B: usize = 2;
pub(crate) const NOT_X: usize = 3;
pub(crate) const NOT_A: usize = 4;
pub(crate) const NOTHING: usize = 5;

pub(crate) const fn is_in<const SET: usize>(byte: u8) -> bool {
    match SET {
        A_OR_B => byte == b'a' || byte == b'b',
        ONLY_A => byte == b'a',
        ONLY_B => byte == b'b',
        NOT_X => byte != b'x',
        NOT_A => byte != b'a',
        WORD_GOES_ON => byte == b'A',
        _ => false,
    }
}

// A recognizer's loops.

pub(crate) const BLOCK: usize = 64;
pub(crate) const LONG_INPUT: usize = 64;
pub(crate) const LIVE_BYTES: usize = A_OR_B;
pub(crate) const BIT_0: usize = ONLY_A;
pub(crate) const BIT_1: usize = NOTHING;
pub(crate) const CLASS_BASE: usize = 4;
pub(crate) const SEGMENTS: usize = 8;
pub(crate) const GUESS_SEED: usize = 0;
/// One too few to be sure of the state, so that some guesses are wrong.
pub(crate) const WARM_UP: usize = 1;
pub(crate) const FIRST_BYTES: usize = A_OR_B;
pub(crate) const LANES: usize = 9;
pub(crate) const LANE_RANGES: usize = 1;
pub(crate) const LANE_FLOORS: &[u64] = &[u64::from_le_bytes([0x80 - b'a'; 8]); 2];
pub(crate) const LANE_CEILINGS: &[u64] = &[u64::from_le_bytes([0x80 + b'b'; 8]); 2];
pub(crate) const LENGTH: usize = 12;
pub(crate) const AFTER_LANES: State = START;
pub(crate) const RUN_BYTES: usize = A_OR_B;
pub(crate) const RUN_FROM: usize = 8;

/// The start loops on `b`, and the other states are scanned as a group.
pub(crate) const fn class_scan(state: State, input: &[u8]) -> usize {
    use super::recognize::class_scan::scan_blocks;
    match state {
        START => scan_blocks::<ONLY_B>(state, input),
        _ => scan_blocks::<A_OR_B>(state, input),
    }
}

pub(crate) const fn scan_memory(state: State) -> usize {
    if state == START { 0 } else { 2 }
}

// A lexer's and a searcher's loops.

pub(crate) type Rule = u8;
pub(crate) const SKIP: Rule = 1;
pub(crate) const LAST_SKIP: Rule = 3;
pub(crate) const NO_END: Rule = NO_RULE + 4;
pub(crate) const NO_RULE: Rule = 4;
pub(crate) const BACKTRACK_LIMIT: usize = 32;
pub(crate) const MEMO_WORDS: usize = 1;
pub(crate) const EDGE: u8 = 4;
pub(crate) const INVALID: u8 = 8;
pub(crate) const NEIGHBOR: &[[u8; 1]] = table!(256, |symbol| (symbol as u8));
pub(crate) const ACCEPTS_BEFORE: &[[u8; 1]] = &[[EDGE], [EDGE]];

pub(crate) const fn rule_of(state: State) -> Rule {
    if matches!(state, 2 | 3) { 0 } else { NO_RULE }
}

pub(crate) const fn can_grow(state: State) -> bool {
    state != DEAD
}

pub(crate) const fn start_after(_: u8) -> State {
    START
}

// A lexer's shortcuts, which are those of other rules than the sample's.

pub(crate) const WORD_BYTES: usize = A_OR_B;
pub(crate) const WORD_GOES_ON: usize = 6;
pub(crate) const NAME: Rule = 9;
pub(crate) const CASE_BITS: u8 = 0;
pub(crate) const FIRST_RULE: &[[u8; 1]] = table!(256, |byte| (match byte as u8 {
    b'x' => 0,
    b'a' | b'b' => SKIP,
    _ => NO_RULE,
}));
pub(crate) const KEYWORD_HASH: &[u64] = &[1, 63];
pub(crate) const KEYWORD_SLOT: &[[u8; 1]] = &[[0], [0]];
pub(crate) const KEYWORD_RULE: &[[u8; 1]] = &[[0]];
pub(crate) const KEYWORDS: &[[u8; 1]] = 0x6261_u128.to_le_bytes().as_chunks().0;

// A lexer's conditions and modes. No state of the sample has a condition or an action.

pub(crate) type Mode = u8;
pub(crate) const PUSHING: Rule = 2;
pub(crate) const POPPING: Rule = 3;
pub(crate) const FIRST_DECISION: Rule = NO_RULE;
pub(crate) const HOLDS: State = 5;
pub(crate) const MAX_DEPTH: usize = 2;
pub(crate) const MOST_CHECKS: usize = 1;
pub(crate) const OUTLOOK: &[[u8; 1]] = &[];
pub(crate) const DECISIONS: &[[u8; 1]] = &[[0]];
pub(crate) const CANDIDATES: &[[u8; 1]] = &[];
pub(crate) const BYTES_BEHIND: usize = 4;
pub(crate) const BEHIND_KINDS: usize = 4;
pub(crate) const BEHIND_BYTE: &[[u8; 1]] = table!(256, |byte| ((byte == 10) as u8));
pub(crate) const BEHIND_WIDE_END: &[[u8; 4]] = RUN_END;
pub(crate) const BEHIND_WIDE: &[[u8; 1]] = &[[0], [2], [0]];
pub(crate) const TOKEN_STARTS: &[[u8; 1]] = [0, 0, 0, 0, 0, 1, 0, 0].as_chunks().0;

pub(crate) const fn pushes(rule: Rule) -> Option<usize> {
    if rule == PUSHING { Some(1) } else { None }
}

pub(crate) const fn pops(rule: Rule) -> bool {
    rule == POPPING
}

pub(crate) const fn goes_to(_: Rule) -> Option<usize> {
    None
}

// A searcher's prefilter. Its window is `a[ab]`, after a lead of `[ab]*`.

pub(crate) const CAN_BE_EMPTY: bool = false;
pub(crate) const STARTS_AT_EDGE: bool = false;
pub(crate) const ENDS_AT_EDGE: bool = false;
pub(crate) const ARE_TRIES_DISJOINT: bool = false;
pub(crate) const CAN_TRIES_PILE_UP: bool = true;
pub(crate) const LEADS_MUST_BE_READ: bool = false;
pub(crate) const LONGEST: usize = usize::MAX;
pub(crate) const SHORTEST_LEAD: usize = 0;
pub(crate) const LONGEST_LEAD: usize = usize::MAX;
pub(crate) const LONGEST_LEAD_NEEDED: usize = 0;
pub(crate) const LEAD_BYTES: usize = A_OR_B;
pub(crate) const SHORTEST_WINDOW: usize = 2;
pub(crate) const WINDOW_BLOCK: usize = 64;
pub(crate) const WINDOW_REACH: usize = 7;
pub(crate) const RAREST_OFFSET: usize = 0;
pub(crate) const ALL_BUT_RAREST: usize = NOT_A;
pub(crate) const ALL_BUT_SECOND_RAREST: usize = NOT_A;
pub(crate) const ARE_PROBES_ADJACENT: bool = true;
pub(crate) const COUNTS_HITS: bool = true;
pub(crate) const WINDOW_SLACK: usize = 0;
pub(crate) const LONGEST_ASCII_LEAD: usize = usize::MAX;
pub(crate) const LITERAL: &[[u8; 1]] = b"ab".as_chunks().0;
pub(crate) const OUTLINE_LENGTH: usize = 2;
pub(crate) const OUTLINES: &[[u8; 1]] = b"\0\x20aa\0\x01".as_chunks().0;
pub(crate) const RUN_LENGTH: usize = 3;
pub(crate) const LONGEST_WINDOW: usize = 32;
pub(crate) const COUNTS_CHARACTERS: bool = true;
pub(crate) const PASSES_SHORT_WORDS: bool = true;
pub(crate) const ARE_GRAMS_FEW: bool = false;
pub(crate) const GRAM_STRIDE: usize = 2;
pub(crate) const GRAM_CONSTANTS: &[u64] = &[0, 1 << 58];
pub(crate) const GRAMS: &[[u8; 1]] = (1_u64 << (b'a' % 64)).to_le_bytes().as_chunks().0;
pub(crate) const REVERSE_START: usize = 2;
pub(crate) const REVERSE_ACCEPTING: usize = 2;
pub(crate) const REVERSE_COLUMN: &[[u8; 1]] = table!(256, |byte| (class_of(byte as u8) / 2 * 3));
pub(crate) const REVERSE_NEXT: &[[u8; 1]] = b"\0\0\x02\0\0\0".as_chunks().0;

pub(crate) const fn fits_probes<const N: usize>(views: [&[u8; N]; 2], index: usize) -> bool {
    views[0][index] == b'a' && is_in::<A_OR_B>(views[1][index + 1])
}

pub(crate) const fn leading_run<const VALID: bool>(input: &[u8], at: usize) -> usize {
    super::blocks::run_end::<A_OR_B, true>(input, at)
}

// The machine as a program: a match, two reads with a tag between them, and a greedy repeat.

pub(crate) const PROGRAM: &[[u8; 1]] = [
    [9, 0, 0, 0, 0, 0],
    [0, 0, 0, 0, 0, 0],
    [8, 0, 1, 0, 0, 0],
    [0, 4, 2, 0, 0, 0],
    [4, 0, 3, 4, 0, 0],
]
.as_flattened()
.as_chunks()
.0;
pub(crate) const ENTRY: usize = 4;
pub(crate) const TAGS: usize = 1;
pub(crate) const TAGS_PER_PASS: usize = 1;
pub(crate) const REMEMBERED_RUNS: usize = 5;
pub(crate) const NO_CLASS: usize = 3;
pub(crate) const SETS: &[[u8; 1]] = [1, 1, 0, 0, 0, 1, 0, 0].as_chunks().0;
pub(crate) const LOOKS: &[[u8; 1]] = &[[0], [0], [EDGE]];
pub(crate) const SWITCHES: &[[u8; 1]] = &[];
pub(crate) const FIRST_STATE: &[[u8; 1]] = &[[0], [1], [2], [3], [4]];
pub(crate) const CHOICES: usize = 2;
pub(crate) const FREE_STEPS: usize = 100;
pub(crate) const THREADS: usize = 3;
pub(crate) const PENDING: usize = 3;
pub(crate) const SEEN_WORDS: usize = 1;

// A sieve that has no windows.

pub(crate) use super::search::branches::try_branch_of_program as try_branch;
pub(crate) const BRANCH_ENTRIES: &[[u8; 1]] = &[[ENTRY as u8]];
pub(crate) const BRANCH_LEADS: &[[u8; 1]] = &[];
pub(crate) const LONG_LEAD_BYTES: usize = 0;
pub(crate) const SIEVE_REACH: usize = 1;
pub(crate) const SIEVE_PAIRS: &[[u8; 1]] = &[[0xFF]; 8];
pub(crate) const SIEVE_KEYS: &[[u8; 1]] = &[];
pub(crate) const SIEVE_SLOTS: &[[u8; 1]] = &[];
pub(crate) const SIEVE_ROWS: &[[u8; 1]] = &[];
pub(crate) const SIEVE_POSITIONS: &[[u8; 1]] = &[];
pub(crate) const SIEVE_SETS: &[[u8; 1]] = &[];

/// Room for about four rows.
pub(crate) const CACHE_CELLS: usize = 128;
pub(crate) const LAZY_ALLOWANCE: usize = 8;
pub(crate) const MATCHES_BEFORE_TRYING: bool = false;
pub(crate) const ARE_CANDIDATES_MANY: bool = false;
pub(crate) const KEY_CELLS: usize = 4;
pub(crate) const KEEPS_CHARACTERS_WHOLE: bool = false;

pub(crate) const fn skip_set<const VALID: bool>(set: usize, input: &[u8], at: usize) -> usize {
    if set == 0 { leading_run::<VALID>(input, at) } else { at }
}

// The machine's groups. The first is the whole match, and the second is the `a` before the tag.

pub(crate) const GROUPS: usize = 2;
pub(crate) const MARKS: usize = 3;
pub(crate) const BOUNDS: &[[u8; 1]] = [0, 0, 1, 0, 2, 1, 2, 0].as_chunks().0;
pub(crate) const REGISTERS: usize = 3;
pub(crate) const SKIPS: usize = 0;
/// The states are dead, settled, and then the machine's own.
pub(crate) const STARTS: &[[u8; 1]] = &[[2]; 9];
pub(crate) const TAGGED_COLUMN: &[[u8; 1]] = table!(256, |symbol| (class_of(symbol as u8) * 6));
pub(crate) const TAGGED_NEXT: &[[u8; 1]] =
    [[0, 0, 2, 5, 5, 2], [0, 0, 3, 4, 4, 3], [0; 6]].as_flattened().as_chunks().0;
/// The tag is set on each symbol after an `a`: directly on a `b`, and by a command on another `a`.
pub(crate) const ACTIONS: &[[u8; 1]] =
    [[0, 0, 0, 2, 2, 0], [0, 0, 0, 3, 3, 0], [0; 6], [0, 0, 0, 0, 1, 1]]
        .as_flattened()
        .as_chunks()
        .0;
pub(crate) const COMMANDS: &[[u8; 1]] = &[[2], [0], [0]];
pub(crate) const FINISH_COLUMN: &[[u8; 1]] = &[[18]; 9];
pub(crate) const ENTRIES: &[[u8; 1]] = &[[START]; 9];

pub(crate) fn scan_and_mark<const VALID: bool, const EARLIEST: bool>(
    state: State,
    input: &[u8],
    at: usize,
    registers: &mut [usize; REGISTERS],
) -> super::scan::longest::Scan {
    let last = steps(state, &input[at..]);
    registers[2] = input.len().wrapping_sub(1);
    let rule = if last == DEAD { 0 } else { last + 2 };
    super::scan::longest::Scan { rule, end: input.len(), reached: input.len() }
}

// A parser's rules, and its receiver.

pub(crate) use super::parse::marks::mark_by_steps as marking_scan;
pub(crate) const WORKS_AHEAD: bool = true;
pub(crate) const HAS_RIVALS: bool = true;
pub(crate) const ON_ENTRY: &[[u8; 1]] = &[[0], [1]];
pub(crate) const ON_FINISH: &[[u8; 1]] = &[];
pub(crate) const MARK_COMMANDS: &[[u8; 1]] = &[[0], [2], [0], [0]];
pub(crate) const FIRST_CANDIDATE: &[[u8; 1]] = &[[0], [2], [3]];
pub(crate) const CANDIDATE_RULES: &[[u8; 1]] = &[[0], [2], [1]];
pub(crate) const OVERLAPPING_RULES: usize = 1;
pub(crate) const LIST_STATE: &[[u8; 1]] = &[[2]];
pub(crate) const RUNNERS: usize = 1;
pub(crate) const RUNNER_STARTS: &[[u8; 1]] = &[[START]];
pub(crate) const RESYNC: State = DEAD;
pub(crate) const SKIPPED: usize = 0;

pub(crate) const fn has_counts(rule: usize) -> bool {
    rule == 1
}

pub(crate) const fn is_skip(_rule: usize) -> bool {
    false
}
