//! Tables with data, guards and actions, beside their definitions as plain data.

/// A symbol's number and its data, which is 0 for the symbol that has none.
pub type Value = (usize, u8);

#[derive(Debug)]
pub struct Arm {
    /// Each symbol with the value that its data must have. With none, this is `_`.
    pub patterns: &'static [(usize, Option<u8>)],
    pub guard: Option<u8>,
    pub action: Option<u8>,
    /// None for `self`.
    pub to: Option<usize>,
    /// Each symbol with the call that makes its data.
    pub outputs: &'static [(usize, u8)],
}

#[derive(Debug)]
pub struct Row {
    pub outputs: &'static [(usize, u8)],
    pub at_end: &'static [(usize, u8)],
    pub arms: &'static [Arm],
}

pub struct Table {
    pub spec: &'static str,
    pub is_moore: bool,
    /// Whether an input is just its symbol's number.
    pub has_numbers: bool,
    pub rows: &'static [Row],
    pub defaults: &'static [Arm],
    pub states: usize,
    /// All the outputs, with `None` for each input that meets a gap.
    pub run: fn(&[Value], &mut Log) -> Vec<Option<Value>>,
}

#[derive(Debug, PartialEq)]
pub enum Call {
    Guard(u8, u8),
    Action(u8),
    Argument(u8),
}

/// The context. Its answers depend on all the calls so far.
#[derive(Debug, Default, PartialEq)]
pub struct Log {
    pub calls: Vec<Call>,
    pub noise: u32,
}

impl Log {
    fn note(&mut self, call: Call, number: u8) -> u8 {
        self.calls.push(call);
        self.noise =
            (self.noise ^ u32::from(number)).wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        self.noise.to_be_bytes()[0]
    }

    pub fn guard(&mut self, call: u8, data: u8) -> bool {
        self.note(Call::Guard(call, data), call + data) >= 128
    }

    pub fn action(&mut self, call: u8) {
        self.note(Call::Action(call), call);
    }

    pub fn argument(&mut self, call: u8) -> u8 {
        self.note(Call::Argument(call), call)
    }
}

/// A caller's inputs, which are not `Copy`.
pub enum Event {
    A(u8),
    B { value: u8 },
    C,
    Unnamed(String),
}

pub enum Reply {
    A(u8),
    B { value: u8 },
    C,
}

macro_rules! input {
    (u8, $value:expr) => {
        $value.0 as u8
    };
    ($input:ident, $value:expr) => {
        match $value {
            (0, data) => $input::A(data),
            (1, value) => $input::B { value },
            _ => $input::C,
        }
    };
}

macro_rules! unless_gap {
    (true, $item:expr) => {
        $item.ok()
    };
    (false, $item:expr) => {
        Some($item)
    };
}

macro_rules! run {
    ($machine:ident, $input:tt, $output:ident, $is_partial:tt) => {
        |word, log| {
            let value = |output| match output {
                $output::A(data) => (0, data),
                $output::B { value } => (1, value),
                $output::C => (2, 0),
            };
            let inputs = word.iter().map(|&value| input!($input, value));
            $machine::new()
                .transduce(log, inputs)
                .map(|item| unless_gap!($is_partial, item).map(value))
                .collect()
        }
    };
}

generated!("guarded");
