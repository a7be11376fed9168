//! The steps of a Mealy or Moore machine, as the printer needs them. `transducer` plans them for a
//! plain table, and `guarded` for one that holds Rust.

use automata_core::{Alphabet, Domain, Emit, SymbolSet};
use automata_engine::plan::Width;
use automata_spec::interface::symbols::{Shape, SymbolType};
use automata_spec::interface::table::{ArmCode, TableCode};

pub(crate) struct TransducerPlan<'a> {
    pub(crate) is_moore: bool,
    pub(crate) is_partial: bool,
    pub(crate) inputs: (&'a Domain, &'a SymbolType),
    pub(crate) outputs: (&'a Domain, &'a SymbolType),
    /// Whether any arm echoes, which makes the outputs' type the inputs'.
    pub(crate) echoes: bool,
    pub(crate) step_shape: Shape,
    pub(crate) finish_shape: Shape,
    /// The most outputs of any step, state or end.
    pub(crate) longest: usize,
    /// By the states' numbers.
    pub(crate) rows: Vec<Row<'a>>,
    pub(crate) start: usize,
    /// Under `#[keep_states]`, the name of each state.
    pub(crate) kept: Option<&'a [String]>,
    /// Present if `step` looks its answer up, and is no `match`.
    pub(crate) lookup: Option<Lookup<'a>>,
    /// Present if the machine is from bytes to bytes.
    pub(crate) buffers: Option<Buffers>,
    /// The type of the machine's one field.
    pub(crate) field: Width,
    /// Present if the table holds Rust.
    pub(crate) guarded: Option<GuardedPlan<'a>>,
}

pub(crate) struct Row<'a> {
    pub(crate) note: Option<String>,
    /// By lowest symbol, or in a table that holds Rust, in the order in which they are tried.
    pub(crate) arms: Vec<Arm<'a>>,
    /// A Moore state's own.
    pub(crate) output: &'a [Emit],
    pub(crate) at_end: &'a [Emit],
}

impl<'a> Row<'a> {
    /// The outputs of each arm, of the state, and of the end.
    pub(crate) fn emissions(&self) -> impl Iterator<Item = &'a [Emit]> {
        self.arms.iter().map(|arm| arm.output).chain([self.output, self.at_end])
    }
}

pub(crate) struct Arm<'a> {
    pub(crate) on: SymbolSet,
    pub(crate) to: usize,
    pub(crate) output: &'a [Emit],
}

pub(crate) struct Lookup<'a> {
    pub(crate) classes: &'a Alphabet,
    /// The distinct outputs, by the numbers that the table gives them. The next number is a gap.
    pub(crate) actions: Vec<&'a [Emit]>,
    /// Whether a caller's variants that the table does not name have an answer.
    pub(crate) takes_others: bool,
}

pub(crate) struct Buffers {
    /// Where a full buffer can cut a step short: how many low bits of the field hold the state.
    /// The bits above count the outputs already written.
    pub(crate) state_bits: Option<u32>,
    pub(crate) has_echo_runs: bool,
}

pub(crate) struct GuardedPlan<'a> {
    pub(crate) code: &'a TableCode,
    /// For each state, its own arms.
    pub(crate) own_arms: Vec<Vec<Alternative<'a>>>,
    /// Those of the `_:` row, which stand once after all the others, so that their code does too.
    pub(crate) default_arms: Vec<Alternative<'a>>,
    /// The inputs that some state leaves without an arm.
    pub(crate) gaps: SymbolSet,
    /// Whether some input has arms in some state, but none without a guard.
    pub(crate) can_guards_leave_gaps: bool,
    /// Whether a proof relies on our reading of the table's Rust, which rustc must then confirm.
    pub(crate) is_in_proof: bool,
    pub(crate) inputs_borrow: bool,
    pub(crate) outputs_borrow: bool,
    /// Whether outputs may borrow from the context, which then stays borrowed while they live.
    pub(crate) lends: bool,
    pub(crate) is_step_const: bool,
    pub(crate) output: Reading,
    pub(crate) finish: Reading,
}

/// An arm, or one part of an arm's pattern.
pub(crate) struct Alternative<'a> {
    pub(crate) on: SymbolSet,
    /// None if the state stays as it is.
    pub(crate) to: Option<usize>,
    pub(crate) output: &'a [Emit],
    /// None for the arm that a Moore machine gets for the characters that no row names.
    pub(crate) code: Option<&'a ArmCode>,
}

/// A method that takes no input.
pub(crate) struct Reading {
    pub(crate) takes_context: bool,
    pub(crate) is_const: bool,
}
