//! Which names of a table are states and which are groups, and which rows speak of each.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

use automata_core::gather::{Gather, PushAll};
use automata_core::{RowId, nearest};

use crate::diagnostic::{Diagnostic, quoted};
use crate::interface::data::Variant;
use crate::interface::table::{Layer, Level};
use crate::interface::token::Name;
use crate::report::Report;
use crate::spec::table::{GroupId, Row, Subject, TableBody};

/// Shorter names are all within one slip of each other.
const SHORTEST_TYPO: usize = 3;
/// Each check compares with every state, so their number must be bounded.
const MOST_TYPO_CHECKS: usize = 256;

/// What a name stands for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Node {
    State(RowId),
    Group(GroupId),
}

pub(super) struct States<'a> {
    pub(super) body: &'a TableBody,
    nodes: HashMap<&'a str, Node>,
    pub(super) all: Vec<State>,
    /// By group. The `_:` row inside a group counts as its own.
    rows_of_groups: Vec<Rows>,
    /// The `_:` row outside all groups.
    defaults: Option<usize>,
    pub(super) is_sound: bool,
}

pub(super) struct State {
    /// Its name and its data.
    pub(super) declaration: Variant,
    /// The innermost group that it lies in.
    pub(super) group: Option<GroupId>,
    rows: Rows,
}

/// Positions among the table's rows.
#[derive(Clone, Default)]
struct Rows {
    own: Option<usize>,
    shared: Vec<usize>,
}

/// A name after `start` or `=>`.
struct Entry<'a> {
    name: &'a Name,
    home: Home,
}

/// Where a state lies if it has no row, going by one place that enters it.
#[derive(Clone, Copy, PartialEq)]
enum Home {
    /// In the group that starts with it.
    Group(GroupId),
    Outside,
    /// A state in a group leads to it, so it could be meant to lie in that group or not.
    Unclear,
}

impl<'a> States<'a> {
    /// The states are numbered by their own rows, and those that have none come last.
    pub(super) fn declare(body: &'a TableBody, is_moore: bool, report: &mut Report) -> States<'a> {
        let mut states = States {
            body,
            nodes: HashMap::new(),
            all: Vec::new(),
            rows_of_groups: vec![Rows::default(); body.groups.len()],
            defaults: None,
            is_sound: true,
        };
        let faults = report.count();
        for (index, group) in body.groups.iter().enumerate() {
            if states.nodes.insert(&group.name.text, Node::Group(GroupId(index))).is_some() {
                let message = format!("the group {} is repeated", quoted(&group.name.text));
                report
                    .add(group.name.place.error(message, "put all its rows in one, or rename it"));
            }
        }
        for (position, row) in body.rows.iter().enumerate() {
            report.ok(states.add_own_row(position, row));
        }
        let entries = entries(body);
        states.add_shared_rows(&entries, report);
        states.add_rowless(&entries, is_moore, report);
        states.is_sound &= report.count() == faults;
        states
    }

    fn add_own_row(&mut self, position: usize, row: &'a Row) -> Result<(), Diagnostic> {
        let repeated = |name: &str| {
            let message = format!("the row {} is repeated", quoted(name));
            Err(row.place.error(message, "put all its arms in one row"))
        };
        match (&row.subject, row.heads()) {
            (Subject::Defaults, _) => {
                let slot = match row.group {
                    Some(group) => &mut self.rows_of_groups[group.0].own,
                    None => &mut self.defaults,
                };
                if *slot.get_or_insert(position) != position {
                    return repeated("_");
                }
            }
            (_, [head]) => match self.node(&head.name.text) {
                Some(Node::State(_)) => return repeated(&head.name.text),
                Some(Node::Group(_)) => {
                    let message = format!("{} names a group already", quoted(&head.name.text));
                    let remedy = "put arms for all its states in a `_:` row inside its braces, or rename one";
                    return Err(row.place.error(message, remedy));
                }
                None => {
                    let state = self.add(&head.name, row.group);
                    state.declaration.fields.clone_from(&head.fields);
                    state.rows.own = Some(position);
                }
            },
            _ => {}
        }
        Ok(())
    }

    /// A state that stands only in shared rows lies where the first of them does.
    fn add_shared_rows(&mut self, entries: &[Entry<'_>], report: &mut Report) {
        let rows = self.body.rows.iter().enumerate().filter(|(_, row)| row.heads().len() > 1);
        let mut entered: Option<HashSet<&str>> = None;
        for (position, row) in rows {
            let entered = entered
                .get_or_insert_with(|| entries.iter().map(|entry| &*entry.name.text).collect());
            for head in row.heads() {
                if self.node(&head.name.text).is_none() && entered.contains(&*head.name.text) {
                    self.add(&head.name, row.group);
                }
                match self.node(&head.name.text) {
                    Some(node) => _ = report.ok(self.share(position, head, node)),
                    None => self.report_unknown(
                        &head.name,
                        "lead to it by an arm, or remove it",
                        report,
                    ),
                }
            }
        }
    }

    fn share(&mut self, position: usize, head: &Variant, node: Node) -> Result<(), Diagnostic> {
        let (name, place) = (quoted(&head.name.text), &head.name.place);
        let (rows, data) = match node {
            Node::Group(group) => (&mut self.rows_of_groups[group.0], None),
            Node::State(id) => {
                let State { rows, declaration, .. } = &mut self.all[id.index()];
                (rows, Some(&mut declaration.fields))
            }
        };
        if rows.shared.last() == Some(&position) {
            return Err(place.error(format!("{name} stands twice in this row"), "remove one"));
        }
        rows.shared.push(position);
        let Some(fields) = &head.fields else { return Ok(()) };
        let Some(known) = data else {
            return Err(
                place.error("a group has no data of its own", "declare it on each of its states")
            );
        };
        if known.get_or_insert(fields.clone()).text != fields.text {
            let remedy = "declare its data once; other rows need only its name";
            return Err(
                place.error(format!("{name} is declared twice, with different data"), remedy)
            );
        }
        Ok(())
    }

    /// A state needs no row if it both accepts and is entered, or if a `_:` row takes its inputs.
    fn add_rowless(&mut self, entries: &[Entry<'a>], is_moore: bool, report: &mut Report) {
        let body = self.body;
        let mut homes: HashMap<&str, Home> = HashMap::new();
        for Entry { name, home } in
            entries.iter().filter(|entry| self.node(&entry.name.text).is_none())
        {
            let known = homes.entry(&name.text).or_insert(*home);
            if *known == Home::Unclear || matches!(home, Home::Group(_)) {
                *known = *home;
            }
        }
        let group_of = |name: &Name| match homes.get(&*name.text) {
            Some(Home::Group(group)) => Some(*group),
            _ => None,
        };
        let accepting: HashMap<&str, Option<GroupId>> =
            body.accepting.iter().map(|(name, group)| (&*name.text, *group)).collect();
        for Entry { name, .. } in entries {
            if let (None, Some(group)) = (self.node(&name.text), accepting.get(&*name.text)) {
                self.add(name, group_of(name).or(*group));
            }
        }

        let declared = self.all.len();
        let mut met = HashSet::new();
        let entered = entries.iter().map(|entry| entry.name);
        for name in entered.chain(body.accepting.iter().map(|(name, _)| name)) {
            if self.node(&name.text).is_some() || !met.insert(&name.text) {
                continue;
            }
            let home = homes.get(&*name.text);
            let remedy =
                format!("give it a row, if only `{}: ;`", automata_core::shorten(&name.text));
            if home == Some(&Home::Unclear) {
                self.report_unknown(
                    name,
                    &format!("{remedy}, in the group where it belongs"),
                    report,
                );
                continue;
            }
            if home.is_none() || !self.has_defaults(group_of(name), is_moore) {
                self.report_unknown(name, &remedy, report);
                continue;
            }
            let is_checked =
                name.text.chars().count() >= SHORTEST_TYPO && met.len() <= MOST_TYPO_CHECKS;
            let meant = is_checked.then(|| nearest(&name.text, self.names(declared))).flatten();
            match meant.map(|meant| format!("did you mean {}? If not, {remedy}", quoted(meant))) {
                Some(remedy) => self.report_with(name, remedy, report),
                None => _ = self.add(name, group_of(name)),
            }
        }
    }

    /// Whether a `_:` row has all that a state in `group` needs.
    fn has_defaults(&self, group: Option<GroupId>, is_moore: bool) -> bool {
        let of_groups =
            self.body.outwards(group).flat_map(|group| self.rows_of_groups[group.0].own);
        let mut rows = of_groups.chain(self.defaults);
        rows.any(|position| !is_moore || self.body.rows[position].output.is_some())
    }

    fn report_unknown(&mut self, name: &Name, remedy: &str, report: &mut Report) {
        self.is_sound = false;
        if !report.is_full_before(&name.place) {
            let remedy = match nearest(&name.text, self.names(self.all.len())) {
                Some(meant) => format!("did you mean {}? If not, {remedy}", quoted(meant)),
                None => remedy.into(),
            };
            self.report_with(name, remedy, report);
        }
    }

    fn report_with(&mut self, name: &Name, remedy: String, report: &mut Report) {
        self.is_sound = false;
        if !self.body.is_damaged {
            report.add(name.place.error(format!("unknown state {}", quoted(&name.text)), remedy));
        }
    }

    /// The names of the groups, and of the first `count` states.
    fn names(&self, count: usize) -> impl Iterator<Item = &str> {
        let of_states = self.all[..count].iter().map(|state| &state.declaration.name);
        of_states.chain(self.body.groups.iter().map(|group| &group.name)).map(|name| &*name.text)
    }

    pub(super) fn add(&mut self, name: &'a Name, group: Option<GroupId>) -> &mut State {
        let id = RowId::new(self.all.len());
        self.nodes.insert(&name.text, Node::State(id));
        let declaration = Variant { name: name.clone(), fields: None };
        self.all.push(State { declaration, group, rows: Rows::default() });
        &mut self.all[id.index()]
    }

    pub(super) fn node(&self, name: &str) -> Option<Node> {
        self.nodes.get(name).copied()
    }

    pub(super) fn ids(&self) -> impl Iterator<Item = RowId> + use<> {
        (0..self.all.len()).map(RowId::new)
    }

    pub(super) fn declaration(&self, state: RowId) -> &Variant {
        &self.all[state.index()].declaration
    }

    pub(super) fn name(&self, node: Node) -> &str {
        match node {
            Node::State(state) => &self.declaration(state).name.text,
            Node::Group(group) => &self.body.groups[group.0].name.text,
        }
    }

    /// The node itself, and then each group around it.
    pub(super) fn outwards(&self, node: Node) -> impl Iterator<Item = Node> {
        let parent = match node {
            Node::State(state) => self.all[state.index()].group,
            Node::Group(group) => self.body.groups[group.0].parent,
        };
        [node].into_iter().chain(self.body.outwards(parent).map(Node::Group))
    }

    pub(super) fn has_own_row(&self, state: RowId) -> bool {
        self.all[state.index()].rows.own.is_some()
    }

    /// The rows that an input tries in `state`, in order.
    pub(super) fn layers(&self, state: RowId) -> Vec<Layer> {
        let State { rows, group, .. } = &self.all[state.index()];
        let mut layers = rows.as_layers(Level::State).collect_vec();
        let groups = self.body.outwards(*group).collect_vec();
        for (height, group) in groups.iter().enumerate() {
            let level = Level::Group(Reverse(groups.len() - height));
            layers.push_all(self.rows_of_groups[group.0].as_layers(level));
        }
        layers.push_all(self.defaults.map(|row| Layer {
            level: Level::Table,
            is_shared: false,
            row,
        }));
        layers
    }
}

impl Rows {
    fn as_layers(&self, level: Level) -> impl Iterator<Item = Layer> {
        let own = self.own.map(|row| Layer { level, is_shared: false, row });
        own.into_iter().chain(self.shared.iter().map(move |&row| Layer {
            level,
            is_shared: true,
            row,
        }))
    }
}

/// Each name after `start` or `=>`.
fn entries(body: &TableBody) -> Vec<Entry<'_>> {
    let mut entries = body
        .starts
        .iter()
        .map(|start| Entry { name: &start.name, home: Home::Outside })
        .collect_vec();
    for (index, group) in body.groups.iter().enumerate() {
        let home = Home::Group(GroupId(index));
        entries.push_all(group.start.iter().map(|start| Entry { name: &start.name, home }));
    }
    for row in &body.rows {
        let is_of_state_in_group = row.group.is_some() && !row.heads().is_empty();
        let home = if is_of_state_in_group { Home::Unclear } else { Home::Outside };
        let targets = row.arms.iter().flat_map(|arm| arm.targets.iter().flatten());
        entries.push_all(targets.map(|target| Entry { name: &target.name, home }));
    }
    entries
}
