//! A recognizer's loops.

use super::declare::{needs, roles};
use super::*;

roles! {
    /// Whether a whole input is a word.
    Accepts;
    /// The longest prefix that is one.
    LongestPrefix;
    /// From a state and some input to a later state.
    Steps { walk_bytes, walk_text, walk_by_word };
    /// The same for a stream, which can be inside a character.
    Feed { feed_bytes, feed_pieces };
    /// Takes a block from the front of the input.
    TakeBlock;
    /// The steps over one whole block.
    StepBlock { walk_bytes };
    /// Whether each of the first few bytes is in its position's set.
    FitsPositions;
}

needs! {
    Verdict(start: Start, accepting: Accepting) in verdict {
        ACCEPTING_STATES: StateNumber,
        /// How many states can still lead to acceptance. They have the lowest numbers.
        LIVE_STATES: StateNumber,
    } gives { longest_prefix_by_steps: LongestPrefix, } exports { State, START, is_accepting };

    OfEvents(verdict: Verdict) in of_events {} exports { advance, is_dead };

    OfStrings(verdict: Verdict) in of_strings {
        accepts: Accepts,
        longest_prefix: LongestPrefix,
        run: Steps,
    } exports { accepts, longest_prefix };

    OfBytes(strings: OfStrings) in of_bytes {} exports { run, advance, is_dead };

    OfText(strings: OfStrings) in of_text { feed: Feed, } exports { feed, push, is_stream_dead };

    ShortestWord in shortest_word {
        /// Input of fewer bytes is rejected unread.
        SHORTEST: usize,
    } gives { accepts_by_run: Accepts, };

    Walks in walks {
        walk: Steps,
        walk_short: Steps,
        /// Whether every byte is a symbol, and not only those of ASCII.
        SYMBOL_IS_BYTE: bool,
    } gives { run_short: Steps, };

    BlockLength(walks: Walks) in block_length { BLOCK: usize, } gives { take_text_block: TakeBlock, };

    WholeBlocks(length: BlockLength) in whole_blocks { step_block: StepBlock, } gives { take_whole_block: TakeBlock, };

    BlockSteps in block_steps { take_block: TakeBlock, } gives { run_by_blocks: Steps, };

    ScansAndBlocks(scans: ClassScans, blocks: BlockSteps) in scans_and_blocks {} gives { run_by_scans: Steps, };

    LongInput(walks: Walks) in long_input {
        /// Shorter input is simply walked.
        LONG_INPUT: usize,
        run_long: Steps,
    } gives { run_by_length: Steps, };

    ClassScans in class_scans {
        COUNTS_STRAYS: bool,
        /// The length of a run at the front of `input` that needs no stepping, but for its last bytes.
        class_scan: Function,
        /// How many of a scanned run's last bytes decide the state after it.
        scan_memory: Function,
    } gives { longest_prefix_by_scans: LongestPrefix, };

    Speculating in speculating {
        /// How many parts of a block are stepped over at once.
        SEGMENTS: usize,
        /// The state in which a guess begins, and begins again if it dies.
        GUESS_SEED: usize,
        /// How many bytes a guess is made from.
        WARM_UP: usize,
    } gives { speculate: StepBlock, };

    TableStrides in table_strides {
        /// For each packed sequence of classes, a column with the target of every state.
        STRIDE: Table,
    };

    ShiftStrides in shift_strides {
        /// For each packed sequence of classes, a column with the target of every state.
        SHIFT_STRIDE: Table,
    };

    OneBit in one_bit {
        /// The set of bytes that keep some state alive.
        LIVE_BYTES: SetId,
        /// The set of bytes whose code has this bit.
        BIT_0: SetId,
    } gives { stride_by_eight: StepBlock, };

    TwoBits(low: OneBit) in two_bits {
        /// The set of bytes whose code has this bit.
        BIT_1: SetId,
    } gives { stride_by_four: StepBlock, };

    Pairs(classes: Classes) in pairs {
        /// The base in which two classes make one number.
        CLASS_BASE: usize,
    } gives { stride_by_two: StepBlock, };

    LaneCount in lane_count {
        /// The set of bytes that can start a word.
        FIRST_BYTES: SetId,
        /// How many positions each have a set of their own.
        LANES: usize,
    } gives { fits_first_byte: FitsPositions, };

    LaneWords(count: LaneCount) in lane_words {
        /// How many floors and ceilings each word has.
        LANE_RANGES: usize,
        LANE_FLOORS: List,
        LANE_CEILINGS: List,
    } gives { fits_lanes: FitsPositions, };

    Positions in positions { fits_positions: FitsPositions, };

    FixedLength(positions: Positions) in fixed_length {
        /// The length of every word.
        LENGTH: usize,
        AFTER_LANES: StateNumber,
    } gives { accepts_fixed_length: Accepts, };

    ShortRun(positions: Positions) in short_run {
        /// The set of bytes that a word ends in.
        RUN_BYTES: SetId,
        RUN_FROM: usize,
    } gives { accepts_short_run: Accepts, };
}
