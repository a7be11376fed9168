//! `compose` and `identity`: transducers in a row, whose symbols must fit.

use std::rc::Rc;

use automata_core::gather::PushAll;
use automata_core::sequential::{Sequential, Unfit};
use automata_core::{Domain, Emit, SymbolSet, Table, TableKind};

use super::attributes::Settings;
use super::evaluator::Evaluator;
use super::scope::Binding;
use super::transducer::plain;
use super::witness::witness;
use crate::diagnostic::{Place, quoted};
use crate::interface::symbols::{OTHER_VARIANTS, Shape, SymbolType};
use crate::machine::{End, Level, Logic, Part, Pipeline, Stage, TransducerBody};
use crate::report::Failure;
use crate::spec::ast::{Argument, Expression, Literal, Value};

/// Compositions of compositions could double it at each level.
const MOST_PARTS: usize = 64;

impl Evaluator<'_> {
    /// Whether the expression is `identity`, which is a name like any other once it is defined.
    pub(super) fn is_identity(&self, expression: &Expression) -> bool {
        matches!(expression, Expression::Literal(Literal { value: Value::Name(name), .. }) if name == "identity" && !self.scope.has(name))
    }

    pub(super) fn pipeline(
        &mut self,
        expression: &Expression,
        settings: &Settings,
    ) -> Result<Pipeline, Failure> {
        match expression {
            _ if self.is_identity(expression) => Ok(Pipeline::default()),
            Expression::Call(function, arguments) if function.text == "compose" => {
                if arguments.is_empty() || arguments.iter().any(|argument| argument.key.is_some()) {
                    return Err(function
                        .place
                        .error(
                            "these are not the arguments of `compose`",
                            "write `compose(First, Second)`",
                        )
                        .into());
                }
                let mut whole = Pipeline::default();
                for Argument { value, .. } in arguments {
                    let next = self.pipeline(value, settings)?;
                    if let (Some(from), Some(to)) = (whole.parts.last(), next.parts.first()) {
                        check_fit(from, to, value.place())?;
                    }
                    whole.parts.push_all(next.parts);
                    if whole.parts.len() > MOST_PARTS {
                        return Err(value
                            .place()
                            .error(
                                format!(
                                    "the composition has more than the limit of {MOST_PARTS} parts"
                                ),
                                "run some of them in turn",
                            )
                            .into());
                    }
                }
                Ok(whole)
            }
            Expression::Literal(Literal { value: Value::Name(name), place, .. })
                if let Binding::Rewrite(pipeline) = self.lookup(name, place)? =>
            {
                Ok(pipeline.clone())
            }
            _ => {
                let (body, _) = self.transducer(expression, settings)?;
                if let Logic::Guarded(guarded) = &body.logic {
                    guarded.is_in_proof.set(true);
                }
                let part = Part {
                    name: expression.to_string(),
                    stage: Stage::Table(Rc::new(body)),
                    is_generated: matches!(expression, Expression::Literal(_)),
                };
                Ok(Pipeline { parts: vec![part] })
            }
        }
    }

    /// A composition as a table of one kind. A Moore part's first output comes with a Mealy machine's first step.
    pub(super) fn composed_table(
        &mut self,
        expression: &Expression,
        kind: TableKind,
        settings: &Settings,
    ) -> Result<TransducerBody, Failure> {
        let (pipeline, place, budget) =
            (self.pipeline(expression, settings)?, expression.place(), settings.budget);
        refuse_rust(&pipeline, place)?;
        let built = self.report.build(place, || pipeline.build(Level::Own, budget));
        let mut machine = built.map_err(|failure| with_advice(failure, &pipeline))?;
        let first = (kind == TableKind::Moore && pipeline.has_moore_part())
            .then(|| std::mem::take(&mut machine.first));
        let mut table = table_of(machine.with_first_deferred(), place)?;

        let input =
            pipeline.table_at(End::Input).map(|body| body.input.clone()).unwrap_or_default();
        let output =
            pipeline.table_at(End::Output).map(|body| body.output.clone()).unwrap_or_default();
        if output.callers_type().is_some() {
            echo_others(&mut table, place)?;
        }
        let mut transducer = self.report.build(place, || table.to_transducer(budget))?.minimize();
        if kind == TableKind::Moore {
            transducer = self.report.build(place, || transducer.to_moore_after(first, budget))?;
            super::transducer::check_outputs_are_named(&transducer, &output, place)?;
        }
        let minimal = Table::from_transducer(&transducer);
        let required = input.coverable(&minimal.inputs);
        Ok(TransducerBody {
            logic: Logic::Plain(Rc::new(transducer)),
            shape: Shape::of_table(&minimal),
            end_shape: Shape::of(minimal.rows.iter().map(|row| &row.at_end[..])),
            is_partial: minimal.rows.iter().any(|row| !required.minus(&row.symbols()).is_empty()),
            input,
            output,
            state_names: None,
        })
    }
}

fn table_of(machine: Sequential, place: &Place) -> Result<Table, Failure> {
    machine.to_table().map_err(|unfit| match unfit {
        Unfit::HoldsBack => place.error("this machine holds input back in a buffer, which a table cannot", "declare it as `rewrite`").into(),
        Unfit::GapAtEnd(word) => {
            let message = format!("if the input ends after {}, a part comes to a gap on a first output or an `end` output", witness(machine.inputs(), &word));
            place.error(message, "`finish` cannot fail, so give the later part an arm for that output").into()
        }
    })
}

/// A caller's variants that no table names have no name to be emitted by, but can be echoed.
fn echo_others(table: &mut Table, place: &Place) -> Result<(), Failure> {
    let Some(others) = table.outputs.symbol(OTHER_VARIANTS).map(Emit::Symbol) else {
        return Ok(());
    };
    let emits_others = |arm: &automata_core::Arm| arm.output.contains(&others);
    if !table.rows.iter().flat_map(|row| &row.arms).any(emits_others) {
        return Ok(());
    }
    let own = table.inputs.symbol(OTHER_VARIANTS).map(SymbolSet::single);
    let is_echo = |arm: &automata_core::Arm| table.inputs == table.outputs && arm.on == own;
    if !table.rows.iter().flat_map(|row| &row.arms).all(|arm| !emits_others(arm) || is_echo(arm)) {
        return Err(place
            .error(
                "the echo of `_` cannot be followed through these parts",
                "name the same variants in each table, in the same order",
            )
            .into());
    }
    let emits = table.rows.iter_mut().flat_map(|row| &mut row.arms).flat_map(|arm| &mut arm.output);
    emits.filter(|emit| **emit == others).for_each(|emit| *emit = Emit::Echo);
    Ok(())
}

/// A proof can leave the user's Rust aside, but a machine that runs could not.
pub(super) fn refuse_rust(pipeline: &Pipeline, place: &Place) -> Result<(), Failure> {
    pipeline.tables().try_for_each(|body| plain(body, place).map(drop))
}

/// Says why a machine that runs can yet be too large for a proof or a composition.
pub(super) fn with_advice(failure: Failure, pipeline: &Pipeline) -> Failure {
    match failure {
        Failure::New(fault) if pipeline.has_rules() && fault.remedy().contains("max_states") => {
            let remedy = "here each kind of input that is held back needs a state of its own; use ASCII classes and lower counts, run the parts in turn, or raise the budget with `#[max_states(N)]`";
            fault.with_remedy(remedy.into()).into()
        }
        other => other,
    }
}

/// The Rust type of one side of a part, for a message.
fn type_name(part: &Part, side: usize) -> String {
    let Some(domain) = part.stage.domains().map(|domains| domains[side]) else {
        return "text".into();
    };
    let symbol_type = if let Stage::Table(body) = &part.stage {
        [&body.input, &body.output][side]
    } else {
        &SymbolType::Own
    };
    match (symbol_type, domain) {
        (SymbolType::Caller(declared), _) => quoted(&declared.words.concat()),
        (SymbolType::Strings, _) => "`&str`".into(),
        (SymbolType::Shared { name, .. }, Domain::Names(names)) => {
            format!("`{name}` (the names {})", automata_core::shorten(&names.join(", ")))
        }
        (_, Domain::Names(names)) => {
            format!("the names {}", automata_core::shorten(&names.join(", ")))
        }
        (_, Domain::Text) => "text (`char`)".into(),
        (_, bytes) if bytes.is_bytes() => "bytes (`u8`)".into(),
        (_, other) => format!("`{other}`"),
    }
}

fn check_fit(from: &Part, to: &Part, place: &Place) -> Result<(), Failure> {
    let is_string = |domain: &Domain| domain.is_string() || domain.is_bytes();
    let mut stray = String::new();
    let fits = match (from.stage.domains(), to.stage.domains(), &from.stage, &to.stage) {
        (None, None, ..) => true,
        (None, Some([other, _]), ..) | (Some([_, other]), None, ..) => is_string(other),
        (
            Some([_, emitted @ Domain::Names(_)]),
            Some([read @ Domain::Names(_), _]),
            Stage::Table(first),
            Stage::Table(second),
        ) => {
            let used = first.symbols_at(End::Output);
            let unknown = used
                .iter()
                .map(|symbol| emitted.name(symbol))
                .find(|name| read.symbol(name).is_none());
            let takes_others = second.is_partial
                || read
                    .symbol(OTHER_VARIANTS)
                    .is_some_and(|_| second.input.callers_type().is_some());
            stray.extend(unknown.iter().map(|name| format!(", which lacks {}", quoted(name))));
            let callers = first.output.callers_type().zip(second.input.callers_type());
            callers.is_none_or(|(ours, theirs)| ours == theirs)
                && (unknown.is_none() || takes_others)
        }
        (Some([_, emitted]), Some([read, _]), ..) => {
            emitted == read || (emitted.is_bytes() && read.is_bytes())
        }
    };
    if fits {
        return Ok(());
    }
    let message = format!(
        "{} emits {}, but {} reads {}{stray}",
        quoted(&from.name),
        type_name(from, 1),
        quoted(&to.name),
        type_name(to, 0)
    );
    Err(place
        .error(
            message,
            "give the output of the one and the input of the other the same type and names",
        )
        .into())
}
