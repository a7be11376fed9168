//! Transducers in a row, each feeding the next. A lone one is a row of one, and `identity` a row of none.
//!
//! The parts are kept as they are, because rules over text have two machines. Claims are about the one
//! that reads characters. The code runs the one that reads bytes, which also copies invalid UTF-8.

use std::rc::Rc;

use automata_core::sequential::{Difference, Rules, Sequential};
use automata_core::{Budget, Domain, Error, TableKind};

use super::TransducerBody;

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

/// A difference between two pipelines, with the kinds of their outputs.
pub type Compared = Option<(Difference, [Domain; 2])>;

impl Stage {
    /// What it reads and what it emits. Rules over text can take bytes too, and so have none.
    pub(crate) fn domains(&self) -> Option<[&Domain; 2]> {
        match self {
            Stage::Rules(rules) if rules.over_text.is_some() => None,
            Stage::Rules(_) => Some([&Domain::Bytes; 2]),
            Stage::Table(body) => Some([body.inputs(), body.outputs()]),
        }
    }

    /// Its machine, where the symbols that reach it are `arriving`.
    fn build(&self, arriving: &Domain, budget: Budget) -> Result<Sequential, Error> {
        match self {
            Stage::Rules(rules) => {
                let over_text = rules.over_text.as_ref().filter(|_| !arriving.is_bytes());
                over_text.unwrap_or(&rules.over_bytes).to_sequential(budget)
            }
            Stage::Table(body) => Sequential::of_table(&body.to_table(), budget),
        }
    }
}

impl Pipeline {
    /// The row of one table.
    pub fn of_table(name: String, body: TransducerBody) -> Pipeline {
        Pipeline { parts: vec![Part { name, stage: Stage::Table(Rc::new(body)) }] }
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
        self.parts.iter().filter_map(|part| {
            if let Stage::Table(body) = &part.stage { Some(&**body) } else { None }
        })
    }

    pub(crate) fn has_moore_part(&self) -> bool {
        self.tables().any(|body| body.kind() == TableKind::Moore)
    }

    pub(crate) fn has_rules(&self) -> bool {
        self.tables().count() < self.parts.len()
    }

    /// One machine for all the parts.
    pub fn build(&self, level: Level, budget: Budget) -> Result<Sequential, Error> {
        let inputs = if level == Level::Bytes && self.inputs() == Domain::Text {
            Domain::Bytes
        } else {
            self.inputs()
        };
        // Tables alone keep the moments of their outputs, since a caller sees each step.
        let may_emit_early = self.has_rules();
        let mut whole: Option<Sequential> = None;
        for part in &self.parts {
            let arriving = whole.as_ref().map_or(&inputs, |earlier| &earlier.outputs);
            let mut machine = part.stage.build(arriving, budget)?.with_u8_as_bytes();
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
        whole.map_or_else(|| Sequential::identity(&inputs, budget), Ok)
    }

    /// A shortest input on which the two differ.
    pub fn difference(&self, other: &Pipeline, budget: Budget) -> Result<Compared, Error> {
        let pipelines = [self, other];
        let has_bytes = pipelines.iter().any(|one| one.inputs() == Domain::Bytes);
        let has_rules = pipelines.iter().any(|one| one.has_rules());
        let level = if has_bytes && has_rules { Level::Bytes } else { Level::Own };
        let build = |own: &Pipeline, theirs: &Pipeline| {
            let mut machine = match (own.lone_table(), theirs.lone_table()) {
                // Outputs are compared by name, and the name of a `u8` is its number.
                (Some(body), Some(rival)) if body.inputs() == rival.inputs() => {
                    Sequential::of_table(&body.to_table(), budget)?
                }
                _ if own.parts.is_empty() => Sequential::identity(&theirs.inputs(), budget)?,
                _ => own.build(level, budget)?,
            };
            if own.lone_table().is_some() && !theirs.has_moore_part() {
                machine.first.clear();
            }
            Ok::<_, Error>(machine)
        };
        let (left, right) = (build(self, other)?, build(other, self)?);
        Ok(left.difference(&right, budget)?.map(|found| (found, [left.outputs, right.outputs])))
    }

    fn lone_table(&self) -> Option<&TransducerBody> {
        self.tables().next().filter(|_| self.parts.len() == 1)
    }
}
