//! The user's Rust in a table, in lists that run parallel to its rows, arms and outputs.

use std::rc::Rc;

use proc_macro2::Span;

use super::code::Code;
use super::data::{Context, DataPattern, Variant};

#[derive(Clone)]
pub(crate) struct TableCode {
    pub(crate) context: Option<Context>,
    /// By symbol, if they were declared.
    pub(crate) inputs: Vec<Variant>,
    pub(crate) outputs: Vec<Variant>,
    pub(crate) rows: Vec<RowCode>,
}

#[derive(Clone, Default)]
pub(crate) struct RowCode {
    /// For a Moore machine's output.
    pub(crate) own: EffectCode,
    pub(crate) at_end: EffectCode,
    /// Any further arms of the row were not written by the user.
    pub(crate) arms: Vec<ArmCode>,
}

/// Each alternative with a pattern for its data is an arm of its own, since it may be a guard.
#[derive(Clone)]
pub(crate) struct ArmCode {
    /// Where the alternative starts.
    pub(crate) span: Span,
    pub(crate) data: Option<DataPattern>,
    /// Whether it was written as `_`, and so takes all that earlier arms leave.
    pub(crate) is_wildcard: bool,
    /// Its place in the `_:` row, if that is where it is from.
    pub(crate) default_rank: Option<usize>,
    /// The same for all alternatives of one written arm.
    pub(crate) body: Rc<ArmBody>,
}

pub(crate) struct ArmBody {
    pub(crate) binding: Option<Code>,
    pub(crate) guard: Option<Code>,
    pub(crate) effect: EffectCode,
}

#[derive(Clone, Default)]
pub(crate) struct EffectCode {
    pub(crate) action: Option<Code>,
    pub(crate) outputs: Vec<OutputCode>,
}

#[derive(Clone)]
pub(crate) struct OutputCode {
    pub(crate) span: Span,
    pub(crate) arguments: Option<Code>,
}

impl EffectCode {
    pub(crate) fn arguments(&self) -> impl Iterator<Item = &Code> {
        self.outputs.iter().flat_map(|output| &output.arguments)
    }

    pub(crate) fn pieces(&self) -> impl Iterator<Item = &Code> {
        self.action.iter().chain(self.arguments())
    }
}
