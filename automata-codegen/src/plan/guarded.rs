//! The plan of a table that holds Rust. Its `step` is the `match` that one would write by hand, so
//! what is left to decide is the methods' signatures.

use automata_core::gather::Gather;
use automata_core::{Emit, SymbolSet, TableKind};
use automata_engine::plan::Engine;
use automata_engine::plan::Width;
use automata_engine::plan::transducer::plan_match;
use automata_spec::interface::code::Code;
use automata_spec::interface::data::Variant;
use automata_spec::interface::generics::Generics;
use automata_spec::interface::symbols::SymbolType;
use automata_spec::interface::table::{EffectCode, RowCode, TableCode};
use automata_spec::machine::guarded::Guarded;
use automata_spec::machine::{Machine, TransducerBody};

use super::cases::cases;
use super::constness::Constness;
use super::steps::{Arm, GuardedPlan, Opening, Reading, Row, TransducerPlan};

pub(super) fn plan<'a>(
    machine: &'a Machine,
    body: &'a TransducerBody,
    guarded: &'a Guarded,
) -> (TransducerPlan<'a>, Engine) {
    let table = &guarded.table;
    let arm = |arm: &'a automata_core::Arm| Arm {
        on: arm.on.clone().unwrap_or_default(),
        to: arm.to.index(),
        output: &arm.output,
    };
    let row = |(row, names): (&'a automata_core::Row, &String)| Row {
        note: Some(names.clone()),
        arms: row.arms.iter().map(arm).collect_vec(),
        output: &row.output,
        at_end: &row.at_end,
    };
    let rows: Vec<Row<'a>> = table.rows.iter().zip(&guarded.row_names).map(row).collect_vec();
    let outputs = || rows.iter().flat_map(Row::emissions).chain([&table.opening[..]]);
    let echoes = outputs().any(|output| output.contains(&Emit::Echo));
    let surface = TransducerPlan {
        is_moore: table.kind == TableKind::Moore,
        is_partial: body.is_partial,
        inputs: (&table.inputs, &body.input),
        outputs: (&table.outputs, &body.output),
        echoes,
        step_shape: body.shape,
        finish_shape: body.finish_shape(),
        has_sequences: body.has_sequences(),
        longest: outputs().map(<[_]>::len).max().unwrap_or(0),
        start: table.starts[0].index(),
        kept: body.state_names.as_deref(),
        groups: super::kept_groups(machine),
        lookup: None,
        buffers: None,
        field: Width::of(rows.len() - 1),
        guarded: Some(methods(body, guarded)),
        rows,
    };
    (surface, plan_match())
}

fn methods<'a>(body: &TransducerBody, guarded: &'a Guarded) -> GuardedPlan<'a> {
    let code = &guarded.code;
    let gaps = guarded
        .table
        .rows
        .iter()
        .map(|row| body.inputs().all().minus(&row.covered()))
        .collect_vec();
    let input_generics = generics_of(code, &body.input, &code.inputs);
    let output_generics = generics_of(code, &body.output, &code.outputs);
    let state_generics = code.has_state_data().then(|| {
        code.generics.of_data(&code.rows.iter().flat_map(|row| row.state.payloads()).collect_vec())
    });

    let constness = Constness::new(body, code);
    let output = reading(code, &constness, |row| &row.own);
    let mut arms = code.rows.iter().flat_map(|row| &row.arms);
    let mut of_hooks = code.hooks.iter().flat_map(|hook| hook.effect.pieces());
    // To set a state drops the data of the one before, and `?` calls `From`.
    let is_step_const = !(code.is_async || code.error.is_some() || code.has_state_data())
        && output.is_const
        && constness.can_drop_input
        && arms.all(|arm| constness.allows_arm(arm))
        && of_hooks.all(|piece| constness.allows(piece, &[]));
    let opening = match guarded.has_start() {
        true => Opening::Entering { output: &guarded.table.opening, shape: body.start_shape() },
        false => Opening::Quiet {
            is_const: code.opening.arguments.iter().all(|piece| constness.allows(piece, &[])),
        },
    };
    GuardedPlan {
        code,
        cases: cases(guarded),
        opening,
        gaps: SymbolSet::union_of(&gaps),
        can_guards_leave_gaps: guarded.table.rows.iter().any(|row| row.symbols() != row.covered()),
        is_in_proof: guarded.is_in_proof.get(),
        lends: output_generics.borrows && may_borrow_context(code, input_generics.borrows),
        state_generics,
        input_generics,
        output_generics,
        is_step_const,
        output,
        finish: reading(code, &constness, |row| &row.at_end),
    }
}

/// What the type of the inputs or of the outputs needs.
fn generics_of(code: &TableCode, symbol_type: &SymbolType, variants: &[Variant]) -> Generics {
    match symbol_type.callers_type() {
        Some(declared) => {
            let named = code.generics.only(&|name| declared.words.iter().any(|word| word == name));
            Generics { borrows: declared.borrows, ..named }
        }
        None => code.generics.of_data(&variants.iter().flat_map(Variant::payloads).collect_vec()),
    }
}

/// Where inputs borrow too, an output is taken to borrow from them, unless it says `&context…`.
fn may_borrow_context(code: &TableCode, inputs_borrow: bool) -> bool {
    let Some(context) = code.context.as_ref().map(|context| &context.name.text) else {
        return false;
    };
    let of_arms = code.rows.iter().flat_map(|row| &row.arms).map(|arm| &arm.body.effect);
    let of_states = code.rows.iter().flat_map(|row| [&row.own, &row.at_end]);
    let of_hooks = code.hooks.iter().map(|hook| &hook.effect);
    let is_borrow = |pair: &[String]| (pair[0] == "&" || pair[0] == "mut") && pair[1] == *context;
    let may_borrow = |piece: &Code| {
        piece.mentions(context) && (!inputs_borrow || piece.words.windows(2).any(is_borrow))
    };
    of_arms.chain(of_states).chain(of_hooks).flat_map(EffectCode::arguments).any(may_borrow)
}

fn reading(
    code: &TableCode,
    constness: &Constness<'_>,
    effect: fn(&RowCode) -> &EffectCode,
) -> Reading {
    let pieces = || code.rows.iter().flat_map(|row| effect(row).pieces());
    let reads_data = |row: &RowCode| {
        row.state
            .named_data()
            .any(|(name, _)| effect(row).pieces().any(|piece| piece.reads(&name.text)))
    };
    let context = code.context.as_ref().map(|context| &context.name.text);
    Reading {
        takes_context: context.is_some_and(|name| pieces().any(|piece| piece.mentions(name))),
        reads_data: code.rows.iter().any(reads_data),
        is_async: code.is_async && pieces().any(Code::awaits),
        is_const: pieces().all(|piece| constness.allows(piece, &[])),
    }
}
