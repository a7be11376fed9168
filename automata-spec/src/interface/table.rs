//! The user's Rust in a table, in lists that run parallel to its rows, arms and outputs.

use std::cmp::Reverse;
use std::rc::Rc;

use automata_core::Emit;
use proc_macro2::Span;

use super::code::{Code, Payload};
use super::data::{Context, DataPattern, Variant};
use super::generics::Generics;

#[derive(Clone)]
pub struct TableCode {
    pub is_async: bool,
    pub generics: Generics,
    pub context: Option<Context>,
    /// The type that a failed step gives.
    pub error: Option<Code>,
    /// By symbol, if they were declared.
    pub inputs: Vec<Variant>,
    pub outputs: Vec<Variant>,
    pub rows: Vec<RowCode>,
    /// Each `enter` and `exit` as it was written.
    pub hooks: Vec<Hook>,
    /// How the machine comes to its start.
    pub opening: Passage,
}

#[derive(Clone)]
pub struct RowCode {
    /// The state's name, and its data.
    pub state: Variant,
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
    /// Where it was written, unless that is in the state's own row.
    pub origin: Option<Origin>,
    pub passage: Passage,
    /// The same for all alternatives of one written arm.
    pub body: Rc<ArmBody>,
}

/// The place of an arm that several states have. They sort in the order in which an input tries them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Origin {
    pub layer: Layer,
    /// Its position in its row.
    pub arm: usize,
    /// Its position among the alternatives of all arms in that row.
    pub alternative: usize,
}

/// A row, as one of those that a state takes its arms from.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Layer {
    pub level: Level,
    /// A state's own row, or a group's `_:` row, comes before the rows that it shares.
    pub is_shared: bool,
    /// Its position in the table.
    pub row: usize,
}

/// Whom a row speaks of: the state itself, or something around it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    State,
    /// With the group's depth.
    Group(Reverse<usize>),
    Table,
}

/// What a statechart does on its way from one state to another.
#[derive(Clone, Default)]
pub struct Passage {
    /// For the target's data, in their parentheses.
    pub arguments: Option<Code>,
    /// From the inside out.
    pub exits: Vec<HookId>,
    /// From the outside in.
    pub entries: Vec<HookId>,
}

/// A position in [`TableCode::hooks`].
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct HookId(pub usize);

/// An `enter` or an `exit`.
#[derive(Clone)]
pub struct Hook {
    pub moment: Moment,
    /// The name of its state or group.
    pub owner: String,
    /// The part of the state's data that it uses.
    pub data: Vec<(Code, Payload)>,
    pub output: Vec<Emit>,
    pub effect: EffectCode,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Moment {
    Enter,
    Exit,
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

impl TableCode {
    pub fn hook(&self, id: HookId) -> &Hook {
        &self.hooks[id.0]
    }

    /// Whether an exit on the way needs this value of the state that is left.
    pub fn do_exits_use(&self, passage: &Passage, name: &str) -> bool {
        passage.exits.iter().flat_map(|&id| &self.hook(id).data).any(|(used, _)| used.text == name)
    }

    /// Whether any state holds data.
    pub fn has_state_data(&self) -> bool {
        self.rows.iter().any(|row| row.state.fields.is_some())
    }
}

impl ArmCode {
    /// The Rust that it runs, in the order in which it does.
    pub fn pieces(&self) -> impl Iterator<Item = &Code> {
        let ArmBody { guard, effect, .. } = &*self.body;
        guard.iter().chain(&effect.action).chain(&self.passage.arguments).chain(effect.arguments())
    }

    /// Whether its Rust uses a value of the state, which a variable of its own would hide.
    pub fn reads_data(&self, name: &str) -> bool {
        !self.binds(name) && self.pieces().any(|piece| piece.reads(name))
    }

    /// Whether its pattern makes a variable of this name.
    pub fn binds(&self, name: &str) -> bool {
        self.body.binding.as_ref().is_some_and(|binding| binding.text == name)
            || self.data.iter().flat_map(DataPattern::variables).any(|variable| variable == name)
    }
}

impl Passage {
    pub fn hooks(&self) -> impl Iterator<Item = HookId> {
        self.exits.iter().chain(&self.entries).copied()
    }

    /// Whether it does no more than set the state.
    pub fn is_empty(&self) -> bool {
        self.arguments.is_none() && self.hooks().next().is_none()
    }
}

impl Moment {
    pub fn keyword(self) -> &'static str {
        match self {
            Moment::Enter => "enter",
            Moment::Exit => "exit",
        }
    }
}

impl EffectCode {
    pub fn arguments(&self) -> impl Iterator<Item = &Code> {
        self.outputs.iter().flat_map(|output| &output.arguments)
    }

    pub fn pieces(&self) -> impl Iterator<Item = &Code> {
        self.action.iter().chain(self.arguments())
    }
}
