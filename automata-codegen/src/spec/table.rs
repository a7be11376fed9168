//! A state table as it was written.

use super::ast::Literal;
use crate::diagnostic::Place;
use crate::interface::code::Code;
use crate::interface::data::{Context, DataPattern, Variant};
use crate::interface::rust::Type;
use crate::interface::token::Name;

#[derive(Default)]
pub(crate) struct TableBody {
    pub(crate) starts: Vec<Name>,
    pub(crate) accepting: Vec<Name>,
    pub(crate) context: Option<Context>,
    pub(crate) input: Option<Declared>,
    pub(crate) output: Option<Declared>,
    pub(crate) rows: Vec<Row>,
    /// Whether a syntax error lost part of it, so that what seems missing may not be.
    pub(crate) is_damaged: bool,
}

#[derive(PartialEq)]
pub(crate) enum Declared {
    Type(Type),
    Variants(Vec<Variant>),
}

pub(crate) struct Row {
    /// None for the row of defaults.
    pub(crate) state: Option<String>,
    pub(crate) place: Place,
    pub(crate) output: Option<Outputs>,
    pub(crate) arms: Vec<Arm>,
}

pub(crate) struct Arm {
    pub(crate) place: Place,
    /// The name ahead of `@`.
    pub(crate) binding: Option<Code>,
    /// Whether that name stood alone, with no `@ _`.
    pub(crate) is_binding_bare: bool,
    pub(crate) trigger: Trigger,
    pub(crate) guard: Option<Code>,
    /// None for `self`. Only an NFA's arm has several.
    pub(crate) targets: Vec<Option<Name>>,
    pub(crate) output: Option<Outputs>,
    /// The block after `do`.
    pub(crate) action: Option<Code>,
}

pub(crate) enum Trigger {
    Patterns(Vec<Pattern>),
    Epsilon,
    End,
}

pub(crate) enum Pattern {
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

pub(crate) struct Outputs {
    pub(crate) place: Place,
    pub(crate) values: Vec<Output>,
}

pub(crate) enum Output {
    Echo,
    /// With any arguments, in their brackets.
    Symbol(Literal, Option<Code>),
}

impl TableBody {
    pub(crate) fn arms(&self) -> impl Iterator<Item = &Arm> {
        self.rows.iter().flat_map(|row| &row.arms)
    }

    /// Where the table first has something of Rust's: a context, data, a guard or an action.
    pub(crate) fn first_rust(&self) -> Option<&Place> {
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
    pub(crate) fn patterns(&self) -> &[Pattern] {
        if let Trigger::Patterns(patterns) = &self.trigger { patterns } else { &[] }
    }

    /// The Rust that it runs.
    pub(crate) fn expressions(&self) -> impl Iterator<Item = &Code> {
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
    pub(crate) fn literals(&self) -> impl Iterator<Item = &Literal> {
        let literals = match self {
            Pattern::Any => [None, None],
            Pattern::One(literal) | Pattern::Data(literal, _) => [Some(literal), None],
            Pattern::Range { first, last, .. } => [first.as_ref(), last.as_ref()],
        };
        literals.into_iter().flatten()
    }
}

impl Outputs {
    pub(crate) fn arguments(&self) -> impl Iterator<Item = &Code> {
        self.values.iter().filter_map(|output| match output {
            Output::Symbol(_, arguments) => arguments.as_ref(),
            Output::Echo => None,
        })
    }
}

impl Output {
    pub(crate) fn literal(&self) -> Option<&Literal> {
        if let Output::Symbol(literal, _) = self { Some(literal) } else { None }
    }
}
