//! Flattening: each state gets its own copy of every arm that it can take, with the outputs of the
//! exits and entries on that arm's way. No later stage needs to know of groups or shared rows.

use std::sync::Arc;

use automata_core::gather::{Gather, PushAll};
use automata_core::guarded::RowText;
use automata_core::{Emit, RowId, Set, SymbolSet, Table, TableKind};

use super::Builder;
use super::arms::{Emission, OpenArm, Row};
use super::hooks::{Hooks, ResolvedHook};
use super::state_data::Scope;
use crate::diagnostic::{Diagnostic, Place, quoted};
use crate::interface::code::Code;
use crate::interface::table::{HookId, Layer, Level, Origin, Passage, RowCode};

/// A `_:` row is copied into every state, and an `exit` into every arm that leaves its group.
const MOST_COPIES: usize = 1 << 21;

pub(super) struct Flattener<'f, 'a> {
    builder: &'f mut Builder<'a>,
    hooks: &'f Hooks<'a>,
    resolved_hooks: &'f [ResolvedHook],
    /// By position in the table. One that no state has is left empty.
    rows: Vec<Row>,
    /// By state.
    layers: Vec<Vec<Layer>>,
    /// For each row, the data of the states that have it.
    scopes: Vec<Scope>,
    /// The places that have had their error, since the same arm comes up in many states.
    faulted: Set<Vec<usize>>,
    copies: usize,
}

impl<'f, 'a> Flattener<'f, 'a> {
    pub(super) fn new(
        builder: &'f mut Builder<'a>,
        hooks: &'f Hooks<'a>,
        resolved_hooks: &'f [ResolvedHook],
    ) -> Flattener<'f, 'a> {
        let written = &builder.states.body.rows;
        let layers = builder.states.ids().map(|state| builder.states.layers(state)).collect_vec();
        let mut members = vec![Vec::new(); written.len()];
        for (state, layers) in builder.states.ids().zip(&layers) {
            layers.iter().for_each(|layer| members[layer.row].push(state));
        }
        let scopes = members.iter().map(|states| Scope::new(&builder.states, states)).collect_vec();
        let resolve = |(row, states): (_, &Vec<RowId>)| match states.is_empty() {
            true => Row::default(),
            false => builder.row(row),
        };
        let rows = written.iter().zip(&members).map(resolve).collect_vec();
        Flattener {
            builder,
            hooks,
            resolved_hooks,
            rows,
            layers,
            scopes,
            faulted: Set::default(),
            copies: 0,
        }
    }

    /// Fills in the rows of `table`, and gives their Rust.
    pub(super) fn fill(mut self, table: &mut Table, place: &Place) -> Vec<RowCode> {
        let inherited = self.layers.iter().flatten().filter(|layer| !is_own(**layer));
        self.copies = inherited.map(|layer| self.rows[layer.row].arms.len()).sum();
        let states = self.builder.states.ids();
        let code =
            states.zip(&mut table.rows).map(|(state, row)| self.fill_row(state, row)).collect_vec();
        if self.copies > MOST_COPIES {
            self.builder.states.is_sound = false;
            self.builder.report.add(match self.builder.states.body.is_statechart() {
                true => place.error(
                    format!(
                        "flattening copies more than the limit of {MOST_COPIES} arms and outputs"
                    ),
                    "join arms with `|`, or give `enter` and `exit` fewer outputs",
                ),
                false => place.error(
                    format!("the defaults add more than the limit of {MOST_COPIES} arms"),
                    "join arms with `|`",
                ),
            });
        }
        code
    }

    fn fill_row(&mut self, state: RowId, row: &mut automata_core::Row) -> RowCode {
        let declaration = self.builder.states.declaration(state).clone();
        let output = self.first_emission(state, |row| &row.output);
        let is_spoken_of = self.builder.states.has_own_row(state)
            || self.layers[state.index()].iter().any(|layer| layer.is_shared);
        if self.builder.kind == TableKind::Moore && output.is_none() && is_spoken_of {
            let message = format!("the state {} has no output", quoted(&row.name));
            let remedy = "write `State / output:`, or `State / []:` for none";
            self.builder.fault(&declaration.name.place, &message, remedy);
        }
        let output = output.unwrap_or_default();
        let at_end = self.first_emission(state, |row| &row.at_end).unwrap_or_default();
        row.output = output.symbols;
        row.at_end = at_end.symbols;
        let data = declaration.fields.as_ref().map(|fields| fields.text.clone());
        let text = RowText { own: output.text, at_end: at_end.text, data };
        row.text = (text != RowText::default()).then(|| Arc::new(text));

        let mut arms = Vec::new();
        // Each row takes only the inputs that those before it leave.
        let mut covered = SymbolSet::default();
        for layer in self.layers[state.index()].clone() {
            for alternative in 0..self.rows[layer.row].arms.len() {
                if self.copies > MOST_COPIES {
                    break;
                }
                if let Some(OpenArm { arm, code, .. }) =
                    self.copy_arm(state, layer, alternative, &covered)
                {
                    row.arms.push(arm);
                    arms.push_all(code);
                }
            }
            covered = covered.union(&self.rows[layer.row].covered);
        }
        RowCode { state: declaration, own: output.code, at_end: at_end.code, arms }
    }

    /// A Moore output or an `end`, from the first of the state's rows that has one.
    fn first_emission(
        &mut self,
        state: RowId,
        select: fn(&Row) -> &Option<Emission>,
    ) -> Option<Emission> {
        let mut layers = self.layers[state.index()].iter();
        let (position, emission) =
            layers.find_map(|layer| Some((layer.row, select(&self.rows[layer.row]).clone()?)))?;
        let has_data =
            self.check_data(state, position, &emission.code.pieces().collect_vec(), &|_| false);
        Some(if has_data { emission } else { Emission::default() })
    }

    /// One alternative of a row as `state` has it, unless it can never fire there.
    fn copy_arm(
        &mut self,
        state: RowId,
        layer: Layer,
        alternative: usize,
        covered: &SymbolSet,
    ) -> Option<OpenArm> {
        let mut open = self.rows[layer.row].arms[alternative].clone();
        open.arm.on = open.arm.on.map(|on| on.minus(covered));
        if open.arm.on.as_ref().is_some_and(SymbolSet::is_empty) {
            return None;
        }
        open.arm.to = open.target.unwrap_or(state);
        let passage = match open.target {
            Some(target) => self.hooks.passage(&self.builder.states, Some(state), target),
            None => Passage::default(),
        };
        self.add_hooks(&mut open, &passage);
        let Some(code) = &mut open.code else { return Some(open) };
        code.passage = Passage { arguments: code.passage.arguments.take(), ..passage };
        if !is_own(layer) {
            code.origin = Some(Origin { layer, arm: open.position, alternative });
        }
        let has_data = is_own(layer)
            || self.check_data(state, layer.row, &code.pieces().collect_vec(), &|name| {
                code.binds(name)
            });
        (has_data && self.check_context(&open)).then_some(open)
    }

    /// Puts the outputs of the exits ahead of the arm's own, and those of the entries after them.
    fn add_hooks(&mut self, open: &mut OpenArm, passage: &Passage) {
        let outputs = |ids: &[HookId]| outputs_of(self.resolved_hooks, ids);
        let (before, after) = (outputs(&passage.exits), outputs(&passage.entries));
        self.copies += before.len() + after.len() + passage.hooks().count();
        open.arm.output.splice(..0, before);
        open.arm.output.push_all(after);
        let texts =
            passage.hooks().filter_map(|id| self.resolved_hooks[id.0].text.clone()).collect_vec();
        if !texts.is_empty() {
            Arc::make_mut(open.arm.text.get_or_insert_default()).hooks = texts;
        }
    }

    /// Whether `state` has all the data that some Rust of one of its rows uses.
    fn check_data(
        &mut self,
        state: RowId,
        row: usize,
        pieces: &[&Code],
        is_bound: &dyn Fn(&str) -> bool,
    ) -> bool {
        let fault =
            self.scopes[row].needs(pieces, is_bound).lack(self.builder.states.declaration(state));
        self.is_faultless(fault)
    }

    /// Whether the arm can hand the context on to the hooks that it runs.
    fn check_context(&mut self, open: &OpenArm) -> bool {
        let (Some(context), Some(code)) = (&self.builder.states.body.context, &open.code) else {
            return true;
        };
        let runs_rust = open.arm.text.as_ref().is_some_and(|text| !text.hooks.is_empty());
        let fault = (runs_rust && code.binds(&context.name.text)).then(|| {
            let message = format!(
                "this arm hides the context {} from `enter` and `exit`",
                quoted(&context.name.text)
            );
            open.place.error(message, "rename its variable")
        });
        self.is_faultless(fault)
    }

    fn is_faultless(&mut self, fault: Option<Diagnostic>) -> bool {
        let Some(fault) = fault else { return true };
        self.builder.states.is_sound = false;
        let order = fault.place().order();
        if !self.builder.report.is_full_before(fault.place()) && self.faulted.insert(order) {
            self.builder.report.add(fault);
        }
        false
    }
}

fn is_own(layer: Layer) -> bool {
    layer.level == Level::State && !layer.is_shared
}

pub(super) fn outputs_of(hooks: &[ResolvedHook], ids: &[HookId]) -> Vec<Emit> {
    ids.iter().flat_map(|id| &hooks[id.0].hook.output).copied().collect_vec()
}
