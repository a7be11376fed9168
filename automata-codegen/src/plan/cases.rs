//! The arms of a controller's `match`. The flat table has a copy of a shared arm for each state, and
//! here the copies that do the same are put together again.

use std::collections::BTreeMap;
use std::rc::Rc;

use automata_core::gather::{Gather, PushAll};
use automata_spec::interface::code::Code;
use automata_spec::interface::table::{HookId, Layer, Level, RowCode};
use automata_spec::machine::Guarded;

use super::steps::{Alternative, Among, Case};

/// The exits and the entries that an arm runs.
type Route<'a> = (&'a [HookId], &'a [HookId]);

/// The copies of one written arm that take one route.
#[derive(Default)]
struct Copies<'a> {
    states: Vec<usize>,
    /// By their position in the row.
    alternatives: BTreeMap<usize, Alternative<'a>>,
}

/// First the arms of each state's own row, and then the others, from the inside out.
pub(super) fn cases(guarded: &Guarded) -> Vec<Case<'_>> {
    let mut cases = Vec::new();
    let mut shared: BTreeMap<(Layer, usize), BTreeMap<Route<'_>, Copies<'_>>> = BTreeMap::new();
    for (state, row) in guarded.code.rows.iter().enumerate() {
        let alternatives = alternatives(guarded, state);
        if guards_may_change_data(row) {
            cases.push(Case::State { state, arms: by_written_arm(alternatives) });
            continue;
        }
        let mut own = Vec::new();
        for alternative in alternatives {
            match alternative.code.and_then(|code| Some((code.origin?, &code.passage))) {
                None => own.push(alternative),
                Some((origin, passage)) => {
                    let routes = shared.entry((origin.layer, origin.arm)).or_default();
                    let copies = routes.entry((&passage.exits, &passage.entries)).or_default();
                    copies.add(state, origin.alternative, alternative);
                }
            }
        }
        let own_case = |alternatives| Case::Arm { states: Among::These(vec![state]), alternatives };
        cases.push_all(by_written_arm(own).into_iter().map(own_case));
    }
    for ((layer, _), routes) in shared {
        let is_for_all = layer.level == Level::Table && routes.len() == 1;
        for Copies { states, alternatives } in routes.into_values() {
            let alternatives = alternatives.into_values().collect_vec();
            let is_for_all = is_for_all && !uses_data(guarded, states[0], &alternatives[0]);
            let states = if is_for_all { Among::All } else { Among::These(states) };
            cases.push(Case::Arm { states, alternatives });
        }
    }
    cases
}

impl<'a> Copies<'a> {
    fn add(&mut self, state: usize, position: usize, alternative: Alternative<'a>) {
        if self.states.last() != Some(&state) {
            self.states.push(state);
        }
        let (on, to) = (alternative.on.clone(), alternative.to);
        let known = self.alternatives.entry(position).or_insert(alternative);
        known.on = known.on.union(&on);
        // The arm stays in every state, or else leads all states to the same one.
        known.to = known.to.or(to);
    }
}

fn alternatives(guarded: &Guarded, state: usize) -> Vec<Alternative<'_>> {
    let codes = &guarded.code.rows[state].arms;
    let mut alternatives = Vec::new();
    for (index, arm) in guarded.table.rows[state].arms.iter().enumerate() {
        let code = codes.get(index);
        let sets_data = code.is_some_and(|code| code.passage.arguments.is_some());
        let to = Some(arm.to.index()).filter(|&to| to != state || sets_data);
        let on = arm.on.clone().unwrap_or_default();
        alternatives.push(Alternative { on, to, output: &arm.output, code });
    }
    alternatives
}

fn by_written_arm(alternatives: Vec<Alternative<'_>>) -> Vec<Vec<Alternative<'_>>> {
    let mut arms: Vec<Vec<Alternative<'_>>> = Vec::new();
    for alternative in alternatives {
        let is_same_arm = |arm: &&mut Vec<Alternative<'_>>| {
            let codes = arm[0].code.zip(alternative.code);
            codes.is_some_and(|(first, second)| Rc::ptr_eq(&first.body, &second.body))
        };
        match arms.last_mut().filter(is_same_arm) {
            Some(arm) => arm.push(alternative),
            None => arms.push(vec![alternative]),
        }
    }
    arms
}

/// Whether the arm, or an exit that it runs, needs any of the state's data.
fn uses_data(guarded: &Guarded, state: usize, alternative: &Alternative<'_>) -> bool {
    let Some(code) = alternative.code else { return false };
    let mut data = guarded.code.rows[state].state.named_data();
    data.any(|(name, _)| {
        code.reads_data(&name.text) || guarded.code.do_exits_use(&code.passage, &name.text)
    })
}

fn guards_may_change_data(row: &RowCode) -> bool {
    row.state.named_data().any(|(name, _)| {
        let mut guards = row.arms.iter().filter_map(|arm| arm.body.guard.as_ref());
        guards.any(|guard| may_change(guard, &name.text))
    })
}

/// A guard is sure to leave a variable alone only if it just compares or computes with `*variable`.
fn may_change(guard: &Code, variable: &str) -> bool {
    let can_assign = guard.has_word("{") || guard.has_word("mut") || guard.calls_macro();
    let is_value = |index: usize| {
        let after: Vec<&str> =
            guard.words[index + 1..].iter().take(2).map(String::as_str).collect_vec();
        let is_taken_apart = matches!(after[..], ["." | "[", ..] | [")", "." | "[" | "("]);
        index > 0 && guard.words[index - 1] == "*" && !is_taken_apart
    };
    guard.mentions_of(variable).any(|index| can_assign || !is_value(index))
}
