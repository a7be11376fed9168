//! A statechart for Graphviz, with a cluster for each group.

use std::fmt::Write;

use automata_core::workbench::{PICTURE, dot_string};

use super::{Arrow, Kind, Picture, Shape, ShapeId};

impl Picture {
    pub fn to_dot(&self) -> String {
        let mut dot = format!("digraph machine {{\n    automata={};\n", dot_string(PICTURE));
        dot += "    compound=true;\n    node [shape=box, style=rounded];\n";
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
        let (mut tail, mut head) = (*from, *to);
        if let Kind::Group { start } = self.shapes[from.0].kind {
            tail = self.last_state_in(*from).unwrap_or(start);
            let _ = write!(attributes, ", ltail=cluster{}", from.0);
        }
        if let Kind::Group { start } = self.shapes[to.0].kind {
            head = start;
            let _ = write!(attributes, ", lhead=cluster{}", to.0);
        }
        let _ = writeln!(dot, "    s{} -> s{} [{attributes}];", tail.0, head.0);
    }

    /// It tends to lie at the far side from the start, where an edge can leave without crossing others.
    fn last_state_in(&self, group: ShapeId) -> Option<ShapeId> {
        let is_state = |id: &ShapeId| matches!(self.shapes[id.0].kind, Kind::State { .. });
        (0..self.shapes.len()).map(ShapeId).filter(is_state).rfind(|&id| self.holds(group, id))
    }
}

fn label(shape: &Shape) -> String {
    match shape.lines.is_empty() {
        true => dot_string(&shape.title),
        false => left_aligned(&[&[shape.title.clone()], &shape.lines[..]].concat()),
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
