//! A statechart as nested boxes and arrows, which `dot` and `mermaid` then print.
//!
//! It follows the table as written, and UML's habits. What does not change the state is listed in a
//! box, with `enter` and `exit`.

mod dot;
mod mermaid;

use std::collections::HashMap;

use automata_codegen::internal::written::{Arm, GroupId, Row, Subject, Target};
use automata_codegen::internal::{Statechart, write_statechart as text};
use automata_core::{Table, group, shorten};

const WIDEST_LABEL: usize = 24;

/// A position in [`Picture::shapes`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct ShapeId(usize);

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    State {
        is_accepting: bool,
    },
    /// With the dot that marks its start.
    Group {
        start: ShapeId,
    },
    Start,
    /// Stands for each state of its group, where an arrow cannot leave from the group's border.
    AnyState,
}

struct Shape {
    kind: Kind,
    parent: Option<ShapeId>,
    title: String,
    lines: Vec<String>,
}

struct Arrow {
    from: ShapeId,
    to: ShapeId,
    /// Those of each arm that leads this way.
    lines: Vec<String>,
}

/// Whether an arrow may end at a group's border. Mermaid piles up the labels of those that do.
#[derive(Clone, Copy, PartialEq)]
pub enum Borders {
    Used,
    Avoided,
}

pub struct Picture {
    shapes: Vec<Shape>,
    arrows: Vec<Arrow>,
}

impl Picture {
    /// `table` is what the statechart was flattened to.
    pub fn new(statechart: &Statechart, table: &Table, borders: Borders) -> Picture {
        let mut drawer = Drawer {
            picture: Picture { shapes: Vec::new(), arrows: Vec::new() },
            borders,
            named: HashMap::new(),
            groups: Vec::new(),
            any_states: HashMap::new(),
            arrows: Vec::new(),
        };
        drawer.add_shapes(statechart, table);
        for row in &statechart.written.rows {
            drawer.add_row(row);
        }
        let arrow = |((from, to), lines)| Arrow { from, to, lines };
        Picture { arrows: group(drawer.arrows).into_iter().map(arrow).collect(), ..drawer.picture }
    }

    /// The shapes that stand directly in a group, or outside all.
    fn children(&self, parent: Option<ShapeId>) -> impl Iterator<Item = (ShapeId, &Shape)> {
        let all = self.shapes.iter().enumerate().map(|(index, shape)| (ShapeId(index), shape));
        all.filter(move |(_, shape)| shape.parent == parent)
    }

    /// Whether `inner` is `outer`, or lies in it.
    fn holds(&self, outer: ShapeId, inner: ShapeId) -> bool {
        std::iter::successors(Some(inner), |shape| self.shapes[shape.0].parent)
            .any(|shape| shape == outer)
    }

    fn add(&mut self, kind: Kind, parent: Option<ShapeId>, title: String) -> ShapeId {
        self.shapes.push(Shape { kind, parent, title, lines: Vec::new() });
        ShapeId(self.shapes.len() - 1)
    }
}

struct Drawer<'a> {
    picture: Picture,
    borders: Borders,
    named: HashMap<&'a str, ShapeId>,
    /// By group.
    groups: Vec<ShapeId>,
    /// By the group that each stands in.
    any_states: HashMap<Option<ShapeId>, ShapeId>,
    arrows: Vec<((ShapeId, ShapeId), String)>,
}

impl<'a> Drawer<'a> {
    fn add_shapes(&mut self, statechart: &'a Statechart, table: &'a Table) {
        let written = &statechart.written;
        let first = self.picture.add(Kind::Start, None, String::new());
        let mut starts: Vec<(ShapeId, &Target)> =
            written.starts.iter().map(|start| (first, start)).collect();
        for group in &written.groups {
            let (parent, start) =
                (self.shape_of(group.parent), ShapeId(self.picture.shapes.len() + 1));
            let shape = self.picture.add(Kind::Group { start }, parent, shorten(&group.name.text));
            self.picture.add(Kind::Start, Some(shape), String::new());
            self.named.insert(&group.name.text, shape);
            self.groups.push(shape);
            starts.extend(group.start.iter().map(|target| (start, target)));
        }
        for (row, home) in table.rows.iter().zip(&statechart.homes) {
            let data = row.text.as_ref().and_then(|text| text.data.as_deref());
            let title = shorten(&row.name) + data.unwrap_or_default();
            let state = self.picture.add(
                Kind::State { is_accepting: row.accepting },
                self.shape_of(*home),
                title,
            );
            self.named.insert(&row.name, state);
        }
        for (dot, target) in starts {
            let arguments = target.arguments.as_ref().map(|arguments| arguments.text.clone());
            let ends = self.ends(dot, self.named[&*target.name.text]);
            self.arrows.push((ends, arguments.unwrap_or_default()));
        }
    }

    fn shape_of(&self, group: Option<GroupId>) -> Option<ShapeId> {
        group.map(|group| self.groups[group.0])
    }

    fn add_row(&mut self, row: &Row) {
        let sources = match (&row.subject, self.shape_of(row.group)) {
            (Subject::Named(heads), _) => {
                heads.iter().map(|head| self.named[&*head.name.text]).collect()
            }
            (_, Some(group)) => vec![group],
            (_, None) => vec![self.any_state(None)],
        };
        for source in sources {
            if row.output.is_some() {
                self.picture.shapes[source.0]
                    .lines
                    .push(text::outputs(row.output.as_ref()).trim().into());
            }
            row.arms.iter().for_each(|arm| self.add_arm(source, arm));
        }
    }

    fn add_arm(&mut self, source: ShapeId, arm: &Arm) {
        if arm.targets.is_empty() || arm.targets.iter().any(Option::is_none) {
            let stays = if arm.targets.is_empty() { "" } else { " => self" };
            self.picture.shapes[source.0]
                .lines
                .push(text::trigger(arm) + stays + &text::effect(arm));
        }
        for target in arm.targets.iter().flatten() {
            let ends = self.ends(source, self.named[&*target.name.text]);
            self.arrows.extend(label(arm, target).into_iter().map(|line| (ends, line)));
        }
    }

    fn ends(&mut self, mut from: ShapeId, mut to: ShapeId) -> (ShapeId, ShapeId) {
        // Neither program can draw an arrow between a box and something inside it.
        let can_use_border = |picture: &Picture, group, other| {
            self.borders == Borders::Used && !picture.holds(group, other)
        };
        let leaves_by_border = can_use_border(&self.picture, from, to);
        if let Kind::Group { start } = self.picture.shapes[to.0].kind
            && !can_use_border(&self.picture, to, from)
        {
            to = start;
        }
        if matches!(self.picture.shapes[from.0].kind, Kind::Group { .. }) && !leaves_by_border {
            from = self.any_state(Some(from));
        }
        (from, to)
    }

    fn any_state(&mut self, group: Option<ShapeId>) -> ShapeId {
        *self
            .any_states
            .entry(group)
            .or_insert_with(|| self.picture.add(Kind::AnyState, group, "any state".into()))
    }
}

/// The lines on an arm's arrow. A narrow label stays close to it, so a long one is broken at its parts.
fn label(arm: &Arm, target: &Target) -> Vec<String> {
    let guard = arm.guard.as_ref().map(|guard| format!("if {}", guard.text));
    let data = target
        .arguments
        .as_ref()
        .map(|arguments| format!("=> {}{}", shorten(&target.name.text), arguments.text));
    let effect = Some(text::effect(arm).trim().to_owned()).filter(|effect| !effect.is_empty());
    let parts: Vec<String> =
        [Some(text::inputs(arm)), guard, data, effect].into_iter().flatten().collect();
    let whole = parts.join(" ");
    if whole.len() <= WIDEST_LABEL { vec![whole] } else { parts }
}
