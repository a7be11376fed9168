//! A statechart as plain data, with its hierarchy.

/// The names of the inputs and of the outputs. `A` has a number, unless the chart has no Rust.
pub const SYMBOLS: [&str; 3] = ["A", "B", "C"];
/// The names of a state's data. It has none, the first, or both.
pub const FIELDS: [&str; 2] = ["x", "y"];

#[derive(Default)]
pub struct Chart {
    pub is_moore: bool,
    pub is_async: bool,
    pub is_partial: bool,
    pub has_rust: bool,
    pub has_errors: bool,
    pub keeps_states: bool,
    /// The first is the table itself, and each comes before those inside it.
    pub nodes: Vec<Node>,
    pub shared: Vec<SharedRow>,
}

/// A state, or a group.
#[derive(Default)]
pub struct Node {
    pub parent: Option<usize>,
    /// Only a group has one.
    pub start: Option<Target>,
    pub field_count: usize,
    pub enter: Option<Effect>,
    pub exit: Option<Effect>,
    /// A Moore state's.
    pub outputs: Vec<Output>,
    /// A state's own row, or a group's `_:` row.
    pub arms: Vec<Arm>,
}

pub struct SharedRow {
    pub nodes: Vec<usize>,
    pub arms: Vec<Arm>,
}

pub struct Arm {
    /// None for `_`.
    pub symbol: Option<usize>,
    /// The variable for the number in an `A`. It hides the state's data, if it is `x`.
    pub binds: Option<&'static str>,
    pub guard: Option<Call>,
    /// None for `self`.
    pub target: Option<Target>,
    pub effect: Effect,
}

pub struct Target {
    pub node: usize,
    /// If there are none, a group's start has them.
    pub arguments: Vec<Call>,
}

#[derive(Default)]
pub struct Effect {
    pub action: Option<Call>,
    pub outputs: Vec<Output>,
}

pub struct Output {
    pub symbol: usize,
    pub argument: Option<Call>,
}

/// A call on the context, which logs it and gives a number.
#[derive(Clone, Copy)]
pub struct Call {
    pub number: u8,
    pub operand: Operand,
    pub manner: Manner,
}

#[derive(Clone, Copy)]
pub enum Operand {
    Zero,
    /// The variable that the arm binds.
    Input(&'static str),
    Field(usize),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Manner {
    Plain,
    /// It takes a field by `&mut`, and stores its answer there.
    Changes,
    /// It can fail, by `?`.
    Tries,
    /// It can fail, by `return`.
    Returns,
    Waits,
}

impl Chart {
    pub fn is_group(&self, node: usize) -> bool {
        self.nodes.iter().any(|inner| inner.parent == Some(node))
    }

    /// A node and then those around it, the table last.
    pub fn outwards(&self, node: usize) -> Vec<usize> {
        std::iter::successors(Some(node), |&node| self.nodes[node].parent).collect()
    }

    pub fn name(&self, node: usize) -> String {
        format!("{}{node}", if self.is_group(node) { "G" } else { "S" })
    }
}
