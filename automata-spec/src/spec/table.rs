//! A state table as it was written.

use super::ast::Literal;
use crate::diagnostic::Place;
use crate::interface::code::Code;
use crate::interface::data::{Context, DataPattern, Variant};
use crate::interface::rust::Type;
use crate::interface::token::Name;

#[derive(Default)]
pub struct TableBody {
    pub starts: Vec<Name>,
    pub accepting: Vec<Name>,
    pub context: Option<Context>,
    pub input: Option<Declared>,
    pub output: Option<Declared>,
    pub rows: Vec<Row>,
    /// Whether a syntax error lost part of it, so that what seems missing may not be.
    pub is_damaged: bool,
}

#[derive(PartialEq)]
pub enum Declared {
    Type(Type),
    Variants(Vec<Variant>),
}

pub struct Row {
    /// None for the row of defaults.
    pub state: Option<String>,
    pub place: Place,
    pub output: Option<Outputs>,
    pub arms: Vec<Arm>,
}

pub struct Arm {
    pub place: Place,
    /// The name ahead of `@`.
    pub binding: Option<Code>,
    /// Whether that name stood alone, with no `@ _`.
    pub is_binding_bare: bool,
    pub trigger: Trigger,
    pub guard: Option<Code>,
    /// None for `self`. Only an NFA's arm has several.
    pub targets: Vec<Option<Name>>,
    pub output: Option<Outputs>,
    /// The block after `do`.
    pub action: Option<Code>,
}

pub enum Trigger {
    Patterns(Vec<Pattern>),
    Epsilon,
    End,
}

pub enum Pattern {
    Any,
    One(Literal),
    Range {
        first: Option<Literal>,
        last: Option<Literal>,
        is_inclusive: bool,
    },
    /// A variant's name, and a pattern for its data.
    Data(Literal, DataPattern),
}

pub struct Outputs {
    pub place: Place,
    pub values: Vec<Output>,
}

pub enum Output {
    Echo,
    /// With any arguments, in their brackets.
    Symbol(Literal, Option<Code>),
}

impl TableBody {
    pub fn arms(&self) -> impl Iterator<Item = &Arm> {
        self.rows.iter().flat_map(|row| &row.arms)
    }

    /// Where the table first has something of Rust's: a context, data, a guard or an action.
    pub fn first_rust(&self) -> Option<&Place> {
        let context = self.context.iter().map(|context| &context.name.place);
        let declared = self.input.iter().chain(&self.output).filter_map(Declared::first_data);
        let of_states = self.rows.iter().flat_map(|row| &row.output).flat_map(Outputs::arguments);
        let pieces = of_states.chain(self.arms().flat_map(Arm::code));
        context.chain(declared).chain(pieces.map(|code| &code.place)).next()
    }
}

impl Declared {
    fn first_data(&self) -> Option<&Place> {
        match self {
            Declared::Type(declared) => declared.has_parameters.then_some(&declared.place),
            Declared::Variants(variants) => {
                let with_data = variants.iter().find(|variant| variant.fields.is_some());
                with_data.map(|variant| &variant.name.place)
            }
        }
    }
}

impl Arm {
    pub fn patterns(&self) -> &[Pattern] {
        if let Trigger::Patterns(patterns) = &self.trigger { patterns } else { &[] }
    }

    /// The Rust that it runs.
    pub fn expressions(&self) -> impl Iterator<Item = &Code> {
        let arguments = self.output.iter().flat_map(Outputs::arguments);
        self.guard.iter().chain(&self.action).chain(arguments)
    }

    /// That, and the Rust in its patterns.
    fn code(&self) -> impl Iterator<Item = &Code> {
        let fields = self.patterns().iter().filter_map(|pattern| match pattern {
            Pattern::Data(_, data) => Some(&data.code),
            _ => None,
        });
        self.binding.iter().chain(fields).chain(self.expressions())
    }
}

impl Pattern {
    pub fn literals(&self) -> impl Iterator<Item = &Literal> {
        let literals = match self {
            Pattern::Any => [None, None],
            Pattern::One(literal) | Pattern::Data(literal, _) => [Some(literal), None],
            Pattern::Range { first, last, .. } => [first.as_ref(), last.as_ref()],
        };
        literals.into_iter().flatten()
    }
}

impl Outputs {
    pub fn arguments(&self) -> impl Iterator<Item = &Code> {
        self.values.iter().filter_map(|output| match output {
            Output::Symbol(_, arguments) => arguments.as_ref(),
            Output::Echo => None,
        })
    }
}

impl Output {
    pub fn literal(&self) -> Option<&Literal> {
        if let Output::Symbol(literal, _) = self { Some(literal) } else { None }
    }
}
