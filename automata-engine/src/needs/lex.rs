//! A lexer's loops.

use super::declare::{by_function, needs, roles};
use super::*;

roles! {
    /// The longest match at a position.
    Munch;
    /// The type of a run that can be resumed.
    RunType;
    /// The type of what earlier runs have found out.
    MemoType { NoMemo };
    /// From the number that a scan gives to the rule that wins.
    Decide { is_decided };
    /// The type that keeps a lexer's modes.
    ModesType { OneMode };
    /// From a mode, and what precedes a token, to the first state.
    TokenStart;
    /// The kind of what precedes a token.
    KindBehind { one_kind };
    /// The end of a run that only `skip` can match.
    SkipAhead { stay };
    /// A token that is found without the automaton.
    Shortcut { no_shortcut };
    /// The length of an error.
    ErrorWidth { byte_width, character_width };
    /// Whether the input ends inside a symbol.
    IsCutShort { is_part_of_byte, is_part_of_character };
    /// Whether the input starts with no symbol.
    IsInvalid { is_no_byte, starts_no_character };
}
by_function!(SkipAhead);

needs! {
    Tokens(context: Context) in tokens {
        munch: Munch,
        /// The rules from here to `LAST_SKIP` make no token.
        SKIP: RuleNumber,
        LAST_SKIP: RuleNumber,
        /// The error of an `extend` that finds no end.
        NO_END: RuleNumber,
        error_width: ErrorWidth,
        is_cut_short: IsCutShort,
    };

    Lexer(tokens: Tokens, scanning: Scanning) in lexer {
        /// Takes a run that only `skip` can match, ahead of a token's own code.
        skip_ahead: SkipAhead,
        shortcut: Shortcut,
    } exports { Rule, Position, position_at, seek, next_token, Pending, NOTHING_PENDING, next_in_chunks, release };

    Growth(runs: DfaRuns) in growth {
        /// Whether any symbol keeps the state alive.
        can_grow: Function,
    } gives { PlainRun: RunType, MemoRun: RunType, Failures: MemoType, };

    Resumable in resumable { Run: RunType, Memo: MemoType, } gives { munch_directly: Munch, };

    Decided(runs: Resumable) in decided { decide: Decide, } gives { munch_linearly: Munch, };

    Checks(growth: Growth) in checks {
        /// From here on, a number stands for rules among which their checks decide.
        FIRST_DECISION: RuleNumber,
        /// Where the candidates of each decision start.
        DECISIONS: Table,
        /// For each, the first state of its check, and its rule.
        CANDIDATES: Table,
        /// For each state of a check, whether it holds at the input's end, and at an invalid byte.
        OUTLOOK: Table,
        /// The state of a check that is sure to hold.
        HOLDS: StateNumber,
        /// How many checks can be open at once.
        MOST_CHECKS: usize,
        is_invalid: IsInvalid,
    } gives { CheckedRun: RunType, Verdicts: MemoType, decide_by_checks: Decide, };

    Context in context {
        Modes: ModesType,
        token_start: TokenStart,
        /// How many bytes before a token can bear on it.
        BYTES_BEHIND: usize,
    };

    OneStart(start: Start) in one_start {} gives { start_alike: TokenStart, };

    TokenStarts in token_starts {
        /// The first state, by mode and then by the kind of what precedes the token.
        TOKEN_STARTS: Table,
        BEHIND_KINDS: usize,
        kind_behind: KindBehind,
    } gives { start_in_context: TokenStart, };

    KindsBehind in kinds_behind {
        /// The kind of each byte that can precede a token.
        BEHIND_BYTE: Table,
        /// The last code point of each run of wide characters.
        BEHIND_WIDE_END: Table,
        /// What each run adds to the kind.
        BEHIND_WIDE: Table,
    } gives { kind_of_byte: KindBehind, kind_of_character: KindBehind, };

    Actions in actions {
        Mode: Width,
        /// How many pushes the stack of modes takes.
        MAX_DEPTH: usize,
        /// The mode that a rule pushes.
        pushes: Function,
        /// The mode that a rule goes to.
        goes_to: Function,
        /// Whether a rule pops a mode.
        pops: Function,
    } gives { ModeStack: ModesType, } exports { TOO_DEEP, NOTHING_TO_POP, UNCLOSED };

    Keywords in keywords {
        /// The multiplier and the shift of the keywords' hash.
        KEYWORD_HASH: List,
        /// For each hash, the one keyword that can have it.
        KEYWORD_SLOT: Table,
        /// Each keyword, in 16 bytes.
        KEYWORDS: Table,
        /// The rule of each keyword.
        KEYWORD_RULE: Table,
    };

    Words(keywords: Keywords) in words {
        /// For each byte, the token that it is by itself.
        FIRST_RULE: Table,
        /// The set of the bytes of a word.
        WORD_BYTES: SetId,
        /// The set of other bytes with which a token that starts as a word can go on.
        WORD_GOES_ON: SetId,
        /// The rule of a word that is no keyword.
        NAME: RuleNumber,
        /// What is set in each byte of a key.
        CASE_BITS: u8,
    } gives { sign_or_word: Shortcut, };
}
