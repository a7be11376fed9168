//! From a table's syntax to a [`Table`], with every fault reported at its token.

mod arms;
mod data;
mod flatten;
mod hooks;
pub(super) mod misleading;
mod state_data;
mod states;
mod symbols;
mod targets;

use automata_core::gather::Gather;
use automata_core::{Arm, Domain, RowId, Table, TableKind};

use self::flatten::{Flattener, outputs_of};
use self::hooks::Hooks;
use self::states::States;
use self::symbols::Symbols;
use super::attributes::Settings;
use super::monitor::open_domain;
use crate::diagnostic::{Place, quoted};
use crate::interface::symbols::{OTHER_VARIANTS, Shape, SymbolType};
use crate::interface::table::TableCode;
use crate::interface::token::Name;
use crate::report::Report;
use crate::spec::table::{Declared, GroupId, Pattern, TableBody};
use crate::spec::write::describe;

/// A table, as far as it is sound.
pub(super) struct Resolved {
    pub(super) table: Table,
    /// Of its inputs and its outputs.
    pub(super) symbol_types: [SymbolType; 2],
    /// Present if it holds Rust.
    pub(super) code: Option<TableCode>,
    /// For each state, the innermost group that it lies in.
    pub(super) homes: Vec<Option<GroupId>>,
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

fn build_over<'a>(
    (inputs, outputs): (Symbols, Symbols),
    name: &'a Name,
    kind: TableKind,
    body: &'a TableBody,
    settings: &Settings,
    report: &'a mut Report,
) -> Resolved {
    let mut table = Table::new(kind, inputs.domain.clone());
    table.outputs = outputs.domain.clone();
    if let Some(Declared::Variants(_)) = body.input {
        table.declared = table.inputs.all();
    }
    let mut states = States::declare(body, kind == TableKind::Moore, report);
    let start = states.lay_out(name, &mut table, report);
    state_data::check_names(&states, report);
    let hooks =
        if kind.is_transducer() { Hooks::declare(&states, report) } else { Hooks::default() };
    let mut opening = hooks.passage(&states, None, start.state);
    opening.arguments = start.arguments.cloned();

    // Only the `match` of a controller has a `start` that can emit.
    let holds_rust = kind.is_transducer() && (body.first_rust().is_some() || !opening.is_empty());
    if holds_rust {
        table.annotation = Some(data::annotation(body));
    } else if !kind.is_transducer() {
        refuse_rust(body, report);
    }
    let mut builder = Builder { kind, states, inputs, outputs, holds_rust, report };
    let resolved_hooks = builder.resolve_hooks(&hooks);
    table.opening = outputs_of(&resolved_hooks, &opening.entries);
    let rows = Flattener::new(&mut builder, &hooks, &resolved_hooks).fill(&mut table, &name.place);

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
    let Builder { inputs, outputs, states, .. } = builder;
    let code = TableCode {
        is_async: body.asyncness.is_some(),
        generics: body.generics.clone(),
        context: body.context.clone(),
        error: body.error.clone(),
        inputs: inputs.variants,
        outputs: outputs.variants,
        rows,
        hooks: resolved_hooks.into_iter().map(|resolved| resolved.hook).collect_vec(),
        opening,
    };
    Resolved {
        table,
        symbol_types: [inputs.symbol_type, outputs.symbol_type],
        code: holds_rust.then_some(code),
        homes: states.all.iter().map(|state| state.group).collect_vec(),
    }
}

/// A recognizer is a language, which operators and proofs take apart. Rust would have no place there.
fn refuse_rust(body: &TableBody, report: &mut Report) {
    let hook = body.arms().find(|arm| arm.moment().is_some());
    report.add(match (&body.input, hook, body.first_rust()) {
        (Some(Declared::Type(declared)), ..) if declared.has_parameters => {
            declared.place.error("a type with parameters cannot be named here", "give it an alias with `type`")
        }
        (_, Some(hook), _) => hook.place.error(
            "only a `mealy` or `moore` table has `enter` and `exit`",
            "remove it, or declare the table as `mealy`",
        ),
        (.., Some(place)) => place.error(
            "only a `mealy` or `moore` table can have data, guards, actions or a context",
            "name the inputs without their data, or declare the table as `moore` with `true` and `false` as outputs",
        ),
        _ => return,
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
            let place = &self.states.all[index].declaration.name.place;
            if !gap.is_empty()
                && !self.report.is_full_before(place)
                && unreachable.binary_search(&RowId::new(index)).is_err()
            {
                let guarded = gap.intersection(&row.symbols());
                if !guarded.is_empty() {
                    let (state, inputs) = (quoted(&row.name), describe(&table.inputs, &guarded));
                    self.report.add(place.error(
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
                self.report.add(place.error(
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
