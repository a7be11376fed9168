//! Where a table starts and accepts, and which state a name after `start` or `=>` leads to.

use std::collections::HashSet;

use automata_core::gather::Gather;
use automata_core::{RowId, Table, TableKind, shorten};

use super::states::{Node, States};
use crate::diagnostic::{Diagnostic, quoted};
use crate::interface::code::Code;
use crate::interface::token::Name;
use crate::report::Report;
use crate::spec::table::{GroupId, Target};

/// A state, and the arguments for its data.
#[derive(Clone, Copy)]
pub(super) struct Destination<'a> {
    pub(super) state: RowId,
    pub(super) arguments: Option<&'a Code>,
}

impl<'a> States<'a> {
    /// Gives `table` its states, its starts and its accepting states. Returns its first start.
    pub(super) fn lay_out(
        &mut self,
        machine: &'a Name,
        table: &mut Table,
        report: &mut Report,
    ) -> Destination<'a> {
        let body = self.body;
        let faults = report.count();
        for index in 0..body.groups.len() {
            report.ok(self.check_start(GroupId(index)));
        }
        self.is_sound &= report.count() == faults;
        let mut starts =
            body.starts.iter().filter_map(|start| self.checked(start, report)).collect_vec();
        if let Some(second) = body.starts.get(1).filter(|_| table.kind != TableKind::Nfa) {
            report.add(second.name.place.error("only an `nfa` has several starts", "keep one"));
            starts.truncate(1);
        }
        if body.starts.is_empty() && !body.is_damaged {
            let first = self
                .all
                .first()
                .map_or("State".into(), |state| shorten(&state.declaration.name.text));
            report.add(
                machine.place.error("the table has no start", format!("add `start {first};`")),
            );
        }
        if self.all.is_empty() {
            self.is_sound = false;
            self.add(machine, None).declaration.name.text = "Start".into();
        }
        if starts.is_empty() {
            starts.push(Destination { state: RowId::new(0), arguments: None });
        }
        for state in &self.all {
            table.add_row(&state.declaration.name.text);
        }
        table.starts = starts.iter().map(|start| start.state).collect_vec();
        self.mark_accepting(table, report);
        starts[0]
    }

    /// A group accepts by all its states doing so.
    fn mark_accepting(&self, table: &mut Table, report: &mut Report) {
        let names = self.body.accepting.iter().map(|(name, _)| name).collect_vec();
        if let Some(first) = names.first().filter(|_| table.kind.is_transducer()) {
            let remedy = "remove `accept`, or emit a bool";
            return report.add(first.place.error("a transducer has no accepting states", remedy));
        }
        let accepting: HashSet<Node> =
            names.iter().filter_map(|name| self.node(&name.text)).collect();
        for (row, state) in table.rows.iter_mut().zip(self.ids()) {
            row.accepting = self.outwards(Node::State(state)).any(|node| accepting.contains(&node));
        }
    }

    fn check_start(&self, id: GroupId) -> Result<(), Diagnostic> {
        let group = &self.body.groups[id.0];
        let name = quoted(&group.name.text);
        let Some(start) = &group.start else {
            if self.body.is_damaged {
                return Ok(());
            }
            let first = self.all.iter().find(|state| state.group == Some(id));
            let first = first.map_or("State".into(), |state| shorten(&state.declaration.name.text));
            let remedy = format!("add `start {first};` inside its braces");
            return Err(group.name.place.error(format!("the group {name} has no start"), remedy));
        };
        if self.node(&start.name.text).is_some() && self.start_of(id).is_none() {
            let message = format!("{} is not in the group {name}", quoted(&start.name.text));
            return Err(start
                .name
                .place
                .error(message, "start with one of the group's own states"));
        }
        // With no arguments here, each arm that names the group must give them.
        match self.destination(start).filter(|_| start.arguments.is_some()) {
            Some(destination) => self.check_arguments(start, destination),
            None => Ok(()),
        }
    }

    /// A group's start, if that lies inside it.
    fn start_of(&self, group: GroupId) -> Option<&'a Target> {
        let start = self.body.groups[group.0].start.as_ref()?;
        let mut around = self.outwards(self.node(&start.name.text)?).skip(1);
        around.any(|node| node == Node::Group(group)).then_some(start)
    }

    /// Follows the starts of groups down to a state. The first arguments on that way count.
    fn destination(&self, mut target: &'a Target) -> Option<Destination<'a>> {
        let mut arguments = None;
        loop {
            arguments = arguments.or(target.arguments.as_ref());
            match self.node(&target.name.text)? {
                Node::State(state) => return Some(Destination { state, arguments }),
                Node::Group(group) => target = self.start_of(group)?,
            }
        }
    }

    /// Where a target leads, or nothing once its fault has been reported.
    pub(super) fn checked(
        &mut self,
        target: &'a Target,
        report: &mut Report,
    ) -> Option<Destination<'a>> {
        let destination = self.destination(target)?;
        let Err(fault) = self.check_arguments(target, destination) else {
            return Some(destination);
        };
        self.is_sound = false;
        // Arguments from a group's start were reported there.
        let is_own = target.arguments.is_some() || destination.arguments.is_none();
        if is_own && !self.body.is_damaged {
            report.add(fault);
        }
        None
    }

    fn check_arguments(
        &self,
        target: &Target,
        destination: Destination<'_>,
    ) -> Result<(), Diagnostic> {
        let state = self.declaration(destination.state);
        let subject = match state.name.text == target.name.text {
            true => quoted(&state.name.text),
            false => format!(
                "{} starts in {}, which",
                quoted(&target.name.text),
                quoted(&state.name.text)
            ),
        };
        let place = &target.name.place;
        match (&state.fields, destination.arguments) {
            (None, None) => Ok(()),
            (None, Some(_)) => Err(place.error(
                format!("{subject} holds no data"),
                format!("remove the arguments, or declare the data in its row, as in `{}(count: u32): …`", shorten(&state.name.text)),
            )),
            (Some(fields), None) => Err(place.error(
                format!("{subject} holds data, and is given none"),
                format!("give it values for {}", quoted(&fields.text)),
            )),
            (Some(fields), Some(arguments)) => match count_arguments(arguments) {
                Some(given) if given != fields.members.len() => Err(arguments.place.error(
                    format!("{subject} holds {}, and is given {given}", values(fields.members.len())),
                    format!("give it values for {}", quoted(&fields.text)),
                )),
                _ => Ok(()),
            },
        }
    }
}

fn values(count: usize) -> String {
    format!("{count} value{}", if count == 1 { "" } else { "s" })
}

/// How many arguments stand in the parentheses, unless a comma may belong to a closure or a type.
fn count_arguments(arguments: &Code) -> Option<usize> {
    let (mut depth, mut count, mut is_at_next) = (0, 0, true);
    for word in &arguments.words[1..arguments.words.len() - 1] {
        match &**word {
            "<" | "|" if depth == 0 => return None,
            "," if depth == 0 => {
                is_at_next = true;
                continue;
            }
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" => depth -= 1,
            _ => {}
        }
        count += usize::from(std::mem::take(&mut is_at_next));
    }
    Some(count)
}
