//! `image` and `preimage`: the languages of a transducer's outputs and inputs.

use std::rc::Rc;

use automata_core::sequential::{Sequential, Trace};
use automata_core::{Budget, Dfa, Domain, Error, Symbol, SymbolSet};

use super::attributes::Settings;
use super::compose::with_advice;
use super::evaluator::{Evaluator, Within};
use super::language::Language;
use super::monitor::admit;
use crate::diagnostic::Place;
use crate::machine::{Level, OTHER_VARIANTS, Part, Pipeline, Source, Stage, SymbolType};
use crate::report::Failure;
use crate::spec::ast::Expression;

/// The machine behind an `image`, cut down to the inputs that were asked for.
pub(super) struct Image {
    pub(super) name: String,
    pub(super) machine: Sequential,
}

/// Which inputs a preimage has, where guards decide the output. A claim must hold of both.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Guards {
    /// No preimage of a machine with guards has come up.
    Unmet,
    /// Those whose output can be in the language.
    Some,
    /// Those whose output is, however the guards go.
    All,
}

impl Evaluator<'_> {
    pub(super) fn image(
        &mut self,
        transducer: &Expression,
        inputs: Option<&Expression>,
        budget: Budget,
    ) -> Result<Language, Failure> {
        let (pipeline, inputs) = self.operands(transducer, inputs, budget)?;
        let place = transducer.place();
        let level = level_for(&pipeline, inputs.as_deref());
        let mut machine = self.build(&pipeline, place, || pipeline.build(level, budget))?;
        if let Some(inputs) = inputs {
            machine = self.build(&pipeline, place, || {
                Sequential::filter(&admit(&inputs, machine.inputs(), budget)?, budget)?
                    .then(&machine, budget)
            })?;
        }
        let dfa = self.build(&pipeline, place, || machine.image(budget))?;
        self.images.push(Image { name: transducer.to_string(), machine });
        self.language_of(dfa, pipeline.parts.last(), 1, place)
    }

    pub(super) fn preimage(
        &mut self,
        transducer: &Expression,
        outputs: &Expression,
        budget: Budget,
    ) -> Result<Language, Failure> {
        let (pipeline, outputs) = self.operands(transducer, Some(outputs), budget)?;
        let (outputs, place) = (outputs.ok_or(Failure::Reported)?, transducer.place());
        let machine = self.build(&pipeline, place, || {
            pipeline.build(level_for(&pipeline, Some(&outputs)), budget)
        })?;
        let wanted = self.build(&pipeline, place, || admit(&outputs, &machine.outputs, budget))?;
        let mut dfa = self.build(&pipeline, place, || machine.preimage(&wanted, budget))?;
        if machine.has_guards() && self.guards == Guards::All {
            dfa = self.build(&pipeline, place, || {
                let unwanted = wanted.complement(&wanted.domain().all(), budget)?;
                dfa.difference(&machine.preimage(&unwanted, budget)?, budget)
            })?;
        } else if machine.has_guards() {
            self.guards = Guards::Some;
        }
        self.language_of(dfa, pipeline.parts.first(), 0, place)
    }

    fn operands(
        &mut self,
        transducer: &Expression,
        language: Option<&Expression>,
        budget: Budget,
    ) -> Result<(Pipeline, Option<Rc<Dfa>>), Failure> {
        let settings = Settings { budget, ..Settings::default() };
        let pipeline = self.pipeline(transducer, &settings)?;
        // An image inside the language is no side of the claim.
        let (within, images) =
            (std::mem::replace(&mut self.within, Within::Other), self.images.len());
        let dfa = language.map(|expression| {
            let mut language = self.language(expression, &settings)?;
            let closed = self.dfa(&mut language, expression.place(), budget)?;
            Ok::<_, Failure>(language.open_or(closed))
        });
        self.within = within;
        self.images.truncate(images);
        Ok((pipeline, dfa.transpose()?))
    }

    fn build<T>(
        &mut self,
        pipeline: &Pipeline,
        place: &Place,
        construct: impl FnOnce() -> Result<T, Error>,
    ) -> Result<T, Failure> {
        self.report.build(place, construct).map_err(|failure| with_advice(failure, pipeline))
    }

    /// A language over one side of a part: 0 for its inputs, and 1 for its outputs.
    fn language_of(
        &mut self,
        mut dfa: Dfa,
        part: Option<&Part>,
        side: usize,
        place: &Place,
    ) -> Result<Language, Failure> {
        let mut symbol_type = match part.map(|part| &part.stage) {
            Some(Stage::Table(body)) if !body.has_rust() => {
                [&body.input, &body.output][side].clone()
            }
            _ => SymbolType::Own,
        };
        match &symbol_type {
            SymbolType::Caller(_) => {
                dfa = self.report.build(place, || {
                    dfa.widen(&Domain::names([OTHER_VARIANTS]), Budget::default())
                })?
            }
            SymbolType::Strings => symbol_type = SymbolType::Own,
            SymbolType::Own | SymbolType::Shared { .. } => {}
        }
        let own_symbols = (!dfa.domain().is_string()).then(|| dfa.domain().all());
        Ok(Language {
            source: Source::default(),
            dfa: Some(Rc::new(dfa)),
            own_symbols,
            symbol_type,
            has_assertions: false,
            has_image: true,
            open: None,
        })
    }
}

/// Rules over text are read as bytes if the language is one of bytes.
fn level_for(pipeline: &Pipeline, language: Option<&Dfa>) -> Level {
    let is_string = pipeline.has_rules() || pipeline.parts.is_empty();
    if is_string && language.is_some_and(|dfa| dfa.domain().is_bytes()) {
        Level::Bytes
    } else {
        Level::Own
    }
}

impl Image {
    /// A shortest input whose output is one of `outputs`, or failing that, one whose output is `example`.
    pub(super) fn trace_into(
        &self,
        outputs: &Dfa,
        example: &[Symbol],
        budget: Budget,
    ) -> Option<Trace> {
        let shortest = |outputs: &Dfa| self.machine.shortest_trace_into(outputs, budget);
        shortest(outputs).or_else(|_| shortest(&just(example, outputs.domain(), budget)?)).ok()?
    }
}

fn just(word: &[Symbol], domain: &Domain, budget: Budget) -> Result<Dfa, Error> {
    let mut table = automata_core::Table::new(automata_core::TableKind::Dfa, domain.clone());
    let mut last = table.add_row("");
    table.starts.push(last);
    for &symbol in word {
        let next = table.add_row("");
        table.rows[last.index()]
            .arms
            .push(automata_core::Arm::new(SymbolSet::single(symbol), next));
        last = next;
    }
    table.rows[last.index()].accepting = true;
    table.to_dfa(budget)
}
