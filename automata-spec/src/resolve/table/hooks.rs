//! `enter` and `exit`: whose each is, and which of them run on the way from one state to another.

use std::collections::HashMap;

use automata_core::gather::{Gather, PushAll};
use automata_core::{RowId, TableKind};

use super::Builder;
use super::state_data::Scope;
use super::states::{Node, States};
use crate::diagnostic::{Diagnostic, quoted};
use crate::interface::table::{Hook, HookId, Moment, Passage};
use crate::report::Report;
use crate::spec::table::{Arm, Row, Subject};

#[derive(Default)]
pub(super) struct Hooks<'a> {
    ids: HashMap<(Node, Moment), HookId>,
    /// By id.
    written: Vec<Written<'a>>,
}

struct Written<'a> {
    arm: &'a Arm,
    moment: Moment,
    row: &'a Row,
    /// Several, if it stands in a shared row.
    owners: Vec<Node>,
}

/// A hook, with its text for the core if it has any Rust.
pub(super) struct ResolvedHook {
    pub(super) hook: Hook,
    pub(super) text: Option<String>,
}

impl<'a> Hooks<'a> {
    pub(super) fn declare(states: &States<'a>, report: &mut Report) -> Hooks<'a> {
        let mut hooks = Hooks::default();
        for row in &states.body.rows {
            for arm in &row.arms {
                if let Some(moment) = arm.moment() {
                    let owners = match row.subject {
                        Subject::Group => row.group.iter().copied().map(Node::Group).collect_vec(),
                        _ => row
                            .heads()
                            .iter()
                            .filter_map(|head| states.node(&head.name.text))
                            .collect_vec(),
                    };
                    report.ok(hooks.add(Written { arm, moment, row, owners }, states));
                }
            }
        }
        hooks
    }

    fn add(&mut self, written: Written<'a>, states: &States<'_>) -> Result<(), Diagnostic> {
        let (keyword, place) = (written.moment.keyword(), &written.arm.place);
        if matches!(written.row.subject, Subject::Defaults) {
            let remedy = format!(
                "write `{keyword} …;` as a statement of a group, or name the states, as in `A | B: {keyword} …;`"
            );
            return Err(place.error(format!("a `_:` row has no `{keyword}`"), remedy));
        }
        if let Some(owner) =
            written.owners.iter().find(|&&owner| self.ids.contains_key(&(owner, written.moment)))
        {
            let message = format!("{} has an `{keyword}` already", quoted(states.name(*owner)));
            return Err(place.error(message, "join the two"));
        }
        if !written.owners.is_empty() {
            let id = HookId(self.written.len());
            self.ids.extend(written.owners.iter().map(|&owner| ((owner, written.moment), id)));
            self.written.push(written);
        }
        Ok(())
    }

    /// The way to `target`, from a state or from outside the machine. Both states themselves are
    /// left and entered, even if they are one. A group is only if it holds just one of them.
    pub(super) fn passage(
        &self,
        states: &States<'_>,
        source: Option<RowId>,
        target: RowId,
    ) -> Passage {
        if self.written.is_empty() {
            return Passage::default();
        }
        let nodes_of = |state: RowId| states.outwards(Node::State(state)).collect_vec();
        let (mut left, mut entered) = (source.map(nodes_of).unwrap_or_default(), nodes_of(target));
        while left.len() > 1 && left.last() == entered.last() {
            left.pop();
            entered.pop();
        }
        let hook = |node: Node, moment: Moment| self.ids.get(&(node, moment)).copied();
        Passage {
            arguments: None,
            exits: left.into_iter().filter_map(|node| hook(node, Moment::Exit)).collect_vec(),
            entries: entered
                .into_iter()
                .rev()
                .filter_map(|node| hook(node, Moment::Enter))
                .collect_vec(),
        }
    }
}

impl Builder<'_> {
    /// The outputs and the Rust of each hook, by id.
    pub(super) fn resolve_hooks(&mut self, hooks: &Hooks<'_>) -> Vec<ResolvedHook> {
        let mut members: HashMap<Node, Vec<RowId>> = HashMap::new();
        for state in self.states.ids().filter(|_| !hooks.written.is_empty()) {
            for node in self.states.outwards(Node::State(state)) {
                members.entry(node).or_default().push(state);
            }
        }
        let resolve = |written: &Written<'_>| {
            let mut states = Vec::new();
            for owner in &written.owners {
                states.push_all(members.get(owner).into_iter().flatten().copied());
            }
            self.resolve_hook(written, &states)
        };
        hooks.written.iter().map(resolve).collect_vec()
    }

    /// `states` are those in which it can run.
    fn resolve_hook(&mut self, written: &Written<'_>, states: &[RowId]) -> ResolvedHook {
        let Written { arm, moment, .. } = *written;
        let mut output = arm.output.as_ref();
        if let Some(outputs) = output.take_if(|_| self.kind == TableKind::Moore) {
            let message = format!("in a `moore` machine, `{}` has no outputs", moment.keyword());
            self.fault(
                &outputs.place,
                &message,
                "put it on the state, or declare the table as `mealy`",
            );
        }
        let mut emission = self.emission(output, arm.action.as_ref(), false);

        let scope = Scope::new(&self.states, states);
        let needs = scope.needs(&arm.expressions().collect_vec(), &|_| false);
        let lack = states.iter().find_map(|&state| needs.lack(self.states.declaration(state)));
        if let Some(fault) = lack {
            self.report.add(fault);
            emission = Default::default();
        }
        let declared = states
            .first()
            .into_iter()
            .flat_map(|&state| self.states.declaration(state).named_data());
        let is_used = |name: &str| {
            emission.code.pieces().any(|piece| piece.reads(name))
                && states.iter().all(|&state| self.states.declaration(state).has_data_named(name))
        };
        let data = declared.filter(|(name, _)| is_used(&name.text));
        let data = data.map(|(name, payload)| (name.clone(), payload.clone())).collect_vec();

        let has_rust = emission.code.pieces().next().is_some();
        let outputs =
            emission.text.output.as_ref().map_or(String::new(), |output| format!(" / {output}"));
        let text =
            has_rust.then(|| format!("{}{outputs}{}", moment.keyword(), emission.text.suffix()));
        let owner = self.states.name(written.owners[0]).into();
        ResolvedHook {
            hook: Hook { moment, owner, data, output: emission.symbols, effect: emission.code },
            text,
        }
    }
}
