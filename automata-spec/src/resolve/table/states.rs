//! Which names of a table are states.

use std::collections::{HashMap, HashSet};

use automata_core::gather::Gather;
use automata_core::{RowId, Table, TableKind, nearest};

use crate::diagnostic::{Place, quoted, suggestion};
use crate::interface::token::Name;
use crate::report::Report;
use crate::spec::table::{Row, TableBody};

/// Shorter names are all within one slip of each other.
const SHORTEST_TYPO: usize = 3;
/// Each check compares with every state, so their number must be bounded.
const MOST_TYPO_CHECKS: usize = 256;

pub(super) struct States<'a> {
    ids: HashMap<&'a str, RowId>,
    /// By state.
    pub(super) rows: Vec<Option<&'a Row>>,
    pub(super) places: Vec<&'a Place>,
    pub(super) defaults: Option<&'a Row>,
    pub(super) is_sound: bool,
}

impl<'a> States<'a> {
    /// Adds the states to `table`, with its start and its accepting states.
    pub(super) fn declare(
        machine: &'a Name,
        body: &'a TableBody,
        table: &mut Table,
        report: &mut Report,
    ) -> States<'a> {
        let mut states = States {
            ids: HashMap::new(),
            rows: Vec::new(),
            places: Vec::new(),
            defaults: None,
            is_sound: true,
        };
        for row in &body.rows {
            match row.state.as_deref() {
                Some(name) if states.id(name).is_none() => {
                    states.add(name, &row.place, Some(row), table)
                }
                None if states.defaults.is_none() => states.defaults = Some(row),
                name => {
                    states.is_sound = false;
                    report.add(row.place.error(
                        format!("the row {} is repeated", quoted(name.unwrap_or("_"))),
                        "put all its arms in one row",
                    ));
                }
            }
        }
        states.add_rowless(body, table, report);

        table.starts = body.starts.iter().filter_map(|name| states.id(&name.text)).collect_vec();
        if let Some(second) = body.starts.get(1).filter(|_| table.kind != TableKind::Nfa) {
            report.add(second.place.error("only an `nfa` has several starts", "keep one"));
            table.starts.truncate(1);
        }
        if body.starts.is_empty() && !body.is_damaged {
            let first =
                table.rows.first().map_or("State".into(), |row| automata_core::shorten(&row.name));
            report.add(
                machine.place.error("the table has no start", format!("add `start {first};`")),
            );
        }
        if table.starts.is_empty() {
            states.is_sound &= !table.rows.is_empty();
            if table.rows.is_empty() {
                states.add("Start", &machine.place, None, table);
            }
            table.starts.push(RowId::new(0));
        }
        match body.accepting.first() {
            Some(first) if table.kind.is_transducer() => {
                report.add(first.place.error(
                    "a transducer has no accepting states",
                    "remove `accept`, or emit a bool",
                ))
            }
            _ => body
                .accepting
                .iter()
                .filter_map(|name| states.id(&name.text))
                .for_each(|id| table.rows[id.index()].accepting = true),
        }
        states
    }

    /// A state needs no row if it both accepts and is entered, or if there is a row of defaults.
    fn add_rowless(&mut self, body: &'a TableBody, table: &mut Table, report: &mut Report) {
        let targets =
            body.rows.iter().flat_map(|row| &row.arms).flat_map(|arm| arm.targets.iter().flatten());
        let entered: Vec<&Name> = body.starts.iter().chain(targets).collect_vec();
        let accepting: HashSet<&str> = body.accepting.iter().map(|name| &*name.text).collect();
        for name in entered.iter().filter(|name| accepting.contains(&*name.text)) {
            if self.id(&name.text).is_none() {
                self.add(&name.text, &name.place, None, table);
            }
        }
        let declared = table.rows.len();
        let has_defaults =
            self.defaults.is_some_and(|row| table.kind != TableKind::Moore || row.output.is_some());
        let mut reported = HashSet::new();
        for (name, is_entered) in entered
            .into_iter()
            .map(|name| (name, true))
            .chain(body.accepting.iter().map(|name| (name, false)))
        {
            if self.id(&name.text).is_some() || !reported.insert(&name.text) {
                continue;
            }
            let known = || table.rows[..declared].iter().map(|row| &*row.name);
            let is_checked =
                name.text.chars().count() >= SHORTEST_TYPO && reported.len() <= MOST_TYPO_CHECKS;
            if has_defaults && is_entered && !(is_checked && nearest(&name.text, known()).is_some())
            {
                self.add(&name.text, &name.place, None, table);
                continue;
            }
            self.is_sound = false;
            if !body.is_damaged && !report.is_full_before(&name.place) {
                let remedy =
                    format!("give it a row, if only `{}: ;`", automata_core::shorten(&name.text));
                let remedy = if has_defaults && is_entered {
                    format!("{} If not, {remedy}", suggestion(&name.text, known(), ""))
                } else {
                    suggestion(&name.text, known(), &remedy)
                };
                report
                    .add(name.place.error(format!("unknown state {}", quoted(&name.text)), remedy));
            }
        }
    }

    fn add(&mut self, name: &'a str, place: &'a Place, row: Option<&'a Row>, table: &mut Table) {
        self.ids.insert(name, table.add_row(name));
        self.rows.push(row);
        self.places.push(place);
    }

    pub(super) fn id(&self, name: &str) -> Option<RowId> {
        self.ids.get(name).copied()
    }
}
