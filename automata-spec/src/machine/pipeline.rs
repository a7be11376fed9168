//! Transducers in a row, each feeding the next. A lone one is a row of one, and `identity` a row of none.
//!
//! The parts are kept as they are, because rules over text have two machines. Claims are about the one
//! that reads characters. The code runs the one that reads bytes, which also copies invalid UTF-8.

use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use automata_core::sequential::{Rules, Sequential};
use automata_core::{Budget, Domain, Emit, Error, SymbolSet, TableKind};

use super::variants::{Port, Variants};
use super::{Guarded, Logic, TransducerBody};
use crate::interface::symbols::OTHER_VARIANTS;

/// The parts, in order.
#[derive(Clone, Default)]
pub struct Pipeline {
    pub(crate) parts: Vec<Part>,
}

#[derive(Clone)]
pub(crate) struct Part {
    /// As it was written, for messages.
    pub(crate) name: String,
    pub(crate) stage: Stage,
    /// Whether it is a machine of the spec, whose code rustc will check, and not just an expression.
    pub(crate) is_generated: bool,
}

#[derive(Clone)]
pub(crate) enum Stage {
    Rules(Rc<RuleSet>),
    Table(Rc<TransducerBody>),
}

pub(crate) struct RuleSet {
    /// Unless some pattern or replacement is one of bytes.
    pub(crate) over_text: Option<Rules>,
    pub(crate) over_bytes: Rules,
}

/// How text is read.
#[derive(Clone, Copy, PartialEq)]
pub enum Level {
    /// As characters, unless a neighbour needs bytes.
    Own,
    /// As bytes, by rules and tables alike.
    Bytes,
}

/// An end of a part, or of a whole row.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum End {
    Input,
    Output,
}

impl Stage {
    /// What it reads and what it emits. Rules over text can take bytes too, and so have none.
    pub(crate) fn domains(&self) -> Option<[&Domain; 2]> {
        match self {
            Stage::Rules(rules) if rules.over_text.is_some() => None,
            Stage::Rules(_) => Some([&Domain::Bytes; 2]),
            Stage::Table(body) => Some([body.inputs(), body.outputs()]),
        }
    }

    pub(crate) fn table(&self) -> Option<&TransducerBody> {
        if let Stage::Table(body) = self { Some(body) } else { None }
    }

    /// Whether the two are one machine, and not merely alike.
    fn is(&self, other: &Stage) -> bool {
        match (self, other) {
            (Stage::Rules(ours), Stage::Rules(theirs)) => Rc::ptr_eq(ours, theirs),
            (Stage::Table(ours), Stage::Table(theirs)) => match (&ours.logic, &theirs.logic) {
                (Logic::Plain(ours), Logic::Plain(theirs)) => Rc::ptr_eq(ours, theirs),
                (Logic::Guarded(ours), Logic::Guarded(theirs)) => Rc::ptr_eq(ours, theirs),
                _ => false,
            },
            _ => false,
        }
    }

    /// Its machine, where the symbols that reach it are `arriving`.
    fn build(
        &self,
        arriving: &Domain,
        variants: &Variants,
        budget: Budget,
    ) -> Result<Sequential, Error> {
        match self {
            Stage::Rules(rules) => {
                let over_text = rules.over_text.as_ref().filter(|_| !arriving.is_bytes());
                over_text.unwrap_or(&rules.over_bytes).to_sequential(budget)
            }
            Stage::Table(body) => {
                let table = variants.widened(body.to_table(), &body.port(End::Input));
                Sequential::of_table(&table, budget)
            }
        }
    }
}

impl TransducerBody {
    pub(crate) fn port(&self, end: End) -> Port {
        match end {
            End::Input => Port::new(self.inputs(), &self.input),
            End::Output => Port::new(self.outputs(), &self.output),
        }
    }

    /// All that some arm reads, or all that some arm or state emits.
    pub(crate) fn symbols_at(&self, end: End) -> SymbolSet {
        let table = self.to_table();
        if end == End::Input {
            return table.symbols();
        }
        let arms = || table.rows.iter().flat_map(|row| &row.arms);
        let of_states = table.rows.iter().flat_map(|row| [&row.output, &row.at_end]);
        let emits = arms().map(|arm| &arm.output).chain(of_states).flatten().chain(&table.opening);
        let fixed: SymbolSet = emits
            .filter_map(|emit| if let Emit::Symbol(symbol) = emit { Some(*symbol) } else { None })
            .collect();
        let echoed = arms().filter(|arm| arm.output.contains(&Emit::Echo)).flat_map(|arm| &arm.on);
        SymbolSet::union_of(echoed.chain([&fixed]))
    }

    /// Whether some arm takes the variants of the user's type that the table does not name.
    pub(super) fn takes_others(&self) -> bool {
        let others = self.input.callers_type().and(self.inputs().symbol(OTHER_VARIANTS));
        others.is_some_and(|others| self.symbols_at(End::Input).contains(others))
    }

    /// Whether its generated `match` lacks a `_`, and so compiles only if it names every variant.
    fn names_every_variant(&self) -> bool {
        let Some(others) = self.inputs().symbol(OTHER_VARIANTS) else { return false };
        !self.is_partial && self.to_table().rows.iter().any(|row| !row.symbols().contains(others))
    }
}

impl Pipeline {
    /// The row of one generated table.
    pub fn of_table(name: String, body: TransducerBody) -> Pipeline {
        let stage = Stage::Table(Rc::new(body));
        Pipeline { parts: vec![Part { name, stage, is_generated: true }] }
    }

    /// What it reads.
    pub fn inputs(&self) -> Domain {
        match self.parts.iter().find_map(|part| part.stage.domains()) {
            Some([inputs, _]) if inputs.is_bytes() => Domain::Bytes,
            Some([inputs, _]) => inputs.clone(),
            None => Domain::Text,
        }
    }

    /// Whether every part reads and emits text.
    pub fn is_text(&self) -> bool {
        self.parts
            .iter()
            .filter_map(|part| part.stage.domains())
            .flatten()
            .all(|domain| *domain == Domain::Text)
    }

    pub(crate) fn tables(&self) -> impl Iterator<Item = &TransducerBody> {
        self.parts.iter().filter_map(|part| part.stage.table())
    }

    /// The tables that hold Rust.
    pub(crate) fn controllers(&self) -> impl Iterator<Item = &Rc<Guarded>> {
        self.tables().filter_map(|body| match &body.logic {
            Logic::Guarded(guarded) => Some(guarded),
            Logic::Plain(_) => None,
        })
    }

    /// The text of each guard, with repeats.
    pub(crate) fn guards(&self) -> impl Iterator<Item = &Arc<str>> {
        self.controllers().flat_map(|guarded| guarded.guards())
    }

    pub(crate) fn has_moore_part(&self) -> bool {
        self.tables().any(|body| body.kind() == TableKind::Moore)
    }

    /// Whether some part emits before it has any input.
    pub(crate) fn has_first_output(&self) -> bool {
        self.has_moore_part() || self.controllers().any(|guarded| !guarded.table.opening.is_empty())
    }

    pub(crate) fn has_rules(&self) -> bool {
        self.tables().count() < self.parts.len()
    }

    /// The table at one end of the row, if there is one.
    pub(crate) fn table_at(&self, end: End) -> Option<&TransducerBody> {
        let part = if end == End::Input { self.parts.first() } else { self.parts.last() };
        part?.stage.table()
    }

    /// One end of the machine that [`build`](Pipeline::build) gives.
    pub(crate) fn port(&self, end: End, level: Level) -> Port {
        let domain = match end {
            End::Input => self.inputs(),
            End::Output => {
                let last = self.parts.iter().rev().find_map(|part| part.stage.domains());
                last.map_or(Domain::Text, |[_, outputs]| outputs.clone())
            }
        };
        let is_bytes = domain.is_bytes() || (level == Level::Bytes && domain == Domain::Text);
        let callers_type = self.table_at(end).and_then(|body| body.port(end).callers_type);
        Port { domain: if is_bytes { Domain::Bytes } else { domain }, callers_type }
    }

    /// How many parts it has in common with `other`, from the front.
    pub(crate) fn shared_parts(&self, other: &Pipeline) -> usize {
        let pairs = self.parts.iter().zip(&other.parts);
        pairs.take_while(|(ours, theirs)| ours.stage.is(&theirs.stage)).count()
    }

    /// The number of parts up to the last that has a guard, or of all if none has.
    pub(crate) fn through_last_guard(&self) -> usize {
        let has_guards = |part: &Part| match part.stage.table().map(|body| &body.logic) {
            Some(Logic::Guarded(guarded)) => guarded.guards().next().is_some(),
            _ => false,
        };
        self.parts.iter().rposition(has_guards).map_or(self.parts.len(), |last| last + 1)
    }

    /// Pools the names that pass from each part to the next.
    fn join_parts(&self, variants: &mut Variants) {
        for pair in self.parts.windows(2) {
            if let (Some(from), Some(to)) = (pair[0].stage.table(), pair[1].stage.table()) {
                variants.meet(&[from.port(End::Output), to.port(End::Input)]);
            }
        }
    }

    /// Adds all that its tables tell of the user's types.
    pub(crate) fn declare_variants(&self, variants: &mut Variants) {
        self.join_parts(variants);
        for part in &self.parts {
            let Some(body) = part.stage.table() else { continue };
            variants.meet(&[body.port(End::Input)]);
            variants.meet(&[body.port(End::Output)]);
            let Some(rust_type) = body.input.callers_type() else { continue };
            if part.is_generated && body.names_every_variant() {
                variants.exhaust(rust_type);
            }
        }
    }

    /// Gives each type that is echoed a second variant that no table names, as a proof needs.
    pub(crate) fn declare_echoes(&self, variants: &mut Variants) {
        let echoing = self.tables().filter(|body| body.inputs() == body.outputs());
        for rust_type in echoing.filter_map(|body| body.input.callers_type()) {
            variants.tell_others_apart(rust_type);
        }
    }

    /// One machine for all the parts.
    pub fn build(&self, level: Level, budget: Budget) -> Result<Sequential, Error> {
        let mut variants = Variants::default();
        self.join_parts(&mut variants);
        self.build_among(&variants, level, budget)
    }

    /// The same, over the names of a whole claim.
    pub(crate) fn build_among(
        &self,
        variants: &Variants,
        level: Level,
        budget: Budget,
    ) -> Result<Sequential, Error> {
        let inputs = self.port(End::Input, level).domain;
        self.build_parts(0..self.parts.len(), &inputs, variants, level, budget)
    }

    /// One machine for some of the parts, where the symbols that reach the first are `inputs`.
    pub(crate) fn build_parts(
        &self,
        numbers: Range<usize>,
        inputs: &Domain,
        variants: &Variants,
        level: Level,
        budget: Budget,
    ) -> Result<Sequential, Error> {
        // Tables alone keep the moments of their outputs, since a caller sees each step.
        let mut may_emit_early = false;
        let mut whole: Option<Sequential> = None;
        for number in numbers {
            let stage = &self.parts[number].stage;
            may_emit_early |= stage.table().is_none();
            let arriving = whole.as_ref().map_or(inputs, |earlier| &earlier.outputs);
            let mut machine =
                stage.build(arriving, variants, budget)?.numbered(number).with_u8_as_bytes();
            let sides = [machine.inputs(), &machine.outputs];
            if level == Level::Bytes
                && sides.iter().all(|side| side.is_string())
                && sides.contains(&&Domain::Text)
            {
                machine = machine.to_utf8(budget)?;
            }
            whole = Some(match whole {
                Some(earlier) if may_emit_early => earlier.then(&machine, budget)?.normalized(),
                Some(earlier) => earlier.then(&machine, budget)?,
                None => machine,
            });
        }
        whole.map_or_else(|| Sequential::identity(inputs, budget), Ok)
    }
}
