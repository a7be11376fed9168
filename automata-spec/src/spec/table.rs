//! A state table as it was written.

use super::ast::Literal;
use crate::diagnostic::Place;
use crate::interface::code::Code;
use crate::interface::data::{Context, DataPattern, Variant};
use crate::interface::generics::Generics;
use crate::interface::rust::Type;
use crate::interface::table::Moment;
use crate::interface::token::Name;

#[derive(Default)]
pub struct TableBody {
    /// Where `async` stands, if it does.
    pub asyncness: Option<Place>,
    pub generics: Generics,
    pub starts: Vec<Target>,
    /// Each with the group that its statement stands in.
    pub accepting: Vec<(Name, Option<GroupId>)>,
    pub context: Option<Context>,
    /// The type after `error`.
    pub error: Option<Code>,
    pub input: Option<Declared>,
    pub output: Option<Declared>,
    /// An outer one comes before those inside it.
    pub groups: Vec<Group>,
    /// Those of all groups, in the order written.
    pub rows: Vec<Row>,
    /// Whether a syntax error lost part of it, so that what seems missing may not be.
    pub is_damaged: bool,
}

#[derive(PartialEq)]
pub enum Declared {
    Type(Type),
    Variants(Vec<Variant>),
}

/// A position in [`TableBody::groups`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct GroupId(pub usize);

/// `Name { start First; rows }`
pub struct Group {
    pub name: Name,
    pub parent: Option<GroupId>,
    pub start: Option<Target>,
}

pub struct Row {
    pub subject: Subject,
    /// The innermost group that it stands in.
    pub group: Option<GroupId>,
    pub place: Place,
    pub output: Option<Outputs>,
    pub arms: Vec<Arm>,
}

/// Whose arms a row holds.
pub enum Subject {
    /// `A: …` is one state's own row, and `A | B: …` a shared one.
    Named(Vec<Variant>),
    /// `_: …` is for all the states in its group.
    Defaults,
    /// `enter …;` and `exit …;` are the group's own.
    Group,
}

/// A state or a group to go to.
pub struct Target {
    pub name: Name,
    /// For the state's data, in their parentheses.
    pub arguments: Option<Code>,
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
    pub targets: Vec<Option<Target>>,
    pub output: Option<Outputs>,
    /// The block after `do`.
    pub action: Option<Code>,
}

pub enum Trigger {
    Patterns(Vec<Pattern>),
    Epsilon,
    End,
    /// `enter` or `exit`.
    Hook(Moment),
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
        let parameters = self.generics.parameters.iter().map(|parameter| &parameter.name);
        let context = self.context.iter().map(|context| &context.name);
        let of_head = parameters.chain(context).chain(&self.error).map(|code| &code.place);
        let declared = self.input.iter().chain(&self.output).filter_map(Declared::first_data);
        let with_data = self.heads().filter(|head| head.fields.is_some());
        let of_states = self.rows.iter().flat_map(|row| &row.output).flat_map(Outputs::arguments);
        let of_starts = self.all_starts().flat_map(|start| &start.arguments);
        let pieces = of_states.chain(self.arms().flat_map(Arm::code)).chain(of_starts);
        let mut places = (self.asyncness.iter().chain(of_head).chain(declared))
            .chain(with_data.map(|head| &head.name.place))
            .chain(pieces.map(|code| &code.place));
        places.next()
    }

    /// Whether it has more than a flat table of symbols and Rust could say.
    pub fn is_statechart(&self) -> bool {
        self.asyncness.is_some()
            || self.error.is_some()
            || !self.generics.parameters.is_empty()
            || !self.groups.is_empty()
            || self.rows.iter().any(|row| row.heads().len() > 1)
            || self.heads().any(|head| head.fields.is_some())
            || self.arms().any(|arm| arm.moment().is_some())
    }

    /// The table's own, and those of its groups.
    pub fn all_starts(&self) -> impl Iterator<Item = &Target> {
        self.starts.iter().chain(self.groups.iter().flat_map(|group| &group.start))
    }

    /// A group, and then each one around it.
    pub fn outwards(&self, innermost: Option<GroupId>) -> impl Iterator<Item = GroupId> {
        std::iter::successors(innermost, |group| self.groups[group.0].parent)
    }

    fn heads(&self) -> impl Iterator<Item = &Variant> {
        self.rows.iter().flat_map(Row::heads)
    }
}

impl Row {
    /// The names ahead of its colon.
    pub fn heads(&self) -> &[Variant] {
        if let Subject::Named(heads) = &self.subject { heads } else { &[] }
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

    /// When it runs, if it is an `enter` or an `exit`.
    pub fn moment(&self) -> Option<Moment> {
        if let Trigger::Hook(moment) = self.trigger { Some(moment) } else { None }
    }

    /// The Rust that it runs.
    pub fn expressions(&self) -> impl Iterator<Item = &Code> {
        let of_targets = self.targets.iter().flatten().flat_map(|target| &target.arguments);
        let of_outputs = self.output.iter().flat_map(Outputs::arguments);
        self.guard.iter().chain(&self.action).chain(of_targets).chain(of_outputs)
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
