//! Stands in for what the planner supplies, so that the fixed code can be compiled and tested.
//!
//! The machine is `[abé]*a[abé]`: the last character but one is an `a`.

pub(super) use super::context::behind::kind_of_character as kind_behind;
pub(super) use super::context::lex::munch_and_check as munch_in_context;
pub(super) use super::context::munch::starts_no_character as is_invalid;
pub(super) use super::groups::tagged::mark_by_dfa as mark;
pub(super) use super::recognize::lanes::fits_lanes as fits_positions;
pub(super) use super::recognize::run::{run_by_scans as run_long, take_whole_block as take_block};
pub(super) use super::recognize::stride::stride_by_eight as step_block;
pub(super) use super::recognize::walk::{
    walk_by_word as walk_short, walk_text as run, walk_text as walk,
};
pub(super) use super::rewrite::quick::rewrite_by_blocks as rewrite_quickly;
pub(super) use super::rewrite::rescan::{
    NO_BACKLOG as AT_START, finish_by_rescans as finish, rewrite_by_rescans as rewrite,
};
pub(super) use super::scan::chunks::is_part_of_character as is_cut_short;
pub(super) use super::scan::lex::{
    character_width as error_width, munch_linearly as munch, stay as skip_ahead,
};
pub(super) use super::scan::longest::{
    accepts_anywhere as accepts_at, scan_by_steps as scan, skip_nothing as skip_loop,
};
pub(super) use super::scan::shortcuts::{no_shortcut as shortcut, scan_apart as scan_token};
pub(super) use super::search::filter::filter_unanchored as filter;
pub(super) use super::search::find::{find_by_tries as find, find_with_memo as find_linearly};
pub(super) use super::search::lazy_dfa_steps::{
    step_states_backward as step_backward, step_states_forward as step_forward,
};
pub(super) use super::search::program::holds_between as holds;
pub(super) use super::search::starts::{
    by_first_byte as candidates, from_the_front as first_start, past_the_try as next_start,
    past_the_try as next_byte_to_try, start_anywhere as start_at, start_anywhere as start_state,
};
pub(super) use super::search::window::{
    first_by_probes as first_window, fits_an_outline as confirms, next_by_blocks as next_window,
    next_by_blocks as next_window_alone, next_by_blocks as next_single_window,
};
pub(super) use super::step::cursor::{
    enter, has_died, is_moved_by, leave, step_cursor, stride_cursor,
};
pub(super) use super::step::table::advance;
pub(super) use super::text::characters::{can_continue, read};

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

pub(super) type State = u8;
pub(super) type Symbol = u8;
pub(super) const START: State = 0;
pub(super) const FIRST_ACCEPTING: State = 2;
pub(super) const ACCEPTING_STATES: State = 2;
pub(super) const LIVE_STATES: State = 4;
pub(super) const DEAD: State = 4;
pub(super) const SHORTEST: usize = 2;

pub(super) const fn step(state: State, symbol: Symbol) -> State {
    match (state, symbol) {
        (0 | 3, b'a') => 1,
        (0 | 3, b'b' | E_ACUTE) => 0,
        (1 | 2, b'a') => 2,
        (1 | 2, b'b' | E_ACUTE) => 3,
        _ => DEAD,
    }
}

// Oracles, for ASCII input.

pub(super) fn state_after(input: &[u8]) -> State {
    input.iter().fold(START, |state, &byte| step(state, byte))
}

pub(super) fn is_word(input: &[u8]) -> bool {
    matches!(input, [.., b'a', _]) && !input.contains(&b'x')
}

/// Inputs of `a` and `b` of many lengths, each also with an `x` somewhere.
pub(super) fn inputs() -> impl Iterator<Item = Vec<u8>> {
    (0..300_usize).flat_map(|length| {
        let letter = |at: usize| b"ab"[(at * at / 7 + length / 3) % 2];
        let plain: Vec<u8> = (0..length).map(letter).collect();
        let mut spoiled = plain.clone();
        spoiled.insert(length * 5 / 7, b'x');
        [plain, spoiled]
    })
}

// Text.

pub(super) const IS_TEXT: bool = true;
pub(super) const SYMBOL_IS_BYTE: bool = false;
pub(super) const E_ACUTE: Symbol = 129;
pub(super) const SYMBOL_BIAS: usize = 0;
pub(super) const RUN_END: &[[u8; 4]] = &[[0xE8, 0, 0, 0], [0xE9, 0, 0, 0], [0xFF, 0xFF, 0x10, 0]];
pub(super) const RUN_SYMBOL: &[[u8; 1]] = &[[128], [E_ACUTE], [128]];
pub(super) const LEAF_OF_BLOCK: &[[u8; 1]] = table!(1024, |block| ((block == 3) as u8));
pub(super) const LEAVES: &[[u8; 1]] = table!(128, |at| wide_symbol(at as u32 + 128));

pub(super) const fn wide_symbol(code: u32) -> Symbol {
    if code == 0xE9 { E_ACUTE } else { 128 }
}

pub(super) const fn last_of_run(code: u32) -> u32 {
    match code {
        ..0xE9 => 0xE8,
        0xE9 => 0xE9,
        _ => 0x10_FFFF,
    }
}

// Steppers. The columns are those of `b`, `a` and `x`.

pub(super) const RUN_ENDS: &[u32] = &[97, 98, 99, 129, 130, 256];
pub(super) const NEXT: &[[u8; 1]] = table!(16, |at| step(at as u8 % 5, b"baxx"[at / 5]));
pub(super) const CLASS: &[[u8; 1]] = table!(256, |symbol| class_of(symbol as u8));
pub(super) const COLUMN: &[[u8; 1]] = table!(256, |symbol| (class_of(symbol as u8) * 5));
pub(super) const SHIFT: &[[u8; 8]] = table!(256, |symbol| shift_column(&[symbol as u8]));
pub(super) const SHIFT_STRIDE: &[[u8; 8]] = table!(256, |packed| shift_column(&unpack(packed)));
pub(super) const STRIDE: &[[u8; 1]] = table!(256 * 5, |at| steps((at % 5) as u8, &unpack(at / 5)));

pub(super) const ROW_START: &[[u8; 1]] = table!(5, |state| (2 * state as u8));
pub(super) const OWNER: &[[u8; 1]] = table!(8, |at| (at as u8 / 2));
pub(super) const PACKED_NEXT: &[[u8; 1]] = table!(8, |at| step(at as u8 / 2, b"ba"[at % 2]));

const fn class_of(symbol: Symbol) -> u8 {
    match symbol {
        b'b' | E_ACUTE => 0,
        b'a' => 1,
        _ => 2,
    }
}

pub(super) const fn column_of(symbol: Symbol) -> Option<usize> {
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

pub(super) const COUNTS_STRAYS: bool = true;
pub(super) const A_OR_B: usize = 0;
pub(super) const ONLY_A: usize = 1;
pub(super) const ONLY_B: usize = 2;
pub(super) const NOT_X: usize = 3;
pub(super) const NOT_A: usize = 4;
pub(super) const NOTHING: usize = 5;

pub(super) const fn is_in<const SET: usize>(byte: u8) -> bool {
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

pub(super) const BLOCK: usize = 64;
pub(super) const LONG_INPUT: usize = 64;
pub(super) const LIVE_BYTES: usize = A_OR_B;
pub(super) const BIT_0: usize = ONLY_A;
pub(super) const BIT_1: usize = NOTHING;
pub(super) const CLASS_BASE: usize = 4;
pub(super) const SEGMENTS: usize = 8;
pub(super) const GUESS_SEED: usize = 0;
/// One too few to be sure of the state, so that some guesses are wrong.
pub(super) const WARM_UP: usize = 1;
pub(super) const FIRST_BYTES: usize = A_OR_B;
pub(super) const LANES: usize = 9;
pub(super) const LANE_RANGES: usize = 1;
pub(super) const LANE_FLOORS: &[u64] = &[u64::from_le_bytes([0x80 - b'a'; 8]); 2];
pub(super) const LANE_CEILINGS: &[u64] = &[u64::from_le_bytes([0x80 + b'b'; 8]); 2];
pub(super) const LENGTH: usize = 12;
pub(super) const AFTER_LANES: State = START;
pub(super) const RUN_BYTES: usize = A_OR_B;
pub(super) const RUN_FROM: usize = 8;

/// The start loops on `b`, and the other states are scanned as a group.
pub(super) const fn class_scan(state: State, input: &[u8]) -> usize {
    use super::recognize::class_scan::scan_blocks;
    match state {
        START => scan_blocks::<ONLY_B>(state, input),
        _ => scan_blocks::<A_OR_B>(state, input),
    }
}

pub(super) const fn scan_memory(state: State) -> usize {
    if state == START { 0 } else { 2 }
}

// A lexer's and a searcher's loops.

pub(super) type Rule = u8;
pub(super) const SKIP: Rule = 1;
pub(super) const NO_RULE: Rule = 4;
pub(super) const BACKTRACK_LIMIT: usize = 32;
pub(super) const MEMO_WORDS: usize = 1;
pub(super) const EDGE: u8 = 4;
pub(super) const INVALID: u8 = 8;
pub(super) const NEIGHBOR: &[[u8; 1]] = table!(256, |symbol| (symbol as u8));
pub(super) const ACCEPTS_BEFORE: &[[u8; 1]] = &[[EDGE], [EDGE]];

pub(super) const fn rule_of(state: State) -> Rule {
    if matches!(state, 2 | 3) { 0 } else { NO_RULE }
}

pub(super) const fn can_grow(state: State) -> bool {
    state != DEAD
}

pub(super) const fn start_after(_: u8) -> State {
    START
}

// A lexer's shortcuts, which are those of other rules than the sample's.

pub(super) const WORD_BYTES: usize = A_OR_B;
pub(super) const WORD_GOES_ON: usize = 6;
pub(super) const NAME: Rule = 9;
pub(super) const CASE_BITS: u8 = 0;
pub(super) const FIRST_RULE: &[[u8; 1]] = table!(256, |byte| (match byte as u8 {
    b'x' => 0,
    b'a' | b'b' => SKIP,
    _ => NO_RULE,
}));
pub(super) const KEYWORD_HASH: &[u64] = &[1, 63];
pub(super) const KEYWORD_SLOT: &[[u8; 1]] = &[[0], [0]];
pub(super) const KEYWORD_RULE: &[[u8; 1]] = &[[0]];
pub(super) const KEYWORDS: &[[u8; 1]] = 0x6261_u128.to_le_bytes().as_chunks().0;

// A lexer's conditions and modes. No state of the sample has a condition or an action.

pub(super) type Mode = u8;
pub(super) const PUSHING: Rule = 2;
pub(super) const POPPING: Rule = 3;
pub(super) const FIRST_DECISION: Rule = NO_RULE;
pub(super) const HOLDS: State = 5;
pub(super) const MAX_DEPTH: usize = 2;
pub(super) const MOST_CHECKS: usize = 1;
pub(super) const OUTLOOK: &[[u8; 1]] = &[];
pub(super) const DECISIONS: &[[u8; 1]] = &[[0]];
pub(super) const CANDIDATES: &[[u8; 1]] = &[];
pub(super) const BEHIND_KINDS: usize = 4;
pub(super) const BEHIND_BYTE: &[[u8; 1]] = table!(256, |byte| ((byte == 10) as u8));
pub(super) const BEHIND_WIDE_END: &[[u8; 4]] = RUN_END;
pub(super) const BEHIND_WIDE: &[[u8; 1]] = &[[0], [2], [0]];
pub(super) const TOKEN_STARTS: &[[u8; 1]] = [0, 0, 0, 0, 0, 1, 0, 0].as_chunks().0;

pub(super) const fn pushes(rule: Rule) -> Option<usize> {
    if rule == PUSHING { Some(1) } else { None }
}

pub(super) const fn pops(rule: Rule) -> bool {
    rule == POPPING
}

pub(super) const fn goes_to(_: Rule) -> Option<usize> {
    None
}

// A searcher's filters. Its window is `a[ab]`, after a lead of `[ab]*`.

pub(super) const CAN_BE_EMPTY: bool = false;
pub(super) const FILTERS_FIRST: bool = false;
pub(super) const PREFERS_FILTER: bool = true;
pub(super) const STARTS_AT_EDGE: bool = false;
pub(super) const CAN_FILTER: bool = true;
pub(super) const ENDS_AT_EDGE: bool = false;
pub(super) const ARE_TRIES_DISJOINT: bool = false;
pub(super) const LEADS_MUST_BE_READ: bool = false;
pub(super) const LONGEST: usize = usize::MAX;
pub(super) const LONGEST_NEEDED: usize = 3;
pub(super) const SHORTEST_LEAD: usize = 0;
pub(super) const LONGEST_LEAD: usize = usize::MAX;
pub(super) const LONGEST_LEAD_NEEDED: usize = 0;
pub(super) const LEAD_BYTES: usize = A_OR_B;
pub(super) const SHORTEST_WINDOW: usize = 2;
pub(super) const WINDOW_BLOCK: usize = 64;
pub(super) const WINDOW_REACH: usize = 7;
pub(super) const RAREST_OFFSET: usize = 0;
pub(super) const ALL_BUT_LANDMARK: usize = NOT_A;
pub(super) const LANDMARK_REACH: usize = 0;
pub(super) const ALL_BUT_FIRST: usize = NOTHING;
pub(super) const ALL_BUT_RAREST: usize = NOT_A;
pub(super) const ALL_BUT_SECOND_RAREST: usize = NOT_A;
pub(super) const ARE_PROBES_ADJACENT: bool = true;
pub(super) const COUNTS_HITS: bool = true;
pub(super) const WINDOW_SLACK: usize = 0;
pub(super) const LONGEST_ASCII_LEAD: usize = usize::MAX;
pub(super) const LITERAL: &[[u8; 1]] = b"ab".as_chunks().0;
pub(super) const OUTLINE_LENGTH: usize = 2;
pub(super) const OUTLINES: &[[u8; 1]] = b"\0\x20aa\0\x01".as_chunks().0;
pub(super) const RUN_LENGTH: usize = 3;
pub(super) const ARE_GRAMS_FEW: bool = false;
pub(super) const GRAM_LENGTH: usize = 1;
pub(super) const GRAM_STRIDE: usize = 2;
pub(super) const GRAM_CONSTANTS: &[u64] = &[0, 1 << 58];
pub(super) const GRAMS: &[[u8; 1]] = (1_u64 << (b'a' % 64)).to_le_bytes().as_chunks().0;
pub(super) const REVERSE_START: usize = 2;
pub(super) const REVERSE_ACCEPTING: usize = 2;
pub(super) const REVERSE_COLUMN: &[[u8; 1]] = table!(256, |byte| (class_of(byte as u8) / 2 * 3));
pub(super) const REVERSE_NEXT: &[[u8; 1]] = b"\0\0\x02\0\0\0".as_chunks().0;
/// The filter's states are lost, the hit, idle, after `b`, after `a`, and after a whole match.
pub(super) const FILTER_BUSY: usize = 3;
pub(super) const FILTER_COLUMN: &[[u8; 1]] = table!(256, |byte| (class_of(byte as u8) * 6));
pub(super) const FILTER_AGE: &[[u8; 1]] = &[[0], [0], [0], [255], [255], [255]];
pub(super) const FILTER_IDLE_AFTER: &[[u8; 1]] = &[];
pub(super) const FILTER_EXACT_BELOW: usize = usize::MAX;
pub(super) const FILTER_END_COLUMN: usize = 12;
pub(super) const FILTER_NEXT: &[[u8; 1]] =
    [[0, 0, 3, 3, 5, 1], [0, 0, 4, 4, 5, 1], [0, 0, 2, 2, 2, 1]].as_flattened().as_chunks().0;

pub(super) const fn fits_probes<const N: usize>(views: [&[u8; N]; 2], index: usize) -> bool {
    views[0][index] == b'a' && is_in::<A_OR_B>(views[1][index + 1])
}

pub(super) const fn leading_run<const VALID: bool>(input: &[u8], at: usize) -> usize {
    super::blocks::run_end::<A_OR_B, true>(input, at)
}

// The machine as a program: a match, two reads with a tag between them, and a greedy repeat.

pub(super) const PROGRAM: &[[u8; 1]] = [
    [9, 0, 0, 0, 0, 0],
    [0, 0, 0, 0, 0, 0],
    [8, 0, 1, 0, 0, 0],
    [0, 4, 2, 0, 0, 0],
    [4, 0, 3, 4, 0, 0],
]
.as_flattened()
.as_chunks()
.0;
pub(super) const ENTRY: usize = 4;
pub(super) const TAGS: usize = 1;
pub(super) const NO_CLASS: usize = 3;
pub(super) const SETS: &[[u8; 1]] = [1, 1, 0, 0, 0, 1, 0, 0].as_chunks().0;
pub(super) const LOOKS: &[[u8; 1]] = &[[0], [0], [EDGE]];
pub(super) const SWITCHES: &[[u8; 1]] = &[];
pub(super) const FIRST_STATE: &[[u8; 1]] = &[[0], [1], [2], [3], [4]];
pub(super) const CHOICES: usize = 2;
pub(super) const FREE_STEPS: usize = 100;
pub(super) const THREADS: usize = 3;
pub(super) const PENDING: usize = 2;
pub(super) const SEEN_WORDS: usize = 1;

/// Room for about four rows.
pub(super) const CACHE_CELLS: usize = 128;
pub(super) const LAZY_ALLOWANCE: usize = 8;
pub(super) const MATCHES_BEFORE_TRYING: bool = false;
pub(super) const ARE_CANDIDATES_MANY: bool = false;
pub(super) const KEY_CELLS: usize = 4;
pub(super) const KEEPS_CHARACTERS_WHOLE: bool = false;

pub(super) const fn skip_set<const VALID: bool>(set: usize, input: &[u8], at: usize) -> usize {
    if set == 0 { leading_run::<VALID>(input, at) } else { at }
}

// The machine's groups. The first is the whole match, and the second is the `a` before the tag.

pub(super) const GROUPS: usize = 2;
pub(super) const MARKS: usize = 3;
pub(super) const BOUNDS: &[[u8; 1]] = [0, 0, 1, 0, 2, 1, 2, 0].as_chunks().0;
pub(super) const REGISTERS: usize = 3;
pub(super) const SKIPS: usize = 0;
/// The states are dead, settled, and then the machine's own.
pub(super) const STARTS: &[[u8; 1]] = &[[2]; 9];
pub(super) const TAGGED_COLUMN: &[[u8; 1]] = table!(256, |symbol| (class_of(symbol as u8) * 6));
pub(super) const TAGGED_NEXT: &[[u8; 1]] =
    [[0, 0, 2, 5, 5, 2], [0, 0, 3, 4, 4, 3], [0; 6]].as_flattened().as_chunks().0;
/// The tag is set on each symbol after an `a`: directly on a `b`, and by a command on another `a`.
pub(super) const ACTIONS: &[[u8; 1]] =
    [[0, 0, 0, 2, 2, 0], [0, 0, 0, 3, 3, 0], [0; 6], [0, 0, 0, 0, 1, 1]]
        .as_flattened()
        .as_chunks()
        .0;
pub(super) const COMMANDS: &[[u8; 1]] = &[[2], [0], [0]];
pub(super) const FINISH_COLUMN: &[[u8; 1]] = &[[18]; 9];
pub(super) const ENTRIES: &[[u8; 1]] = &[[START]; 9];

pub(super) fn scan_and_mark<const VALID: bool>(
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

// A transducer's tables.

pub(super) const CLASSES: usize = 2;
pub(super) const TARGET: &[[u8; 1]] = &[[0], [1], [1], [0]];
pub(super) const ACTION: &[[u8; 1]] = &[[5], [6], [7], [8]];

// Rewrite rules.

pub(super) type Count = u8;
pub(super) const STATES: usize = 1;
pub(super) const UNTOUCHED: usize = NOT_X;
pub(super) const FOLLOWERS: usize = NOTHING;
pub(super) const HARMLESS: usize = NOTHING;
pub(super) const HAS_HARMLESS: bool = false;
pub(super) const EFFECTS: &[[u8; 1]] =
    [[0, 0, 1, 0, 0], [1, 4, 4, 0, 1]].as_flattened().as_chunks().0;
pub(super) const PIECES: &[[u8; 2]] = &[[0, 1], [b'<', 0], [1, 1], [b'>', 0]];
pub(super) const END_EFFECT: &[[u8; 1]] = &[[1]];
pub(super) const SLOT: usize = 8;
pub(super) const SLOTS: &[[u8; 1]] = &[[0]; 160];
pub(super) const OUTPUT_LENGTH: &[[u8; 1]] = &[];
pub(super) const CAPACITY: usize = 4;
pub(super) const REPLACEMENT_STARTS: &[[u8; 1]] = &[[0], [2]];
pub(super) const REPLACEMENTS: &[[u8; 1]] = b"<>".as_chunks().0;
pub(super) use super::rewrite::quick::step_by_slot as quick_step;

pub(super) fn copy_untouched(_input: &[u8], _output: &mut [u8]) -> usize {
    0
}
