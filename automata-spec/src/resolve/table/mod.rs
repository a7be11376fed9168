//! From a table's syntax to a [`Table`], with every fault reported at its token.

mod arms;
mod data;
pub(super) mod misleading;
mod states;
mod symbols;

use std::sync::Arc;

use automata_core::gather::{Gather, PushAll};
use automata_core::guarded::RowText;
use automata_core::{Arm, Domain, RowId, Table, TableKind};

use self::arms::{OpenArm, Row};
use self::states::States;
use self::symbols::Symbols;
use super::attributes::Settings;
use super::monitor::open_domain;
use crate::diagnostic::{Place, quoted};
use crate::interface::symbols::{OTHER_VARIANTS, Shape, SymbolType};
use crate::interface::table::{RowCode, TableCode};
use crate::interface::token::Name;
use crate::report::Report;
use crate::spec::table::{Declared, Pattern, TableBody};
use crate::spec::write::describe;

/// A `_:` row is copied into every state.
const MOST_DEFAULT_ARMS: usize = 1 << 21;

/// A table, as far as it is sound.
pub(super) struct Resolved {
    pub(super) table: Table,
    /// Of its inputs and its outputs.
    pub(super) symbol_types: [SymbolType; 2],
    /// Present if it holds Rust.
    pub(super) code: Option<TableCode>,
}

struct Builder<'a> {
    kind: TableKind,
    states: States<'a>,
    inputs: Symbols,
    outputs: Symbols,
    holds_rust: bool,
    report: &'a mut Report,
}

pub(super) fn build(
    name: &Name,
    kind: TableKind,
    body: &TableBody,
    settings: &Settings,
    report: &mut Report,
) -> Resolved {
    let symbols = Symbols::of(kind, body, report);
    build_over(symbols, name, kind, body, settings, report)
}

/// The [open form](super::monitor) of a sound recognizer, if it is over its own names and has a `_`.
pub(super) fn build_open(
    name: &Name,
    kind: TableKind,
    body: &TableBody,
    settings: &Settings,
) -> Option<Table> {
    let mut patterns = body.arms().flat_map(|arm| arm.patterns());
    if !patterns.any(|pattern| matches!(pattern, Pattern::Any)) {
        return None;
    }
    let mut unread = Report::default();
    let (mut inputs, outputs) = Symbols::of(kind, body, &mut unread);
    let has_own_names = inputs.symbol_type.callers_type().is_none();
    inputs.domain = open_domain(&inputs.domain).filter(|_| has_own_names)?;
    Some(build_over((inputs, outputs), name, kind, body, settings, &mut unread).table)
}

fn build_over(
    (inputs, outputs): (Symbols, Symbols),
    name: &Name,
    kind: TableKind,
    body: &TableBody,
    settings: &Settings,
    report: &mut Report,
) -> Resolved {
    let mut table = Table::new(kind, inputs.domain.clone());
    table.outputs = outputs.domain.clone();
    if let Some(Declared::Variants(_)) = body.input {
        table.declared = table.inputs.all();
    }
    let states = States::declare(name, body, &mut table, report);
    let first_rust = body.first_rust();
    let holds_rust = first_rust.is_some() && kind.is_transducer();
    match first_rust {
        Some(_) if holds_rust => table.annotation = Some(data::annotation(body)),
        Some(place) => refuse_rust(body, place, report),
        None => {}
    }
    let mut builder = Builder { kind, states, inputs, outputs, holds_rust, report };

    let written = builder
        .states
        .rows
        .clone()
        .into_iter()
        .map(|row| row.map(|row| builder.row(row)).unwrap_or_default())
        .collect_vec();
    let mut defaults = builder.states.defaults.map(|row| builder.row(row)).unwrap_or_default();
    if defaults.arms.len() * written.len() > MOST_DEFAULT_ARMS {
        builder.report.add(name.place.error(
            format!("the defaults add more than the limit of {MOST_DEFAULT_ARMS} arms"),
            "join arms with `|`",
        ));
        defaults.arms.clear();
    }
    let mut rows = Vec::new();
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
        rows.push(fill(&mut table.rows[index], RowId::new(index), own, &defaults));
    }
    // A sequence of outputs is an array, whose unused places need some value.
    let is_unnamed =
        matches!(&table.outputs, Domain::Names(names) if names[..] == [OTHER_VARIANTS]);
    if is_unnamed
        && !holds_rust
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
    let Builder { inputs, outputs, .. } = builder;
    let code = TableCode {
        context: body.context.clone(),
        inputs: inputs.variants,
        outputs: outputs.variants,
        rows,
    };
    Resolved {
        table,
        symbol_types: [inputs.symbol_type, outputs.symbol_type],
        code: holds_rust.then_some(code),
    }
}

/// Gives a state its own arms, and then those of the defaults for what is left.
fn fill(row: &mut automata_core::Row, id: RowId, own: Row, defaults: &Row) -> RowCode {
    let output = own.output.or(defaults.output.clone()).unwrap_or_default();
    let at_end = own.at_end.or(defaults.at_end.clone()).unwrap_or_default();
    row.output = output.symbols;
    row.at_end = at_end.symbols;
    let text = RowText { own: output.text, at_end: at_end.text };
    row.text = (text != RowText::default()).then(|| Arc::new(text));

    let mut row_code = RowCode { own: output.code, at_end: at_end.code, arms: Vec::new() };
    let inherited = defaults.arms.iter().cloned().enumerate().map(|(rank, mut open)| {
        open.code.iter_mut().for_each(|code| code.default_rank = Some(rank));
        open.arm.on = open.arm.on.map(|on| on.minus(&own.covered));
        open
    });
    for OpenArm { target, mut arm, code } in own.arms.into_iter().chain(inherited) {
        arm.to = target.unwrap_or(id);
        if arm.on.as_ref().is_none_or(|on| !on.is_empty()) {
            row.arms.push(arm);
            row_code.arms.push_all(code);
        }
    }
    row_code
}

/// A recognizer is a language, which operators and proofs take apart. Rust would have no place there.
fn refuse_rust(body: &TableBody, place: &Place, report: &mut Report) {
    report.add(match &body.input {
        Some(Declared::Type(declared)) if declared.has_parameters => {
            declared.place.error("a type with parameters cannot be named here", "give it an alias with `type`")
        }
        _ => place.error(
            "only a `mealy` or `moore` table can have data, guards, actions or a context",
            "name the inputs without their data, or declare the table as `moore` with `true` and `false` as outputs",
        ),
    });
}

impl Builder<'_> {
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
            let gap = required.minus(&row.covered());
            if !gap.is_empty()
                && !self.report.is_full_before(self.states.places[index])
                && unreachable.binary_search(&RowId::new(index)).is_err()
            {
                let guarded = gap.intersection(&row.symbols());
                if !guarded.is_empty() {
                    let (state, inputs) = (quoted(&row.name), describe(&table.inputs, &guarded));
                    self.report.add(self.states.places[index].error(
                        format!("the state {state} has no arm for {inputs} if its guards fail"),
                        "a guard, or a pattern that can fail, covers nothing: add an arm without one, or mark the machine `#[partial]`",
                    ));
                    continue;
                }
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
