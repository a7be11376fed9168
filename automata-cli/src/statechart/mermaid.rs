//! A statechart as a Mermaid flowchart, with a subgraph for each group.

use std::fmt::Write;

use automata_core::workbench::mermaid_text;

use super::{Arrow, Kind, Picture, ShapeId};

impl Picture {
    pub fn to_mermaid(&self) -> String {
        let mut chart = String::from("flowchart TB\n");
        self.write_nodes(None, "    ", &mut chart);
        for Arrow { from, to, lines } in &self.arrows {
            let label = Some(label(lines)).filter(|label| !label.is_empty());
            let label = label.map_or(String::new(), |label| format!("|\"{label}\"|"));
            let _ = writeln!(chart, "    s{} -->{label} s{}", from.0, to.0);
        }
        chart += "    classDef first fill:#000,stroke:#000\n";
        chart += "    classDef any stroke-dasharray:4\n";
        chart + "    classDef note fill:none,stroke:none\n"
    }

    fn write_nodes(&self, parent: Option<ShapeId>, indent: &str, chart: &mut String) {
        for (id @ ShapeId(number), shape) in self.children(parent) {
            let (title, lines) = (mermaid_text(&shape.title), label(&shape.lines));
            let text = if lines.is_empty() { title.clone() } else { format!("{title}<br>{lines}") };
            let _ = match shape.kind {
                Kind::State { is_accepting: false } => {
                    writeln!(chart, "{indent}s{number}(\"{text}\")")
                }
                Kind::State { is_accepting: true } => {
                    writeln!(chart, "{indent}s{number}(((\"{text}\")))")
                }
                Kind::Start => writeln!(chart, "{indent}s{number}((\" \")):::first"),
                Kind::AnyState => writeln!(chart, "{indent}s{number}(\"{text}\"):::any"),
                Kind::Group { start } => {
                    let _ = writeln!(chart, "{indent}subgraph s{number} [\"{title}\"]");
                    // Mermaid leaves room for only one line of a subgraph's title.
                    if !lines.is_empty() {
                        let _ = writeln!(chart, "{indent}    note{number}[\"{lines}\"]:::note");
                    }
                    self.write_nodes(Some(id), &format!("{indent}    "), chart);
                    // A link that is not drawn keeps the note at the top.
                    if !lines.is_empty() {
                        let _ = writeln!(chart, "{indent}    note{number} ~~~ s{}", start.0);
                    }
                    writeln!(chart, "{indent}end")
                }
            };
        }
    }
}

fn label(lines: &[String]) -> String {
    lines.iter().map(|line| mermaid_text(line)).collect::<Vec<_>>().join("<br>")
}
