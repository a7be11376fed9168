//! The steps of a Mealy or Moore machine, as the printer needs them. `transducer` plans them for a
//! plain table, and `guarded` for one that holds Rust.

use automata_core::gather::Gather;
use automata_core::{Alphabet, Domain, Emit, SymbolSet};
use automata_engine::plan::Width;
use automata_spec::interface::generics::Generics;
use automata_spec::interface::symbols::{Shape, SymbolType};
use automata_spec::interface::table::{ArmCode, TableCode};

use super::Groups;

pub(crate) struct TransducerPlan<'a> {
    pub(crate) is_moore: bool,
    pub(crate) is_partial: bool,
    pub(crate) inputs: (&'a Domain, &'a SymbolType),
    pub(crate) outputs: (&'a Domain, &'a SymbolType),
    /// Whether any arm echoes, which makes the outputs' type the inputs'.
    pub(crate) echoes: bool,
    pub(crate) step_shape: Shape,
    pub(crate) finish_shape: Shape,
    /// Whether any method gives several outputs at once.
    pub(crate) has_sequences: bool,
    /// The most outputs of any step, state, start or end.
    pub(crate) longest: usize,
    /// By the states' numbers.
    pub(crate) rows: Vec<Row<'a>>,
    pub(crate) start: usize,
    /// Under `#[keep_states]`, the name of each state.
    pub(crate) kept: Option<&'a [String]>,
    /// Under `#[keep_states]`, those of a statechart.
    pub(crate) groups: Groups<'a>,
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
    /// The arms of the `match` in `step`, in order.
    pub(crate) cases: Vec<Case<'a>>,
    /// If states hold data, so that they are an enum and not numbers: the machine's generics.
    pub(crate) state_generics: Option<Generics>,
    pub(crate) input_generics: Generics,
    pub(crate) output_generics: Generics,
    pub(crate) opening: Opening<'a>,
    /// The inputs that some state leaves without an arm.
    pub(crate) gaps: SymbolSet,
    /// Whether some input has arms in some state, but none without a guard.
    pub(crate) can_guards_leave_gaps: bool,
    /// Whether a proof relies on our reading of the table's Rust, which rustc must then confirm.
    pub(crate) is_in_proof: bool,
    /// Whether outputs may borrow from the context, which then stays borrowed while they live.
    pub(crate) lends: bool,
    pub(crate) is_step_const: bool,
    pub(crate) output: Reading,
    pub(crate) finish: Reading,
}

/// How the machine is made.
pub(crate) enum Opening<'a> {
    /// By `new`.
    Quiet { is_const: bool },
    /// By `start`, which runs the first entries and gives their outputs.
    Entering { output: &'a [Emit], shape: Shape },
}

/// One arm of the `match` on the state and the input.
pub(crate) enum Case<'a> {
    /// The alternatives of one written arm, for all the states that leave by it in the same way.
    /// An arm that several states have thus stands once, and so does its code.
    Arm { states: Among, alternatives: Vec<Alternative<'a>> },
    /// A state with a `match` of its own on the input. Rust lets a guard change only what was bound
    /// outside its `match`, so this is for a state whose guards may change its data.
    State { state: usize, arms: Vec<Vec<Alternative<'a>>> },
}

pub(crate) enum Among {
    /// Any state that earlier arms leave.
    All,
    These(Vec<usize>),
}

impl<'a> Case<'a> {
    pub(crate) fn alternatives(&self) -> Vec<&Alternative<'a>> {
        match self {
            Case::Arm { alternatives, .. } => alternatives.iter().collect_vec(),
            Case::State { arms, .. } => arms.iter().flatten().collect_vec(),
        }
    }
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
    /// Whether its Rust uses the state's data.
    pub(crate) reads_data: bool,
    pub(crate) is_async: bool,
    pub(crate) is_const: bool,
}
