//! The user's Rust in a table, in lists that run parallel to its rows, arms and outputs.

use std::rc::Rc;

use proc_macro2::Span;

use super::code::Code;
use super::data::{Context, DataPattern, Variant};

#[derive(Clone)]
pub struct TableCode {
    pub context: Option<Context>,
    /// By symbol, if they were declared.
    pub inputs: Vec<Variant>,
    pub outputs: Vec<Variant>,
    pub rows: Vec<RowCode>,
}

#[derive(Clone, Default)]
pub struct RowCode {
    /// For a Moore machine's output.
    pub own: EffectCode,
    pub at_end: EffectCode,
    /// Any further arms of the row were not written by the user.
    pub arms: Vec<ArmCode>,
}

/// Each alternative with a pattern for its data is an arm of its own, since it may be a guard.
#[derive(Clone)]
pub struct ArmCode {
    /// Where the alternative starts.
    pub span: Span,
    pub data: Option<DataPattern>,
    /// Whether it was written as `_`, and so takes all that earlier arms leave.
    pub is_wildcard: bool,
    /// Its place in the `_:` row, if that is where it is from.
    pub default_rank: Option<usize>,
    /// The same for all alternatives of one written arm.
    pub body: Rc<ArmBody>,
}

pub struct ArmBody {
    pub binding: Option<Code>,
    pub guard: Option<Code>,
    pub effect: EffectCode,
}

#[derive(Clone, Default)]
pub struct EffectCode {
    pub action: Option<Code>,
    pub outputs: Vec<OutputCode>,
}

#[derive(Clone)]
pub struct OutputCode {
    pub span: Span,
    pub arguments: Option<Code>,
}

impl EffectCode {
    pub fn arguments(&self) -> impl Iterator<Item = &Code> {
        self.outputs.iter().flat_map(|output| &output.arguments)
    }

    pub fn pieces(&self) -> impl Iterator<Item = &Code> {
        self.action.iter().chain(self.arguments())
    }
}
