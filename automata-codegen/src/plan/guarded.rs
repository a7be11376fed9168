//! The plan of a table that holds Rust. Its `step` is the `match` that one would write by hand, so
//! what is left to decide is the methods' signatures.

use std::collections::BTreeMap;

use automata_core::gather::Gather;
use automata_core::{Emit, SymbolSet, TableKind};
use automata_engine::plan::Engine;
use automata_engine::plan::Width;
use automata_engine::plan::transducer::plan_match;
use automata_spec::interface::code::Code;
use automata_spec::interface::data::Variant;
use automata_spec::interface::symbols::SymbolType;
use automata_spec::interface::table::{EffectCode, RowCode};
use automata_spec::machine::TransducerBody;
use automata_spec::machine::guarded::Guarded;

use super::constness::Constness;
use super::steps::{Alternative, Arm, GuardedPlan, Reading, Row, TransducerPlan};

pub(super) fn plan<'a>(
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
    let outputs = || rows.iter().flat_map(Row::emissions);
    let echoes = outputs().any(|output| output.contains(&Emit::Echo));
    let surface = TransducerPlan {
        is_moore: table.kind == TableKind::Moore,
        is_partial: body.is_partial,
        inputs: (&table.inputs, &body.input),
        outputs: (&table.outputs, &body.output),
        echoes,
        step_shape: body.shape,
        finish_shape: body.finish_shape(),
        longest: outputs().map(<[_]>::len).max().unwrap_or(0),
        start: table.starts[0].index(),
        kept: body.state_names.as_deref(),
        lookup: None,
        buffers: None,
        field: Width::of(rows.len() - 1),
        guarded: Some(methods(body, guarded)),
        rows,
    };
    (surface, plan_match())
}

/// Each state's own arms, and the arms that states have from the `_:` row.
fn own_and_default_arms(guarded: &Guarded) -> (Vec<Vec<Alternative<'_>>>, Vec<Alternative<'_>>) {
    let mut own_arms = Vec::new();
    let mut default_arms = BTreeMap::new();
    for (state, (row, row_code)) in guarded.table.rows.iter().zip(&guarded.code.rows).enumerate() {
        let mut own = Vec::new();
        for (index, arm) in row.arms.iter().enumerate() {
            let (on, code) = (arm.on.clone().unwrap_or_default(), row_code.arms.get(index));
            let to = Some(arm.to.index()).filter(|&to| to != state);
            let alternative = Alternative { on: on.clone(), to, output: &arm.output, code };
            match code.and_then(|code| code.default_rank) {
                None => own.push(alternative),
                // A default arm stays in every state, or else leads all states to the same one.
                Some(rank) => {
                    let shared = default_arms.entry(rank).or_insert(alternative);
                    shared.on = shared.on.union(&on);
                    shared.to = shared.to.or(to);
                }
            }
        }
        own_arms.push(own);
    }
    (own_arms, default_arms.into_values().collect_vec())
}

fn methods<'a>(body: &TransducerBody, guarded: &'a Guarded) -> GuardedPlan<'a> {
    let code = &guarded.code;
    let (own_arms, default_arms) = own_and_default_arms(guarded);
    let gaps = guarded
        .table
        .rows
        .iter()
        .map(|row| body.inputs().all().minus(&row.covered()))
        .collect_vec();
    let borrows = |symbol_type: &SymbolType, variants: &[Variant]| {
        symbol_type.callers_type().is_some_and(|declared| declared.borrows)
            || variants.iter().flat_map(Variant::payloads).any(|payload| payload.borrows)
    };
    let inputs_borrow = borrows(&body.input, &code.inputs);
    let outputs_borrow = borrows(&body.output, &code.outputs);
    let arms = || code.rows.iter().flat_map(|row| &row.arms);
    let of_states = code.rows.iter().flat_map(|row| [&row.own, &row.at_end]);
    let mut arguments =
        arms().map(|arm| &arm.body.effect).chain(of_states).flat_map(EffectCode::arguments);

    let context = code.context.as_ref().map(|context| &*context.name.text);
    // Where inputs borrow too, an output is taken to borrow from them, unless it says `&context…`.
    let may_borrow_context = |piece: &Code| {
        let is_borrow =
            |pair: &[String]| (pair[0] == "&" || pair[0] == "mut") && Some(&*pair[1]) == context;
        context.is_some_and(|name| piece.mentions(name))
            && (!inputs_borrow || piece.words.windows(2).any(is_borrow))
    };
    let constness = Constness::new(body, code);
    let reading = |effect: fn(&RowCode) -> &EffectCode| {
        let pieces = || code.rows.iter().flat_map(|row| effect(row).pieces());
        Reading {
            takes_context: context.is_some_and(|name| pieces().any(|piece| piece.mentions(name))),
            is_const: pieces().all(|piece| constness.allows(piece, &[])),
        }
    };
    let output = reading(|row| &row.own);
    GuardedPlan {
        code,
        own_arms,
        default_arms,
        gaps: SymbolSet::union_of(&gaps),
        can_guards_leave_gaps: guarded.table.rows.iter().any(|row| row.symbols() != row.covered()),
        is_in_proof: guarded.is_in_proof.get(),
        inputs_borrow,
        outputs_borrow,
        lends: outputs_borrow && arguments.any(may_borrow_context),
        is_step_const: output.is_const
            && constness.can_drop_input
            && arms().all(|arm| constness.allows_arm(arm)),
        output,
        finish: reading(|row| &row.at_end),
    }
}
