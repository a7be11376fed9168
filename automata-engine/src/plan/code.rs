//! The functions that differ from one machine to the next, as data.

use automata_core::SymbolSet;
use automata_core::syntax::Command;

use super::byte_test::ByteTest;
use crate::needs::{Name, helper};

/// One of the sets of bytes that a module's `is_in` tests for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct SetId(pub(crate) usize);

#[derive(Clone, PartialEq)]
pub(crate) struct ByteSet {
    pub(crate) bytes: SymbolSet,
    pub(crate) membership: Membership,
}

#[derive(Clone, PartialEq)]
pub(crate) enum Membership {
    /// By comparisons, which vectorize.
    Compared(ByteTest),
    /// By one bit of a table, which is quicker for one byte at a time.
    LookedUp { table: String, mask: u8 },
}

/// A function whose body is one `match` on its first parameter.
#[derive(Clone, PartialEq)]
pub(crate) struct Function {
    pub(crate) signature: &'static Signature,
    pub(crate) notation: Notation,
    pub(crate) arms: Vec<Arm>,
    pub(crate) otherwise: Answer,
}

#[derive(PartialEq)]
pub(crate) struct Signature {
    pub(crate) is_const: bool,
    /// Whether it has the parameter `const VALID: bool`.
    pub(crate) knows_validity: bool,
    /// Each name with its type.
    pub(crate) parameters: &'static [(&'static str, &'static str)],
    pub(crate) result: &'static str,
}

impl Signature {
    pub(crate) const fn new(
        parameters: &'static [(&'static str, &'static str)],
        result: &'static str,
    ) -> Signature {
        Signature { is_const: true, knows_validity: false, parameters, result }
    }
}

/// How the values in a pattern are written.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Notation {
    Decimal,
    Bytes,
    CodePoints,
}

#[derive(Clone, PartialEq)]
pub(crate) struct Arm {
    pub(crate) on: SymbolSet,
    pub(crate) answer: Answer,
    /// The user's own name for the answer.
    pub(crate) note: Option<String>,
}

impl Arm {
    pub(crate) fn new(on: SymbolSet, answer: Answer) -> Arm {
        Arm { on, answer, note: None }
    }
}

#[derive(Clone, PartialEq)]
pub(crate) enum Answer {
    Number(usize),
    CodePoint(u32),
    Flag(bool),
    /// `Some` of a number, or `None`.
    Maybe(Option<usize>),
    /// A constant.
    Named(Name),
    Parameter(&'static str),
    /// A helper for one set of bytes, called with these parameters.
    Call {
        helper: Name,
        set: SetId,
        arguments: &'static [&'static str],
    },
    /// The end of a run, from the parameters `input` and `at`.
    RunEnd(Run),
}

/// How to find the end of a run of some bytes.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Run {
    pub(crate) set: SetId,
    /// How many bytes are tested at once, if more than one.
    pub(crate) block_length: Option<usize>,
    /// Whether it takes bytes beyond ASCII only if the input is known to be valid UTF-8.
    pub(crate) needs_validity: bool,
}

impl Run {
    pub(crate) fn helper(self) -> Name {
        if self.block_length.is_some() { helper!(run_end_by_blocks) } else { helper!(run_end) }
    }
}

/// The `match` that defines a machine.
#[derive(Clone, PartialEq)]
pub(crate) struct Transitions {
    pub(crate) notation: Notation,
    /// By the states' numbers.
    pub(crate) rows: Vec<Row>,
}

#[derive(Clone, PartialEq)]
pub(crate) struct Row {
    /// The user's name for the state, or an input that leads to it.
    pub(crate) note: Option<String>,
    /// Each live target's number, with the symbols that lead there.
    pub(crate) edges: Vec<(SymbolSet, usize)>,
}

/// A scanner in which a state is a place in the program rather than a value.
#[derive(Clone, PartialEq)]
pub(crate) struct Nested {
    /// The states that have several ways in, in the order of their code.
    pub(crate) hubs: Vec<Hub>,
    /// How the symbols of wide characters are written.
    pub(crate) notation: Notation,
    /// Whether some jump goes back to an earlier hub, by way of a loop around them all.
    pub(crate) dispatches: bool,
    /// Whether a run can fail after it has accepted, so that the last acceptance must be kept.
    pub(crate) backtracks: bool,
    pub(crate) can_fail: bool,
    /// Whether a caller may want no more than the first acceptance.
    pub(crate) may_stop_early: bool,
    pub(crate) looks_ahead: bool,
    /// Whether it notes positions in registers, for capture groups.
    pub(crate) has_registers: bool,
    /// Whether it has any command for those.
    pub(crate) writes: bool,
    /// The names that its code calls.
    pub(crate) mentions: Vec<Name>,
}

#[derive(Clone, PartialEq)]
pub(crate) struct Hub {
    pub(crate) block: Block,
    /// Whether a run can start here, or be dispatched here.
    pub(crate) is_entry: bool,
    /// Whether its code jumps back to its own top.
    pub(crate) repeats: bool,
}

/// The code of one state.
#[derive(Clone, PartialEq)]
pub(crate) struct Block {
    /// The state's number.
    pub(crate) state: usize,
    pub(crate) note: Option<String>,
    /// The run on which the state loops, which is skipped before anything else.
    pub(crate) run: Option<Run>,
    /// The rule with which the state is sure to accept, if it would read on.
    pub(crate) accepts_early: Option<usize>,
    /// The neighbours before which the state accepts, as bits, if it depends on them.
    pub(crate) accepts_before: Option<u8>,
    pub(crate) on_bytes: Vec<Branch>,
    pub(crate) on_wide: Vec<Branch>,
    /// What happens on any other input, which is left unread.
    pub(crate) otherwise: Exit,
}

#[derive(Clone, PartialEq)]
pub(crate) struct Branch {
    pub(crate) on: SymbolSet,
    /// The rule to fall back to, where this leaves an accepting state for one that may fail.
    pub(crate) fallback: Option<usize>,
    /// They run before the symbol is read.
    pub(crate) writes: Vec<Command>,
    /// Whether it loops on a wide character, and takes those like it that follow at once.
    pub(crate) takes_wide_run: bool,
    pub(crate) exit: Exit,
}

#[derive(Clone, PartialEq)]
pub(crate) enum Exit {
    /// The target has no other way in, so its code stands here.
    Inline(Box<Block>),
    /// To a later hub, by its state's number.
    Forward(usize),
    /// To the top of the hub in hand.
    Repeat(usize),
    /// To an earlier hub.
    Dispatch(usize),
    /// The run ends with this rule, whose name is given.
    Accept(usize, Option<String>),
    /// The run ends with the last acceptance, if there was one.
    Fail,
}

/// Groups of tests of the bytes at fixed distances from a position. All of some group must pass.
#[derive(Clone, PartialEq)]
pub(crate) struct Probes(pub(crate) Vec<Vec<(usize, SetId)>>);
