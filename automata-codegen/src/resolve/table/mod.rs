//! From a table's syntax to a [`Table`], with every fault reported at its token.

mod states;
mod symbols;

use automata_core::{Arm, Domain, Emit, Head, RowId, SymbolSet, Table, TableKind};

use self::states::States;
use self::symbols::Symbols;
use super::attributes::Settings;
use crate::diagnostic::{Place, quoted};
use crate::machine::{OTHER_VARIANTS, Shape, SymbolType};
use crate::report::Report;
use crate::spec::ast::{self, Literal, Name, Outputs, TableBody, Trigger, Value};
use crate::spec::write::describe;

/// A `_:` row is copied into every state.
const MOST_DEFAULT_ARMS: usize = 1 << 21;

/// A row's arms, before `self` is known.
#[derive(Default)]
struct Row {
    arms: Vec<(Option<RowId>, Arm)>,
    covered: SymbolSet,
    output: Option<Vec<Emit>>,
    at_end: Option<Vec<Emit>>,
}

struct Builder<'a> {
    kind: TableKind,
    states: States<'a>,
    inputs: Symbols,
    outputs: Symbols,
    report: &'a mut Report,
}

/// The table, as far as it is sound, and the symbol_types of its inputs and outputs.
pub(super) fn build(
    name: &Name,
    kind: TableKind,
    body: &TableBody,
    settings: &Settings,
    report: &mut Report,
) -> (Table, [SymbolType; 2]) {
    let (inputs, outputs) = Symbols::of(kind, body, report);
    let mut table = Table::new(kind, inputs.domain.clone());
    table.outputs = outputs.domain.clone();
    if let Some(ast::Declared::Names(_)) = body.input {
        table.declared = table.inputs.all();
    }
    let states = States::declare(name, body, &mut table, report);
    let mut builder = Builder { kind, states, inputs, outputs, report };

    let written: Vec<_> = builder
        .states
        .rows
        .clone()
        .into_iter()
        .map(|row| row.map(|row| builder.row(row)).unwrap_or_default())
        .collect();
    let mut defaults = builder.states.defaults.map(|row| builder.row(row)).unwrap_or_default();
    if defaults.arms.len() * written.len() > MOST_DEFAULT_ARMS {
        builder.report.add(name.place.error(
            format!("the defaults add more than the limit of {MOST_DEFAULT_ARMS} arms"),
            "join arms with `|`",
        ));
        defaults.arms.clear();
    }
    for (index, own) in written.into_iter().enumerate() {
        if kind == TableKind::Moore
            && own.output.is_none()
            && defaults.output.is_none()
            && builder.states.rows[index].is_some()
        {
            let message = format!("the state {} has no output", quoted(&table.rows[index].name));
            builder.report.add(
                builder.states.places[index]
                    .error(message, "write `State / output:`, or `State / []:` for none"),
            );
        }
        fill(&mut table.rows[index], RowId::new(index), own, &defaults);
    }
    // A sequence of outputs is an array, whose unused places need some value.
    let is_unnamed =
        matches!(&table.outputs, Domain::Names(names) if names[..] == [OTHER_VARIANTS]);
    if is_unnamed
        && matches!(builder.outputs.symbol_type, SymbolType::Caller(_))
        && Shape::of_table(&table) == Shape::Several
    {
        builder.fault(
            &name.place,
            "several outputs need one variant that is named",
            "name any variant in an arm",
        );
        table.rows.iter_mut().flat_map(|row| &mut row.arms).for_each(|arm| arm.output.truncate(1));
    }
    let is_whole = !body.is_damaged && builder.inputs.is_sound && builder.states.is_sound;
    if kind.is_transducer() && !settings.is_partial && is_whole {
        builder.check_coverage(&mut table, settings.keep_states.is_some());
    }
    (table, [builder.inputs.symbol_type, builder.outputs.symbol_type])
}

fn fill(row: &mut automata_core::Row, id: RowId, own: Row, defaults: &Row) {
    row.output = own.output.or(defaults.output.clone()).unwrap_or_default();
    row.at_end = own.at_end.or(defaults.at_end.clone()).unwrap_or_default();
    let inherited = defaults.arms.iter().cloned().map(|(target, mut arm)| {
        arm.on = arm.on.map(|on| on.minus(&own.covered));
        (target, arm)
    });
    for (target, mut arm) in own.arms.into_iter().chain(inherited) {
        arm.to = target.unwrap_or(id);
        row.arms.extend(arm.on.as_ref().is_none_or(|on| !on.is_empty()).then_some(arm));
    }
}

impl Builder<'_> {
    fn row(&mut self, written: &ast::Row) -> Row {
        let mut row = Row::default();
        match &written.output {
            Some(output) if self.kind == TableKind::Moore => {
                row.output = Some(self.emitted(output, false))
            }
            Some(output) => self.fault(
                &output.place,
                "only a `moore` machine's states have outputs",
                "a `mealy` machine has them on its arms",
            ),
            None => {}
        }
        written.arms.iter().for_each(|arm| self.arm(arm, &mut row));
        row
    }

    fn arm(&mut self, written: &ast::Arm, row: &mut Row) {
        let place = &written.place;
        let on = match &written.trigger {
            Trigger::End if !self.kind.is_transducer() => {
                return self.fault(
                    place,
                    "only a transducer has an `end` output",
                    "list the accepting states with `accept`",
                );
            }
            Trigger::End if row.at_end.is_some() => {
                return self.fault(
                    place,
                    "this arm can never fire",
                    "the row has an `end` already",
                );
            }
            Trigger::End => {
                return row.at_end =
                    written.output.as_ref().map(|output| self.emitted(output, false));
            }
            Trigger::Epsilon if self.kind != TableKind::Nfa => {
                return self.fault(
                    place,
                    "only an `nfa` has empty moves",
                    "declare the table as `nfa`",
                );
            }
            Trigger::Epsilon => None,
            Trigger::Patterns(patterns) => {
                let symbols =
                    self.inputs.matched_by(patterns, place, self.report).unwrap_or_default();
                let fresh = if self.kind == TableKind::Nfa {
                    symbols.clone()
                } else {
                    symbols.minus(&row.covered)
                };
                if fresh.is_empty() && !symbols.is_empty() {
                    self.fault(
                        place,
                        "this arm can never fire",
                        "earlier arms take all its inputs, so move it up or remove it",
                    );
                }
                row.covered = row.covered.union(&symbols);
                Some(fresh)
            }
        };
        let mut arm = Arm::new(on, RowId::default());
        match (self.kind, &written.output) {
            (TableKind::Mealy, Some(output)) => arm.output = self.emitted(output, true),
            (TableKind::TwoWay, output) => arm.head = self.head(place, output.as_ref()),
            (TableKind::Moore, Some(output)) => self.fault(
                &output.place,
                "a `moore` machine's arms have no outputs",
                "put it on the state, or declare the table as `mealy`",
            ),
            (_, Some(output)) => self.fault(
                &output.place,
                "a recognizer has no outputs",
                "declare the table as `mealy`",
            ),
            (_, None) => {}
        }
        if written.targets.len() > 1 && self.kind != TableKind::Nfa {
            self.fault(place, "only an `nfa` has several targets", "declare the table as `nfa`");
        }
        for target in &written.targets {
            row.arms
                .push((target.as_ref().and_then(|name| self.states.id(&name.text)), arm.clone()));
        }
    }

    fn head(&mut self, arm: &Place, output: Option<&Outputs>) -> Head {
        match output.map(|output| &output.values[..]) {
            Some([Some(Literal { value: Value::Name(word), .. })]) if word == "left" => {
                return Head::Left;
            }
            Some([Some(Literal { value: Value::Name(word), .. })]) if word == "right" => {}
            _ => self.fault(
                output.map_or(arm, |output| &output.place),
                "this arm has no direction",
                "end it with `/ left` or `/ right`",
            ),
        }
        Head::Right
    }

    fn emitted(&mut self, output: &Outputs, has_input: bool) -> Vec<Emit> {
        let mut emitted = Vec::new();
        for value in &output.values {
            match value {
                Some(literal) => emitted.extend(
                    self.outputs.symbols(literal, self.report).into_iter().map(Emit::Symbol),
                ),
                None if !has_input => {
                    self.fault(&output.place, "there is no input to echo here", "name the output")
                }
                None if self.inputs.domain != self.outputs.domain => self.fault(
                    &output.place,
                    "`echo` needs the output type to be the input type",
                    "remove `output`",
                ),
                None => emitted.push(Emit::Echo),
            }
        }
        emitted.retain(|_| !self.outputs.domain.all().is_empty());
        emitted
    }

    fn check_coverage(&mut self, table: &mut Table, keeps_all_states: bool) {
        let required = self.inputs.symbol_type.coverable(&table.inputs);
        if (table.kind, &table.inputs) == (TableKind::Moore, &Domain::Text) {
            // A Moore machine has a true answer to a character that no row names: its output stands.
            let foreign = required.minus(&table.symbols());
            for (index, row) in table.rows.iter_mut().enumerate().filter(|_| !foreign.is_empty()) {
                row.arms.push(Arm::new(foreign.clone(), RowId::new(index)));
            }
        }
        let unreachable = if keeps_all_states { Vec::new() } else { table.unreachable_rows() };
        let named = table.symbols();
        for (index, row) in table.rows.iter().enumerate() {
            let gap = required.minus(&row.symbols());
            if !gap.is_empty()
                && !self.report.is_full_before(self.states.places[index])
                && unreachable.binary_search(&RowId::new(index)).is_err()
            {
                let known = gap.intersection(&named);
                let inputs = match (describe(&table.inputs, &known), describe(&table.inputs, &gap))
                {
                    (_, all) if known.is_empty() || known == gap => all,
                    (known, _) => format!("{known}, nor for the inputs that no arm names"),
                };
                let message = format!("the state {} has no arm for {inputs}", quoted(&row.name));
                self.report.add(self.states.places[index].error(
                    message,
                    "add arms, a `_ =>` arm or a `_:` row, or mark the machine `#[partial]`",
                ));
            }
        }
    }

    fn fault(&mut self, place: &Place, message: &str, remedy: &str) {
        self.report.add(place.error(message, remedy));
    }
}
