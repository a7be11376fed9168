//! Transducers that are made from other machines: conversions, detectors and files.

use std::rc::Rc;

use automata_core::gather::Gather;
use automata_core::runnable::Backend;
use automata_core::{Budget, RowId, Table, TableKind, Transducer};

use super::attributes::Settings;
use super::evaluator::Evaluator;
use super::scope::Binding;
use crate::diagnostic::{Place, quoted};
use crate::interface::symbols::{OTHER_VARIANTS, Shape, SymbolType};
use crate::interface::table::TableCode;
use crate::machine::{Guarded, Logic, Source, TransducerBody};
use crate::report::Failure;
use crate::spec::ast::{Argument, Expression, Literal, Value};

const FORMS: &str = "write a table in braces, or `detector(…)`, `to_mealy(…)`, `to_moore(…)`, `compose(…)` or `load(…)`";

impl Evaluator<'_> {
    pub(super) fn transducer(
        &mut self,
        expression: &Expression,
        settings: &Settings,
    ) -> Result<(TransducerBody, Source), Failure> {
        let (place, budget) = (expression.place(), settings.budget);
        let (function, arguments) = match expression {
            Expression::Broken(_) => return Err(Failure::Reported),
            _ if self.is_composed(expression) => {
                return Ok((
                    self.composed_table(expression, TableKind::Mealy, settings)?,
                    Source::default(),
                ));
            }
            Expression::Call(function, arguments) => (function, &arguments[..]),
            Expression::Literal(Literal { value: Value::Name(name), .. }) => {
                return match self.lookup(name, place)? {
                    Binding::Transducer(body, source) => Ok((body.clone(), source.clone())),
                    _ => Err(place
                        .error(format!("{} is not a transducer", quoted(name)), FORMS)
                        .into()),
                };
            }
            _ => return Err(place.error("a language is not a transducer", FORMS).into()),
        };
        let body = match (&*function.text, arguments) {
            ("load", _) => {
                let table = self.files.load(function, arguments)?;
                return self.loaded_transducer(table, place, budget);
            }
            ("detector", [Argument { key: None, value }]) => {
                let mut language = self.language(value, settings)?;
                let dfa = self.dfa(&mut language, value.place(), budget)?;
                let transducer =
                    Rc::new(self.report.build(place, || Transducer::detector(&dfa, budget))?);
                TransducerBody {
                    logic: Logic::Plain(transducer),
                    input: language.symbol_type,
                    output: SymbolType::Own,
                    shape: Shape::One,
                    end_shape: Shape::Optional,
                    is_partial: false,
                    state_names: None,
                }
            }
            ("to_mealy", [Argument { key: None, value }]) => {
                let (body, _) = self.transducer(value, settings)?;
                TransducerBody {
                    logic: Logic::Plain(Rc::new(plain(&body, value.place())?.to_mealy())),
                    state_names: None,
                    ..body
                }
            }
            ("to_moore", [Argument { key: None, value }]) => {
                let (body, _) = self.transducer(value, settings)?;
                let mealy = plain(&body, value.place())?;
                let moore = self.report.build(place, || mealy.to_moore(budget))?;
                check_outputs_are_named(&moore, &body.output, place)?;
                TransducerBody { logic: Logic::Plain(Rc::new(moore)), state_names: None, ..body }
            }
            _ => return Err(place.error("this does not give a transducer", FORMS).into()),
        };
        Ok((body, Source::default()))
    }

    /// Whether the expression gives a row of parts, and not yet a table.
    pub(super) fn is_composed(&self, expression: &Expression) -> bool {
        match expression {
            Expression::Call(function, _) => function.text == "compose",
            Expression::Literal(Literal { value: Value::Name(name), place, .. }) => {
                self.is_identity(expression)
                    || matches!(self.lookup(name, place), Ok(Binding::Rewrite(_)))
            }
            _ => false,
        }
    }

    /// A table from outside a spec is partial if it has any gap.
    pub(super) fn loaded_transducer(
        &mut self,
        table: Table,
        place: &Place,
        budget: Budget,
    ) -> Result<(TransducerBody, Source), Failure> {
        if !table.kind.is_transducer() {
            return Err(place
                .error(
                    format!("the file holds a `{}` machine, which has no outputs", table.kind),
                    "write `dfa Name = load(…);`",
                )
                .into());
        }
        let all = table.inputs.all();
        let is_partial = table.rows.iter().any(|row| row.symbols() != all);
        let logic = self.plain_logic(&table, place, budget)?;
        Ok(of_table(table, logic, Default::default(), is_partial))
    }

    pub(super) fn plain_logic(
        &mut self,
        table: &Table,
        place: &Place,
        budget: Budget,
    ) -> Result<Logic, Failure> {
        let whole = self.report.build(place, || table.to_transducer(budget))?;
        Ok(Logic::Plain(Rc::new(whole.minimize())))
    }

    pub(super) fn guarded_logic(
        &mut self,
        table: &Table,
        code: TableCode,
        place: &Place,
        settings: &Settings,
    ) -> Result<Logic, Failure> {
        if settings.backend == Backend::Table {
            let remedy = "remove `#[backend(table)]`: its Rust runs in a `match`";
            self.report.add(place.error("a table that holds Rust cannot be looked up", remedy));
        }
        let mut merging = self.report.build(place, || table.merging(settings.budget))?;
        if settings.keep_states.is_some() {
            merging.leaders = (0..table.rows.len()).map(|row| Some(RowId::new(row))).collect_vec();
        }
        Ok(Logic::Guarded(Rc::new(Guarded::new(table, code, merging))))
    }
}

pub(super) fn of_table(
    table: Table,
    logic: Logic,
    [input, output]: [SymbolType; 2],
    is_partial: bool,
) -> (TransducerBody, Source) {
    let body = TransducerBody {
        logic,
        input,
        output,
        shape: Shape::of_table(&table),
        end_shape: Shape::of(table.rows.iter().map(|row| &row.at_end[..])),
        is_partial,
        state_names: None,
    };
    (body, Source { table: Some(Rc::new(table)), ..Source::default() })
}

/// The automaton that another machine is to be made from, which could not carry the user's Rust along.
pub(super) fn plain<'a>(
    body: &'a TransducerBody,
    place: &Place,
) -> Result<&'a Transducer, Failure> {
    match &body.logic {
        Logic::Plain(transducer) => Ok(transducer),
        Logic::Guarded(_) => {
            let message =
                "no machine can be made from a table with data, guards, actions or a context";
            Err(place
                .error(message, "run that table itself; `assert` and `image` can still take it")
                .into())
        }
    }
}

pub(super) fn check_outputs_are_named(
    moore: &Transducer,
    output: &SymbolType,
    place: &Place,
) -> Result<(), Failure> {
    let others = moore.outputs().symbol(OTHER_VARIANTS).map(automata_core::Emit::Symbol);
    let emits_others =
        |state| others.is_some_and(|others| moore.state_output(state).contains(&others));
    if matches!(output, SymbolType::Caller(_)) && moore.automaton().states().any(emits_others) {
        return Err(place
            .error("a Moore state cannot hold the echo of `_`", "name each variant that is echoed")
            .into());
    }
    Ok(())
}

pub(super) fn check_kind(
    wanted: TableKind,
    body: &TransducerBody,
    place: &Place,
) -> Result<(), Failure> {
    match body.kind() {
        kind if kind == wanted => Ok(()),
        kind => Err(place
            .error(
                format!("this is a `{kind}` machine, not a `{wanted}`"),
                format!("declare it as `{kind}`, or wrap it in `to_{wanted}(…)`"),
            )
            .into()),
    }
}

/// An unreachable state need not cover its inputs, until `#[keep_states]` lets a caller enter it.
pub(super) fn check_no_gaps(
    table: &Table,
    input: &SymbolType,
    place: &Place,
) -> Result<(), Failure> {
    let required = input.coverable(&table.inputs);
    let Some(row) = table.rows.iter().find(|row| !required.minus(&row.symbols()).is_empty()) else {
        return Ok(());
    };
    Err(place
        .error(
            format!("the state {} has gaps, and would be kept", quoted(&row.name)),
            "fill them, or mark the machine `#[partial]`",
        )
        .into())
}
