//! A statechart for Graphviz, with a cluster for each group.

use std::fmt::Write;

use automata_core::workbench::{PICTURE, dot_string};

use super::{Arrow, Kind, Picture, Shape, ShapeId};

impl Picture {
    pub fn to_dot(&self) -> String {
        let mut dot = format!("digraph machine {{\n    automata={};\n", dot_string(PICTURE));
        dot += "    compound=true;\n    newrank=true;\n    node [shape=box, style=rounded];\n";
        self.write_shapes(None, "    ", &mut dot);
        for arrow in &self.arrows {
            self.write_arrow(arrow, &mut dot);
        }
        dot + "}\n"
    }

    fn write_shapes(&self, parent: Option<ShapeId>, indent: &str, dot: &mut String) {
        for (id @ ShapeId(number), shape) in self.children(parent) {
            let looks = match shape.kind {
                Kind::Group { .. } => {
                    let _ = writeln!(dot, "{indent}subgraph cluster{number} {{");
                    let _ = writeln!(
                        dot,
                        "{indent}    label={}; labeljust=l; style=rounded; margin=16;",
                        label(shape)
                    );
                    self.write_shapes(Some(id), &format!("{indent}    "), dot);
                    let _ = writeln!(dot, "{indent}}}");
                    continue;
                }
                Kind::State { is_accepting: false } => "",
                Kind::State { is_accepting: true } => ", peripheries=2",
                Kind::Start => ", shape=point, width=0.15, style=filled",
                Kind::AnyState => ", style=\"rounded,dashed\"",
            };
            let _ = writeln!(dot, "{indent}s{number} [label={}{looks}];", label(shape));
        }
    }

    /// An edge joins two nodes. To end at a cluster, it goes to a node inside and is cut at the border.
    fn write_arrow(&self, Arrow { from, to, lines }: &Arrow, dot: &mut String) {
        let mut attributes = format!("label={}", left_aligned(lines));
        for (end, attribute) in [(from, "ltail"), (to, "lhead")] {
            if let Kind::Group { .. } = self.shapes[end.0].kind {
                let _ = write!(attributes, ", {attribute}=cluster{}", end.0);
            }
        }
        let (tail, head) = (self.node_facing(*from, *to), self.node_facing(*to, *from));
        let _ = writeln!(dot, "    s{} -> s{} [{attributes}];", tail.0, head.0);
    }

    /// The node at which an edge between `shape` and `other` ends. A label stands midway between two
    /// nodes, so the one nearest to `other` is best. States tend to be drawn in the order written.
    fn node_facing(&self, shape: ShapeId, other: ShapeId) -> ShapeId {
        let Kind::Group { start } = self.shapes[shape.0].kind else { return shape };
        match (self.last_state_in(shape), self.last_state_in(other)) {
            (Some(own), Some(theirs)) if own.0 < theirs.0 => own,
            _ => start,
        }
    }

    fn last_state_in(&self, shape: ShapeId) -> Option<ShapeId> {
        let is_state = |id: &ShapeId| matches!(self.shapes[id.0].kind, Kind::State { .. });
        (0..self.shapes.len()).map(ShapeId).filter(is_state).rfind(|&id| self.holds(shape, id))
    }
}

fn label(shape: &Shape) -> String {
    match shape.lines.is_empty() {
        true => dot_string(&shape.title),
        false => left_aligned(&[std::slice::from_ref(&shape.title), &shape.lines[..]].concat()),
    }
}

/// `\l` ends a line, and sets it flush left.
fn left_aligned(lines: &[String]) -> String {
    let unquoted = |line: &String| {
        let quoted = dot_string(line);
        format!(" {} \\l", &quoted[1..quoted.len() - 1])
    };
    format!(
        "\"{}\"",
        lines.iter().filter(|line| !line.is_empty()).map(unquoted).collect::<String>()
    )
}
